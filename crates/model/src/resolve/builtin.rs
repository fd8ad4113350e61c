//! The functions of the expression language, in terms of the graph's operations.

use crate::syntax::Operator;
use crate::{Binary, Expr, Graph, Unary};

/// Other spellings, the Spanish ones among them.
const ALIASES: [(&str, &str); 12] = [
    ("flr", "floor"),
    ("ln", "log"),
    ("sen", "sin"),
    ("tg", "tan"),
    ("senh", "sinh"),
    ("tgh", "tanh"),
    ("arcsin", "asin"),
    ("arcsen", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arctg", "atan"),
    ("raiz", "sqrt"),
];

const COMPOSITE: [(&str, usize); 9] = [
    ("log10", 1),
    ("abs", 1),
    ("sign", 1),
    ("heav", 1),
    ("atan2", 2),
    ("min", 2),
    ("max", 2),
    ("mod", 2),
    ("if", 3),
];

fn usual_spelling(name: &str) -> &str {
    ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1)
}

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    Unary::NAMED.iter().map(|named| named.0).chain(COMPOSITE.iter().map(|named| named.0))
}

/// How many arguments the function takes, if it is built in. `min` and `max` also take more.
pub(crate) fn arity(name: &str) -> Option<usize> {
    let name = usual_spelling(name);
    let unary = Unary::NAMED.iter().any(|named| named.0 == name).then_some(1);
    unary.or(COMPOSITE.iter().find(|named| named.0 == name).map(|named| named.1))
}

/// The call, or none if the number of arguments is wrong.
pub(super) fn call(graph: &mut Graph, name: &str, arguments: &[Expr]) -> Option<Expr> {
    Some(match (usual_spelling(name), arguments) {
        ("log10", &[x]) => {
            let (ln, ten) = (graph.unary(Unary::Ln, x), graph.constant(std::f64::consts::LN_10));
            graph.divide(ln, ten)
        }
        ("abs", &[x]) => {
            let opposite = graph.negate(x);
            graph.binary(Binary::Max, x, opposite)
        }
        ("sign", &[x]) => {
            let above = graph.binary(Binary::Less, Expr::ZERO, x);
            let below = graph.binary(Binary::Less, x, Expr::ZERO);
            graph.subtract(above, below)
        }
        ("heav", &[x]) => graph.binary(Binary::LessOrEqual, Expr::ZERO, x),
        ("atan2", &[y, x]) => graph.binary(Binary::Atan2, y, x),
        ("min", &[first, ref rest @ ..]) if !rest.is_empty() => {
            rest.iter().fold(first, |a, &b| graph.binary(Binary::Min, a, b))
        }
        ("max", &[first, ref rest @ ..]) if !rest.is_empty() => {
            rest.iter().fold(first, |a, &b| graph.binary(Binary::Max, a, b))
        }
        ("mod", &[a, b]) => {
            let ratio = graph.divide(a, b);
            let turns = graph.unary(Unary::Floor, ratio);
            let whole = graph.multiply(b, turns);
            graph.subtract(a, whole)
        }
        ("if", &[condition, then, otherwise]) => graph.select(condition, then, otherwise),
        (name, &[x]) => graph.unary(Unary::NAMED.iter().find(|named| named.0 == name)?.1, x),
        _ => return None,
    })
}

pub(super) fn operate(graph: &mut Graph, operator: Operator, a: Expr, b: Expr) -> Expr {
    let truth = |graph: &mut Graph, x| graph.select(x, Expr::ONE, Expr::ZERO);
    match operator {
        Operator::Add => graph.add(a, b),
        Operator::Subtract => graph.subtract(a, b),
        Operator::Multiply => graph.multiply(a, b),
        Operator::Divide => graph.quotient(a, b),
        Operator::Less => graph.binary(Binary::Less, a, b),
        Operator::LessOrEqual => graph.binary(Binary::LessOrEqual, a, b),
        Operator::Greater => graph.binary(Binary::Less, b, a),
        Operator::GreaterOrEqual => graph.binary(Binary::LessOrEqual, b, a),
        Operator::Equal => graph.binary(Binary::Equal, a, b),
        Operator::NotEqual => {
            let equal = graph.binary(Binary::Equal, a, b);
            graph.subtract(Expr::ONE, equal)
        }
        Operator::And => {
            let second = truth(graph, b);
            graph.select(a, second, Expr::ZERO)
        }
        Operator::Or => {
            let second = truth(graph, b);
            graph.select(a, Expr::ONE, second)
        }
    }
}
