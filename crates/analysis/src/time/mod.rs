//! The analyses that follow solutions in time.

mod orbits;
mod portrait;
mod rotation;
mod simulate;
pub(crate) mod starts;

use bifurca_bifurcation::equilibria;
use bifurca_dynamics::{Dynamics, Peaks};
use bifurca_model::{Kind, Model};
use bifurca_numerics::{modulus, scaled_distance};

use crate::tolerance::RETRACED;
use crate::{Error, significant};
pub use orbits::orbits;
pub use portrait::portrait;
pub(crate) use simulate::last_change;
pub use simulate::simulate;

/// Choices for `simulate`, `orbits` and `portrait`. Each uses those that concern it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct TimeOptions {
    /// The end of a simulation; for a map, the number of iterations.
    pub until: Option<f64>,
    /// Further starts, each as the variables in which it differs from the initial state.
    pub starts: Vec<Vec<(String, f64)>>,
    /// Whether `simulate` gives the power spectrum.
    pub spectrum: bool,
    /// The quantity of the spectrum, or at whose maxima a flow is sampled. By default it is the sum
    /// of the infected, or the first variable.
    pub quantity: Option<String>,
    /// How many parameter values `orbits` takes, both ends included.
    pub steps: Option<usize>,
    /// How many samples `orbits` passes over at each.
    pub transient: Option<usize>,
    /// How many it keeps.
    pub keep: Option<usize>,
    /// The variables on the two axes of a portrait.
    pub axes: [Option<String>; 2],
    /// The part of each axis that a portrait shows.
    pub window: [Option<[f64; 2]>; 2],
    /// The time that `simulate` and `portrait` leave out at the start of each solution.
    pub passed_over: Option<f64>,
    /// A parameter and values of it, for each of which `simulate` or `portrait` is done too.
    pub compare: Option<(String, Vec<f64>)>,
    /// The variable on a third axis of a portrait.
    pub third_axis: Option<String>,
    /// Whether a portrait gives the signs of the rates between the nullclines.
    pub signs: bool,
    /// Whether it has Poincaré's disc.
    pub infinity: bool,
    /// Whether it has cycles from the model's diagram.
    pub family: bool,
    /// Whether it has the return map of `quantity`.
    pub return_map: bool,
    /// The variable that it takes as slow.
    pub slow: Option<String>,
    /// The iterates of a map that it adds to the cobweb.
    pub iterates: Vec<usize>,
    /// Expressions that it draws against its first axis, in place of the state space.
    pub graphs: Vec<String>,
}

/// The sum of the infected, or the first variable, as an expression.
pub fn default_quantity(model: &Model) -> String {
    let infected: Vec<&str> = model.infected.iter().map(|&i| model.variables[i].as_str()).collect();
    if infected.is_empty() { model.variables[0].clone() } else { infected.join(" + ") }
}

fn peaks_of(dynamics: &Dynamics, quantity: &str) -> Result<Peaks, Error> {
    let (_, graph, expr) = dynamics.model.expression("--y", quantity)?;
    Ok(Peaks::new(dynamics, graph, expr))
}

impl TimeOptions {
    /// An angle that rotates has no maxima and no spectrum, so its cosine stands for it.
    fn quantity(&self, model: &Model) -> String {
        let text = self.quantity.clone().unwrap_or_else(|| default_quantity(model));
        let is_angle = model.variable(text.trim()).is_ok_and(|i| model.angle(i).is_some());
        match model.angles.last().filter(|_| is_angle) {
            Some(last) if self.quantity.is_none() => {
                format!("cos({})", model.variables[last.variable])
            }
            Some(_) => format!("cos({text})"),
            None => text,
        }
    }

    /// For every start, the initial state first, the variables that it changes.
    fn changes(&self, model: &Model) -> Result<Vec<Vec<(usize, f64)>>, Error> {
        let indexed = |start: &Vec<(String, f64)>| {
            start.iter().map(|(name, value)| Ok((model.variable(name)?, *value))).collect()
        };
        [Ok(Vec::new())].into_iter().chain(self.starts.iter().map(indexed)).collect()
    }

    fn passed_over(&self) -> Result<f64, Error> {
        Some(self.passed_over.unwrap_or(0.0))
            .filter(|own| *own >= 0.0 && own.is_finite())
            .ok_or_else(|| Error::invalid("--transient should be a time that is not negative"))
    }

    /// The usual time follows any transient.
    fn until(&self, dynamics: &Dynamics) -> Result<f64, Error> {
        let first = self.passed_over()?;
        let until = self.until.unwrap_or_else(|| {
            first + dynamics.model.until.unwrap_or_else(|| telling_duration(dynamics))
        });
        match dynamics.model.kind {
            _ if !(until > 0.0 && until.is_finite()) => {
                Err(Error::invalid("--until should be a positive time"))
            }
            _ if until <= first => Err(Error::invalid("--transient should be less than --until")),
            Kind::Map if first.fract() != 0.0 => {
                Err(Error::invalid("for a map, --transient is a whole number of iterations"))
            }
            Kind::Map if until.fract() != 0.0 || until > 1e9 => {
                Err(Error::invalid("for a map, --until is a whole number of iterations, up to 1e9"))
            }
            _ => Ok(until),
        }
    }
}

/// The name of the parameter that is compared, and the model at each of its values.
fn compared(model: &Model, options: &TimeOptions) -> Result<(Option<String>, Vec<Model>), Error> {
    let Some((name, values)) = &options.compare else { return Ok((None, Vec::new())) };
    let name = model.parameters[model.parameter(name)?].clone();
    let at = |&value: &f64| {
        let mut other = model.clone();
        other.set(&name, value).map(|()| other)
    };
    Ok((Some(name.clone()), values.iter().map(at).collect::<Result<_, _>>()?))
}

/// The first of some growing multiples of a time by which the solution has come to rest or back to its own path,
/// to within this part of its extent.
fn until_retraced(dynamics: &Dynamics, start: &[f64], until: f64, within: f64) -> f64 {
    let is_enough = |until: &f64| {
        let path = bifurca_dynamics::simulate(dynamics, start, *until, |_, _| {});
        let swing = |i: usize| {
            path.states
                .iter()
                .map(|own| (own[i] - start[i]).abs())
                .fold(f64::MIN_POSITIVE, f64::max)
        };
        let (swings, last) =
            (Vec::from_iter((0..start.len()).map(swing)), &path.states[path.states.len() - 1]);
        let earlier = &path.states[..path.times.partition_point(|&t| t < 0.75 * until)];
        // Between the points of a fast stretch the path is a chord.
        let is_near = |pair: &[Vec<f64>]| {
            let [a, b] = [&pair[0], &pair[1]].map(|own| dynamics.system.beside(own, last));
            scaled_distance(&a, last, &swings) < within + 0.5 * scaled_distance(&a, &b, &swings)
        };
        path.halt.is_some() || earlier.windows(2).any(is_near)
    };
    [1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0]
        .map(|times| times * until)
        .into_iter()
        .find(is_enough)
        .unwrap_or(until)
}

/// The initial state with some variables changed. In proportions the changes are counts, as `initial` is.
fn start(dynamics: &Dynamics, changes: &[(usize, f64)], parameter: f64) -> Vec<f64> {
    let model = dynamics.model;
    let written = model.counts.as_ref().map_or(&model.initial, |counts| &counts.initial);
    let mut state: Vec<f64> =
        written.iter().map(|&expr| dynamics.value_of(expr, parameter)).collect();
    changes.iter().for_each(|&(i, value)| state[i] = value);
    if let Some(counts) = &model.counts {
        let total: f64 = counts.members.iter().map(|&i| state[i]).sum();
        state.iter_mut().for_each(|x| *x /= total);
    }
    state
}

/// A time in which the solution settles, or oscillates some twenty times.
fn telling_duration(dynamics: &Dynamics) -> f64 {
    let system = &dynamics.system;
    if dynamics.model.kind == Kind::Map {
        return 100.0;
    }
    if let Some(period) = dynamics.period(0.0) {
        return 20.0 * period;
    }
    let mut workspace = system.workspace();
    let spectra: Vec<_> =
        equilibria(system, 0.0).points().iter().filter_map(|z| workspace.spectrum(z)).collect();
    let any_stable = spectra.iter().any(|spectrum| spectrum.is_stable());
    let relevant = spectra
        .iter()
        .filter(|spectrum| spectrum.is_stable() == any_stable && !spectrum.has_zero());
    let settles = |value: bifurca_numerics::Complex| {
        (if any_stable { 8.0 } else { 40.0 } / value.re.abs()).min(125.0 / value.im.abs())
    };
    let at_start = || {
        let spectrum = workspace.spectrum(&[system.initial.as_slice(), &[0.0]].concat())?;
        let first = Some(10.0 / spectrum.values().map(modulus).fold(0.0, f64::max))
            .filter(|own| own.is_normal())?;
        // With no equilibrium to tell the time, as in an outbreak, the solution itself does.
        Some(until_retraced(dynamics, &system.initial, first, RETRACED[1]))
    };
    let duration = relevant
        .flat_map(|spectrum| spectrum.values().map(settles))
        .reduce(f64::max)
        .or_else(at_start);
    significant(
        duration.filter(|duration| duration.is_normal()).unwrap_or(50.0 * system.natural_time),
        1,
    )
    .parse()
    .unwrap_or(100.0)
}
