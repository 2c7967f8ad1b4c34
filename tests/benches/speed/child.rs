//! The benchmark as a process that it measures from outside.

use std::hint::black_box;
use std::process::{Command, Stdio};

use region_infer::Solver;
use tests::peers::polonius::{Algorithm, Facts};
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
            let shape = shapes::ALL.into_iter().find(|it| it.name == name).unwrap();
            black_box(region_infer::solve(&(shape.build)(size.parse().unwrap())));
        }
        ["--child", "polonius", directory] => {
            black_box(Facts::read(directory.as_ref()).loan_errors(Algorithm::LocationInsensitive));
        }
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
