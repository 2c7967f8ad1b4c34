use std::thread::{self, JoinHandle};

struct Job {
    owner: String,
    target: Option<String>,
    retries: u8,
}
fn start(job: &Job) -> JoinHandle<String> {
    let owner = job.owner.clone();
    let target = job.target.as_deref().unwrap_or("all");
    let retries = job.retries;
    thread::spawn(move || {
        let tries = retries + 1;
        format!("{owner} builds {target} in {tries}")
    })
}
fn main() {
    let job = Job { owner: "ci".into(), target: Some("docs".into()), retries: 2 };
    println!("{}", start(&job).join().unwrap());
}
//@ cause: 10
//@ prints: ci builds docs in 3
//@ fix: clone
//@ edition: 2021
