//! Spanish.

use super::Words;

pub(super) static SPANISH: Words = Words {
    // Figures
    stable: "estable",
    unstable: "inestable",
    bistable: "biestable",
    infected: "infectados",
    elasticity_axis: "elasticidad de {R0}",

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
    sensitivity_heading: "Sensibilidad",
    equilibria_heading: "Equilibrios",
    bifurcations_heading: "Bifurcaciones",
    figure_name: "Figura",
    table_name: "Tabla",
    incomplete: "Este análisis está incompleto, o solo se aplica en parte al modelo. Los avisos \
        guardados con el resultado explican por qué.",

    // The model
    flow_intro: "El modelo es el sistema de ecuaciones diferenciales",
    map_intro: "El modelo es el sistema discreto",
    definitions_intro: "donde",
    parameters_caption: "Valores de los parámetros.",
    parameter: "Parámetro",
    value: "Valor",
    conserved: "Las ecuaciones conservan {laws}; la estabilidad se entiende con estos totales \
        fijos.",

    // The diagram
    diagram_intro: "Cuando {p} va de {from} a {to}, el diagrama tiene {contents}.",
    equilibrium_branches: "rama de equilibrios|ramas de equilibrios",
    cycle_branches: "rama de órbitas periódicas|ramas de órbitas periódicas",
    bifurcations: "bifurcación|bifurcaciones",
    and: " y ",
    compared_intro: "Con {setting}:",
    notation: "Aquí {f} es el lado derecho, y los subíndices indican sus derivadas respecto del \
        estado y del parámetro. Los vectores propios derecho e izquierdo, {v} y {w}, del valor \
        propio crítico cumplen {|v|=1} y {w.v=1}.",
    point_at: "{kind} en {where}",
    state_is: "El estado es {state}.",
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
    born_stable: "Lo que nace atrae dentro de la variedad central.",
    born_unstable: "Lo que nace es inestable.",
    why_multiple: "Hay más de un valor propio crítico a la vez, así que no se aplican los \
        teoremas habituales.",
    why_no_crossing: "Un valor propio es crítico, pero falla la condición de transversalidad.",
    why_flat: "Un valor propio es crítico, pero el coeficiente de la forma normal que decidiría \
        el tipo es nulo.",
    why_resonance: "Los multiplicadores críticos están en resonancia fuerte.",
    why_not_smooth: "Un valor propio cambia de lado en un punto donde las ecuaciones no son \
        derivables.",
    why_corner: "La rama da la vuelta, como en una silla-nodo, pero en un punto donde las \
        ecuaciones no son derivables.",
    normal_form: "Con {offset}, la forma normal es",
    diagram_caption: "Diagrama de bifurcación de {model} al variar {p}. Las líneas continuas son \
        estables, y las discontinuas, inestables.",

    // Equilibria
    equilibria_intro: "Con los parámetros dados, el número de equilibrios aislados dentro de las \
        cotas es {count}.",
    eigenvalues_are: "Valores propios: {values}.",
    multipliers_are: "Multiplicadores: {values}.",
    subspaces: "Los subespacios estable e inestable tienen dimensiones {stable} y {unstable}.",
    polynomial_is: "Polinomio característico: {polynomial}.",
    hurwitz_are: "Determinantes de Routh–Hurwitz: {values}.",

    // R0
    no_disease_free: "El modelo no tiene estado libre de enfermedad, así que {R0} no está \
        definido y no hay umbral.",
    disease_free_is: "El estado libre de enfermedad es {state}.",
    in_numbers: "Numéricamente, {state}.",
    new_infections_are: "Los términos contados como nuevas infecciones son",
    no_new_infections: "Ningún término se contó como nueva infección.",
    disagree: "(Para contar otros, indique new_infections en el archivo del modelo.)",
    matrices_are: "En el estado libre de enfermedad, para los compartimentos {infected}, las \
        matrices de nuevas infecciones y de transición son",
    radius_is: "El radio espectral de la matriz de siguiente generación {FV} es",
    no_formula: "No se encontró una fórmula cerrada, así que se da su valor numérico.",
    radius_is_zero: "En la linealización en el estado libre de enfermedad no surgen infecciones, \
        así que el radio espectral de {FV} es cero.",
    assumptions_hold: "Se cumplen las hipótesis del método: {F} es no negativa, {V} es una \
        M-matriz no singular y, sin infección, el estado libre de enfermedad no tiene direcciones \
        inestables.",
    assumption_fails: "Falla una hipótesis del método, así que este número puede no ser un \
        umbral: {why}.",
    negative_infections: "{F} tiene un elemento negativo",
    negative_transfers: "{V} tiene un elemento positivo fuera de la diagonal",
    infection_persists: "la infección no se extingue al suprimir las nuevas infecciones",
    disease_free_repels: "el estado libre de enfermedad es inestable incluso sin infección",
    own_r0_is: "El número reproductivo propio del modelo, que se usa en lo que sigue, es",
    own_same: "Coincide con el valor de siguiente generación.",
    own_square: "Es el cuadrado del valor de siguiente generación, así que ambos dan el mismo \
        umbral.",
    own_square_root: "Es la raíz cuadrada del valor de siguiente generación, así que ambos dan el \
        mismo umbral.",
    own_same_threshold: "Difiere del valor de siguiente generación, pero vale 1 en el verdadero \
        umbral.",
    own_wrong: "Esta fórmula es incorrecta: el estado libre de enfermedad cambia de estabilidad \
        donde vale {value}, no 1.",
    own_different: "Difiere del valor de siguiente generación, y no se halló un cambio de \
        estabilidad con el que contrastarlo.",

    // The threshold
    not_varied: "No varía ningún parámetro, así que no se examinó la bifurcación en {R0=1}.",
    threshold_holds: "El umbral se cumple: el estado libre de enfermedad cambia de estabilidad en \
        {R0=1}, donde {where}.",
    threshold_elsewhere: "El umbral no está en {R0=1}: el estado libre de enfermedad cambia de \
        estabilidad en {where}.",
    also_critical: "También cambia de estabilidad en {where}.",
    bifurcation_is: "La bifurcación en ese punto es: {kind}.",
    coefficients: "Los coeficientes de Castillo-Chávez y Song son {a} y {b}, con {a-def}, \
        {|v|=1}, {w.v=1} y {v} orientado hacia la infección.",
    b_is_negative: "El segundo es negativo porque la infección invade al disminuir {p}; el \
        sentido depende solo del signo del primero.",
    endemic_equilibrium: "equilibrio endémico",
    endemic_equilibria: "equilibrios endémicos",
    endemic_cycle: "ciclo endémico",
    endemic_cycles: "ciclos endémicos",
    means_forward: "Justo por encima del umbral hay un {one} pequeño, que es estable.",
    means_backward: "Justo por debajo del umbral hay un {one} pequeño e inestable, así que \
        alcanzar el umbral puede no bastar para eliminar la enfermedad.",
    outbreak_only: "Por encima ocurre un brote que luego se extingue. Los estados libres de \
        enfermedad forman un continuo, así que no es una bifurcación transcrítica.",
    nothing_happens: "No ocurre nada en {R0=1}: el estado libre de enfermedad conserva su \
        estabilidad al variar {p}, y no hay bifurcación transcrítica.",
    not_reached: "Al variar {p}, {R0} no pasa por 1, y el estado libre de enfermedad conserva su \
        estabilidad.",
    no_endemic: "No hay ningún {one} en el intervalo.",
    persists_to_threshold: "No hay ningún {one} por debajo del umbral.",
    persists_below: "Existen {many} hasta {where}, así que la enfermedad puede persistir aunque \
        {R0<1}.",
    persists_above: "Solo existen {many} a partir de {where}.",
    persists_beyond: "Existen {many} hasta {where}, que es el extremo del intervalo, y continúan \
        más allá.",
    herd_immunity: "La fracción de inmunidad colectiva es {1-1/R0} = {value}, si la inmunidad se \
        reparte de manera uniforme.",
    elasticities_intro: "La elasticidad {elasticity} es el porcentaje en que cambia {R0} cuando \
        un parámetro aumenta un uno por ciento.",
    elasticity: "Elasticidad",
    elasticities_caption: "Elasticidades de {R0} con los parámetros dados.",

    // Solutions in time
    start: "inicio {number}",
    frequency: "frecuencia",
    power_of: "densidad espectral de {quantity}",
    maxima_of: "máximos de {quantity}",
    lyapunov: "exponente de Lyapunov",
    stable_manifold: "variedad estable",
    unstable_manifold: "variedad inestable",
    stable_cycle: "ciclo estable",
    unstable_cycle: "ciclo inestable",
    from_state: "Desde {state}",
    ends_at: "En {time} el estado es {state}.",
    blows_up: "La solución explota en {time}.",
    peak: "Los infectados alcanzan un máximo de {value} en {time}.",
    final_size: "El tamaño final es {value}: el total de infectados alguna vez, incluidos los \
        primeros casos.",
    strongest_period: "La línea más intensa del espectro corresponde a un periodo de \
        aproximadamente {value}.",
    orbits_intro: "Desde el inicio {number}, los intervalos más largos de {p} con un mismo \
        comportamiento son:",
    has_period: "periodo {number}",
    at_rest: "equilibrio",
    chaos: "sin periodo, exponente de Lyapunov positivo",
    no_period: "no se observa periodo",
    no_attractor: "sin solución acotada",
    cycles_found: "Ciclos límite hallados: {stable} estables y {unstable} inestables.",

    // Cycles
    period: "periodo",

    why_cycle: "La órbita tiene periodo {period}, y su multiplicador crítico es {multiplier}.",
    why_homoclinic: "El periodo crece sin límite, al convertirse el ciclo en una órbita \
        homoclínica de esta silla.",
    why_heteroclinic: "El periodo crece sin límite, al convertirse el ciclo en un lazo que pasa \
        por varias sillas.",
    why_saddle_node: "El periodo crece sin límite, al aparecer sobre el ciclo una silla-nodo de \
        equilibrios.",
    heteroclinic: "heteroclínica",
    saddle_node_on_cycle: "silla-nodo sobre el ciclo",
    feigenbaum: "Los cocientes entre distancias sucesivas de las duplicaciones, que tienden al \
        4.669 de Feigenbaum, son {values}.",
    cycles_caption: "Cada ciclo se muestra mediante sus valores mínimo y máximo.",
    periodic_state: "El estado libre de enfermedad es periódico, y en el instante cero es {state}.",
    periodic_r0: "Su mayor exponente de Floquet para la infección es {exponent}. El número por el \
        que hay que dividir las nuevas infecciones para anularlo es",
    averaged_r0: "Con {F} y {V} promediadas sobre el periodo sería {value}.",

    // Two parameters
    cusp: "cúspide",
    bogdanov_takens: "Bogdanov–Takens",
    generalized_hopf: "Hopf generalizada",
    zero_hopf: "cero-Hopf",
    double_hopf: "Hopf doble",
    degenerate_transcritical: "transcrítica degenerada",
    monostable: "un equilibrio estable",
    multistable: "multiestable",
    none_stable: "sin equilibrio estable",
    no_curves: "No se halló ninguna bifurcación en el rectángulo.",
    curve_runs: "{kind}: una curva desde ({from}) hasta ({to}).",
};
