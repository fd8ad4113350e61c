//! Spanish.

use super::Words;

pub(super) static SPANISH: Words = Words {
    // Figures
    stable: "estable",
    unstable: "inestable",
    neutral: "neutro",
    bistable: "biestable",
    infected: "infectados",
    elasticity_axis: "elasticidad de {R0}",
    prcc_axis: "correlación parcial de rangos con {R0}",
    final_size_axis: "tamaño final",
    peak_axis: "pico de infectados",
    given_parameters: "parámetros dados",

    // Kinds of point
    fold: "silla-nodo",
    fold_of_cycles: "silla-nodo de ciclos",
    transcritical: "transcrítica",
    pitchfork: "horquilla",
    hopf: "Hopf",
    period_doubling: "duplicación de periodo",
    neimark_sacker: "Neimark–Sacker",
    homoclinic: "homoclínica",
    degenerate: "degenerada",
    undetermined: "tipo no determinado",
    forward: "hacia adelante",
    backward: "hacia atrás",
    supercritical: "supercrítica",
    subcritical: "subcrítica",
    stable_node: "nodo estable",
    unstable_node: "nodo inestable",
    stable_focus: "foco estable",
    unstable_focus: "foco inestable",
    saddle: "silla",
    centre: "centro lineal",
    non_hyperbolic: "no hiperbólico",
    disease_free: "libre de enfermedad",
    endemic: "endémico",

    // Headings
    model_heading: "El modelo",
    r0_heading: "El número reproductivo básico",
    threshold_heading: "El umbral",
    strains_heading: "Cepas",
    sensitivity_heading: "Sensibilidad",
    equilibria_heading: "Los equilibrios para los parámetros dados",
    bifurcations_heading: "Bifurcaciones",
    numbers_heading: "Valores numéricos",
    simulations_heading: "Simulaciones",
    theorem: "Teorema",
    proof: "Demostración",
    figure_name: "Figura",
    table_name: "Tabla",
    incomplete: "Este análisis está incompleto, o solo se aplica en parte al modelo. Los avisos \
        guardados con el resultado explican por qué.",
    cancelled: "El análisis se interrumpió. Lo encontrado queda guardado, y no se concluye nada \
        de las partes que no se terminaron.",
    cancelled_figure: "(interrumpido: incompleto)",
    preparing: "preparando las ecuaciones",
    finding_equilibria: "buscando equilibrios",
    following_cycles: "siguiendo ciclos",
    following_curves: "siguiendo curvas",
    computing_r0: "calculando R0",
    deriving: "deduciendo los teoremas",
    following_solutions: "siguiendo soluciones",

    // The model
    flow_intro: "El modelo es el sistema de ecuaciones diferenciales",
    map_intro: "El modelo es el sistema discreto",
    definitions_intro: "donde",
    here: "Aquí",
    with_entries: "con los elementos",
    one_implicit: "Para {names} no se halló forma cerrada. Con los parámetros dados, {values}; \
        en general, es solución de",
    implicit: "Para {names} no se halló forma cerrada. Con los parámetros dados, {values}; en \
        general, son solución de",
    greatest_root: "El número {names}, que con los parámetros dados es {values}, es la mayor \
        raíz de",
    numbered_system: "sistema",
    the_model: "modelo",
    variables_are_in: "La tabla{table} describe las variables.",
    parameters_are_in: "La tabla{table} recoge los parámetros y los valores que se usan en los \
        resultados numéricos.",
    compartments_are_in: "La figura{figure} muestra los flujos entre los compartimentos.",
    compartments_caption: "Diagrama de compartimentos del {system}. Cada flecha lleva su flujo \
        por unidad de tiempo.",
    dashed_arrows: " Las flechas discontinuas aportan a su destino sin restar de su origen.",
    infected_boxes: " Las cajas de los infectados tienen el tono más cálido u oscuro.",
    variables_caption: "Las variables.",
    variable: "Variable",
    meaning: "Significado",
    parameters_caption: "Los parámetros y sus valores.",
    parameter: "Parámetro",
    value: "Valor",
    total_varies: " (cuyo total cambia con el parámetro que se varía)",
    conserved: "Las ecuaciones conservan {laws}; la estabilidad se entiende con estos totales \
        fijos.",
    counters_left_out: "El archivo incluye además {names}, que es solo un acumulado. Como no \
        interviene en las demás ecuaciones, se omite.|El archivo incluye además {names}, que son \
        solo acumulados. Como no intervienen en las demás ecuaciones, se omiten.",
    in_proportions: "Las variables se analizan como proporciones {x} del total, {total}. Cumplen \
        {shares}, donde {f} es el lado derecho tal como está escrito y {g} el del total.",

    // The diagram
    diagram_intro: "Cuando {p} va de {from} a {to}, el diagrama tiene {contents}.",
    diagram_is_in: "La figura{figure} muestra el diagrama de bifurcación.",
    equilibrium_branches: "rama de equilibrios|ramas de equilibrios",
    cycle_branches: "rama de órbitas periódicas|ramas de órbitas periódicas",
    bifurcations: "bifurcación|bifurcaciones",
    and: " y ",
    and_before_i: " e ",
    compared_intro: "Con {setting}:",
    notation: "Aquí {f} es el lado derecho de las ecuaciones, y los subíndices indican sus \
        derivadas respecto del estado y del parámetro. Los vectores propios derecho e izquierdo \
        del valor propio crítico, {v} y {w}, cumplen {|v|=1} y {w.v=1}.",
    point_at: "{kind} en {where}",
    state_is: "El estado es {state}.",
    invader_is: "En ese punto invade {names}.",
    zero_eigenvalue: "Un valor propio es cero",
    unit_multiplier: "Un multiplicador vale 1",
    why_fold: "{critical}, y {push} y {quadratic} no son nulos, de modo que dos equilibrios se \
        juntan y desaparecen.",
    why_transcritical: "{critical} y {push}, mientras que {speed} y {quadratic} no son nulos, de \
        modo que se cruzan dos ramas.",
    why_pitchfork: "{critical}, {push} y {quadratic}, mientras que {speed} y el coeficiente \
        cúbico {cubic} no son nulos, de modo que nace un par de equilibrios.",
    why_hopf: "Los valores propios {pair} cruzan el eje imaginario con {speed}, y el primer \
        coeficiente de Lyapunov es {l1}, de modo que nace un ciclo de periodo cercano a {period}.",
    why_period_doubling: "Un multiplicador pasa por {-1} con {speed}, y {l1}, de modo que nace \
        una órbita de periodo doble.",
    why_neimark_sacker: "Los multiplicadores {pair} cruzan la circunferencia unidad con {speed}, \
        y {l1}, de modo que nace una curva cerrada invariante.",
    new_equilibria: "Los nuevos equilibrios son atractores dentro de la variedad central.|Los \
        nuevos equilibrios son inestables.",
    new_curve: "Esa curva es atractora dentro de la variedad central.|Esa curva es inestable.",
    new_orbit: "La nueva órbita es atractora dentro de la variedad central.|La nueva órbita es \
        inestable.",
    why_multiple: "Hay más de un valor propio crítico a la vez, así que no se aplican los \
        teoremas habituales.",
    why_no_crossing: "Un valor propio es crítico, pero falla la condición de transversalidad.",
    why_flat: "Un valor propio es crítico, pero el coeficiente de la forma normal que decidiría \
        el tipo es nulo.",
    why_undetermined: "Un valor propio es crítico, pero el redondeo oculta el coeficiente que \
        decidiría el tipo.",
    why_resonance: "Los multiplicadores críticos están en resonancia fuerte.",
    why_not_smooth: "Un valor propio cambia de lado en un punto donde las ecuaciones no son \
        derivables.",
    why_corner: "La rama da la vuelta, como en una silla-nodo, pero en un punto donde las \
        ecuaciones no son derivables.",
    normal_form: "Con {offset}, la forma normal es",
    diagram_caption: "Diagrama de bifurcación del {system}{axis} al variar {p}.",
    against_r0: " frente a {R0},",
    equilibria_caption: "Las líneas continuas son equilibrios estables, y las discontinuas, \
        inestables.",
    cycle_lines_caption: "Los ciclos estables van en línea continua, y los inestables, en línea \
        punteada.",
    neutral_caption: "Las líneas de punto y raya son neutras.",
    extinction: "Una rama termina en {where}, donde la población se extingue.",

    // Equilibria
    equilibria_intro: "Con los parámetros dados, el número de equilibrios aislados que se \
        encontraron dentro de las cotas es {count}.",
    proved_complete: "Un recuento de las raíces reales, con aritmética exacta, demuestra que la \
        lista está completa.",
    continuum: "Hay un continuo de equilibrios que pasa por {state}.",
    eigenvalues_are: "Valores propios: {values}.",
    multipliers_are: "Multiplicadores: {values}.",
    subspaces: "Los subespacios estable e inestable tienen dimensiones {stable} y {unstable}.",
    growth_rate: "Allí la población total cambia a razón de {value} por individuo.",
    growth_factor: "Allí la población total se multiplica por {value} en cada paso.",
    polynomial_is: "Polinomio característico: {polynomial}.",
    hurwitz_are: "Determinantes de Routh–Hurwitz: {values}.",
    hurwitz_positive: " Todos son positivos, así que todos los valores propios tienen parte real negativa.",
    hurwitz_negative: " Alguno es negativo, así que hay un valor propio con parte real positiva.",
    hurwitz_zero: " Alguno es nulo, así que no todos los valores propios tienen parte real negativa.",

    // R0
    no_disease_free: "No se halló ningún estado libre de enfermedad, así que no hay {R0} ni \
        umbral que examinar.",
    disease_free_is: "El estado libre de enfermedad es {state}.",
    start_is: "Con los parámetros dados nada repone a los susceptibles, así que {R0} es el del \
        inicio. Antes de los primeros casos, el estado es {state}.",
    in_numbers: "Numéricamente, {state}.",
    numbers_intro: "Con los valores de la tabla{table}, el estado libre de enfermedad es \
        {state}, y se obtiene {r0}.",
    numbers_at_start: "Con los valores de la tabla{table}, el estado anterior a los primeros \
        casos es {state}, y se obtiene {r0}.",
    new_in: "casos nuevos en #",
    new_infections_are: "Los términos que se cuentan como nuevas infecciones son",
    no_new_infections: "Ningún término se contó como nueva infección.",
    disagree: "(Para contar otros, indique --new-infections.)",
    matrices_are: "Si los compartimentos infectados se toman en el orden {infected}, las \
        matrices de nuevas infecciones y de transición en el estado libre de enfermedad son",
    radius_is: "El radio espectral de la matriz de la próxima generación, {FV}, es",
    no_formula: "No se encontró una fórmula cerrada, así que se da su valor numérico.",
    formula_conditions: "Las fórmulas valen cuando {conditions}.",
    split_in_doubt: "La separación en {F} y {V} admite otra elección. Si se contara {terms} del \
        otro modo, el radio espectral sería {value}; ambos valen 1 con los mismos parámetros.",
    radius_is_zero: "En la linealización en el estado libre de enfermedad no surgen infecciones, \
        así que el radio espectral de {FV} es cero.",
    assumptions_hold: "Se cumplen las hipótesis del método: {F} es no negativa, {V} es una \
        M-matriz no singular y, sin infección, el estado libre de enfermedad no tiene direcciones \
        inestables.",
    assumptions_hold_at_start: "En ese estado, {F} es no negativa y {V} es una M-matriz no \
        singular, como supone el método.",
    assumption_fails: "Falla una hipótesis del método, así que este número puede no ser un \
        umbral: {why}.",
    negative_infections: "{F} tiene un elemento negativo",
    negative_transfers: "{V} tiene un elemento positivo fuera de la diagonal",
    infection_persists: "la infección no se extingue al suprimir las nuevas infecciones",
    disease_free_repels: "el estado libre de enfermedad es inestable incluso sin infección",
    own_r0_is: "El número reproductivo propio del modelo, que se usa en lo que sigue, es",
    own_same: "Coincide con el que da la matriz de la próxima generación, tanto con estos \
        parámetros como con otros.",
    own_square: "Es el cuadrado del que da la matriz de la próxima generación, así que el \
        umbral es el mismo.",
    own_square_root: "Es la raíz cuadrada del que da la matriz de la próxima generación, así \
        que el umbral es el mismo.",
    own_same_threshold: "Difiere del que da la matriz de la próxima generación, pero vale 1 en \
        el verdadero umbral.",
    own_wrong: "Esta fórmula es incorrecta: en el verdadero umbral vale {value}, no 1.",
    own_one_strain: "Esta fórmula solo abarca la cepa de {names}. El número reproductivo del \
        modelo es el mayor de los de sus cepas.",
    own_coincidence: "Esta fórmula no es correcta en general. Da el verdadero umbral con los \
        valores dados, pero no con otros.",
    own_spoilt_by: "Falla en cuanto cambia cualquiera de estos parámetros: {names}.",
    own_different: "Difiere del que da la matriz de la próxima generación, y no se halló un \
        umbral con el que contrastarlo.",

    // The threshold
    not_varied: "No se varió ningún parámetro, así que no se examinó el umbral en {R0=1}.",
    threshold_holds: "Se confirma el umbral: el estado libre de enfermedad cambia de \
        estabilidad en {R0=1}, es decir, en {where}.",
    threshold_of_growth: "El umbral está en {R0=1}, donde {where}: unos pocos casos se \
        multiplican a un lado de él, y no al otro.",
    threshold_elsewhere: "El umbral no está en {R0=1}: unos pocos casos empiezan a \
        multiplicarse, o dejan de hacerlo, en {where}.",
    threshold_without_r0: "Unos pocos casos empiezan a multiplicarse, o dejan de hacerlo, en \
        {where}, donde {R0} no está definido.",
    unstable_on_both_sides: "El estado libre de enfermedad no es estable a ninguno de los dos \
        lados.",
    outside_range: "Ese valor queda fuera del intervalo.",
    also_critical: "Hay otro umbral en {where}.",
    bifurcation_is: "En ese punto hay una bifurcación {kind}.",
    coefficients: "Sea {f} el lado derecho de las ecuaciones, y sean {v} y {w} los vectores \
        propios derecho e izquierdo del valor propio crítico, normalizados con {|v|=1} y \
        {w.v=1}, y con {v} orientado hacia la infección. Con esta normalización, los \
        coeficientes de Castillo-Chávez y Song son {a}, que es {wfvv}, y {b}.",
    b_is_negative: "El segundo es negativo porque la infección invade al disminuir {p}; el \
        sentido depende solo del signo del primero.",
    endemic_equilibrium: "equilibrio endémico",
    endemic_equilibria: "equilibrios endémicos",
    endemic_cycle: "ciclo endémico",
    endemic_cycles: "ciclos endémicos",
    means_forward: "Cerca del umbral, del lado en que la infección invade, hay un {one} estable \
        con pocos infectados.",
    means_forward_only: "Cerca del umbral, del lado en que la infección invade, hay un {one} \
        con pocos infectados.",
    means_backward: "Cerca del umbral, del lado en que la infección no puede invadir, hay un \
        {one} inestable con pocos infectados, así que alcanzar el umbral puede no bastar para \
        eliminar la enfermedad.",
    outbreak_only: "Sea cual sea {R0}, la infección consume sus susceptibles y no puede hacerse \
        endémica, así que no hay bifurcación transcrítica.",
    outbreak_at_given: "El valor dado es especial: en él la infección consume sus susceptibles y \
        no puede hacerse endémica.",
    in_a_continuum: "Los estados libres de enfermedad forman un continuo, así que no es una \
        bifurcación transcrítica.",
    nothing_happens: "No ocurre nada en {R0=1}: al variar {p} no hay bifurcación transcrítica.",
    r0_jumps: "Al variar {p}, {R0} no pasa por 1, sino que salta de un lado al otro en {where}. \
        Allí el estado libre de enfermedad al que se refiere deja paso a otro.",
    stays_above: "En todo el intervalo de {p}, {R0} no baja de 1.",
    stays_below: "En todo el intervalo de {p}, {R0} no supera 1.",
    no_threshold_found: "No se halló ningún umbral al variar {p}, y queda sin determinar qué \
        ocurre en {R0=1}.",
    stable_throughout: "En todo el intervalo hay un estado libre de enfermedad estable.",
    unstable_throughout: "Ningún estado libre de enfermedad es estable en parte alguna del \
        intervalo.",
    from_to: "entre {from} y {to}",
    no_endemic: "No se halló ningún {one} para {p} {range}.",
    endemic_throughout: "Existen {many} en todo el intervalo, para {p} {range}.",
    endemic_exactly: "Existen {many} para {p} {intervals}, y no se halló ninguno en el resto del \
        intervalo.",
    endemic_at_least: "Existen {many} para {p} {intervals}; la búsqueda en el resto del \
        intervalo puede estar incompleta.",
    least_r0: "Su menor número reproductivo es {r0}, en {where}.",
    least_at_end: "Su menor número reproductivo en el intervalo es {r0}, en el extremo \
        {where}.",
    none_below: "Ninguno de ellos tiene {R0<1}.",
    persists_below: "Algunos con {R0<1} son estables, así que la enfermedad puede persistir \
        aunque {R0<1}.",
    unstable_below: "Ninguno de los que tienen {R0<1} es estable.",
    herd_immunity: "El umbral de inmunidad colectiva es {1-1/R0} = {value}, si se inmuniza por \
        completo esa proporción de cada clase de susceptibles.",
    outbreak_peaks: "Con los parámetros dados, el número de individuos en {names} alcanza un \
        máximo de {value} en {time}.",
    outbreak_only_falls: "Con los parámetros dados, el número de individuos en {names} nunca \
        supera su valor inicial, {value}.",
    no_final_size: "Un mismo huésped puede infectarse más de una vez, así que no se da el tamaño \
        final.",
    outbreak_caption: "Tamaño del brote{axis} al variar {p}.",
    outbreak_is_in: "La figura{figure} muestra cómo varía el tamaño del brote.",
    strains_intro: "Varias partes de la infección pueden propagarse por sí solas, como lo hacen \
        cepas o enfermedades distintas. El radio espectral es el mayor de sus números \
        reproductivos.",
    strain_is: "La cepa {number}, en {names}, tiene",
    strain_with_threshold: "La cepa {number}, en {names}, alcanza su umbral en {where}, y \
        tiene",
    strain_without_r0: "La cepa {number}, en {names}, no tiene número reproductivo.",
    invasion: "Invasión de {invader} cuando {resident} está establecida",
    resident_state: "El equilibrio residente es {state}.",
    resident_cycle: "En el instante cero, el ciclo residente está en {state}.",
    can_invade: "El número de invasión es {value}, así que el invasor se propaga allí.",
    cannot_invade: "El número de invasión es {value}, así que unos pocos casos del invasor se \
        extinguen allí.",
    invasion_is_marginal: "El número de invasión es {value}, lo que no decide si el invasor se \
        propaga.",
    no_invasion_number: "Allí no es aplicable el método de la matriz de la próxima generación, \
        así que el número de invasión queda sin determinar.",
    elasticities_intro: "La elasticidad de {R0} respecto de un parámetro es el porcentaje en \
        que cambia {R0} cuando ese parámetro aumenta un uno por ciento.",
    elasticity: "Elasticidad",
    elasticities_caption: "Elasticidades de {R0} con los parámetros dados.",
    elasticities_are_in: "La figura{figure} recoge sus valores.",
    percent: " %",
    uncertainty: "Se tomó una muestra por hipercubo latino, con cada parámetro distribuido \
        uniformemente en ±{spread} de su valor. En {count} conjuntos de parámetros, la mediana \
        de {R0} es {median}, y el 95 % de los valores está entre {low} y {high}. Es mayor que 1 \
        en el {share} de los casos.",
    samples_left_out: "Se descartaron otros {count} conjuntos, porque en ellos {R0} no está \
        definido o alguna tasa es negativa, como ocurre si una proporción supera 1. Por eso los \
        restantes no están centrados en los valores dados.",
    prcc_intro: "El coeficiente de correlación parcial de rangos (PRCC) de un parámetro con \
        {R0} mide su influencia una vez descontada la de los demás. Si su valor absoluto no pasa \
        de {error}, aproximadamente, no se distingue de cero.",
    prcc: "PRCC",
    prcc_are_in: "La figura{figure} recoge estos coeficientes.",
    prcc_caption: "Correlaciones parciales de rangos de los parámetros con {R0}.",

    // Solutions in time
    start: "inicio {number}",
    frequency: "frecuencia",
    power_of: "densidad espectral de {quantity}",
    maxima_of: "máximos de {quantity}",
    rotation_number: "número de rotación",
    lyapunov: "exponente de Lyapunov",
    stable_manifold: "variedad estable",
    unstable_manifold: "variedad inestable",
    stable_cycle: "ciclo estable",
    unstable_cycle: "ciclo inestable",
    neutral_cycle: "ciclo neutro",
    from_state: "Desde {state}",
    given_values: "los parámetros dados",
    solutions_are_in: "La figura{figure} muestra la solución que parte de {state}.|La \
        figura{figure} muestra una solución a cada lado del umbral; ambas parten de {state}.",
    solutions_caption: "La solución con {first}.|Las soluciones con {first}, arriba, y con \
        {last}, abajo.",
    scenario_ends: "Con {where}, el estado en {time} es, aproximadamente, {state}.",
    ends_at: "En {time} el estado es {state}.",
    blows_up: "La solución explota en {time}.",
    peak: "En esta simulación, los infectados alcanzan un máximo de {value} en {time}.",
    final_size: "El tamaño final es {value}: el total de infectados cuando el brote termina, \
        incluidos los primeros casos.",
    final_size_of: "Cuenta a quienes entran en {names}.",
    rotation_is: "El número de rotación es {value}.",
    strongest_period: "La línea más intensa del espectro corresponde a un periodo de \
        aproximadamente {value}.",
    orbits_intro: "Desde el inicio {number}, los intervalos más largos de {p} con un mismo \
        comportamiento son:",
    has_period: "periodo {number}",
    at_rest: "equilibrio",
    chaos: "sin periodo, exponente de Lyapunov positivo",
    no_period: "no se observa periodo",
    no_attractor: "solución perdida",
    cycles_found: "Ciclos límite hallados: estables, {stable}; inestables, {unstable}.",

    // Cycles
    period: "periodo",

    why_cycle: "La órbita tiene periodo {period}, y su multiplicador crítico es {multiplier}.",
    why_cycle_multiple: "La órbita tiene periodo {period} y dos de sus multiplicadores valen \
        {multiplier} a la vez, así que no se aplican los teoremas habituales.",
    why_cycle_unread: "La órbita tiene periodo {period}. No se determina qué hacen aquí sus \
        multiplicadores.",
    winding: "La rama se acerca a ese valor oscilando, con pliegues cada vez más próximos, de \
        los que solo se dan los primeros.",
    more_of_cycles: "De las bifurcaciones de ciclos, {number} solo constan en el resultado \
        guardado.",
    searched: "Se buscaron otros ciclos siguiendo {solutions} soluciones en {values} valores \
        de {p}.",
    searched_periods: "Se buscaron todos los periodos hasta {number}.",
    searched_births: "Su nacimiento a partir de equilibrios se buscó entre {from} y {to}.",
    searched_cut: "La búsqueda agotó el trabajo permitido.",
    not_searched: "No se buscaron más ciclos que los que se ramifican.",
    why_homoclinic: "El periodo crece sin límite, al convertirse el ciclo en una órbita \
        homoclínica de esta silla.",
    why_homoclinic_at_threshold: "El periodo crece sin límite, al convertirse el ciclo en una \
        órbita homoclínica de este equilibrio, justo en su bifurcación transcrítica.",
    why_heteroclinic: "El periodo crece sin límite, al convertirse el ciclo en un lazo que pasa \
        por varias sillas.",
    why_saddle_node: "El periodo crece sin límite, al aparecer sobre el ciclo una silla-nodo de \
        equilibrios.",
    heteroclinic: "heteroclínica",
    saddle_node_on_cycle: "silla-nodo sobre el ciclo",
    feigenbaum: "Los cocientes entre distancias sucesivas de las duplicaciones son {values}. En \
        una cascada completa suelen tender al 4.669 de Feigenbaum.",
    one_feigenbaum: "El cociente entre las dos distancias de las duplicaciones es {values}. En \
        una cascada completa, esos cocientes suelen tender al 4.669 de Feigenbaum.",
    cycles_caption: "Cada ciclo se muestra mediante sus valores mínimo y máximo.",
    periodic_state: "El estado libre de enfermedad es periódico, y en el instante cero es {state}.",
    periodic_r0: "Su mayor exponente de Floquet para la infección es {exponent}. El número por el \
        que hay que dividir las nuevas infecciones para anularlo es",
    averaged_r0: "Con las tasas de nuevas infecciones y de transición promediadas sobre el \
        periodo, sería {value}.",

    // Two parameters
    cusp: "cúspide",
    bogdanov_takens: "Bogdanov–Takens",
    generalized_hopf: "Hopf generalizada",
    zero_hopf: "cero-Hopf",
    double_hopf: "Hopf doble",
    double_zero: "cero doble",
    degenerate_transcritical: "transcrítica degenerada",
    monostable: "un equilibrio estable",
    multistable: "multiestable",
    none_stable: "sin equilibrio estable",
    only: "solo {names}",
    either: " o ",
    nobody: "ninguno presente",
    no_curves: "No se halló ninguna bifurcación en el rectángulo.",
    curve_runs: "{kind}: una curva desde ({from}) hasta ({to}).",
    regions_are: "Lo que es estable entre las curvas: {regions}.",
    ends_on_bound: "Termina en ({where}), donde {name} alcanza su cota.",
    ends_unbounded: "Hacia ({where}) su estado crece sin límite.",
    ends_unknown: "Queda sin determinar por qué termina en ({where}).",
    closed_curve: "{kind}: una curva cerrada que pasa por ({from}).",
};
