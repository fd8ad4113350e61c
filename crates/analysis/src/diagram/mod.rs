//! The bifurcation diagram, in the user's terms.

mod coverage;
mod cycles;
mod equilibria;
mod points;
mod r0;

use bifurca_base::{Stage, WarningCode, Work};
use bifurca_bifurcation as engine;
use bifurca_cycles::{Cycles, Scope};
use bifurca_dynamics::Dynamics;
use bifurca_model::{Kind, Model, Variation};

use crate::Error;
use crate::at_rest::prepared;
use crate::outbreak::warn_of_outbreak;
use crate::reproduction::strain_names;
use crate::requirements::{conserved, require_autonomous, variation};
use crate::result::Diagram;
use crate::seasons::Forced;
use crate::warnings::not_isolated;
pub(crate) use cycles::end as cycle_end;
use equilibria::outline;
pub(crate) use equilibria::{describe, end};
pub(crate) use points::{as_direction, criticality, is_invasion};
pub(crate) use r0::add_r0;
use r0::{add_forced_r0, drop_residents};

/// What a diagram should include.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct DiagramOptions {
    /// Leaves out the periodic orbits.
    pub no_cycles: bool,
    /// How many times the period of an orbit may double. By default it is 5 for a map and 2 for a
    /// flow, or as many as `periods` takes.
    pub doublings: Option<u32>,
    /// The longest period that is sought, in steps of a map or periods of a forcing: by default 8.
    /// With 0 there is no search, and only the orbits that branch off are followed.
    pub periods: Option<u32>,
    /// The work allowed for cycles, as a multiple of the usual few seconds.
    pub effort: Option<f64>,
    /// Another parameter and values of it, for each of which the diagram is computed too.
    pub compare: Option<(String, Vec<f64>)>,
    /// Gives each equilibrium its eigenvalues.
    pub eigenvalues: bool,
    /// Whether each cycle is given with all its states, to be drawn in the plane.
    pub(crate) is_drawn_whole: bool,
}

/// The responses that have the forcing's own period, and no more.
pub(crate) const RESPONSES_ONLY: Scope =
    Scope { doublings: 0, periods: 0, effort: 1.0, keeps_all_states: false };

impl DiagramOptions {
    pub(crate) fn scope(&self, dynamics: &Dynamics) -> Result<Scope, Error> {
        let (periods, effort) = (self.periods.unwrap_or(8), self.effort.unwrap_or(1.0));
        let doublings = self.doublings.unwrap_or(match dynamics.model.kind {
            Kind::Flow if !dynamics.forced => 2,
            Kind::Flow => periods.max(4).ilog2(),
            Kind::Map => periods.max(32).ilog2(),
        });
        if periods > 64 {
            return Err(Error::invalid("--periods can be at most 64"));
        }
        if doublings > 10 {
            return Err(Error::invalid("--doublings can be at most 10"));
        }
        if !(0.01..=1000.0).contains(&effort) {
            return Err(Error::invalid("--effort must be between 0.01 and 1000; the usual is 1"));
        }
        let scope = Scope {
            doublings,
            periods: periods as usize,
            effort,
            keeps_all_states: self.is_drawn_whole,
        };
        Ok(if self.no_cycles { Scope { effort, ..RESPONSES_ONLY } } else { scope })
    }
}

/// Every branch and every bifurcation, as the model's first `vary` changes.
pub fn diagram(model: &Model, options: &DiagramOptions, work: &Work) -> Result<Diagram, Error> {
    let model = &prepared(model, work);
    let vary = variation(model)?;
    let Some((name, values)) = &options.compare else { return single(model, vary, options, work) };
    let compared = model.parameter(name)?;
    let name = &model.parameters[compared];
    if compared == vary.parameter {
        return Err(Error::invalid(format!(
            "`{name}` is the parameter that varies; compare the values of another"
        )));
    }
    let mut whole = Diagram { compared: Some(name.clone()), ..single(model, vary, options, work)? };
    for &value in values.iter().take_while(|_| !work.is_cancelled()) {
        let mut other = model.clone();
        other.set(name, value)?;
        let part = single(&other, vary, options, work)?;
        whole.header.absorb(&part.header, Some((name, value)));
        whole.comparisons.push(part);
    }
    whole.header.conclude(work);
    Ok(whole)
}

fn single(
    model: &Model,
    vary: Variation,
    options: &DiagramOptions,
    work: &Work,
) -> Result<Diagram, Error> {
    let dynamics = Dynamics::new(model, Some(vary), work);
    let (system, is_flow) = (&dynamics.system, model.kind == Kind::Flow);
    let scope = options.scope(&dynamics)?;
    let conserved = conserved(model, system)?;
    if dynamics.forced && !is_flow {
        return Err(model
            .time_error("a map that depends on time `t` has no fixed points; use `orbits`")
            .into());
    }
    let mut diagram;
    if dynamics.forced && model.forcing_period.is_some() {
        work.begin(Stage::Cycles, None);
        let cycles;
        (diagram, cycles) = forced_diagram(&dynamics, vary, scope);
        diagram.conserved = conserved;
        coverage::add(&dynamics, &mut diagram, &cycles, scope);
        work.begin(Stage::R0, None);
        add_forced_r0(&dynamics, &mut diagram);
    } else {
        require_autonomous(model, &[vary.parameter])?;
        work.begin(Stage::Equilibria, None);
        let found = engine::diagram(system);
        diagram = Diagram { conserved, ..describe(model, vary, system, &found) };
        for point in diagram
            .branches
            .iter_mut()
            .flat_map(|own| &mut own.points)
            .filter(|_| options.eigenvalues)
        {
            let spectrum =
                system.workspace().spectrum(&[&point.state[..], &[point.parameter]].concat());
            let finite = spectrum
                .iter()
                .flat_map(|own| own.values())
                .filter(|own| (own.re + own.im).is_finite());
            point.eigenvalues = finite.map(|own| [own.re, own.im]).collect();
        }
        if !options.no_cycles {
            work.begin(Stage::Cycles, None);
            let cycles = bifurca_cycles::cycles(&dynamics, &found, scope);
            cycles::add(&dynamics, &mut diagram, &cycles);
            coverage::add(&dynamics, &mut diagram, &cycles, scope);
        }
        work.begin(Stage::R0, None);
        add_r0(model, vary, system, &found, &mut diagram);
    }
    if model.infected.len() > 1 {
        let all = bifurca_epidemic::Infections::new(model, &system.natural).populations(system.n);
        diagram.populations = all
            .iter()
            .filter(|_| all.len() > 1)
            .map(|own| crate::text::names(model, own))
            .collect();
    }
    drop_residents(&mut diagram);
    diagram.header.conclude(work);
    Ok(diagram)
}

/// The periodic responses, as yet without R0.
pub(crate) fn forced_diagram(
    dynamics: &Dynamics,
    vary: Variation,
    scope: Scope,
) -> (Diagram, Cycles) {
    let mut diagram = outline(dynamics.model, vary);
    let (model, system) = (dynamics.model, &dynamics.system);
    let forced = (!model.infected.is_empty()).then(|| Forced::new(dynamics));
    if let Some(forced) = forced {
        diagram.strains = strain_names(model, system, &forced.infections);
        if let Some(season) = forced.fixed_by_start(vary.range.at(0.51)) {
            warn_of_outbreak(model, system, &forced.infections, true, &mut diagram.header);
            diagram.header.fall_short(not_isolated(model, &season.start));
            return (diagram, Cycles::default());
        }
    }
    let cycles = bifurca_cycles::forced_response(dynamics, scope);
    cycles::add(dynamics, &mut diagram, &cycles);
    if diagram.branches.is_empty() && !system.work.is_cancelled() {
        diagram.header.fall_short(WarningCode::NoForcedResponse);
    }
    (diagram, cycles)
}
