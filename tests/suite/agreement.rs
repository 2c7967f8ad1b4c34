//! Verdicts, type tests and loan scopes against the real rustc.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use region_infer::Solver;
use region_report::{FrontEnd, Item, Report};
use region_rustc::{Body, Comparison, Gap, Loans, Options, Program};
use tests::cli::regions;
use tests::dataflow::{self, Tally};
use tests::generate::{self, MemberProgram, OpaqueProgram, PlaceProgram, TypeTestProgram};
use tests::rustc::{self, Checked};
use tests::{Folder, programs};

#[test]
fn each_program_has_the_errors_of_rustc_and_no_other() {
    let files = tests::files("tests/programs/agreement", ".rs");
    assert!(files.len() >= 10);
    for file in files {
        let (path, expected) = (file.to_str().unwrap(), programs::Expected::of(&file));
        let run = regions(&["check", path, &expected.edition(), "--loans", "--no-fixes", "--format=json"]);
        if expected.value("exit") == Some("2") {
            run.refuses(&["cannot borrow-check"]);
            continue;
        }
        let theirs = Checked::new(&file).errors;
        let run = run.exits(i32::from(!theirs.is_empty()));
        let errors = run.errors();
        let ours =
            errors.iter().map(|(_, error)| (error["span"]["line"].as_u64().unwrap() as usize, error["code"].as_str()));
        let theirs = theirs.iter().map(|error| (error.line, error.code.as_deref()));
        assert_eq!(BTreeSet::from_iter(ours), theirs.collect(), "{path}");
        assert!(
            expected.value("kind").is_none_or(|kind| errors.iter().all(|(_, error)| error["kind"] == kind)),
            "{path}"
        );
        assert!(run.records().iter().all(|record| record["disagreements"].is_null()), "{path}");
        regions(&["verify", path, &expected.edition(), "--loans", "--certify"]).exits(0);
    }
}

#[test]
fn members_of_rust_code_are_listed_and_explained() {
    regions(&["check", "tests/programs/agreement/member_order_matters.rs"])
        .exits(1)
        .prints(&["misses a solution", "`'static`"]);
    regions(&["check", "--full", "tests/programs/agreement/member_not_captured.rs"])
        .exits(1)
        .prints(&["`'a` is too long", "`'static` is too long"]);
    let records = regions(&["solve", "examples/either.rs", "--format=json"]).exits(0).records();
    assert!(!records[0]["choices"].as_array().unwrap().is_empty());
}

#[test]
fn generated_member_programs_get_their_verdict_from_our_solver_as_rust_too() {
    let programs = generate::sample(MemberProgram::strategy(), 1000);
    let functions: Vec<String> =
        programs.iter().enumerate().map(|(index, program)| program.rust(&format!("f{index}"))).collect();
    let folder = Folder::with(&[]);
    let file = folder.write("members.rs", format!("{}\n{}", MemberProgram::PRELUDE, functions.concat()));
    let rejected: BTreeSet<usize> = Checked::new(&file).errors.iter().map(|error| error.line - 2).collect();
    let mut wrong = Vec::new();
    let mut seen = 0;
    for group in Program::of_file(&file, &Options::default()).unwrap().groups {
        let visit = |body: &Body<'_>, report: Report<'_>, comparison: Comparison| {
            let Some(Ok(index)) = body.problem().name().strip_prefix('f').map(str::parse::<usize>) else { return };
            seen += 1;
            if (report.solution().errors().len() > 0) != rejected.contains(&index) || !comparison.agrees() {
                wrong.push(format!("{}{comparison}", functions[index]));
            }
        };
        group.verify(&mut Solver::new(), visit).unwrap();
    }
    assert!(
        wrong.is_empty() && seen == programs.len(),
        "{} of {seen}: {}",
        wrong.len(),
        wrong[..wrong.len().min(5)].join("\n")
    );
}

#[test]
fn generated_type_tests_get_the_verdict_of_rustc() {
    let programs = generate::sample(TypeTestProgram::strategy(), 3000);
    let functions: String =
        programs.iter().enumerate().map(|(index, program)| program.rust(&format!("f{index}"))).collect();
    let folder = Folder::with(&[]);
    let errors = Checked::new(folder.write("type_tests.rs", functions)).errors;
    assert!(errors.iter().all(|error| matches!(error.code.as_deref(), None | Some("E0309" | "E0310" | "E0311"))));
    let rejected: BTreeSet<usize> = errors.iter().map(|error| error.line - 1).collect();

    let mut counts = BTreeMap::<(&str, bool), usize>::new();
    for (index, program) in programs.iter().enumerate() {
        assert_eq!(program.passes(), !rejected.contains(&index), "{}\n{}", program.notation(), program.rust("f"));
        *counts.entry((if program.is_in_a_closure { "closure" } else { "fn" }, program.passes())).or_default() += 1;
    }
    println!("by the kind of body, and whether it passes: {counts:?}");
    assert!(counts.len() == 4 && counts.values().all(|&count| count > programs.len() / 8));
}

#[test]
fn loan_scopes_are_those_of_rustcs_dataflow() {
    let mut tally = Tally::default();
    for file in programs::with_loans() {
        let flags = |directory: &Path| [rustc::dataflow_flags(directory), rustc::fact_flags(directory)].concat();
        let checked = Checked::with_flags(&file, flags);
        dataflow::compare_all(&checked.dumps(), &checked.facts(), &mut tally);
    }
    println!("{tally:?}");
    assert!(tally.equal > 100 && tally.skipped * 20 < tally.equal);
}

#[test]
fn generated_opaque_types_get_the_verdict_and_the_values_of_rustc_in_both_editions() {
    let programs = generate::sample(OpaqueProgram::strategy(), 2000);
    for (edition, programs) in ["2021", "2024"].into_iter().zip(programs.chunks(1000)) {
        let modules = Vec::from_iter(programs.iter().enumerate().map(|(index, it)| it.rust(&format!("m{index}"))));
        let folder = Folder::with(&[]);
        let file = folder
            .write("opaques.rs", format!("{}\n{}//@ edition: {edition}\n", OpaqueProgram::PRELUDE, modules.concat()));
        let rejected: BTreeSet<usize> = Checked::new(&file).errors.iter().map(|error| error.line - 2).collect();
        let mut options = Options::default();
        (options.edition, options.loans) = (Some(edition.to_owned()), Loans::Scopes);
        let program = Program::of_file(&file, &options).unwrap();
        assert!(program.failures.is_empty(), "{:?}", program.failures);
        let (mut ours, mut wrong, mut unknown) = (BTreeSet::new(), Vec::new(), 0);
        for group in program.groups {
            let visit = |body: &Body<'_>, report: Report<'_>, comparison: Comparison| {
                let index = body.place(Item::Body).unwrap().line as usize - 2;
                ours.extend(report.solution().errors().map(|_| index));
                unknown += usize::from(comparison.gaps().any(|gap| gap == Gap::Members));
                wrong.extend((!comparison.agrees()).then(|| format!("{}{comparison}", modules[index])));
            };
            group.verify(&mut Solver::new(), visit).unwrap();
        }
        wrong.extend(ours.symmetric_difference(&rejected).map(|&index| modules[index].clone()));
        println!("{edition}: {} are rejected, and the members of {unknown} are not known", rejected.len());
        assert!(wrong.is_empty(), "{edition}, {}: {}", wrong.len(), wrong[..wrong.len().min(12)].join("\n"));
        assert!((200..800).contains(&rejected.len()) && unknown <= 20);
    }
}

#[test]
fn from_dumps_alone_generated_functions_are_rejected_as_by_rustc() {
    let programs = generate::sample(PlaceProgram::strategy(), 2000);
    let functions = Vec::from_iter(programs.iter().enumerate().map(|(index, it)| it.rust(&format!("f{index}"))));
    let folder = Folder::with(&[]);
    let file = folder.write("places.rs", format!("{}\n{}", PlaceProgram::PRELUDE, functions.concat()));
    let checked = Checked::with_flags(&file, rustc::dump_flags);
    let codes: BTreeSet<&str> = checked.errors.iter().map(|error| error.code.as_deref().unwrap()).collect();
    let theirs: BTreeSet<usize> = checked.errors.iter().map(|error| error.line - 2).collect();
    let errors = regions(&["check", "--loans", "--format=json", checked.dumps().to_str().unwrap()]).exits(1).errors();
    let ours: BTreeSet<usize> =
        errors.iter().map(|(body, _)| body[1..].split(':').next().unwrap().parse().unwrap()).collect();
    let wrong =
        Vec::from_iter(ours.symmetric_difference(&theirs).map(|index| (theirs.contains(index), &functions[*index])));
    println!("rustc rejects {} with {codes:?}", theirs.len());
    assert!(wrong.is_empty(), "{}: {:#?}", wrong.len(), &wrong[..wrong.len().min(10)]);
    assert!((500..1500).contains(&theirs.len()) && codes.len() >= 6);
}

/// Each line of the table is `PATH SIGNS <PARAMETERS>`, with a `+` for each parameter that is covariant.
#[test]
fn the_table_of_variances_is_rustcs() {
    let table = tests::read("region-rustc/src/items/variances.txt");
    let (mut functions, mut claims) = (String::new(), Vec::new());
    for line in table.lines() {
        let [path, signs, parameters] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let parameters: Vec<&str> = parameters.trim_matches(['<', '>']).split(", ").collect();
        assert_eq!(signs.len(), parameters.len(), "{line}");
        for (varied, sign) in signs.chars().enumerate() {
            let with = |lifetime: &str| {
                let argument = |(index, name): (usize, &&str)| {
                    let own = if index == varied { lifetime } else { "'s" };
                    if name.starts_with('\'') { own.to_owned() } else { format!("std::slice::Iter<{own}, u8>") }
                };
                format!("std::{path}<{}>", Vec::from_iter(parameters.iter().enumerate().map(argument)).join(", "))
            };
            let (long, short, index) = (with("'l"), with("'m"), claims.len());
            let others = if parameters[varied].starts_with('\'') { "'s: 'l" } else { "'m: 's" };
            functions += &format!("pub fn f{index}<'l: 'm, 'm, 's>(x: {long}) -> {short} where {others} {{ x }}\n");
            claims.push((line, sign == '+'));
        }
    }
    let folder = Folder::with(&[]);
    let errors = Checked::new(folder.write("variances.rs", functions)).errors;
    assert!(errors.iter().all(|error| error.code.is_none()), "{:?}", errors[0].diagnostic.rendered);
    for (index, (line, is_covariant)) in claims.into_iter().enumerate() {
        assert_eq!(errors.iter().all(|error| error.line != index + 1), is_covariant, "{line}");
    }
}
