//! Polonius Alpha against `rustc -Zpolonius=next`.

use std::collections::BTreeSet;

use region_infer::{LoanRule, Solver};
use region_rustc::{Loans, Options, Program};
use tests::cli::{Run, command, piped, regions};
use tests::dataflow::{Dataflow, Tally};
use tests::generate::{self, BorrowProgram};
use tests::rustc::{self, Checked};
use tests::{Folder, package};

const EXAMPLE: &str = "examples/conditional_return.rs";

/// The indices of the functions that rustc rejects. Function `n` is on line `n + 2`.
fn rejected(checked: &Checked) -> BTreeSet<usize> {
    let is_about_a_loan = |code: &str| ["E0503", "E0506", "E0515", "E0597"].contains(&code);
    for error in &checked.errors {
        assert!(error.code.as_deref().is_some_and(is_about_a_loan), "{:?} on line {}", error.code, error.line);
    }
    checked.errors.iter().map(|error| error.line - 2).collect()
}

fn index_of(body: &str) -> Option<usize> {
    body.strip_prefix('f')?.parse().ok()
}

#[test]
fn generated_functions_get_the_verdict_and_the_scopes_of_rustc() {
    let programs = generate::sample(BorrowProgram::strategy(), 2000);
    let functions: Vec<String> =
        programs.iter().enumerate().map(|(index, program)| program.rust(&format!("f{index}"))).collect();
    let folder = Folder::with(&[]);
    let file = folder.write("borrows.rs", format!("{}\n{}", BorrowProgram::PRELUDE, functions.concat()));
    let oracle = Checked::with_flags(&file, |directory| {
        [rustc::dataflow_flags(directory), vec!["-Zpolonius=next".into()]].concat()
    });
    let (by_alpha, by_nll) = (rejected(&oracle), rejected(&Checked::new(&file)));

    let mut options = Options::default();
    (options.loan_rule, options.loans) = (Some(LoanRule::Alpha), Loans::Checked);
    let (mut ours, mut notation) = (BTreeSet::new(), String::new());
    let (mut tally, mut with_guesses) = (Tally::default(), 0);
    for group in Program::of_file(&file, &options).unwrap().groups {
        let visit = |body: &region_rustc::Body<'_>, report: region_report::Report<'_>| {
            let Some(index) = index_of(body.problem().name()) else { return };
            if report.solution().errors().len() > 0 {
                ours.insert(index);
            }
            notation += &region_ir::formats::notation::write(body.problem());
            if body.guessed_variances().is_empty() {
                let graph = oracle.dumps().join(format!("subject.f{index}.-------.borrows.borrowck.dot"));
                Dataflow::read(&graph).compare(report.solution(), &mut tally);
            } else {
                with_guesses += 1;
            }
        };
        group.solve(&mut Solver::new(), visit).unwrap();
    }
    let errors = piped(&["check", "--checker=alpha", "--format=json"], notation).errors();
    assert_eq!(ours, errors.iter().filter_map(|(body, _)| index_of(body)).collect());

    let (only_alpha, false_errors) = (by_nll.difference(&by_alpha).count(), ours.difference(&by_alpha).count());
    println!(
        "of {}: {} fail, {only_alpha} pass only under Alpha, {false_errors} false errors",
        programs.len(),
        by_alpha.len()
    );
    println!("{with_guesses} have a guessed variance; scopes in the others: {tally:?}");
    let missed: Vec<&String> = by_alpha.difference(&ours).map(|&index| &functions[index]).collect();
    let false_ones: Vec<&String> = ours.difference(&by_alpha).map(|&index| &functions[index]).collect();
    assert!(false_errors * 200 <= programs.len(), "{false_ones:#?}");
    assert!(missed.is_empty(), "{missed:#?}");
    assert!(only_alpha * 5 >= programs.len() && by_alpha.len() * 5 >= programs.len());
    assert!(tally.equal > 3 * programs.len() && tally.skipped * 20 < tally.equal);
}

#[test]
fn under_nll_a_known_limit_is_named_only_where_alpha_accepts_the_function() {
    let programs = generate::sample(BorrowProgram::strategy(), 400);
    let functions: String =
        programs.iter().enumerate().map(|(index, program)| program.rust(&format!("f{index}"))).collect();
    let folder = Folder::with(&[]);
    let file = folder.write("borrows.rs", format!("{}\n{functions}", BorrowProgram::PRELUDE));
    let oracle = Checked::with_flags(&file, |_| vec!["-Zpolonius=next".into()]);
    let refused: BTreeSet<u64> = oracle.errors.iter().map(|error| error.line as u64).collect();

    let (mut told, mut cleared) = (0, 0);
    for (_, error) in folder.regions(&["check", "borrows.rs", "--format=json"]).exits(1).errors() {
        // Each function is on one line.
        let is_cleared = !refused.contains(&error["span"]["line"].as_u64().unwrap());
        assert!(is_cleared || error["released_at"].is_null(), "{error}");
        told += usize::from(error["released_at"].is_string());
        cleared += usize::from(is_cleared);
    }
    println!("{told} of the {cleared} errors that Alpha clears are told as such");
    assert!(told * 2 > cleared && cleared > 50);
}

#[test]
fn a_conditional_return_is_a_known_limit_and_passes_under_alpha() {
    regions(&["check", EXAMPLE]).exits(1).prints(&["E0502", "Alpha accepts", "known limit"]);
    regions(&["check", EXAMPLE, "--checker=alpha", "--loans", "--certify"]).exits(0);
    regions(&["verify", EXAMPLE, "--checker=alpha", "--loans"]).exits(0);
    assert!(!regions(&["check", "examples/first_word.rs"]).exits(1).stdout.contains("Alpha"));
    regions(&["check", "examples/first_word.rs", "--checker=alpha"]).exits(1).prints(&["E0505", "(1)"]);
}

#[test]
fn converted_code_needs_no_rustc_under_either_rule() {
    let notation = regions(&["convert", EXAMPLE, "--checker=alpha"]).exits(0).stdout;
    piped(&["check", "--checker=alpha", "--certify"], &notation).exits(0);
    piped(&["check"], &notation).exits(1).prints(&["Polonius Alpha has no such error"]);
}

#[test]
fn diff_and_explain_follow_the_rule() {
    regions(&["diff", EXAMPLE, EXAMPLE, "--new-checker=alpha"]).exits(1).prints(&["- error loan"]);
    let alive = |rule| {
        let at = format!("--at={EXAMPLE}:5");
        let records = regions(&["explain", EXAMPLE, &at, "--format=json", "--checker", rule]).exits(0).records();
        records[0]["borrows"].as_array().unwrap().iter().any(|borrow| borrow["span"]["line"] == 2)
    };
    assert_eq!([alive("nll"), alive("alpha")], [true, false]);
}

#[test]
fn a_chain_says_at_which_points_the_loan_flows_and_reduce_keeps_them() {
    let text = "edge A -> B -> C -> D\ncovariant '1, '2\nloan x in '0 at A invalidated at {C}\n'0: '1 at A\n'1: '2 at B\n\
        '1 live at {B}\n'2 live at {C, D}\n'3: '2 at D";
    piped(&["check", "--checker=alpha"], text).exits(1).prints(&["must outlive `'1` at A", "must outlive `'2` at B"]);
    let reduced = piped(&["reduce", "--checker=alpha"], text).exits(0).prints(&["'1: '2 at B"]).stdout;
    assert!(!reduced.contains("'3"), "{reduced}");
    piped(&["check", "--checker=alpha"], reduced).exits(1);
    piped(&["check", "--checker=alpha"], text.replace("'2 at B", "'2 at D")).exits(0);
}

#[test]
fn facts_alone_are_said_to_have_no_variance() {
    let checked = Checked::dumping(EXAMPLE);
    let run = regions(&["check", checked.facts().to_str().unwrap(), "--checker=alpha", "--certify"]);
    assert!(run.stderr.contains("taken as invariant"), "{run:?}");
}

#[test]
fn the_default_is_the_rule_of_the_flags() {
    let with_flag = |options: &[&str]| {
        let mut check = command(&[&["check", EXAMPLE, "--loans"], options, &["--", "-Z", "polonius=next"]].concat());
        Run::of(check.env("RUSTC_BOOTSTRAP", "1"))
    };
    assert!(!with_flag(&[]).exits(0).stdout.contains("disagrees"));
    with_flag(&["--checker=nll"]).exits(1);
}

#[cfg(unix)]
#[test]
fn the_default_is_the_rule_of_the_toolchain() {
    // It stands in for a compiler that applies Alpha unless it is told not to.
    let script = r#"rule=-Zpolonius=next
        for word; do shift; if [ "$word" = -Zpolonius=off ]; then rule=; else set -- "$@" "$word"; fi; done
        RUSTC_BOOTSTRAP=1 exec rustc "$@" $rule"#;
    let folder = package::with(&[("src/lib.rs", &tests::read(EXAMPLE))]);
    let rustc = folder.script("later-rustc", script);
    for input in [&["src/lib.rs", "--edition=2021"][..], &["."]] {
        let check = |option: &str| {
            let mut check = command(&[&["check", option], input].concat());
            Run::of(check.current_dir(folder.path()).env("RUSTC", &rustc))
        };
        assert!(!check("--loans").exits(0).stdout.contains("disagrees"));
        check("--checker=nll").exits(1).prints(&["E0502"]);
    }
}

#[test]
fn a_package_is_built_by_the_chosen_rule() {
    let folder = package::with(&[("src/lib.rs", &tests::read(EXAMPLE)), ("src/main.rs", "use p as _;\nfn main() {}")]);
    folder.regions(&["check"]).exits(1);
    folder.regions(&["check", "--checker=alpha", "--loans"]).exits(0).prints(&["2 bodies: no errors"]);
    folder.cargo_regions(&["--checker", "alpha"]).exits(0);
    assert!(folder.cargo_regions(&[]).exits(101).stderr.contains("Alpha accepts"));
}
