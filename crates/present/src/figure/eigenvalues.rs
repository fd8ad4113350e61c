//! The eigenvalues along each branch of equilibria.

use bifurca_analysis::Error;
use bifurca_analysis::result::{Branch, Diagram, Point};
use bifurca_plot::{Axis, Dash, Figure, Layer};

use super::coordinate::Coordinate;
use super::{diagram_is_against_r0, extent};
use crate::context::Context;
use crate::phrase::Phrase;

const MOST_BRANCHES: usize = 4;
const MOST_EIGENVALUES: usize = 6;
/// Times the largest distance of the leading two from the boundary. Faster ones are cut off there.
const DEPTH: f64 = 4.0;

pub(super) fn figure(context: &Context, diagram: &Diagram) -> Result<Option<Figure>, Error> {
    let has_any = |own: &&Branch| own.points.iter().any(|point| !point.eigenvalues.is_empty());
    let branches = Vec::from_iter(diagram.branches.iter().filter(has_any).take(MOST_BRANCHES));
    if branches.is_empty() {
        return Ok(None);
    }
    let (words, is_map) = (context.geometry_words(), diagram.header.discrete);
    let name = if diagram_is_against_r0(context, std::slice::from_ref(diagram)) {
        "R0"
    } else {
        &diagram.parameter
    };
    let x = Coordinate::new(context, diagram, "--x", context.options.x.as_deref().unwrap_or(name))?;
    let (boundary, letter) = (f64::from(is_map), context.own_letter(&["λ", "z", "zeta"]));
    let symbol = Phrase::compose(
        if is_map { ["|#|", "\\lvert #\\rvert"] } else { ["Re #", "\\operatorname{Re}#"] },
        [&letter],
    );
    let growth = |point: &Point, k: usize| {
        point
            .eigenvalues
            .get(k)
            .map_or(f64::NAN, |&[re, im]| if is_map { re.hypot(im) } else { re })
    };
    let mut panels = Vec::new();
    for (number, branch) in branches.iter().enumerate() {
        let (mut x_of, mut layers) =
            (x.evaluator(), vec![Layer::Guide { value: boundary, vertical: false }]);
        for k in 0..MOST_EIGENVALUES {
            // A pair is drawn once.
            let side = |pair: &[Point]| {
                pair.iter()
                    .filter_map(|own| own.eigenvalues.get(k))
                    .map(|own| own[1])
                    .find(|&im| im != 0.0)
                    .map(|im| im > 0.0)
            };
            let segments = Vec::from_iter(branch.points.windows(2));
            for run in segments.chunk_by(|a, b| side(a) == side(b)) {
                let (pen, name) = match side(run[0]) {
                    None => (context.series_pen(0), words.real_eigenvalue),
                    Some(true) => (context.series_pen(1).with(Dash::Dashed), words.complex_pair),
                    Some(false) => continue,
                };
                let points = run
                    .iter()
                    .map(|own| &own[0])
                    .chain([&run[run.len() - 1][1]])
                    .map(|own| [x_of(own), growth(own, k)]);
                layers.push(Layer::line(points.collect(), pen, Some(Phrase::from(name).text())));
            }
        }
        let which = match branch.disease_free {
            _ if branches.len() == 1 => Phrase::default(),
            true => Phrase::from(", ").then(context.words.disease_free),
            false if let Some(own) = by_zeros(context, branch, &branches) => {
                Phrase::from(", ").then(own)
            }
            false => Phrase::from(", ").then(Phrase::fill(
                words.branch_number,
                &[("number", Phrase::number((number + 1) as f64, 3))],
            )),
        };
        let mut panel = context.panel(symbol.clone().then(which).text(), layers, branches.len());
        let all = extent(
            branch.points.iter().flat_map(|own| (0..MOST_EIGENVALUES).map(|k| growth(own, k))),
        );
        let reach = extent(branch.points.iter().map(|own| {
            let [first, second] = [0, 1].map(|k| (growth(own, k) - boundary).abs());
            first.max(second.min(DEPTH * first))
        }))
        .filter(|own| own[1] > 0.0);
        panel.y.focus = all.zip(reach).map(|([low, high], reach)| {
            [low.max(boundary - DEPTH * reach[1]).min(boundary), high.max(boundary)]
        });
        panels.push(panel);
    }
    Ok(Some(
        context.figure(Axis { tight: true, ..Axis::labelled(x.label(context).text()) }, panels),
    ))
}

/// A branch by the variables that are zero all along it, if that tells it from the others.
fn by_zeros(context: &Context, branch: &Branch, all: &[&Branch]) -> Option<Phrase> {
    let names = &context.model.variables;
    let zeros = |own: &Branch| {
        Vec::from_iter(
            (0..names.len())
                .filter(|&i| own.points.iter().all(|point| point.state.get(i) == Some(&0.0))),
        )
    };
    let own = zeros(branch);
    let (shown, relation) = match own.is_empty() {
        true => (Vec::from_iter(0..names.len()), ["# ≠ 0", "#\\neq 0"]),
        false => (own.clone(), ["# = 0", "#=0"]),
    };
    (shown.len() <= 3 && all.iter().filter(|other| zeros(other) == own).count() == 1).then(|| {
        Phrase::compose(
            relation,
            [&Phrase::join(shown.iter().map(|&i| context.name(&names[i])), ", ")],
        )
    })
}
