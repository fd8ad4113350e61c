//! The rate of a logarithm, f/x with x = eᵘ, written so that it has a value however small x is.
//!
//! Between two epidemics a population may fall below the smallest double, where f/x would be 0/0.
//! So f is opened into terms c·exp(p·u), and the division is done in the exponents.

use bifurca_model::{Binary, Expr, Graph, Node, Unary};

/// A product with more terms than this keeps its longer factor whole.
const LONGEST_PRODUCT: usize = 256;

/// c·exp(p·u).
#[derive(Clone)]
struct Term {
    /// The coordinates whose power p is not zero, in order, each with that power.
    powers: Vec<(usize, f64)>,
    factor: Expr,
}

/// Each rate, divided by its variable if the input of the same index is that variable's logarithm.
pub(crate) fn per_capita(graph: &mut Graph, rates: &[Expr], logarithmic: &[bool]) -> Vec<Expr> {
    let mut sums: Vec<Vec<Term>> = vec![Vec::new(); graph.size()];
    for part in graph.parts(rates) {
        let opened = opened(graph, part, &sums, logarithmic);
        let has_powers = |terms: &Vec<Term>| terms.iter().any(|term| !term.powers.is_empty());
        sums[part.index()] = opened.filter(has_powers).unwrap_or_else(|| whole(part));
    }
    let divided = |(k, &rate): (usize, &Expr)| {
        if !logarithmic[k] {
            return rate;
        }
        let inverse = Term { powers: vec![(k, -1.0)], factor: Expr::ONE };
        let terms = product(graph, &sums[rate.index()], &[inverse]);
        let terms = Vec::from_iter(terms.iter().map(|term| term.written(graph)));
        graph.sum(terms)
    };
    rates.iter().enumerate().map(divided).collect()
}

fn whole(factor: Expr) -> Vec<Term> {
    vec![Term { powers: Vec::new(), factor }]
}

/// The terms of an expression, given those of its operands, if it can be opened.
fn opened(
    graph: &mut Graph,
    part: Expr,
    sums: &[Vec<Term>],
    logarithmic: &[bool],
) -> Option<Vec<Term>> {
    let of = |expr: Expr| sums[expr.index()].as_slice();
    let scaled = |expr: Expr, change: &mut dyn FnMut(Expr) -> Expr| {
        let term = |term: &Term| Term { factor: change(term.factor), ..term.clone() };
        Vec::from_iter(of(expr).iter().map(term))
    };
    let either = |graph: &mut Graph, condition: Expr, a: Expr, b: Expr| {
        let mut terms = scaled(a, &mut |c| graph.select(condition, c, Expr::ZERO));
        terms.extend(scaled(b, &mut |c| graph.select(condition, Expr::ZERO, c)));
        terms
    };
    let terms = match graph.node(part) {
        Node::Unary(Unary::Exp, u) => match graph.node(u) {
            Node::Input(k) if logarithmic.get(k) == Some(&true) => {
                vec![Term { powers: vec![(k, 1.0)], factor: Expr::ONE }]
            }
            _ => return None,
        },
        Node::Unary(Unary::Negate, a) => scaled(a, &mut |c| graph.negate(c)),
        Node::Unary(Unary::Power(p), a) => raised(graph, of(a), p.into())?,
        Node::Unary(Unary::Sqrt, a) => raised(graph, of(a), 0.5)?,
        Node::Binary(Binary::Power(0), a, p) => raised(graph, of(a), graph.as_constant(p)?)?,
        Node::Binary(Binary::Add, a, b) => [of(a), of(b)].concat(),
        Node::Binary(Binary::Subtract, a, b) => {
            [of(a), &scaled(b, &mut |c| graph.negate(c))].concat()
        }
        Node::Binary(Binary::Multiply, a, b) => {
            let [short, long] = if of(a).len() <= of(b).len() { [a, b] } else { [b, a] };
            let vanishes = |expr: Expr| of(expr).iter().all(|term| !term.powers.is_empty());
            // In x·(1 − x) nothing is gained by opening the bracket.
            let is_opened = (vanishes(long) || !vanishes(short))
                && of(a).len() * of(b).len() <= LONGEST_PRODUCT;
            product(graph, of(short), &if is_opened { of(long).to_vec() } else { whole(long) })
        }
        Node::Binary(Binary::Divide, a, b) => scaled(a, &mut |c| graph.divide(c, b)),
        Node::Binary(Binary::Min, a, b) => {
            let less = graph.binary(Binary::Less, a, b);
            either(graph, less, a, b)
        }
        Node::Select(condition, a, b) => either(graph, condition, a, b),
        _ => return None,
    };
    let mut merged: Vec<Term> = Vec::new();
    for term in terms.into_iter().filter(|term| term.factor != Expr::ZERO) {
        match merged.iter_mut().find(|known| known.powers == term.powers) {
            Some(known) => known.factor = graph.add(known.factor, term.factor),
            None => merged.push(term),
        }
    }
    Some(merged)
}

/// A positive power of a single term.
fn raised(graph: &mut Graph, base: &[Term], exponent: f64) -> Option<Vec<Term>> {
    let ([Term { powers, factor }], true) = (base, exponent > 0.0) else { return None };
    let (powers, exponent) =
        (powers.iter().map(|&(k, p)| (k, p * exponent)).collect(), graph.constant(exponent));
    Some(vec![Term { powers, factor: graph.binary(Binary::Power(0), *factor, exponent) }])
}

fn product(graph: &mut Graph, a: &[Term], b: &[Term]) -> Vec<Term> {
    let times = |(a, b): (&Term, &Term)| {
        let mut powers = [a.powers.as_slice(), &b.powers].concat();
        powers.sort_by_key(|power| power.0);
        powers.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        powers.retain(|power| power.1 != 0.0);
        Term { powers, factor: graph.multiply(a.factor, b.factor) }
    };
    a.iter().flat_map(|a| b.iter().map(move |b| (a, b))).map(times).collect()
}

impl Term {
    fn written(&self, graph: &mut Graph) -> Expr {
        // A product of the variables themselves takes no further exponential.
        let is_product = self.powers.iter().all(|power| power.1 == 1.0);
        let mut value = self.factor;
        for group in self.powers.chunks(if is_product { 1 } else { usize::MAX }) {
            let times = |&(k, p): &(usize, f64)| {
                let u = graph.input(k);
                graph.times(p, u)
            };
            let terms = Vec::from_iter(group.iter().map(times));
            let exponent = graph.sum(terms);
            let size = graph.unary(Unary::Exp, exponent);
            value = graph.multiply(value, size);
        }
        // The side of a switch that does not vanish with the variable is then not the one in use.
        match self.powers.iter().all(|power| power.1 < 0.0) && !self.powers.is_empty() {
            true => graph.select(self.factor, value, Expr::ZERO),
            false => value,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_per_capita_keep_their_values_far_below_the_smallest_double() {
        // E′ = 3·S·I/(1 + I) − 2E and I′ = 2E − min(5I, 1), with S plain.
        let mut graph = Graph::default();
        let [s, u, v] = [0, 1, 2].map(|k| graph.input(k));
        let [e, i] = [u, v].map(|log| graph.unary(Unary::Exp, log));
        let (contacts, crowd) = (graph.multiply(s, i), graph.add(Expr::ONE, i));
        let saturated = graph.divide(contacts, crowd);
        let [new, onset, demand] =
            [(3.0, saturated), (2.0, e), (5.0, i)].map(|(rate, x)| graph.times(rate, x));
        let treated = graph.binary(Binary::Min, demand, Expr::ONE);
        let rates = [s, graph.subtract(new, onset), graph.subtract(onset, treated)];
        let divided = per_capita(&mut graph, &rates, &[false, true, true]);
        let at = [0.5, -5000.0, -5001.0];
        let expected = [0.5, 1.5 * (-1f64).exp() - 2.0, 2.0 * 1f64.exp() - 5.0];
        for (rate, expected) in divided.into_iter().zip(expected) {
            assert!((graph.value(rate, |k| at[k]) - expected).abs() < 1e-14);
        }
    }
}
