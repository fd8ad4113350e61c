//! Power series in a few variables, cut off at a degree.

use bifurca_model::{Binary, Function, Node, Rounded, Scalar, Unary};

use crate::tolerance::ROUNDINGS;

/// A coefficient for each of the [`Monomials`].
pub(crate) type Series = Vec<Rounded>;

pub(crate) fn product(a: Rounded, b: Rounded) -> Rounded {
    Rounded::binary(Binary::Multiply, a, b)
}

/// The value, or 0 if it is only rounding.
pub(crate) fn clear(number: Rounded) -> f64 {
    if number.is_zero(ROUNDINGS) { 0.0 } else { number.value }
}

pub(crate) fn plus(a: &[Rounded], factor: f64, b: &[Rounded]) -> Series {
    a.iter().zip(b).map(|(&a, &b)| a + b * factor).collect()
}

/// All monomials up to a degree, the lowest first. After 1 come the variables themselves.
#[derive(Debug, Clone)]
pub(crate) struct Monomials {
    pub powers: Vec<Vec<u8>>,
    pub order: usize,
    /// Two monomials and their product.
    products: Vec<[usize; 3]>,
}

impl Monomials {
    pub fn new(variables: usize, order: usize) -> Self {
        let mut powers = vec![vec![0u8; variables]];
        let mut next = 0;
        while let Some(own) = powers.get(next).filter(|own| degree(own) < order).cloned() {
            for k in own.iter().rposition(|&power| power > 0).unwrap_or(0)..variables {
                powers.push(
                    own.iter().enumerate().map(|(j, power)| power + u8::from(j == k)).collect(),
                );
            }
            next += 1;
        }
        let mut all = Self { powers, order, products: Vec::new() };
        let pairs = (0..next.max(all.len())).flat_map(|i| (0..all.len()).map(move |j| (i, j)));
        let product = |(i, j): (usize, usize)| {
            let both = Vec::from_iter(all.powers[i].iter().zip(&all.powers[j]).map(|(a, b)| a + b));
            Some([i, j, all.index(&both)?])
        };
        all.products = pairs.filter_map(product).collect();
        all
    }

    pub fn len(&self) -> usize {
        self.powers.len()
    }

    pub fn index(&self, powers: &[u8]) -> Option<usize> {
        self.of_degree(degree(powers)).find(|&k| self.powers[k] == powers)
    }

    pub fn of_degree(&self, wanted: usize) -> std::ops::Range<usize> {
        let [from, to] =
            [wanted, wanted + 1].map(|k| self.powers.partition_point(|own| degree(own) < k));
        from..to
    }

    pub fn zero(&self) -> Series {
        vec![Rounded::default(); self.len()]
    }

    /// The monomial with this index.
    pub fn unit(&self, index: usize) -> Series {
        (0..self.len()).map(|k| Rounded::constant(f64::from(k == index))).collect()
    }

    pub fn times(&self, a: &[Rounded], b: &[Rounded]) -> Series {
        let mut all = self.zero();
        for &[i, j, k] in
            self.products.iter().filter(|own| a[own[0]].size > 0.0 && b[own[1]].size > 0.0)
        {
            all[k] = all[k] + product(a[i], b[j]);
        }
        all
    }

    pub fn derivative(&self, a: &[Rounded], variable: usize) -> Series {
        let mut all = self.zero();
        for &[_, lower, own] in self.products.iter().filter(|own| own[0] == 1 + variable) {
            all[lower] = a[own] * f64::from(self.powers[own][variable]);
        }
        all
    }

    /// Each monomial, with these series for the variables.
    pub fn at(&self, variables: &[Series]) -> Vec<Series> {
        let mut all = vec![self.unit(0); self.len()];
        for (k, powers) in self.powers.iter().enumerate().skip(1) {
            let first = powers.iter().position(|&power| power > 0).unwrap_or(0);
            let rest = self
                .products
                .iter()
                .find(|own| own[0] == 1 + first && own[2] == k)
                .map_or(0, |own| own[1]);
            all[k] = self.times(&variables[first], &all[rest]);
        }
        all
    }

    /// The series `a`, with each monomial replaced by its image.
    pub fn through(&self, a: &[Rounded], images: &[Series]) -> Series {
        let coefficient =
            |k: usize| a.iter().zip(images).map(|(&a, image)| product(a, image[k])).sum();
        (0..self.len()).map(coefficient).collect()
    }

    /// The function with these Taylor coefficients at the constant term of `a`, of `a`.
    fn composed(&self, taylor: &[f64], a: &[Rounded]) -> Series {
        let offset = [&[Rounded::default()], &a[1..]].concat();
        (0..=self.order).rev().fold(self.zero(), |sum, k| {
            // The error of the constant term moves each coefficient by the next.
            let moved = (k + 1) as f64 * taylor[k + 1].abs() * a[0].size;
            let mut sum = self.times(&sum, &offset);
            sum[0] = Rounded { value: taylor[k], size: taylor[k].abs() + moved };
            sum
        })
    }

    fn unary(&self, op: Unary, a: &[Rounded]) -> Option<Series> {
        match op {
            Unary::Negate => Some(plus(&self.zero(), -1.0, a)),
            Unary::Power(n @ 0..) => Some((0..n).fold(self.unit(0), |all, _| self.times(&all, a))),
            Unary::Floor if a[0].value.fract() == 0.0 => None,
            _ => Some(self.composed(&taylor(op, a[0].value, self.order + 1), a)),
        }
    }

    fn binary(&self, op: Binary, a: &[Rounded], b: &[Rounded]) -> Option<Series> {
        let constant = |value: f64| plus(&self.zero(), value, &self.unit(0));
        let value = op.apply(a[0].value, b[0].value);
        Some(match op {
            Binary::Add => plus(a, 1.0, b),
            Binary::Subtract => plus(a, -1.0, b),
            Binary::Multiply => self.times(a, b),
            Binary::Divide => self.times(a, &self.unary(Unary::Power(-1), b)?),
            // Beside zero a high power is smooth enough to be nothing to this order.
            Binary::Power(0) if a[0].value == 0.0 && b[0].value > self.order as f64 => self.zero(),
            Binary::Power(0) => {
                self.unary(Unary::Exp, &self.times(b, &self.unary(Unary::Ln, a)?))?
            }
            Binary::Power(_) => return None,
            Binary::Atan2 => {
                let [across, along] = [[b[0], a[0] * -1.0], [a[0], b[0]]]
                    .map(|[p, q]| plus(&plus(&self.zero(), p.value, a), q.value, b));
                let turn =
                    self.unary(Unary::Atan, &self.binary(Binary::Divide, &across, &along)?)?;
                plus(&turn, 1.0, &constant(value))
            }
            _ if (a[0] - b[0]).is_zero(ROUNDINGS) => return None,
            Binary::Min | Binary::Max => if value == a[0].value { a } else { b }.to_vec(),
            _ => constant(value),
        })
    }

    /// The outputs of a function whose arguments are these series. None where it is not smooth.
    pub fn of_function(&self, function: &Function, arguments: &[Series]) -> Option<Vec<Series>> {
        let (graph, mut all) = (function.graph(), vec![None::<Series>; function.graph().size()]);
        for part in graph.parts(function.outputs()) {
            let of = |operand: bifurca_model::Expr| all[operand.index()].as_ref();
            // A piece that does not apply may well have no series.
            all[part.index()] = match graph.node(part) {
                Node::Constant(bits) => {
                    Some(plus(&self.zero(), f64::from_bits(bits), &self.unit(0)))
                }
                Node::Input(k) => arguments.get(k).cloned(),
                Node::Unary(op, a) => of(a).and_then(|a| self.unary(op, a)),
                Node::Binary(op, a, b) => of(a).zip(of(b)).and_then(|(a, b)| self.binary(op, a, b)),
                Node::Select(test, a, b) => {
                    of(test).and_then(|test| of(if test[0].value != 0.0 { a } else { b })).cloned()
                }
            }
            .filter(|own| own.iter().all(|term| (term.value + term.size).is_finite()));
        }
        function.outputs().iter().map(|output| all[output.index()].clone()).collect()
    }
}

pub(crate) fn degree(powers: &[u8]) -> usize {
    powers.iter().map(|&power| usize::from(power)).sum()
}

/// The Taylor coefficients of a function at x, up to this degree.
fn taylor(op: Unary, x: f64, order: usize) -> Vec<f64> {
    let mut all = vec![op.apply(x)];
    // The slope of an inverse function is (q₀ + q₁h + q₂h²)^p, whose coefficients have a short recurrence.
    let (q, p) = if op == Unary::Atan {
        ([1.0 + x * x, 2.0 * x, 1.0], -1.0)
    } else {
        ([1.0 - x * x, -2.0 * x, -1.0], -0.5)
    };
    for k in 1..=order {
        let (n, last, before) = (k as f64, all[k - 1], all[k.saturating_sub(2)]);
        let square: f64 = (0..k).map(|j| all[j] * all[k - 1 - j]).sum();
        all.push(match (op, k) {
            (Unary::Exp, _) => last / n,
            (Unary::Ln, 1) => x.recip(),
            (Unary::Ln, _) => -last * (n - 1.0) / (n * x),
            (Unary::Sqrt, _) => last * (1.5 - n) / (n * x),
            (Unary::Power(power), _) => last * (f64::from(power) + 1.0 - n) / (n * x),
            (Unary::Sin, 1) => x.cos(),
            (Unary::Cos, 1) => -x.sin(),
            (Unary::Sinh, 1) => x.cosh(),
            (Unary::Cosh, 1) => x.sinh(),
            (Unary::Sin | Unary::Cos, _) => -before / (n * (n - 1.0)),
            (Unary::Sinh | Unary::Cosh, _) => before / (n * (n - 1.0)),
            (Unary::Tan, _) => (f64::from(k == 1) + square) / n,
            (Unary::Tanh, _) => (f64::from(k == 1) - square) / n,
            (Unary::Asin | Unary::Atan, 1) => q[0].powf(p),
            (Unary::Acos, 1) => -q[0].powf(p),
            (Unary::Asin | Unary::Acos | Unary::Atan, _) => {
                let [one, two] =
                    [(p + 2.0 - n) * (n - 1.0) * last, (2.0 * p + 3.0 - n) * (n - 2.0) * before];
                (q[1] * one + q[2] * two) / (q[0] * n * (n - 1.0))
            }
            // Its derivatives are known to the tenth.
            (Unary::Bernoulli(own), _) if usize::from(own) + k > 10 => f64::NAN,
            (Unary::Bernoulli(own), _) => {
                Unary::Bernoulli(own + k as u8).apply(x) / (1..=k).product::<usize>() as f64
            }
            _ => 0.0,
        });
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_series_sums_to_its_function() {
        use Unary::*;
        for op in [
            Exp,
            Ln,
            Sqrt,
            Sin,
            Cos,
            Tan,
            Asin,
            Acos,
            Atan,
            Sinh,
            Cosh,
            Tanh,
            Power(-3),
            Bernoulli(0),
        ] {
            let sum = taylor(op, 0.6, 10).iter().rev().fold(0.0, |sum, own| own + 0.02 * sum);
            assert!((sum - op.apply(0.62)).abs() < 1e-13, "{op:?}");
        }
    }
}
