//! Patterns, fronts and phases, in Spanish.

use super::SpaceWords;

pub(super) static SPANISH: SpaceWords = SpaceWords {
    turing_heading: "Inestabilidad por difusión",
    turing_intro: "La difusión es {coefficients}. Una perturbación {wave} de un \
        estado uniforme crece o decae según los valores propios de {matrix}.",
    no_uniform_state: "No se halló ningún estado uniforme aislado.",
    is_turing: "El estado {state} es estable sin difusión e inestable con ella: hay una \
        inestabilidad de Turing.",
    stays_stable: "El estado {state} es estable sin difusión, y con ella no crece ninguna onda.",
    not_stable: "El estado {state} no es estable ni siquiera sin difusión, así que no tiene \
        inestabilidad de Turing.",
    band_is: "Crecen las ondas con {band}.",
    band_has_no_end: "Crecen las ondas desde {start}, por cortas que sean, así que no se selecciona \
        ninguna longitud.",
    fastest_is: "La más rápida tiene {k2}, longitud de onda {length} y tasa de crecimiento {growth}.",
    fastest_oscillates: "Oscila, con frecuencia angular {frequency}.",
    least_length: "Un intervalo, o el lado mayor de un rectángulo, debe superar {length} para que \
        crezca algún modo.",
    modes_are: "En el dominio {domain}, sin flujo en los bordes, el modo inestable es {modes}.|En el \
        dominio {domain}, sin flujo en los bordes, los modos inestables son {modes}, del más \
        rápido al más lento.",
    endless_modes: "Así, el dominio {domain} tiene infinitos modos inestables.",
    no_mode: "Ningún modo del dominio {domain} cae en la banda.",
    conditions_intro: "Si {f} y {g} son las tasas de {u} y {v}, las cuatro condiciones de la inestabilidad \
        son estas.",
    conditions_caption: "Las condiciones de Turing en {state}.",
    condition: "Condición",
    value: "Valor",
    holds_column: "Se cumple",
    yes: "sí",
    no: "no",
    critical_ratio: "La inestabilidad requiere {inequality}.",
    no_ratio: "Ninguna razón entre los coeficientes la produce, porque ninguna variable se activa a \
        sí misma.",
    peak_together: "En el patrón que aparece al principio, {u} y {v} alcanzan sus máximos en los mismos \
        lugares.",
    peak_opposite: "En el patrón que aparece al principio, {u} alcanza sus máximos donde {v} es mínima.",
    compared_with: "Con {setting} hay una inestabilidad de Turing.",
    compared_without: "Con {setting} ningún estado encontrado tiene una inestabilidad de Turing.",
    pattern_is: "El patrón estacionario que crece del modo {mode} tiene {ranges}. No se examina su \
        estabilidad frente a otros modos.",
    onsets_are: "Al ir {p} de {from} a {to}, un estado que es estable sin difusión gana o pierde su \
        banda en {onsets}.",
    no_onset: "Al ir {p} de {from} a {to}, ningún estado estable sin difusión gana ni pierde una \
        banda.",
    unstable_within: "Hay inestabilidad de Turing para {intervals}.",
    dispersion_pointer: "La figura{figure} muestra la relación de dispersión.",
    dispersion_caption: "La relación de dispersión: la mayor tasa de crecimiento de una perturbación, frente \
        al cuadrado de su número de onda.",
    growth_axis: "tasa de crecimiento",
    unstable_mode: "modo inestable",
    stable_mode: "modo estable",
    uniform_state: "estado uniforme",
    turing_region: "inestabilidad de Turing",
    turing_onset: "umbral",
    above_uniform: "Modo {mode}, sombreado donde {u} supera su valor uniforme",
    wave_heading: "Frentes viajeros",
    wave_intro: "Con la difusión {coefficients}, un frente es una solución que solo depende de \
        {z}.",
    front_joins: "Un frente va de {behind}, por detrás, a {ahead}, por delante, con velocidad {speed}.",
    epidemic_spreads: "La infección se propaga hacia {ahead} con velocidad {speed}, y deja atrás {behind}.",
    front_advances: "Un frente avanza sobre {ahead} con velocidad {speed}.",
    epidemic_advances: "La infección se propaga sobre {ahead} con velocidad {speed}.",
    is_pulled: "Es un frente arrastrado: la velocidad mínima de un frente así es la lineal, \
        {linear}, que fija su borde delantero.",
    is_pushed: "Es un frente empujado: la velocidad mínima de un frente así, {least}, supera a la \
        lineal, {linear}.",
    leading_part: "Solo se calcula su parte delantera, hasta la posición {z}.",
    wake_settles: "Desde el estado en ese punto, una solución uniforme tiende a {behind}.",
    wake_goes_on: "Desde el estado en ese punto no se vio que una solución uniforme tienda al \
        reposo, así que no se determina qué queda más atrás.",
    is_pushed_from_neutral: "Es un frente empujado: el estado de delante solo es inestable por los \
        términos no lineales, de modo que la velocidad lineal es 0, y este es el frente cuyo borde decae \
        exponencialmente.",
    is_bistable: "Es biestable: no crece ninguna perturbación pequeña de los dos estados, y la \
        velocidad es parte de la solución.",
    retreats: "Es negativa, así que el estado de atrás retrocede.",
    stands: "Está quieto, con la precisión del cálculo.",
    no_front: "No se pudo calcular ningún frente.",
    front_pointer: "La figura{figure} muestra el perfil del primero.",
    front_caption: "El perfil del frente de velocidad {speed}.",
    speed_axis: "velocidad {c}",
    linear_speed: "velocidad lineal",
    pulled: "arrastrado",
    pushed: "empujado",
    bistable: "biestable",
    behind: "detrás",
    ahead: "delante",
    resetting_heading: "Respuesta de fase",
    cycle_is: "Hay un ciclo estable de periodo {period}. Las fases son fracciones de él, contadas \
        desde el máximo de {first}.",
    cycle_rotates: "Hay un ciclo estable de periodo {period}. Las fases son fracciones de él, contadas \
        desde donde {first} es máxima o, si da la vuelta entera, vale 0.",
    multipliers_are: "Además de 1, su multiplicador de Floquet es {multipliers}.|Además de 1, sus \
        multiplicadores de Floquet son {multipliers}.",
    below: "menor que {size} en módulo",
    response_is: "La respuesta de fase {Z} es el tiempo que adelanta al ciclo un pequeño aumento de \
        una variable, por unidad de ese aumento. Es solución de la ecuación adjunta.",
    within_totals: "Vale para los cambios que mantienen los totales conservados.",
    response_caption: "La menor y la mayor respuesta de fase, cada una con su fase.",
    variable: "Variable",
    least: "Mínima",
    greatest: "Máxima",
    at_phase: "En la fase",
    a_kick: "Un impulso que añade {changes}",
    to_variable: "{size} a {name}",
    a_pulse: "Un pulso con {changes} durante un tiempo {time}",
    resets_weakly: "{stimulus} produce un reajuste débil: cuando la fase antigua da una vuelta, la nueva \
        también (grado 1).",
    resets_strongly: "{stimulus} produce un reajuste fuerte: cuando la fase antigua da una vuelta, la \
        nueva no da ninguna vuelta neta (grado 0).",
    resets_with_degree: "{stimulus} produce un reajuste de grado {degree}.",
    resets_undetermined: "{stimulus} tiene un grado que no está determinado.",
    less_pulse: "A las fases nuevas se les resta la duración del pulso.",
    singular_at: "La fase nueva toma todos los valores alrededor de un punto singular, en la fase \
        antigua y el tamaño {points}.|La fase nueva toma todos los valores alrededor de \
        puntos singulares, en las fases antiguas y los tamaños {points}.",
    no_singular_point: "No se halló ningún punto singular en ese intervalo de tamaños.",
    without_phase: "Algunos estímulos, con tamaños de {from} a {to} aproximadamente, no dan \
        fase nueva: la solución se detiene, sale de las cotas o va a otra parte.",
    response_pointer: "La figura{figure} la muestra.",
    response_figure: "La respuesta de fase a lo largo de un periodo.",
    phase: "fase",
    old_phase: "fase antigua",
    new_phase: "fase nueva",
    no_change: "sin cambio",
    cycle: "ciclo",
    kick_axis: "impulso a {name}",
    pulse_axis: "{name} durante el pulso",
    singular_point: "punto singular",
};
