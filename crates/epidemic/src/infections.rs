//! Which terms of the equations are new infections.

use std::sync::Arc;

use bifurca_model::{Expr, Graph, Model};

use crate::flows::{Flows, Role};
use crate::outbreak::start_without_infection;

/// How the new infections were chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// By the file's `new_infections`.
    Given,
    /// The gains that involve an uninfected variable, and are no infected compartment's loss.
    Uninfected,
    /// There were none, so the gains that are not linear, such as βI(1 − I).
    Nonlinear,
}

/// The rate of new infection in each of some compartments.
#[derive(Debug, Clone)]
pub struct Infections {
    /// The compartments.
    pub infected: Vec<usize>,
    pub rates: Vec<Expr>,
    pub rule: Rule,
    /// The rates with every ambiguous term counted the other way.
    other_rates: Vec<Expr>,
    /// The model's `initial`, with the infected returned to their susceptibles.
    pub start: Vec<Expr>,
    pub(crate) flows: Arc<Flows>,
}

/// A term that could as well be counted in F as in V.
#[derive(Debug, Clone, Copy)]
pub struct AmbiguousTerm {
    /// The compartment in whose equation it stands.
    pub compartment: usize,
    pub term: Expr,
    pub is_counted_as_new: bool,
}

impl Infections {
    /// Those of the model's infected compartments. `sizes` are typical sizes of the variables.
    pub fn new(model: &Model, sizes: &[f64]) -> Self {
        let found = Self::among(model, &model.infected, sizes);
        if model.new_infections.is_empty() { found } else { found.as_given(model) }
    }

    /// The compartments, grouped by the population that they are of: those that flows join, also through the
    /// uninfected. Hosts and vectors, or worms and their larvae, are apart.
    pub fn populations(&self, variables: usize) -> Vec<Vec<usize>> {
        let mut groups = Vec::from_iter(0..variables);
        for (term, role) in self.flows.with_roles() {
            if let Role::From(source) | Role::Infects(Some(source)) = role {
                let (from, to) = (groups[source], groups[term.equation]);
                groups.iter_mut().filter(|own| **own == from).for_each(|own| *own = to);
            }
        }
        let with = |&i: &usize| {
            Vec::from_iter(self.infected.iter().copied().filter(|&j| groups[j] == groups[i]))
        };
        self.infected
            .iter()
            .map(|i| (i, with(i)))
            .filter(|(i, all)| all[0] == **i)
            .map(|own| own.1)
            .collect()
    }

    /// Those that the equations show, if only these compartments count as infected.
    pub fn among(model: &Model, infected: &[usize], sizes: &[f64]) -> Self {
        let mut flows = Flows::of(model, infected, sizes);
        let count = flows.roles.len();
        let mut is_new: Vec<bool> =
            (0..count).map(|k| matches!(flows.role(k), Role::Infects(_))).collect();
        let rates = infected.iter().map(|&i| flows.sum(i, &is_new)).collect();
        flows.ambiguous.iter().for_each(|&k| is_new[k] = !is_new[k]);
        Self {
            infected: infected.to_vec(),
            rates,
            rule: if flows.by_nonlinearity { Rule::Nonlinear } else { Rule::Uninfected },
            other_rates: infected.iter().map(|&i| flows.sum(i, &is_new)).collect(),
            start: start_without_infection(model, infected, &mut flows),
            flows: Arc::new(flows),
        }
    }

    /// With the file's `new_infections` in place of those that were found.
    pub fn as_given(&self, model: &Model) -> Self {
        let given = |i: &usize| {
            model.new_infections.iter().find(|row| row.0 == *i).map_or(Expr::ZERO, |row| row.1)
        };
        let rates: Vec<Expr> = self.infected.iter().map(given).collect();
        Self { other_rates: rates.clone(), rates, rule: Rule::Given, ..self.clone() }
    }

    /// The graph of all the expressions here. It extends the model's.
    pub fn graph(&self) -> &Graph {
        &self.flows.terms.graph
    }

    /// Only those of some of the compartments, such as a strain's.
    pub fn within(&self, compartments: &[usize]) -> Self {
        let kept = |all: &[Expr]| {
            let own = all.iter().zip(&self.infected).filter(|(_, i)| compartments.contains(i));
            own.map(|(rate, _)| *rate).collect()
        };
        Self {
            infected: self.infected.iter().copied().filter(|i| compartments.contains(i)).collect(),
            rates: kept(&self.rates),
            other_rates: kept(&self.other_rates),
            ..self.clone()
        }
    }

    /// The ambiguous terms, and the split in which each is counted the other way.
    pub fn ambiguous_terms(&self) -> Option<(Vec<AmbiguousTerm>, Self)> {
        let ambiguity = |&k: &usize| {
            let term = &self.flows.terms.all[k];
            let is_counted_as_new = matches!(self.flows.role(k), Role::Infects(_));
            AmbiguousTerm { compartment: term.equation, term: term.expr, is_counted_as_new }
        };
        (self.rates != self.other_rates).then(|| {
            let other = Self { rates: self.other_rates.clone(), ..self.clone() };
            (self.flows.ambiguous.iter().map(ambiguity).collect(), other)
        })
    }

    /// Whether to immunise a share of the hosts takes that share from every new infection, and changes
    /// nothing else. Immunity has a meaning if some recover into a class that is not susceptible, or else
    /// if all the infected are hosts, and the healthy do not crowd each other.
    pub fn allow_immunity(&self) -> bool {
        let all = self.flows.with_roles();
        let is_susceptible = |i: usize| all.clone().any(|(_, role)| role == Role::Infects(Some(i)));
        let has = |known: bool| {
            all.clone()
                .any(|own| matches!(own.1, Role::Infects(source) if source.is_some() == known))
        };
        let susceptibles_cure = all.clone().any(|(term, role)| {
            role == Role::Loss
                && self.infected.contains(&term.equation)
                && term.facts.factors.iter().any(|&i| is_susceptible(i))
        });
        if has(true) && has(false) || susceptibles_cure {
            return false;
        }
        let recovers = all.clone().any(|(term, role)| {
            matches!(role, Role::From(source) if self.infected.contains(&source))
                && term.facts.factors.len() == 1
                && !self.infected.contains(&term.equation)
                && !is_susceptible(term.equation)
        });
        let has_free_stage = |i: usize| {
            let mut gains = all.clone().filter(|(term, _)| term.equation == i && term.is_gain());
            gains.all(|(term, role)| match role {
                Role::From(source) => !self.flows.carries(term, source),
                role => role == Role::Produces,
            })
        };
        let crowd = all.clone().any(|(term, _)| {
            term.facts.nonlinear
                && term.facts.factors == [term.equation]
                && is_susceptible(term.equation)
        });
        recovers || !(crowd || self.infected.iter().any(|&i| has_free_stage(i)))
    }
}
