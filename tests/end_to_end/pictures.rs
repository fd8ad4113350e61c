//! What the figures of solutions hold, and the data that are drawn over them.

use serde_json::{Value, json};

use crate::compare::{list, number};
use crate::support::Folder;

const OUTBREAK: &str =
    "S' = -0.5*S*I\nI' = 0.5*S*I - 0.2*I\nS(0) = 0.99, I(0) = 0.01\nnonnegative: true";

fn portrait(equations: &str, flags: &[&str]) -> Value {
    Folder::new().run_text("portrait", equations, &[flags, &["--json"]].concat()).json()
}

fn points(lines: &Value) -> Vec<[f64; 2]> {
    list(lines).iter().flat_map(list).map(|own| [0, 1].map(|k| number(&own[k]))).collect()
}

/// The TeX of a figure, which has its words and its limits as text.
fn tex(command: &str, equations: &str, flags: &[&str]) -> String {
    let folder = Folder::new();
    let run =
        folder.run_text(command, equations, &[flags, &["--format", "tex", "--out", "."]].concat());
    assert_eq!(run.status, Some(0), "{}", run.err);
    String::from_utf8(folder.read(&format!("{command}.tex"))).unwrap()
}

#[test]
fn an_outbreak_is_followed_to_its_end() {
    let found = portrait(OUTBREAK, &[]);
    assert!(points(&found["solutions"]).last().unwrap()[1] < 1e-3);
    assert!(
        points(&found["continua"]).len() > 100
            && points(&found["continua"]).iter().all(|own| own[1] == 0.0)
    );
}

#[test]
fn a_rate_that_only_touches_zero_has_its_nullcline() {
    let line = points(&portrait("x' = (x - y)^2\ny' = -y", &[])["nullclines"][0]);
    assert!(line.len() > 100 && line.iter().all(|[x, y]| (x - y).abs() < 1e-3));
}

#[test]
fn a_plane_needs_only_two_variables_that_no_other_acts_on() {
    assert_eq!(Folder::new().run_on("portrait", "sir.ron", &["--json"]).json()["kind"], "plane");
    assert_eq!(
        portrait("x' = (y - x)/2\ny' = (x - y)/3", &["--x", "x", "--y", "y"])["kind"],
        "plane"
    );
}

#[test]
fn each_region_has_the_signs_of_its_rates() {
    let found =
        portrait("x' = x*(3 - x - 2*y)\ny' = y*(2 - x - y)\nnonnegative: true", &["--signs"]);
    let mut kinds = std::collections::BTreeSet::new();
    for [x, y, across, up] in
        list(&found["signs"]).iter().map(|own| [0, 1, 2, 3].map(|k| number(&own[k])))
    {
        assert_eq!([across, up], [3.0 - x - 2.0 * y, 2.0 - x - y].map(f64::signum));
        kinds.insert([across > 0.0, up > 0.0]);
    }
    assert_eq!(kinds.len(), 4);
}

#[test]
fn iterates_returns_and_expressions_are_their_functions() {
    let (logistic, f) = ("x(t+1) = 3.9*x*(1 - x)\nx(0) = 0.2", |x: f64| 3.9 * x * (1.0 - x));
    let found = portrait(logistic, &["--iterates", "2", "--return-map"]);
    assert!(points(&found["graphs"][0]["lines"]).iter().all(|&[x, y]| (f(f(x)) - y).abs() < 1e-12));
    let values = list(&found["return_map"]["values"]);
    assert!(
        values.len() > 100
            && values.windows(2).all(|pair| (f(number(&pair[0])) - number(&pair[1])).abs() < 1e-12)
    );
    let r0 = Folder::new()
        .run_on("portrait", "sir.ron", &["--graph", "R0", "--x", "gamma", "--json"])
        .json();
    let line = points(&r0["graphs"][0]["lines"]);
    assert!(
        line.len() > 100 && line.iter().all(|[gamma, r0]| (r0 * (gamma + 0.02) - 0.5).abs() < 1e-9)
    );
}

#[test]
fn compared_values_are_lettered_and_a_transient_is_left_out() {
    let (equations, flags) =
        ("x' = -k*x\nk = 1\nx(0) = 1", ["--compare", "k=1,2", "--transient", "1", "--until", "2"]);
    let part = &Folder::new()
        .run_text("simulate", equations, &[&flags[..], &["--json"]].concat())
        .json()["comparisons"][1];
    let first = number(&part["times"][0]);
    assert!(
        (1.0..1.01).contains(&first)
            && (number(&part["states"][0][0]) - (-2.0 * first).exp()).abs() < 1e-8
    );
    assert!(tex("simulate", equations, &flags).contains("(b) $k = 2$"));
}

/// x = −1/a is unstable for a > 0, and runs off as a → 0.
#[test]
fn a_branch_that_runs_off_is_cut_and_close_folds_are_enlarged() {
    let figure = tex("diagram", "x' = (1 - x)*(1 + a*x)\na = 1\nvary: a = 0.0001:1", &[]);
    let lowest: f64 =
        figure.split("ymin=").nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
    assert!((-20.0..-1.0).contains(&lowest), "{lowest}");
    let figure = tex("diagram", "x' = a + 0.001*x - x^3\na = 0\nvary: a = -5:5", &[]);
    assert_eq!(figure.matches("\\begin{axis}").count(), 2);
}

#[test]
fn a_linear_system_has_its_chart_and_an_epidemic_its_level_lines() {
    let found = Folder::new()
        .run_on("curves", "linear.ron", &["--vary", "trace=-3:3", "--vary", "det=-2:3", "--json"])
        .json();
    assert_eq!(list(&found["regions"]).len(), 5);
    let parabola =
        list(&found["boundaries"]).iter().find(|own| own["kind"] == "double_eigenvalue").unwrap();
    assert!(
        points(&json!([parabola["line"]]))
            .iter()
            .all(|[trace, det]| (trace * trace - 4.0 * det).abs() < 1e-3)
    );
    let found = Folder::new()
        .run_on(
            "curves",
            "sir.ron",
            &["--vary", "beta=0:1", "--vary", "gamma=0.1:0.5", "--levels=2", "--json"],
        )
        .json();
    let line = points(&found["levels"][0]["lines"]);
    assert!(
        line.len() > 50
            && line.iter().all(|[beta, gamma]| (beta / (gamma + 0.02) - 2.0).abs() < 1e-3)
    );
}

#[test]
fn no_two_columns_share_a_name() {
    let folder = Folder::new();
    folder.run_text("diagram", "x' = r0 - x\nr0 = 1\nvary: r0 = 0:2", &["--out", "."]);
    assert!(folder.read("diagram.csv").starts_with(b"branch,r0,r0_,x,"));
}

fn with_data(bytes: &[u8]) -> crate::support::Run {
    let folder = Folder::new();
    std::fs::write(folder.path("d.csv"), bytes).unwrap();
    folder.run_text("simulate", OUTBREAK, &["--data", "d.csv", "--json"])
}

#[test]
fn data_are_read_as_spreadsheets_save_them() {
    let utf16 = Vec::from_iter(
        "\u{feff}t\tI\r\n0\t0,5\r\n1\t\r\n2\t1234,5\r\n".encode_utf16().flat_map(u16::to_le_bytes),
    );
    for bytes in [
        &b"t,I\n0,0.5\n1,\n2,1234.5\n"[..],
        b"Casos, a\xf1o 2020\n\nD\xeda;I;nota\n0;0,5;a\n1;NA;\n2;1.234,5;\nFuente: registro\n",
        b"sep=,\n\"time\",\"I\"\n0,\"0,5\"\n1,-\n2,\"1 234,5\"\n",
        b"t  I\n0  50%\n1\n2  1.2345e3\n",
        &utf16,
    ] {
        let run = with_data(bytes);
        assert_eq!(
            run.json()["figure"]["data"]["columns"]["I"],
            json!([0.5, null, 1234.5]),
            "{}",
            String::from_utf8_lossy(bytes)
        );
    }
}

#[test]
fn data_that_are_ambiguous_get_the_cause() {
    for (text, cause) in [
        ("t;I\n0;1.234\n1;12\n", "decimals or for thousands"),
        ("t,I\n0,0,5\n1,0,7\n", "decimal commas"),
        ("t;I\n0;0,5\n1;0.75\n", "one mark throughout"),
        ("t,I\n1/3/2020,5\n2/3/2020,7\n", "is a date"),
        ("t,cases\n0,1\n", "its variables are S, I"),
        ("day,week,I\n0,0,1\n", "could both be the time"),
        ("0,1\n1,2\n", "no row of column names"),
    ] {
        let run = with_data(text.as_bytes());
        assert!(run.status == Some(2) && run.err.contains(cause), "{text}: {}", run.err);
    }
}

#[test]
fn an_attractor_alone_is_all_in_view() {
    // The cycle of period 2 has x + x′ = 2, with the larger near 1.592.
    let result =
        portrait("x(t+1) = x*exp(r*(1 - x))\nr = 2.3\nx(0) = 0.2", &["--transient", "200"]);
    let window = [0, 1].map(|k| result["window"][0][k].as_f64().unwrap());
    assert!(window[0] < 0.408 && window[1] > 1.592, "{window:?}");
}

#[test]
fn data_that_may_mislead_get_a_word() {
    for (text, word) in [
        ("t;I\n1;2\n6 298 105\n7;3\n", "one number or several"),
        ("t,I (thousands)\n1,2\n", "not converted"),
        ("year,I\n1900,2\n", "none of the data's times"),
    ] {
        let run = with_data(text.as_bytes());
        assert!(run.err.contains(word), "{}", run.err);
    }
}

#[test]
fn a_fold_that_is_enlarged_has_no_corners() {
    let model = "S' = b - beta*S*I - b*S\nI' = beta*S*I - (0.1 + b)*I - 0.4*I/(1 + 50*I)\nb = 0.05, beta = 1";
    let flags = ["--infected", "I", "--vary", "beta=0:1", "--no-cycles", "--json"];
    let result = Folder::new().run_text("diagram", model, &flags).json();
    // The branch is beta = kb/(b − kI), with k the rate of loss. Its Hopf point is 2.5e-4 from the fold, at I = 0.06.
    let exact = |i: f64| 0.05 / (0.05 / (0.15 + 0.4 / (1.0 + 50.0 * i)) - i);
    let mut chords = 0;
    for branch in result["branches"].as_array().unwrap() {
        for ends in branch["points"].as_array().unwrap().windows(2) {
            let middle = |at| {
                ends.iter().map(|own| own.pointer(at).unwrap().as_f64().unwrap()).sum::<f64>() / 2.0
            };
            if (middle("/state/1") - 0.06).abs() < 0.006 {
                assert!((middle("/parameter") - exact(middle("/state/1"))).abs() < 2.5e-4 / 30.0);
                chords += 1;
            }
        }
    }
    assert!(chords > 0);
}
