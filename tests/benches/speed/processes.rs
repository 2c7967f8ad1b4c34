//! Whole processes: their time, their peak memory and their instructions.

use std::process::{Command, Stdio};

use tests::cli::{self, Run};
use tests::{Folder, corpus, shapes};

use crate::child;
use crate::clock::{Clock, shown};

fn wrapped(mut wrapper: Command, inner: &Command) -> Run {
    Run::of(wrapper.arg(inner.get_program()).args(inner.get_args())).exits(0)
}

/// Peak resident memory in MB.
pub fn peak(command: &Command) -> f64 {
    wrapped(child::command(&["peak"]), command).stdout.trim().parse::<f64>().unwrap() / 1e6
}

fn run(command: &mut Command) {
    assert!(command.stdout(Stdio::null()).status().unwrap().success());
}

pub fn instructions(clock: &mut Clock) {
    let group = "instructions";
    if !clock.wants(group) {
        return;
    }
    if Command::new("valgrind").arg("--version").output().is_err() {
        return clock.row(group, "not counted: valgrind is not installed".to_owned());
    }
    let (bodies, folder) = (corpus::problems("regex-syntax").len(), Folder::with(&[]));
    let mut callgrind = Command::new("valgrind");
    callgrind.args(["--tool=callgrind", "--toggle-collect=*solve_each*"]).current_dir(folder.path());
    let log = wrapped(callgrind, &child::command(&["crate", "regex-syntax"])).stderr;
    let count: f64 = log.lines().find_map(|line| line.split_once("Collected : ")).unwrap().1.parse().unwrap();
    clock.row(group, format!("regex-syntax, {bodies} bodies: {:.1} M", count / 1e6));
}

/// Building the problem and solving it, above what an idle process takes.
pub fn memory(clock: &mut Clock) {
    for shape in shapes::ALL {
        let group = format!("memory/{}", shape.name);
        if clock.wants(&group) {
            let idle = peak(&child::command(&["idle"]));
            let of_size = |size: usize| peak(&child::command(&["shape", shape.name, &size.to_string()])) - idle;
            let (own, size) = (of_size(shape.size), shape.size);
            // A tenth of a small shape would be hidden by the pages of the program itself.
            let (ratio, from) =
                if own < 20.0 { (of_size(size * 10) / own, size) } else { (own / of_size(size / 10), size / 10) };
            clock.row(&group, format!("{size}: {own:.1} MB; {ratio:.1}x from {from} to {}", from * 10));
        }
    }
}

/// Variables `'0` to `'size`, each of which outlives the next.
fn chain(size: usize) -> String {
    (0..size).map(|index| format!("'{index}: '{}\n", index + 1)).collect()
}

fn ring(size: usize) -> String {
    format!("'0 live at {{P}}\n{}'{size}: '0\n", chain(size))
}

/// Fifty universal regions have to outlive one more, through the whole chain.
fn chain_with_errors(size: usize) -> String {
    let starts: String = (0..50).map(|index| format!("universal 'u{index}\n'u{index}: '0\n")).collect();
    format!("universal 'last\n{starts}{}'{size}: 'last\n", chain(size))
}

/// `regions check` on notation, from reading it to the last line of output.
pub fn notation(clock: &mut Clock) {
    let ring: fn(usize) -> String = ring;
    for (group, text, summary) in
        [("notation/ring", ring, "no errors"), ("notation/errors", chain_with_errors, "50 errors")]
    {
        if !clock.wants(group) {
            continue;
        }
        let [small, large] = [100_000, 1_000_000].map(|size| {
            let folder = Folder::with(&[("shape.regions", &text(size))]);
            clock
                .time(group, &size.to_string(), || drop(folder.regions(&["check", "shape.regions"]).prints(&[summary])))
        });
        clock.row(group, format!("1000000 regions: {}, {:.1}x the time of a tenth", shown(large), large / small));
    }
}

pub fn verify(clock: &mut Clock) {
    let group = "verify";
    if !clock.wants(group) {
        return;
    }
    let directories = corpus::BENCHMARKED.map(corpus::dumps);
    let files: Vec<_> = directories.iter().flat_map(|directory| tests::files(directory, ".mir")).collect();
    let bytes: u64 = files.iter().map(|file| file.metadata().unwrap().len()).sum();
    let cat = clock.time(group, "cat", || {
        for some in files.chunks(4000) {
            run(Command::new("cat").args(some));
        }
    });
    for (name, args) in [("all cores", &["verify"][..]), ("one thread", &["verify", "--jobs=1"])] {
        let mut verify = cli::command(args);
        verify.args(&directories);
        let seconds = clock.time(group, name, || run(&mut verify));
        let time = format!("{}, {:.1}x the time of cat", shown(seconds), seconds / cat);
        clock.row(group, format!("{} MB of dumps, {name}: {time}; {:.0} MB", bytes / 1_000_000, peak(&verify)));
    }
}
