//! The direction of flow in the diagram of a system with one free variable.

use bifurca_analysis::result::{Diagram, Point};
use bifurca_model::Kind;
use bifurca_plot::{Colour, Layer, Pen, Xy};

use super::extent;
use crate::context::{Context, invalid};
use bifurca_analysis::Error;

const COLUMNS: u8 = 9;
const ROWS: u8 = 7;

/// Arrows on a grid. `place` puts a state, with the parameter and R0 of a point, in the panel.
pub(super) fn arrows(
    context: &Context,
    diagram: &Diagram,
    mut place: impl FnMut(&Point) -> Xy,
) -> Result<Vec<Layer>, Error> {
    let model = &context.model;
    let n = model.variables.len();
    if n != diagram.conserved.len() + 1 {
        return Err(invalid(
            "--arrows needs a system with one variable, once its conservation laws are used",
        ));
    }
    let points: Vec<&Point> = diagram
        .branches
        .iter()
        .flat_map(|branch| &branch.points)
        .filter(|point| point.state.len() == n)
        .collect();
    let Some(first) = points.first() else { return Ok(Vec::new()) };
    let function =
        model.compile(&model.graph, &model.rates, &[model.parameter(&diagram.parameter)?]);
    let mut rates = function.evaluator::<f64>();

    // All states lie on one line, that from any equilibrium to the farthest from it.
    let offset = |point: &Point| {
        point.state.iter().zip(&first.state).map(|(a, b)| a - b).collect::<Vec<f64>>()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let line = points
        .iter()
        .map(|point| offset(point))
        .max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)))
        .unwrap_or_default();
    let line = if dot(&line, &line) > 0.0 { line } else { vec![f64::from(n == 1); n] };
    let [low, high] =
        extent(points.iter().map(|point| dot(&offset(point), &line) / dot(&line, &line)))
            .filter(|ends| ends[0] < ends[1])
            .unwrap_or([-1.0, 1.0]);

    let mut layers = Vec::new();
    for (column, row) in (0..COLUMNS).flat_map(|column| (0..ROWS).map(move |row| (column, row))) {
        let share = |k: u8, count: u8| (f64::from(k) + 0.5) / f64::from(count);
        let parameter =
            diagram.range[0] + share(column, COLUMNS) * (diagram.range[1] - diagram.range[0]);
        let nearest = points.iter().min_by(|a, b| {
            (a.parameter - parameter).abs().total_cmp(&(b.parameter - parameter).abs())
        });
        let mut point = (*nearest.unwrap_or(first)).clone();
        point.parameter = if point.r0.is_some() { point.parameter } else { parameter };
        let state_at = |along: f64| {
            first.state.iter().zip(&line).map(|(x, step)| x + along * step).collect::<Vec<f64>>()
        };
        let along = low + share(row, ROWS) * (high - low);
        point.state = state_at(along);
        let mut change: Vec<f64> =
            rates.value(&[point.state.as_slice(), &[point.parameter]].concat()).values().collect();
        if model.kind == Kind::Map {
            change.iter_mut().zip(&point.state).for_each(|(next, now)| *next -= now);
        }
        let at = place(&point);
        point.state = state_at(along + 1e-4 * (high - low) * dot(&change, &line).signum());
        layers.push(Layer::Arrow {
            at,
            towards: place(&point),
            length: 13.0,
            pen: Pen::solid(Colour::grey(140), 0.6),
        });
    }
    Ok(layers)
}
