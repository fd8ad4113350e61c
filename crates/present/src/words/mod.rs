//! Every word that figures, summaries and reports use. A language is four more tables.
//!
//! In a template, `{name}` is filled in by the caller or is a symbol known to `Phrase`. A `|`
//! parts two forms, as a rule the singular and the plural.

/// Declares a type and its English table together, so that every other table must be complete.
macro_rules! words {
    ($table:ident; $($key:ident: $text:literal,)*) => {
        #[derive(Debug)]
        pub(crate) struct $table {
            $(pub $key: &'static str,)*
        }

        pub(super) static ENGLISH: $table = $table { $($key: $text,)* };

        #[cfg(test)]
        impl $table {
            pub fn all(&self) -> Vec<&'static str> {
                vec![$(self.$key),*]
            }
        }
    };
}

mod english;
mod geometry_english;
mod geometry_spanish;
mod proofs_english;
mod proofs_spanish;
mod space_english;
mod space_spanish;
mod spanish;

use bifurca_analysis::result::{
    Bifurcation, BifurcationKind, Criticality, Diagram, End, EquilibriumType, Regime, Solution,
};

use crate::Language;
use crate::phrase::Phrase;
pub(crate) use english::Words;
pub(crate) use proofs_english::Proofs;

pub(crate) use space_english::SpaceWords;

pub(crate) use geometry_english::GeometryWords;

impl GeometryWords {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::English => &geometry_english::ENGLISH,
            Language::Spanish => &geometry_spanish::SPANISH,
        }
    }
}

impl SpaceWords {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::English => &space_english::ENGLISH,
            Language::Spanish => &space_spanish::SPANISH,
        }
    }
}

impl Proofs {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::English => &proofs_english::ENGLISH,
            Language::Spanish => &proofs_spanish::SPANISH,
        }
    }
}

impl Words {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::English => &english::ENGLISH,
            Language::Spanish => &spanish::SPANISH,
        }
    }

    pub fn kind(&self, kind: BifurcationKind, on: Solution) -> &'static str {
        match kind {
            BifurcationKind::Fold if on == Solution::Cycle => self.fold_of_cycles,
            BifurcationKind::Fold => self.fold,
            BifurcationKind::Transcritical => self.transcritical,
            BifurcationKind::Pitchfork => self.pitchfork,
            BifurcationKind::Hopf => self.hopf,
            BifurcationKind::PeriodDoubling => self.period_doubling,
            BifurcationKind::NeimarkSacker => self.neimark_sacker,
            BifurcationKind::Homoclinic => self.homoclinic,
            BifurcationKind::CycleFold => self.fold_of_cycles,
            BifurcationKind::Heteroclinic => self.heteroclinic,
            BifurcationKind::Degenerate => self.degenerate,
            _ => self.undetermined,
        }
    }

    /// The kind of one of a diagram's bifurcations, telling the kinds of loop apart.
    pub fn kind_in(&self, diagram: &Diagram, index: usize) -> &'static str {
        match (diagram.loop_at(index), diagram.bifurcations.get(index)) {
            (Some(End::Heteroclinic), _) => self.heteroclinic,
            (Some(End::SaddleNodeOnCycle), _) => self.saddle_node_on_cycle,
            (_, point) => point.map_or("", |point| self.kind(point.kind, point.on)),
        }
    }

    pub fn regime(&self, regime: Regime) -> Option<&'static str> {
        Some(match regime {
            Regime::NoStableEquilibrium => self.none_stable,
            Regime::DiseaseFree => self.disease_free,
            Regime::Endemic => self.endemic,
            Regime::Monostable => self.monostable,
            Regime::Bistable => self.bistable,
            Regime::Multistable => self.multistable,
            _ => return None,
        })
    }

    pub fn criticality(&self, criticality: Criticality) -> &'static str {
        match criticality {
            Criticality::Forward => self.forward,
            Criticality::Backward => self.backward,
            Criticality::Supercritical => self.supercritical,
            _ => self.subcritical,
        }
    }

    /// `Hopf (subcritical)`.
    pub fn bifurcation(&self, point: &Bifurcation) -> Phrase {
        let kind = Phrase::from(self.kind(point.kind, point.on));
        point.criticality.iter().fold(kind, |kind, &criticality| {
            kind.then(" (").then(self.criticality(criticality)).then(")")
        })
    }

    pub fn equilibrium_type(&self, kind: EquilibriumType, stable: bool) -> &'static str {
        match (kind, stable) {
            (EquilibriumType::Node, true) => self.stable_node,
            (EquilibriumType::Node, false) => self.unstable_node,
            (EquilibriumType::Focus, true) => self.stable_focus,
            (EquilibriumType::Focus, false) => self.unstable_focus,
            (EquilibriumType::Saddle, _) => self.saddle,
            (EquilibriumType::Centre, _) => self.centre,
            _ => self.non_hyperbolic,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn translations_have_the_same_blanks() {
        let blanks = |template: &'static str| {
            std::collections::BTreeSet::from_iter(template.split(['{', '}']).skip(1).step_by(2))
        };
        let english = [
            english::ENGLISH.all(),
            proofs_english::ENGLISH.all(),
            space_english::ENGLISH.all(),
            geometry_english::ENGLISH.all(),
        ]
        .concat();
        let spanish = [
            spanish::SPANISH.all(),
            proofs_spanish::SPANISH.all(),
            space_spanish::SPANISH.all(),
            geometry_spanish::SPANISH.all(),
        ]
        .concat();
        for (english, spanish) in english.into_iter().zip(spanish) {
            assert_eq!(english.contains('|'), spanish.contains('|'), "{english}");
            assert_eq!(blanks(english), blanks(spanish), "{english}");
        }
    }
}
