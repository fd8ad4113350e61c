//! Each bifurcation: where it is, what it is, and why.

use std::f64::consts::TAU;

use bifurca_analysis::result::{
    Bifurcation, BifurcationKind, Criticality, Degeneracy, Diagram, End, Point, SaddleConnection,
    Searched, Solution,
};
use bifurca_analysis::significant;
use bifurca_model::Kind;

use super::listing::listed;
use super::{Author, Block, complex, count, numbered, polynomial};
use crate::figure::{Stability, diagram_is_against_r0, stretches};
use crate::phrase::Phrase;

const LOOP_DIGITS: usize = 6;

impl Author<'_> {
    /// How many branches of each kind and how many bifurcations there are.
    fn contents(&self, diagram: &Diagram) -> Phrase {
        let counted = |number: usize, forms| count(number).then(" ").then(numbered(forms, number));
        let [equilibria, cycles] = [Solution::Equilibrium, Solution::Cycle]
            .map(|kind| diagram.branches.iter().filter(|branch| branch.kind == kind).count());
        let branches = [
            (equilibria > 0 || cycles == 0)
                .then(|| counted(equilibria, self.words.equilibrium_branches)),
            (cycles > 0).then(|| counted(cycles, self.words.cycle_branches)),
        ];
        Phrase::join(branches.into_iter().flatten(), ", ")
            .then(self.words.and)
            .then(counted(diagram.bifurcations.len(), self.words.bifurcations))
    }

    pub(super) fn diagram(&mut self, whole: &Diagram) {
        let (context, words) = (self.context, self.words);
        let parts = if whole.comparisons.is_empty() {
            std::slice::from_ref(whole)
        } else {
            &whole.comparisons
        };
        if !whole.branches.is_empty() {
            self.figure("diagram", words.diagram_is_in, self.caption(whole, parts));
        }
        for diagram in parts {
            self.compared_heading(&whole.compared, &diagram.header);
            let [from, to] = diagram.range.map(|end| Phrase::number(end, 8));
            let (p, contents) = (context.name(&diagram.parameter), self.contents(diagram));
            self.say(
                words.diagram_intro,
                &[("p", p), ("from", from), ("to", to), ("contents", contents)],
            );
            match self.report {
                None => self.conserved(&diagram.conserved),
                Some(_) if diagram.bifurcations.iter().all(|own| own.on == Solution::Cycle) => {}
                Some(_) => self.add(words.notation, &[]),
            }
            if !diagram.feigenbaum.is_empty() {
                self.add(
                    if diagram.feigenbaum.len() == 1 {
                        words.one_feigenbaum
                    } else {
                        words.feigenbaum
                    },
                    &[(
                        "values",
                        Phrase::join(
                            diagram.feigenbaum.iter().map(|&ratio| Phrase::number(ratio, 5)),
                            ", ",
                        ),
                    )],
                );
            }
            self.extinctions(diagram);
            let listed = listed(diagram);
            diagram.searched.iter().for_each(|searched| self.searched(diagram, searched));
            if let more @ 1.. = diagram.bifurcations.len() - listed.len() {
                self.add(words.more_of_cycles, &[("number", count(more))]);
            }
            listed.iter().for_each(|&index| self.bifurcation(diagram, index));
            diagram.connections.iter().for_each(|own| self.connection(diagram, own));
        }
    }

    fn connection(&mut self, diagram: &Diagram, own: &SaddleConnection) {
        let (context, words) = (self.context, self.context.geometry_words());
        let kind = Phrase::from(self.words.kind(own.kind, Solution::Cycle)).capitalised();
        let lead = Phrase::fill(
            self.words.point_at,
            &[("kind", kind), ("where", context.setting(&diagram.parameter, own.parameter, 8))],
        );
        let [from, to] = [&own.from, &own.to]
            .map(|state| Phrase::from("(").then(context.state(state)).then(")"));
        let template = if own.kind == BifurcationKind::Homoclinic {
            words.joins_itself
        } else {
            words.joins_saddles
        };
        self.blocks
            .push(Block::Item(lead, vec![Phrase::fill(template, &[("from", from), ("to", to)])]));
    }

    fn searched(&mut self, diagram: &Diagram, searched: &Searched) {
        let (words, p) = (self.words, self.context.name(&diagram.parameter));
        if searched.solutions == 0 {
            return self.add(words.not_searched, &[]);
        }
        let [solutions, values] = [searched.solutions, searched.values].map(count);
        self.add(words.searched, &[("solutions", solutions), ("values", values), ("p", p)]);
        if let Some(periods) = searched.periods {
            self.add(words.searched_periods, &[("number", count(periods))]);
        }
        if let Some([from, to]) =
            searched.births_within.map(|ends| ends.map(|end| Phrase::number(end, 4)))
        {
            self.add(words.searched_births, &[("from", from), ("to", to)]);
        }
        if searched.cut_short {
            self.add(words.searched_cut, &[]);
        }
    }

    /// It explains only the lines that are drawn.
    fn caption(&self, whole: &Diagram, parts: &[Diagram]) -> Phrase {
        let (context, words) = (self.context, self.words);
        let axis = if diagram_is_against_r0(context, parts) { words.against_r0 } else { "" };
        let lead = Phrase::fill(
            words.diagram_caption,
            &[
                ("system", self.system()),
                ("axis", Phrase::of(axis)),
                ("p", context.name(&whole.parameter)),
            ],
        );
        let branches = || parts.iter().flat_map(|part| &part.branches);
        let has = |kind: Solution| branches().any(|branch| branch.kind == kind);
        let has_neutral =
            branches().flat_map(stretches).any(|stretch| stretch.0 == Stability::Neutral);
        let more = [
            (has(Solution::Equilibrium), words.equilibria_caption),
            (has(Solution::Cycle), words.cycle_lines_caption),
            (has_neutral, words.neutral_caption),
            (has(Solution::Cycle) && !whole.header.discrete, words.cycles_caption),
        ];
        more.iter().filter(|own| own.0).fold(lead, |all, own| all.then(" ").then(own.1))
    }

    fn extinctions(&mut self, diagram: &Diagram) {
        let ends = diagram.branches.iter().flat_map(|branch| {
            [branch.points.first(), branch.points.last()].into_iter().zip(&branch.ends)
        });
        let dying = ends.filter(|(_, why)| **why == End::Extinction).filter_map(|end| end.0);
        // An end of the range is often a rate of zero, and a bifurcation has its own entry.
        let is_event = |point: &&Point| {
            point.bifurcation.is_none() && !diagram.range.contains(&point.parameter)
        };
        for point in dying.filter(is_event) {
            let value = significant(point.parameter, 6).parse().unwrap_or(point.parameter);
            self.add(
                self.words.extinction,
                &[("where", self.place(&diagram.parameter, value, None))],
            );
        }
    }

    /// `beta = 0.22 (R0 = 1)`.
    pub(super) fn place(&self, parameter: &str, value: f64, r0: Option<f64>) -> Phrase {
        let setting = self.context.setting(parameter, value, 8);
        r0.filter(|_| parameter != "R0").iter().fold(setting, |all, &r0| {
            all.then(" (").then(self.context.setting("R0", r0, 7)).then(")")
        })
    }

    fn bifurcation(&mut self, diagram: &Diagram, index: usize) {
        let (words, point) = (self.words, &diagram.bifurcations[index]);
        let (name, reason) = match diagram.loop_at(index) {
            None => (words.bifurcation(point), self.reason(point, &diagram.parameter)),
            Some(End::Heteroclinic) => (words.heteroclinic.into(), words.why_heteroclinic.into()),
            Some(End::SaddleNodeOnCycle) => {
                (words.saddle_node_on_cycle.into(), words.why_saddle_node.into())
            }
            Some(_)
                if diagram.bifurcations.iter().any(|other| {
                    other.on != Solution::Cycle && other.parameter == point.parameter
                }) =>
            {
                (words.homoclinic.into(), words.why_homoclinic_at_threshold.into())
            }
            Some(_) => (words.homoclinic.into(), words.why_homoclinic.into()),
        };
        // What lies within the accuracy of zero is zero.
        let value = if point.parameter.abs() < 1e-12 * (diagram.range[1] - diagram.range[0]) {
            0.0
        } else {
            point.parameter
        };
        // A loop that is known only by the growing period of its cycles has fewer digits.
        let rounded = |value: f64| {
            if diagram.loop_at(index).is_some() && !diagram.bifurcations[index].connected {
                significant(value, LOOP_DIGITS).parse().unwrap_or(value)
            } else {
                value
            }
        };
        let lead = Phrase::fill(
            words.point_at,
            &[
                ("kind", name.capitalised()),
                ("where", self.place(&diagram.parameter, rounded(value), point.r0.map(rounded))),
            ],
        );
        let state = Phrase::fill(words.state_is, &[("state", self.context.state(&point.state))]);
        let mut details = vec![state, reason];
        details.extend(point.winding.then(|| words.winding.into()));
        // With one strain there is no doubt who invades the disease-free state.
        let is_plain = diagram.strains.is_empty()
            && point.invader.iter().all(|name| diagram.header.infected.contains(name));
        if !is_plain && !point.invader.is_empty() {
            details.push(Phrase::fill(words.invader_is, &[("names", self.names(&point.invader))]));
        }
        let form = self.normal_form(point).filter(|_| self.report.is_some());
        if form.is_some() {
            let offset = self.offset().equals(polynomial([
                (1.0, self.context.name(&diagram.parameter)),
                (-value, Phrase::default()),
            ]));
            details.push(Phrase::fill(words.normal_form, &[("offset", offset)]));
        }
        self.blocks.push(Block::Item(lead, details));
        self.display(Vec::from_iter(form.map(|(left, right)| left.equals(right))), None);
    }

    /// The conditions behind the verdict, with their values.
    pub(super) fn reason(&self, point: &Bifurcation, parameter: &str) -> Phrase {
        let (words, conditions, discrete) =
            (self.words, &point.conditions, self.context.model.kind == Kind::Map);
        let (p, tex) = (parameter, self.context.tex_of(parameter));
        let named = |plain: String, tex: String, value: Option<f64>| {
            Phrase::math(plain, tex).equals(Phrase::number(value.unwrap_or(f64::NAN), 5))
        };
        let form = match point.kind {
            BifurcationKind::Hopf => ["(Re #)", "\\operatorname{Re}#"],
            BifurcationKind::PeriodDoubling | BifurcationKind::NeimarkSacker => {
                ["|#|", "\\lvert #\\rvert"]
            }
            _ => ["#"; 2],
        };
        let growth = Phrase::compose(form, [&self.eigenvalue()]);
        let (growth, growth_tex) = (growth.plain(), growth.inner_tex());
        let arguments = [
            (
                "critical",
                Phrase::from(if discrete { words.unit_multiplier } else { words.zero_eigenvalue }),
            ),
            (
                "push",
                named(
                    format!("w·f_{p}"),
                    format!("\\mathbf{{w}}\\cdot\\mathbf{{f}}_{{{tex}}}"),
                    conditions.w_f_mu,
                ),
            ),
            (
                "speed",
                named(
                    format!("d{growth}/d{p}"),
                    format!("\\mathrm{{d}}{growth_tex}/\\mathrm{{d}}{tex}"),
                    conditions.crossing_speed,
                ),
            ),
            (
                "quadratic",
                named(
                    "w·f_xx(v,v)/2".into(),
                    format!("\\tfrac12\\, {}", Phrase::of("{wfvv}").inner_tex()),
                    conditions.quadratic,
                ),
            ),
            ("cubic", named("c".into(), "c".into(), conditions.cubic)),
            ("l1", named("l1".into(), "\\ell_1".into(), point.l1)),
            ("pair", complex(conditions.eigenvalue.unwrap_or_default())),
            (
                "period",
                Phrase::number(point.period.unwrap_or(TAU / point.omega.unwrap_or(f64::NAN)), 5),
            ),
            ("multiplier", complex(conditions.eigenvalue.unwrap_or_default())),
        ];
        let template = match (point.kind, point.degeneracy) {
            (_, Some(Degeneracy::Multiple)) if point.on == Solution::Cycle => {
                words.why_cycle_multiple
            }
            _ if point.on == Solution::Cycle && conditions.eigenvalue.is_none() => {
                words.why_cycle_unread
            }
            _ if point.on == Solution::Cycle => words.why_cycle,
            (BifurcationKind::Fold, _) => words.why_fold,
            (BifurcationKind::Transcritical, _) => words.why_transcritical,
            (BifurcationKind::Pitchfork, _) => words.why_pitchfork,
            (BifurcationKind::Hopf, _) => words.why_hopf,
            (BifurcationKind::PeriodDoubling, _) => words.why_period_doubling,
            (BifurcationKind::NeimarkSacker, _) => words.why_neimark_sacker,
            (_, Some(Degeneracy::Multiple)) => words.why_multiple,
            (_, Some(Degeneracy::NoCrossing)) => words.why_no_crossing,
            (_, Some(Degeneracy::Resonance)) => words.why_resonance,
            (_, Some(Degeneracy::NotSmooth)) => words.why_not_smooth,
            (_, Some(Degeneracy::Corner)) => words.why_corner,
            (_, Some(Degeneracy::FlatNormalForm)) => words.why_flat,
            _ => words.why_undetermined,
        };
        let reason = Phrase::fill(template, &arguments);
        let born = match point.kind {
            BifurcationKind::Pitchfork if point.on != Solution::Cycle => words.new_equilibria,
            BifurcationKind::NeimarkSacker => words.new_curve,
            _ => words.new_orbit,
        };
        match (point.criticality, born.split_once('|')) {
            (Some(Criticality::Supercritical), Some((stable, _))) => reason.then(" ").then(stable),
            (Some(Criticality::Subcritical), Some((_, unstable))) => {
                reason.then(" ").then(unstable)
            }
            _ => reason,
        }
    }

    /// The equation on the centre manifold, to the order that decides the kind. For a pair of
    /// eigenvalues it is that of the amplitude r, with the state displaced by zv + z̄v̄ and r = |z|.
    fn normal_form(&self, point: &Bifurcation) -> Option<(Phrase, Phrase)> {
        let (c, discrete) = (&point.conditions, self.context.model.kind == Kind::Map);
        let (kind, terms) = match point.kind {
            _ if point.on == Solution::Cycle => return None,
            BifurcationKind::Fold => ("u", [(c.w_f_mu?, "\\varepsilon"), (c.quadratic?, "u^2")]),
            BifurcationKind::Transcritical => {
                ("u", [(c.crossing_speed?, "\\varepsilon u"), (c.quadratic?, "u^2")])
            }
            BifurcationKind::Pitchfork => {
                ("u", [(c.crossing_speed?, "\\varepsilon u"), (c.cubic?, "u^3")])
            }
            BifurcationKind::PeriodDoubling => {
                ("u", [(-c.crossing_speed?, "\\varepsilon u"), (-point.l1?, "u^3")])
            }
            BifurcationKind::Hopf => {
                ("r", [(c.crossing_speed?, "\\varepsilon r"), (point.l1? * point.omega?, "r^3")])
            }
            BifurcationKind::NeimarkSacker => {
                ("r", [(c.crossing_speed?, "\\varepsilon r"), (point.l1?, "r^3")])
            }
            _ => return None,
        };
        let identity =
            if point.kind == BifurcationKind::PeriodDoubling { -1.0 } else { f64::from(discrete) };
        let u = self.free_letter(&[kind, "s", "y", "q", "h"], 0);
        let right =
            polynomial([(identity, kind)].into_iter().chain(terms).map(|(coefficient, tex)| {
                let (offset, power) = tex.split_at(tex.rfind(kind).unwrap_or(0));
                let tex = offset.replace("\\varepsilon", &self.offset().inner_tex())
                    + &power.replace(kind, u);
                (coefficient, Phrase::math(&tex, &tex))
            }));
        Some((
            Phrase::math(u, if discrete { format!("{u}(t+1)") } else { format!("\\dot {u}") }),
            right,
        ))
    }

    /// The name of a parameter's distance from its critical value.
    pub(super) fn offset(&self) -> Phrase {
        self.inline(self.free_letter(&["eps", "delta", "zeta", "chi"], 0))
    }
}
