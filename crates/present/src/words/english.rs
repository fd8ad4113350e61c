//! English.

words! {
    // Figures
    stable: "stable",
    unstable: "unstable",
    bistable: "bistable",
    infected: "infected",
    elasticity_axis: "elasticity of {R0}",

    // Kinds of point
    fold: "fold",
    fold_of_cycles: "fold of cycles",
    transcritical: "transcritical",
    pitchfork: "pitchfork",
    hopf: "Hopf",
    period_doubling: "period doubling",
    neimark_sacker: "Neimark–Sacker",
    homoclinic: "homoclinic",
    degenerate: "degenerate",
    forward: "forward",
    backward: "backward",
    supercritical: "supercritical",
    subcritical: "subcritical",
    stable_node: "stable node",
    unstable_node: "unstable node",
    stable_focus: "stable focus",
    unstable_focus: "unstable focus",
    saddle: "saddle",
    centre: "linear centre",
    non_hyperbolic: "non-hyperbolic",
    disease_free: "disease-free",
    endemic: "endemic",

    // Headings
    model_heading: "The model",
    r0_heading: "The basic reproduction number",
    threshold_heading: "The threshold",
    sensitivity_heading: "Sensitivity",
    equilibria_heading: "Equilibria",
    bifurcations_heading: "Bifurcations",
    figure_name: "Figure",
    table_name: "Table",
    incomplete: "This analysis is incomplete, or applies to the model only in part. The warnings \
        saved with the result say why.",

    // The model
    flow_intro: "The model is the system of differential equations",
    map_intro: "The model is the map",
    definitions_intro: "where",
    parameters_caption: "Values of the parameters.",
    parameter: "Parameter",
    value: "Value",
    conserved: "The equations conserve {laws}; stability is meant within these totals.",

    // The diagram
    diagram_intro: "As {p} goes from {from} to {to}, the diagram has {contents}.",
    equilibrium_branches: "branch of equilibria|branches of equilibria",
    cycle_branches: "branch of periodic orbits|branches of periodic orbits",
    bifurcations: "bifurcation|bifurcations",
    and: " and ",
    compared_intro: "With {setting}:",
    notation: "Here {f} is the right-hand side, and subscripts denote its derivatives in the \
        state and in the parameter. The right and left eigenvectors {v} and {w} of the critical \
        eigenvalue satisfy {|v|=1} and {w.v=1}.",
    point_at: "{kind} at {where}",
    state_is: "The state is {state}.",
    zero_eigenvalue: "One eigenvalue is zero",
    unit_multiplier: "One multiplier is 1",
    why_fold: "{critical}, and {push} and {quadratic} are not zero, so two equilibria meet and \
        vanish.",
    why_transcritical: "{critical} and {push}, while {speed} and {quadratic} are not zero, so two \
        branches cross.",
    why_pitchfork: "{critical}, {push} and {quadratic}, while {speed} and the cubic coefficient \
        {cubic} are not zero, so a pair of equilibria branches off.",
    why_hopf: "The eigenvalues {pair} cross the imaginary axis with {speed}, and the first \
        Lyapunov coefficient is {l1}, so a cycle of period near {period} is born.",
    why_period_doubling: "A multiplier passes through {-1} with {speed}, and {l1}, so an orbit of \
        twice the period is born.",
    why_neimark_sacker: "The multipliers {pair} cross the unit circle with {speed}, and {l1}, so \
        an invariant closed curve is born.",
    born_stable: "What is born attracts within the centre manifold.",
    born_unstable: "What is born is unstable.",
    why_multiple: "More than one eigenvalue is critical at once, so the standard theorems do not \
        apply.",
    why_no_crossing: "An eigenvalue is critical, but the transversality condition fails.",
    why_flat: "An eigenvalue is critical, but the coefficient of the normal form that would \
        decide the kind is zero.",
    why_resonance: "The critical multipliers are in strong resonance.",
    why_not_smooth: "An eigenvalue changes sides where the equations are not differentiable.",
    why_corner: "The branch turns back, as at a fold, but where the equations are not \
        differentiable.",
    normal_form: "With {offset}, the normal form is",
    diagram_caption: "Bifurcation diagram of {model} as {p} varies. Solid lines are stable, and \
        dashed ones unstable.",

    // Equilibria
    equilibria_intro: "At the given parameters, the number of isolated equilibria within the \
        bounds is {count}.",
    eigenvalues_are: "Eigenvalues: {values}.",
    multipliers_are: "Multipliers: {values}.",
    subspaces: "The stable and unstable subspaces have dimensions {stable} and {unstable}.",
    polynomial_is: "Characteristic polynomial: {polynomial}.",
    hurwitz_are: "Routh–Hurwitz determinants: {values}.",

    // R0
    no_disease_free: "The model has no disease-free state, so {R0} is not defined and there is no \
        threshold.",
    disease_free_is: "The disease-free state is {state}.",
    in_numbers: "In numbers, {state}.",
    new_infections_are: "The terms counted as new infection are",
    no_new_infections: "No term was counted as new infection.",
    disagree: "(To count others, give new_infections in the model file.)",
    matrices_are: "At the disease-free state, for the compartments {infected}, the matrices of \
        new infection and of transition are",
    radius_is: "The spectral radius of the next-generation matrix {FV} is",
    no_formula: "No closed formula was found for it, so it is given as a number.",
    radius_is_zero: "No infection arises in the linearisation at the disease-free state, so the \
        spectral radius of {FV} is zero.",
    assumptions_hold: "The assumptions of the method hold: {F} is nonnegative, {V} is a \
        nonsingular M-matrix, and the disease-free state has no unstable direction without \
        infection.",
    assumption_fails: "An assumption of the method fails, so this number need not be a threshold: \
        {why}.",
    negative_infections: "{F} has a negative entry",
    negative_transfers: "{V} has a positive entry off its diagonal",
    infection_persists: "the infection does not die out when new infections are stopped",
    disease_free_repels: "the disease-free state is unstable even without infection",
    own_r0_is: "The model's own reproduction number, which is used from here on, is",
    own_same: "It agrees with the next-generation value.",
    own_square: "It is the square of the next-generation value, so both give the same threshold.",
    own_square_root: "It is the square root of the next-generation value, so both give the same \
        threshold.",
    own_same_threshold: "It differs from the next-generation value, but it is 1 at the true \
        threshold.",
    own_wrong: "This formula is wrong: the disease-free state changes stability where it equals \
        {value}, not 1.",
    own_different: "It differs from the next-generation value, and no change of stability was \
        found to judge it by.",

    // The threshold
    not_varied: "No parameter varies, so the bifurcation at {R0=1} was not examined.",
    threshold_holds: "The threshold holds: the disease-free state changes stability at {R0=1}, \
        where {where}.",
    threshold_elsewhere: "The threshold is not at {R0=1}: the disease-free state changes \
        stability at {where}.",
    also_critical: "It also changes stability at {where}.",
    bifurcation_is: "The bifurcation there is: {kind}.",
    coefficients: "The coefficients of Castillo-Chavez and Song are {a} and {b}, with {a-def}, \
        {|v|=1}, {w.v=1}, and {v} pointing towards infection.",
    b_is_negative: "The second is negative because the infection invades as {p} falls; the \
        direction depends on the sign of the first alone.",
    endemic_equilibrium: "endemic equilibrium",
    endemic_equilibria: "endemic equilibria",
    endemic_cycle: "endemic cycle",
    endemic_cycles: "endemic cycles",
    means_forward: "Just above the threshold there is a small {one}, which is stable.",
    means_backward: "Just below the threshold there is a small unstable {one}, so reaching the \
        threshold may not remove the disease.",
    outbreak_only: "Above it an outbreak occurs and then dies out. The disease-free states form a \
        continuum, so this is not a transcritical bifurcation.",
    nothing_happens: "Nothing happens at {R0=1}: the disease-free state keeps its stability as \
        {p} varies, and there is no transcritical bifurcation.",
    not_reached: "As {p} varies, {R0} does not pass through 1, and the disease-free state keeps \
        its stability.",
    no_endemic: "There is no {one} in the range.",
    persists_to_threshold: "There is no {one} below the threshold.",
    persists_below: "There are {many} down to {where}, so the disease can persist although {R0<1}.",
    persists_above: "There are {many} only from {where}.",
    persists_beyond: "There are {many} down to {where}, which is the end of the range, and they \
        go on beyond it.",
    herd_immunity: "The herd-immunity fraction is {1-1/R0} = {value}, if immunity is spread \
        evenly.",
    elasticities_intro: "The elasticity {elasticity} is the percentage by which {R0} changes when \
        a parameter rises by one percent.",
    elasticity: "Elasticity",
    elasticities_caption: "Elasticities of {R0} at the given parameters.",

    // Solutions in time
    start: "start {number}",
    frequency: "frequency",
    power_of: "spectral density of {quantity}",
    maxima_of: "maxima of {quantity}",
    lyapunov: "Lyapunov exponent",
    stable_manifold: "stable manifold",
    unstable_manifold: "unstable manifold",
    stable_cycle: "stable cycle",
    unstable_cycle: "unstable cycle",
    from_state: "From {state}",
    ends_at: "At {time} the state is {state}.",
    blows_up: "The solution blows up at {time}.",
    peak: "The infected peak at {value}, at {time}.",
    final_size: "The final size is {value}: so many are ever infected, the first cases included.",
    strongest_period: "The strongest line of the spectrum is at a period of about {value}.",
    orbits_intro: "From start {number}, the longest intervals of {p} with one behaviour are:",
    has_period: "period {number}",
    at_rest: "equilibrium",
    chaos: "no period, positive Lyapunov exponent",
    no_period: "no period seen",
    no_attractor: "no bounded solution",
    cycles_found: "Limit cycles found: {stable} stable and {unstable} unstable.",

    // Cycles
    period: "period",

    why_cycle: "The orbit has period {period}, and its critical multiplier is {multiplier}.",
    why_homoclinic: "The period grows without limit, as the cycle becomes a homoclinic orbit of \
        this saddle.",
    why_heteroclinic: "The period grows without limit, as the cycle becomes a loop through \
        several saddles.",
    why_saddle_node: "The period grows without limit, as a fold of equilibria appears on the \
        cycle.",
    heteroclinic: "heteroclinic",
    saddle_node_on_cycle: "saddle-node on the cycle",
    feigenbaum: "The ratios of successive gaps between doublings, which tend to Feigenbaum's \
        4.669, are {values}.",
    cycles_caption: "A cycle is shown by its least and greatest values.",
    periodic_state: "The disease-free state is periodic, and at time zero it is {state}.",
    periodic_r0: "Its largest Floquet exponent for infection is {exponent}. The number by which \
        new infections must be divided to make that zero is",
    averaged_r0: "With {F} and {V} averaged over the period it would be {value}.",

    // Two parameters
    cusp: "cusp",
    bogdanov_takens: "Bogdanov–Takens",
    generalized_hopf: "generalised Hopf",
    zero_hopf: "zero-Hopf",
    double_hopf: "double Hopf",
    degenerate_transcritical: "degenerate transcritical",
    monostable: "one stable equilibrium",
    multistable: "multistable",
    none_stable: "no stable equilibrium",
    no_curves: "No bifurcation was found in the rectangle.",
    curve_runs: "{kind}: a curve from ({from}) to ({to}).",
}
