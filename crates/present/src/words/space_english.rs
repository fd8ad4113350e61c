//! Patterns, fronts and phases, in English.

words! {
    SpaceWords;
    turing_heading: "Diffusion-driven instability",
    turing_intro: "The diffusion is {coefficients}. A disturbance {wave} of a uniform \
        state grows or decays by the eigenvalues of {matrix}.",
    no_uniform_state: "No isolated uniform state was found.",
    is_turing: "The state {state} is stable without diffusion and unstable with it: a Turing \
        instability.",
    stays_stable: "The state {state} is stable without diffusion, and no wave grows with it.",
    not_stable: "The state {state} is not stable even without diffusion, so it has no Turing \
        instability.",
    band_is: "Waves grow for {band}.",
    band_has_no_end: "Waves grow from {start} on, however short they are, so no length is selected.",
    fastest_is: "The fastest has {k2}, the wavelength {length} and the rate of growth {growth}.",
    fastest_oscillates: "It oscillates, with the angular frequency {frequency}.",
    least_length: "An interval, or the longer side of a rectangle, must exceed {length} for any mode to \
        grow.",
    modes_are: "On the domain {domain}, with no flux at its edges, the unstable mode is {modes}.|On \
        the domain {domain}, with no flux at its edges, the unstable modes are {modes}, the \
        fastest first.",
    endless_modes: "So the domain {domain} has infinitely many unstable modes.",
    no_mode: "No mode of the domain {domain} lies in the band.",
    conditions_intro: "With {f} and {g} the rates of {u} and {v}, the four conditions for the instability \
        are these.",
    conditions_caption: "Turing's conditions at {state}.",
    condition: "Condition",
    value: "Value",
    holds_column: "Holds",
    yes: "yes",
    no: "no",
    critical_ratio: "The instability needs {inequality}.",
    no_ratio: "No ratio of the coefficients gives it, since neither variable activates itself.",
    peak_together: "In the pattern that first appears, {u} and {v} peak at the same places.",
    peak_opposite: "In the pattern that first appears, {u} peaks where {v} is least.",
    compared_with: "With {setting} there is a Turing instability.",
    compared_without: "With {setting} no state that was found has a Turing instability.",
    pattern_is: "The steady pattern that grows from mode {mode} has {ranges}. Its stability to other \
        modes is not examined.",
    onsets_are: "As {p} goes from {from} to {to}, a state that is stable without diffusion gains or \
        loses its band at {onsets}.",
    no_onset: "As {p} goes from {from} to {to}, no state that is stable without diffusion gains or \
        loses a band.",
    unstable_within: "There is a Turing instability for {intervals}.",
    dispersion_pointer: "Figure{figure} shows the dispersion relation.",
    dispersion_caption: "The dispersion relation: the largest rate of growth of a disturbance, against the \
        square of its wavenumber.",
    growth_axis: "rate of growth",
    unstable_mode: "unstable mode",
    stable_mode: "stable mode",
    uniform_state: "uniform state",
    turing_region: "Turing instability",
    turing_onset: "onset",
    above_uniform: "Mode {mode}, shaded where {u} is above its uniform value",
    wave_heading: "Travelling fronts",
    wave_intro: "With the diffusion {coefficients}, a front is a solution that depends only on {z}.",
    front_joins: "A front leads from {behind} behind it to {ahead} ahead, at the speed {speed}.",
    epidemic_spreads: "The infection spreads into {ahead} at the speed {speed}, and leaves {behind} behind \
        it.",
    front_advances: "A front advances into {ahead} at the speed {speed}.",
    epidemic_advances: "The infection spreads into {ahead} at the speed {speed}.",
    is_pulled: "It is pulled: the least speed of such a front is the linear one, {linear}, which its \
        leading edge sets.",
    is_pushed: "It is pushed: the least speed of such a front, {least}, is above the linear one, \
        {linear}.",
    leading_part: "Only its leading part is computed, back to the place {z}.",
    wake_settles: "From the state there, a uniform solution comes to rest at {behind}.",
    wake_goes_on: "From the state there, a uniform solution was not seen to come to rest, so what \
        lies further behind is not determined.",
    is_pushed_from_neutral: "It is pushed: the state ahead is unstable only through nonlinear terms, \
        so the linear speed is 0, and this is the front whose leading edge decays exponentially.",
    is_bistable: "It is bistable: no small disturbance of either state grows, and the speed is part \
        of the solution.",
    retreats: "That is negative, so the state behind retreats.",
    stands: "It stands still, to the accuracy of the computation.",
    no_front: "No front could be computed.",
    front_pointer: "Figure{figure} shows the profile of the first.",
    front_caption: "The profile of the front with the speed {speed}.",
    speed_axis: "speed {c}",
    linear_speed: "linear speed",
    pulled: "pulled",
    pushed: "pushed",
    bistable: "bistable",
    behind: "behind",
    ahead: "ahead",
    resetting_heading: "Phase response",
    cycle_is: "There is a stable cycle of period {period}. Phases are parts of that, from the \
        maximum of {first}.",
    cycle_rotates: "There is a stable cycle of period {period}. Phases are parts of that, from where \
        {first} is greatest or, if it goes right round, 0.",
    multipliers_are: "Besides 1, its Floquet multiplier is {multipliers}.|Besides 1, its Floquet \
        multipliers are {multipliers}.",
    below: "less than {size} in modulus",
    response_is: "The phase response {Z} is the time by which a small rise in a variable advances the \
        cycle, for each unit of that rise. It solves the adjoint equation.",
    within_totals: "It holds for changes that keep the conserved totals.",
    response_caption: "The least and the greatest phase response, each with its phase.",
    variable: "Variable",
    least: "Least",
    greatest: "Greatest",
    at_phase: "At phase",
    a_kick: "A kick that adds {changes}",
    to_variable: "{size} to {name}",
    a_pulse: "A pulse with {changes} for the time {time}",
    resets_weakly: "{stimulus} resets weakly: as the old phase goes once round, so does the new (degree \
        1).",
    resets_strongly: "{stimulus} resets strongly: as the old phase goes once round, the new makes no net \
        turn (degree 0).",
    resets_with_degree: "{stimulus} resets with the degree {degree}.",
    resets_undetermined: "{stimulus} has a degree that is not determined.",
    less_pulse: "New phases have the time of the pulse taken off.",
    singular_at: "The new phase takes every value around a singular point, at the old phase and size \
        {points}.|The new phase takes every value around singular points, at the old phases \
        and sizes {points}.",
    no_singular_point: "No singular point was found in that range of sizes.",
    without_phase: "Some stimuli, with sizes from about {from} to {to}, give no new phase: the \
        solution comes to rest, leaves the bounds or goes elsewhere.",
    response_pointer: "Figure{figure} shows it.",
    response_figure: "The phase response over one period.",
    phase: "phase",
    old_phase: "old phase",
    new_phase: "new phase",
    no_change: "no change",
    cycle: "cycle",
    kick_axis: "kick to {name}",
    pulse_axis: "{name} during the pulse",
    singular_point: "singular point",
}
