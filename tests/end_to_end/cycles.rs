//! What branches of cycles are joined to, how they end, and how the work is shared among them.

use bifurca::result::{BifurcationKind, Diagram, End, Solution, WarningCode};
use bifurca::{DiagramOptions, Model};

use crate::support::{Folder, model_path};

fn diagram_of(name: &str, change: impl FnOnce(&mut Model, &mut DiagramOptions)) -> Diagram {
    let (mut model, mut options) =
        (Model::open(model_path(name)).unwrap(), DiagramOptions::default());
    change(&mut model, &mut options);
    model.diagram_with(&options).unwrap()
}

fn has_warning(diagram: &Diagram, code: WarningCode) -> bool {
    diagram.header.coded_warnings.iter().any(|warning| warning.code == code)
}

#[test]
fn a_doubled_branch_is_joined_to_the_doubling_that_it_reaches() {
    // The equations are unchanged by (t, y, al) → −(t, y, al), so each branch joins al to −al.
    let diagram = diagram_of("adaptive-control.ron", |_, _| {});
    let cycles =
        Vec::from_iter(diagram.branches.iter().filter(|branch| branch.kind == Solution::Cycle));
    let joined = cycles.iter().filter(|branch| branch.ends == [End::Junction, End::Junction]);
    let ends =
        Vec::from_iter(joined.map(|own| [&own.points[0], &own.points[own.points.len() - 1]]));
    assert!(ends.iter().any(|[first, _]| (first.period.unwrap() - 22.126).abs() < 1e-3));
    for [first, last] in ends {
        assert!(
            (first.parameter + last.parameter).abs() < 1e-7,
            "{} to {}",
            first.parameter,
            last.parameter
        );
    }
}

#[test]
fn a_shift_of_the_parameter_changes_no_verdict() {
    // The leak adds 0.3·el to the current.
    let verdicts =
        |el: f64| {
            let diagram = diagram_of("xpp-axon.ode", |model, options| {
                model.set("el", el).unwrap();
                options.periods = Some(0);
            });
            let place = |at: f64| (1e4 * (at + 0.3 * el)).round() as i64;
            let mut all =
                Vec::from_iter(diagram.bifurcations.iter().map(|own| {
                    (place(own.parameter), format!("{:?}", (own.kind, own.criticality)))
                }));
            all.sort();
            all
        };
    let first = verdicts(-54.4);
    assert!(first.iter().filter(|own| own.1.contains("PeriodDoubling")).count() >= 2);
    [-50.0, -63.0].into_iter().for_each(|el| assert_eq!(verdicts(el), first, "el = {el}"));
}

#[test]
fn cycles_that_last_until_a_backward_threshold_end_exactly_there() {
    // R0 = beta·k/((k + mu)(g1 + h + mu)).
    let mu = 1.0 / (70.0 * 365.0);
    let threshold = (0.25 + mu) * (0.31 + mu) / 0.25;
    let diagram = diagram_of("hospital-beds-saturated.ron", |_, options| options.periods = Some(0));
    let end = diagram.bifurcations.iter().find(|point| point.kind == BifurcationKind::Homoclinic);
    assert!((end.unwrap().parameter - threshold).abs() < 1e-9, "{end:?}");
}

#[test]
fn a_winding_branch_is_cut_after_a_few_turns_and_has_its_limit() {
    let diagram = diagram_of("circuit.ron", |_, options| {
        (options.doublings, options.periods) = (Some(0), Some(0))
    });
    let branch =
        diagram.branches.iter().find(|branch| branch.ends.contains(&End::Heteroclinic)).unwrap();
    let own = Vec::from_iter(
        branch.points.iter().filter_map(|point| diagram.bifurcations.get(point.bifurcation?)),
    );
    let folds = own.iter().filter(|point| point.kind == BifurcationKind::Fold).count();
    assert!((4..=6).contains(&folds), "{folds}");
    // Aitken's limit of the folds that AUTO gives, whose own error is about 1e-4.
    let [a, b, c] = [-0.8325141454, -0.787590311, -0.7998991742];
    let (end, limit) = (own[own.len() - 1], c - (c - b) * (c - b) / (c - 2.0 * b + a));
    assert!(end.winding && (end.parameter - limit).abs() < 5e-4, "{} and {limit}", end.parameter);
}

#[test]
fn stability_changes_only_at_a_reported_point() {
    for name in [
        "three-oscillators.ron",
        "long-lifespan.ron",
        "oscillators/coupled-cells.ron",
        "oscillators/three-levels.ron",
    ] {
        let diagram = diagram_of(name, |_, _| {});
        let steps =
            Vec::from_iter(diagram.branches.iter().flat_map(|branch| branch.points.windows(2)));
        let changes = Vec::from_iter(steps.iter().filter(|pair| pair[0].stable != pair[1].stable));
        assert!(!changes.is_empty(), "{name}");
        for pair in changes {
            let is_explained =
                pair.iter().any(|point| point.bifurcation.is_some() || point.neutral);
            assert!(
                is_explained || diagram.range.contains(&pair[0].parameter),
                "{name} at {}",
                pair[0].parameter
            );
        }
    }
}

#[test]
fn uncoupled_oscillators_are_no_pitchfork() {
    // At k = 0 every difference of phase has its cycle.
    let diagram = diagram_of("oscillators/coupled-cells.ron", |_, _| {});
    let at_zero =
        Vec::from_iter(diagram.bifurcations.iter().filter(|point| point.parameter.abs() < 1e-6));
    assert!(
        !at_zero.is_empty()
            && at_zero.iter().all(|point| point.kind == BifurcationKind::Undetermined)
    );
}

#[test]
fn the_periods_that_are_sought_can_be_chosen_and_the_result_says_so() {
    let with = |periods: Option<u32>| {
        diagram_of("logistic-map.ron", |model, options| {
            model.vary(&[("r", Some([3.73, 3.75]))]).unwrap();
            options.periods = periods;
        })
    };
    let has_window = |diagram: &Diagram| {
        diagram
            .branches
            .iter()
            .flat_map(|branch| &branch.points)
            .any(|point| point.stable && point.period == Some(5.0))
    };
    let [usual, fewer, none] = [None, Some(4), Some(0)].map(with);
    assert!(has_window(&usual) && !has_window(&fewer) && !has_window(&none));
    let searched = [&usual, &fewer, &none].map(|own| own.searched.clone().unwrap());
    assert_eq!(searched.each_ref().map(|own| own.periods), [Some(8), Some(4), None]);
    assert!(searched[0].solutions > 0 && searched[2].solutions == 0);
    assert!(has_warning(&fewer, WarningCode::NothingStable));
}

#[test]
fn work_that_runs_out_is_said_and_more_effort_finishes() {
    let with =
        |effort: f64| diagram_of("planar-canard.ron", |_, options| options.effort = Some(effort));
    let (short, whole) = (with(0.01), with(1.0));
    assert!(!short.header.complete && has_warning(&short, WarningCode::CyclesUnfinished));
    assert!(whole.header.complete);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for name in ["hodgkin-huxley.ron", "henon.ron", "oscillators/forced-brusselator.ron"] {
        let on = |threads: &str| {
            let (folder, path) = (Folder::new(), model_path(name));
            let mut command = folder.command(&["diagram", path.to_str().unwrap(), "--json"]);
            command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
        };
        let single = on("1");
        assert!(single.len() > 1000 && single == on("2") && single == on("5"), "{name}");
    }
}

fn diagram_of_text(text: &str) -> Diagram {
    Model::parse("cycles.ron", text).unwrap().diagram().unwrap()
}

#[test]
fn a_population_that_is_lost_to_rounding_makes_no_attractor() {
    // Without parasitoids the host's mean is 1, so they invade with the factor 3H.
    let diagram = diagram_of_text(
        r#"Model(kind: Map, nonnegative: true, parameters: { "r": 2 }, vary: { "r": (2, 2.9) },
            equations: { "H": "H*exp(r*(1 - H) - P)", "P": "3*H*(1 - exp(-P))" })"#,
    );
    assert!(
        !has_warning(&diagram, WarningCode::AttractorNotDrawn),
        "{:?}",
        diagram.header.warnings
    );
}

#[test]
fn a_rotated_field_has_folds_of_cycles_and_no_branch_points() {
    // The field turns with m, so no two of its cycles meet. By averaging, m = −0.6·J₁(A)/A.
    let diagram = diagram_of_text(
        r#"Model(parameters: { "m": 0 }, vary: { "m": (-0.4, 0.1) },
            equations: { "x": "y", "y": "-x + m*y + 0.3*sin(y)" })"#,
    );
    let count = |kind| diagram.bifurcations.iter().filter(|point| point.kind == kind).count();
    assert!(count(BifurcationKind::Fold) > 25);
    assert_eq!([BifurcationKind::Pitchfork, BifurcationKind::Transcritical].map(count), [0, 0]);
}

#[test]
fn a_cycle_that_blows_up_is_unbounded_in_any_range() {
    // Selkov's oscillator: its cycle grows to infinity at one value of a, near 1.2337.
    for range in ["0.5, 1.6", "1.2, 1.25"] {
        let diagram = diagram_of_text(&format!(
            r#"Model(nonnegative: true, parameters: {{ "a": 1 }}, vary: {{ "a": ({range}) }},
                equations: {{ "x": "1 - x*y^2", "y": "a*y*(x*y - 1)" }})"#
        ));
        let mut cycles = diagram.branches.iter().filter(|branch| branch.kind == Solution::Cycle);
        assert!(
            diagram.header.complete && cycles.any(|branch| branch.ends.contains(&End::Unbounded)),
            "{range}"
        );
    }
}

#[test]
fn no_orbit_of_a_map_is_a_shorter_one_gone_round_several_times() {
    let diagram = diagram_of("oscillators/coupled-maps.ron", |model, _| {
        model.vary(&[("r", Some([3.0, 3.6]))]).unwrap()
    });
    let cycles =
        Vec::from_iter(diagram.branches.iter().filter(|branch| branch.kind == Solution::Cycle));
    assert!(cycles.len() > 10);
    for branch in cycles {
        let orbit = &branch.points[branch.points.len() / 2].orbit;
        let is_first =
            |state: &&Vec<f64>| state.iter().zip(&orbit[0]).all(|(a, b)| (a - b).abs() < 1e-9);
        assert_eq!(orbit.iter().filter(is_first).count(), 1, "period {}", orbit.len());
    }
}
