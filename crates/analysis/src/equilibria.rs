//! Every equilibrium at fixed parameters, with its linearisation.

use bifurca_base::Particulars;
use bifurca_base::{Estimate, Stage, WarningCode, Work};
use bifurca_bifurcation::{self as engine, Spectrum, System};
use bifurca_model::{Kind, Model};
use bifurca_numerics::{Complex, Lu, Matrix, modulus};

use crate::Error;
use crate::at_rest::prepared;
use crate::counting;
use crate::geometry::{HIGHEST_ORDER, add_geometry, linear, linear_verdict};
use crate::requirements::{conserved, require_autonomous};
use crate::result::{Equilibria, Equilibrium, EquilibriumType, Header, LocalStability};
use crate::tolerance::{CANCELLED_COEFFICIENT, LARGEST_LN_MINOR, SPLIT_BY_ROUNDING, VANISHED};
use crate::warnings::{not_isolated, undefined};

/// Choices for `equilibria`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct EquilibriaOptions {
    /// The highest degree of a centre manifold's series. By default it is the first that decides, from 3 to 7.
    pub order: Option<usize>,
    /// The variable in which that series is written.
    pub along: Option<String>,
}

/// Every equilibrium within the bounds.
pub fn equilibria(
    model: &Model,
    options: &EquilibriaOptions,
    work: &Work,
) -> Result<Equilibria, Error> {
    if options.order.is_some_and(|order| !(2..=HIGHEST_ORDER).contains(&order)) {
        return Err(Error::invalid(format!("--order is a degree, from 2 to {HIGHEST_ORDER}")));
    }
    options.along.iter().try_for_each(|name| model.variable(name).map(drop))?;
    let in_full = |model: &Model| {
        Ok::<_, Error>(Equilibria {
            linear: work.attempt(|| linear(model, work)).flatten(),
            ..listed(model, options, true, work)?
        })
    };
    // In a system such as x′ = y, y′ = 0, a variable on which nothing depends is no mere count, for it can rest.
    let is_linear =
        model.infected.is_empty() && work.attempt(|| linear(model, work)).flatten().is_some();
    let whole = is_linear.then(|| in_full(model)).transpose()?;
    let mut result =
        match whole.filter(|own| !own.equilibria.is_empty() || !own.continua.is_empty()) {
            Some(own) => own,
            None => in_full(&prepared(model, work))?,
        };
    let is_open = |own: &&mut Equilibrium| {
        own.verdict == Some(LocalStability::Undecided) && !own.jordan_blocks.is_empty()
    };
    for point in result.equilibria.iter_mut().filter(is_open).filter(|_| result.linear.is_some()) {
        // A linear system has no other terms to ask.
        (point.verdict, point.centre_manifold) =
            (Some(linear_verdict(model.kind, &point.jordan_blocks)), None);
        result.header.coded_warnings.retain(|own| own.code != WarningCode::EquilibriumUndecided);
    }
    result.header.conclude(work);
    Ok(result)
}

/// The same, with no variable left out.
pub(crate) fn equilibria_of_all(
    model: &Model,
    options: &EquilibriaOptions,
    work: &Work,
) -> Result<Equilibria, Error> {
    listed(model, options, false, work)
}

/// The roots are counted exactly if that is asked for `always`, or if a small system has one that is not simple.
fn listed(
    model: &Model,
    options: &EquilibriaOptions,
    always: bool,
    work: &Work,
) -> Result<Equilibria, Error> {
    require_autonomous(model, &[])?;
    let system = System::fixed(model, work);
    let mut result = Equilibria {
        header: Header::new(model),
        conserved: conserved(model, &system)?,
        ..Equilibria::default()
    };
    work.begin(Stage::Equilibria, None);
    let mut found = match model.draft.initial.is_empty() {
        true => engine::equilibria(&system, 0.0),
        false => engine::equilibria_with_own_rest(&system, 0.0),
    };
    if always || system.n <= 2 && counting::is_doubtful(&system, &found) {
        result.proved_complete =
            counting::reconcile(model, &system, &mut found, &mut result.header);
    }
    let is_finished = !work.is_cancelled();
    found.continua.iter().for_each(|z| result.header.fall_short(not_isolated(model, z)));
    result.continua = found.continua.iter().map(|z| z[..system.n].to_vec()).collect();
    if found.truncated && is_finished {
        result.header.fall_short(WarningCode::TooManyEquilibria);
    }
    found.undefined.last().iter().for_each(|zeros| result.header.warn(undefined(model, zeros)));
    if let Some(z) = &found.rounds_to_zero {
        result.header.warn(WarningCode::RoundsToZero.in_state(&model.variables, z));
    }
    if is_finished {
        tell_unlisted_rest(model, &system, &found, &mut result.header);
    }
    if is_finished && found.isolated.is_empty() && found.continua.is_empty() {
        result.header.warn(WarningCode::NoEquilibrium);
    }
    let mut workspace = system.workspace();
    for root in &found.isolated {
        let z = &root.z;
        let state = z[..system.n].to_vec();
        let disease_free =
            (!model.infected.is_empty()).then(|| model.infected.iter().all(|&i| z[i] == 0.0));
        let growth = (model.counts.as_ref())
            .map(|counts| model.graph.value(counts.growth, |input| model.input_value(input, z)));
        let spectrum = workspace.spectrum_at_root(root);
        if spectrum.is_none() && work.is_cancelled() {
            break;
        }
        let linear = spectrum.as_ref().map(linearisation).unwrap_or_default();
        let mut point = Equilibrium {
            state,
            disease_free,
            growth,
            verdict: Some(LocalStability::Undecided),
            ..linear
        };
        if let Some(spectrum) = &spectrum {
            add_geometry(model, &system, (root, spectrum), options, &mut point)?;
        }
        if point.verdict == Some(LocalStability::Undecided) {
            if work.is_cancelled() {
                break;
            }
            result.header.warn(WarningCode::EquilibriumUndecided.in_state(&model.variables, z));
        }
        result.equilibria.push(point);
    }
    let key = |point: &Equilibrium| {
        (
            point.disease_free != Some(true),
            point.state.iter().map(|&x| x as f32).collect::<Vec<_>>(),
        )
    };
    result
        .equilibria
        .sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    result.header.conclude(work);
    Ok(result)
}

/// Says so if the solution from the initial state comes to rest at none of the equilibria.
fn tell_unlisted_rest(
    model: &Model,
    system: &System,
    found: &engine::Equilibria,
    header: &mut Header,
) {
    let Some(z) = &found.unlisted_rest else { return };
    let margin = |i: usize| VANISHED * system.natural[i];
    let is_outside = |&i: &usize| {
        (z[i] - z[i].clamp(model.bounds[i].low, model.bounds[i].high)).abs() > margin(i)
    };
    let state =
        Vec::from_iter((0..system.n).map(|i| if z[i].abs() < margin(i) { 0.0 } else { z[i] }));
    let warning = WarningCode::RestsUnlisted.in_state(&model.variables, &state);
    if let Some(i) = (0..system.n).find(is_outside) {
        let outside = WarningCode::RestsOutsideBounds.of([&model.variables[i]]).with("value", z[i]);
        header.warn(outside.in_state(&model.variables, &state));
    } else if found.undefined.iter().any(|zeros| zeros.iter().all(|&i| state[i] == 0.0)) {
        // Where the equations have no value there is no equilibrium to miss.
        header.warn(warning);
    } else {
        header.fall_short(warning);
    }
}

pub(crate) fn linearisation(spectrum: &Spectrum) -> Equilibrium {
    let (stable, unstable, all) =
        (spectrum.count(-1.0), spectrum.count(1.0), spectrum.eigenvalues.len());
    let clean = |(value, eigenvalue): (Complex, &bifurca_numerics::Eigenvalue)| {
        // Rounding splits a double real eigenvalue by the square root of the noise.
        let rotates = value.im.powi(2)
            > SPLIT_BY_ROUNDING * eigenvalue.uncertainty * modulus(value)
            && value.im.abs() > eigenvalue.uncertainty;
        let on_axis = spectrum.kind == Kind::Flow && spectrum.growth(eigenvalue).sign() == 0.0;
        Complex::new(
            if on_axis { 0.0 } else { value.re.clamp(f64::MIN, f64::MAX) },
            if rotates { value.im } else { 0.0 },
        )
    };
    let values: Vec<Complex> = spectrum.values().zip(&spectrum.eigenvalues).map(clean).collect();
    let rotating = values.iter().filter(|value| value.im != 0.0).count();
    let polynomial = Some(with_roots(&values))
        .filter(|polynomial| polynomial.iter().all(|c| c.is_finite()))
        .unwrap_or_default();
    Equilibrium {
        stable: stable == all,
        kind: match (stable, unstable) {
            (0, 0) if rotating == all && all > 0 => EquilibriumType::Centre,
            _ if stable + unstable < all => EquilibriumType::NonHyperbolic,
            (1.., 1..) => EquilibriumType::Saddle,
            _ if rotating > 0 => EquilibriumType::Focus,
            _ => EquilibriumType::Node,
        },
        eigenvalues: values.iter().map(|value| [value.re, value.im]).collect(),
        stable_dimension: stable,
        unstable_dimension: unstable,
        hurwitz: if spectrum.kind == Kind::Flow {
            hurwitz(&polynomial, &values)
        } else {
            Vec::new()
        },
        characteristic_polynomial: polynomial,
        ..Equilibrium::default()
    }
}

/// The monic polynomial with these roots, highest power first.
fn with_roots(roots: &[Complex]) -> Vec<f64> {
    // Each coefficient goes with the sum of the sizes of its terms, to tell zero from noise.
    let mut coefficients = vec![(Complex::from(1.0), 1.0)];
    for root in roots {
        coefficients.push(Default::default());
        for k in (1..coefficients.len()).rev() {
            let (before, size) = coefficients[k - 1];
            coefficients[k] =
                (coefficients[k].0 - root * before, coefficients[k].1 + modulus(*root) * size);
        }
    }
    coefficients
        .iter()
        .map(|(c, size)| {
            if Estimate::new(c.re, CANCELLED_COEFFICIENT * size).may_be_zero() {
                0.0
            } else {
                c.re + 0.0
            }
        })
        .collect()
}

/// The leading minors of the Hurwitz matrix, whose entry (i, j) is a₂ⱼ₋ᵢ, counting from 1.
/// Source: Encyclopedia of Mathematics, "Routh-Hurwitz criterion".
///
/// By Orlando's formula the last but one is, up to its sign, the product of the sums of two roots.
/// So it is zero, and the last with it, where two roots are opposite.
fn hurwitz(a: &[f64], roots: &[Complex]) -> Vec<f64> {
    /// Larger minors have lost their digits to cancellation.
    const LARGEST: usize = 30;
    let cancel = |p: Complex, q: Complex| {
        Estimate::new(modulus(p + q), CANCELLED_COEFFICIENT * modulus(p)).may_be_zero()
    };
    let has_opposites =
        (0..roots.len()).any(|k| roots[..k].iter().any(|&other| cancel(roots[k], other)));
    let minor = |size: usize| {
        if has_opposites && size + 1 >= roots.len() {
            return Some(0.0);
        }
        let mut lu = Lu::of(Matrix::from_fn(size, size, |i, j| {
            (2 * j + 1).checked_sub(i).and_then(|k| a.get(k)).copied().unwrap_or(0.0)
        }));
        let regular = lu.factor(&[]);
        let determinant = lu.determinant();
        (determinant.ln_size.abs() < LARGEST_LN_MINOR || !regular)
            .then(|| if regular { determinant.relative_to(Default::default()) } else { 0.0 })
    };
    (1..a.len().min(LARGEST + 1)).map_while(minor).collect()
}
