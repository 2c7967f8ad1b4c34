//! `regions lsp`. It holds the protocol, and the answers come from the libraries.
//!
//! One thread reads messages, one runs the compilers, and the main thread has the [`Server`], which never waits
//! for either.

mod analysis;
mod answers;
mod client;
mod documents;
mod positions;
mod progress;
mod server;
mod transport;
mod worker;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use analysis::Analysis;
use server::{Event, Server};
use worker::Job;

/// Serves until the client says to exit, or is gone.
pub fn run() -> ! {
    crate::signals::clean_up_on_interrupt();
    let (events, inbox) = mpsc::channel();
    let (jobs, queue) = mpsc::channel::<Job>();

    let to_server = events.clone();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(message) = transport::read(&mut input) {
            match message {
                Ok(message) => _ = to_server.send(Event::Message(message)),
                Err(malformed) => transport::refuse(malformed),
            }
        }
        let _ = to_server.send(Event::ClientGone);
    });

    let to_server = events.clone();
    let work = move || {
        let mut analysis = Analysis::default();
        for job in queue.iter().filter(|job| !job.control.is_cancelled()) {
            let answer = catch_unwind(AssertUnwindSafe(|| worker::answer(&mut analysis, &job)));
            let answer = answer.unwrap_or_else(|_| Err("regions has met a bug of its own".to_owned()));
            let _ = to_server.send(Event::Done(job.number, answer));
        }
    };
    let has_worker = std::thread::Builder::new().stack_size(WORKER_STACK).spawn(work).is_ok();

    let mut server = Server::new(jobs, events);
    let code = if has_worker { inbox.iter().find_map(|event| server.handle(event)) } else { None };
    // This kills the compilers that still run, and removes their dumps.
    region_rustc::exit_on_interrupt(code.unwrap_or(1))
}

/// As much as a main thread has.
const WORKER_STACK: usize = 8 << 20;
