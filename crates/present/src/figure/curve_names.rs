//! What the curves in two parameters, their points and their regions are called.

use bifurca_analysis::result::{
    BifurcationKind, Curve, Curves, Regime, Region, Solution, SpecialKind,
};

use super::strain_labels;
use crate::context::Context;
use crate::phrase::Phrase;

fn whole(count: usize) -> Phrase {
    Phrase::number(count as f64, 3)
}

impl Context<'_> {
    /// Whether periods are counted, in steps or in periods of a forcing.
    pub(crate) fn counts_periods(&self) -> bool {
        self.model.kind == bifurca_model::Kind::Map || self.model.forcing_period.is_some()
    }

    /// The name, with the period that tells it from others.
    pub(crate) fn with_turns(&self, name: Phrase, turns: Option<usize>) -> Phrase {
        let words = self.geometry_words();
        let template = if self.counts_periods() { words.of_period } else { words.of_turns };
        match turns.filter(|&own| own > 1 || self.counts_periods()) {
            Some(turns) => name.then(", ").then(Phrase::fill(template, &[("n", whole(turns))])),
            None => name,
        }
    }

    pub(crate) fn curve_name(&self, curve: &Curve) -> Phrase {
        let kind = Phrase::from(match curve.kind {
            BifurcationKind::CycleFold if self.counts_periods() => self.words.fold,
            kind => self.words.kind(kind, Solution::Equilibrium),
        });
        let is_shared =
            matches!(curve.kind, BifurcationKind::Transcritical | BifurcationKind::Pitchfork);
        match is_shared && curve.on == Solution::Cycle && !self.counts_periods() {
            true => self.with_turns(
                Phrase::fill(self.geometry_words().of_cycles, &[("kind", kind)]),
                curve.turns,
            ),
            false => self.with_turns(kind, curve.turns),
        }
    }

    pub(crate) fn special(&self, kind: SpecialKind) -> &'static str {
        let (words, more) = (self.words, self.geometry_words());
        match kind {
            SpecialKind::Cusp => words.cusp,
            SpecialKind::BogdanovTakens => words.bogdanov_takens,
            SpecialKind::GeneralizedHopf => words.generalized_hopf,
            SpecialKind::ZeroHopf => words.zero_hopf,
            SpecialKind::DoubleHopf => words.double_hopf,
            SpecialKind::DegenerateTranscritical => words.degenerate_transcritical,
            SpecialKind::DoubleZero => words.double_zero,
            SpecialKind::Resonance11 => more.resonance_1_1,
            SpecialKind::Resonance12 => more.resonance_1_2,
            SpecialKind::Resonance13 => more.resonance_1_3,
            SpecialKind::Resonance14 => more.resonance_1_4,
            SpecialKind::FoldFlip => more.fold_flip,
            SpecialKind::FoldTorus => more.fold_torus,
            SpecialKind::FlipTorus => more.flip_torus,
            SpecialKind::DoubleTorus => more.double_torus,
            SpecialKind::CycleCusp => more.cycle_cusp,
            SpecialKind::GeneralizedFlip => more.generalized_flip,
            SpecialKind::Chenciner => more.chenciner,
            SpecialKind::NeutralSaddle => more.neutral_saddle,
            SpecialKind::NeutralSaddleFocus => more.neutral_saddle_focus,
            SpecialKind::SaddleNodeLoop => more.saddle_node_loop,
            _ => words.undetermined,
        }
    }
}

/// All that is stable in a region. One that no cut crossed has no name if cycles are stable elsewhere. `briefly`, a period is P2.
pub(crate) fn region_name(
    context: &Context,
    result: &Curves,
    region: &Region,
    briefly: bool,
) -> Option<Phrase> {
    let any_cycles =
        result.regions.iter().any(|own| own.cycles.as_ref().is_some_and(|own| !own.is_empty()));
    let (words, at_rest) = (
        context.geometry_words(),
        equilibria_name(
            context,
            result,
            region,
            if any_cycles { " + " } else { context.words.either },
        )?,
    );
    let Some(cycles) = &region.cycles else { return (!any_cycles).then_some(at_rest) };
    let (free, others): (Vec<_>, Vec<_>) = cycles.iter().partition(|own| own.disease_free);
    let mut parts = match region.stable {
        Regime::NoStableEquilibrium => Vec::new(),
        Regime::Monostable
            if (any_cycles || result.header.discrete)
                && at_rest == Phrase::from(context.words.monostable) =>
        {
            vec![
                if result.header.discrete { words.a_fixed_point } else { words.an_equilibrium }
                    .into(),
            ]
        }
        _ => vec![at_rest],
    };
    let name_free = |turns| match turns {
        Some(1) if context.counts_periods() => context.words.disease_free,
        _ => words.free_cycle,
    };
    parts.extend(free.iter().map(|own| Phrase::from(name_free(own.turns))));
    let turns = Phrase::join(others.iter().filter_map(|own| own.turns).map(whole), ", ");
    let named = match &others[..] {
        [] => None,
        _ if context.counts_periods() && briefly => Some((
            "P{n}",
            Phrase::join(others.iter().filter_map(|own| own.turns).map(whole), " + P"),
        )),
        [_] if context.counts_periods() => Some((words.of_period, turns)),
        _ if context.counts_periods() => Some((words.of_periods, turns)),
        [only] if only.turns > Some(1) => Some((words.cycle_of_turns, turns)),
        [_] => Some((words.one_cycle, turns)),
        all => Some((words.several_cycles, whole(all.len()))),
    };
    parts.extend(named.map(|(template, n)| Phrase::fill(template, &[("n", n)])));
    parts.extend(
        (region.other_attractors && parts.is_empty()).then(|| words.other_attractor.into()),
    );
    Some(if parts.is_empty() { words.nothing_found.into() } else { Phrase::join(parts, " + ") })
}

/// Which equilibria are stable in it: who survives, where several strains or populations compete, and
/// otherwise the kind of regime.
fn equilibria_name(
    context: &Context,
    result: &Curves,
    region: &Region,
    either: &str,
) -> Option<Phrase> {
    let words = context.words;
    if let Some(kind) = region.equilibrium_type {
        return Some(words.equilibrium_type(kind, region.stable == Regime::Monostable).into());
    }
    let mut populations: Vec<&String> =
        result.regions.iter().flat_map(|own| &own.survivors).flatten().collect();
    populations.sort();
    populations.dedup();
    let is_epidemic = !result.header.infected.is_empty();
    let compete = if is_epidemic { !result.strains.is_empty() } else { populations.len() > 1 };
    let state = |present: &Vec<String>| {
        let mut names = match is_epidemic {
            true => strain_labels(context, &result.strains, present),
            false => present.iter().map(|name| context.name(name)).collect(),
        };
        match names.pop() {
            None => Phrase::from(if is_epidemic { words.disease_free } else { words.nobody }),
            Some(one) if names.is_empty() => Phrase::fill(words.only, &[("names", one)]),
            Some(last) => Phrase::join(names, ", ").then(words.and).then(last),
        }
    };
    let mut states = region.survivors.clone();
    states.dedup();
    let regime = Phrase::from(words.regime(region.stable)?);
    let survivors = Phrase::join(states.iter().map(state), either);
    Some(match (compete, region.survivors.len(), states.len()) {
        (false, ..) | (_, 0, _) => regime,
        (_, all, distinct) if all == distinct => survivors,
        _ => regime.then(": ").then(survivors),
    })
}
