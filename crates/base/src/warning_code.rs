//! The kinds of warning. A code that has been released keeps its name and its meaning.

use serde::{Deserialize, Serialize};

macro_rules! codes {
    ($($(#[$doc:meta])* $code:ident,)*) => {
        /// What a warning is of. In JSON it is in snake case.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum WarningCode {
            $($(#[$doc])* $code,)*
            /// One from a later release.
            #[serde(other)]
            Unknown,
        }

        impl WarningCode {
            /// Every code that this release gives.
            pub const ALL: &[Self] = &[$(Self::$code),*];
        }
    };
}

codes! {
    // The model and its file.

    /// A parameter is not used.
    UnusedParameter,
    /// A variable only keeps count, and is left out.
    OneCounter,
    /// Several do.
    Counters,
    /// The population can come to rest only in proportions.
    NeedsProportions,
    /// Every variable starts at zero.
    NoInitial,
    /// The equations do not depend on the varied parameter.
    NoDependence,

    // Where bifurca and XPPAUT read a file differently.

    /// A quantity is used before it is computed.
    XppStaleValue,
    /// Boundary conditions are not used.
    XppBoundaryConditions,
    /// XPPAUT would not read it as a map.
    XppMapSpelling,
    /// Times are counted from t0.
    XppTimeShift,
    /// XPPAUT would run backwards in time.
    XppBackwardsTime,
    /// A variable is not folded onto its circle, whose length is not 2π.
    XppFold,
    /// A variable has two initial values.
    XppRepeatedInitial,
    /// A formula stands where XPPAUT expects a number.
    XppFormula,

    // Equilibria and their branches.

    /// The equilibria around a state are not isolated.
    ContinuumAround,
    /// Those at which some variables are zero are not.
    ContinuumOnFace,
    /// The equations have no value where some variables are zero.
    UndefinedOnFace,
    /// The rates are below their rounding error.
    RoundsToZero,
    /// No equilibrium was found.
    NoEquilibrium,
    /// None was found anywhere in the range.
    NoBranch,
    /// The search was stopped while it was finding more equilibria.
    TooManyEquilibria,
    /// It was stopped while it was finding more branches.
    TooManyBranches,
    /// The linearisation does not decide the stability of an equilibrium.
    EquilibriumUndecided,
    /// It does not decide that of a branch.
    BranchUndecided,
    /// A curve of equilibria exists at one parameter value.
    VerticalBranch,
    /// No branch could be followed from an equilibrium.
    BranchNotStarted,
    /// A branch through a bifurcation could not be followed.
    BranchNotSwitched,
    /// No further step converged.
    BranchStalled,
    /// Branches cannot be told apart.
    BranchesTooClose,
    /// A branch had still not ended.
    BranchTooLong,
    /// A branch ends where the equations have no value.
    BranchUndefined,
    /// A branch ends where they jump.
    BranchDiscontinuous,
    /// More branches end as some already warned of.
    MoreEnds,

    // Periodic orbits.

    /// A branch of cycles could not be followed further.
    CyclesStalled,
    /// One could not be started.
    CyclesNotStarted,
    /// The multipliers do not decide stability.
    CyclesUndecided,
    /// Cycles cross a corner or a jump of the equations.
    CyclesNotSmooth,
    /// The criticality of a torus point is left open.
    TorusUndecided,
    /// No solution has the period of the forcing.
    NoForcedResponse,
    /// Nothing that is drawn is stable in part of the range.
    NothingStable,
    /// The same for a flow in the plane.
    NothingStableInPlane,

    // Curves in two parameters.

    /// A curve may be missing.
    CutIncomplete,
    /// No curve could be followed from a bifurcation.
    CurveNotStarted,
    /// A curve could not be followed further.
    CurveStalled,
    /// A stable equilibrium is lost with no bifurcation.
    LossWithoutCurve,

    // R0.

    /// There is no disease-free state, since infection enters from outside.
    ImportedInfection,
    /// There is none, since the infected cannot be zero.
    DiseaseFreeUndefined,
    /// None was found.
    DiseaseFreeNotFound,
    /// No periodic one was found.
    PeriodicDiseaseFreeNotFound,
    /// Several are stable without infection.
    SeveralDiseaseFree,
    /// The nonlinear gains were taken as new infections.
    NonlinearInfections,
    /// Some terms could be counted either in F or in V.
    AmbiguousSplit,
    /// F has a negative entry.
    NegativeInfection,
    /// V has a positive entry off its diagonal.
    NegativeTransfer,
    /// V has an eigenvalue that is not positive.
    InfectionPersists,
    /// The disease-free state is unstable even without infection.
    DiseaseFreeUnstable,
    /// No scaling of F makes the multiplier 1.
    NoPeriodicR0,
    /// The file's own R0 is not used under forcing.
    OwnR0Unused,
    /// R0 is that of time zero.
    R0AtStart,
    /// The threshold lies outside the range.
    ThresholdOutsideRange,
    /// Two strains have the same R0.
    StrainsTie,
    /// Invasion numbers may be missing.
    InvasionsIncomplete,
    /// The model is of an outbreak, with no endemic branch.
    Outbreak,
    /// The start has no cases, so some were added.
    OutbreakSeeded,
    /// The outbreak could not always be followed to its end.
    OutbreakUnfinished,

    /// R0 could not be sampled over the spread.
    NoUncertainty,
    /// Some samples of the spread have no R0.
    SamplesLeftOut,

    // Theorems.

    /// A step of the theory has no result. The first name is the step's, and the second the reason's.
    NotDerived,
    /// An exact count finds an equilibrium that the search did not.
    EquilibriumMissed,
    /// It lacks one that the search found.
    EquilibriumNotCounted,

    // Solutions in time.

    /// The solution blows up.
    BlowUp,
    /// It cannot be followed further.
    SolutionStuck,
    /// It leaves its bounds.
    OutsideBounds,
    /// It blows up or cannot be followed at some parameter values.
    OrbitsLost,

    // Figures, and any analysis.

    /// Compared diagrams get no arrows.
    ArrowsLeftOut,
    /// The built-in fonts lack some letters.
    MissingLetters,
    /// The analysis was cancelled.
    Cancelled,

    // Periodic orbits and angles. Codes stay in the order of their release, for their numbers.

    /// Variables in which the equations are periodic were taken as angles.
    UndeclaredAngles,
    /// The allowance of work ran out before some branches of cycles had ended.
    CyclesUnfinished,
    /// Some branches that the search led to, or that leave a minute window, were not followed.
    CyclesLeft,
    /// More branches of cycles fail as some already warned of.
    MoreCyclesFail,
    /// The period of a branch grows beyond what can be followed.
    PeriodTooLong,
    /// Some solutions settle on nothing that is drawn.
    AttractorNotDrawn,

    // Plain equations, SBML, and more of XPPAUT.

    /// Some species have no initial value.
    SbmlNoStart,
    /// Some compartments have no size.
    SbmlNoSize,
    /// Some reactions, rules or assignments have no formula.
    SbmlNoFormula,
    /// Constraints are not checked.
    SbmlConstraints,
    /// Nothing obeys a differential equation.
    SbmlNoEquations,
    /// An id had to be changed.
    SbmlRenamed,
    /// Amounts are the variables, in place of concentrations.
    SbmlAmounts,
    /// XPPAUT would join a statement to the comment above it.
    XppBackslash,
    /// A line is no statement, and is passed over.
    XppProse,
    /// A file of options is not read.
    XppOptionFile,
    /// A word in d ends the file before some statements.
    XppEarlyEnd,
    /// Outputs that need something unsupported are left out.
    XppColumnsDropped,
    /// A set gives values to names that are no parameters or variables.
    XppUnknownInSet,

    // Where a solution comes to rest.

    /// The solution from the initial state comes to rest outside the bounds.
    RestsOutsideBounds,
    /// It comes to rest where no equilibrium could be confirmed.
    RestsUnlisted,

    // What may not be read as it was meant.

    /// A line among plain equations is a mere quantity, though it looks like a start, an equation or a field.
    MayMeanMore,
    /// A point that may part thousands is read as a decimal point.
    ThousandsPoint,
    /// π has no value of its own, in a model without angles.
    PiIsNumber,
    /// XPPAUT would misread a statement for its spaces, its sign or its comment.
    XppSpacing,
    /// A constant that follows from others in an SBML file was given a value or a range.
    RuleSetAside,
    /// A further start does not change what is computed from the initial value.
    StartLeavesConstants,
    /// An infected compartment is fed by others that are not listed as infected.
    InfectedMissing,
    /// The state before an outbreak changes by itself.
    StartNotAtRest,
    /// The varied parameter would make the equations depend on time.
    VaryingForces,
    /// A parameter named R0 differs from the reproduction number.
    ParameterIsNotR0,

    // Space and phase.

    /// A domain has more modes than are listed.
    TooManyModes,
    /// The fastest mode oscillates, so no steady pattern is sought.
    ModeOscillates,
    /// The fastest mode led to no steady pattern.
    PatternNotFound,
    /// A coefficient of diffusion is negative within the range.
    NegativeDiffusion,
    /// A curve of onsets was not followed to its end.
    OnsetsUnfinished,
    /// An unstable state is not of the kind whose invasion is computed.
    InvasionNotSought,
    /// A front into an unstable state could not be computed.
    FrontNotFound,
    /// No front was found between two stable states.
    NoDirectFront,
    /// A finer mesh changes a front by more than is promised.
    FrontInexact,
    /// A front was not found beyond some value of the parameter.
    FrontEnds,
    /// There is another stable cycle.
    OtherCycles,
    /// After a stimulus at some phases the solution does not return to the cycle.
    NoReturn,
    /// The new phase changes too fast for its degree to be counted.
    DegreeUndetermined,
    /// The new phase changes too fast somewhere to tell whether a singular point is there.
    SingularPointsUndetermined,
    /// A report lacks the part that the command in `names` would give.
    PartLeftOut,
    /// The columns of observed data in `names` are not drawn.
    ColumnsUnused,
    /// The model has no initial values, and the solution starts from this `state`.
    StartChosen,
    /// The columns of observed data in `names` give a unit, which is not read.
    UnitsNotConverted,
    /// No observation is from the times of the solution.
    DataOutsideRun,
    /// The work allowed for a curve ran out at this place.
    CurveUnfinished,
    /// `count` more curves stop short or could not be started.
    MoreCurvesFail,
    /// Curves of cycles that are unstable on both sides are unfinished at `count` places, such as this.
    UnstableCurvesLeft,
    /// A branch of cycles along a cut was not finished, at this place.
    CutCyclesUnfinished,
    /// Cycles that are stable only in narrow windows, as at this place, have no curves.
    WindowsLeft,
}
