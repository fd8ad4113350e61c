//! Which terms of the equations are new infections.

use bifurca_model::{Binary, Expr, Graph, Model, Node, Unary};

/// How the new infections were chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// By the file's `new_infections`.
    Given,
    /// The positive terms that involve an uninfected variable.
    Uninfected,
    /// There were none, so the positive terms that are not linear, such as βI(1 − I).
    Nonlinear,
}

/// The rate of new infection in each infected compartment, as expressions of `graph`.
#[derive(Debug, Clone)]
pub struct Infections {
    pub graph: Graph,
    pub rates: Vec<Expr>,
    pub rule: Rule,
}

/// A term is left whole rather than multiplied out into more than this many.
const MOST_TERMS: usize = 256;

impl Infections {
    /// `sizes` are typical sizes of the variables.
    pub fn new(model: &Model, sizes: &[f64]) -> Self {
        let mut splitter = Splitter { model, sizes, graph: model.graph.clone(), facts: Vec::new() };
        if !model.new_infections.is_empty() {
            let given = |i: &usize| {
                model.new_infections.iter().find(|row| row.0 == *i).map_or(Expr::ZERO, |row| row.1)
            };
            return Self {
                graph: splitter.graph,
                rates: model.infected.iter().map(given).collect(),
                rule: Rule::Given,
            };
        }
        let mut rule = Rule::Uninfected;
        let mut rates: Vec<Expr> =
            model.infected.iter().map(|&i| splitter.new_infection(model.rates[i], rule)).collect();
        if rates.iter().all(|&rate| rate == Expr::ZERO) {
            rule = Rule::Nonlinear;
            rates = model
                .infected
                .iter()
                .map(|&i| splitter.new_infection(model.rates[i], rule))
                .collect();
        }
        Self { graph: splitter.graph, rates, rule }
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Facts {
    /// The value where every variable is small and positive, which gives a term its sign.
    value: f64,
    infected: bool,
    uninfected: bool,
    nonlinear: bool,
}

impl Facts {
    fn varies(self) -> bool {
        self.infected || self.uninfected
    }
}

struct Splitter<'a> {
    model: &'a Model,
    sizes: &'a [f64],
    graph: Graph,
    facts: Vec<Facts>,
}

impl Splitter<'_> {
    fn facts(&mut self, expr: Expr) -> Facts {
        for next in self.graph.expressions().skip(self.facts.len()) {
            let node = self.graph.node(next);
            let of = |operand: Expr| self.facts[operand.index()];
            let any = |test: fn(Facts) -> bool| node.operands().map(of).any(test);
            let nonlinear = match node {
                Node::Unary(Unary::Negate, _)
                | Node::Binary(Binary::Add | Binary::Subtract, ..) => false,
                Node::Binary(Binary::Multiply, a, b) => of(a).varies() && of(b).varies(),
                Node::Binary(Binary::Divide, _, b) => of(b).varies(),
                _ => any(Facts::varies),
            };
            let mut facts = Facts {
                value: node.value(|operand| of(operand).value, |input| self.probe(input)),
                infected: any(|facts| facts.infected),
                uninfected: any(|facts| facts.uninfected),
                nonlinear: nonlinear || any(|facts| facts.nonlinear),
            };
            if let Node::Input(input) = node
                && input < self.sizes.len()
            {
                facts.infected = self.model.infected.contains(&input);
                facts.uninfected = !facts.infected;
            }
            self.facts.push(facts);
        }
        self.facts[expr.index()]
    }

    /// Parameters are moved a little into (0, 1), so that β = 0 or 1 − p = 0 leaves a sign.
    fn probe(&self, input: usize) -> f64 {
        match (self.sizes.get(input), self.model.input_value(input, &[])) {
            (Some(size), _) => 1e-6 * size,
            (None, 0.0) => 1e-9,
            (None, value) => value * (1.0 - 1e-9),
        }
    }

    fn new_infection(&mut self, rate: Expr, rule: Rule) -> Expr {
        let mut chosen = Vec::new();
        for term in self.summands(rate) {
            let parts = self.expand(term, rule, 0);
            let is_new = |&part: &Expr| {
                let facts = self.facts(part);
                facts.value > 0.0
                    && facts.infected
                    && if rule == Rule::Nonlinear { facts.nonlinear } else { facts.uninfected }
            };
            let new: Vec<Expr> = parts.iter().copied().filter(is_new).collect();
            chosen.extend(if new.len() == parts.len() { vec![term] } else { new });
        }
        self.graph.sum(chosen)
    }

    /// The signed terms of a sum. A sum of parameters, such as 1 − p, is one term.
    fn summands(&mut self, expr: Expr) -> Vec<Expr> {
        let (mut terms, mut pending) = (Vec::new(), vec![(expr, false)]);
        while let Some((expr, negated)) = pending.pop() {
            let splits = self.facts(expr).varies() && terms.len() < 100 * MOST_TERMS;
            match self.graph.node(expr) {
                Node::Binary(op @ (Binary::Add | Binary::Subtract), a, b) if splits => {
                    pending.extend([(b, negated != (op == Binary::Subtract)), (a, negated)]);
                }
                Node::Unary(Unary::Negate, a) if splits => pending.push((a, !negated)),
                _ => terms.push(if negated { self.graph.negate(expr) } else { expr }),
            }
        }
        terms
    }

    /// A term with its products multiplied out.
    fn expand(&mut self, term: Expr, rule: Rule, depth: usize) -> Vec<Expr> {
        let (op, left, right) = match self.graph.node(term) {
            _ if depth > 10 || !self.facts(term).varies() => return vec![term],
            Node::Unary(Unary::Negate, a) => {
                return self
                    .factor(a, rule, depth)
                    .into_iter()
                    .map(|a| self.graph.negate(a))
                    .collect();
            }
            Node::Binary(op @ Binary::Multiply, a, b) => {
                (op, self.factor(a, rule, depth), self.factor(b, rule, depth))
            }
            Node::Binary(op @ Binary::Divide, a, b) => (op, self.factor(a, rule, depth), vec![b]),
            _ => return vec![term],
        };
        if left.len() * right.len() > MOST_TERMS {
            return vec![term];
        }
        left.iter()
            .flat_map(|&a| right.iter().map(move |&b| (a, b)))
            .map(|(a, b)| self.graph.binary(op, a, b))
            .collect()
    }

    /// The terms of a factor. One such as N − I − R stands for the susceptibles, and stays whole.
    fn factor(&mut self, factor: Expr, rule: Rule, depth: usize) -> Vec<Expr> {
        let terms = self.summands(factor);
        let facts: Vec<Facts> = terms.iter().map(|&term| self.facts(term)).collect();
        let remainder = facts.iter().all(|term| (term.value < 0.0) == term.varies())
            && facts.iter().any(|term| !term.varies());
        if terms.len() > MOST_TERMS
            || (remainder && (rule == Rule::Nonlinear || self.facts(factor).infected))
        {
            return vec![factor];
        }
        terms.into_iter().flat_map(|term| self.expand(term, rule, depth + 1)).collect()
    }
}
