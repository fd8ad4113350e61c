//! The disease-free state that R0 refers to.

use bifurca_bifurcation::{Branch, System, Workspace, equilibria_on};
use bifurca_numerics::{Lu, Matrix, add_scaled, scaled_norm};

/// Why a model has no disease-free state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoDiseaseFree {
    /// This infected compartment grows even when there is no infection.
    Imported(usize),
    /// The equations have no value without infection, or a bound excludes it.
    Undefined,
    /// The uninfected compartments have no equilibrium within their bounds.
    NoEquilibrium,
}

#[derive(Debug, Clone, PartialEq)]
pub struct DiseaseFree {
    /// The state, then the parameter.
    pub z: Vec<f64>,
    /// Whether it has no unstable direction among the uninfected, as the method assumes.
    pub attracts: bool,
    /// Whether it was picked from a continuum, by the initial state.
    pub from_initial: bool,
    /// How many other inhabited disease-free states attract too.
    pub rivals: usize,
}

/// The disease-free state at one value of the system's parameter.
pub fn disease_free(
    system: &System,
    infected: &[usize],
    parameter: f64,
) -> Result<DiseaseFree, NoDiseaseFree> {
    let mut workspace = system.workspace();
    let mut pinned: Vec<bool> = (0..system.n).map(|i| infected.contains(&i)).collect();
    let defined = system.close(&mut pinned, &mut workspace.rounded);
    if let Some(&source) = infected.iter().find(|&&i| !pinned[i]) {
        let mut z: Vec<f64> = (0..system.n)
            .map(|i| if infected.contains(&i) { 0.0 } else { system.natural[i] })
            .collect();
        z.push(parameter);
        let rates = workspace.plain.value(&z);
        return Err(NoDiseaseFree::Imported(
            infected.iter().copied().find(|&i| rates.get(i) != 0.0).unwrap_or(source),
        ));
    }
    if !defined || infected.iter().any(|&i| !system.domain[i].contains(0.0)) {
        return Err(NoDiseaseFree::Undefined);
    }
    let found = equilibria_on(system, parameter, infected);
    let from_initial = (!found.continua.is_empty())
        .then(|| settle_initial(&mut workspace, infected, parameter))
        .flatten();
    match from_initial {
        Some(z) => choose(&mut workspace, infected, vec![z])
            .map(|state| DiseaseFree { from_initial: true, ..state }),
        None => choose(&mut workspace, infected, found.isolated),
    }
    .ok_or(NoDiseaseFree::NoEquilibrium)
}

/// Of several disease-free states, the most populous one that attracts. If none does, the one
/// with the most populations, since solutions then usually cycle around it.
fn choose(
    workspace: &mut Workspace,
    infected: &[usize],
    candidates: Vec<Vec<f64>>,
) -> Option<DiseaseFree> {
    let system = workspace.system;
    let mut states: Vec<DiseaseFree> = (candidates.into_iter())
        .map(|z| {
            let spectrum = workspace.spectrum_among(&z, |i| !infected.contains(&i));
            DiseaseFree {
                attracts: spectrum.is_some_and(|spectrum| spectrum.count(1.0) == 0),
                z,
                from_initial: false,
                rivals: 0,
            }
        })
        .collect();
    let population = |state: &DiseaseFree| scaled_norm(&state.z[..system.n], &system.natural);
    let rank = |state: &DiseaseFree| {
        let present = state.z[..system.n].iter().filter(|&&x| x != 0.0).count();
        (state.attracts, if state.attracts { 0 } else { present })
    };
    states.sort_by(|a, b| rank(a).cmp(&rank(b)).then(population(a).total_cmp(&population(b))));
    let best = states.pop()?;
    let rivals = states.iter().filter(|other| {
        other.attracts && (1e-9..1.0 - 1e-6).contains(&(population(other) / population(&best)))
    });
    Some(DiseaseFree { rivals: rivals.count(), ..best })
}

/// The initial state with the infected moved into its largest uninfected compartment, and then
/// left to settle. Implicit Euler steps keep whatever is conserved on the way.
fn settle_initial(
    workspace: &mut Workspace,
    infected: &[usize],
    parameter: f64,
) -> Option<Vec<f64>> {
    let system = workspace.system;
    let n = system.n;
    let mut z: Vec<f64> = system.initial.iter().copied().chain([parameter]).collect();
    let largest =
        (0..n).rev().filter(|i| !infected.contains(i)).max_by(|&i, &j| z[i].total_cmp(&z[j]))?;
    z[largest] += infected.iter().map(|&i| std::mem::take(&mut z[i])).sum::<f64>();
    let mut duration = 0.01 * system.natural_time;
    for _ in 0..120 {
        if workspace.snap(&mut z) {
            return Some(z);
        }
        let mut matrix = Matrix::identity(n, n) / duration;
        let first = workspace.plain.first(&z);
        let moves = |i: usize| i < n && !infected.contains(&i);
        first
            .entries()
            .filter(|&(i, j, _)| moves(i) && moves(j))
            .for_each(|(i, j, entry)| matrix[(i, j)] -= entry);
        let mut step: Vec<f64> = first.values().take(n).collect();
        let mut lu = Lu::of(matrix);
        lu.factor(&system.natural);
        lu.solve(&mut step);
        add_scaled(&mut z, 1.0, &step);
        duration = (1.5 * duration).min(1e7 * system.natural_time);
    }
    None
}

/// The disease-free state at any parameter value, from the branches of a diagram.
#[derive(Debug)]
pub struct DiseaseFreeCurve<'a> {
    workspace: Workspace<'a>,
    infected: &'a [usize],
    branches: Vec<&'a Branch>,
}

impl<'a> DiseaseFreeCurve<'a> {
    pub fn new(system: &'a System, infected: &'a [usize], branches: &'a [Branch]) -> Self {
        let branches = branches
            .iter()
            .filter(|branch| !branch.vertical && branch.is_free_of(infected))
            .collect();
        Self { workspace: system.workspace(), infected, branches }
    }

    pub fn at(&mut self, parameter: f64) -> Option<DiseaseFree> {
        let n = self.workspace.system.n;
        let mut candidates = Vec::new();
        for branch in &self.branches {
            self.workspace.face = branch.face.clone();
            let exact = branch.points.iter().filter(|point| point.point.y[n] == parameter);
            candidates.extend(exact.map(|point| point.point.y.clone()));
            for pair in branch.points.windows(2) {
                let (a, b) = (&pair[0].point.y, &pair[1].point.y);
                if (a[n] < parameter && parameter < b[n]) || (b[n] < parameter && parameter < a[n])
                {
                    let share = (parameter - a[n]) / (b[n] - a[n]);
                    let mut z: Vec<f64> =
                        a.iter().zip(b).map(|(a, b)| a + share * (b - a)).collect();
                    z[n] = parameter;
                    candidates.push(self.workspace.settle(&z, 0.1).map_or(z, |(z, _)| z));
                }
            }
        }
        choose(&mut self.workspace, self.infected, candidates)
    }
}
