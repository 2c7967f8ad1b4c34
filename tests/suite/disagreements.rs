//! With a dump that was made wrong on purpose, the solver disagrees with rustc. Every output has to say so.

use tests::cli::{Run, cargo_regions, command, regions};
use tests::{Folder, package};

/// rustc refuses the first assignment alone.
const PROGRAM: &str = "\
pub fn f<'a, 'b, 'c>(x: &'a u8, y: &mut &'b u8, _z: &'c u8) {
    *y = x;
}
";

/// A rustc whose dumps of `f` go through `sed`.
fn lying(folder: &Folder, script: &str) -> std::path::PathBuf {
    let edit = format!(r#"sed -i.bak "{script}" "${{word#*=}}"/*.f.-*.nll.0.mir"#);
    let commands =
        format!("rustc \"$@\"; code=$?\nfor word; do case $word in -Zdump-mir-dir=*) {edit};; esac; done\nexit $code");
    folder.script("lying-rustc", &commands)
}

/// Makes `'c`, the third lifetime, outlive `'static`.
const FALSE_CONSTRAINT: &str = r"/^| '?0 live at/s/$/\n| '?3: '?0 due to Boring at All(no-location) (no-location/";

fn run(args: &[&str], script: &str) -> Run {
    let folder = Folder::with(&[("f.rs", PROGRAM)]);
    Run::of(command(args).arg("f.rs").current_dir(folder.path()).env("RUSTC", lying(&folder, script)))
}

#[test]
fn an_error_of_ours_alone_is_shown_beside_an_unrelated_one() {
    run(&["check"], FALSE_CONSTRAINT).exits(1).prints(&["our solver disagrees", "1 disagreement with rustc"]);
    for subcommand in ["check", "solve", "explain"] {
        let records = run(&[subcommand, "--format=json"], FALSE_CONSTRAINT).records();
        assert_eq!(records[0]["errors"].as_array().unwrap().len(), 1);
        assert_eq!(records[0]["disagreements"][0]["kind"], "universal", "{subcommand}");
    }
    run(&["report"], FALSE_CONSTRAINT).prints(&[r#""kind":"disagreement""#, "our solver disagrees"]);
    run(&["verify"], FALSE_CONSTRAINT).exits(1).prints(&["only we find"]);
    assert!(!run(&["check"], "").stdout.contains("disagree"));
}

#[test]
fn cargos_json_has_the_disagreement() {
    let folder = package::with(&[("src/lib.rs", PROGRAM)]);
    let mut check = cargo_regions(&["--message-format=json"]);
    let run = Run::of(check.current_dir(folder.path()).env("RUSTC", lying(&folder, FALSE_CONSTRAINT))).exits(101);
    let records = run.records();
    let warning = records.iter().find(|record| record["message"]["level"] == "warning").expect(&run.stdout);
    assert!(warning["message"]["rendered"].as_str().unwrap().contains("our solver disagrees"));
}

#[test]
fn an_error_of_rustcs_alone_is_a_difference() {
    let without_the_assignment = "/due to Assignment/d";
    run(&["verify"], without_the_assignment).exits(1).prints(&["only rustc finds: lifetime may not live long enough"]);
}

#[test]
fn a_type_test_is_listed_as_not_compared() {
    let folder = Folder::with(&[("f.rs", "pub fn f<T: Send>(value: T) -> Box<dyn Send> { Box::new(value) }")]);
    folder
        .regions(&["verify", "f.rs"])
        .exits(0)
        .prints(&["does not dump the type tests", "1 body not compared in full"]);
}

#[test]
fn requirements_are_compared_up_to_equal_regions() {
    regions(&["verify", "tests/programs/agreement/equal_externals_requirement.rs"])
        .exits(0)
        .prints(&["no differences"]);
}

#[test]
fn alpha_is_said_to_accept_only_what_rustc_has_accepted() {
    let folder = Folder::with(&[("f.rs", &tests::read("examples/conditional_return.rs"))]);
    let check = |rustc: &std::path::Path| {
        Run::of(command(&["check", "f.rs"]).current_dir(folder.path()).env("RUSTC", rustc)).exits(1).stdout
    };
    assert!(check("rustc".as_ref()).contains("Alpha accepts"));
    let without_alpha =
        r#"for word; do shift; [ "$word" = -Zpolonius=next ] || set -- "$@" "$word"; done; exec rustc "$@""#;
    assert!(!check(&folder.script("stricter-rustc", without_alpha)).contains("Alpha accepts"));
}

#[test]
fn only_flags_of_the_running_command_are_advised() {
    let program = tests::read("tests/programs/agreement/member_order_matters.rs");
    let folder = package::with(&[("src/lib.rs", &program)]);
    folder.regions(&["check"]).exits(1).prints(&["`--members=search`"]);
    let said = folder.cargo_regions(&[]).exits(101).stderr;
    assert!(said.contains("misses a solution") && !said.contains("--members"), "{said}");
}

#[test]
fn a_dump_that_cannot_be_read_leaves_rustcs_errors_and_one_line() {
    let folder = package::with(&[("src/lib.rs", PROGRAM)]);
    let damaged = lying(&folder, "s/ live at / is alive on /");
    let theirs = Run::of(&mut tests::cli::cargo_check(&folder, &["--quiet"])).exits(101).stderr;
    let ours = Run::of(cargo_regions(&["--quiet"]).current_dir(folder.path()).env("RUSTC", &damaged)).exits(101).stderr;
    let added = Vec::from_iter(ours.lines().filter(|line| !theirs.contains(line.split(';').next().unwrap())));
    assert!(matches!(added[..], [line] if line.contains("nothing was added")), "{ours}");
    assert!(theirs.lines().all(|line| ours.contains(line)), "{ours}");

    let checked = run(&["check"], "s/ live at / is alive on /").exits(1).prints(&["lifetime may not live long enough"]);
    assert_eq!(checked.stderr.lines().filter(|line| line.starts_with("warning")).count(), 1, "{}", checked.stderr);
}
