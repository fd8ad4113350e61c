//! Warnings as data, and in both languages.

use bifurca::{Language, Saved};
use serde_json::json;

use crate::support::Folder;

#[test]
fn the_terminal_speaks_the_language_and_the_json_keeps_its_english_beside_the_code() {
    let folder = Folder::new();
    let run = folder.run_on("threshold", "imported-cases.ron", &["--lang", "es", "--json"]);
    assert!(run.err.contains("no hay estado libre de enfermedad"), "{}", run.err);
    assert!(
        run.json()["warnings"][0].as_str().unwrap().starts_with("there is no disease-free state")
    );
    assert_eq!(
        run.json()["coded_warnings"],
        json!([{ "code": "imported_infection", "names": ["E"] }])
    );
}

#[test]
fn the_parts_of_a_result_have_their_strings_too() {
    let folder = Folder::new();
    let report = folder.run_on("report", "imported-cases.ron", &["--json"]).json();
    assert!(
        report["warnings"][0].is_string()
            && report["threshold"]["warnings"][0] == report["warnings"][0]
    );
}

#[test]
fn a_saved_warning_with_no_code_or_a_later_one_is_still_told() {
    let told = |fields: &str| {
        let saved = Saved::from_json(
            "old.json",
            &format!(r#"{{"command": "diagram", "format": 1, "warnings": ["as saved"]{fields}}}"#),
        );
        bifurca::warnings(saved.unwrap().outcome.header(), Language::Spanish)
    };
    assert_eq!(told(""), ["as saved"]);
    assert_eq!(told(r#", "coded_warnings": [{"code": "of_a_later_release"}]"#), ["as saved"]);
}

#[test]
fn mistakes_in_plain_equations_are_told_in_spanish_at_their_place() {
    for (text, told) in [
        ("x' = a*x\na = 0,5", "m.txt:2:5: `0,5` lleva coma decimal; escríbalo con punto: 0.5"),
        ("x' = beat*x\nbeta = 1", "m.txt:1:6: no se conoce el nombre `beat`; ¿quiso decir `beta`?"),
        ("x' = (1 - x", "m.txt:1:6: este `(` no se cierra"),
        ("x' = -x\nx(0) = x", "el valor inicial de `x` no puede depender de `x`; escríbalo en"),
        (
            "x' = -a*x\na = 1",
            "no varía ningún parámetro; añada al archivo la línea `vary: a = 0:1`",
        ),
    ] {
        let run = Folder::new().run_text("diagram", text, &["--lang", "es"]);
        assert!(run.err.contains(told), "{}", run.err);
    }
}
