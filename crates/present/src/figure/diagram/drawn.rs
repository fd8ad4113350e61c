//! Where each point of a diagram is drawn, for a page on which it can be pointed at.

use bifurca_analysis::Error;
use bifurca_analysis::result::{Diagram, Point};
use bifurca_plot::Xy;

use super::{Part, is_against_r0, ordinates};
use crate::FigureOptions;
use crate::context::Context;
use crate::figure::coordinate::Coordinate;
use crate::figure::wrapping::wrapped;
use crate::phrase::Phrase;

/// A point of a diagram, with where it is drawn.
#[derive(Debug, Clone)]
pub struct Drawn<'a> {
    pub point: &'a Point,
    pub branch: usize,
    /// The name of its bifurcation, if it is one.
    pub name: Option<String>,
    /// For each panel, in the units of its axes.
    pub places: Vec<Vec<Xy>>,
}

/// Every point, in the order of the branches.
pub fn drawn_points<'a>(
    diagram: &'a Diagram,
    options: &FigureOptions,
) -> Result<Vec<Drawn<'a>>, Error> {
    let context = Context::of(&diagram.header, options)?;
    let by_r0 = is_against_r0(&context, std::slice::from_ref(diagram));
    let (words, part) = (context.words, Part::new(context, diagram, by_r0)?);
    let name = |index: usize| {
        let (kind, way) = (
            Phrase::from(words.kind_in(diagram, index)),
            diagram.bifurcations.get(index)?.criticality,
        );
        Some(way.iter().fold(kind, |all, &own| all.then(", ").then(words.criticality(own))).plain())
    };
    let points = diagram
        .branches
        .iter()
        .enumerate()
        .flat_map(|(branch, own)| own.points.iter().map(move |point| (branch, point)));
    let mut all = Vec::from_iter(points.map(|(branch, point)| Drawn {
        point,
        branch,
        name: point.bifurcation.and_then(name),
        places: Vec::new(),
    }));
    for text in ordinates(&part.context, diagram) {
        let y = Coordinate::new(&part.context, diagram, "--y", &text)?;
        let (mut x_of, mut y_of, angles) =
            (part.x.evaluator(), y.evaluator(), [part.x.angle(), y.angle()]);
        for own in &mut all {
            let places = part.places(own.point, &y, &mut |point| [x_of(point), y_of(point)]);
            own.places.push(places.into_iter().map(|at| wrapped(at, angles)).collect());
        }
    }
    Ok(all)
}
