//! Which variables a portrait shows, and so what kind it is.

use bifurca_dynamics::Dynamics;
use bifurca_dynamics::portrait::lift;
use bifurca_model::{Kind, Model};

use super::TimeOptions;
use crate::result::PortraitKind;
use crate::{Error, text};

pub(super) struct Axes {
    pub kind: PortraitKind,
    pub variables: Vec<usize>,
    /// For a plane in a larger model, the model without the variables that do not act on it.
    pub closed_part: Option<Model>,
}

impl Axes {
    pub fn of(dynamics: &Dynamics, options: &TimeOptions) -> Result<Self, Error> {
        let model = dynamics.model;
        let variable =
            |name: &Option<String>| name.as_ref().map(|name| model.variable(name)).transpose();
        let [x, y, z, slow] =
            [&options.axes[0], &options.axes[1], &options.third_axis, &options.slow].map(variable);
        let (mut given, z, slow) = ([x?, y?], z?, slow?);
        let is_flow = model.kind == Kind::Flow && !dynamics.forced;
        let mut kind = match kind_of(dynamics)? {
            _ if z.is_some() => PortraitKind::Projection,
            PortraitKind::PhaseLine
                if given.iter().all(Option::is_some)
                    && model.variables.len() == 2
                    && given[0] != given[1] =>
            {
                PortraitKind::Plane
            }
            own => own,
        };
        if let Some(open) = given
            .iter()
            .position(Option::is_none)
            .filter(|_| kind != PortraitKind::Plane && !given.contains(&slow))
        {
            given[open] = slow.or(given[open]);
        }
        let mut variables = choose(dynamics, given, z, kind)?;
        let closed_part = (kind == PortraitKind::Projection && is_flow && z.is_none())
            .then(|| closed_plane(dynamics, &variables))
            .flatten();
        kind = if closed_part.is_some() { PortraitKind::Plane } else { kind };
        variables.extend(z);
        let refusal = match kind {
            _ if slow
                .is_some_and(|i| !is_flow || variables.len() != 2 || !variables.contains(&i)) =>
            {
                "--slow needs a flow that does not depend on time, with the slow variable on one of two axes"
            }
            PortraitKind::Cobweb if options.iterates.iter().any(|own| !(1..=64).contains(own)) => {
                "--iterates are numbers of steps, from 1 to 64"
            }
            _ if !options.iterates.is_empty() && kind != PortraitKind::Cobweb => {
                "--iterates needs a map of one variable"
            }
            _ if (options.infinity || options.signs) && kind != PortraitKind::Plane => {
                "--infinity and --signs need a flow in two variables on which neither the time nor another variable acts"
            }
            _ if options.infinity && !model.angles.is_empty() => {
                "--infinity needs a plane, and an angle makes it a cylinder"
            }
            _ => return Ok(Self { kind, variables, closed_part }),
        };
        Err(Error::NotApplicable(refusal.into()))
    }
}

/// The part of the model that these two variables depend on, if that is a flow in their plane.
fn closed_plane(dynamics: &Dynamics, axes: &[usize]) -> Option<Model> {
    let (model, n, mut needed) = (dynamics.model, dynamics.system.n, axes.to_vec());
    let mut next = 0;
    while let Some(&i) = needed.get(next) {
        let used = model.graph.inputs(&[model.rates[i]]);
        needed.extend(Vec::from_iter(
            used.into_iter().filter(|own| *own < n && !needed.contains(own)),
        ));
        next += 1;
    }
    let (mut part, others) =
        (model.clone(), Vec::from_iter((0..n).filter(|i| !needed.contains(i))));
    (!others.is_empty()).then(|| part.remove_variables(&text::names(model, &others)).ok())??;
    let own = axes
        .iter()
        .map(|&i| part.variable(&model.variables[i]).ok())
        .collect::<Option<Vec<_>>>()?;
    let system = bifurca_bifurcation::System::fixed(&part, &dynamics.system.work);
    (system.n == system.laws.len() + 2 && lift(&system, &own).is_some()).then_some(part)
}

/// The variables that were asked for, and for the rest the first that fix the state, with the infected upwards.
fn choose(
    dynamics: &Dynamics,
    [x, y]: [Option<usize>; 2],
    z: Option<usize>,
    kind: PortraitKind,
) -> Result<Vec<usize>, Error> {
    let (model, n) = (dynamics.model, dynamics.system.n);
    let candidates = |given: Option<usize>, infected_first: bool| match given {
        Some(i) => vec![i],
        None => {
            model.infected.iter().rev().copied().filter(|_| infected_first).chain(0..n).collect()
        }
    };
    let choices: Vec<Vec<usize>> = match kind {
        PortraitKind::PhaseLine | PortraitKind::Cobweb => {
            candidates(x.or(y), true).into_iter().map(|i| vec![i]).collect()
        }
        _ => candidates(x, false)
            .into_iter()
            .flat_map(|i| {
                candidates(y, true).into_iter().filter(move |&j| j != i).map(move |j| vec![i, j])
            })
            .collect(),
    };
    let fixes_the_state = |axes: &Vec<usize>| {
        z.is_none_or(|i| !axes.contains(&i))
            && (kind == PortraitKind::Projection || lift(&dynamics.system, axes).is_some())
    };
    choices.into_iter().find(fixes_the_state).ok_or_else(|| {
        Error::invalid(match z {
            Some(_) => "three axes need three different variables",
            None => "these axes do not fix the state; choose different variables for --x and --y",
        })
    })
}

/// What suits the number of variables that the conservation laws leave free.
fn kind_of(dynamics: &Dynamics) -> Result<PortraitKind, Error> {
    let free = dynamics.system.n - dynamics.system.laws.len();
    Ok(match (free, dynamics.model.kind) {
        _ if free == 0 || (dynamics.forced && dynamics.system.n == 1) => {
            return Err(Error::NotApplicable(
                "this model has no phase portrait; `simulate` shows its solution".to_owned(),
            ));
        }
        _ if dynamics.forced => PortraitKind::Projection,
        (1, Kind::Flow) => PortraitKind::PhaseLine,
        (1, Kind::Map) => PortraitKind::Cobweb,
        (2, Kind::Flow) => PortraitKind::Plane,
        _ => PortraitKind::Projection,
    })
}
