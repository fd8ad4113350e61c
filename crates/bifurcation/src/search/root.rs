//! What a point with a small residual is: one root, part of a continuum, or nothing.
//!
//! A small residual proves little. It is small all round a multiple root and wherever the rates
//! round to zero, and it is large at a true root of a fast reaction. So a point is judged by how
//! far rounding could move it, |G_x⁻¹|·(the error of G), and where G_x is singular by whether G
//! rises clear of its rounding on both sides along the null vector.
//!
//! Sources: LAPACK, DGERFS, on the bound FERR; and for the reduction along the null vector,
//! BifurcationKit manual, "Simple bifurcation branch point".

use bifurca_continuation::{Corrector, Dense, Equations, normal_to};
use bifurca_model::{Binary, Expr, Node, Rounded, Unary};
use bifurca_numerics::{Lu, Matrix, add_scaled, scaled_distance, scaled_max};

use super::Searcher;
use crate::Workspace;
use crate::tolerance::search::{
    LINEAR_OVER, MULTIPLE_KERNEL, NONLINEARITY, POLISH, SAME_DIRECTION, SINGULAR, VAGUEST_ROOT,
    WIDEST_MERGER, WIDEST_ROOT, ZERO_RESIDUAL,
};

/// An isolated equilibrium, with the distance in each variable within which nothing else is one.
#[derive(Debug, Clone)]
pub struct Root {
    /// The state, then the parameter.
    pub z: Vec<f64>,
    pub radius: Vec<f64>,
}

impl Root {
    pub(crate) fn holds(&self, z: &[f64]) -> bool {
        self.radius.iter().zip(&self.z).zip(z).all(|((radius, own), z)| (own - z).abs() <= *radius)
    }

    pub(crate) fn overlaps(&self, system: &crate::System, other: &Root) -> bool {
        let (reach, z) =
            (|i: usize| self.radius[i] + other.radius[i], system.beside(&other.z, &self.z));
        (0..self.radius.len()).all(|i| (self.z[i] - z[i]).abs() <= reach(i))
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Finding {
    Isolated(Root),
    Continuum(Vec<f64>),
    /// The rates are below their rounding error all round, and nothing shows that they are zero.
    RoundsToZero(Vec<f64>),
    Nothing,
}

/// The equations of a face at one point, with their Jacobian in the state factored.
struct Linearised {
    lu: Lu,
    is_regular: bool,
    /// The sizes of the terms of each equation.
    sizes: Vec<f64>,
    /// Newton's correction, to be subtracted.
    step: Vec<f64>,
}

impl Workspace<'_> {
    fn linearised(&mut self, z: &[f64]) -> Linearised {
        let (n, scale) = (self.system.n, self.system.coarse_scale(z));
        let (first, mut matrix) = (self.rounded.first(z), Matrix::zeros(n, n));
        let (mut step, mut sizes) = (vec![0.0; n], vec![0.0; n]);
        self.face.write_residual(z, first.values().map(|rate| rate.value), &mut step);
        self.face.write_residual(&vec![0.0; n], first.values().map(|rate| rate.size), &mut sizes);
        let entries = first.entries().filter(|&(_, j, entry)| j < n && !entry.is_zero(1.0));
        self.face.write_jacobian(entries.map(|(i, j, entry)| (i, j, entry.value)), &mut matrix);
        let mut lu = Lu::of(matrix);
        let is_regular = lu.factor(&scale);
        lu.solve(&mut step);
        Linearised { lu, is_regular, sizes, step }
    }

    /// Takes Newton's steps from z for as long as they shrink.
    fn polish(&mut self, z: &mut [f64]) {
        let (scale, mut last) = (self.system.coarse_scale(z), 0.0);
        POLISH.solve(&mut z.to_vec(), &mut vec![0.0; self.system.n], |next, step| {
            step.copy_from_slice(&self.linearised(next).step);
            let length = scaled_max(step, &scale);
            // Beside a multiple root a step may be all noise, and spoil the residual.
            let shrinks = length < POLISH.contraction * std::mem::replace(&mut last, length);
            if shrinks && (self.solves(next, ZERO_RESIDUAL) || !self.solves(z, ZERO_RESIDUAL)) {
                z.copy_from_slice(next);
            }
            Some(length).filter(|_| !self.is_cancelled())
        });
    }

    /// The radius of z, if it is a simple root.
    fn simple_radius(&mut self, z: &[f64], linear: &Linearised) -> Option<Vec<f64>> {
        let (n, scale) = (self.system.n, self.system.coarse_scale(z));
        linear.is_regular.then_some(())?;
        // No root is known better than it can be written down.
        let mut worst: Vec<f64> = (0..n)
            .map(|i| linear.step[i] + (f64::EPSILON * z[i]).copysign(linear.step[i]))
            .collect();
        let mut uncertainty: Vec<f64> = worst.iter().map(|shift| shift.abs()).collect();
        for (k, size) in linear.sizes.iter().enumerate().filter(|(_, size)| **size != 0.0) {
            let mut shift = vec![0.0; n];
            shift[k] = f64::EPSILON * size;
            linear.lu.solve(&mut shift);
            uncertainty.iter_mut().zip(&shift).for_each(|(sum, shift)| *sum += shift.abs());
            if scaled_max(&shift, &scale) > scaled_max(&worst, &scale) {
                worst = shift;
            }
        }
        let largest_uncertainty = scaled_max(&uncertainty, &scale);
        (largest_uncertainty < VAGUEST_ROOT).then_some(())?;
        // From a little way off on either side, a step with the same Jacobian must lead back.
        let distance = LINEAR_OVER * largest_uncertainty;
        for side in [1.0, -1.0].into_iter().filter(|_| distance > 0.0) {
            let (mut off, mut back) = (z.to_vec(), vec![0.0; n]);
            add_scaled(&mut off, side * distance / scaled_max(&worst, &scale), &worst);
            self.residual(&off, &mut back);
            linear.lu.solve(&mut back);
            let miss: Vec<f64> = (0..n).map(|i| off[i] - back[i] - z[i]).collect();
            (scaled_max(&miss, &scale) < NONLINEARITY * distance).then_some(())?;
        }
        let radius = |(own, size): (&f64, &f64)| {
            (ZERO_RESIDUAL * own).min((LINEAR_OVER * own).max(WIDEST_MERGER * size))
        };
        Some(uncertainty.iter().zip(&scale).map(radius).collect())
    }

    /// The vectors that the Jacobian comes nearest to annihilating, on the right and on the left.
    /// Where there are several, another `draw` gives others.
    fn kernel(&self, linear: &Linearised, scale: &[f64], draw: usize) -> [Vec<f64>; 2] {
        let moves = |i: usize| f64::from(!self.face.pinned[i]);
        let arbitrary = |i: usize| moves(i) * (1.3 + (2.7 * (i + draw * (i * i + 1)) as f64).sin());
        let mut w: Vec<f64> = (0..self.system.n).map(|i| arbitrary(i) / scale[i]).collect();
        linear.lu.solve_transposed(&mut w);
        let mut v: Vec<f64> = w.iter().enumerate().map(|(i, w)| moves(i) / w.signum()).collect();
        let weight = |i: usize| linear.sizes[i].max(scale[i] / self.system.natural_time);
        v.iter_mut().enumerate().for_each(|(i, v)| *v *= weight(i) * (2.0 + arbitrary(i)));
        linear.lu.solve(&mut v);
        let length = scaled_max(&v, scale);
        v.iter_mut().for_each(|v| *v /= length);
        [v, w]
    }

    /// Whether a rate on which the left null vector w bears has lost a part of itself altogether,
    /// as 1 − tanh x has beyond x = 19.
    fn saturates(&mut self, z: &[f64], w: &[f64]) -> bool {
        let (system, scale) = (self.system, self.system.coarse_scale(z));
        let bearing = |i: usize| (w[i] * scale[i]).abs();
        let most = (0..system.n).map(bearing).fold(0.0, f64::max);
        let bears = |i: usize| self.face.row_of[i].is_some() && bearing(i) > SINGULAR * most;
        let rates: Vec<Expr> =
            (0..system.n).filter(|&i| bears(i)).map(|i| system.function.outputs()[i]).collect();
        let graph = system.function.graph();
        let values = graph.values(&rates, |input| z.get(input).copied().unwrap_or(0.0));
        let of = |expr: Expr| values[expr.index()].abs();
        let absorbs =
            |a: Expr, b: Expr| of(b) > 0.0 && of(b) < ZERO_RESIDUAL * f64::EPSILON * of(a);
        graph.parts(&rates).into_iter().any(|part| match graph.node(part) {
            Node::Unary(Unary::Tanh, _) => 1.0 - of(part) < ZERO_RESIDUAL * f64::EPSILON,
            Node::Unary(Unary::Exp, _) => of(part) < f64::MIN_POSITIVE.sqrt(),
            Node::Binary(Binary::Add | Binary::Subtract, a, b) => absorbs(a, b) || absorbs(b, a),
            _ => false,
        })
    }

    /// Whether the Jacobian is singular at z, on the smallest face that holds it.
    pub(super) fn is_singular(&mut self, z: &[f64]) -> bool {
        self.enter_face_of(z);
        self.linearised(z).lu.smallest_pivot() < SINGULAR
    }

    /// Whether z is near a simple root, on the face.
    pub(crate) fn is_simple_root(&mut self, z: &[f64]) -> bool {
        let linear = self.linearised(z);
        self.simple_radius(z, &linear).is_some()
    }

    /// Whether rounding cannot tell the simple root z from another state.
    pub(crate) fn is_within_rounding(&mut self, z: &[f64], other: &[f64]) -> bool {
        let linear = self.linearised(z);
        self.simple_radius(z, &linear)
            .is_some_and(|radius| Root { z: z.to_vec(), radius }.holds(other))
    }

    /// Whether z solves the equations only because part of a rate is lost in rounding.
    pub(crate) fn rounds_to_zero(&mut self, z: &[f64]) -> bool {
        let linear = self.linearised(z);
        let [_, w] = self.kernel(&linear, &self.system.coarse_scale(z), 0);
        linear.lu.smallest_pivot() < SINGULAR && self.saturates(z, &w)
    }
}

/// G(x) + α·b = 0, in x and α. Its solutions through a singular root follow the valley in which G is
/// least, and α is the valley's height (the Lyapunov–Schmidt reduction).
struct Reduced<'a, 'b> {
    workspace: &'b mut Workspace<'a>,
    z: Vec<f64>,
    b: Vec<f64>,
    scale: &'b [f64],
}

impl Equations for Reduced<'_, '_> {
    fn scale(&self, _: &[f64], scale: &mut [f64]) {
        scale.copy_from_slice(self.scale);
    }

    fn residual(&mut self, y: &[f64], residual: &mut [f64]) {
        self.jacobian(y, residual, &mut Matrix::zeros(y.len(), y.len()));
    }

    fn jacobian(&mut self, y: &[f64], residual: &mut [f64], matrix: &mut Matrix) {
        let n = self.b.len();
        self.z[..n].copy_from_slice(&y[..n]);
        self.workspace.jacobian(&self.z, residual, matrix);
        add_scaled(residual, y[n], &self.b);
        self.b.iter().enumerate().for_each(|(i, &b)| matrix[(i, n)] = b);
    }
}

/// What α is at some distance along the valley.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Height {
    Clear,
    Zero,
    Unknown,
}

impl Searcher<'_> {
    /// What the near solution z is.
    pub fn examine(&mut self, mut z: Vec<f64>) -> Finding {
        let workspace = &mut self.curve.equations;
        let system = workspace.system;
        workspace.enter_face_of(&z);
        workspace.polish(&mut z);
        workspace.snap(&mut z);
        if !system.pull_inside(&mut z) {
            return Finding::Nothing;
        }
        workspace.enter_face_of(&z);
        let linear = workspace.linearised(&z);
        if let Some(radius) = workspace.simple_radius(&z, &linear) {
            return Finding::Isolated(Root { z, radius });
        }
        if !workspace.solves(&z, ZERO_RESIDUAL) {
            return Finding::Nothing;
        }

        let coarse = system.coarse_scale(&z);
        let [[v, w], [other, _]] = [0, 1].map(|draw| workspace.kernel(&linear, &coarse, draw));
        let (saturates, is_ordinary) = (workspace.saturates(&z, &w), workspace.is_ordinary(&z));
        let valley = self.width_of_root(&z, [&v, &w]);
        // Far from the usual sizes, only a root that stands out on both sides is believed.
        if !is_ordinary && valley.is_none_or(|width| width == WIDEST_ROOT) {
            return Finding::Nothing;
        }
        let in_continuum = valley == Some(WIDEST_ROOT) || self.lies_in_continuum(&z);
        if saturates && (in_continuum || valley.is_none()) {
            return Finding::RoundsToZero(z);
        }
        if in_continuum {
            return Finding::Continuum(z);
        }
        let is_line =
            (0..system.n).all(|i| (v[i].abs() - other[i].abs()).abs() < SAME_DIRECTION * coarse[i]);
        let half_width = |i: usize| match valley {
            _ if self.curve.equations.face.pinned[i] => 0.0,
            Some(width) if is_line => 2.0 * width * (v[i].abs() + width * coarse[i]),
            Some(width) => (2.0 * width).max(WIDEST_MERGER) * coarse[i],
            None => MULTIPLE_KERNEL * coarse[i],
        };
        let radius = (0..system.n).map(|i| half_width(i) + f64::EPSILON * z[i].abs()).collect();
        Finding::Isolated(Root { z, radius })
    }

    /// The least distance along v, as a part of the variables' sizes, from which on G is clear of
    /// its rounding on both sides. It is `WIDEST_ROOT` if G is nowhere clear and somewhere zero far
    /// off, and none if the valley cannot be followed.
    fn width_of_root(&mut self, z: &[f64], kernel: [&[f64]; 2]) -> Option<f64> {
        // One far point alone may have strayed into another valley.
        let (mut clear, mut width) = (0, None);
        for distance in (0..24).map(|k| WIDEST_ROOT * 0.3f64.powi(k)) {
            match self.height(z, kernel, distance) {
                Height::Clear => (clear, width) = (clear + 1, Some(distance)),
                _ if clear > 1 => break,
                Height::Zero => return (distance > MULTIPLE_KERNEL).then_some(WIDEST_ROOT),
                Height::Unknown => (clear, width) = (0, None),
            }
        }
        width.filter(|_| clear > 1)
    }

    /// The height of the valley at this distance from z: zero if it is so on either side.
    fn height(&mut self, z: &[f64], [v, w]: [&[f64]; 2], distance: f64) -> Height {
        let workspace = &mut self.curve.equations;
        let (system, n) = (workspace.system, v.len());
        workspace.enter_face_of(z);
        let mut scale = system.coarse_scale(z);
        scale[n] = 1.0;
        let normal = normal_to(&[v, &[0.0]].concat(), &scale);
        let mut side = |distance: f64| {
            let mut at = z.to_vec();
            add_scaled(&mut at, distance, v);
            let outputs: Vec<Rounded> = workspace.rounded.value(&at).values().collect();
            if !outputs.iter().all(|output| output.value.is_finite()) {
                return Height::Clear;
            }
            let mut b = vec![0.0; n];
            workspace.face.write_residual(&b.clone(), outputs.iter().map(|rate| rate.size), &mut b);
            b.iter_mut().zip(w).for_each(|(b, w)| *b *= w.signum());
            let guess = [&at[..n], &[0.0]].concat();
            let valley = Reduced { workspace, z: at.clone(), b, scale: &scale };
            let mut curve = Dense::new(valley, n + 1);
            let mut correct = |y| Corrector::lenient(1.0).correct(&mut curve, y, &normal, &scale);
            // The corrector stops at the square root of the accuracy that α needs.
            let found = correct(guess).and_then(|found| correct(found.y));
            let farthest = 2.0 * n as f64 * distance.abs();
            match found.filter(|found| scaled_distance(&found.y[..n], z, &scale) < farthest) {
                Some(found) if found.y[n].abs() > ZERO_RESIDUAL * f64::EPSILON => Height::Clear,
                Some(_) => Height::Zero,
                None if workspace.solves(&at, ZERO_RESIDUAL) => Height::Zero,
                None => Height::Unknown,
            }
        };
        let sides = [side(distance), side(-distance)];
        [Height::Zero, Height::Unknown]
            .into_iter()
            .find(|worst| sides.contains(worst))
            .unwrap_or(Height::Clear)
    }
}
