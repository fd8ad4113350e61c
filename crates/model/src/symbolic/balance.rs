//! Splits expressions into gains and losses, f = P − N with P, N ≥ 0.
//!
//! The equation ln P = ln N in the logarithms of the variables is nearly linear over many
//! decades, so Newton's method solves it from starts that are far out.

use super::{Binary, Expr, Graph, Node, Unary};

impl Graph {
    /// [P, N] for each root. `nonnegative` says which inputs are never negative.
    pub fn gains_and_losses(
        &mut self,
        roots: &[Expr],
        nonnegative: impl Fn(usize) -> bool,
    ) -> Vec<[Expr; 2]> {
        use {Binary::*, Unary::*};
        let mut split = vec![[Expr::ZERO; 2]; self.size()];
        for part in self.parts(roots) {
            let of = |expr: Expr| split[expr.index()];
            let positive = |expr: Expr| of(expr)[1] == Expr::ZERO;
            split[part.index()] = match self.node(part) {
                Node::Input(input) if nonnegative(input) => [part, Expr::ZERO],
                Node::Unary(Negate, a) => [of(a)[1], of(a)[0]],
                Node::Unary(Exp | Sqrt | Cosh | Bernoulli(0), _)
                | Node::Binary(Binary::Power(0), ..) => [part, Expr::ZERO],
                Node::Unary(Unary::Power(n), a) if n % 2 == 0 || positive(a) => [part, Expr::ZERO],
                Node::Binary(Add, a, b) => [0, 1].map(|side| self.add(of(a)[side], of(b)[side])),
                Node::Binary(Subtract, a, b) => {
                    [0, 1].map(|side| self.add(of(a)[side], of(b)[1 - side]))
                }
                Node::Binary(Multiply, a, b) => self.split_product(of(a), of(b)),
                Node::Binary(Divide, a, b) if positive(b) => of(a).map(|side| self.divide(side, b)),
                Node::Binary(Divide, a, b) => {
                    let inverse = self.divide(Expr::ONE, b);
                    let inverse = self.split_by_sign(inverse);
                    self.split_product(of(a), inverse)
                }
                _ => self.split_by_sign(part),
            };
        }
        roots.iter().map(|root| split[root.index()]).collect()
    }

    fn split_product(&mut self, a: [Expr; 2], b: [Expr; 2]) -> [Expr; 2] {
        [0, 1].map(|side| {
            let terms = [self.multiply(a[0], b[side]), self.multiply(a[1], b[1 - side])];
            self.sum(terms)
        })
    }

    fn split_by_sign(&mut self, expr: Expr) -> [Expr; 2] {
        [expr, self.negate(expr)].map(|side| self.binary(Binary::Max, side, Expr::ZERO))
    }
}
