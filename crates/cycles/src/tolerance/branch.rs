//! Following a branch of orbits, telling how it ends, and whether it is known.

// Steps. An offset is half the gap between the two halves of an orbit, relative to its size.

/// Of the first orbit of a branch. The parameter has moved by its square, which is clear of the
/// mesh's error and too little to see.
pub(crate) const FIRST_OFFSET: f64 = 5e-3;
/// Of that offset, tried in turn where the branch bends too soon for the corrector.
pub(crate) const SHORTER_STARTS: [f64; 3] = [1.0, 0.2, 0.03];
/// In the scale. A mesh then suits the orbits for several steps.
pub(crate) const LONGEST_STEP: f64 = 0.15;
/// On a new mesh, which may mend what made the steps so short.
pub(crate) const SHORTEST_FIRST_STEP: f64 = 1e-7;
/// The fewest steps in which the parameter crosses its range, as for equilibria.
pub(crate) const STEPS_ACROSS_RANGE: f64 = 50.0;
/// Of the offset. A step this long cannot pass through the point where that is zero.
pub(crate) const TOWARDS_BIRTH: f64 = 0.3;
/// Times the offset. On a small cycle, points a quarter turn apart are closer than opposite ones,
/// so a gap this much wider shows a doubled orbit.
pub(crate) const ALIKE_HALVES: f64 = 5.0;

// Ends.

/// The distance of a multiplier from 1. With it, an orbit back within its first offset has reached
/// another branch.
pub(crate) const NEARLY_ONE: f64 = 0.05;
/// Of the first offset. An orbit this small has reached one whatever its multipliers are.
pub(crate) const SHRUNK_ANYWAY: f64 = 1e-3;
/// The sum of the relative gaps in period and state to the birth that it has reached. It is wide,
/// since the nearest is taken.
pub(crate) const AT_BIRTH: f64 = 0.1;
/// The weight of the state in that sum. The last orbit still swings, so its state says least.
pub(crate) const STATE_IN_GAP: f64 = 0.1;
/// Of the range. A birth is no farther from where the branch is heading than its last orbit is,
/// apart from this error of the mesh.
pub(crate) const HEADING_ERROR: f64 = 1e-4;
/// Of the range. The jumps of a forcing stop moving at half this from its end, and the branch may
/// stall there.
pub(crate) const AT_END_OF_RANGE: f64 = 2e-6;
/// Of the natural size, and of the swing: how far the error of the mesh can carry an orbit over a
/// bound.
pub(crate) const OVER_BOUND: [f64; 2] = [1e-7, 1e-5];
/// Of its natural size or its peak. Where one population has become absent, those below this are
/// going with it.
pub(crate) const DYING_OUT: f64 = 1e-6;
/// Of the range. What branches from a narrower stable stretch is not followed: it is narrower still,
/// and a winding branch has such a stretch at every turn.
pub(crate) const NARROWEST_WINDOW: f64 = 1e-5;
/// Of the range. An orbit on the face is sought this far from there, clear of the singular branch
/// point.
pub(crate) const INTO_RANGE: f64 = 1e-3;
/// Times the natural size. From here on, growth counts towards an unbounded end.
pub(crate) const FAR_OUT: f64 = 30.0;
/// Of the parameter. The mesh of a huge orbit moves it by this much, however narrow the range.
pub(crate) const MESH_JITTER: f64 = 2e-5;
/// Times the natural size. Beyond this the parameter need be ever less level, since a size may
/// grow as a high power of the inverse of its distance.
pub(crate) const BOUNDLESS: f64 = 1e5;
/// Times the first period. No mesh that is allowed resolves the fast part of a longer orbit.
pub(crate) const LONGEST_PERIOD: f64 = 1e5;

/// Of the range. A branch whose multipliers have turned to noise, with the parameter this level,
/// has none until that has moved again.
pub(crate) const BLIND: f64 = 1e-6;

// Loops through equilibria. Distances are relative to the orbit's swing.

/// The parameter's drift is measured while the period grows by this factor, which takes a few
/// steps.
pub(crate) const PERIOD_GROWTH: f64 = 1.15;
/// Of the range: what may be left of the way to a loop through saddles. On a branch of more than
/// 100 points it grows with their number, up to tenfold.
pub(crate) const LEVEL: f64 = 5e-7;
/// Of the range. A parameter that moves more than this meanwhile has not settled.
pub(crate) const NEARLY_LEVEL: f64 = 1e-4;
/// Of the range: the distance from a fold that no figure shows.
pub(crate) const AT_FOLD: f64 = 6e-4;
/// The distance within which an orbit is near an equilibrium, which is then sought from it.
pub(crate) const SADDLE_REACH: f64 = 0.1;
/// An orbit this near a saddle is drawn through it.
pub(crate) const THROUGH_SADDLE: f64 = 0.01;
/// Times the earlier orbit's distance from a saddle. One that it only passes keeps its distance.
pub(crate) const CLOSING_IN: f64 = 0.95;
/// Nearer than this, the distance is the error of the mesh, and falls no more.
pub(crate) const AT_SADDLE: f64 = 1e-5;
/// Of the added time. In the limit all of it is spent at the saddles, and in a canard none.
pub(crate) const SPENT_AT_SADDLES: f64 = 0.7;
/// The slowest rate times the added time. With less, the exponential law has not set in.
pub(crate) const LEAST_DECAY: f64 = 0.2;
/// The relative error within which a law holds. A rival law is off by the growth of the period, at
/// least.
pub(crate) const LAW_HOLDS: f64 = 0.05;
/// Of a variable's size. One that swings less is measured by this, above the error of the mesh.
pub(crate) const LEAST_LOOP_SWING: f64 = 1e-4;
/// Saddles are found to rounding, so any that are farther apart are two.
pub(crate) const DISTINCT_SADDLES: f64 = 1e-3;
/// Of the range. The parameter may turn back by less through the error of the mesh.
pub(crate) const LEAST_TURN: f64 = 1e-7;

// Comparing orbits by their moments, each relative to the variable's size.

/// Of the range: more than one step of the parameter, so that a fold within a step is allowed for.
pub(crate) const OVERSHOOT: f64 = 0.03;
/// Of a step's length. A branch sags from its chord by less.
pub(crate) const OFF_CHORD: f64 = 0.1;
/// The cosine of the angle between two ways that meet, which are then one branch and do not cross.
pub(crate) const HEAD_ON: f64 = 0.7;
/// What two meshes make of the same orbit.
pub(crate) const MOMENT_ERROR: f64 = 1e-5;
/// Of the range, between two locations of any other bifurcation.
pub(crate) const RELOCATION_ERROR: f64 = 1e-8;
/// Of the range, between two locations of one branch point. A mesh splits it into a narrow neck.
pub(crate) const SAME_PARAMETER: f64 = 1e-5;
/// Of the period, which differs by about the square root of that.
pub(crate) const SAME_PERIOD: f64 = 1e-3;
/// The same for the moments, which at the tip of a pitchfork change fastest.
pub(crate) const SAME_ORBIT: f64 = 0.02;
