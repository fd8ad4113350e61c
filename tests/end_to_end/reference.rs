//! Every model against its known answers. tests/answers/README.md says where those come from.

use serde_json::Value;

use crate::compare;
use crate::support::{Folder, root};

fn check(case: &Value) -> Result<(), String> {
    let words: Vec<&str> = compare::list(&case["run"]).iter().filter_map(Value::as_str).collect();
    let run = Folder::new().run_on(words[0], words[1], &[&words[2..], &["--json"]].concat());
    let expected = &case["expect"];
    let allowed = match &expected["exit"] {
        Value::Array(statuses) => statuses.clone(),
        status => vec![status.as_i64().unwrap_or(0).into()],
    };
    if !allowed.contains(&run.status.into()) {
        return Err(format!("exit status {:?}: {}", run.status, run.err));
    }
    let stem = words[1].split('.').next().unwrap();
    let message = run.err.replace(stem, "").to_lowercase();
    for (name, want) in expected.as_object().unwrap() {
        match name.as_str() {
            "exit" => {}
            "says"
                if compare::list(want)
                    .iter()
                    .all(|words| message.contains(&words.as_str().unwrap().to_lowercase())) => {}
            "says" => return Err(format!("the message lacks one of {want}: {}", run.err)),
            name => compare::by_name(name, &run.json(), want)?,
        }
    }
    Ok(())
}

fn check_group(group: &str) {
    let (mut count, mut failures) = (0, Vec::new());
    for file in
        std::fs::read_dir(root().join("tests/answers")).unwrap().map(|file| file.unwrap().path())
    {
        if file.extension().is_some_and(|extension| extension == "json") {
            let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
            for case in cases.iter().filter(|case| case["group"] == group) {
                count += 1;
                failures.extend(check(case).err().map(|why| format!("{}: {why}", case["run"])));
            }
        }
    }
    assert!(
        count > 0 && failures.is_empty(),
        "{} of {count} wrong:\n{}",
        failures.len(),
        failures.join("\n")
    );
}

#[test]
fn diagrams() {
    check_group("diagram");
}

#[test]
fn thresholds() {
    check_group("threshold");
}

#[test]
fn equilibria() {
    check_group("equilibria");
}

#[test]
fn solutions_in_time() {
    check_group("time");
}

#[test]
fn cycles() {
    check_group("cycles");
}

#[test]
fn cycles_that_are_hard_to_find_or_to_name() {
    check_group("attractors");
}

#[test]
fn curves() {
    check_group("curves");
}

#[test]
fn curves_of_cycles() {
    check_group("cycle-curves");
}

#[test]
fn files_as_people_save_them() {
    check_group("input");
}

#[test]
fn patterns_and_fronts() {
    check_group("space");
}

#[test]
fn phase_resetting() {
    check_group("phase");
}

#[test]
fn other_formats() {
    check_group("formats");
}

#[test]
fn verdicts_that_need_their_own_evidence() {
    check_group("verdicts");
}

#[test]
fn models_as_theses_have_them() {
    check_group("theses");
}

#[test]
fn theorems_in_the_parameters() {
    check_group("theory");
}
