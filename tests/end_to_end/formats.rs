//! Every command on plain equations, SBML and XPPAUT files, and the flags that supply their fields.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, root};

/// Each holds the SIR model with R0 = 0.5/0.22, and needs these flags.
const SIR: [(&str, &[&str]); 3] = [
    ("on-paper.txt", &[]),
    ("xpp-sir.ode", &["--infected", "I", "--vary", "beta=0:1"]),
    ("sir-level-2.xml", &["--infected", "s2", "--vary", "p1=0:1"]),
];

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-9, "{found}, not {expected}");
}

#[test]
fn every_command_reads_every_format_and_draws_it_again() {
    for (model, flags) in SIR {
        let folder = Folder::new();
        for command in ["diagram", "threshold", "theory", "simulate", "portrait", "report"] {
            let run = folder.run_on(command, model, &[flags, &["--out", "."]].concat());
            assert_eq!(run.status, Some(0), "{command} {model}: {}", run.err);
            let again = folder.run(&["plot", &format!("{command}.json"), "--format", "svg,tex"]);
            assert_eq!(again.status, Some(0), "{command} {model}: {}", again.err);
        }
        let diagram: Value = serde_json::from_slice(&folder.read("diagram.json")).unwrap();
        assert_near(&diagram["bifurcations"][0]["parameter"], 0.22);
    }
}

#[test]
fn either_text_form_keeps_the_model_and_its_flags() {
    for ((model, flags), (form, ending)) in
        SIR.into_iter().flat_map(|own| [(own, ("ron", "ron")), (own, ("plain", "txt"))])
    {
        let folder = Folder::new();
        let run = folder.run_on("convert", model, &[flags, &["--to", form, "--out", "."]].concat());
        assert_eq!(run.status, Some(0), "{}", run.err);
        let file = format!("{}.{ending}", model.split('.').next().unwrap());
        let threshold = folder.run(&["threshold", &file, "--json"]).json();
        assert_near(&threshold["r0"], 0.5 / 0.22);
        assert_near(&threshold["critical_value"], 0.22);
    }
}

#[test]
fn every_model_of_the_project_is_the_same_as_plain_equations() {
    let files = ["systems", "tests/models"]
        .into_iter()
        .flat_map(|own| fs::read_dir(root().join(own)).unwrap());
    let mut count = 0;
    for model in files.filter_map(|file| bifurca::Model::open(file.unwrap().path()).ok()) {
        let again = bifurca::Model::parse("again", &model.to_plain_text()).unwrap();
        let [before, after] = [model, again]
            .map(|own| own.to_string().replace("\"inf\"", "inf").replace("\"-inf\"", "-inf"));
        assert_eq!(after, before);
        count += 1;
    }
    assert!(count > 100);
}

#[test]
fn the_example_of_the_readme_runs() {
    let (file, folder) = (root().join("examples/treatment.txt"), Folder::new());
    let [readme, example] =
        [&root().join("README.md"), &file].map(|own| fs::read_to_string(own).unwrap());
    assert!(readme.contains(example.split_once('\n').unwrap().1));
    let result = folder.run(&["threshold", file.to_str().unwrap(), "--json"]).json();
    // R0 = beta/(gamma + b + r), and the bifurcation is backward since a*r > beta²/b at R0 = 1.
    assert_near(&result["r0"], 0.9);
    assert_eq!(result["direction"], "backward");
}

#[test]
fn plain_equations_and_sbml_may_be_saved_as_windows_saves_them() {
    for (model, flags) in [SIR[0], SIR[2]] {
        let text =
            fs::read_to_string(crate::support::model_path(model)).unwrap().replace('\n', "\r\n");
        let folder = Folder::new();
        let units = [0xfeff].into_iter().chain(text.encode_utf16());
        fs::write(folder.path("saved"), Vec::from_iter(units.flat_map(u16::to_le_bytes))).unwrap();
        assert_near(
            &folder.run(&[&["threshold", "saved", "--json"], flags].concat()).json()["r0"],
            0.5 / 0.22,
        );
    }
}

#[test]
fn a_rate_that_a_rule_sets_can_be_compared() {
    let flags =
        ["--infected", "s2", "--vary", "removal_gamma=0.01:1", "--compare", "p1=0.3,0.6", "--json"];
    let diagram = Folder::new().run_on("diagram", "sir-level-2.xml", &flags).json();
    assert_near(&diagram["comparisons"][1]["bifurcations"][0]["parameter"], 0.58);
}

#[test]
fn flags_supply_the_fields_of_an_xppaut_file() {
    let folder = Folder::new();
    let run = |flags: &[&str]| {
        folder.run_on("threshold", "xpp-sir.ode", &[SIR[1].1, flags, &["--json"]].concat())
    };
    let named = run(&[
        "--name",
        "Gripe",
        "--labels",
        r"beta=\beta_h",
        "--descriptions",
        "beta=contacts, per day",
    ])
    .json();
    assert_eq!(named["model"], "Gripe");
    assert!(
        [r"\beta_h", "contacts, per day"]
            .iter()
            .all(|text| named["source"].as_str().unwrap().contains(text))
    );
    assert_near(&run(&["--r0", "beta"]).json()["r0"], 0.5);

    fs::write(folder.path("cubic.ode"), "x'=x*(1-x)*(1+x)").unwrap();
    let count = |flags: &[&str]| {
        folder.run(&[&["equilibria", "cubic.ode", "--json"], flags].concat()).json()["equilibria"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(
        [count(&[]), count(&["--nonnegative"]), count(&["--bounds", "X=0.5:inf"])],
        [3, 2, 1]
    );
}

#[test]
fn advice_is_in_the_syntax_of_the_file() {
    let folder = Folder::new();
    let ron = r#"Model(parameters: { "a": 1 }, equations: { "x": "a*sin(x)" })"#;
    for (file, text, advice) in [
        (
            "m.ron",
            ron,
            [r#"añada vary: { "a": (0, 1) }"#, r#"infected: ["x"]"#, "`initial`", "`bounds`"],
        ),
        (
            "m.txt",
            "x' = a*sin(x)\na = 1",
            ["`vary: a = 0:1`", "`infected: x`", "`x(0) = …`", "`bounds`"],
        ),
        (
            "m.ode",
            "x'=a*sin(x)\npar a=1",
            ["; use --vary a=0:1", "; use --infected x", "`init`", "--bounds"],
        ),
    ] {
        fs::write(folder.path(file), text).unwrap();
        for (command, words) in
            ["diagram", "threshold", "simulate", "equilibria"].into_iter().zip(advice)
        {
            let run = folder.run(&[command, file, "--lang", "es"]);
            assert!(run.err.contains(words), "{command} {file}: {}", run.err);
        }
    }
}

#[test]
fn the_advice_on_the_infected_names_all_that_feed_them() {
    let folder = Folder::new();
    let seair =
        "s'=1-s*(i+a)/(s+e+a+i+r)-s\ne'=s*(i+a)/(s+e+a+i+r)-2*e\na'=e/2-a\ni'=e/2-i\nr'=(a+i)/2-r";
    fs::write(folder.path("m.ode"), seair).unwrap();
    assert!(folder.run(&["threshold", "m.ode"]).err.contains("--infected e,a,i\n"));
    assert!(folder.run(&["threshold", "m.ode", "--infected", "i"]).err.contains("may be e,a,i\n"));
}

#[test]
fn what_a_threshold_or_a_total_depends_on_is_said() {
    let folder = Folder::new();
    for (command, text, words) in [
        (
            "diagram",
            "A' = B - A, B' = A - B, A(0) = T, T = 2\nvary: T = 3:4",
            "A + B (whose total changes",
        ),
        (
            "threshold",
            "Q' = -Q, S' = Q - S*I, I' = S*I - I, S(0) = 2, Q(0) = 1\ninfected: I",
            "changes by itself",
        ),
        (
            "threshold",
            "S' = 1 - R0*S*I - S, I' = R0*S*I - 2*I, R0 = 3\ninfected: I",
            "which is 1.5",
        ),
        (
            "threshold",
            "S' = 1 - S*I - S, I' = S*I - I/2 + a*t*I, a = 0\ninfected: I\nvary: a = 0:1",
            "`a` is not varied",
        ),
    ] {
        fs::write(folder.path("m.txt"), text).unwrap();
        let run = folder.run(&[command, "m.txt"]);
        assert!((run.err + &run.out).contains(words), "{text}");
    }
}
