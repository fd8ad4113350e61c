//! The geometry at equilibria and at infinity, in Spanish.

use super::GeometryWords;

pub(super) static SPANISH: GeometryWords = GeometryWords {
    stable_star: "nodo estrella estable",
    unstable_star: "nodo estrella inestable",
    stable_improper: "nodo impropio estable",
    unstable_improper: "nodo impropio inestable",
    weak_focus: "foco débil",
    eigenvectors_are: "Vectores propios: {values}.",
    vector_for: "{vector} para {value}",
    blocks_are: "Bloques de Jordan: {values}.",
    block_of: "tamaño {size} para {value}",
    manifold_is: "Hasta el grado {order}, su variedad central es",
    flow_on_it: "y el flujo sobre ella es|y la aplicación sobre ella es",
    flow_alone: "Hasta el grado {order}, el flujo sobre su variedad central es|Hasta el grado \
        {order}, la aplicación sobre su variedad central es",
    stable_by: "Los términos hasta el grado {order} muestran que es asintóticamente estable.",
    stable_within: "Los términos hasta el grado {order} muestran que es asintóticamente estable para \
        las soluciones que permanecen dentro de las cotas.",
    unstable_by: "Los términos hasta el grado {order} muestran que es inestable.",
    repels_one_side: "Dentro de la variedad atrae por un lado y repele por el otro.",
    unstable_anyway: "Es inestable en cualquier caso, por otro valor propio.",
    no_order_decides: "No se halló que los términos hasta el grado {order} decidan su estabilidad.",
    no_series: "No se halló una serie para su variedad central, así que su estabilidad queda sin \
        determinar.",
    unfolding_is: "Con {p} como una variable más, y hasta el grado {order}, la variedad central en \
        {where} es",
    unfolding_alone: "Con {p} como una variable más, y hasta el grado {order}, el flujo sobre la \
        variedad central en {where} es|Con {p} como una variable más, y hasta el grado {order}, la \
        aplicación sobre la variedad central en {where} es",
    unfoldings_heading: "Variedades centrales",
    linear_heading: "El sistema lineal",
    is_linear: "Las ecuaciones son lineales. Con las variables en el orden {names}, su matriz es",
    linear_attracts: "Toda solución es asintóticamente estable.",
    linear_neutral: "Toda solución es estable, pero no asintóticamente: cada valor propio crítico \
        solo tiene bloques de tamaño 1.",
    linear_grows: "Toda solución es inestable.",
    exponential_is: "La matriz fundamental es|Con los números redondeados, la matriz fundamental \
        es",
    general_is: "Con constantes arbitrarias {names}, la solución general es",
    cycle_has: "{kind} de periodo {period}",
    averages_are: "Promedios en un periodo: {values}.",
    other_multipliers: "Multiplicadores de Floquet además de 1: {values}.",
    infinity_heading: "En el infinito",
    field_is: "El campo es polinómico de grado {degree}.",
    field_times: "Multiplicado por {factor}, lo que conserva las órbitas y su sentido, el campo es \
        polinómico de grado {degree}.",
    in_direction: "{kind} en la dirección {direction}.",
    none_at_infinity: "No hay equilibrios en el infinito dentro de las cotas.",
    all_at_infinity: "Todos los puntos del infinito son equilibrios.",
    repelled: "El infinito es repulsor en todas las direcciones, así que toda solución que permanece dentro de las cotas está \
        acotada hacia el futuro.",
    trapped: "Una variable decrece donde es grande, y entonces también una suma ponderada de ambas. \
        Así, toda solución que permanece dentro de las cotas está acotada hacia el futuro.",
    escapes: "Al menos una solución se va al infinito. Eso no dice nada de las demás.",
    bounded_undecided: "No se determina si las soluciones están acotadas.",
    slow_intro: "Tomando {name} como variable lenta, la variedad crítica se pliega en {folds}.",
    slow_no_fold: "Tomando {name} como variable lenta, no se halló ningún pliegue de la variedad \
        crítica.",
    slow_hopf: "Las variables rápidas tienen un punto de Hopf en {points}.",
    orbit_closes: "La órbita singular dibujada se cierra, como un ciclo de relajación.",
    orbit_rests: "La órbita singular dibujada tiende al reposo en una parte atractora.",
    orbit_leaves: "La órbita singular dibujada sale de la región estudiada.",
    orbit_undetermined: "No se determina cómo sigue la órbita singular más allá de lo dibujado.",
    return_is: "La aplicación de retorno tiene {count} muestras de {quantity}, de {low} a {high}.",
    graph_runs: "Para {x} de {from} a {to}, los valores calculados de {quantity} están entre {low} y \
        {high}.",
    others_initial: "Las demás variables tienen su valor inicial.",
    both_manifolds: "variedad estable e inestable",
    strong_manifold: "variedad fuerte",
    centre_manifold: "variedad central",
    eigendirection: "dirección propia",
    line_of_equilibria: "equilibrios",
    attracting: "variedad crítica, atractora",
    repelling: "no atractora",
    singular_orbit: "órbita singular",
    stable_family: "ciclos estables, {p} en {ranges}",
    unstable_family: "ciclos inestables, {p} en {ranges}",
    manifold_fold: "pliegue",
    own_solution: "solución desde un inicio dado",
    real_eigenvalue: "real",
    complex_pair: "par complejo",
    branch_number: "rama {number}",
    nth_maximum: "máximo {n} de {quantity}",
    nth_sample: "{quantity} en el paso {n}",
    other_periods: "otros periodos",
    level_lines: "curvas de nivel de {R0}",
    zero_eigenvalue: "valor propio nulo",
    imaginary_pair: "par imaginario",
    double_eigenvalue: "valor propio doble",
    chart_has: "Las ecuaciones son lineales, así que el diagrama da el tipo de su equilibrio: \
        {regions}.",
    lienard: "El modelo es una ecuación de Liénard cuya fuerza es restauradora, y cuyo \
        amortiguamiento no es negativo, lejos del origen. Así, toda solución está acotada hacia el \
        futuro.",
    no_branch: "no se halló ninguna solución aislada",
    rotation: "rotación",
    data: "datos",
};
