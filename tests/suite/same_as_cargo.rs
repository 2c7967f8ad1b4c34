//! `cargo regions` beside `cargo check`, over the settings in the Cargo book.

use std::collections::BTreeSet;
use std::process::Command;

use tests::cli::{self, Run};
use tests::{Folder, package, suggestions};

/// Its one macro fails with the whole environment that it sees, without what differs between any two builds.
const SPY: &str = r##"
#[proc_macro]
pub fn environment(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let is_told = |name: &str| name != "CARGO_MAKEFLAGS" && name != "_" && name != "LD_LIBRARY_PATH";
    let mut all: Vec<String> = std::env::vars().filter(|it| is_told(&it.0)).map(|it| format!("{}={}", it.0, it.1)).collect();
    all.sort();
    format!("#[deny(deprecated)] const _: () = {{ #[deprecated = {:?}] const SEEN: () = (); SEEN }};", all.join(" ")).parse().unwrap()
}"##;

/// What is added to the configuration, the environment and the arguments.
type SetUp = (&'static str, &'static [(&'static str, &'static str)], &'static [&'static str]);

const SET_UPS: &[SetUp] = &[
    ("", &[], &[]),
    ("", &[], &["--release", "--all-targets", "--keep-going"]),
    ("", &[], &["--features=gated", "--frozen"]),
    ("", &[], &["--config", "build.rustflags = ['--cfg=gate']"]),
    ("", &[], &["--config=extra.toml"]),
    ("", &[], &["--profile=test"]),
    ("build.rustflags = ['--cfg=gate', '-Dwarnings']", &[], &[]),
    ("target.'cfg(unix)'.rustflags = ['--cfg=gate']\nbuild.rustflags = ['--cap-lints=allow']", &[], &[]),
    ("build.rustflags = ['--remap-path-prefix=src=elsewhere']", &[], &[]),
    ("build.rustc-wrapper = './marking'", &[], &[]),
    ("build.rustc-workspace-wrapper = './marking'", &[], &[]),
    ("build.rustc = './own-rustc'", &[], &[]),
    ("build.target-dir = 'elsewhere'\nbuild.incremental = false", &[], &[]),
    ("build.build-dir = '{workspace-root}/intermediate'", &[], &[]),
    ("build.target = 'host-tuple'", &[], &[]),
    (
        "env.PLAIN = 'a'\nenv.FORCED = { value = 'b', force = true }\nenv.NEAR = { value = 'c', relative = true }",
        &[("FORCED", "x")],
        &[],
    ),
    ("include = ['../extra.toml']", &[], &[]),
    ("profile.dev.debug-assertions = false", &[], &[]),
    ("build.rustc-wrapper = './marking'", &[("RUSTC_WRAPPER", "")], &[]),
    ("", &[("RUSTC_WRAPPER", "./marking")], &[]),
    ("", &[("CARGO_BUILD_RUSTC_WRAPPER", "./marking")], &[]),
    ("", &[("RUSTC_WORKSPACE_WRAPPER", "./marking")], &[]),
    ("", &[("RUSTFLAGS", "--cfg gate --cap-lints=warn")], &[]),
    ("", &[("CARGO_ENCODED_RUSTFLAGS", "--cfg\x1fgate"), ("RUSTFLAGS", "-Zunknown")], &[]),
    ("", &[("RUSTC_BOOTSTRAP", "1")], &[]),
    ("", &[("CARGO_TARGET_DIR", "by-variable"), ("CARGO_INCREMENTAL", "0")], &[]),
];

fn messages(run: &Run) -> BTreeSet<String> {
    let told = |error: cargo_metadata::diagnostic::Diagnostic| {
        let place = error.spans.iter().find(|span| span.is_primary).map(|span| (&span.file_name, span.byte_start));
        format!("{place:?} {}", error.message)
    };
    suggestions::errors(&run.stdout).into_iter().map(told).collect()
}

#[test]
fn the_exit_code_the_errors_and_the_environment_are_those_of_cargo_check() {
    let gated = "#[cfg(any(gate, feature = \"gated\", not(debug_assertions), test))]\n";
    let library =
        format!("#![allow(unexpected_cfgs)]\nspy::environment!();\n{}{gated}{}", package::bad("f"), package::bad("g"));
    let folder = Folder::with(&[
        (
            "Cargo.toml",
            &package::manifest("p", "[features]\ngated = []\n[dependencies]\nspy.path = \"spy\"\n[workspace]"),
        ),
        ("src/lib.rs", &library),
        ("spy/Cargo.toml", &package::manifest("spy", "[lib]\nproc-macro = true")),
        ("spy/src/lib.rs", SPY),
        ("extra.toml", "build.rustflags = ['--cfg=gate']"),
    ]);
    folder.script("marking", "WRAPPED=yes exec \"$@\"");
    folder.script("own-rustc", "OWN=yes exec rustc \"$@\"");
    let mut distinct = BTreeSet::new();
    for set_up @ (configuration, variables, arguments) in SET_UPS {
        folder.write(".cargo/config.toml", configuration);
        let run = |command: &mut Command| {
            command.args(*arguments).arg("--message-format=json").env_remove("RUSTC").envs(variables.iter().copied());
            Run::of(command.current_dir(folder.path()))
        };
        let (theirs, ours) = (run(&mut cli::cargo_check(&folder, &[])), run(&mut cli::cargo_regions(&["--no-fixes"])));
        assert_eq!((ours.code, messages(&ours)), (theirs.code, messages(&theirs)), "{set_up:?}\n{}", ours.stderr);
        assert!(ours.stdout.contains("holds the borrow"), "{set_up:?}\n{}", ours.stderr);
        distinct.insert(messages(&theirs));
    }
    assert!(distinct.len() >= 12, "{}", distinct.len());
}

#[test]
fn a_feature_that_stable_refuses_is_refused() {
    let folder = package::with(&[("src/lib.rs", "#![feature(never_type)]\npub fn f() {}")]);
    let theirs = Run::of(&mut cli::cargo_check(&folder, &["--message-format=json"]));
    let ours = folder.cargo_regions(&["--message-format=json"]);
    assert_eq!((ours.code, messages(&ours)), (theirs.code, messages(&theirs)));
}

#[test]
fn a_package_that_is_moved_with_its_target_directory_checks_its_own_files() {
    let folder = Folder::with(&[
        ("old/Cargo.toml", &package::manifest("p", "[workspace]")),
        ("old/src/lib.rs", &package::good("f")),
    ]);
    folder.regions(&["check", "old"]).exits(0);
    assert!(folder.path().join("old/target/CACHEDIR.TAG").exists());
    Run::of(Command::new("cp").args(["-Rp", "old", "new"]).current_dir(folder.path())).exits(0);
    folder.write("old/src/lib.rs", package::bad("f"));
    folder.regions(&["check", "new"]).exits(0);
}
