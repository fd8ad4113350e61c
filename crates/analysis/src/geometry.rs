//! Jordan blocks, centre manifolds and verdicts, as results.

use bifurca_base::Work;
use bifurca_bifurcation::{Root, Spectrum, System};
use bifurca_local::{self as local, Block, Expansion, LinearSystem};
use bifurca_model::{Kind, Model};
use bifurca_numerics::{Complex, modulus};

use crate::result::{
    Bifurcation, BifurcationKind, CentreManifold, Diagram, Equilibrium, EquilibriumType,
    JordanBlock, Linear, LocalStability, NodeShape, Solution, Unfolding,
};
use crate::tolerance::{ON_BOUNDARY, POINT_ROUNDINGS};
use crate::{EquilibriaOptions, Error, significant};

/// Unless an order is given, a series goes as far as is needed for a verdict, between these degrees.
const USUAL_ORDERS: [usize; 2] = [3, 7];
pub(crate) const HIGHEST_ORDER: usize = 15;
/// The digits of a coefficient: few enough to print 0.5 as that.
const DIGITS: usize = 12;
/// A report has the series at so many bifurcations.
const MOST_UNFOLDINGS: usize = 4;

/// The least stable first, each eigenvector with its largest entry 1. `shift` is added to the eigenvalues.
fn described(
    mut blocks: Vec<Block>,
    kind: Kind,
    shift: f64,
) -> (Vec<JordanBlock>, Vec<Vec<[f64; 2]>>) {
    let rank = |own: &Block| {
        let value = own.eigenvalue + shift;
        (
            if kind == Kind::Map { modulus(value) } else { value.re } as f32,
            value.im as f32,
            own.size,
        )
    };
    blocks.sort_by(|a, b| rank(b).partial_cmp(&rank(a)).unwrap_or(std::cmp::Ordering::Equal));
    let describe = |own: Block| {
        let largest = own
            .eigenvector
            .iter()
            .rev()
            .copied()
            .max_by_key(|entry| (modulus(*entry) as f32).to_bits());
        let entries = own.eigenvector.iter().map(|entry| entry / largest.unwrap_or(1.0.into()));
        let cleared = |part: f64, whole: Complex| {
            if part.abs() <= 4.0 * f64::EPSILON * modulus(whole) { 0.0 } else { part }
        };
        let block = JordanBlock {
            eigenvalue: [own.eigenvalue.re + shift, own.eigenvalue.im],
            size: own.size,
        };
        (block, entries.map(|own| [cleared(own.re, own), cleared(own.im, own)]).collect())
    };
    blocks.into_iter().map(describe).unzip()
}

/// The variables, those that make better coordinates first: the absent, the infected, and then in order.
fn preferred(model: &Model, z: &[f64]) -> Vec<usize> {
    let mut all = Vec::from_iter(0..model.variables.len());
    all.sort_by_key(|&i| (z[i] != model.bounds[i].low, !model.infected.contains(&i)));
    all
}

/// That at an equilibrium, as far as the options ask.
pub(crate) fn centre_manifold(
    model: &Model,
    system: &System,
    root: &Root,
    spectrum: &Spectrum,
    [order, along]: [Option<usize>; 2],
) -> Option<local::CentreManifold> {
    let asked = Expansion {
        system,
        z: &root.z,
        radius: &root.radius,
        roundings: POINT_ROUNDINGS[0],
        with_parameter: false,
        order: order.unwrap_or(USUAL_ORDERS[1]),
        along,
        preferred: &preferred(model, &root.z),
    };
    local::CentreManifold::of(asked, spectrum, |k| {
        spectrum.growth(&spectrum.eigenvalues[k]).may_be_zero()
    })
}

/// Gives an equilibrium its blocks and its verdict.
pub(crate) fn add_geometry(
    model: &Model,
    system: &System,
    (root, spectrum): (&Root, &Spectrum),
    options: &EquilibriaOptions,
    point: &mut Equilibrium,
) -> Result<(), Error> {
    let mut root = root.clone();
    point.verdict = Some(match point.unstable_dimension {
        _ if point.stable => LocalStability::Stable,
        0 => LocalStability::Undecided,
        _ => LocalStability::Unstable,
    });
    if spectrum.count(0.0) > 0 {
        let along = options.along.as_ref().map(|name| model.variable(name)).transpose()?;
        let with = |along| centre_manifold(model, system, &root, spectrum, [options.order, along]);
        let found = with(along);
        if let Some(i) = along.filter(|_| found.is_none())
            && let Some(other) = with(None)
        {
            let [asked, serves] = [i, other.coordinates[0]].map(|i| &model.variables[i]);
            return Err(Error::invalid(format!(
                "`{asked}` does not change along the centre manifold, so it cannot be its coordinate; try --along {serves}"
            )));
        }
        if let Some(manifold) = found {
            let finding =
                manifold.stability(&model.bounds).filter(|_| point.unstable_dimension == 0);
            let order = options
                .order
                .unwrap_or(finding.map_or(manifold.order(), |own| own.degree.max(USUAL_ORDERS[0])));
            point.state.copy_from_slice(&manifold.z[..system.n]);
            root.z.clone_from(&manifold.z);
            let order = if point.unstable_dimension > 0 {
                options.order.unwrap_or(USUAL_ORDERS[0])
            } else {
                order
            };
            let mut series = written(model, &manifold.truncated(order), "");
            if let Some(own) = finding {
                (series.decided_at, series.by_bounds, series.semistable) =
                    (Some(own.degree), own.by_bounds, own.semistable);
                point.verdict = Some(if own.stable {
                    LocalStability::Stable
                } else {
                    LocalStability::Unstable
                });
            }
            point.centre_manifold = Some(series);
        }
    }
    if system.n > local::LARGEST_MATRIX + system.laws.len() {
        return Ok(());
    }
    let (all, Some(linear)) =
        (system.coarse_scale(&root.z), system.workspace().linear_part(&root.z))
    else {
        return Ok(());
    };
    let sizes = Vec::from_iter(linear.independent.iter().map(|&i| all[i]));
    let mut blocks =
        local::jordan_blocks(&linear.matrix, &(linear.errors * POINT_ROUNDINGS[0]), &sizes)
            .unwrap_or_default();
    for block in &mut blocks {
        let lifted = |i: usize| {
            linear.lift.row(i).iter().zip(&block.eigenvector).map(|(rate, own)| own * rate).sum()
        };
        block.eigenvector = (0..system.n).map(lifted).collect();
    }
    // Beside a multiple root the blocks may be those of a nearby matrix.
    let critical = blocks.iter().filter(|own| {
        growth(model.kind, own.eigenvalue + f64::from(model.kind == Kind::Map)) == 0.0
    });
    if critical.map(|own| own.size).sum::<usize>() >= spectrum.count(0.0) {
        (point.jordan_blocks, point.eigenvectors) =
            described(blocks, model.kind, f64::from(model.kind == Kind::Map));
    }
    let (blocks, is_hyperbolic) = (&point.jordan_blocks, spectrum.count(0.0) == 0);
    if is_hyperbolic && blocks.iter().any(|own| own.size > 1) {
        // Rounding had split the eigenvalue.
        point.eigenvalues = blocks.iter().flat_map(|own| vec![own.eigenvalue; own.size]).collect();
        if point.kind == EquilibriumType::Focus && blocks.iter().all(|own| own.eigenvalue[1] == 0.0)
        {
            point.kind = EquilibriumType::Node;
        }
    }
    point.node = match blocks.len() {
        _ if point.kind != EquilibriumType::Node => None,
        _ if blocks.iter().any(|own| own.size > 1) => Some(NodeShape::Improper),
        2.. if blocks.iter().all(|own| own.eigenvalue == blocks[0].eigenvalue) => {
            Some(NodeShape::Star)
        }
        _ => None,
    };
    Ok(())
}

/// The sign of Re λ, or for a map of |λ| − 1.
fn growth(kind: Kind, value: Complex) -> f64 {
    let (own, size) =
        if kind == Kind::Map { (modulus(value) - 1.0, 1.0) } else { (value.re, value.im.abs()) };
    if own.abs() <= ON_BOUNDARY * size { 0.0 } else { own.signum() }
}

/// The series as formulas. `parameter` names the last entry of its point, if that is a coordinate.
fn written(model: &Model, manifold: &local::CentreManifold, parameter: &str) -> CentreManifold {
    let name = |i: usize| model.variables.get(i).map_or(parameter, String::as_str);
    let offset = |&i: &usize| match manifold.z[i] {
        0.0 => name(i).to_owned(),
        at => format!(
            "({} {} {})",
            name(i),
            if at > 0.0 { "-" } else { "+" },
            significant(at.abs(), DIGITS)
        ),
    };
    let offsets = Vec::from_iter(manifold.coordinates.iter().map(offset));
    let polynomial = |constant: f64, terms: Vec<(f64, Vec<u8>)>| {
        let term = |(coefficient, powers): (f64, Vec<u8>)| {
            let factors = offsets.iter().zip(powers).filter(|own| own.1 > 0).map(|(own, power)| {
                if power == 1 { own.clone() } else { format!("{own}^{power}") }
            });
            let number = Some(significant(coefficient.abs(), DIGITS)).filter(|own| own != "1");
            format!(
                "{}{}",
                if coefficient < 0.0 { "-" } else { "" },
                Vec::from_iter(number.into_iter().chain(factors)).join("*")
            )
        };
        let first = (constant != 0.0 || terms.is_empty()).then(|| significant(constant, DIGITS));
        Vec::from_iter(first.into_iter().chain(terms.into_iter().map(term)))
            .join(" + ")
            .replace("+ -", "- ")
    };
    let others = (0..model.variables.len()).filter(|i| !manifold.coordinates.contains(i));
    let moving =
        manifold.coordinates.iter().enumerate().filter(|own| *own.1 < model.variables.len());
    let start = |i: usize| if model.kind == Kind::Map { manifold.z[i] } else { 0.0 };
    CentreManifold {
        graph: others
            .map(|i| (name(i).to_owned(), polynomial(manifold.z[i], manifold.graph_of(i))))
            .collect(),
        flow: moving
            .map(|(k, &i)| (name(i).to_owned(), polynomial(start(i), manifold.flow_of(k))))
            .collect(),
        order: manifold.order(),
        ..CentreManifold::default()
    }
}

/// The centre manifolds at the first bifurcations of a diagram's equilibria.
pub(crate) fn unfoldings(model: &Model, diagram: &Diagram, work: &Work) -> Vec<Unfolding> {
    let system = System::new(model, &model.vary[..1], work);
    let unfolding = |(index, point): (usize, &Bifurcation)| {
        let (count, order) = match point.kind {
            _ if point.on != Solution::Equilibrium || point.state.len() != system.n => return None,
            BifurcationKind::Fold | BifurcationKind::Transcritical => (1, 2),
            BifurcationKind::Pitchfork | BifurcationKind::PeriodDoubling => (1, 3),
            BifurcationKind::Hopf | BifurcationKind::NeimarkSacker
                if system.n - system.laws.len() > 2 =>
            {
                (2, 2)
            }
            _ => return None,
        };
        let z = [&point.state[..], &[point.parameter]].concat();
        let spectrum = system.workspace().spectrum(&z)?;
        let distance = |k: usize| spectrum.growth(&spectrum.eigenvalues[k]).value.abs();
        let is_critical = |k: usize| {
            (0..spectrum.eigenvalues.len()).filter(|&j| distance(j) < distance(k)).count() < count
        };
        let preferred = &preferred(model, &z);
        let asked = Expansion {
            system: &system,
            z: &z,
            radius: &[],
            roundings: POINT_ROUNDINGS[1],
            with_parameter: true,
            order,
            along: None,
            preferred,
        };
        let manifold = local::CentreManifold::of(asked, &spectrum, is_critical)?;
        Some(Unfolding {
            bifurcation: index,
            centre_manifold: written(model, &manifold, &diagram.parameter),
        })
    };
    diagram.bifurcations.iter().enumerate().filter_map(unfolding).take(MOST_UNFOLDINGS).collect()
}

/// Solutions of a linear system grow unless each critical eigenvalue has only blocks of size 1.
pub(crate) fn linear_verdict(kind: Kind, blocks: &[JordanBlock]) -> LocalStability {
    let grows = |own: &JordanBlock| {
        let sign = growth(kind, Complex::new(own.eigenvalue[0], own.eigenvalue[1]));
        sign > 0.0 || sign == 0.0 && own.size > 1
    };
    if blocks.iter().any(grows) { LocalStability::Unstable } else { LocalStability::Stable }
}

/// The solution of a model that is linear.
pub(crate) fn linear(model: &Model, work: &Work) -> Option<Linear> {
    let system = LinearSystem::of(model)?;
    let is_free = |letter: &&str| {
        (1..=model.variables.len()).all(|k| model.expression("", &format!("{letter}{k}")).is_err())
    };
    let letter = ["c", "C", "k", "K", "const"].into_iter().find(is_free)?;
    let constants = Vec::from_iter((1..=model.variables.len()).map(|k| format!("{letter}{k}")));
    let solution = (model.kind == Kind::Flow)
        .then(|| system.solution(&constants, work))
        .flatten()
        .unwrap_or_default();
    let asymptotic = system.blocks.iter().all(|own| growth(model.kind, own.eigenvalue) < 0.0);
    let (jordan_blocks, eigenvectors) = described(system.blocks, model.kind, 0.0);
    Some(Linear {
        variables: model.variables.clone(),
        matrix: system.matrix.row_iter().map(|row| row.iter().copied().collect()).collect(),
        verdict: linear_verdict(model.kind, &jordan_blocks),
        jordan_blocks,
        eigenvectors,
        asymptotic,
        exponential: solution.exponential,
        constants: if solution.general.is_empty() { Vec::new() } else { constants },
        general_solution: solution.general,
        exact: solution.is_exact,
    })
}
