//! The laps of an autonomous solution, by its returns to a plane across it.

use bifurca_numerics::find_root;
use bifurca_numerics::ode::Ode;

use super::runner::Runner;
use crate::mesh::{DEGREE, Mesh};
use crate::seed::Seed;
use crate::tolerance::search::{LEAST_SEARCHED_SWING, RETURN_TIME, SAME_LAP};

impl<'a> Runner<'_, 'a> {
    /// A lap that takes at least `shortest`, if the solution comes round to within `gap` before
    /// step `until`, and then does so again. Chaos often does once, and seldom twice. The inner None
    /// is for a solution that is still on its way.
    pub fn lap(&mut self, until: usize, gap: f64, shortest: f64) -> Option<Option<Seed<'a>>> {
        let (swings, from) = (self.swings(1, LEAST_SEARCHED_SWING), self.steps());
        let Some(first) = self.come_round(until, &swings, gap, shortest)? else {
            return Some(None);
        };
        let (before, again) = (self.integrator.clone(), 3 * self.steps() - 2 * from);
        match self.come_round(again, &swings, gap, shortest)? {
            Some(second) if (second / first - 1.0).abs() < SAME_LAP => {
                self.integrator = before;
                self.recorded(second).map(Some)
            }
            _ => Some(None),
        }
    }

    fn at_time(&self, t: f64) -> Vec<f64> {
        let mut u = vec![0.0; self.start.u.len()];
        self.integrator.state_at(t, &mut u);
        u
    }

    /// The time after which the solution is back within `gap` of where it is now, on the plane
    /// that is perpendicular to its motion here.
    fn come_round(
        &mut self,
        until: usize,
        swings: &[f64],
        gap: f64,
        shortest: f64,
    ) -> Option<Option<f64>> {
        let (origin, since, start) = (self.integrator.y.to_vec(), self.integrator.t, self.start);
        let (mut normal, sense) =
            (vec![0.0; origin.len()], if start.forwards { 1.0 } else { -1.0 });
        self.field.rates(0.0, &origin, &mut normal);
        normal.iter_mut().zip(swings).for_each(|(entry, swing)| *entry *= sense / swing.powi(2));
        let height = |u: &[f64]| {
            let terms =
                (0..u.len()).map(|k| start.coordinates.change(k, origin[k], u[k]) * normal[k]);
            terms.sum::<f64>()
        };
        let mut before = 0.0;
        while self.steps() < until {
            self.step(self.horizon())?;
            let (from, to) = (
                (self.integrator.previous_t, before),
                (self.integrator.t, height(&self.integrator.y)),
            );
            before = to.1;
            if from.1 < 0.0
                && to.1 >= 0.0
                && (to.0 - since).abs() > shortest
                && let Ok(t) = find_root(
                    |t| Some(height(&self.at_time(t))),
                    from,
                    to,
                    RETURN_TIME * (to.0 - from.0).abs(),
                )
                && self.distance([&self.at_time(t), &origin], swings) < gap
            {
                return Some(Some(t - since));
            }
        }
        Some(None)
    }

    /// The solution for this long from now as an orbit, with the integrator's steps as its mesh.
    fn recorded(&mut self, duration: f64) -> Option<Seed<'a>> {
        let (since, mut ends, mut nodes) = (self.integrator.t, vec![0.0], Vec::new());
        while ends[ends.len() - 1] < 1.0 {
            self.step(self.horizon())?;
            let (from, end) = (self.integrator.previous_t, (self.integrator.t - since) / duration);
            let to = if end < 1.0 { self.integrator.t } else { since + duration };
            let time = |node: usize| from + (to - from) * node as f64 / DEGREE as f64;
            nodes.extend((0..DEGREE).map(|node| self.at_time(time(node))));
            ends.push(end.min(1.0));
        }
        nodes.push(self.at_time(since + duration));
        if !self.start.forwards {
            ends = ends.iter().rev().map(|end| 1.0 - end).collect();
            nodes.reverse();
        }
        let (last, coordinates) = (nodes.pop()?, self.start.coordinates.clone());
        let numbers = [duration.abs(), self.start.parameter];
        Some(Seed::through(coordinates, Mesh::new(ends, DEGREE), [&nodes.concat(), &last], numbers))
    }
}
