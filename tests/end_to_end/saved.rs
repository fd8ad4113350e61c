//! Files of every released format still open whole. Those in tests/saved are never edited.

use serde_json::Value;

use crate::support::{Folder, root};

/// Whether everything in `old` is in `new`, which may have more fields.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => old.iter().all(|(key, old)| is_kept(old, &new[key])),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn results_of_format_1_open_whole_and_are_drawn() {
    for command in
        ["diagram", "threshold", "equilibria", "simulate", "portrait", "orbits", "curves", "report"]
    {
        let path = root().join(format!("tests/saved/format-1/{command}.json"));
        let text = std::fs::read_to_string(&path).unwrap();
        let again = bifurca::Saved::from_json(command, &text).unwrap().to_json().unwrap();
        assert!(
            is_kept(&serde_json::from_str(&text).unwrap(), &serde_json::from_str(&again).unwrap()),
            "{command}"
        );
        let run = Folder::new().run(&["plot", path.to_str().unwrap(), "--out", "."]);
        assert_eq!(run.status, Some(i32::from(command == "equilibria")), "{command}: {}", run.err);
    }
}

#[test]
fn a_model_of_format_1_with_every_field_opens() {
    let threshold = bifurca::Model::open(root().join("tests/saved/format-1/model.ron"))
        .unwrap()
        .threshold()
        .unwrap();
    assert_eq!(
        (threshold.r0, threshold.holds, threshold.disease_free),
        (Some(2.0), Some(true), Some(vec![1.0, 0.0]))
    );
}
