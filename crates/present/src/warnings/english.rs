//! The warnings in English.

use bifurca_base::WarningCode::{self, *};

use super::table::Table;

pub(super) static TABLE: Table = Table {
    template,
    shortfall,
    line: "line {line}: ",
    compared: "with {compared:8}: ",
    term: "{term} in the equation of {name}",
    and: " and ",
    others: "others",
    counted_as_new: ", counted here as new infection,",
    counted_as_transition: ", counted here as transition,",
    spectral_radius: "the spectral radius",
};

fn template(code: WarningCode) -> Option<&'static str> {
    Some(match code {
        UnusedParameter => "the parameter `{name}` is not used",
        OneCounter => "{names} only keeps count, and is left out of this analysis",
        Counters => "{names} only keep count, and are left out of this analysis",
        NeedsProportions => {
            "the rates double when every variable doubles, so the population grows or shrinks \
             without coming to rest unless its births and deaths happen to balance; \
             --proportions analyses its shares"
        }
        NoInitial => {
            "the file gives no {field:initial}, so every variable starts at 0; add it, or use --set"
        }
        NoDependence => "the equations do not depend on `{name}`, so nothing changes as it varies",
        XppStaleValue => {
            "`{name}` uses `{other}` before it is computed, so XPPAUT takes its value from \
             the step before; move `{name}` further down"
        }
        XppBoundaryConditions => "boundary conditions are not used",
        XppMapSpelling => "read as a map; XPPAUT needs `@ meth=discrete`, spaced just so",
        XppTimeShift => "times are counted from t0, so t stands for t + {start}",
        XppBackwardsTime => "XPPAUT would run backwards in time; bifurca runs forwards",
        XppFold => {
            "`{name}` is not folded, since an angle must have period 2π and `tor_per` differs"
        }
        XppRepeatedInitial => "`{name}` has an earlier initial value; this one counts",
        XppFormula => {
            "`{name}` is computed in full; XPPAUT would take only the number it begins with, \
             or 0"
        }
        ContinuumAround => {
            "the equilibria around {state} are not isolated: they form a continuum, and where \
             the system ends may depend on its start; `simulate` shows it"
        }
        ContinuumOnFace => {
            "the equilibria with {zeros} = 0 are not isolated: they form a continuum, and \
             where the system ends may depend on its start; `simulate` shows it"
        }
        UndefinedOnFace => {
            "the equations have no value where {zeros} = 0, so no equilibrium is reported \
             there"
        }
        RoundsToZero => {
            "around {state} the rates are smaller than their rounding error, and nothing \
             shows that they are zero; no equilibrium is counted there"
        }
        NoEquilibrium => {
            "no equilibrium was found within the bounds, whether by Newton's method from many \
             starts, from where a simulation goes, or by a homotopy"
        }
        NoBranch => {
            "no equilibrium was found within the bounds for any value of `{name}` in the \
             range, whether by Newton's method from many starts, from where a simulation \
             goes, or by a homotopy"
        }
        TooManyEquilibria => {
            "there are too many equilibria to find them all; narrow the search with {field:bounds}"
        }
        TooManyBranches => {
            "there are too many branches to find them all; narrow the search with {field:bounds}"
        }
        EquilibriumUndecided => {
            "the linearisation does not decide the stability of the equilibrium {state}"
        }
        BranchUndecided => {
            "the linearisation does not decide stability on the branch through {at:8} \
             ({state}); where no eigenvalue is unstable it is drawn as neutral"
        }
        VerticalBranch => "a whole curve of equilibria exists at the one value {at:8} ({state})",
        BranchNotStarted => {
            "no branch could be followed from the singular equilibrium at {at:8} ({state})"
        }
        BranchNotSwitched => {
            "a branch through the bifurcation at {at:8} ({state}) could not be followed"
        }
        BranchStalled => "a branch stalled at {at:8} ({state}): no further step converged",
        BranchesTooClose => {
            "branches lie too close together to be told apart near {at:8} ({state})"
        }
        BranchTooLong => {
            "a branch had still not ended at {at:8} ({state}); keep it finite with {field:bounds}"
        }
        BranchUndefined => {
            "a branch ends at {at:8} ({state}), beyond which the equations have no value"
        }
        BranchDiscontinuous => "a branch ends at {at:8} ({state}), where the equations jump",
        MoreEnds => "more branches end in that way; the saved result has every end",
        CyclesStalled => {
            "a branch of cycles could not be followed beyond {at:8}; the rest of the diagram \
             stands"
        }
        CyclesNotStarted => {
            "the cycles that branch off at {at:8} could not be followed; the rest of the \
             diagram stands"
        }
        CyclesUnfinished => {
            "the work allowed for cycles ran out with branches unfinished ({count} in all, one \
             at {at:8}); `--effort 4` allows four times as much"
        }
        CyclesLeft => {
            "some lesser branches of cycles were left where they are unstable, or not begun \
             ({count} in all, one at {at:8}); a narrower range or `--effort 4` takes them further"
        }
        MoreCyclesFail => "the same holds for more branches of cycles, {count} in all",
        PeriodTooLong => {
            "the period of a branch of cycles has grown to {period:3} at {at:8}, beyond what can \
             be followed; how the branch ends is not determined"
        }
        AttractorNotDrawn => {
            "at some values of `{name}` between {from:5} and {to:5}, some solutions settle on \
             nothing that is drawn: a longer cycle, a torus, chaos or a very long transient; \
             `orbits` shows which"
        }
        UndeclaredAngles => {
            "the equations have period 2π in {names}, so each is taken as an angle; say so with \
             {field:angles}, or give it {field:bounds} to follow it on the line"
        }
        CyclesUndecided => {
            "the multipliers do not decide stability on the branch of cycles through {at:8}; \
             it is drawn as neutral"
        }
        CyclesNotSmooth => {
            "the cycles through {at:8} cross a corner or a jump of the equations, so their \
             bifurcations are only approximate"
        }
        TorusUndecided => {
            "the torus point at {at:8} is resonant or has no cubic term, so whether a stable \
             torus is born there is left open"
        }
        NoForcedResponse => {
            "no solution with the period of the forcing was found; `orbits` shows where \
             solutions go"
        }
        NothingStable => {
            "nothing that is drawn is stable for `{name}` from about {from:3} to {to:3}; \
             solutions there may follow a longer cycle or a torus, be chaotic, die out or \
             grow, and `orbits` shows which"
        }
        NothingStableInPlane => {
            "nothing that is drawn is stable for `{name}` from about {from:3} to {to:3}; \
             solutions there may follow a cycle or a loop through equilibria, die out or \
             grow, and `portrait` shows which"
        }
        CutIncomplete => {
            "the diagram along some cut through the rectangle is incomplete, so a curve may \
             be missing"
        }
        CurveNotStarted => {
            "no curve could be followed from the bifurcation at {at:6}, which may be \
             degenerate or nearly so"
        }
        CurveStalled => "a curve could not be followed beyond {at:6}",
        LossWithoutCurve => {
            "near {at:6} a stable equilibrium is lost with no bifurcation, as when a \
             population dies out or leaves its bounds; no curve is drawn for that, and the \
             region around it is not named"
        }
        ImportedInfection => {
            "there is no disease-free state, and so there is no R0: `{name}` grows even when \
             nobody is infected, as with imported cases"
        }
        DiseaseFreeUndefined => {
            "there is no disease-free state, and so there is no R0: the equations or the \
             bounds do not allow the infected to be zero"
        }
        DiseaseFreeNotFound => {
            "no disease-free state was found, and so there is no R0: without infection, no \
             equilibrium of the other variables was found within their bounds"
        }
        PeriodicDiseaseFreeNotFound => {
            "no periodic disease-free state was found, so there is no R0"
        }
        SeveralDiseaseFree => {
            "more than one disease-free state is stable without infection; R0 is that of the \
             most populous"
        }
        NonlinearInfections => {
            "no positive term of an infected equation involves an uninfected variable, so the \
             positive nonlinear terms were counted as new infection; give {field:new_infections} to \
             choose others"
        }
        AmbiguousSplit => {
            "the split into F and V is a matter of choice: {terms} could be counted the other \
             way, which changes {quantity} but not where it is 1; give {field:new_infections} to \
             choose"
        }
        NegativeInfection => {
            "an assumption of the next-generation method fails: new infections in `{name}` \
             fall as `{other}` rises, so F has a negative entry"
        }
        NegativeTransfer => {
            "an assumption of the next-generation method fails: `{other}` drains `{name}` \
             even when that is empty, so V has a positive entry off its diagonal"
        }
        InfectionPersists => {
            "an assumption of the next-generation method fails: the infection does not die \
             out when new infections are stopped, so V has an eigenvalue that is not \
             positive; check {field:new_infections}"
        }
        DiseaseFreeUnstable => {
            "an assumption of the next-generation method fails: the disease-free state is \
             unstable even without infection"
        }
        NoPeriodicR0 => {
            "no scaling of the new infections makes the Floquet multiplier 1, so there is no \
             R0; check {field:new_infections}"
        }
        OwnR0Unused => "the file's own r0, {r0:7}, is not used under periodic forcing",
        R0AtStart => "the equations depend on time `t`; R0 is that of t = 0",
        ThresholdOutsideRange => {
            "the threshold, at {at:6}, lies outside the range given for `{name}`"
        }
        StrainsTie => "two strains have the same R0, so the greater of them has no elasticities",
        InvasionsIncomplete => {
            "the equilibria of single strains could not all be listed, so invasion numbers \
             may be missing"
        }
        Outbreak => {
            "nothing renews the susceptibles, so this is a model of an outbreak, with no \
             endemic equilibrium and no branch of them to draw; `threshold` gives the R0 of \
             its start, and draws its final size and peak against R0"
        }
        OutbreakSeeded => {
            "{field:initial} has no cases, so the outbreak is started by {share:3} of its largest \
             class"
        }
        OutbreakUnfinished => {
            "the outbreak could not be followed to its end at {count} of {total} parameter \
             values, which have no final size or peak"
        }
        BlowUp => "the solution blows up at {at:7}; the part before that is kept",
        SolutionStuck => {
            "the solution cannot be followed beyond {at:7} ({state}): the equations have no \
             value there, or change too fast to reach the end"
        }
        OutsideBounds => "`{name}` is outside its bounds at {at:5}",
        OrbitsLost => {
            "the solution blows up or cannot be followed at {count} values of `{name}`, from \
             {from:6} to {to:6}"
        }
        NoUncertainty => {
            "--spread gives no result: R0 does not vary, or could not be computed at enough samples"
        }
        SamplesLeftOut => {
            "{percent:2}% of the samples of --spread are left out, since they have no R0 or make a rate \
 negative, as a share above 1 does"
        }
        NotDerived => "{step}: {reason}",
        EquilibriumMissed => {
            "an exact count of the roots finds an equilibrium that the search did not, at {state}"
        }
        EquilibriumNotCounted => {
            "the search found an equilibrium at {state}, which an exact count of the roots does not confirm"
        }
        ArrowsLeftOut => {
            "--arrows is left out, since the flow differs between the diagrams that are \
             compared"
        }
        MissingLetters => {
            "the built-in fonts lack `{name}`; the tex format uses the fonts of your document"
        }
        Cancelled => "the analysis was interrupted, and has only what was finished by then",
        SbmlNoStart => "the file gives no initial value for {few}, so 0 is taken",
        SbmlNoSize => "the file gives no size for {few}, so 1 is taken",
        SbmlNoFormula => {
            "the reaction, rule or assignment of {few} has no formula, and so no effect"
        }
        SbmlConstraints => "the file's constraints are not checked",
        SbmlNoEquations => {
            "nothing in this model obeys a differential equation, so its one variable is \
             `{name}`; --y draws any other quantity"
        }
        SbmlRenamed => {
            "`{name}` is called `{other}` here, since its id is too long or is needed for \
             something built in"
        }
        SbmlAmounts => {
            "the rate at which a compartment changes has no formula, so its species are followed \
             as amounts: {few}"
        }
        XppBackslash => {
            "this comment has a backslash, so XPPAUT takes the next line as part of it; bifurca \
             reads that line"
        }
        XppProse => "this is no statement, and is passed over; a comment begins with #",
        XppOptionFile => {
            "the file of options is not read, so a method or an end time in it does not count"
        }
        XppEarlyEnd => {
            "XPPAUT takes `{name}` for `done`, and so does bifurca: the lines below are not read"
        }
        XppColumnsDropped => {
            "left out, for needing something that is not supported: {few}; no equation depends on \
             that"
        }
        XppUnknownInSet => "the set has no effect on what is no parameter or variable: {few}",
        RestsOutsideBounds => {
            "the solution from the initial state comes to rest with {name} = {value:6}, outside \
             the bounds, so that state is not listed; widen them with {field:bounds}"
        }
        RestsUnlisted => {
            "the solution from the initial state comes to rest near {state}, where no equilibrium \
             could be confirmed"
        }
        MayMeanMore => "`{name}` is read as a mere quantity; if more is meant, write `{other}`",
        ThousandsPoint => "`{name}` is read with a decimal point; for thousands write {other}",
        PiIsNumber => "`{name}` is read as 3.14159…; if it is a parameter, give it a value",
        XppSpacing => {
            "XPPAUT would not read this as bifurca does; both read it alike with {name} written \
             just so, and no comment after it"
        }
        RuleSetAside => "`{name}` is now a parameter, and no longer equals {other}",
        StartLeavesConstants => {
            "--start does not change what the file computes from the initial value of {few}; \
             --set does"
        }
        InfectedMissing => {
            "there is no R0, since `{name}` is fed by compartments that are not listed as \
             infected; the whole list may be {others}"
        }
        StartNotAtRest => {
            "the state before the first cases changes by itself, so R0 and its threshold are \
             those of t = 0 only"
        }
        VaryingForces => {
            "`{name}` is not varied here, since the equations depend on time at its other values"
        }
        ParameterIsNotR0 => {
            "the parameter `{name}` = {value:6} is not the reproduction number of this model, \
             which is {r0:6}; rename it to tell the two apart"
        }
        TooManyModes => {
            "the domain has more modes than are listed; the band says which of the others grow"
        }
        ModeOscillates => "the fastest mode oscillates in time, so no steady pattern is sought",
        PatternNotFound => "the fastest mode led to no steady pattern that could be computed",
        NegativeDiffusion => {
            "a coefficient of diffusion is negative at {at:6}, so no onsets are sought; narrow \
             the range"
        }
        OnsetsUnfinished => "the curve of onsets through {at:6} could not be followed to its ends",
        InvasionNotSought => {
            "no front into the state {state} is sought: that needs one real unstable direction, \
             in which something diffuses"
        }
        FrontNotFound => {
            "a front into the state {state} could not be computed; an invasion, if there is one, \
             is at least as fast as the linear speed, {speed:7}"
        }
        NoDirectFront => {
            "no front was found from another stable state to {state}; it may stand still where a \
             variable does not move, or pass through a third state"
        }
        FrontInexact => "the front with speed {speed:4} has fewer than six certain digits",
        FrontEnds => "a front was not found beyond {at:4}, so its speed is drawn only that far",
        OtherCycles => {
            "there is more than one stable cycle; this is that of period {period:6}, and the \
             initial state chooses among them"
        }
        NoReturn => {
            "at some phases, such as {phase:3}, the solution leaves the bounds or does not return \
             to the cycle, so it has no new phase and there is no degree"
        }
        DegreeUndetermined => {
            "the new phase jumps, as beside a singular point, so its degree is not determined"
        }
        SingularPointsUndetermined => {
            "in places the new phase changes too fast to tell whether there is a singular point, \
             so some may be missing"
        }
        PartLeftOut => {
            "the report has no part from {names}, which gives no result for this model; that \
             command says why"
        }
        ColumnsUnused => {
            "the data's columns {names} are not drawn, since the model has nothing of those names"
        }
        StartChosen => {
            "the file gives no {field:initial}, and zero would show nothing, so the solution starts \
             from {state}; add it, or use --set"
        }
        UnitsNotConverted => {
            "the data's columns {names} are drawn as they stand; their units are not converted to \
             the model's"
        }
        DataOutsideRun => {
            "none of the data's times is within the solution's; count them from its start, which \
             is t = 0, or change --until"
        }
        CurveUnfinished => {
            "the work ran out before the curve through {at:6} was followed to its end; raise \
             --effort"
        }
        MoreCurvesFail => "further curves that stop short or were not started: {count}",
        UnstableCurvesLeft => {
            "curves of cycles that are unstable on both sides were left unfinished; places: \
             {count}, the first at {at:6}"
        }
        CutCyclesUnfinished => {
            "the cycles along some cuts were not all followed, as at {at:6}, so a curve or a \
             stable cycle may be missing; --effort may help"
        }
        WindowsLeft => {
            "cycles that are stable only in narrow windows, as at {at:6}, are counted as “other” \
             and their curves are not drawn; a higher --effort takes in narrower ones"
        }
        _ => return None,
    })
}

fn shortfall(name: &str) -> &'static str {
    match name {
        "r0" => "no formula is given for R0",
        "elasticities" => "no formulas are given for the elasticities",
        "critical_value" => "no formula is given for the critical value",
        "region" => "positivity and an invariant region are not proved",
        "equilibria" => "the equilibria are not all given in the parameters",
        "direction" => "the direction of the bifurcation is not determined in the parameters",
        "local_stability" => {
            "the local stability of some equilibrium is not determined in the parameters"
        }
        "disease_free_attracts" => "the global stability of the disease-free state is not proved",
        "positive_attracts" => "the global stability of a positive equilibrium is not proved",
        "first_integrals" => "first integrals were not sought to the end",
        "no_method" => "the standard method does not decide it for this model",
        "too_long" => "the algebra is too long",
        "pieces" => "the equations have pieces, or depend on time",
        "several_strains" => "the method is for a single strain",
        "failed_check" => "the formula that was derived disagrees with the numerical results",
        _ => "?",
    }
}
