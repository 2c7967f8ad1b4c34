//! Compiling replaced text, without touching the user's files.

use region_infer::Solver;
use region_report::Format;
use region_rustc::{Control, Error, Focus, Options, Program};
use tests::Folder;
use tests::package::{self, bad, good};

const READER: &str = r#"
#[proc_macro]
pub fn read(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let package = std::env::var("CARGO_MANIFEST_DIR").unwrap();
    std::fs::read_to_string(package + "/item.txt").unwrap().parse().unwrap()
}"#;

fn errors(folder: &Folder, buffers: &[(&str, &str)]) -> String {
    let mut options = Options::default();
    options.buffers = buffers.iter().map(|(name, text)| (folder.path().join(name), (*text).to_owned())).collect();
    (options.focus, options.target_dir) = (Focus::Errors, Some(folder.path().join("target")));
    let program = Program::of_package(folder.path().join("p/Cargo.toml"), &options).unwrap();
    assert!(program.failures.is_empty(), "{:?}", program.failures);
    let of_group =
        |group: &region_rustc::Group| group.solve(&mut Solver::new(), |_, report| report.errors(Format::PLAIN));
    program.groups.iter().flat_map(|group| of_group(group).unwrap()).collect()
}

fn reading_in_every_way() -> Folder {
    let library = "include!(\"included.rs\");\n#[path = \"../../shared/far.rs\"]\npub mod far;\n\
        include!(concat!(env!(\"OUT_DIR\"), \"/made.rs\"));\npub const NOTE: &str = include_str!(\"../note.txt\");\n\
        reader::read!();\npub fn all() { made(); by_macro(); }\n";
    let build =
        "fn main() { std::fs::write(std::env::var(\"OUT_DIR\").unwrap() + \"/made.rs\", \"fn made() {}\").unwrap() }";
    Folder::with(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"p\"]\nresolver = \"2\""),
        ("reader/Cargo.toml", &package::manifest("reader", "[lib]\nproc-macro = true")),
        ("reader/src/lib.rs", READER),
        ("p/Cargo.toml", &package::manifest("p", "[dependencies]\nreader.path = \"../reader\"")),
        ("p/build.rs", build),
        ("p/note.txt", "a note"),
        ("p/item.txt", "fn by_macro() {}"),
        ("p/src/lib.rs", library),
        ("p/src/included.rs", &good("included")),
        ("shared/far.rs", &good("far")),
    ])
}

#[test]
fn replaced_text_is_seen_wherever_it_is_included_from_and_spans_name_the_users_files() {
    let folder = reading_in_every_way();
    for (name, shown) in
        [("p/src/included.rs", "p/src/included.rs:4:5"), ("shared/far.rs", "p/src/../../shared/far.rs:4:5")]
    {
        let before = tests::read(folder.path().join(name));
        let told = errors(&folder, &[(name, &bad("replaced"))]);
        assert!(told.contains(&format!("--> {shown}")) && told.contains("v.push(2)"), "{told}");
        assert_eq!(tests::read(folder.path().join(name)), before);
    }
    assert_eq!(errors(&folder, &[]), "");
}

#[test]
fn runs_at_once_each_get_their_own_answer() {
    let folder = reading_in_every_way();
    std::thread::scope(|scope| {
        for blank_lines in 0..3 {
            let folder = &folder;
            scope.spawn(move || {
                let told = errors(folder, &[("p/src/included.rs", &("\n".repeat(blank_lines) + &bad("f")))]);
                assert!(told.contains(&format!("included.rs:{}:5", 4 + blank_lines)), "{told}");
            });
        }
    });
}

#[test]
fn work_that_is_cancelled_says_so() {
    let folder = package::with(&[("src/lib.rs", &good("f")), ("build.rs", package::GATE)]);
    let (mut options, control) = (Options::default(), Control::default());
    (options.control, options.target_dir) = (control.clone(), Some(folder.path().join("target")));
    std::thread::scope(|scope| {
        let work = scope.spawn(|| Program::of_package(folder.path().join("Cargo.toml"), &options).map(drop));
        package::wait_for_gate(&folder);
        control.cancel();
        assert!(matches!(work.join().unwrap(), Err(Error::Cancelled)));
    });
}
