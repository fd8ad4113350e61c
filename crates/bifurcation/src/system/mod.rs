//! The equations G(x, μ) = 0 of a model's equilibria.

mod angles;
mod conservation;
mod face;
mod sizes;
mod workspace;

use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};

use bifurca_base::Work;
use bifurca_continuation::Limit;
use bifurca_model::{Angle, Expr, Function, Graph, Interval, Kind, Model, Unary, Variation};
use bifurca_numerics::scaled_distance;

use crate::tolerance::system::{INSIDE, JUST_ABOVE_ZERO};

pub use conservation::Law;
pub use face::Face;
pub use workspace::Workspace;

/// A model made ready for the study of its equilibria. A point z is the variables followed by
/// the parameters that vary.
#[derive(Debug)]
pub struct System {
    pub kind: Kind,
    /// The number of variables.
    pub n: usize,
    /// The rates (for a map, f − x), then each law less its total.
    pub function: Function,
    pub laws: Vec<Law>,
    /// The model's indices of the parameters that vary.
    pub varied: Vec<usize>,
    /// The bounds of the variables, then the ranges of the parameters.
    pub domain: Vec<Interval>,
    /// The angles that are in no conserved total, which a turn would change.
    pub angles: Vec<Angle>,
    /// The size that the equations suggest for each variable.
    pub natural: Vec<f64>,
    /// The time in which a variable of its natural size changes by as much.
    pub natural_time: f64,
    pub initial: Vec<f64>,
    /// The face on which no variable is held at zero.
    pub interior: Arc<Face>,
    /// The handle of whatever is computed with this system.
    pub work: Work,
    pub(crate) infected: Vec<usize>,
    /// For each coordinate, the size below which its scale stops shrinking with it.
    floors: Vec<f64>,
    balance: OnceLock<Function>,
}

impl System {
    /// The system in which these parameters vary.
    pub fn new(model: &Model, vary: &[Variation], work: &Work) -> Self {
        let n = model.variables.len();
        let free: Vec<usize> = vary.iter().map(|variation| variation.parameter).collect();
        let ranges = vary.iter().map(|variation| variation.range);
        let domain: Vec<Interval> = model.bounds.iter().copied().chain(ranges).collect();
        let initial = model.initial_state();

        let compiled = |laws: &[Law]| {
            let (graph, outputs) = expressions(model, laws, model.graph.clone());
            model.compile(&graph, &outputs, &free)
        };
        let without_laws = compiled(&[]);
        let laws = conservation::find(&without_laws, n);
        let function = if laws.is_empty() { without_laws } else { compiled(&laws) };
        let (mut natural, natural_time) = sizes::natural_sizes(&function, n, &domain, &initial);
        let mut angles = model.angles.clone();
        angles.iter().for_each(|angle| natural[angle.variable] = 1.0);
        angles.retain(|angle| laws.iter().all(|law| law.weights[angle.variable] == 0.0));
        let mut system = Self {
            kind: model.kind,
            floors: sizes::floors(&natural, &domain),
            interior: Arc::default(),
            infected: model.infected.clone(),
            balance: OnceLock::new(),
            varied: free,
            work: work.clone(),
            n,
            function,
            laws,
            domain,
            angles,
            natural,
            natural_time,
            initial,
        };
        system.interior = Arc::new(Face::new(&system, vec![false; n]));
        system
    }

    /// The system at the model's own parameters. Its points still end in one parameter, on which
    /// nothing depends, so that they have the same shape as those of a diagram.
    pub fn fixed(model: &Model, work: &Work) -> Self {
        let nothing = Variation { parameter: usize::MAX, range: Interval { low: -1.0, high: 1.0 } };
        Self::new(model, &[nothing], work)
    }

    /// The outputs in all of the model's parameters, added to `graph`, which extends the model's.
    pub fn expressions(&self, model: &Model, graph: Graph) -> (Graph, Vec<Expr>) {
        expressions(model, &self.laws, graph)
    }

    /// Whether one spectrum takes longer than handing it to another thread.
    pub(crate) fn has_costly_spectrum(&self) -> bool {
        self.n >= 10
    }

    /// The range of the first parameter.
    pub fn range(&self) -> Interval {
        self.domain[self.n]
    }

    /// The size of each coordinate near z. It is the coordinate's own magnitude, so that a small
    /// population is followed as closely as a large one, down to a floor that lets it reach zero.
    pub fn scale(&self, z: &[f64], scale: &mut [f64]) {
        for (((scale, z), floor), interval) in
            scale.iter_mut().zip(z).zip(&self.floors).zip(&self.domain)
        {
            *scale = z.abs().max(*floor).min(interval.width());
        }
        self.angles.iter().for_each(|angle| scale[angle.variable] = 1.0);
    }

    /// Like [`Self::scale`], but no variable's is less than its natural size.
    pub fn coarse_scale(&self, z: &[f64]) -> Vec<f64> {
        let mut scale = vec![0.0; self.domain.len()];
        self.scale(z, &mut scale);
        scale
            .iter_mut()
            .zip(&self.natural)
            .for_each(|(scale, natural)| *scale = scale.max(*natural));
        scale
    }

    /// The distance between two points, in the [coarse scale](Self::coarse_scale) of the first.
    pub fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        scaled_distance(a, &self.beside(b, a), &self.coarse_scale(a))
    }

    /// The domain as limits for a trace, in which a parameter takes at least `steps` steps to
    /// cross its range.
    pub fn limits(&self, steps: f64) -> Vec<Limit> {
        let limit = |(index, interval): (usize, &Interval)| {
            let stride = if index < self.n { f64::INFINITY } else { interval.width() / steps };
            Limit { index, low: interval.low, high: interval.high, stride }
        };
        self.domain
            .iter()
            .enumerate()
            .filter(|(_, d)| d.low.is_finite() || d.high.is_finite())
            .map(limit)
            .collect()
    }

    /// Moves z onto the domain, and says whether rounding alone had put it outside.
    pub fn pull_inside(&self, z: &mut [f64]) -> bool {
        let mut inside = true;
        for ((z, interval), floor) in z.iter_mut().zip(&self.domain).zip(&self.floors) {
            let nearest = z.clamp(interval.low, interval.high) + 0.0;
            inside &= (*z - nearest).abs() <= INSIDE * nearest.abs().max(*floor);
            *z = nearest;
        }
        inside
    }

    /// z with each variable that is zero made a tiny positive number.
    pub fn just_above_zero(&self, z: &[f64]) -> Vec<f64> {
        let mut above = z.to_vec();
        above
            .iter_mut()
            .zip(&self.natural)
            .filter(|(x, _)| **x == 0.0)
            .for_each(|(x, size)| *x = JUST_ABOVE_ZERO * size);
        above
    }

    /// The gains of every output, then the losses.
    pub(crate) fn balance(&self) -> &Function {
        self.balance.get_or_init(|| {
            self.function.derived(|graph, outputs| {
                let nonnegative = |input: usize| {
                    self.domain.get(input).is_some_and(|interval| interval.low >= 0.0)
                };
                let split = graph.gains_and_losses(outputs, nonnegative);
                [0, 1].iter().flat_map(|&side| split.iter().map(move |pair| pair[side])).collect()
            })
        })
    }

    /// A point of the domain that is special in no way.
    pub fn arbitrary_point(&self, random: &mut fastrand::Rng, decades: f64) -> Vec<f64> {
        sizes::arbitrary_point(random, &self.natural, &self.domain, decades)
    }
}

fn expressions(model: &Model, laws: &[Law], mut graph: Graph) -> (Graph, Vec<Expr>) {
    let mut outputs = model.rates.clone();
    let variables: Vec<Expr> = (0..outputs.len()).map(|i| graph.input(i)).collect();
    if model.kind == Kind::Map {
        outputs
            .iter_mut()
            .zip(&variables)
            .for_each(|(output, &x)| *output = graph.subtract(*output, x));
        // An angle is fixed if it moves by whole turns.
        for &Angle { variable: i, .. } in &model.angles {
            let (share, half) = (graph.times(1.0 / TAU, outputs[i]), graph.constant(0.5));
            let share = graph.add(share, half);
            let turns = graph.unary(Unary::Floor, share);
            let whole = graph.times(TAU, turns);
            outputs[i] = graph.subtract(outputs[i], whole);
        }
    }
    for law in laws {
        let mut weighted = |values: &[Expr]| {
            let terms: Vec<Expr> =
                law.terms().map(|(i, weight)| graph.times(weight, values[i])).collect();
            graph.sum(terms)
        };
        let (amount, total) = (weighted(&variables), weighted(&model.initial));
        outputs.push(graph.subtract(amount, total));
    }
    (graph, outputs)
}
