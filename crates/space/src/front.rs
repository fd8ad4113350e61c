//! Finding the fronts of a model, each from a simulation that the wave equation then corrects.

use bifurca_cycles::{Connection, Profile};
use bifurca_dynamics::Dynamics;
use bifurca_model::Model;
use bifurca_numerics::{add_scaled, dot, scaled_distance, scaled_max};

use crate::dispersion::null_vector;
use crate::invasion::Invasion;
use crate::rough_front::RoughFront;
use crate::tolerance::{
    CLEAR_OF_ENDS, FIRST_INVADERS, OUTSIDE, ROUGHLY_AT_REST, WALL_LAYER, ZERO_MARGIN,
};
use crate::uniform::{Fate, fate};
use crate::wave_equation::WaveEquation;
use crate::{Dispersion, Front, FrontKind, Medium};

/// Why a disturbance of an unstable state gives no front.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoFront {
    /// It grows without bound, so that none can follow.
    Escapes,
    NotFound,
}

/// The fronts of a model at its own parameters.
pub struct Fronts<'a> {
    pub medium: Medium,
    dynamics: Dynamics<'a>,
}

impl<'a> Fronts<'a> {
    pub fn new(model: &'a Model, work: &bifurca_base::Work) -> Self {
        Self { medium: Medium::new(model, &[], work), dynamics: Dynamics::new(model, None, work) }
    }

    fn dispersion(&self, state: &[f64]) -> Dispersion {
        Dispersion::at(&self.medium, &[&state[..self.medium.system.n], &[0.0]].concat())
    }

    fn sizes_between(&self, states: &[&[f64]]) -> Vec<f64> {
        let size = |i: usize| states.iter().map(|own| own[i].abs()).fold(0.0, f64::max);
        let natural = self.medium.system.natural.iter().enumerate();
        natural
            .map(|(i, &natural)| {
                Some(size(i)).filter(|&own| own > OUTSIDE * natural).unwrap_or(natural)
            })
            .collect()
    }

    /// The slowest rate of change beside a state, and the length that diffusion covers in that time.
    fn scales_at(&self, state: &[f64]) -> Option<[f64; 2]> {
        let own = self.dispersion(state);
        let rates = own.eigenvalues(0.0).into_iter().map(|own| own.real_part());
        let rate = rates
            .filter(|own| !own.widened(ZERO_MARGIN).may_be_zero())
            .map(|own| own.value.abs())
            .reduce(f64::min)?;
        Some([rate, (own.diffusion.iter().copied().fold(0.0, f64::max) / rate).sqrt()])
    }

    /// The front from one stable state to another.
    pub fn between(&self, behind: &[f64], ahead: &[f64]) -> Option<Front> {
        self.of_one_speed(behind, ahead, None)
    }

    fn of_one_speed(
        &self,
        behind: &[f64],
        ahead: &[f64],
        linear_speed: Option<f64>,
    ) -> Option<Front> {
        let both = [behind, ahead].into_iter().filter_map(|state| self.scales_at(state));
        let [rate, length] = both.max_by(|a, b| a[0].total_cmp(&b[0]))?;
        let sizes = self.sizes_between(&[behind, ahead]);
        let rough =
            RoughFront::simulated(&self.medium, [behind, ahead], behind, [rate, length], sizes)?;
        let equation = WaveEquation::new(&self.medium, rough.absent());
        equation.of_one_speed(
            self.guess(&equation, &rough, [behind, ahead], [length, rate * length]),
            linear_speed,
        )
    }

    /// Each sense of a direction that leads into the bounds, with the length of the state's sizes.
    fn senses(&self, ahead: &[f64], direction: &[f64]) -> Vec<Vec<f64>> {
        let size = scaled_max(direction, &self.sizes_between(&[ahead]));
        let both =
            [1.0, -1.0].map(|sense| Vec::from_iter(direction.iter().map(|x| sense * x / size)));
        let is_inside =
            |own: &Vec<f64>| self.medium.system.pull_inside(&mut shifted(ahead, OUTSIDE, own));
        both.into_iter().filter(is_inside).collect()
    }

    /// The directions in which an unstable state can be invaded within the bounds. None if it has no single
    /// unstable direction that can spread.
    pub fn invaders(&self, ahead: &[f64]) -> Option<Vec<Vec<f64>>> {
        Some(self.senses(ahead, &Invasion::of(self.dispersion(ahead))?.direction()))
    }

    /// The other states to which the least disturbance leads from one with an eigenvalue 0.
    pub fn outcomes_of_neutral(&self, ahead: &[f64]) -> Vec<Vec<f64>> {
        let (n, sizes, mut found) =
            (ahead.len(), self.sizes_between(&[ahead]), Vec::<Vec<f64>>::new());
        let axes = (0..n).map(|k| Vec::from_iter((0..n).map(|i| f64::from(i == k))));
        let directions = [null_vector(self.dispersion(ahead).jacobian)].into_iter().chain(axes);
        for direction in directions.flat_map(|own| self.senses(ahead, &own)) {
            if let Fate::Rests(end) =
                fate(&self.dynamics, shifted(ahead, OUTSIDE, &direction), ahead, &sizes)
                && let Some(end) = self.at_rest(&end)
                && found
                    .iter()
                    .map(Vec::as_slice)
                    .chain([ahead])
                    .all(|own| scaled_distance(own, &end, &sizes) > FIRST_INVADERS)
            {
                found.push(end);
            }
        }
        found
    }

    /// The slowest front from one of those states. Faster ones have a tail that is not exponential.
    pub fn invading_neutral(&self, behind: &[f64], ahead: &[f64]) -> Option<Front> {
        self.of_one_speed(behind, ahead, Some(0.0))
    }

    /// The speed at which a small disturbance of an unstable state spreads.
    pub fn linear_speed(&self, ahead: &[f64]) -> Option<f64> {
        Some(Invasion::of(self.dispersion(ahead))?.linear_speed)
    }

    /// The slowest front with which a disturbance in one of the `invaders`' directions invades. Where the
    /// wake cannot be followed to rest, it is the leading part.
    pub fn invading(&self, ahead: &[f64], direction: &[f64]) -> Result<Front, NoFront> {
        let invasion = Invasion::of(self.dispersion(ahead)).ok_or(NoFront::NotFound)?;
        let (mut left, sizes) =
            (shifted(ahead, FIRST_INVADERS, direction), self.sizes_between(&[ahead]));
        self.medium.system.pull_inside(&mut left);
        let last = match fate(&self.dynamics, left.clone(), ahead, &sizes) {
            Fate::Escapes => return Err(NoFront::Escapes),
            Fate::Rests(last) => Some(last),
            Fate::GoesOn => None,
        };
        let (rate, length) = (invasion.growth, invasion.steepness.recip());
        let from_simulation = || {
            let last = last.as_deref().unwrap_or(&left);
            let mut rough = RoughFront::simulated(
                &self.medium,
                [&left, ahead],
                last,
                [rate, length],
                sizes.clone(),
            )?;
            rough.speed = rough.speed.max(invasion.linear_speed);
            let equation = WaveEquation::new(&self.medium, rough.absent());
            let whole = rough.with_wake(&self.dynamics, &sizes, rate).and_then(|whole| {
                let behind = self.at_rest(&whole.states[0])?;
                equation.slowest(
                    self.guess(&equation, &whole, [&behind, ahead], [length, rough.speed]),
                    &invasion,
                )
            });
            if whole.as_ref().is_some_and(|own| own.is_accurate) {
                return whole;
            }
            let part = rough.with_first_decline(
                &self.dynamics,
                direction,
                &sizes,
                2.0 * self.layer(rough.speed),
            );
            let mut guess =
                self.guess(&equation, &part, [&part.states[0], ahead], [length, rough.speed]);
            guess.wall = Some(ahead.len()..guess.from.len());
            equation.slowest(guess, &invasion).or(whole)
        };
        // A front that is pushed far above its linear speed has the width that the state behind gives it.
        from_simulation()
            .or_else(|| {
                self.of_one_speed(
                    &self.at_rest(last.as_ref()?)?,
                    ahead,
                    Some(invasion.linear_speed),
                )
            })
            .ok_or(NoFront::NotFound)
    }

    /// How far a wall behind a front is felt. Its effect falls as exp(−cz/D), or at worst half as fast.
    fn layer(&self, speed: f64) -> f64 {
        let diffusion = self.medium.diffusion(&vec![0.0; self.medium.system.n + 1]);
        WALL_LAYER * diffusion.into_iter().fold(0.0, f64::max) / speed
    }

    /// For a front of which only the leading part is known, the place where that begins.
    pub fn known_from(&self, front: &Front) -> Option<f64> {
        let first = front.orbit.profile.ends[0];
        front.orbit.wall.as_ref().map(|_| first + self.layer(front.speed()).min(-0.5 * first))
    }

    /// The state behind a front. For a leading part it is that at which the uniform solution from its last
    /// state comes to rest, if it does.
    pub fn behind(&self, front: &Front) -> Option<Vec<f64>> {
        let (n, orbit) = (self.medium.system.n, &front.orbit);
        let Some(z) = self.known_from(front) else { return Some(orbit.from[..n].to_vec()) };
        let present = |(i, u): (usize, &f64)| match () {
            _ if front.absent.contains(&i) => 0.0,
            _ if self.medium.system.domain[i].low == 0.0 => u.max(OUTSIDE.powi(2) * orbit.sizes[i]),
            _ => *u,
        };
        let start = orbit.profile.at(z)[..n].iter().enumerate().map(present).collect();
        match fate(&self.dynamics, start, &orbit.to[..n], &orbit.sizes[..n]) {
            Fate::Rests(end) => self.at_rest(&end),
            _ => None,
        }
    }

    /// The equilibrium beside a state at which a solution has come to rest, or that state if there is a continuum.
    fn at_rest(&self, state: &[f64]) -> Option<Vec<f64>> {
        let (mut workspace, mut z) = (self.medium.system.workspace(), [state, &[0.0]].concat());
        let isolated = workspace.equilibrium_near(&z, 1.0).filter(|(_, pivot)| {
            *pivot > ROUGHLY_AT_REST.powi(2) && self.medium.system.laws.is_empty()
        });
        z = isolated.map_or(z, |(z, _)| z);
        let sizes = self.sizes_between(&[&vec![0.0; state.len()]]);
        let mut on_face = Vec::from_iter(
            z.iter()
                .zip(&sizes)
                .map(|(&x, size)| if x.abs() < ROUGHLY_AT_REST.powi(2) * size { 0.0 } else { x }),
        );
        self.medium.system.pull_inside(&mut on_face).then_some(on_face)
    }

    /// The front of this model that continues one of a model like it.
    pub fn continuing(&self, earlier: &Front, ahead: &[f64]) -> Option<Front> {
        let (n, mut orbit) = (ahead.len(), earlier.orbit.clone());
        let behind = match orbit.wall {
            None => self.at_rest(&orbit.from[..n])?,
            Some(_) => orbit.from[..n].to_vec(),
        };
        let (k, level) = orbit.anchor;
        let share = Some((level - orbit.to[k]) / (orbit.from[k] - orbit.to[k]))
            .filter(|share| (0.0..1.0).contains(share));
        orbit.anchor.1 = share.map_or(level, |share| ahead[k] + share * (behind[k] - ahead[k]));
        orbit.from[..n].copy_from_slice(&behind);
        orbit.to[..n].copy_from_slice(ahead);
        let (mut workspace, mut absent) =
            (self.medium.system.function.evaluator::<f64>(), earlier.absent.clone());
        let mut middle = [&orbit.profile.at(0.0)[..n], &[0.0]].concat();
        absent.iter().for_each(|&i| middle[i] = 0.0);
        let rates = workspace.value(&middle);
        absent.retain(|&i| rates.get(i) == 0.0);
        let equation = WaveEquation::new(&self.medium, absent);
        if earlier.linear_speed.is_none_or(|speed| speed == 0.0) {
            let [first, last] =
                [&behind[..], ahead].map(|own| self.dispersion(own).growth(0.0).rate);
            (!first.is_positive() && !last.is_positive()).then_some(())?;
            return equation
                .of_one_speed(orbit, earlier.linear_speed.filter(|_| last.may_be_zero()));
        }
        let invasion = Invasion::of(self.dispersion(ahead))?;
        orbit.steep = false;
        let pushed = if earlier.kind == FrontKind::Pushed { earlier.speed() } else { 0.0 };
        orbit.profile.numbers_mut()[0] = invasion.linear_speed.max(pushed);
        let side = Vec::from_iter(
            earlier.orbit.profile.at(0.0).iter().zip(&earlier.orbit.to).map(|(u, end)| u - end),
        );
        // Near a threshold the profile changes too fast to serve as a guess.
        equation.slowest(orbit, &invasion).or_else(|| {
            let same_side = |own: &Vec<f64>| dot(own, &side[..n]) > 0.0;
            self.invading(ahead, &self.invaders(ahead)?.into_iter().find(same_side)?).ok()
        })
    }

    /// The front of the same family at a speed above its least.
    pub fn at_speed(&self, front: &Front, speed: f64) -> Option<Front> {
        WaveEquation::new(&self.medium, front.absent.clone()).at_speed(front, speed)
    }

    /// The last two are a length and a speed that are usual for it.
    fn guess(
        &self,
        equation: &WaveEquation,
        rough: &RoughFront,
        [behind, ahead]: [&[f64]; 2],
        [length, speed]: [f64; 2],
    ) -> Connection {
        let mut sizes = self.sizes_between(&Vec::from_iter(rough.states.iter().map(Vec::as_slice)));
        let [state, slopes] = rough.at(0.0);
        // One that goes from one level to another has its value at 0 in every front like this; a pulse may not.
        let rank = |&i: &usize| {
            (
                (behind[i] - state[i]) * (state[i] - ahead[i]) > (CLEAR_OF_ENDS * sizes[i]).powi(2),
                (slopes[i] / sizes[i]).abs().to_bits(),
            )
        };
        let steepest = (0..state.len()).max_by_key(rank).unwrap_or(0);
        sizes.extend(Vec::from_iter(equation.movers.iter().map(|&i| sizes[i] / length)));
        sizes.push(speed);
        let with_slopes = |[state, slopes]: [Vec<f64>; 2]| {
            state.into_iter().chain(equation.movers.iter().map(|&i| slopes[i])).collect()
        };
        let at_rest = |state: &[f64]| with_slopes([state.to_vec(), vec![0.0; state.len()]]);
        let profile =
            Profile::new(rough.places.clone(), &[rough.speed], |z| with_slopes(rough.at(z)));
        Connection {
            from: at_rest(behind),
            to: at_rest(ahead),
            profile,
            wall: None,
            steep: false,
            sizes,
            anchor: (steepest, state[steepest]),
        }
    }
}

fn shifted(state: &[f64], by: f64, direction: &[f64]) -> Vec<f64> {
    let mut state = state.to_vec();
    add_scaled(&mut state, by, direction);
    state
}
