//! Time series.

use bifurca_base::Particulars;
use bifurca_base::{Stage, WarningCode, Work};
use bifurca_dynamics::{Dynamics, Halt, PeakFinder, Peaks, Trajectory};
use bifurca_epidemic::{Infections, Origin, Outbreak, disease_free};
use bifurca_model::{Kind, Model};
use bifurca_numerics::power_spectrum;

use super::rotation::rotation_number;
use super::{TimeOptions, compared, default_quantity, peaks_of, start, starts};
use crate::outbreak::Course;
use crate::result::{Header, PowerSpectrum, Run, Simulation};
use crate::tolerance::{LAST_SAMPLE, SAME_ROTATION, TRUE_PEAK};
use crate::{Error, text};

/// The number of evenly spaced samples from which the spectrum of a flow is taken.
const SPECTRUM_SAMPLES: f64 = 32768.0;

/// Of the peak of infection. A smaller change does not show in a figure.
const VISIBLE: f64 = 0.01;

/// The progress of a solution is counted in this many parts of its time.
const PARTS: usize = 100;

/// The solutions from the initial state and from any further starts.
pub fn simulate(model: &Model, options: &TimeOptions, work: &Work) -> Result<Simulation, Error> {
    let model = &starts::started(model, options, work)?;
    let (name, others) = compared(model, options)?;
    // Panels that are compared have the same time.
    let all = if others.is_empty() { std::slice::from_ref(model) } else { &others };
    let times = all
        .iter()
        .map(|own| telling_time(&Dynamics::new(own, None, work), options))
        .collect::<Result<Vec<_>, _>>()?;
    let options = &TimeOptions {
        until: times.into_iter().reduce(f64::max).or(options.until),
        ..options.clone()
    };
    let mut whole = single(model, options, work)?;
    for other in others.iter().take_while(|_| !work.is_cancelled()) {
        let part = single(other, options, work)?;
        whole.header.absorb(
            &part.header,
            name.as_ref().map(|name| (name.as_str(), part.header.parameters[name])),
        );
        whole.comparisons.push(part);
    }
    whole.header.conclude(work);
    Ok(Simulation { compared: name, ..whole })
}

/// The usual time is that of the slowest rate, such as births. An infection that is over long before gets its own.
fn telling_time(dynamics: &Dynamics, options: &TimeOptions) -> Result<f64, Error> {
    let (model, until) = (dynamics.model, options.until(dynamics)?);
    let is_given =
        options.until.or(model.until).or(options.passed_over).is_some() || options.spectrum;
    if is_given || model.infected.is_empty() || dynamics.forced || model.kind == Kind::Map {
        return Ok(until);
    }
    let path = bifurca_dynamics::simulate(dynamics, &dynamics.system.initial, until, |_, _| {});
    let moving = last_change(model, &path.times, &path.states)
        .filter(|&own| own > 0.0 && own < 0.1 * until && path.halt.is_none());
    Ok(moving.and_then(|own| crate::significant(2.0 * own, 1).parse().ok()).unwrap_or(until))
}

/// The last time at which the infected are visibly far from where they end.
pub(crate) fn last_change(model: &Model, times: &[f64], states: &[Vec<f64>]) -> Option<f64> {
    let cases = Vec::from_iter(
        states.iter().map(|state| model.infected.iter().map(|&i| state[i]).sum::<f64>()),
    );
    let (last, most) = (cases.last()?, cases.iter().copied().fold(0.0, f64::max));
    cases.iter().rposition(|own| (own - last).abs() > VISIBLE * most).map(|k| times[k])
}

fn single(model: &Model, options: &TimeOptions, work: &Work) -> Result<Simulation, Error> {
    let dynamics = Dynamics::new(model, None, work);
    let (until, mut header) = (options.until(&dynamics)?, Header::new(model));
    if model.draft.initial.is_empty() {
        header.warn(WarningCode::NoInitial);
    }
    let infected = peaks_of(&dynamics, &default_quantity(model))?;
    let watched = peaks_of(&dynamics, &options.quantity(model))?;
    let outbreak = outbreak_of(&dynamics);
    let course = outbreak.as_ref().map(|(infections, own)| Course::new(&dynamics, infections, own));
    let mut series = options.spectrum.then(|| Series::new(model.kind, until, &watched));

    let (starts, mut runs) = (options.changes(model)?, Vec::new());
    work.begin(Stage::Solutions, Some(PARTS * starts.len()));
    for changes in starts {
        let state = start(&dynamics, &changes, 0.0);
        let (path, peak) = follow(
            &dynamics,
            &state,
            until,
            &infected,
            series.as_mut().filter(|_| runs.is_empty()),
        );
        warn(&dynamics, &path, &mut header);
        let has_cases = model.infected.iter().map(|&i| state[i]).sum::<f64>() > 0.0;
        let path = path.after(options.passed_over()?);
        let peak = peak.filter(|own| own[0] >= path.times[0]);
        runs.push(Run {
            start: if path.times[0] > 0.0 { state.clone() } else { Vec::new() },
            blow_up: path.times.last().copied().filter(|_| path.halt == Some(Halt::BlowUp)),
            stiff: path.stiff,
            peak: peak.map(|peak| peak[1]),
            peak_time: peak.map(|peak| peak[0]),
            final_size: (course.as_ref().filter(|_| has_cases && path.halt.is_none()))
                .and_then(|course| course.size(&state, 0.0)?.final_size),
            rotation_number: settled_rotation_number(&dynamics, &path),
            times: path.times,
            states: path.states,
        });
    }
    let spectrum = series
        .filter(|_| !work.is_cancelled())
        .map(|series| series.spectrum(options.quantity(model)));
    let hosts = outbreak.as_ref().map(|own| &own.1.hosts).filter(|hosts| **hosts != model.infected);
    let final_size_of = hosts.map_or(Vec::new(), |hosts| text::names(model, hosts));
    header.conclude(work);
    Ok(Simulation {
        header,
        run: runs.remove(0),
        other_runs: runs,
        final_size_of,
        spectrum,
        ..Simulation::default()
    })
}

/// That of the last three quarters of a solution, if its last half gives the same.
fn settled_rotation_number(dynamics: &Dynamics, path: &Trajectory) -> Option<f64> {
    let [longer, shorter] = [0.25, 0.5].map(|share| {
        let from = path.times.partition_point(|&t| t < share * path.times[path.times.len() - 1]);
        rotation_number(dynamics, 0.0, &path.times[from..], &path.states[from..])
    });
    longer.filter(|own| shorter.is_some_and(|other| (own - other).abs() < SAME_ROTATION))
}

fn outbreak_of(Dynamics { model, system, .. }: &Dynamics) -> Option<(Infections, Outbreak)> {
    let infections =
        (!model.infected.is_empty()).then(|| Infections::new(model, &system.natural))?;
    match disease_free(model, system, &infections, 0.0).ok()?.origin {
        Origin::Start(outbreak) => Some((infections, outbreak)),
        _ => None,
    }
}

/// The solution from `state`, with the time and the height of the infected's peak if that is between its ends.
fn follow(
    dynamics: &Dynamics,
    state: &[f64],
    until: f64,
    infected: &Peaks,
    mut series: Option<&mut Series>,
) -> (Trajectory, Option<[f64; 2]>) {
    let (model, n, mut infected) = (dynamics.model, state.len(), infected.finder(0.0));
    let mut peak = [0.0, f64::NEG_INFINITY];
    let path = bifurca_dynamics::simulate(dynamics, state, until, |step, state_at| {
        let [before, now] = step.map(|t| (PARTS as f64 * t / until) as usize);
        if now > before {
            dynamics.system.work.advance(Stage::Solutions, now - before);
        }
        let candidate = match model.kind {
            _ if model.infected.is_empty() => None,
            Kind::Flow => infected.within(step, [n, n], state_at),
            Kind::Map => Some([step[1], infected.at(step[1], [n, n], state_at)[0]]),
        };
        peak = candidate.filter(|candidate| candidate[1] > peak[1]).unwrap_or(peak);
        series.iter_mut().for_each(|series| series.sample_until(step[1], n, state_at));
    });
    let total = |state: &[f64]| model.infected.iter().map(|&i| state[i]).sum::<f64>();
    let at_ends = total(state).max(total(&path.states[path.states.len() - 1]));
    let is_peak = peak[1] > (1.0 + TRUE_PEAK) * at_ends && path.halt != Some(Halt::Cancelled);
    (path, is_peak.then_some(peak))
}

/// Says so if a solution stops early, or leaves its bounds.
fn warn(Dynamics { model, system, .. }: &Dynamics, path: &Trajectory, header: &mut Header) {
    let (end, last) = (path.times[path.times.len() - 1], &path.states[path.states.len() - 1]);
    match path.halt {
        None | Some(Halt::Cancelled) => {}
        Some(Halt::BlowUp) => header.fall_short(WarningCode::BlowUp.at("t", end)),
        Some(_) => header
            .fall_short(WarningCode::SolutionStuck.at("t", end).in_state(&model.variables, last)),
    }
    let outside = |state: &Vec<f64>| {
        (0..system.n).find(|&i| {
            !model.bounds[i].contains(state[i]) && !system.pull_inside(&mut state.clone())
        })
    };
    if let Some((t, i)) =
        path.times.iter().zip(&path.states).find_map(|(t, state)| Some((t, outside(state)?)))
    {
        header.warn(WarningCode::OutsideBounds.of([&model.variables[i]]).at("t", *t));
    }
}

/// Evenly spaced samples of a quantity, over the last three quarters of a run.
struct Series<'a> {
    quantity: PeakFinder<'a>,
    since: f64,
    spacing: f64,
    samples: Vec<f64>,
}

impl<'a> Series<'a> {
    fn new(kind: Kind, until: f64, quantity: &'a Peaks) -> Self {
        let (since, spacing) = match kind {
            Kind::Map => ((0.25 * until).floor().max(until - 32.0 * SPECTRUM_SAMPLES), 1.0),
            Kind::Flow => (0.25 * until, 0.75 * until / SPECTRUM_SAMPLES),
        };
        Self { quantity: quantity.finder(0.0), since, spacing, samples: Vec::new() }
    }

    fn sample_until(&mut self, end: f64, n: usize, state_at: &dyn Fn(f64, &mut [f64])) {
        while let t = self.since + (self.samples.len() + 1) as f64 * self.spacing
            && t <= end + LAST_SAMPLE * self.spacing
        {
            self.samples.push(self.quantity.at(t, [n, n], state_at)[0]);
        }
    }

    fn spectrum(self, of: String) -> PowerSpectrum {
        let finite = power_spectrum(&self.samples, self.spacing)
            .into_iter()
            .filter(|pair| pair[1].is_finite());
        let (frequencies, power) = finite.map(|[frequency, power]| (frequency, power)).unzip();
        PowerSpectrum { of, frequencies, power }
    }
}
