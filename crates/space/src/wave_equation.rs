//! Travelling fronts u(x − ct) as connecting orbits of Du″ + cu′ + f(u) = 0.
//!
//! Between two stable states the speed is an unknown of that problem. Into an unstable state there is a front
//! at each speed from the least up. That is the linear speed (pulled), unless the slow mode of the leading edge
//! is negative there; it is then the speed at which that mode vanishes (pushed).

use bifurca_cycles::{Connection, Profile};
use bifurca_model::{Function, Graph};
use bifurca_numerics::{dot, find_root, scaled_distance};

use crate::Medium;
use crate::invasion::Invasion;
use crate::tolerance::{AT_JUMP, JUMP, LEADING_EDGE, OUTSIDE, SPEED_ERROR, SPEED_STEP};

/// The index of the speed among a profile's numbers.
const SPEED: [usize; 1] = [0];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FrontKind {
    Pulled,
    Pushed,
    Bistable,
}

#[derive(Debug, Clone)]
pub struct Front {
    pub kind: FrontKind,
    /// Its coordinates are the variables, then the slopes of those that move.
    pub orbit: Connection,
    pub linear_speed: Option<f64>,
    /// Whether a finer mesh gives the same speed and the same state behind.
    pub is_accurate: bool,
    /// The variables that are zero all along it.
    pub(crate) absent: Vec<usize>,
}

impl Front {
    /// One within its own error of 0 is 0.
    pub fn speed(&self) -> f64 {
        let (speed, usual) =
            (self.orbit.profile.numbers()[0], self.orbit.sizes[self.orbit.from.len()]);
        if speed.abs() < SPEED_ERROR.powf(1.5) * usual { 0.0 } else { speed }
    }
}

pub(crate) struct WaveEquation<'a> {
    medium: &'a Medium,
    /// The variables that diffuse.
    pub movers: Vec<usize>,
    absent: Vec<usize>,
    /// The equations in z, whose last argument is the speed.
    field: Function,
}

impl<'a> WaveEquation<'a> {
    /// The `absent` variables are made to decay. They stay zero, and the orbit is isolated even where they
    /// could invade the state behind.
    pub fn new(medium: &'a Medium, absent: Vec<usize>) -> Self {
        let n = medium.system.n;
        let diffusion = medium.diffusion(&vec![0.0; n + 1]);
        let (movers, mut graph) =
            (Vec::from_iter((0..n).filter(|&i| diffusion[i] > 0.0)), Graph::default());
        let kinetics = &medium.system.function;
        let mut rates =
            kinetics.graph().copy_into(&mut graph, &kinetics.outputs()[..n], Graph::input);
        for &i in &absent {
            let own = graph.input(i);
            rates[i] = graph.times(-medium.system.natural_time.recip(), own);
        }
        let speed = graph.input(n + movers.len());
        let mut outputs = Vec::from_iter(rates.iter().map(|&rate| {
            let opposite = graph.negate(rate);
            graph.divide(opposite, speed)
        }));
        for (k, &i) in movers.iter().enumerate() {
            outputs[i] = graph.input(n + k);
            let carried = graph.multiply(speed, outputs[i]);
            let both = graph.add(carried, rates[i]);
            outputs.push(graph.times(-1.0 / diffusion[i], both));
        }
        let field = Function::new(graph, outputs, n + movers.len() + 1);
        Self { medium, movers, absent, field }
    }

    fn corrected(&self, guess: Connection, held: &[usize]) -> Option<Connection> {
        guess.corrected(&self.field, held, &self.medium.system.work)
    }

    /// The front whose speed is an unknown: between stable states or, above a linear speed, without the slow mode.
    pub fn of_one_speed(&self, mut guess: Connection, linear_speed: Option<f64>) -> Option<Front> {
        guess.steep = linear_speed > Some(0.0);
        let jump = self.jump(&guess);
        if let Some(z) = jump {
            // With the jump at an end of the mesh, each interval has smooth equations.
            let (own, k) = (&guess.profile, guess.anchor.0);
            let mut ends = Vec::from_iter(own.ends.iter().map(|end| end - z));
            ends.insert(ends.partition_point(|&end| end < 0.0), 0.0);
            ends.dedup();
            guess.anchor = (k, own.at(z)[k]);
            guess.profile = Profile::new(ends, own.numbers(), |place| own.at(place + z));
        }
        let kind = linear_speed.map_or(FrontKind::Bistable, |_| FrontKind::Pushed);
        let front = self.checked(self.corrected(guess, &[])?, &[], kind, linear_speed)?;
        let Connection { profile, anchor: (k, level), sizes, .. } = &front.orbit;
        let is_at_anchor = |z: f64| (profile.at(z)[*k] - level).abs() < AT_JUMP * sizes[*k];
        let is_accurate = front.is_accurate && self.jump(&front.orbit).is_none_or(is_at_anchor);
        (Some(front.speed()) > linear_speed).then_some(Front { is_accurate, ..front })
    }

    /// The first place where a rate jumps. Halving an interval keeps the larger change, which only a jump survives.
    fn jump(&self, orbit: &Connection) -> Option<f64> {
        (!self.field.graph().clone().switches(self.field.outputs()).is_empty()).then_some(())?;
        let mut field = self.field.evaluator::<f64>();
        let mut rates = |z: f64| {
            let arguments = [&orbit.profile.at(z), orbit.profile.numbers()].concat();
            Vec::from_iter(field.value(&arguments).values())
        };
        let mut change = |a: f64, b: f64| scaled_distance(&rates(a), &rates(b), &orbit.sizes);
        orbit.profile.ends.windows(2).find_map(|ends| {
            let (mut a, mut b, whole) = (ends[0], ends[1], change(ends[0], ends[1]));
            for _ in 0..45 {
                let middle = 0.5 * (a + b);
                (a, b) =
                    if change(a, middle) > change(middle, b) { (a, middle) } else { (middle, b) };
            }
            (change(a, b) > JUMP * whole.max(OUTSIDE * change(0.0, ends[0]))).then_some(a)
        })
    }

    /// The front of the same family at a speed above its least.
    pub fn at_speed(&self, front: &Front, speed: f64) -> Option<Front> {
        self.checked(
            self.moved(Connection { steep: false, ..front.orbit.clone() }, speed)?,
            &SPEED,
            front.kind,
            front.linear_speed,
        )
    }

    /// The orbit at another speed, reached in steps.
    fn moved(&self, mut orbit: Connection, speed: f64) -> Option<Connection> {
        let mut stride = SPEED_STEP;
        for _ in 0..60 {
            let (mut guess, now) = (orbit.clone(), orbit.profile.numbers()[0]);
            let next = speed.clamp(now / stride, now * stride);
            guess.profile.numbers_mut()[0] = next;
            match self.corrected(guess, &SPEED) {
                Some(found) if next == speed => return Some(found),
                Some(found) => orbit = found,
                None => {
                    stride = Some((next / now).max(now / next).sqrt()).filter(|&own| own > 1.001)?
                }
            }
        }
        None
    }

    /// The amplitude of the slow mode, in which the front's own side counts as positive.
    fn slow_amplitude(&self, orbit: &Connection, invasion: &Invasion) -> f64 {
        let (n, own) = (self.medium.system.n, &orbit.profile);
        let offset = |u: &[f64]| Vec::from_iter((0..n).map(|i| u[i] - orbit.to[i]));
        let (lambda, [of_state, of_slope]) =
            invasion.slow_mode(own.numbers()[0], &offset(&own.at(0.0)));
        let z = (-LEADING_EDGE.ln() / lambda).min(own.ends[own.ends.len() - 1]);
        let u = own.at(z);
        let slopes: f64 =
            self.movers.iter().zip(&u[n..]).map(|(&i, slope)| of_slope[i] * slope).sum();
        (dot(&of_state, &offset(&u)) + slopes) * (lambda * z).exp()
    }

    /// The front of least speed into an unstable state.
    pub fn slowest(&self, guess: Connection, invasion: &Invasion) -> Option<Front> {
        // Well below a pushed speed there is no orbit at all, so the search starts at the guess or above it.
        let (linear, first) = (invasion.linear_speed, guess.profile.numbers()[0]);
        let mut orbit = [1.0, SPEED_STEP.sqrt(), SPEED_STEP.powi(2)].iter().find_map(|factor| {
            let mut guess = guess.clone();
            guess.profile.numbers_mut()[0] = factor * first;
            self.corrected(guess, &SPEED)
        })?;
        let mut here = (orbit.profile.numbers()[0], self.slow_amplitude(&orbit, invasion));
        let mut amplitude_at = |speed: f64| {
            if orbit.profile.numbers()[0] != speed {
                orbit = self.moved(orbit.clone(), speed)?;
            }
            Some(self.slow_amplitude(&orbit, invasion))
        };
        let mut stride = SPEED_STEP.powf(0.125);
        for _ in 0..40 {
            if here.0 <= linear && here.1 >= 0.0 {
                return self.checked(orbit, &SPEED, FrontKind::Pulled, Some(linear));
            }
            let speed = if here.1 < 0.0 { here.0 * stride } else { linear.max(here.0 / stride) };
            let Some(next) = amplitude_at(speed).map(|amplitude| (speed, amplitude)) else {
                stride = Some(stride.powf(0.25)).filter(|&own| own > 1.001)?;
                continue;
            };
            if (here.1 < 0.0) != (next.1 < 0.0) {
                let [low, high] = if here.0 < speed { [here, next] } else { [next, here] };
                let speed =
                    find_root(&mut amplitude_at, low, high, 0.001 * SPEED_ERROR * linear).ok()?;
                return self.pushed(self.moved(orbit, speed)?, invasion);
            }
            (here, stride) = (next, SPEED_STEP.min(stride.powf(1.5)));
        }
        None
    }

    /// On a finer mesh the slow mode must vanish within the error that is promised.
    fn pushed(&self, orbit: Connection, invasion: &Invasion) -> Option<Front> {
        let (speed, linear) = (orbit.profile.numbers()[0], invasion.linear_speed);
        let beside = [-1.0, 1.0].map(|side| {
            let moved =
                self.moved(orbit.clone(), (speed * (1.0 + side * SPEED_ERROR)).max(linear))?;
            let finer = moved.refined(&self.field, &SPEED, &self.medium.system.work)?;
            Some(side * self.slow_amplitude(&finer, invasion))
        });
        let front = self.checked(orbit, &SPEED, FrontKind::Pushed, Some(linear))?;
        Some(Front {
            is_accurate: front.is_accurate && beside.iter().all(|own| *own > Some(0.0)),
            ..front
        })
    }

    /// The front on a finer mesh, if it keeps to the bounds.
    fn checked(
        &self,
        orbit: Connection,
        held: &[usize],
        kind: FrontKind,
        linear_speed: Option<f64>,
    ) -> Option<Front> {
        let finer = orbit.clone().refined(&self.field, held, &self.medium.system.work)?;
        let [speed, other] = [&finer, &orbit].map(|own| own.profile.numbers()[0]);
        let is_accurate = (speed - other).abs()
            <= SPEED_ERROR * speed.abs().max(SPEED_ERROR.sqrt() * orbit.sizes[orbit.from.len()])
            && match orbit.wall {
                None => scaled_distance(&finer.from, &orbit.from, &orbit.sizes),
                Some(_) => {
                    scaled_distance(&finer.profile.at(0.0), &orbit.profile.at(0.0), &orbit.sizes)
                }
            } < SPEED_ERROR;
        let bounds = &self.medium.system.domain[..self.medium.system.n];
        let is_inside = |end: usize| {
            let values = finer.profile.at_end(end).iter().zip(bounds).zip(&finer.sizes);
            values
                .into_iter()
                .all(|((&u, own), size)| (u - u.clamp(own.low, own.high)).abs() < OUTSIDE * size)
        };
        (0..finer.profile.ends.len()).all(is_inside).then_some(Front {
            kind,
            orbit: finer,
            linear_speed,
            is_accurate,
            absent: self.absent.clone(),
        })
    }
}
