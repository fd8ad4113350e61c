//! Graphs: of the right-hand side in one variable, of a map's iterates, and of any expression.

use bifurca_base::Work;
use bifurca_bifurcation::equilibria;
use bifurca_dynamics::Dynamics;
use bifurca_dynamics::portrait::lift;
use bifurca_epidemic::Infections;
use bifurca_model::Model;
use bifurca_numerics::ode::Ode;

use super::{TimeOptions, window};
use crate::Error;
use crate::reproduction::{own_r0, r0_with};
use crate::result::{Header, Line, NamedGraph, Portrait, PortraitKind};

const POINTS: usize = 800;

/// Broken where it has no value, and where it changes sign through a pole.
fn sampled(
    [low, high]: [f64; 2],
    count: usize,
    also: &[f64],
    mut value: impl FnMut(f64) -> f64,
) -> Vec<Line> {
    let even = (0..=count).map(|k| low + (high - low) * k as f64 / count as f64);
    let mut points = Line::from_iter(
        even.chain(also.iter().copied().filter(|own| (low..=high).contains(own)))
            .map(|x| [x, value(x)]),
    );
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut is_joined = |a: &[f64; 2], b: &[f64; 2]| {
        (a[1] + b[1]).is_finite()
            && (a[1] * b[1] >= 0.0
                || value(0.5 * (a[0] + b[0])).abs() <= a[1].abs().max(b[1].abs()))
    };
    points
        .chunk_by(|a, b| is_joined(a, b))
        .filter(|piece| piece.len() > 1)
        .map(<[_]>::to_vec)
        .collect()
}

/// The right-hand side of the one free variable over the window, and these iterates of it.
pub(super) fn add_iterates(
    dynamics: &Dynamics,
    variable: usize,
    iterates: &[usize],
    portrait: &mut Portrait,
) {
    let (mut field, mut rates, axes) =
        (dynamics.field(0.0), vec![0.0; dynamics.system.n], [variable]);
    let Some(state) = lift(&dynamics.system, &axes) else { return };
    // Equilibria that lie close together get points of their own, for an enlargement.
    let places = Vec::from_iter(portrait.equilibria.iter().map(|own| own.state[variable]));
    let around = |pair: &[f64]| {
        Vec::from_iter((-60..=100).map(|k| pair[0] + (pair[1] - pair[0]) * f64::from(k) / 40.0))
    };
    let near = Vec::from_iter(
        places
            .windows(2)
            .filter(|pair| {
                30.0 * (pair[1] - pair[0]).abs() < portrait.window[0][1] - portrait.window[0][0]
            })
            .flat_map(around),
    );
    let mut graph = |times: usize| {
        let mut once = |x: f64, _| {
            field.rates(0.0, &state(&[x]), &mut rates);
            rates[variable]
        };
        sampled(portrait.window[0], POINTS * times.min(8), &near, |x| (0..times).fold(x, &mut once))
    };
    let others = iterates.iter().filter(|&&times| times > 1);
    let graphs = others
        .map(|&times| NamedGraph {
            iterate: Some(times),
            lines: graph(times),
            ..NamedGraph::default()
        })
        .collect();
    (portrait.graph, portrait.graphs) = (graph(1), graphs);
}

/// The expressions against one variable or parameter, with the other variables at their initial values.
pub(super) fn of_expressions(
    model: &Model,
    options: &TimeOptions,
    work: &Work,
) -> Result<Portrait, Error> {
    let (dynamics, n) = (Dynamics::new(model, None, work), model.variables.len());
    let is_r0 = |text: &str| text.trim() == "R0" && model.expression("", "R0").is_err();
    let written = options.graphs.iter().filter(|own| !is_r0(own));
    let compiled = written
        .map(|text| Ok((text, model.expression("--graph", text)?)))
        .collect::<Result<Vec<_>, Error>>()?;
    let used = compiled.iter().flat_map(|(_, (_, graph, expr))| graph.inputs(&[*expr]));
    let input = match options.axes[0].as_deref() {
        Some("t") if model.variable("t").is_err() && model.parameter("t").is_err() => {
            model.time_input()
        }
        Some(name) => model.variable(name).or_else(|_| model.parameter(name).map(|k| n + k))?,
        None => (used
            .filter(|&own| own < n || own == model.time_input())
            .min()
            .or(model.vary.first().map(|own| n + own.parameter)))
        .ok_or_else(|| {
            Error::invalid("--graph needs a variable or a parameter for its axis; give it with --x")
        })?,
    };
    let range = match input.checked_sub(n) {
        _ if let Some(given) = options.window[0] => given,
        None => {
            let found = if dynamics.forced {
                Vec::new()
            } else {
                equilibria(&dynamics.system, 0.0).points()
            };
            let seen = found.iter().map(|own| own[input]).chain([dynamics.system.initial[input]]);
            window::fitted(&dynamics, input, seen, PortraitKind::Graph)
        }
        Some(_) if input == model.time_input() => [
            0.0,
            dynamics.period(0.0).map_or_else(|| options.until(&dynamics), |own| Ok(2.0 * own))?,
        ],
        Some(k) => model.vary.iter().find(|own| own.parameter == k).map_or_else(
            || {
                if model.values[k] == 0.0 {
                    [0.0, 1.0]
                } else {
                    [(2.0 * model.values[k]).min(0.0), (2.0 * model.values[k]).max(0.0)]
                }
            },
            |own| [own.range.low, own.range.high],
        ),
    };
    let (state, mut graphs) = (model.initial_state(), Vec::new());
    for text in &options.graphs {
        let lines = match compiled.iter().find(|own| own.0 == text) {
            Some((_, (_, graph, expr))) => sampled(range, POINTS, &[], |x| {
                graph.value(
                    *expr,
                    |own| if own == input { x } else { model.input_value(own, &state) },
                )
            }),
            None => {
                let parameter = input.checked_sub(n).filter(|&k| {
                    k < model.values.len() && (model.r0.is_some() || !model.infected.is_empty())
                });
                let k = parameter.ok_or_else(|| {
                    Error::invalid("--graph R0 needs a model that has one, and a parameter for --x")
                })?;
                let infections =
                    model.r0.is_none().then(|| Infections::new(model, &dynamics.system.natural));
                let r0 = |x: f64| {
                    infections.as_ref().map_or_else(
                        || own_r0(model, k)(x),
                        |own| r0_with(model, own, own, k, x, work),
                    )
                };
                sampled(range, POINTS / 4, &[], |x| r0(x).unwrap_or(f64::NAN))
            }
        };
        graphs.push(NamedGraph { expression: text.clone(), iterate: None, lines });
    }
    let axes = vec![model.input_name(input).to_owned()];
    Ok(Portrait {
        header: Header::new(model),
        kind: PortraitKind::Graph,
        axes,
        window: vec![range],
        graphs,
        ..Portrait::default()
    })
}
