//! Programs in the shapes of questions that people ask, beside what rustc says of them.

use std::path::Path;

use cargo_metadata::diagnostic::Diagnostic;
use tests::Folder;
use tests::cli::{Run, command, piped};
use tests::programs::Expected;
use tests::rustc::Checked;

fn regions(subcommand: &str, file: &Path, options: &[&str]) -> Run {
    let mut regions =
        command(&[subcommand, file.file_name().unwrap().to_str().unwrap(), &Expected::of(file).edition()]);
    regions.args(options).current_dir(file.parent().unwrap());
    if tests::read(file).contains("#![feature") {
        regions.env("RUSTC_BOOTSTRAP", "1");
    }
    Run::of(&mut regions)
}

/// Its title, labels, notes, helps and suggested code.
fn sayings(diagnostic: &Diagnostic) -> Vec<&str> {
    let mut said: Vec<&str> = diagnostic.message.lines().collect();
    for span in &diagnostic.spans {
        said.extend(span.label.as_deref());
        said.extend(span.suggested_replacement.iter().flat_map(|code| code.lines()));
    }
    said.extend(diagnostic.children.iter().flat_map(sayings));
    said
}

/// `'?7`, `_3`, `bb0`, or a line of the standard library's source.
fn internal_name(text: &str) -> Option<&str> {
    let is_numbered = |word: &str, prefix| word.strip_prefix(prefix).is_some_and(|rest| rest.parse::<u32>().is_ok());
    let mut words = text.split(|character: char| !character.is_alphanumeric() && !"_?$".contains(character));
    words.find(|word| ["?", "_", "bb"].into_iter().any(|prefix| is_numbered(word, prefix)) || *word == "$crate")
}

/// rustc quotes the standard library only where its source is installed, and that widens the margin. So in an
/// output that points into it, this leaves out the place and the quoted lines, and gives the margin one width.
fn portable(text: &str) -> String {
    let is_in_std = |line: &str| line.contains("--> /") && line.contains("/library/");
    if !text.lines().any(is_in_std) {
        return text.to_owned();
    }
    let mut portable = String::new();
    let mut is_quoting = false;
    for line in text.lines() {
        let (margin, rest) =
            line.split_at(line.find(|character: char| character != ' ' && !character.is_ascii_digit()).unwrap_or(0));
        is_quoting = is_in_std(line) || (is_quoting && rest.starts_with('|'));
        if is_quoting {
            continue;
        }
        if rest.starts_with(['|', '=', '-']) {
            portable += &format!("{:>2} {rest}\n", margin.trim());
        } else {
            portable += &format!("{line}\n");
        }
    }
    portable
}

fn holds_its_own_beside_rustc(file: &Path) {
    let (expected, theirs) = (Expected::of(file), Checked::new(file).errors);
    if expected.value("exit") == Some("2") {
        let run = regions("check", file, &[]).refuses(&[&theirs[0].diagnostic.message]);
        assert!(expected.values("hides").all(|phrase| !run.stdout.contains(phrase) && !run.stderr.contains(phrase)));
        return;
    }
    let ours = regions("check", file, &[]).exits(i32::from(!theirs.is_empty())).stdout;
    assert_eq!(ours.lines().filter(|line| line.starts_with("error")).count(), theirs.len(), "{ours}");
    for error in &theirs {
        let title = error.code.as_ref().map_or("error: ".to_owned(), |code| format!("error[{code}]: "))
            + &error.diagnostic.message;
        assert!(
            ours.contains(&title) && ours.contains(&format!(".rs:{}:{}\n", error.line, error.column)),
            "{title}\n{ours}"
        );
        for said in sayings(&error.diagnostic) {
            assert!(ours.contains(said.trim()), "{said:?} is lost in\n{ours}");
        }
        let rendered = error.diagnostic.rendered.as_deref().unwrap();
        assert!(expected.values("teaches").all(|lesson| !rendered.contains(lesson)), "rustc says so too:\n{rendered}");
    }
    assert_eq!(internal_name(&ours), None, "{ours}");
    assert!(expected.values("shows").chain(expected.values("teaches")).all(|phrase| ours.contains(phrase)), "{ours}");
    assert!(expected.values("never").all(|it| !regex_lite::Regex::new(it).unwrap().is_match(&ours)), "{ours}");
    let is_rustcs =
        |line: &str| theirs.iter().flat_map(|it| sayings(&it.diagnostic)).any(|it| it.len() > 20 && line.contains(it));
    let is_source = |line: &str| line.trim_start().starts_with(|first: char| first.is_ascii_digit());
    assert!(ours.lines().all(|line| line.chars().count() <= 120 || is_rustcs(line) || is_source(line)), "{ours}");
    assert!(expected.values("hides").all(|phrase| !ours.contains(phrase)), "{ours}");

    let snapshots = file.parent().unwrap();
    insta::with_settings!({ snapshot_path => snapshots, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("told", portable(&ours));
    });
}

#[test]
fn nothing_that_rustc_says_is_lost_and_no_internal_name_is_shown() {
    insta::glob!("../programs/explanations", "*.rs", holds_its_own_beside_rustc);
}

#[test]
fn each_question_gets_an_answer_that_rustc_does_not_give() {
    insta::glob!("../programs/questions", "*.rs", holds_its_own_beside_rustc);
}

#[test]
fn a_mistake_in_a_signature_or_in_the_order_of_code_is_shown() {
    insta::glob!("../programs/repairs", "*.rs", holds_its_own_beside_rustc);
}

#[test]
fn questions_about_code_that_compiles_get_short_answers() {
    let file = tests::root().join("tests/programs/explanations/questions_on_good_code.rs");
    let of_variables = ["best", "text"].map(|name| regions("explain", &file, &["--region", name]).exits(0).stdout);
    insta::assert_snapshot!(of_variables.concat());

    let text = tests::read(&file);
    let first_line = text.lines().position(|line| line.contains("fn ")).unwrap() + 1;
    let length = text.lines().skip(first_line).position(|line| line == "}").unwrap() + 1;
    for line in first_line..=first_line + length {
        let answer = regions("explain", &file, &[&format!("--at=questions_on_good_code.rs:{line}")]).exits(0).stdout;
        assert!(internal_name(&answer).is_none() && answer.contains("alive"), "{answer}");
    }
}

/// What stands between `start` and the next backtick.
fn advised<'a>(output: &'a str, start: &str) -> &'a str {
    let (_, rest) = output.split_once(start).expect(output);
    rest.split('`').next().unwrap()
}

#[test]
fn the_bound_that_we_advise_for_a_dump_makes_the_program_compile() {
    let program = |bound: &str| format!("pub fn pick<'a, 'b>(x: &'a u8, _: &'b u8) -> &'b u8 where {bound} {{ x }}");
    let folder = Folder::with(&[]);
    let checked = Checked::dumping(folder.write("pick.rs", program("")));
    let output = folder.regions(&["check", checked.dumps().to_str().unwrap()]).exits(1).stdout;
    let repaired = program(advised(&output, "help: the bound `where "));
    assert!(Checked::new(folder.write("pick.rs", repaired)).errors.is_empty());
}

#[test]
fn the_bounds_that_we_advise_for_notation_mend_it() {
    let universal = "universal 'a, 'b\n'a: 'b\n";
    let output = piped(&["check"], universal).exits(1).stdout;
    piped(&["check"], format!("{universal}{}", advised(&output, "add `"))).exits(0);

    let type_test = |bound: &str| format!("universal 'a\n'0: 'a\ntype T: '0 given {bound}\n");
    let output = piped(&["check"], type_test("empty")).exits(1).stdout;
    piped(&["check"], type_test(advised(&output, "`where T: "))).exits(0);
}
