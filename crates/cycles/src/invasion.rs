//! The branch on which populations invade an orbit where they were absent.
//!
//! Within one turn an invader may rise and fall through many decades, so the branch is entered in
//! logarithms. There the size of the invader is a regular coordinate, however small it is.

use bifurca_base::Estimate;
use bifurca_continuation::Corrector;
use bifurca_numerics::{Matrix, add_scaled};

use crate::collocation::Collocation;
use crate::coordinates::{Atlas, Coordinates};
use crate::orbit::Orbit;
use crate::seed::Seed;
use crate::tolerance::bifurcations::{
    INVADER_SIZES, NEUTRAL_GROWTH, PARAMETER_ERROR, QUADRATIC_DEPARTURE,
};
use crate::tolerance::orbit::{GUESS_REACH, SECOND_CORRECTION};

/// An orbit at which invaders neither grow nor decay from one turn to the next.
#[derive(Debug, Clone)]
pub(crate) struct Invasion {
    /// The orbit, with the invaders in logarithms, and peaking at their natural sizes or less.
    guess: Orbit,
    /// Sizes of the variables, which choose its coordinates.
    peaks: Vec<f64>,
    invaders: Vec<usize>,
}

/// How the branch of an invasion sets out.
pub(crate) struct Departure<'a> {
    pub seed: Seed<'a>,
    /// How the parameter moves as the invaders grow.
    pub slope: f64,
    /// Whether it moves only with the square of their size.
    pub is_pitchfork: bool,
}

impl Invasion {
    /// None if the critical disturbance has both signs, so that its branch is out of bounds.
    pub fn of(coordinates: &Coordinates, orbit: &Orbit) -> Option<Self> {
        let mut curve = Collocation::new(coordinates, orbit);
        curve.visit(&orbit.point, 0.0);
        let (absent, entries) = curve.transfers_of_absent();
        let m = absent.len();
        let transfers: Vec<Matrix> = entries
            .chunks_exact(m * m)
            .map(|all| Matrix::from_column_slice(m, m, all).abs())
            .collect();
        let logarithms = (0..m).find_map(|source| steady_spread(&transfers, source))?;

        let present: Vec<usize> = (0..m).filter(|&j| logarithms[0][j].is_finite()).collect();
        let top = logarithms.iter().flatten().copied().fold(f64::MIN, f64::max);
        let (mesh, mut guess) = (&orbit.mesh, orbit.clone());
        let invaders = Vec::from_iter(present.iter().map(|&j| coordinates.kept[absent[j]].0));
        let (natural, r) = (&coordinates.system.natural, coordinates.dimension());
        for node in 0..mesh.nodes() {
            let (interval, share) =
                (node / mesh.degree, (node % mesh.degree) as f64 / mesh.degree as f64);
            for (&j, &i) in present.iter().zip(&invaders) {
                let between =
                    (1.0 - share) * logarithms[interval][j] + share * logarithms[interval + 1][j];
                guess.point.y[node * r + absent[j]] = natural[i].ln() + between - top;
            }
        }
        guess.mesh = orbit.fitted_mesh(coordinates);
        let mut peaks = Seed { coordinates: coordinates.clone(), orbit: orbit.clone() }.peaks();
        for (&(i, _), ceiling) in coordinates.kept.iter().zip(&coordinates.ceilings) {
            let is_invader = invaders.contains(&i);
            peaks[i] = if is_invader {
                INVADER_SIZES[1] * natural[i]
            } else {
                peaks[i].min(ceiling.next_down())
            };
        }
        Some(Self { guess, peaks, invaders })
    }

    pub fn departure<'a>(&self, atlas: &Atlas<'a>) -> Option<Departure<'a>> {
        let noise = PARAMETER_ERROR * atlas.dynamics.system.range().width();
        INVADER_SIZES.into_iter().find_map(|size| {
            let (coordinates, mut orbit) = (atlas.near(&self.peaks), self.guess.clone());
            let (count, kept) = (orbit.point.y.len() - 2, coordinates.kept.iter().cycle());
            for (u, &(i, logarithmic)) in orbit.point.y[..count].iter_mut().zip(kept) {
                if self.invaders.contains(&i) {
                    *u = if logarithmic { *u + size.ln() } else { size * u.exp() };
                }
            }
            let seed = Seed { coordinates, orbit }.corrected_holding(&self.invaders)?;
            let parameter_at = |factor: f64| {
                let mut smaller = seed.orbit.clone().holding(&seed.coordinates, &self.invaders);
                add_scaled(&mut smaller.point.y, factor.ln(), &smaller.point.tangent);
                let (rough, _) =
                    smaller.corrected(&seed.coordinates, Corrector::lenient(GUESS_REACH))?;
                Some(
                    rough
                        .corrected(&seed.coordinates, Corrector::lenient(SECOND_CORRECTION))?
                        .0
                        .parameter(),
                )
            };
            let [whole, quarter, sixteenth] =
                [parameter_at(1.0)?, parameter_at(0.25)?, parameter_at(0.0625)?];
            let (slope, earlier) = (whole - quarter, quarter - sixteenth);
            (Estimate::new(earlier, noise).sign() != 0.0).then(|| Departure {
                seed,
                slope,
                is_pitchfork: slope / earlier > QUADRATIC_DEPARTURE,
            })
        })
    }
}

/// The logarithms of a disturbance at the ends of the intervals, once it has spread from one
/// population for many turns. None unless that population then stays level.
fn steady_spread(transfers: &[Matrix], source: usize) -> Option<Vec<Vec<f64>>> {
    const TURNS: usize = 200;
    let mut u = Matrix::from_fn(transfers[0].nrows(), 1, |j, _| f64::from(j == source));
    let mut logarithms: Vec<Vec<f64>> = Vec::new();
    for turn in 1..=TURNS {
        let mut ln_scale = 0.0;
        for transfer in transfers.iter().map(Some).chain([None]) {
            logarithms
                .extend((turn == TURNS).then(|| u.iter().map(|x| x.ln() + ln_scale).collect()));
            let Some(transfer) = transfer else { break };
            u = transfer * u;
            ln_scale += u.amax().ln();
            u /= u.amax();
        }
    }
    ((logarithms[transfers.len()][source] - logarithms[0][source]).abs() < NEUTRAL_GROWTH)
        .then_some(logarithms)
}
