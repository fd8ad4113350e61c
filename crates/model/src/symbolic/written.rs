//! Turns an expression of the graph back into something to print.

use super::{Binary, Expr, Graph, Node, Unary};
use crate::syntax::{Form, Operator, Precedence, Syntax};

/// Shared parts are written out each time, so the text may be far longer than the graph.
const LONGEST: usize = 400;

impl Graph {
    /// The expression with each input called by `name`, or none if it is too long to read.
    pub fn written(&self, expr: Expr, name: &impl Fn(usize) -> Syntax) -> Option<Syntax> {
        self.write(expr, name, &mut { LONGEST })
    }

    fn write(
        &self,
        expr: Expr,
        name: &impl Fn(usize) -> Syntax,
        room: &mut usize,
    ) -> Option<Syntax> {
        *room = room.checked_sub(1)?;
        let mut write = |operand| self.write(operand, name, room);
        Some(match self.node(expr) {
            Node::Constant(bits) if f64::from_bits(bits) == std::f64::consts::PI => {
                Syntax::name("pi")
            }
            Node::Constant(bits) => Syntax::number(f64::from_bits(bits)),
            Node::Input(input) => name(input),
            Node::Unary(Unary::Negate, a) => write(a)?.negated(),
            Node::Unary(Unary::Power(n), a) => write(a)?.power(Syntax::number(n.into())),
            Node::Unary(Unary::Bernoulli(0), a) => {
                let less_one = Syntax::call("exp", vec![write(a)?])
                    .join(Operator::Subtract, Syntax::number(1.0));
                write(a)?.join(Operator::Divide, less_one)
            }
            Node::Unary(op, a) => {
                Syntax::call(Unary::NAMED.iter().find(|named| named.1 == op)?.0, vec![write(a)?])
            }
            Node::Select(c, a, b) => Syntax::call("if", vec![write(c)?, write(a)?, write(b)?]),
            Node::Binary(op, a, b) => {
                let (a, b) = (write(a)?, write(b)?);
                match op {
                    Binary::Add if b.starts_negative() && b.precedence() > Precedence::Sum => {
                        a.join(Operator::Subtract, b.negated())
                    }
                    Binary::Add => a.join(Operator::Add, b),
                    Binary::Subtract => a.join(Operator::Subtract, b),
                    Binary::Multiply => product(a, b),
                    Binary::Divide => a.join(Operator::Divide, b),
                    Binary::Less => a.join(Operator::Less, b),
                    Binary::LessOrEqual => a.join(Operator::LessOrEqual, b),
                    Binary::Equal => a.join(Operator::Equal, b),
                    Binary::Power(0) => a.power(b),
                    Binary::Power(_) => return None,
                    Binary::Atan2 => Syntax::call("atan2", vec![a, b]),
                    Binary::Min => Syntax::call("min", vec![a, b]),
                    Binary::Max => Syntax::call("max", vec![a, b]),
                }
            }
        })
    }
}

/// a·b without brackets around a product on the right.
fn product(a: Syntax, b: Syntax) -> Syntax {
    let is_product = b.precedence() == Precedence::Product;
    match b.form {
        Form::Chain(first, rest) if is_product => rest
            .into_iter()
            .fold(product(a, *first), |all, (operator, factor)| all.join(operator, factor)),
        _ => a.join(Operator::Multiply, b),
    }
}
