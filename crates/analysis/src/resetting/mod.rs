//! How a stable cycle answers a kick or a pulse.

mod maps;
mod stimulus;
mod winding;

use bifurca_base::{Particulars, Stage, WarningCode, Work};
use bifurca_bifurcation::equilibria;
use bifurca_cycles::{Oscillator, RoughEquilibrium};
use bifurca_dynamics::Dynamics;
use bifurca_model::Model;
use rayon::prelude::*;

use crate::Error;
use crate::at_rest::prepared;
use crate::requirements::{conserved, require_flow};
use crate::result::{CyclePhase, Header, Resetting};
use stimulus::Stimulus;

/// The cycle is computed at no fewer phases than this.
const FEWEST_PHASES: usize = 400;
const USUAL_STEPS: usize = 100;
const MOST_STEPS: usize = 10_000;

/// Choices for `resetting`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ResettingOptions {
    /// What is added to some variables.
    pub kick: Vec<(String, f64)>,
    /// The values that some parameters take for the time `lasting`.
    pub pulse: Vec<(String, f64)>,
    /// How long a pulse lasts.
    pub lasting: Option<f64>,
    /// A range for the first number of the kick or the pulse, over which the new phase is mapped.
    pub sizes: Option<[f64; 2]>,
    /// Results are given at the phases k/N, for this N.
    pub steps: Option<usize>,
}

/// The phase response of the stable cycle at the given parameters.
pub fn resetting(
    model: &Model,
    options: &ResettingOptions,
    work: &Work,
) -> Result<Resetting, Error> {
    let steps = options.steps.unwrap_or(USUAL_STEPS);
    if !(1..=MOST_STEPS).contains(&steps) {
        return Err(Error::invalid(format!(
            "--steps is a number of phases, from 1 to {MOST_STEPS}"
        )));
    }
    let model = &prepared(model, work);
    require_flow(model, "resetting", &[])?;
    let (dynamics, mut result) = (Dynamics::new(model, None, work), Resetting::default());
    conserved(model, &dynamics.system)?;
    result.header = Header::new(model);
    let stimulus = Stimulus::of(&dynamics, options, &mut result)?;
    work.begin(Stage::Cycles, None);
    let (mut workspace, stride) = (dynamics.system.workspace(), FEWEST_PHASES.div_ceil(steps));
    let rough = |z: &Vec<f64>| RoughEquilibrium {
        state: z[..z.len() - 1].to_vec(),
        stable: workspace.spectrum(z).is_some_and(|own| own.is_stable()),
    };
    let at_rest = Vec::from_iter(equilibria(&dynamics.system, 0.0).points().iter().map(rough));
    match work.attempt(|| Oscillator::find(&dynamics, &at_rest, steps * stride)) {
        None => {}
        Some(None) => {
            let why = match at_rest.iter().any(|own| own.stable) {
                true => "the solutions that were tried come to rest or repeat on none",
                false => {
                    "the solutions that were tried settled on none, though an extremely stiff one can be missed"
                }
            };
            return Err(Error::NotApplicable(format!(
                "no stable cycle was found at these parameters: {why}; `diagram` shows where there is one, and --set goes there"
            )));
        }
        Some(Some(cycle)) => {
            describe(&cycle, stride, &mut result);
            let origin = vec![0.0; model.variables.len()];
            result.states.iter_mut().for_each(|own| *own = dynamics.system.beside(own, &origin));
            let is_plane = origin.len() == 2 && model.angles.is_empty();
            let repels = |state: &&[f64]| {
                let spectrum = dynamics.system.workspace().spectrum(&[state, &[0.0][..]].concat());
                spectrum.is_some_and(|own| own.count(1.0) >= 2)
            };
            let source = only_equilibrium(model, &cycle, &at_rest).filter(repels);
            work.begin(Stage::Solutions, None);
            work.amend(&mut result, |result| {
                stimulus.iter().for_each(|own| {
                    add_new_phases(&cycle, own, source.filter(|_| is_plane), stride, result)
                });
                result.isochrons = is_plane.then(|| maps::isochrons(model, &cycle));
                if let (Some(stimulus), Some(sizes)) = (&stimulus, options.sizes) {
                    maps::add_new_phases(&cycle, stimulus, source, sizes, result);
                }
            });
        }
    }
    result.header.conclude(work);
    Ok(result)
}

/// In the plane, an only cycle round an only equilibrium that repels leaves no other point without a phase. The
/// phase then winds as the bearing from that point does, which never changes fast. Beyond the plane, the bearing
/// from the only equilibrium amid the cycle merely suggests singular points.
fn only_equilibrium<'a>(
    model: &Model,
    cycle: &Oscillator,
    at_rest: &'a [RoughEquilibrium],
) -> Option<&'a [f64]> {
    let n = model.variables.len();
    (n > 1 && model.angles.is_empty() && cycle.rivals == 0).then_some(())?;
    let is_amid = |own: &&RoughEquilibrium| {
        let has = |i: usize, sign: f64| {
            cycle.states.iter().any(|on| sign * (on[i] - own.state[i]) >= 0.0)
        };
        n == 2 || (0..2).all(|i| has(i, 1.0) && has(i, -1.0))
    };
    match Vec::from_iter(at_rest.iter().filter(is_amid))[..] {
        [only] => Some(&only.state),
        _ => None,
    }
}

fn describe(cycle: &Oscillator, stride: usize, result: &mut Resetting) {
    let count = cycle.states.len();
    let point = |k: usize| CyclePhase {
        phase: k as f64 / count as f64,
        state: cycle.states[k].clone(),
        response: cycle.response[k].clone(),
    };
    result.period = cycle.period;
    result.multipliers = cycle.multipliers.iter().map(|own| [own.re, own.im]).collect();
    result.cycle = (0..count).step_by(count / FEWEST_PHASES).map(point).collect();
    for CyclePhase { phase, state, response } in (0..count).step_by(stride).map(point) {
        result.phases.push(phase);
        result.states.push(state);
        result.response.push(response);
    }
    if cycle.rivals > 0 {
        result.header.warn(WarningCode::OtherCycles.with("period", cycle.period));
    }
}

fn add_new_phases(
    cycle: &Oscillator,
    stimulus: &Stimulus,
    source: Option<&[f64]>,
    stride: usize,
    result: &mut Resetting,
) {
    let (count, given) = (cycle.states.len(), stimulus.sized(None));
    let (old, new) =
        (|k: usize| k as f64 / count as f64, |old: f64| given.new_phase(cycle, old, false));
    let places =
        Vec::from_iter((0..count).filter(|k| k % stride == 0 || k % (count / USUAL_STEPS) == 0));
    let mut curve: Vec<_> = places.par_iter().map(|&k| (old(k), new(old(k)))).collect();
    result.new_phases =
        places.iter().zip(&curve).filter(|own| own.0 % stride == 0).map(|(_, own)| own.1).collect();
    result.degree = winding::turns(&mut curve, new);
    if let Some(source) = source.filter(|_| curve.iter().all(|own| own.1.is_some())) {
        let of_cycle = winding::turns_of(count, |old| cycle.bearing(&cycle.state_at(old)?, source));
        let of_landing = winding::turns_of(count, |old| given.bearing(cycle, old, source));
        result.degree = of_landing.zip(of_cycle).map(|(own, sense)| own * sense);
    }
    match curve.iter().find(|own| own.1.is_none()) {
        Some(&(old, _)) => result.header.warn(WarningCode::NoReturn.with("phase", old)),
        None if result.degree.is_none() => result.header.warn(WarningCode::DegreeUndetermined),
        None => {}
    }
    result.transition = curve;
}
