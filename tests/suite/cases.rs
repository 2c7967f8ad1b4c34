//! The files in `tests/cases` through the command line. The package `snapshots` has the solver's own answers.

use serde_json::{Value, json};
use tests::cli::{Run, command, regions};

#[test]
fn the_errors_of_each_kind_are_put_into_words() {
    for topic in ["higher-ranked", "loans", "members", "propagation"] {
        let mut check = command(&["check", &format!("{topic}.regions")]);
        let run = Run::of(check.current_dir(tests::root().join("tests/cases"))).exits(1);
        insta::assert_snapshot!(topic, run.stdout);
    }
}

fn record(body: &str) -> Value {
    regions(&["solve", "tests/cases", "--format=json", "--fn", body]).records().remove(0)
}

fn value(body: &str, region: &str) -> Value {
    record(body)["regions"].as_array().unwrap().iter().find(|listed| listed["name"] == region).unwrap().clone()
}

/// These hold whatever snapshot is accepted.
#[test]
fn the_stated_choices_and_errors_hold() {
    let stated: [(&str, &[&str], &[&str]); 20] = [
        ("two_components", &[], &[]),
        ("ring", &[], &[]),
        ("returns_the_wrong_parameter", &[], &["universal"]),
        ("known_through_a_third", &[], &[]),
        ("upper_bounds", &["'a", "'b"], &[]),
        ("lower_bound", &["'a"], &[]),
        ("distant_upper_bound", &["'b"], &[]),
        ("least_of_a_diamond", &["'c"], &[]),
        ("incomparable_choices", &["'static"], &[]),
        ("no_choice_fits", &[], &["member"]),
        ("order_matters", &["'b"], &["member"]),
        ("order_matters_reversed", &["'static", "'static"], &[]),
        ("member_in_a_higher_universe", &["'a"], &[]),
        ("two_placeholders_one_variable", &[], &[]),
        ("placeholders_meet", &[], &["placeholder"]),
        ("placeholder_escapes", &[], &["universal"]),
        ("placeholder_outlives_an_outer_variable", &[], &["placeholder"]),
        ("type_tests", &[], &["type-test"]),
        ("hands_requirements_out", &[], &[]),
        ("argument_escapes", &[], &["universal"]),
    ];
    for (body, choices, errors) in stated {
        let record = record(body);
        let field = |list: &str, key: &str| -> Value {
            record[list].as_array().unwrap().iter().map(|item| item[key].clone()).collect()
        };
        assert_eq!((field("choices", "choice"), field("errors", "kind")), (json!(choices), json!(errors)), "{body}");
    }
}

#[test]
fn the_stated_values_and_requirements_hold() {
    assert_eq!(value("two_components", "'a")["points"], json!(["P", "Q", "R"]));
    assert_eq!(value("two_components", "'d")["points"], json!(["Q", "R"]));
    assert_eq!(value("ring", "R2")["points"], json!(["bb0[1..=3]", "bb1[0]"]));
    assert_eq!(value("returns_the_wrong_parameter", "'a")["ends"], json!(["'a", "'b"]));
    assert_eq!(value("distant_upper_bound", "'2")["ends"], json!(["'b"]));
    assert_eq!(value("two_placeholders_one_variable", "'3")["placeholders"], json!([]));
    assert_eq!(record("placeholder_escapes")["errors"][0]["shorter"], "'static");
    assert_eq!(record("type_tests")["errors"][0]["type"], "U");
    let required = json!([{"longer": "'x", "shorter": "'y"}, {"longer": "T", "shorter": "'y"}]);
    assert_eq!(record("hands_requirements_out")["requirements"], required);
}

#[test]
fn the_json_has_the_promised_fields() {
    let text = "fn make\nuniversal 'a, 'b\n'0 live at {L, bb0[2..=4]}\n'a: '0\n'0 member of ['a]\n'a: 'b\nknown 'b: 'a";
    let mut record = tests::cli::piped(&["solve", "--format=json"], text).exits(1).records().remove(0);
    for region in record["regions"].as_array_mut().unwrap() {
        assert!(region["scc"].take().is_u64());
    }
    insta::assert_snapshot!(serde_json::to_string(&record).unwrap().replace("},{", "},\n{"));
    assert!(tests::cli::piped(&["check", "--format=json"], text).records()[0].get("regions").is_none());
}

#[test]
fn every_error_has_an_explanation() {
    let errors = regions(&["explain", "tests/cases", "--format=json"]).exits(1).errors();
    assert!(errors.len() >= 8);
    for (body, error) in errors {
        let is_told = |key: &str| error[key].as_array().is_some_and(|list| !list.is_empty());
        assert!(is_told("chains") || is_told("rulings"), "{body}: {error}");
    }
}

#[test]
fn a_requirement_names_the_first_of_equal_external_regions() {
    let problem = crate::problem("closure c\nexternal 'p, 'q, 'x\nknown 'p: 'q, 'q: 'p\n'x: 'q");
    let solution = region_infer::solve(&problem);
    assert!(solution.to_string().ends_with("  requires 'x: 'p\n"), "{solution}");
    assert_eq!(region_infer::certify(&problem, &(&solution).into()), Ok(()));
}
