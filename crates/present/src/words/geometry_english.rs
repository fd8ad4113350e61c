//! The geometry at equilibria and at infinity, in English.

words! {
    GeometryWords;
    stable_star: "stable star node",
    unstable_star: "unstable star node",
    stable_improper: "stable improper node",
    unstable_improper: "unstable improper node",
    weak_focus: "weak focus",
    eigenvectors_are: "Eigenvectors: {values}.",
    vector_for: "{vector} for {value}",
    blocks_are: "Jordan blocks: {values}.",
    block_of: "size {size} for {value}",
    manifold_is: "To degree {order}, its centre manifold is",
    flow_on_it: "and the flow on it is|and the map on it is",
    flow_alone: "To degree {order}, the flow on its centre manifold is|To degree {order}, the map on \
        its centre manifold is",
    stable_by: "The terms up to degree {order} show that it is asymptotically stable.",
    stable_within: "The terms up to degree {order} show that it is asymptotically stable for \
        solutions that keep to the bounds.",
    unstable_by: "The terms up to degree {order} show that it is unstable.",
    repels_one_side: "Within the manifold it attracts from one side and repels on the other.",
    unstable_anyway: "It is unstable whatever that does, by another eigenvalue.",
    no_order_decides: "The terms up to degree {order} were not found to decide its stability.",
    no_series: "No series was found for its centre manifold, so its stability is not determined.",
    unfolding_is: "With {p} as a further variable, and to degree {order}, the centre manifold at \
        {where} is",
    unfolding_alone: "With {p} as a further variable, and to degree {order}, the flow on the centre \
        manifold at {where} is|With {p} as a further variable, and to degree {order}, the map on the \
        centre manifold at {where} is",
    unfoldings_heading: "Centre manifolds",
    linear_heading: "The linear system",
    is_linear: "The equations are linear. With the variables in the order {names}, their matrix is",
    linear_attracts: "Every solution is asymptotically stable.",
    linear_neutral: "Every solution is stable, but not asymptotically: each critical eigenvalue has \
        only blocks of size 1.",
    linear_grows: "Every solution is unstable.",
    exponential_is: "The fundamental matrix is|With its numbers rounded, the fundamental matrix is",
    general_is: "With free constants {names}, the general solution is",
    cycle_has: "{kind} of period {period}",
    averages_are: "Averages over a period: {values}.",
    other_multipliers: "Floquet multipliers besides 1: {values}.",
    infinity_heading: "At infinity",
    field_is: "The field is a polynomial of degree {degree}.",
    field_times: "Multiplied by {factor}, which keeps the orbits and their direction, the field is a \
        polynomial of degree {degree}.",
    in_direction: "{kind} in the direction {direction}.",
    none_at_infinity: "There is no equilibrium at infinity within the bounds.",
    all_at_infinity: "Every point at infinity is an equilibrium.",
    repelled: "All of infinity repels, so every solution that keeps to the bounds is bounded as time \
        goes on.",
    trapped: "One variable falls wherever it is large, and then so does a weighted sum of both. So \
        every solution that keeps to the bounds is bounded as time goes on.",
    escapes: "A part of infinity attracts, so some solutions are not bounded.",
    bounded_undecided: "Whether the solutions are bounded is not determined.",
    slow_intro: "With {name} slow, the critical manifold has folds at {folds}.",
    slow_no_fold: "With {name} slow, no fold of the critical manifold was found.",
    slow_hopf: "The fast variables have a Hopf point at {points}.",
    orbit_closes: "The singular orbit that is drawn closes up, as a relaxation cycle.",
    orbit_rests: "The singular orbit that is drawn comes to rest on an attracting part.",
    orbit_leaves: "The singular orbit that is drawn leaves the part that was studied.",
    orbit_undetermined: "How the singular orbit goes on from where it is drawn to is not \
        determined.",
    return_is: "The return map has {count} samples of {quantity}, from {low} to {high}.",
    graph_runs: "For {x} from {from} to {to}, the values of {quantity} that were computed lie \
        between {low} and {high}.",
    others_initial: "Any other variable has its initial value.",
    both_manifolds: "stable and unstable manifold",
    strong_manifold: "strong manifold",
    centre_manifold: "centre manifold",
    eigendirection: "eigendirection",
    line_of_equilibria: "equilibria",
    attracting: "critical manifold, attracting",
    repelling: "not attracting",
    singular_orbit: "singular orbit",
    stable_family: "stable cycles, {p} from {from} to {to}",
    unstable_family: "unstable cycles, {p} from {from} to {to}",
    real_eigenvalue: "real",
    complex_pair: "complex pair",
    branch_number: "branch {number}",
    nth_maximum: "maximum {n} of {quantity}",
    nth_sample: "{quantity} at step {n}",
    data: "data",
}
