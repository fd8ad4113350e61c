//! The bifurcation diagram.

mod drawn;

use bifurca_analysis::Error;
use bifurca_analysis::result::{BifurcationKind, Branch, Diagram, End, Point, Solution};
use bifurca_base::{Warning, WarningCode};
use bifurca_model::Angle;
use bifurca_plot::{Axis, Colour, Figure, Layer, Pen, Xy};

use super::coordinate::Coordinate;
use super::framing::{Sample, framed};
use super::inks::{GREEN, ORANGE, PURPLE, SKY, Stability, shape};
use super::repeats::without_repeats;
use super::wrapping::{unwrapped, wrapped, wrapped_line};
use super::{extent, flow_arrows, strain_labels};
use crate::context::Context;
use crate::phrase::Phrase;
pub use drawn::{Drawn, drawn_points};

/// How many more neutral points a segment needs beside it to be drawn as neutral.
const NEUTRAL_RUN: usize = 4;

/// More lines of unstable cycles than this are drawn thin.
const MOST_UNSTABLE_LINES: usize = 80;

/// The colours of cycles by their periods.
const PERIODS: [Colour; 7] =
    [GREEN, PURPLE, ORANGE, SKY, Colour(120, 80, 30), Colour(90, 40, 150), Colour(130, 140, 0)];

/// What a line stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Equilibrium,
    /// The state without infection, under forcing.
    DiseaseFree,
    /// With its period, if that is a whole number of steps or seasons.
    Cycle(Option<usize>),
}

/// One of the diagrams in a figure, with its own parameter values.
struct Part<'a> {
    diagram: &'a Diagram,
    context: Context<'a>,
    /// Its number and name, when several are compared.
    series: Option<(usize, Phrase)>,
    x: Coordinate,
}

pub(crate) fn is_against_r0(context: &Context, diagrams: &[Diagram]) -> bool {
    let by_default = diagrams.iter().all(|diagram| diagram.r0_is_monotonic);
    context.options.x.as_deref().map_or(by_default, |x| x.trim() == "R0")
}

/// What each panel shows. A sum of hosts and vectors would mean nothing.
fn ordinates(context: &Context, whole: &Diagram) -> Vec<String> {
    match context.options.y.is_empty() && (2..=3).contains(&whole.populations.len()) {
        true => whole.populations.iter().map(|own| own.join(" + ")).collect(),
        false => context.ordinates(),
    }
}

impl<'a> Part<'a> {
    fn new(context: Context<'a>, diagram: &'a Diagram, by_r0: bool) -> Result<Self, Error> {
        let x = match &context.options.x {
            None if by_r0 => Coordinate::R0,
            chosen => Coordinate::new(
                &context,
                diagram,
                "--x",
                chosen.as_ref().unwrap_or(&diagram.parameter),
            )?,
        };
        Ok(Self { series: None, diagram, context, x })
    }
}

pub(super) fn figure(
    context: &Context,
    whole: &Diagram,
    warnings: &mut Vec<Warning>,
) -> Result<Figure, Error> {
    let diagrams =
        if whole.comparisons.is_empty() { std::slice::from_ref(whole) } else { &whole.comparisons };
    let by_r0 = is_against_r0(context, diagrams);
    let mut parts = Vec::new();
    for (k, diagram) in diagrams.iter().enumerate() {
        let context = Context::of(&diagram.header, context.options)?;
        let setting = |name: &String| {
            Some((k, context.setting(name, *diagram.header.parameters.get(name)?, 6)))
        };
        let series = whole.compared.as_ref().and_then(setting);
        parts.push(Part { series, ..Part::new(context, diagram, by_r0)? });
    }
    if context.options.arrows && parts.len() > 1 {
        warnings.push(WarningCode::ArrowsLeftOut.into());
    }

    let ordinates = ordinates(context, whole);
    let mut panels = Vec::new();
    for text in &ordinates {
        let (mut layers, mut label, mut focus) = (Vec::new(), Phrase::default(), Vec::new());
        for part in &parts {
            let y = Coordinate::new(&part.context, part.diagram, "--y", text)?;
            part.draw(&y, panels.is_empty(), &mut layers)?;
            focus.extend(part.finite_extent(&y));
            label = y.label(context);
        }
        let mut layers = without_repeats(layers);
        if parts.iter().all(|part| part.diagram.branches.is_empty()) && !whole.header.is_cancelled()
        {
            let (at, text) = (
                [0.5 * (whole.range[0] + whole.range[1]), 0.5],
                Phrase::from(context.geometry_words().no_branch).text(),
            );
            layers.push(Layer::Note { at, text, anchor: [0.5; 2] });
        }
        if by_r0 {
            layers.push(Layer::Guide { value: 1.0, vertical: true });
        }
        let mut panel = context.panel(label.text(), layers, ordinates.len());
        let escapes = parts
            .iter()
            .flat_map(|part| &part.diagram.branches)
            .any(|branch| branch.ends.contains(&End::Unbounded));
        let is_cut = focus.iter().any(|own| own.1) && !context.options.log_y;
        panel.y.focus =
            extent(focus.into_iter().flat_map(|own| own.0)).filter(|_| escapes || is_cut);
        panels.push(panel);
    }

    let by_parameter =
        !by_r0 && context.options.x.as_ref().is_none_or(|x| x.trim() == whole.parameter);
    let mut x = Axis::labelled(parts[0].x.label(context).text());
    x.tight = by_r0 || by_parameter;
    x.focus = match by_parameter {
        true => Some(whole.range),
        false => extent(
            parts.iter().filter_map(|part| part.finite_extent(&part.x)).flat_map(|own| own.0),
        ),
    };
    Ok(Figure { enlarges: parts.len() == 1, ..context.figure(x, panels) })
}

/// The stretches of a branch that have one stability throughout. Neighbours share a point, so that
/// stability changes exactly at the bifurcation.
pub(crate) fn stretches(branch: &Branch) -> Vec<(Stability, &[Point])> {
    let stable = |k: usize| match &branch.points[k..=k + 1] {
        pair if pair.iter().any(|point| point.stable) => Stability::Stable,
        // Beside a bifurcation or an end of the range, a point or two is neutral only by rounding.
        pair if pair.iter().all(|point| point.neutral)
            && branch.points[k.saturating_sub(NEUTRAL_RUN)..]
                .windows(NEUTRAL_RUN + 2)
                .take(NEUTRAL_RUN.min(k) + 1)
                .any(|run| run.iter().all(|point| point.neutral)) =>
        {
            Stability::Neutral
        }
        _ => Stability::Unstable,
    };
    let segments: Vec<usize> = (0..branch.points.len().saturating_sub(1)).collect();
    segments
        .chunk_by(|&a, &b| stable(a) == stable(b))
        .map(|run| (stable(run[0]), &branch.points[run[0]..=run[run.len() - 1] + 1]))
        .collect()
}

impl Part<'_> {
    fn draw(&self, y: &Coordinate, top_panel: bool, layers: &mut Vec<Layer>) -> Result<(), Error> {
        let (context, words) = (&self.context, self.context.words);
        let (mut x_of, mut y_of) = (self.x.evaluator(), y.evaluator());
        let mut place = |point: &Point| [x_of(point), y_of(point)];
        let angles = [self.x.angle(), y.angle()];
        self.draw_branches(y, &mut place, layers);

        let mut last = None;
        for point in self.diagram.branches.iter().flat_map(|branch| &branch.points) {
            let Some((index, bifurcation)) = point
                .bifurcation
                .and_then(|index| Some((index, self.diagram.bifurcations.get(index)?)))
            else {
                continue;
            };
            // A stretch of which nothing is known has the same point at both ends.
            if last.replace(index) == Some(index)
                && bifurcation.kind == BifurcationKind::Undetermined
            {
                continue;
            }
            let Some(at) =
                self.places(point, y, &mut place).into_iter().max_by(|a, b| a[1].total_cmp(&b[1]))
            else {
                continue;
            };
            // A loop is marked at the equilibrium that it passes through.
            let mut saddle = point.clone();
            saddle.state.clone_from(&bifurcation.state);
            let at =
                if bifurcation.kind == BifurcationKind::Homoclinic { place(&saddle) } else { at };
            let repeated = self
                .diagram
                .bifurcations
                .iter()
                .filter(|other| (other.kind, other.on) == (bifurcation.kind, bifurcation.on))
                .count();
            let mut name = Phrase::from(words.kind_in(self.diagram, index));
            let invaders = strain_labels(context, &self.diagram.strains, &bifurcation.invader);
            let labelled = self.series.is_none()
                && repeated <= if bifurcation.on == Solution::Cycle { 2 } else { 4 };
            if labelled && !invaders.is_empty() {
                name = name.then(" (").then(Phrase::join(invaders, ", ")).then(")");
            }
            layers.push(Layer::Marker {
                at: wrapped(at, angles),
                shape: shape(bifurcation.kind, self.diagram.loop_at(index)),
                colour: Colour::BLACK,
                filled: bifurcation.on == Solution::Equilibrium,
                name: top_panel.then(|| name.text()),
                labelled,
            });
        }
        for own in &self.diagram.connections {
            let mut saddle = Point::default();
            (saddle.parameter, saddle.r0, saddle.state) = (own.parameter, own.r0, own.from.clone());
            layers.push(Layer::Marker {
                at: wrapped(place(&saddle), angles),
                shape: shape(own.kind, None),
                colour: Colour::BLACK,
                filled: false,
                name: top_panel.then(|| Phrase::from(words.kind(own.kind, Solution::Cycle)).text()),
                labelled: self.series.is_none() && self.diagram.connections.len() <= 2,
            });
        }
        if context.options.shade {
            let band = |[from, to]: [&Point; 2]| {
                let (left, right) = (place(from)[0], place(to)[0]);
                vec![
                    [left, f64::NEG_INFINITY],
                    [right, f64::NEG_INFINITY],
                    [right, f64::INFINITY],
                    [left, f64::INFINITY],
                ]
            };
            let colour = context.ink(ORANGE.tint(0.17), Colour::grey(232));
            layers.push(Layer::Area {
                polygons: bistable(self.diagram).into_iter().map(band).collect(),
                colour,
                legend: Some(Phrase::from(words.bistable).text()),
            });
        }
        if context.options.arrows && self.series.is_none() {
            layers.extend(flow_arrows::arrows(context, self.diagram, place)?);
        }
        Ok(())
    }

    /// In steps of a map or periods of a forcing.
    fn turns(&self, point: &Point) -> Option<usize> {
        let model = &self.context.model;
        let unit = match model.forcing_period {
            _ if self.diagram.header.discrete => 1.0,
            own => model.graph.value(own?, |input| {
                match model.input_name(input) == self.diagram.parameter {
                    true => point.parameter,
                    false => model.input_value(input, &[]),
                }
            }),
        };
        Some((point.period? / unit).round() as usize)
    }

    /// The periods that get a colour each, in order: those that are stable over most of the range.
    fn coloured_periods(&self) -> Vec<usize> {
        let mut widths = std::collections::BTreeMap::<usize, f64>::new();
        for (stable, points) in
            self.diagram.branches.iter().filter(|own| !own.disease_free).flat_map(stretches)
        {
            let width = (points[points.len() - 1].parameter - points[0].parameter).abs();
            self.turns(&points[0]).into_iter().for_each(|turns| {
                *widths.entry(turns).or_default() += width * f64::from(stable == Stability::Stable)
            });
        }
        let mut all = Vec::from_iter(widths.keys().copied());
        all.sort_by(|a, b| widths[b].total_cmp(&widths[a]));
        all.truncate(PERIODS.len());
        all.sort_unstable();
        all
    }

    fn draw_branches(
        &self,
        y: &Coordinate,
        place: &mut impl FnMut(&Point) -> Xy,
        layers: &mut Vec<Layer>,
    ) {
        let (context, words, angles) =
            (&self.context, self.context.words, [self.x.angle(), y.angle()]);
        let mut lines: Vec<(Sort, Stability, Vec<Xy>)> = Vec::new();
        for branch in &self.diagram.branches {
            let sort = match branch.points.first().and_then(|own| self.turns(own)) {
                _ if branch.kind != Solution::Cycle => Sort::Equilibrium,
                Some(1) if branch.disease_free => Sort::DiseaseFree,
                turns => Sort::Cycle(turns),
            };
            for (stable, points) in stretches(branch) {
                let placed =
                    Vec::from_iter(points.iter().map(|point| self.places(point, y, place)));
                let line = |k: usize| {
                    let line =
                        placed.iter().map(|all| all.get(k).copied().unwrap_or([f64::NAN; 2]));
                    wrapped_line(unwrapped(line.collect(), angles), angles)
                };
                let rotates = |angle: Angle| {
                    points[0].turns.get(angle.variable).is_some_and(|&turns| turns != 0)
                };
                if y.angle().is_some_and(rotates)
                    && stable == Stability::Stable
                    && placed[0].len() == 2
                {
                    let polygon = placed
                        .iter()
                        .map(|own| own[0])
                        .chain(placed.iter().rev().map(|own| own[own.len() - 1]))
                        .collect();
                    let (colour, legend) = (
                        context.ink(GREEN.tint(0.15), Colour::grey(235)),
                        Phrase::from(context.geometry_words().rotation).text(),
                    );
                    layers.push(Layer::Area {
                        polygons: vec![polygon],
                        colour,
                        legend: Some(legend),
                    });
                }
                lines.extend((0..placed[0].len()).map(|k| (sort, stable, line(k))));
            }
        }
        lines.sort_by_key(|(sort, stable, _)| (*sort, *stable));
        let periods = self.coloured_periods();
        // The unstable orbits of many windows would hide the stable ones, so they are thin, and beneath.
        let is_faint =
            |own: &(Sort, Stability, _)| matches!(own, (Sort::Cycle(_), Stability::Unstable, _));
        let is_crowded = lines.iter().filter(|own| is_faint(own)).count() > MOST_UNSTABLE_LINES;
        lines.sort_by_key(|own| !(is_crowded && is_faint(own)));
        for (sort, stable, points) in lines {
            let plain =
                Phrase::from([words.stable, words.neutral, words.unstable][stable as usize]);
            let (mut pen, name) = match sort {
                Sort::Equilibrium => (context.equilibrium_pen(stable), plain),
                Sort::DiseaseFree => (
                    context.equilibrium_pen(stable),
                    Phrase::from(words.disease_free).then(", ").then(plain),
                ),
                Sort::Cycle(_) => (
                    context.cycle_pen(stable),
                    [words.stable_cycle, words.neutral_cycle, words.unstable_cycle]
                        [stable as usize]
                        .into(),
                ),
            };
            let usual = pen;
            if is_crowded && matches!(sort, Sort::Cycle(_)) && stable == Stability::Unstable {
                pen.width = 0.45;
            }
            let series = match (&self.series, sort) {
                (Some((k, setting)), _) => Some((*k, context.series_colour(*k), setting.clone())),
                (None, Sort::Cycle(Some(turns))) if periods.len() > 1 => {
                    Some(match periods.iter().position(|&own| own == turns) {
                        Some(k) => {
                            let name = Phrase::fill(
                                words.has_period,
                                &[("number", Phrase::number(turns as f64, 6))],
                            );
                            (k, context.ink(PERIODS[k], context.series_colour(k + 1)), name)
                        }
                        None => {
                            (2, Colour::grey(160), context.geometry_words().other_periods.into())
                        }
                    })
                }
                _ => None,
            };
            let Some((k, colour, setting)) = series else {
                layers.push(Layer::line(points, pen, Some(name.text())));
                continue;
            };
            // Colour tells the series, and black keys tell what the dashes mean.
            let width = if context.is_mono() { [1.4, 1.4, 0.7][k % 3] } else { pen.width };
            layers.extend([
                Layer::Key {
                    pen: Pen { colour: Colour::BLACK, width: 1.0, ..usual },
                    legend: name.text(),
                    of: points.clone(),
                },
                Layer::Key {
                    pen: Pen::solid(colour, if context.is_mono() { width } else { 1.3 }),
                    legend: setting.text(),
                    of: points.clone(),
                },
                Layer::line(points, Pen { colour, width, ..pen }, None),
            ]);
        }
    }

    /// Where a point is drawn: an equilibrium once, the cycle of a flow at its lowest and its
    /// highest, and the cycle of a map at each of its states.
    fn places(
        &self,
        point: &Point,
        y: &Coordinate,
        place: &mut impl FnMut(&Point) -> Xy,
    ) -> Vec<Xy> {
        let mut moved = Point::default();
        (moved.parameter, moved.r0, moved.period) = (point.parameter, point.r0, point.period);
        moved.rotation_number = point.rotation_number;
        let at = |state: &Vec<f64>| {
            moved.state.clone_from(state);
            place(&moved)
        };
        let mut all: Vec<Xy> = point
            .orbit
            .iter()
            .chain(point.orbit.is_empty().then_some(&point.state))
            .map(at)
            .collect();
        if !(point.orbit.is_empty() || self.diagram.header.discrete) {
            all.sort_by(|a, b| a[1].total_cmp(&b[1]));
            all = vec![all[0], all[all.len() - 1]];
            // A rotation takes every value.
            let rotates =
                |angle: &Angle| point.turns.get(angle.variable).is_some_and(|&turns| turns != 0);
            if let Some(turn) = y.angle().filter(rotates).map(Angle::turn) {
                (all[0][1], all[1][1]) = (turn.low, turn.high);
            }
        }
        all
    }

    /// The extent of a coordinate, without the last stretch before any asymptote: there a value
    /// grows without limit, and would flatten everything else.
    fn finite_extent(&self, coordinate: &Coordinate) -> Option<([f64; 2], bool)> {
        let (diagram, mut value) = (self.diagram, coordinate.evaluator());
        let margin = 0.04 * (diagram.range[1] - diagram.range[0]);
        let mut values = Vec::new();
        for branch in &diagram.branches {
            let ends = [branch.points.first()?, branch.points.last()?];
            let blows_up = |&(end, why): &(&Point, &End)| {
                let inner = branch
                    .points
                    .iter()
                    .filter(|point| (point.parameter - end.parameter).abs() > margin);
                let size = inner.map(|point| point.r0.unwrap_or(0.0)).fold(0.0, f64::max);
                *why == End::Unbounded
                    || (matches!(coordinate, Coordinate::R0)
                        && size > 0.0
                        && end.r0.is_none_or(|r0| r0 > 10.0 * size))
            };
            let asymptotes: Vec<f64> = ends
                .into_iter()
                .zip(&branch.ends)
                .filter(blows_up)
                .map(|(end, _)| end.parameter)
                .collect();
            let clear = |point: &&Point| {
                point.bifurcation.is_some()
                    || asymptotes.iter().all(|at| (point.parameter - at).abs() > margin)
            };
            for (k, point) in branch.points.iter().enumerate().filter(|own| clear(&own.1)) {
                let places = self.places(point, coordinate, &mut |point| [0.0, value(point)]);
                let weight = (point.parameter - branch.points[k.saturating_sub(1)].parameter).abs()
                    / places.len() as f64;
                // R0 and the parameter belong to no solution, and are not cut.
                let matters = point.stable
                    || point.neutral
                    || point.bifurcation.is_some()
                    || matches!(coordinate, Coordinate::R0);
                let is_landmark = point.bifurcation.is_some()
                    || point.stable && point.period.is_some()
                    || matches!(coordinate, Coordinate::R0);
                values.extend(places.iter().map(|at| Sample {
                    value: at[1],
                    weight,
                    matters,
                    is_landmark,
                }));
            }
        }
        framed(values)
    }
}

/// The intervals of the parameter in which at least two solutions are stable, by their end points.
fn bistable(diagram: &Diagram) -> Vec<[&Point; 2]> {
    let mut edges: Vec<(&Point, i32)> = Vec::new();
    for (_, points) in
        diagram.branches.iter().flat_map(stretches).filter(|own| own.0 == Stability::Stable)
    {
        for pair in points.windows(2) {
            let rising = if pair[0].parameter < pair[1].parameter { 1 } else { -1 };
            edges.extend([(&pair[0], rising), (&pair[1], -rising)]);
        }
    }
    edges.sort_by(|a, b| a.0.parameter.total_cmp(&b.0.parameter));
    let (mut intervals, mut count, mut opened) = (Vec::new(), 0, None);
    for together in edges.chunk_by(|a, b| a.0.parameter == b.0.parameter) {
        count += together.iter().map(|edge| edge.1).sum::<i32>();
        match (opened, count >= 2) {
            (None, true) => opened = Some(together[0].0),
            (Some(from), false) => intervals.extend(opened.take().map(|_| [from, together[0].0])),
            _ => {}
        }
    }
    intervals.retain(|[from, to]| {
        to.parameter - from.parameter > 1e-7 * (diagram.range[1] - diagram.range[0])
    });
    intervals
}
