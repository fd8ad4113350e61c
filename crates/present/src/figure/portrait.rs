//! Phase lines, cobwebs, phase planes and projections.

use bifurca_analysis::Error;
use bifurca_analysis::result::{
    Equilibrium, EquilibriumType, Line, LocalStability, NodeShape, Portrait, PortraitKind, SlowFast,
};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use super::inks::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use super::time::{dot, observed, path_layers};
use super::wrapping::{tiled, unwrapped, wrapped_line};
use super::{are_alike, extent, spatial};
use crate::context::{Context, invalid};
use crate::phrase::Phrase;

/// Of the window. Two separatrices that stay this close are one line on the page.
const CONNECTED: f64 = 4e-3;

/// The lines of a picture of the state space.
pub(super) struct Lines<'a> {
    context: &'a Context<'a>,
    pub layers: Vec<Layer>,
}

impl<'a> Lines<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, layers: Vec::new() }
    }

    fn pen(&self, colour: Colour, width: f64) -> Pen {
        Pen::solid(self.context.ink(colour, Colour::BLACK), width)
    }

    pub fn add(&mut self, lines: &[Line], pen: Pen, arrows: usize, legend: Option<Phrase>) {
        let legend = legend.as_ref().map(Phrase::text);
        self.layers.extend(lines.iter().map(|points| Layer::Line {
            points: points.clone(),
            pen,
            arrows,
            legend: legend.clone(),
        }));
    }

    pub fn trajectories(&mut self, lines: &[Line]) {
        self.add(lines, Pen::solid(Colour::grey(130), 0.5), 1, None);
    }

    /// A solution that leaves one saddle and seems to end at another is drawn once.
    pub fn separatrices(&mut self, stable: &[Line], unstable: &[Line], window: [[f64; 2]; 2]) {
        let (context, words) = (self.context, self.context.words);
        let turns = |k: usize| {
            context.model.angles.len() == 1 && window[k][1] - window[k][0] == std::f64::consts::TAU
        };
        let apart = |k: usize, own: f64| (own - if turns(k) { own.round() } else { 0.0 }).abs();
        let is_near = |a: &Xy, b: &Xy| {
            (0..2).all(|k| apart(k, (a[k] - b[k]) / (window[k][1] - window[k][0])) < CONNECTED)
        };
        let follows = |own: &Line, other: &Line| {
            own.iter().step_by(own.len() / 12 + 1).all(|a| other.iter().any(|b| is_near(a, b)))
        };
        let is_shared = |own: &Line, others: &[Line]| {
            others.iter().any(|other| follows(own, other) && follows(other, own))
        };
        let (shared, leaving): (Vec<_>, Vec<_>) =
            unstable.iter().cloned().partition(|own| is_shared(own, stable));
        let arriving =
            Vec::from_iter(stable.iter().filter(|own| !is_shared(own, unstable)).cloned());
        let dash = if context.is_mono() { Dash::Dotted } else { Dash::Solid };
        self.add(&arriving, self.pen(BLUE, 1.1), 1, Some(words.stable_manifold.into()));
        self.add(
            &leaving,
            self.pen(VERMILION, 1.1).with(dash),
            1,
            Some(words.unstable_manifold.into()),
        );
        self.add(
            &shared,
            self.pen(Colour(110, 60, 150), 1.5).with(if context.is_mono() {
                Dash::DashDot
            } else {
                Dash::Solid
            }),
            1,
            Some(context.geometry_words().both_manifolds.into()),
        );
    }

    pub fn cycles(&mut self, stable: &[Line], unstable: &[Line]) {
        let words = self.context.words;
        self.add(stable, self.pen(GREEN, 1.7), 2, Some(words.stable_cycle.into()));
        self.add(
            unstable,
            self.pen(PURPLE, 1.5).with(Dash::LongDash),
            0,
            Some(words.unstable_cycle.into()),
        );
    }

    fn cobweb(&mut self, portrait: &Portrait) {
        self.add(
            &[portrait.window[0].map(|end| [end; 2]).into()],
            Pen::solid(Colour::grey(110), 0.5),
            0,
            None,
        );
        self.add(&portrait.solutions, self.pen(VERMILION, 0.55), 3, None);
    }

    /// The right-hand side in one variable, and any iterates.
    fn graphs(&mut self, portrait: &Portrait, angle: Option<bifurca_model::Angle>) {
        let (next, f) = ([None, angle], self.context.own_letter(&["f", "F", "g"]));
        let wrapped = |lines: &[Line]| {
            Vec::from_iter(
                lines.iter().map(|line| wrapped_line(unwrapped(line.clone(), next), next)),
            )
        };
        self.add(
            &wrapped(&portrait.graph),
            self.pen(BLUE, 1.3),
            0,
            (!portrait.graphs.is_empty()).then(|| f.clone()),
        );
        for (k, graph) in portrait.graphs.iter().enumerate() {
            let name = Phrase::compose(
                ["#^#", "#^{#}"],
                [&f, &Phrase::number(graph.iterate.unwrap_or(1) as f64, 3)],
            );
            self.add(&wrapped(&graph.lines), self.context.series_pen(k + 2), 0, Some(name));
        }
    }

    fn geometry(&mut self, portrait: &Portrait) {
        let words = self.context.geometry_words();
        self.add(
            &portrait.strong_manifolds,
            self.pen(Colour(105, 115, 0), 0.9),
            1,
            Some(words.strong_manifold.into()),
        );
        self.add(
            &portrait.centre_manifolds,
            self.pen(PURPLE, 1.5),
            1,
            Some(words.centre_manifold.into()),
        );
        self.add(
            &portrait.eigendirections,
            Pen::solid(Colour::BLACK, 0.55),
            0,
            Some(words.eigendirection.into()),
        );
    }

    fn family(&mut self, portrait: &Portrait) {
        let (context, words) = (self.context, self.context.geometry_words());
        let Some(name) =
            context.model.vary.first().map(|own| &context.model.parameters[own.parameter])
        else {
            return;
        };
        for (stable, template, pen) in [
            (true, words.stable_family, self.pen(GREEN, 0.6)),
            (false, words.unstable_family, self.pen(PURPLE, 0.7).with(Dash::Dashed)),
        ] {
            let own = Vec::from_iter(portrait.family.iter().filter(|own| own.stable == stable));
            let runs = portrait
                .family
                .chunk_by(|a, b| a.stable == b.stable)
                .filter(|run| run[0].stable == stable);
            let ranges =
                runs.filter_map(|run| extent(run.iter().map(|own| own.parameter))).map(interval);
            let legend = Phrase::fill(
                template,
                &[("p", context.name(name)), ("ranges", Phrase::join(ranges, ", "))],
            );
            self.add(&Vec::from_iter(own.iter().map(|own| own.line.clone())), pen, 0, Some(legend));
        }
    }

    fn singular_limit(&mut self, slow: &SlowFast, axes: &[usize]) {
        let (context, words) = (self.context, self.context.geometry_words());
        let orbit = Pen::solid(Colour::BLACK, 0.8).with(if context.is_mono() {
            Dash::Dotted
        } else {
            Dash::Solid
        });
        self.add(
            &slow.attracting,
            Pen::solid(context.ink(BLUE, Colour::grey(165)), 2.2),
            0,
            Some(words.attracting.into()),
        );
        self.add(
            &slow.repelling,
            self.pen(VERMILION, 1.3).with(Dash::Dashed),
            0,
            Some(words.repelling.into()),
        );
        self.add(&slow.drifts, orbit, 1, Some(words.singular_orbit.into()));
        self.add(&slow.jumps, orbit, 2, None);
        for (states, shape, name) in [
            (&slow.folds, Shape::Hexagon, words.manifold_fold),
            (&slow.hopf_points, Shape::Star, context.words.hopf),
        ] {
            let marker = |state: &Vec<f64>| {
                let at = [0, 1]
                    .map(|k| axes.get(k).and_then(|&i| state.get(i)).copied().unwrap_or(f64::NAN));
                Layer::Marker {
                    at,
                    shape,
                    colour: Colour::BLACK,
                    filled: true,
                    name: Some(Phrase::from(name).text()),
                    labelled: false,
                }
            };
            self.layers.extend(states.iter().map(marker));
        }
    }
}

/// With as many digits as tell its ends apart.
fn interval(ends: [f64; 2]) -> Phrase {
    let digits = (3..12)
        .find(|&digits| Phrase::number(ends[0], digits) != Phrase::number(ends[1], digits))
        .unwrap_or(3);
    let [from, to] = ends.map(|end| {
        Phrase::exact(bifurca_analysis::significant(end, digits).parse().unwrap_or(end))
    });
    Phrase::compose(["[#, #]"; 2], [&from, &to])
}

/// An equilibrium in a picture of so many variables. It is filled if it is stable.
pub(super) fn marker(context: &Context, at: Xy, point: &Equilibrium, variables: usize) -> Layer {
    let filled = point.stable
        || point.verdict == Some(LocalStability::Stable) && point.centre_manifold.is_some();
    let (shape, name) = match point.kind {
        EquilibriumType::Node if variables == 1 => (
            Shape::Circle,
            if filled { context.words.stable } else { context.words.unstable }.into(),
        ),
        EquilibriumType::Node => (Shape::Circle, context.type_of(point)),
        EquilibriumType::Focus => (Shape::Diamond, context.type_of(point)),
        EquilibriumType::Saddle => (Shape::Square, context.type_of(point)),
        EquilibriumType::Centre => (Shape::Pentagon, context.type_of(point)),
        _ => (Shape::Triangle, context.type_of(point)),
    };
    Layer::Marker {
        at,
        shape,
        colour: Colour::BLACK,
        filled,
        name: Some(name.text()),
        labelled: false,
    }
}

impl Context<'_> {
    /// `stable focus`, or `non-hyperbolic, unstable` where nonlinear terms decide.
    pub(crate) fn type_of(&self, point: &Equilibrium) -> Phrase {
        let (words, more) = (self.words, self.geometry_words());
        let usual = Phrase::from(words.equilibrium_type(point.kind, point.stable));
        match (point.node, point.centre_manifold.as_ref().filter(|own| own.decided_at.is_some())) {
            (Some(NodeShape::Star), _) => {
                if point.stable { more.stable_star } else { more.unstable_star }.into()
            }
            (Some(_), _) => {
                if point.stable { more.stable_improper } else { more.unstable_improper }.into()
            }
            (_, Some(_)) => {
                let is_stable = point.verdict == Some(LocalStability::Stable);
                let kind = if point.kind == EquilibriumType::Centre {
                    more.weak_focus.into()
                } else {
                    usual
                };
                kind.then(", ").then(if is_stable { words.stable } else { words.unstable })
            }
            _ => usual,
        }
    }
}

pub(super) fn figure(context: &Context, portrait: &Portrait) -> Result<Figure, Error> {
    let model = &context.model;
    let axes =
        portrait.axes.iter().map(|name| model.variable(name)).collect::<Result<Vec<_>, _>>()?;
    let asked =
        context.options.x.iter().zip(axes.first()).chain(context.options.y.iter().zip(axes.last()));
    if axes.is_empty()
        || axes.len() != portrait.window.len()
        || asked.into_iter().any(|(name, &i)| model.variable(name).ok() != Some(i))
    {
        return Err(invalid(
            "a saved portrait holds only its own axes; run `portrait` again with --x and --y",
        ));
    }
    if let Some(own) = &portrait.spatial {
        return spatial::figure(context, portrait, own);
    }
    let (x_name, y_name) = (&portrait.axes[0], &portrait.axes[axes.len() - 1]);
    let rate = |name: &str| {
        Phrase::math(name, format!("\\mathrm{{d}}{}/\\mathrm{{d}}t", context.tex_of(name)))
    };
    let at_time = |time: &str| Phrase::math(x_name, format!("{}({time})", context.tex_of(x_name)));
    let ([across, up], window) = (
        [axes[0], axes[axes.len() - 1]].map(|i| model.angle(i)),
        [portrait.window[0], portrait.window[axes.len() - 1]],
    );
    // Signs, a family or a singular limit each take the place of the flow, which would hide them.
    let shows_flow =
        portrait.signs.is_empty() && portrait.family.is_empty() && portrait.slow.is_none();
    let mut lines = Lines::new(context);
    if portrait.kind == PortraitKind::Cobweb {
        lines.cobweb(portrait);
    }
    lines.graphs(portrait, up.filter(|_| portrait.kind == PortraitKind::Cobweb));
    if shows_flow {
        lines.trajectories(&portrait.trajectories);
        lines.separatrices(&portrait.stable_manifolds, &portrait.unstable_manifolds, window);
        lines.geometry(portrait);
    }
    lines.add(
        &portrait.continua,
        Pen::solid(Colour::BLACK, 2.0),
        0,
        Some(context.geometry_words().line_of_equilibria.into()),
    );
    lines.family(portrait);
    for (k, line) in portrait.solutions.iter().enumerate() {
        match portrait.kind {
            PortraitKind::Plane if portrait.slow.is_none() && portrait.family.is_empty() => {
                let name = context.geometry_words().own_solution;
                let pen = Pen::solid(
                    context.ink(Colour::BLACK, Colour::grey(110)),
                    if context.is_mono() { 1.0 } else { 0.8 },
                );
                lines.add(
                    std::slice::from_ref(line),
                    pen,
                    2,
                    context.is_mono().then(|| name.into()),
                )
            }
            PortraitKind::Projection if portrait.slow.is_none() => {
                lines.layers.extend(path_layers(
                    line.clone(),
                    context.series_pen(k),
                    None,
                    portrait.header.discrete,
                    false,
                ))
            }
            PortraitKind::Cobweb => {}
            _ => lines.trajectories(std::slice::from_ref(line)),
        }
    }
    lines.cycles(&portrait.stable_cycles, &portrait.unstable_cycles);
    portrait.slow.iter().for_each(|own| lines.singular_limit(own, &axes));
    let mut layers = lines.layers;
    let starts = portrait.solutions.iter().filter(|_| portrait.transient.is_none());
    layers.extend(starts.filter_map(|line| Some(dot(*line.first()?, Colour::BLACK))));
    layers.extend(
        portrait.signs.iter().map(|&[x, y, dx, dy]| Layer::Signs { at: [x, y], senses: [dx, dy] }),
    );
    for &[x, y, dx, dy] in portrait.field.iter().filter(|_| shows_flow) {
        let pace = (dx / (window[0][1] - window[0][0])).hypot(dy / (window[1][1] - window[1][0]));
        let towards = [x + 1e-3 * dx / pace, y + 1e-3 * dy / pace];
        layers.push(Layer::Arrow {
            at: [x, y],
            towards,
            length: 8.0,
            pen: Pen::solid(Colour::grey(200), 0.35),
        });
    }
    if portrait.kind == PortraitKind::PhaseLine {
        layers.extend(phase_line(portrait));
    }
    for point in &portrait.equilibria {
        let value =
            |k: usize| point.state.get(axes[k.min(axes.len() - 1)]).copied().unwrap_or(f64::NAN);
        let at = [value(0), if portrait.kind == PortraitKind::PhaseLine { 0.0 } else { value(1) }];
        layers.push(marker(context, at, point, axes.len()));
    }

    if axes.len() == 2 {
        layers = tiled(layers, [across, up], [portrait.window[0], portrait.window[1]]);
    }
    // The nullclines cover the whole window already.
    let nullclines = [(ORANGE, Dash::Dashed, x_name), (SKY, Dash::DashDot, y_name)]
        .into_iter()
        .zip(&portrait.nullclines)
        .filter(|(own, _)| portrait.slow.as_ref().is_none_or(|slow| slow.variable == *own.2));
    let nullclines = nullclines.flat_map(|((colour, dash, name), lines)| {
        let pen = Pen::solid(context.ink(colour, Colour::grey(90)), 1.05).with(dash);
        let legend = rate(name).equals(Phrase::number(0.0, 1)).text();
        lines.iter().map(move |line| Layer::line(line.clone(), pen, Some(legend.clone())))
    });
    let is_named = |layer: &Layer| !matches!(layer, Layer::Line { legend: None, .. });
    let at = layers.iter().position(is_named).unwrap_or(layers.len());
    layers.splice(at..at, nullclines);

    let (x_label, y_label, y_window, aspect) = match portrait.kind {
        PortraitKind::PhaseLine => (context.name(x_name), rate(x_name), None, 0.55),
        PortraitKind::Cobweb => (at_time("t"), at_time("t+1"), Some(portrait.window[0]), 0.8),
        _ => (
            context.name(x_name),
            context.name(y_name),
            Some(portrait.window[axes.len() - 1]),
            0.78,
        ),
    };
    let mut windows = [Some(window[0]), y_window];
    if let Some(data) = &context.options.data {
        let points =
            data.in_plane(context, &portrait.axes, portrait.kind == PortraitKind::Cobweb)?;
        for (k, own) in
            windows.iter_mut().enumerate().filter_map(|(k, own)| Some((k, own.as_mut()?)))
        {
            let margin = 0.04 * (own[1] - own[0]);
            let beyond = points.iter().map(|at| at[k]).filter(|x| !(own[0]..=own[1]).contains(x));
            *own =
                extent(beyond.flat_map(|x| [x - margin, x + margin]).chain(*own)).unwrap_or(*own);
        }
        layers.push(observed(context, points, 0, Colour::BLACK, None));
    }
    let mut panel = Panel { aspect, ..context.panel(y_label.text(), layers, 1) };
    panel.y.limits = panel.y.limits.or(windows[1].map(with_room_at_zero));
    let figure = context.figure(
        Axis { limits: windows[0].map(with_room_at_zero), ..Axis::labelled(x_label.text()) },
        vec![panel],
    );
    let is_linear =
        !(context.options.log_x || context.options.log_y) && context.options.height.is_none();
    let isometric = is_linear
        && figure.x.limits.zip(figure.panels[0].y.limits).is_some_and(|(x, y)| are_alike([x, y]));
    Ok(Figure { isometric, enlarges: portrait.kind == PortraitKind::PhaseLine, ..figure })
}

/// What lies on an axis at zero should not hide under the frame.
fn with_room_at_zero([low, high]: [f64; 2]) -> [f64; 2] {
    [if low == 0.0 { -0.03 * high } else { low }, high]
}

/// The axis, as pieces that each run the way the variable moves there.
fn phase_line(portrait: &Portrait) -> Vec<Layer> {
    let stretches =
        portrait.graph.iter().flat_map(|line| line.chunk_by(|a, b| (a[1] > 0.0) == (b[1] > 0.0)));
    let piece = |stretch: &[Xy]| {
        let mut points = vec![[stretch[0][0], 0.0], [stretch[stretch.len() - 1][0], 0.0]];
        if stretch[stretch.len() / 2][1] <= 0.0 {
            points.reverse();
        }
        Layer::Line { points, pen: Pen::solid(Colour::BLACK, 0.8), arrows: 2, legend: None }
    };
    stretches.map(piece).collect()
}
