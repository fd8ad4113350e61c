//! Orbits that no known bifurcation leads to, sought where solutions settle.
//!
//! This finds stable ones, and in the plane unstable ones too, by going back in time. Under
//! forcing and for maps, a solution that nearly repeats on its way also leads to unstable ones.

mod laps;
mod runner;
mod starts;
mod strobe;

use bifurca_base::Estimate;

use crate::CyclePoint;
use crate::coordinates::{Atlas, Clock};
use crate::seed::Seed;
use crate::tolerance::orbit::ABSENT;
use crate::tolerance::search::{ISOLATED, ROUNDS, SETTLED, SETTLING, SMALL_SPIRAL, TINY_GUESS};
use runner::Runner;
pub use starts::RoughEquilibrium;
pub(crate) use starts::{Start, at_rest, scattered, usual};
pub(crate) use strobe::{NearReturn, after_transient, forced_mesh};

/// A solution that is still drifting after its rounds gets them again, but not for ever.
const MOST_PASSES: usize = 3;

/// What becomes of a solution.
pub(crate) enum Fate<'a> {
    /// It comes to rest, leaves the bounds, is still dying down, or settles on a known orbit.
    Accounted,
    /// It settles on this exact orbit.
    Orbit(Seed<'a>),
    /// It keeps moving, and has repeated on no orbit that could be computed.
    Wanders {
        /// Where it has come to, with a trace of every population that it lacks.
        last: Start<'a>,
        /// The least and the greatest value of each variable, of late.
        extremes: Vec<[f64; 2]>,
    },
}

pub(crate) struct Outcome<'a> {
    pub fate: Fate<'a>,
    pub near_returns: Vec<NearReturn<'a>>,
    /// In intervals that were linearised, or steps that take as long.
    pub cost: usize,
}

/// Follows a solution, looking for periods of at most `longest` turns of a map or a forcing.
/// `is_known` is asked of each rough orbit, before the work of correcting it.
pub(crate) fn outcome<'a>(
    atlas: &Atlas<'a>,
    start: &Start<'a>,
    longest: usize,
    is_known: impl Fn(&CyclePoint) -> bool,
    near_returns_up_to: usize,
) -> Outcome<'a> {
    let mut outcome = Outcome { fate: Fate::Accounted, near_returns: Vec::new(), cost: 0 };
    let mut start = start.clone();
    for pass in 0..MOST_PASSES {
        let own = Start { coordinates: start.coordinates.apart(), ..start };
        let mut runner = Runner::new(&own);
        let found = fate(atlas, &mut runner, longest, &is_known).unwrap_or(Fate::Accounted);
        outcome.cost += runner.cost();
        if pass == 0 {
            outcome.near_returns = runner.near_returns(near_returns_up_to);
        }
        match found {
            // What goes on within a face attracts only if the absent cannot invade it.
            Fate::Wanders { last, .. }
                if runner.is_drifting()
                    || runner.has_lost_a_population()
                    || (pass == 0 && own.is_on_a_face()) =>
            {
                start = last
            }
            fate => return Outcome { fate, ..outcome },
        }
    }
    outcome
}

fn fate<'a>(
    atlas: &Atlas<'a>,
    runner: &mut Runner<'_, 'a>,
    longest: usize,
    is_known: &impl Fn(&CyclePoint) -> bool,
) -> Option<Fate<'a>> {
    let (start, mut shortest, mut spirals) = (runner.start, 0.0, false);
    let (clock, is_planar) = (start.coordinates.clock, start.coordinates.is_planar());
    for (round, &(steps, periods, gap)) in ROUNDS.iter().enumerate() {
        // In the plane there is nothing to wait for but a lap, which is short unless it has jumps.
        if is_planar && !runner.has_been_stiff && round + 2 >= ROUNDS.len() {
            break;
        }
        let until = runner.steps() + steps;
        let guess = match clock {
            Clock::Free => runner.lap(until, gap, shortest)?,
            Clock::Forced => runner.repeat(periods, gap, shortest as usize..=longest)?,
            Clock::Steps => runner.repeat(8 * periods, gap, shortest as usize..=longest)?,
        };
        shortest = 0.0;
        if let Some(guess) = guess {
            let guess = runner.without_waning(atlas, guess).without_remnants(atlas, ABSENT);
            let outline = CyclePoint { stable: start.forwards, ..guess.outline() };
            let is_at_rest = clock != Clock::Forced && outline.moments.is_smaller_than(TINY_GUESS);
            (!is_at_rest && !is_known(&outline)).then_some(())?;
            let exact = guess.corrected();
            // A solution that goes regularly round an equilibrium, on no cycle, is spiralling slowly.
            let is_at_rest = exact.as_ref().is_some_and(|seed| !seed.is_cycle());
            let has_failed = exact.is_none() && outline.moments.is_smaller_than(SMALL_SPIRAL);
            spirals = clock == Clock::Free && (is_at_rest || has_failed);
            if let Some(seed) = exact.filter(|_| !is_at_rest).and_then(Seed::once_round) {
                let growth = Estimate::new(seed.point().growth, ISOLATED);
                // Among the closed orbits around a centre, a multiplier is 1.
                (!growth.may_be_zero()).then_some(())?;
                if growth.is_negative() || is_planar {
                    return Some(Fate::Orbit(seed));
                }
                // On a face it may well have settled on an orbit that repels across it.
                (!start.is_on_a_face()).then_some(())?;
                // The solution may be on the doubled orbit, close by.
                shortest =
                    (1.5 * seed.orbit.period()).max(if clock == Clock::Free { 0.0 } else { 2.0 });
            }
        }
        while clock == Clock::Free && runner.steps() < until {
            runner.step(runner.horizon())?;
        }
        runner.end_round();
        (round < 3 || !runner.closes_in(SETTLING[usize::from(round > 3)])).then_some(())?;
    }
    (!is_planar && !spirals && !runner.is_dying_down(SETTLED)).then_some(())?;
    let extremes = runner.extremes();
    let last = runner.here().revived(atlas, &Vec::from_iter(extremes.iter().map(|own| own[1])))?;
    Some(Fate::Wanders { last, extremes })
}
