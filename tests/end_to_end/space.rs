//! `turing` and `wave`, against closed forms and against the partial differential equation itself.

use serde_json::Value;

use crate::compare::{list, number};
use crate::support::Folder;

fn result(command: &str, equations: &str, flags: &[&str]) -> Value {
    let run = Folder::new().run_text(command, equations, &[flags, &["--json"]].concat());
    assert_eq!(run.status, Some(0), "{}", run.err);
    run.json()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!(
        (number(found) - expected).abs() <= tolerance * expected.abs().max(1.0),
        "{found}, not {expected}"
    );
}

/// The distance over which the first variable goes from 10% to 90% of its change.
pub fn front_width(got: &Value, want: &Value) -> Result<(), String> {
    let front = &got["fronts"][0];
    let [low, high] = ["ahead", "behind"].map(|end| number(&front[end][0]));
    let points = Vec::from_iter(
        list(&front["z"])
            .iter()
            .zip(list(&front["states"]))
            .map(|(z, u)| (number(z), (number(&u[0]) - low) / (high - low))),
    );
    let [from, to] = [0.9, 0.1].map(|level| {
        let pair = points.windows(2).find(|pair| pair[1].1 < level).unwrap();
        pair[0].0 + (pair[1].0 - pair[0].0) * (pair[0].1 - level) / (pair[0].1 - pair[1].1)
    });
    (((to - from) / number(want) - 1.0).abs() < 0.002)
        .then_some(())
        .ok_or(format!("the front is {} wide, not {want}", to - from))
}

/// Explicit Euler steps on cells of this width, with no flux at the ends.
fn evolve(
    cells: &mut Vec<[f64; 2]>,
    width: f64,
    diffusion: [f64; 2],
    time: f64,
    rates: impl Fn([f64; 2]) -> [f64; 2],
) {
    let steps = (time * 8.0 * diffusion[0].max(diffusion[1]) / width.powi(2)).ceil();
    for _ in 0..steps as usize {
        let next = |j: usize| {
            let (own, left, right) =
                (cells[j], cells[j.saturating_sub(1)], cells[(j + 1).min(cells.len() - 1)]);
            let reaction = rates(own);
            [0, 1].map(|i| {
                own[i]
                    + time / steps
                        * (reaction[i]
                            + diffusion[i] * (left[i] - 2.0 * own[i] + right[i]) / width.powi(2))
            })
        };
        *cells = (0..cells.len()).map(next).collect();
    }
}

const BRUSSELATOR: &str = "u' = a - (b + 1)*u + u^2*v\nv' = b*u - u^2*v\na = 2, b = 4, d = 8\ndiffusion: u = 1, v = d\nnonnegative: true\n";

#[test]
fn a_simulation_ends_in_the_pattern() {
    let pattern = &result("turing", BRUSSELATOR, &["--domain", "7"])["pattern"];
    assert_eq!(pattern["half_waves"], 2);
    let (count, states) = (64, list(&pattern["states"]));
    let place = |j: usize| (j as f64 + 0.5) / count as f64;
    let mut cells = Vec::from_iter(
        (0..count).map(|j| [2.0 + 0.01 * (std::f64::consts::TAU * place(j)).cos(), 2.0]),
    );
    evolve(&mut cells, 7.0 / count as f64, [1.0, 8.0], 40.0, |[u, v]| {
        [2.0 - 5.0 * u + u * u * v, 4.0 * u - u * u * v]
    });
    for (j, cell) in cells.iter().enumerate() {
        assert_near(
            &states[(place(j) * (states.len() - 1) as f64).round() as usize][0],
            cell[0],
            0.01,
        );
    }
}

/// Two competitors that exclude each other, for which no formula gives the speed.
#[test]
fn a_simulated_front_has_the_speed() {
    let equations = "u' = u*(1 - u - 1.5*v)\nv' = v*(1 - v - 3*u)\ndiffusion: u = 1, v = 0.5\nnonnegative: true";
    let front = &result("wave", equations, &[])["fronts"][0];
    assert_eq!(front["kind"], "bistable");
    let mut cells = Vec::from_iter((0..700).map(|j| if j < 200 { [1.0, 0.0] } else { [0.0, 1.0] }));
    let [before, after] = [30.0, 20.0].map(|time| {
        evolve(&mut cells, 0.1, [1.0, 0.5], time, |[u, v]| {
            [u * (1.0 - u - 1.5 * v), v * (1.0 - v - 3.0 * u)]
        });
        0.1 * cells.iter().map(|cell| cell[0]).sum::<f64>()
    });
    assert_near(&front["speed"], (after - before) / 20.0, 0.002);
}

/// The onset is b = (1 + a/√d)², at k² = a/√d, and the Hopf point is b = 1 + a².
#[test]
fn the_brusselator_has_its_onset_in_one_parameter_and_in_two() {
    let (onset, found) = (
        |a: f64| (1.0 + a / 8f64.sqrt()).powi(2),
        result("turing", BRUSSELATOR, &["--vary", "b=1:8", "--vary", "a=0.5:3"]),
    );
    assert_near(&found["onsets"][0]["parameter"], onset(2.0), 1e-8);
    assert_near(&found["onsets"][0]["k2"], 2.0 / 8f64.sqrt(), 1e-7);
    assert_near(&found["unstable_intervals"][0][1], 5.0, 1e-7);
    let conditions = &found["equilibria"][0]["conditions"];
    assert_near(&conditions["critical_ratio"], 4.0, 1e-12);
    assert_eq!(conditions["peak_together"], false);

    let [curve] = list(&found["plane"]["onsets"]) else { panic!("{}", found["plane"]["onsets"]) };
    list(curve).iter().for_each(|point| assert_near(&point[0], onset(number(&point[1])), 1e-6));
    // It ends on the Hopf curve, where (1 + a/√d)² = 1 + a².
    let lowest = list(curve).iter().map(|point| number(&point[1])).fold(f64::MAX, f64::min);
    assert!(
        (lowest - 2.0 * 8f64.sqrt() / 7.0).abs() < 1e-3
            && found["plane"]["curves"][0]["kind"] == "hopf"
    );
}

/// With the activator at rest, det(J − k²D) = 1 − k², and the growth tends to 1.
#[test]
fn a_variable_that_does_not_move_selects_no_length() {
    let found =
        result("turing", "u' = u - v\nv' = 3*u - 2*v\ndiffusion: v = 1", &["--domain", "5"]);
    let state = &found["equilibria"][0];
    assert_near(&state["band"][0], 1.0, 1e-9);
    assert!(state["unbounded"] == true && state["fastest"].is_null() && found["pattern"].is_null());
}

#[test]
fn the_speed_follows_a_parameter() {
    let speeds = |model: &str, flags: &[&str]| {
        let found = Folder::new().run_on("wave", model, &[flags, &["--json"]].concat()).json();
        assert_eq!(found["warnings"], Value::Array(Vec::new()));
        list(&found["fronts"][0]["speeds"]).to_vec()
    };
    let pushed = |nu: f64| if nu > 2.0 { (2.0 + nu) / (2.0 * nu).sqrt() } else { 2.0 };
    type Speed<'a> = &'a dyn Fn(f64) -> f64;
    let exact: [(_, &[&str], Speed); 3] = [
        ("nagumo.ron", &[], &|a| 0.5f64.sqrt() * (1.0 - 2.0 * a)),
        ("rabies.ron", &[], &|r0| 2.0 * (r0 - 1.0).sqrt()),
        ("pushed-front.ron", &["--vary", "nu=0:6"], &pushed),
    ];
    for (model, flags, speed) in exact {
        let all = speeds(model, flags);
        assert!(all.len() > 30, "{model}");
        all.iter()
            .for_each(|own| assert_near(&own["speed"], speed(number(&own["parameter"])), 1e-6));
    }
}

/// Only the infectious move. The linear speed is the least of σ(λ)/λ, where (σ + 1)(σ + 1 − λ²) = 3, and those
/// left have ln S = 3(S − 1).
#[test]
fn an_epidemic_with_a_latent_class_spreads_at_its_linear_speed() {
    let equations = "S' = -3*S*I\nE' = 3*S*I - E\nI' = E - I\nR' = I\nS(0) = 1\ninfected: E, I\ndiffusion: I = 1";
    let front = &result("wave", equations, &[])["fronts"][0];
    let speed =
        |lambda: f64| (0.5 * (lambda.powi(2) + (lambda.powi(4) + 12.0).sqrt()) - 1.0) / lambda;
    assert_near(
        &front["speed"],
        (1..300_000).map(|k| speed(1e-5 * f64::from(k))).fold(f64::MAX, f64::min),
        1e-7,
    );
    let left = number(&front["behind"][0]);
    assert!(
        front["kind"] == "pulled" && left < 0.5 && (left.ln() - 3.0 * (left - 1.0)).abs() < 1e-5,
        "{left}"
    );
}

#[test]
fn a_model_that_lacks_what_is_needed_is_told_so() {
    for (command, equations, flags, status, words) in [
        ("turing", "u' = -u", &[][..], 1, "add the line `diffusion: u = 1`"),
        (
            "wave",
            "u' = -u\ndiffusion: u = 1",
            &[],
            1,
            "two stable uniform states or an unstable one",
        ),
        ("wave", "u' = -u\ndiffusion: u = -1", &[], 2, "not negative"),
        ("wave", "u(t+1) = u/2\ndiffusion: u = 1", &[], 1, "is a map"),
        (
            "wave",
            "S' = -S*I, I' = S*I - 2*I, S(0) = 1\ninfected: I\ndiffusion: I = 1",
            &[],
            1,
            "does not grow",
        ),
        ("wave", "u' = u*(1 - u)\ndiffusion: u = 4", &["--speed", "3"], 1, "the least speed is 4"),
        ("turing", BRUSSELATOR, &["--domain", "0"], 2, "a positive length"),
    ] {
        let run = Folder::new().run_text(command, equations, flags);
        assert!(run.status == Some(status) && run.err.contains(words), "{equations}: {}", run.err);
    }
}

#[test]
fn each_result_is_drawn_again_and_has_its_place_in_the_report() {
    for (command, model, flags, figures) in [
        ("turing", "schnakenberg.ron", &["--domain", "3"][..], &["", "-pattern"][..]),
        ("turing", "schnakenberg.ron", &["--domain", "3x2", "--compare", "d=5,20"], &["", "-mode"]),
        ("wave", "nagumo.ron", &[], &["", "-plane", "-2", "-speed"]),
        (
            "resetting",
            "clock.ron",
            &["--kick", "y=-1.1", "--sizes", "-2:0"],
            &["", "-new-phases", "-isochrons", "-map"],
        ),
    ] {
        let folder = Folder::new();
        let run = folder.run_on(command, model, &[flags, &["--out", ".", "--lang", "es"]].concat());
        assert_eq!((run.status, run.err.as_str()), (Some(0), ""));
        assert_eq!(
            folder.run(&["plot", &format!("{command}.json"), "--out", "again"]).status,
            Some(0)
        );
        for file in figures.iter().map(|suffix| format!("{command}{suffix}.pdf")) {
            assert!(folder.read(&file) == folder.read(&format!("again/{file}")), "{file}");
        }
        assert_eq!(folder.run_on("report", model, &["--out", "."]).status, Some(0));
        let figure = format!("report-{command}.pdf");
        assert!(
            folder.path(&figure).exists()
                && String::from_utf8_lossy(&folder.read("report.tex")).contains(&figure)
        );
    }
}

/// u(1 − u)(1 + nu) has the exact front of speed √(n/2) + √(2/n), and no orbit at all near the linear speed.
#[test]
fn a_front_can_be_pushed_far_above_its_linear_speed() {
    for n in [10.0f64, 100.0, 3000.0] {
        let equations = format!("u' = u*(1 - u)*(1 + {n}*u)\ndiffusion: u = 1\nnonnegative: true");
        let front = &result("wave", &equations, &[])["fronts"][0];
        assert_eq!(front["kind"], "pushed");
        assert_near(&front["speed"], (n / 2.0).sqrt() + (2.0 / n).sqrt(), 1e-6);
    }
}

#[test]
fn a_balanced_front_stands_still() {
    let run = Folder::new().run_text("wave", "u' = u - u^3\ndiffusion: u = 1", &[]);
    assert!(run.out.contains("still") && !run.out.contains("retreats"), "{}", run.out);
}

/// The wake rings for a hundred periods. The linear speed is 2√(β − γ − μ), and the endemic state has
/// S = (γ + μ)/β. Births hardly act within the first outbreak, after which S that does not move has ln S = 2(S − 1).
#[test]
fn an_epidemic_with_slow_births_has_the_leading_part_of_its_front() {
    let equations =
        "S' = 0.002 - 100*S*I - 0.002*S\nI' = 100*S*I - 50.002*I\ninfected: I\ndiffusion: I = 1";
    let front = &result("wave", equations, &[])["fronts"][0];
    assert!(front["kind"] == "pulled" && front["leading_part"] == true);
    assert_near(&front["speed"], 2.0 * 49.998f64.sqrt(), 1e-7);
    assert_near(&front["behind"][0], 0.50002, 1e-8);
    assert_near(&front["states"][0][0], 0.20319, 5e-3);
}

/// Prey spread into empty land at 2, and predators into prey at 2√(1/1.2 − 1/2), with cycles behind them.
#[test]
fn predators_and_prey_each_have_a_front() {
    let equations = "u' = u*(1 - u) - u*v/(u + 0.2)\nv' = u*v/(u + 0.2) - v/2\ndiffusion: u = 1, v = 1\nnonnegative: true";
    let found = result("wave", equations, &[]);
    let [prey, predators] = list(&found["fronts"]) else { panic!("{}", found["warnings"]) };
    assert_near(&prey["speed"], 2.0, 1e-7);
    assert_near(&predators["speed"], 2.0 / 3f64.sqrt(), 1e-7);
    assert!(prey["leading_part"] == false && predators["behind"].is_null());
}

/// u = 1/(1 + exp(z/√2)) solves the first two, in which A + B = 1. The third is linear on each side of its jump,
/// and has the speed (1 − 2a)/√(a(1 − a)).
#[test]
fn fronts_need_no_linear_growth_and_no_smooth_rate() {
    for (equations, kind, speed) in [
        ("u' = u^2*(1 - u)\ndiffusion: u = 1", "pushed", 0.5f64.sqrt()),
        (
            "A' = -A*B^2\nB' = A*B^2\nA(0) = 1\ndiffusion: A = 1, B = 1\nnonnegative: true",
            "pushed",
            0.5f64.sqrt(),
        ),
        ("u' = heav(u - 0.2) - u\ndiffusion: u = 1", "bistable", 1.5),
    ] {
        let front = &result("wave", equations, &[])["fronts"][0];
        assert_eq!(front["kind"], kind, "{equations}");
        assert_near(&front["speed"], speed, 1e-7);
    }
}

#[test]
fn a_report_says_which_part_it_lacks() {
    let run = Folder::new().run_text("report", "u' = -u\ndiffusion: u = 1", &[]);
    assert!(run.status == Some(0) && run.err.contains("no part from wave"), "{}", run.err);
    assert_eq!(Folder::new().run_text("report", "u' = -u\ndiffusion: u = -1", &[]).status, Some(2));
}

/// Where the activator does not move, the shortest waves grow as soon as f_u = (b − a)/(a + b) is positive.
#[test]
fn an_activator_that_does_not_move_has_a_band_without_end() {
    let equations =
        "u' = a - u + u^2*v\nv' = 0.9 - u^2*v\na = 0.1\ndiffusion: v = 1\nnonnegative: true";
    let found = result("turing", equations, &["--domain", "1", "--vary", "a=0.1:2"]);
    assert_near(&found["onsets"][0]["parameter"], 0.9, 1e-8);
    assert!(
        found["onsets"][0]["k2"].is_null() && list(&found["equilibria"][0]["modes"]).len() >= 3
    );
    let near = result("turing", equations, &["--set", "a=0.8999"]);
    assert!(near["equilibria"][0]["turing"] == true && near["equilibria"][0]["unbounded"] == true);
}

/// Ahead is one of a line of equilibria. The speed is from a simulation by finite differences.
#[test]
fn a_front_enters_a_line_of_equilibria_that_attracts() {
    let equations = "u' = u*(1 - u - 3*v)\nv' = -1.25*u*v\nv(0) = 1\nu(0) = 0\ndiffusion: u = 1, v = 1\nnonnegative: true";
    assert_near(&result("wave", equations, &[])["fronts"][0]["speed"], 0.352, 2e-3);
}

/// For a small tilt g, the kink of sin u − g has the speed πg/4.
#[test]
fn a_front_joins_a_state_to_itself_a_turn_further() {
    let front =
        &result("wave", "u' = sin(u) - 0.01\ndiffusion: u = 1\nangles: u", &[])["fronts"][0];
    assert_near(&front["speed"], -0.0025 * std::f64::consts::PI, 1e-6);
}
