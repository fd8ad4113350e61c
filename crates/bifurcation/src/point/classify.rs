//! The verdict on a point where an eigenvalue is critical.
//!
//! A coefficient is zero if it is small beside the terms that were summed to give it, or beside
//! its change when the point moves within its own uncertainty. Neither test has units.

use bifurca_continuation::Equations;
use bifurca_model::{Kind, Rounded};
use bifurca_numerics::{Complex, add_scaled, modulus, scaled_max, scaled_norm};

use super::mode::{Mode, complex, project};
use super::normal_form::{AtOscillation, AtZero};
use super::refine::{Refined, refine};
use super::{Bifurcation, Conditions, Criticality, Degeneracy, PointKind};
use crate::Workspace;

/// What the branch shows at a located point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Suspect {
    /// A zero eigenvalue where the branch turns back.
    Fold,
    /// A zero eigenvalue where it does not, or where another branch crosses.
    BranchPoint,
    /// This eigenvalue, not zero, crosses the boundary of stability.
    Oscillation(Complex),
}

/// The located point is much nearer than this to the true one.
const REACH: f64 = 1e-3;

/// Refines and classifies a point. The error is the reason why it has no defining system.
pub(crate) fn classify(
    workspace: &mut Workspace,
    z: &[f64],
    suspect: Suspect,
) -> Result<Bifurcation, Degeneracy> {
    let guess =
        if let Suspect::Oscillation(lambda) = suspect { lambda } else { Complex::default() };
    let simple = Mode::near(workspace, z, guess).is_some_and(|mode| mode.condition() < 1e7);
    if !simple {
        return Err(Degeneracy::Multiple);
    }
    let Refined { mode, doubt } =
        refine(workspace, z, guess, suspect == Suspect::BranchPoint, REACH)
            .ok_or(Degeneracy::NoCrossing)?;
    let mut z = mode.z.clone();
    if !workspace.snap(&mut z) && suspect == Suspect::BranchPoint
        || scaled_max(&doubt, &mode.scale) > REACH
    {
        return Err(Degeneracy::NoCrossing);
    }
    let mode = Mode::near(workspace, &z, mode.lambda.value).ok_or(Degeneracy::NotSmooth)?;
    if straddles_a_switch(workspace, &mode) {
        return Err(Degeneracy::NotSmooth);
    }
    // The coefficients of an oscillation divide by every other eigenvalue.
    if guess != Complex::default()
        && workspace.spectrum(&z).is_some_and(|spectrum| spectrum.has_zero())
    {
        return Err(Degeneracy::Multiple);
    }
    let shaken = shaken(workspace, &mode, &doubt);
    let mut point = Bifurcation::degenerate(
        workspace.system.kind,
        Degeneracy::FlatNormalForm,
        &z,
        mode.lambda.value,
    );
    point.conditions.v.clone_from(&mode.v);
    point.conditions.w = as_left_eigenvector(workspace, &mode);
    match suspect {
        Suspect::Oscillation(_) => oscillation(workspace, &mode, &shaken, &mut point),
        _ => zero_eigenvalue(workspace, &mode, &shaken, suspect, &mut point),
    }
    let numbers = [
        point.conditions.push,
        point.conditions.speed,
        point.conditions.quadratic,
        point.conditions.cubic,
    ];
    if numbers.iter().flatten().all(|number| number.is_finite()) {
        Ok(point)
    } else {
        Err(Degeneracy::NotSmooth)
    }
}

impl Bifurcation {
    pub(crate) fn degenerate(kind: Kind, why: Degeneracy, z: &[f64], lambda: Complex) -> Self {
        let eigenvalue = match kind {
            Kind::Flow if why != Degeneracy::NotSmooth && why != Degeneracy::Corner => {
                Complex::new(0.0, lambda.im.abs())
            }
            Kind::Flow => lambda,
            Kind::Map => lambda + 1.0,
        };
        let conditions = Conditions { eigenvalue, ..Conditions::default() };
        Self {
            kind: PointKind::Degenerate(why),
            z: z.to_vec(),
            criticality: None,
            conditions,
            directions: Vec::new(),
        }
    }
}

/// w with the rows of the laws left out. It is a left eigenvector within the conserved totals.
fn as_left_eigenvector(workspace: &Workspace, mode: &Mode) -> Vec<Complex> {
    mode.w.iter().zip(&mode.mass).take(workspace.system.n).map(|(w, mass)| w * mass).collect()
}

/// Whether the equations change formula between the two sides of the point along v.
fn straddles_a_switch(workspace: &mut Workspace, mode: &Mode) -> bool {
    let v: Vec<f64> = mode.v.iter().map(|v| v.re).collect();
    let sides = [-1e-10, 1e-10].map(|distance| {
        let mut z = mode.z.clone();
        add_scaled(&mut z, distance / scaled_max(&v, &mode.scale), &v);
        let inside =
            z.iter().zip(&workspace.system.domain).all(|(&x, interval)| interval.contains(x));
        inside.then(|| workspace.piece(&z))
    });
    matches!(sides, [Some(a), Some(b)] if a != b)
}

/// The mode at points that cannot be told from its own.
fn shaken(workspace: &mut Workspace, mode: &Mode, doubt: &[f64]) -> Vec<Mode> {
    let mut scale = mode.scale.clone();
    workspace.system.scale(&mode.z, &mut scale);
    let jitter: Vec<f64> = scale
        .iter()
        .zip(1..)
        .map(|(size, k)| 1e-11 * size * (1.2 + f64::from(k * k).sin()))
        .collect();
    let moved = |offset: &[f64]| {
        let mut z = mode.z.clone();
        add_scaled(&mut z, 1.0, offset);
        let mut moved = Mode::near(workspace, &z, mode.lambda.value)?;
        // A component of an eigenvector that should be zero is noise, wherever the point is.
        let reach =
            moved.v.iter().zip(&mode.scale).map(|(v, size)| modulus(*v) / size).fold(0.0, f64::max);
        for (((v, w), size), k) in moved.v.iter_mut().zip(&mut moved.w).zip(&mode.scale).zip(1..) {
            let noise = 1e-14 * (1.2 + f64::from(k).sin());
            (*v, *w) = (*v + noise * reach * size, *w + noise / (reach * size));
        }
        Some(moved)
    };
    [doubt, &jitter].into_iter().filter_map(moved).collect()
}

/// The coefficient that `pick` takes from the first of `all`, or 0 if it is no more than its
/// uncertainty. Its sign may follow that of v, so only sizes are compared.
fn settled<T>(all: &[T], pick: impl Fn(&T) -> Rounded) -> f64 {
    let own = pick(&all[0]);
    let spread = all
        .iter()
        .map(|other| (pick(other).value.abs() - own.value.abs()).abs())
        .fold(0.0, f64::max);
    if own.is_zero(1e3) || (own.value.is_finite() && own.value.abs() <= spread) {
        0.0
    } else {
        own.value
    }
}

fn by_sign(coefficient: f64) -> Option<Criticality> {
    Some(if coefficient < 0.0 { Criticality::Supercritical } else { Criticality::Subcritical })
}

/// Sotomayor's conditions.
fn zero_eigenvalue(
    workspace: &mut Workspace,
    mode: &Mode,
    shaken: &[Mode],
    suspect: Suspect,
    point: &mut Bifurcation,
) {
    let forms: Vec<AtZero> =
        [mode].into_iter().chain(shaken).map(|mode| AtZero::new(workspace, mode)).collect();
    let quadratic = settled(&forms, |form| form.quadratic);
    point.conditions.eigenvalue = f64::from(workspace.system.kind == Kind::Map).into();
    point.conditions.quadratic = Some(quadratic);
    if suspect == Suspect::Fold {
        let push = settled(&forms, |form| form.push);
        point.conditions.push = Some(push);
        if push != 0.0 && quadratic != 0.0 {
            point.kind = PointKind::Fold;
        }
        return;
    }
    point.conditions.push = Some(0.0);
    let discriminant = settled(&forms, AtZero::discriminant);
    if discriminant <= 0.0 {
        point.conditions.speed = Some(0.0);
        point.kind = PointKind::Degenerate(Degeneracy::NoCrossing);
        return;
    }

    // The branches leave along u·v + m·(x′, 1), for these (u, m).
    let (mixed, bend) = (forms[0].mixed.value, forms[0].bend.value);
    let q = -0.5 * (mixed + discriminant.sqrt().copysign(mixed));
    let drift = mode.drift(true);
    let direction = |(u, m): (f64, f64)| {
        let along = mode.v.iter().map(|v| u * v.re).chain([0.0]);
        along.zip(&drift).map(|(along, drift)| along + m * drift.re).collect::<Vec<f64>>()
    };
    point.directions = [(bend / q, 1.0), (q, quadratic)].map(direction).into();
    // The reference branch keeps the zeros of the point, or else moves less.
    let n = workspace.system.n;
    let motion = |t: &Vec<f64>| {
        let length = scaled_norm(t, &mode.scale);
        let leaves = (0..n).any(|i| mode.z[i] == 0.0 && t[i].abs() > 1e-7 * length * mode.scale[i]);
        (t[n] == 0.0, leaves, (length / t[n].abs()).to_bits())
    };
    point.directions.sort_by_key(motion);
    let reference = &point.directions[0];
    let gradient = mode.gradient(workspace, &mode.v);
    point.conditions.speed = Some(project(&complex(reference), &gradient).value.re / reference[n]);

    if quadratic != 0.0 {
        point.kind = PointKind::Transcritical;
        return;
    }
    let cubic = settled(&forms, |form| form.cubic);
    point.conditions.cubic = Some(cubic);
    if cubic != 0.0 {
        (point.kind, point.criticality) = (PointKind::Pitchfork, by_sign(cubic));
    }
}

fn oscillation(workspace: &mut Workspace, mode: &Mode, shaken: &[Mode], point: &mut Bifurcation) {
    let forms: Vec<AtOscillation> =
        [mode].into_iter().chain(shaken).map(|mode| AtOscillation::new(workspace, mode)).collect();
    let (speed, lyapunov) =
        (settled(&forms, |form| form.speed), settled(&forms, |form| form.lyapunov));
    let multiplier = mode.lambda.value + 1.0;
    let resonant = [3, 4].iter().any(|&order| modulus(multiplier.powi(order) - 1.0) < 1e-9);
    point.conditions.speed = Some(speed);
    point.conditions.cubic = Some(lyapunov);
    point.kind = match workspace.system.kind {
        _ if speed == 0.0 => PointKind::Degenerate(Degeneracy::NoCrossing),
        Kind::Map if multiplier.im != 0.0 && resonant => {
            point.conditions.cubic = None;
            PointKind::Degenerate(Degeneracy::Resonance)
        }
        _ if lyapunov == 0.0 => PointKind::Degenerate(Degeneracy::FlatNormalForm),
        Kind::Flow => PointKind::Hopf,
        Kind::Map if multiplier.im == 0.0 => PointKind::PeriodDoubling,
        Kind::Map => PointKind::NeimarkSacker,
    };
    if !matches!(point.kind, PointKind::Degenerate(_)) {
        point.criticality = by_sign(lyapunov);
    }
}
