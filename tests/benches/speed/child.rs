//! The benchmark as a process that it measures from outside.

use std::hint::black_box;
use std::process::{Command, Stdio};

use region_infer::Solver;
use tests::{corpus, shapes};

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.arg("--child").args(args);
    command
}

pub fn run_if_asked() -> bool {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--child", "idle"] => {}
        ["--child", "crate", name] => crate::solving::solve_each(&mut Solver::new(), &corpus::problems(name)),
        ["--child", "shape", name, size] => {
            let shape = shapes::ALL.into_iter().find(|shape| shape.name == name).unwrap();
            black_box(region_infer::solve(&(shape.build)(size.parse().unwrap())));
        }
        ["--child", "places", size] => _ = black_box(shapes::check_places(size.parse().unwrap())),
        // A process's peak counts that of its parent, so a small one has to stand in between.
        ["--child", "peak", program, ref args @ ..] => {
            assert!(Command::new(program).args(args).stdout(Stdio::null()).status().unwrap().success());
            println!("{}", peak_of_children());
        }
        _ => return false,
    }
    true
}

/// In bytes.
#[cfg(unix)]
fn peak_of_children() -> f64 {
    let usage = nix::sys::resource::getrusage(nix::sys::resource::UsageWho::RUSAGE_CHILDREN).unwrap();
    usage.max_rss() as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 }
}

#[cfg(not(unix))]
fn peak_of_children() -> f64 {
    f64::NAN
}

/// The seconds of processor time that the processes take which `work` starts and waits for.
#[cfg(unix)]
pub fn processor_time(work: impl FnOnce()) -> f64 {
    use nix::sys::time::TimeValLike;
    let so_far = || {
        let usage = nix::sys::resource::getrusage(nix::sys::resource::UsageWho::RUSAGE_CHILDREN).unwrap();
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6
    };
    let before = so_far();
    work();
    so_far() - before
}

/// Here it is the time by the clock.
#[cfg(not(unix))]
pub fn processor_time(work: impl FnOnce()) -> f64 {
    let start = std::time::Instant::now();
    work();
    start.elapsed().as_secs_f64()
}
