//! Exact derivatives, as further expressions of the same graph.

use super::{Binary, Expr, Graph, Node, Unary};

/// The derivatives of one expression that are not zero, as (direction, derivative), in order.
pub type Gradient = Vec<(usize, Expr)>;

impl Graph {
    /// The gradients of `roots` in the inputs that `column` gives a number.
    pub fn gradients(
        &mut self,
        roots: &[Expr],
        column: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Gradient> {
        self.differentiate(roots, |_, input| column(input).map(|column| (column, Expr::ONE)))
    }

    /// The derivatives of `roots` along the direction in which each input moves by `rate`.
    pub fn along(
        &mut self,
        roots: &[Expr],
        rate: impl Fn(&mut Graph, usize) -> Option<Expr>,
    ) -> Vec<Expr> {
        let gradients =
            self.differentiate(roots, |graph, input| rate(graph, input).map(|rate| (0, rate)));
        gradients.iter().map(|gradient| gradient.first().map_or(Expr::ZERO, |&(_, d)| d)).collect()
    }

    /// Forward mode with sparse gradients: d node = Σ (∂ node/∂ operand) · d operand.
    fn differentiate(
        &mut self,
        roots: &[Expr],
        seed: impl Fn(&mut Graph, usize) -> Option<(usize, Expr)>,
    ) -> Vec<Gradient> {
        let mut gradients: Vec<Gradient> = vec![Vec::new(); self.size()];
        for part in self.parts(roots) {
            let node = self.node(part);
            if let Node::Input(input) = node {
                gradients[part.index()].extend(seed(self, input));
                continue;
            }
            let mut directions: Vec<usize> = node
                .operands()
                .flat_map(|operand| gradients[operand.index()].iter().map(|&(k, _)| k))
                .collect();
            directions.sort_unstable();
            directions.dedup();
            let mut gradient = Vec::with_capacity(directions.len());
            for direction in directions {
                let d = |operand: Expr| {
                    let known = &gradients[operand.index()];
                    known
                        .binary_search_by_key(&direction, |&(k, _)| k)
                        .map_or(Expr::ZERO, |at| known[at].1)
                };
                let derivative = match node {
                    Node::Constant(_) | Node::Input(_) => Expr::ZERO,
                    Node::Unary(op, a) => {
                        let slope = self.slope(op, a, part);
                        self.multiply(slope, d(a))
                    }
                    Node::Binary(op, a, b) => self.chain(op, part, [a, b], [d(a), d(b)]),
                    Node::Select(c, a, b) => self.select(c, d(a), d(b)),
                };
                gradient.extend((derivative != Expr::ZERO).then_some((direction, derivative)));
            }
            gradients[part.index()] = gradient;
        }
        roots.iter().map(|root| gradients[root.index()].clone()).collect()
    }

    /// The derivative of `value` = op(a) in a.
    fn slope(&mut self, op: Unary, a: Expr, value: Expr) -> Expr {
        use Unary::*;
        match op {
            Negate => self.constant(-1.0),
            Exp => value,
            Ln => self.divide(Expr::ONE, a),
            Sqrt => {
                let half = self.constant(0.5);
                self.divide(half, value)
            }
            Sin => self.unary(Cos, a),
            Cos => {
                let sine = self.unary(Sin, a);
                self.negate(sine)
            }
            Tan | Tanh => {
                let square = self.unary(Power(2), value);
                if op == Tan {
                    self.add(Expr::ONE, square)
                } else {
                    self.subtract(Expr::ONE, square)
                }
            }
            Asin | Acos => {
                let square = self.unary(Power(2), a);
                let rest = self.subtract(Expr::ONE, square);
                let root = self.unary(Sqrt, rest);
                let sign = self.constant(if op == Asin { 1.0 } else { -1.0 });
                self.divide(sign, root)
            }
            Atan => {
                let square = self.unary(Power(2), a);
                let sum = self.add(Expr::ONE, square);
                self.divide(Expr::ONE, sum)
            }
            Sinh => self.unary(Cosh, a),
            Cosh => self.unary(Sinh, a),
            Floor => Expr::ZERO,
            Power(n) => {
                let lower = self.unary(Power(n - 1), a);
                self.times(n.into(), lower)
            }
            Bernoulli(order) => self.unary(Bernoulli(order + 1), a),
        }
    }

    /// The derivative of `value` = op(a, b), given those of a and b.
    fn chain(&mut self, op: Binary, value: Expr, [a, b]: [Expr; 2], [da, db]: [Expr; 2]) -> Expr {
        use Binary::*;
        match op {
            Add | Subtract => self.binary(op, da, db),
            Multiply => {
                let terms = [self.multiply(da, b), self.multiply(a, db)];
                self.sum(terms)
            }
            Divide => {
                let moved = self.multiply(value, db);
                let numerator = self.subtract(da, moved);
                self.divide(numerator, b)
            }
            // d(aᵇ lnᵏa) = (b aᵇ⁻¹ lnᵏa + k aᵇ⁻¹ lnᵏ⁻¹a) da + aᵇ lnᵏ⁺¹a db
            Power(k) => {
                let lower = self.subtract(b, Expr::ONE);
                let same = self.binary(Power(k), a, lower);
                let fewer = self.binary(Power(k.saturating_sub(1)), a, lower);
                let in_base = [self.multiply(b, same), self.times(k.into(), fewer)];
                let in_base = self.sum(in_base);
                let in_exponent = self.binary(Power(k + 1), a, b);
                let terms = [self.multiply(in_base, da), self.multiply(in_exponent, db)];
                self.sum(terms)
            }
            Atan2 => {
                let squares = [self.multiply(a, a), self.multiply(b, b)];
                let radius = self.sum(squares);
                let (left, right) = (self.multiply(b, da), self.multiply(a, db));
                let numerator = self.subtract(left, right);
                self.divide(numerator, radius)
            }
            // At a tie the side that moves is taken, so max(0, I) has slope 1 at I = 0.
            Min | Max => {
                let compare = if da == Expr::ZERO { Less } else { LessOrEqual };
                let first =
                    if op == Min { self.binary(compare, a, b) } else { self.binary(compare, b, a) };
                self.select(first, da, db)
            }
            Less | LessOrEqual | Equal => Expr::ZERO,
        }
    }

    /// How many operations the gradients of `roots` take: one for each node and each of the
    /// first `inputs` that it depends on.
    pub(crate) fn gradient_size(&self, roots: &[Expr], inputs: usize) -> usize {
        let parts = self.parts(roots);
        let mut reach = vec![0u128; self.size()];
        let mut size = 0;
        for first in (0..inputs).step_by(128) {
            for &part in &parts {
                reach[part.index()] = match self.node(part) {
                    Node::Input(i) if (first..inputs.min(first + 128)).contains(&i) => {
                        1 << (i - first)
                    }
                    node => node.operands().fold(0, |all, operand| all | reach[operand.index()]),
                };
                size += reach[part.index()].count_ones() as usize;
            }
        }
        size
    }
}
