//! Notation as people have it, and what they are told when it is wrong.

use tests::Folder;
use tests::cli::{piped, regions};

const CLEAN: &str = "fn f\nuniversal 'a, 'b, 'c\nknown 'a: 'b\n'0 live at {P, bb0[1..=2]}\n'a: '0\n'0: 'b\n'0: 'c\n\
    '1 member of ['a, 'static]\n";

fn answer(input: impl AsRef<[u8]>) -> String {
    piped(&["solve", "--format=json"], input).exits(1).stdout
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_reason_is_quoted_as_it_is_written() {
    let text = "universal 'a, 'b\n'a: 'b as argument because \"it is hereditary\"";
    assert_eq!(tests::cli::piped(&["check"], text).exits(1).stdout.matches("it is hereditary").count(), 2);
}

#[test]
fn any_encoding_gives_the_result_of_the_clean_file() {
    let marked = format!("\u{feff}{CLEAN}");
    let encodings = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        [b"# caf\xe9\n", CLEAN.as_bytes()].concat(),
    ];
    for encoded in encodings {
        assert_eq!(answer(encoded), answer(CLEAN));
    }
}

#[test]
fn any_spelling_gives_the_result_of_the_clean_file() {
    let replacements = [
        ("\n", "\r\n"),
        ("'static]\n", "'static]"),
        (" ", "\t"),
        (" ", "\u{a0}"),
        ("'", "’"),
        ("'", "‘"),
        (": ", ":"),
        ("\n", ";\n"),
        ("\n", ",\n"),
        ("'static]", "'static,]"),
        ("'0: 'b\n'0: 'c", "'0: 'b + 'c"),
        ("known", "where"),
        ("known", "known where"),
        ("universal", "UNIVERSAL"),
        ("live at", "Live At"),
        ("member of", "MEMBER OF"),
        ("\n", " // a comment\n\n  "),
    ];
    for (from, to) in replacements {
        assert!(CLEAN.contains(from));
        assert_eq!(answer(CLEAN.replace(from, to)), answer(CLEAN), "{from:?} as {to:?}");
    }
    assert_eq!(answer(format!("```text\n{CLEAN}```\n")), answer(CLEAN));
}

#[test]
fn names_need_not_be_ascii() {
    let renamed = |text: &str| text.replace("'a", "'länge").replace("'c", "'寿命").replace('P', "Точка");
    assert_eq!(answer(renamed(CLEAN)), renamed(&answer(CLEAN)));
}

#[test]
fn all_mistakes_of_a_file_are_shown_with_their_likely_words() {
    let text = "fn f\nunivrsal 'a\n'a lives at {P}\n'a: \n'0 member of []\nplaceholder '!1 in U1\nexists '!1\n\
        'a: 'b becuase \"x\"\nfn f\nexternal 'x\n'0 live at {bb0[4..=2]}\n";
    let run = piped(&["check"], text).refuses(&["did you mean `universal`?"]);
    assert_eq!(run.stdout, "");
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn a_legacy_byte_in_a_name_is_not_guessed_at() {
    piped(&["check"], b"'caf\xe9: 'b").refuses(&["not valid UTF-8"]);
}

#[test]
fn input_without_a_body_is_refused_with_a_remedy() {
    let folder = Folder::with(&[("empty.regions", "# nothing\n")]);
    std::fs::create_dir(folder.path().join("hollow")).unwrap();
    folder.regions(&["check", "empty.regions"]).refuses(&["empty", "a statement looks like"]);
    folder.regions(&["check", "hollow"]).refuses(&["hollow has no `.regions` files", "help"]);
    folder.regions(&["check", "absent.regions"]).refuses(&["cannot read absent.regions"]);
    regions(&["check", "tests/cases", "--fn", "rign"]).refuses(&["matches no body", "`ring`"]);
}

#[test]
fn one_bad_file_in_a_directory_does_not_stop_the_others() {
    let folder = Folder::with(&[("a.regions", "fn first\n'0: '1"), ("b.regions", "'0 '1"), ("c.regions", "fn last")]);
    let run = folder.regions(&["solve", ".", "--format=json"]).refuses(&["b.regions:1"]);
    assert!(run.records().iter().map(|record| &record["body"]).eq(["first", "last"]));
}

#[test]
fn convert_keeps_origins_and_is_stable() {
    let text = "fn f\nuniversal 'a\n'a: '0 at bb0[1] as return because \"a \\\"reason\\\"\" from \"a b.rs:1:2: 3:4\"\n";
    assert_eq!(piped(&["convert"], text).exits(0).stdout, text);
}
