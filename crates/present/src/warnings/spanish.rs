//! The warnings in Spanish.

use bifurca_base::WarningCode::{self, *};

use super::table::Table;

pub(super) static TABLE: Table = Table {
    template,
    shortfall,
    line: "línea {line}: ",
    compared: "con {compared:8}: ",
    term: "{term} en la ecuación de {name}",
    and: " y ",
    others: "otros",
    counted_as_new: ", contado aquí como nueva infección,",
    counted_as_transition: ", contado aquí como transición,",
    spectral_radius: "el radio espectral",
};

fn template(code: WarningCode) -> Option<&'static str> {
    Some(match code {
        UnusedParameter => "el parámetro `{name}` no se usa",
        OneCounter => "{names} es solo un contador, y queda fuera de este análisis",
        Counters => "{names} son solo contadores, y quedan fuera de este análisis",
        NeedsProportions => {
            "las tasas se duplican al duplicar todas las variables, así que la población \
             crece o decrece sin llegar al reposo, salvo que nacimientos y muertes se \
             compensen; --proportions analiza sus proporciones"
        }
        NoInitial => {
            "el archivo no da {field:initial}, así que todas las variables parten de 0; añádalo, o \
             use --set"
        }
        NoDependence => "las ecuaciones no dependen de `{name}`, así que nada cambia al variarlo",
        XppStaleValue => {
            "`{name}` usa `{other}` antes de que se calcule, así que XPPAUT toma su valor del \
             paso anterior; mueva `{name}` más abajo"
        }
        XppBoundaryConditions => "las condiciones de contorno no se usan",
        XppMapSpelling => {
            "se lee como sistema discreto; XPPAUT necesita `@ meth=discrete`, con esos mismos \
             espacios"
        }
        XppTimeShift => "los tiempos se cuentan desde t0, así que t representa t + {start}",
        XppBackwardsTime => {
            "XPPAUT integraría hacia atrás en el tiempo; bifurca lo hace hacia adelante"
        }
        XppFold => "`{name}` no se trata como ángulo, pues `tor_per` no es 2π",
        XppRepeatedInitial => "`{name}` ya tiene un valor inicial; el que cuenta es este",
        XppFormula => {
            "se evalúa la expresión completa `{name}`; XPPAUT tomaría solo el número con que \
             empieza, o 0"
        }
        ContinuumAround => {
            "los equilibrios cerca de {state} no son aislados: forman un continuo, y el \
             estado final puede depender del inicial; `simulate` lo muestra"
        }
        ContinuumOnFace => {
            "los equilibrios con {zeros} = 0 no son aislados: forman un continuo, y el estado \
             final puede depender del inicial; `simulate` lo muestra"
        }
        UndefinedOnFace => {
            "las ecuaciones no tienen valor donde {zeros} = 0, así que no se da ningún \
             equilibrio allí"
        }
        RoundsToZero => {
            "cerca de {state} las tasas son menores que su error de redondeo, y nada muestra \
             que sean cero; no se cuenta ningún equilibrio allí"
        }
        NoEquilibrium => {
            "no se encontró ningún equilibrio dentro de las cotas, ni por el método de Newton \
             desde muchos puntos, ni desde el estado final de una simulación, ni por una \
             homotopía"
        }
        NoBranch => {
            "no se encontró ningún equilibrio dentro de las cotas para ningún valor de \
             `{name}` del intervalo, ni por el método de Newton desde muchos puntos, ni desde \
             el estado final de una simulación, ni por una homotopía"
        }
        TooManyEquilibria => {
            "hay demasiados equilibrios para encontrarlos todos; acote la búsqueda con \
             {field:bounds}"
        }
        TooManyBranches => {
            "hay demasiadas ramas para encontrarlas todas; acote la búsqueda con {field:bounds}"
        }
        EquilibriumUndecided => "la linealización no decide la estabilidad del equilibrio {state}",
        BranchUndecided => {
            "la linealización no decide la estabilidad en la rama que pasa por {at:8} \
             ({state}); donde ningún valor propio es inestable se dibuja como neutra"
        }
        VerticalBranch => {
            "existe toda una curva de equilibrios para un único valor, {at:8} ({state})"
        }
        BranchNotStarted => {
            "no se pudo seguir ninguna rama desde el equilibrio singular en {at:8} ({state})"
        }
        BranchNotSwitched => {
            "no se pudo seguir una de las ramas que pasan por la bifurcación en {at:8} \
             ({state})"
        }
        BranchStalled => {
            "una rama se detuvo en {at:8} ({state}): no convergió ningún paso posterior"
        }
        BranchesTooClose => {
            "las ramas están demasiado juntas para distinguirlas cerca de {at:8} ({state})"
        }
        BranchTooLong => {
            "una rama aún no había terminado en {at:8} ({state}); limítela con {field:bounds}"
        }
        BranchUndefined => {
            "una rama termina en {at:8} ({state}); más allá las ecuaciones no tienen valor"
        }
        BranchDiscontinuous => {
            "una rama termina en {at:8} ({state}), donde las ecuaciones dan un salto"
        }
        MoreEnds => "otras ramas terminan igual; el resultado guardado tiene todos los extremos",
        CyclesStalled => {
            "no se pudo seguir una rama de ciclos más allá de {at:8}; el resto del diagrama \
             es válido"
        }
        CyclesNotStarted => {
            "no se pudieron seguir los ciclos que nacen en {at:8}; el resto del diagrama es \
             válido"
        }
        CyclesUnfinished => {
            "se agotó el trabajo previsto para los ciclos y quedan ramas sin terminar ({count} en \
             total, una en {at:8}); `--effort 4` permite el cuádruple"
        }
        CyclesLeft => {
            "algunas ramas secundarias de ciclos se dejaron donde son inestables, o no se \
             empezaron ({count} en total, una en {at:8}); un intervalo más corto o `--effort 4` \
             las lleva más lejos"
        }
        MoreCyclesFail => "lo mismo ocurre con más ramas de ciclos, {count} en total",
        PeriodTooLong => {
            "el periodo de una rama de ciclos llega a {period:3} en {at:8}, más de lo que se \
             puede seguir; no se determina cómo termina la rama"
        }
        AttractorNotDrawn => {
            "para algunos valores de `{name}` entre {from:5} y {to:5} hay soluciones que no \
             tienden a nada de lo dibujado: puede ser un ciclo más largo, un toro, caos o un \
             transitorio muy largo; `orbits` muestra qué ocurre"
        }
        UndeclaredAngles => {
            "las ecuaciones tienen periodo 2π en {names}, así que cada una se toma como ángulo; \
             indíquelo con {field:angles}, o dele {field:bounds} para seguirla sobre la recta"
        }
        CyclesUndecided => {
            "los multiplicadores no deciden la estabilidad en la rama de ciclos que pasa por \
             {at:8}; se dibuja como neutra"
        }
        CyclesNotSmooth => {
            "los ciclos que pasan por {at:8} cruzan un punto anguloso o un salto de las \
             ecuaciones, así que sus bifurcaciones son solo aproximadas"
        }
        TorusUndecided => {
            "el punto de Neimark–Sacker en {at:8} es resonante o carece de término cúbico, \
             así que no se determina si nace allí un toro estable"
        }
        NoForcedResponse => {
            "no se encontró ninguna solución con el periodo del forzamiento; `orbits` muestra \
             adónde van las soluciones"
        }
        NothingStable => {
            "nada de lo dibujado es estable para `{name}` entre {from:3} y {to:3}, \
             aproximadamente; allí las soluciones pueden seguir un ciclo más largo o un toro, \
             ser caóticas, extinguirse o crecer, y `orbits` muestra qué ocurre"
        }
        NothingStableInPlane => {
            "nada de lo dibujado es estable para `{name}` entre {from:3} y {to:3}, \
             aproximadamente; allí las soluciones pueden seguir un ciclo o un lazo entre \
             equilibrios, extinguirse o crecer, y `portrait` muestra qué ocurre"
        }
        CutIncomplete => {
            "el diagrama a lo largo de algún corte del rectángulo está incompleto, así que \
             puede faltar una curva"
        }
        CurveNotStarted => {
            "no se pudo seguir ninguna curva desde la bifurcación en {at:6}, que puede \
             ser degenerada o casi"
        }
        CurveStalled => "no se pudo seguir una curva más allá de {at:6}",
        LossWithoutCurve => {
            "cerca de {at:6} se pierde un equilibrio estable sin bifurcación, como cuando una \
             población se extingue o sale de sus cotas; no se dibuja ninguna curva, y la \
             región que lo rodea queda sin nombre"
        }
        ImportedInfection => {
            "no hay estado libre de enfermedad, y por tanto no hay R0: `{name}` crece aunque \
             nadie esté infectado, como con casos importados"
        }
        DiseaseFreeUndefined => {
            "no hay estado libre de enfermedad, y por tanto no hay R0: las ecuaciones o las \
             cotas no permiten que los infectados sean cero"
        }
        DiseaseFreeNotFound => {
            "no se encontró ningún estado libre de enfermedad, y por tanto no hay R0: sin \
             infección, no se encontró ningún equilibrio de las demás variables dentro de sus \
             cotas"
        }
        PeriodicDiseaseFreeNotFound => {
            "no se encontró ningún estado periódico libre de enfermedad, así que no hay R0"
        }
        SeveralDiseaseFree => {
            "más de un estado libre de enfermedad es estable sin infección; R0 es el del más \
             poblado"
        }
        NonlinearInfections => {
            "ningún término positivo de las ecuaciones de los infectados contiene una \
             variable no infectada, así que se contaron como nuevas infecciones los términos \
             positivos no lineales; indique {field:new_infections} para elegir otros"
        }
        AmbiguousSplit => {
            "la separación en F y V es cuestión de elección: {terms} podría contarse del otro \
             modo, lo que cambia {quantity} pero no dónde vale 1; indique {field:new_infections} \
             para elegir"
        }
        NegativeInfection => {
            "falla una hipótesis del método de la próxima generación: las nuevas infecciones \
             en `{name}` bajan al subir `{other}`, así que F tiene un elemento negativo"
        }
        NegativeTransfer => {
            "falla una hipótesis del método de la próxima generación: `{other}` hace disminuir \
             `{name}` incluso cuando `{name}` vale 0, así que V tiene un elemento positivo \
             fuera de la diagonal"
        }
        InfectionPersists => {
            "falla una hipótesis del método de la próxima generación: la infección no se \
             extingue al suprimir las nuevas infecciones, así que V tiene un valor propio que \
             no es positivo; revise {field:new_infections}"
        }
        DiseaseFreeUnstable => {
            "falla una hipótesis del método de la próxima generación: el estado libre de \
             enfermedad es inestable incluso sin infección"
        }
        NoPeriodicR0 => {
            "ningún reescalado de las nuevas infecciones hace que el multiplicador de Floquet \
             valga 1, así que no hay R0; revise {field:new_infections}"
        }
        OwnR0Unused => "el r0 del archivo, {r0:7}, no se usa con forzamiento periódico",
        R0AtStart => "las ecuaciones dependen del tiempo `t`; R0 es el de t = 0",
        ThresholdOutsideRange => {
            "el umbral, en {at:6}, queda fuera del intervalo dado para `{name}`"
        }
        StrainsTie => "dos cepas tienen el mismo R0, así que su máximo no tiene elasticidades",
        InvasionsIncomplete => {
            "no se pudieron enumerar todos los equilibrios de una sola cepa, así que pueden \
             faltar números de invasión"
        }
        Outbreak => {
            "nada repone a los susceptibles, así que este es un modelo de un brote, sin \
             equilibrio endémico ni rama de ellos que dibujar; `threshold` da el R0 de su \
             inicio, y dibuja su tamaño final y su pico frente a R0"
        }
        OutbreakSeeded => {
            "{field:initial} no tiene casos, así que el brote se inicia con una fracción {share:3} \
             de la clase más numerosa"
        }
        OutbreakUnfinished => {
            "no se pudo seguir el brote hasta su fin en {count} de {total} valores del \
             parámetro, que quedan sin tamaño final ni pico"
        }
        BlowUp => "la solución explota en {at:7}; se conserva la parte anterior",
        SolutionStuck => {
            "no se puede seguir la solución más allá de {at:7} ({state}): allí las ecuaciones \
             no tienen valor, o cambian demasiado deprisa para llegar al final"
        }
        OutsideBounds => "`{name}` está fuera de sus cotas en {at:5}",
        OrbitsLost => {
            "la solución explota o no se puede seguir en {count} valores de `{name}`, de \
             {from:6} a {to:6}"
        }
        NoUncertainty => {
            "--spread no da resultado: R0 no varía, o no pudo calcularse en suficientes muestras"
        }
        SamplesLeftOut => {
            "se descarta el {percent:2}% de las muestras de --spread, porque en ellas no hay R0 o alguna \
 tasa es negativa, como ocurre con una proporción mayor que 1"
        }
        NotDerived => "{step}, porque {reason}",
        EquilibriumMissed => {
            "el conteo exacto de las raíces da un equilibrio que la búsqueda no encontró, en {state}"
        }
        EquilibriumNotCounted => {
            "la búsqueda encontró un equilibrio en {state} que el conteo exacto de las raíces no confirma"
        }
        ArrowsLeftOut => {
            "se omite --arrows, porque el flujo difiere entre los diagramas que se comparan"
        }
        MissingLetters => {
            "las fuentes incorporadas no tienen `{name}`; el formato tex usa las fuentes de \
             su documento"
        }
        Cancelled => {
            "el análisis se interrumpió, y solo contiene lo que estaba terminado en ese \
             momento"
        }
        SbmlNoStart => "el archivo no da valor inicial para {few}, así que se toma 0",
        SbmlNoSize => "el archivo no da el tamaño de {few}, así que se toma 1",
        SbmlNoFormula => {
            "la reacción, regla o asignación de {few} no tiene fórmula, así que no tiene efecto"
        }
        SbmlConstraints => "no se comprueban las restricciones del archivo",
        SbmlNoEquations => {
            "nada en este modelo sigue una ecuación diferencial, así que su única variable es \
             `{name}`; --y dibuja cualquier otra cantidad"
        }
        SbmlRenamed => {
            "`{name}` se llama aquí `{other}`, porque su identificador es demasiado largo o hace \
             falta para algo predefinido"
        }
        SbmlAmounts => {
            "no hay fórmula para el ritmo al que cambia un compartimento, así que sus especies se \
             siguen como cantidades: {few}"
        }
        XppBackslash => {
            "este comentario tiene una barra invertida, así que XPPAUT toma la línea siguiente \
             como parte de él; bifurca sí la lee"
        }
        XppProse => "esto no es una instrucción, y se pasa por alto; un comentario empieza con #",
        XppOptionFile => {
            "no se lee el archivo de opciones, así que no cuenta el método ni el tiempo final que \
             indique"
        }
        XppEarlyEnd => {
            "XPPAUT toma `{name}` por `done`, y bifurca también: no se leen las líneas siguientes"
        }
        XppColumnsDropped => {
            "se omite, por requerir algo que no se admite: {few}; ninguna ecuación depende de \
             ello"
        }
        XppUnknownInSet => "el conjunto no afecta a lo que no es parámetro ni variable: {few}",
        RestsOutsideBounds => {
            "la solución desde el estado inicial se detiene con {name} = {value:6}, fuera de las \
             cotas, así que ese estado no figura; amplíelas con {field:bounds}"
        }
        RestsUnlisted => {
            "la solución desde el estado inicial se detiene cerca de {state}, donde no se pudo \
             confirmar ningún equilibrio"
        }
        MayMeanMore => {
            "`{name}` se lee como una simple cantidad; si se quiere decir algo más, escriba \
             `{other}`"
        }
        ThousandsPoint => "`{name}` se lee con punto decimal; si son miles, escriba {other}",
        PiIsNumber => "`{name}` se lee como 3.14159…; si es un parámetro, dele un valor",
        XppSpacing => {
            "XPPAUT no leería esto como bifurca; ambos lo leen igual con {name} escrito tal cual, \
             y sin comentario detrás"
        }
        RuleSetAside => "`{name}` pasa a ser un parámetro y deja de valer {other}",
        StartLeavesConstants => {
            "--start no cambia lo que el archivo calcula a partir del valor inicial de {few}; \
             --set sí"
        }
        InfectedMissing => {
            "no hay R0, porque `{name}` se nutre de compartimentos que no figuran como \
             infectados; la lista completa puede ser {others}"
        }
        StartNotAtRest => {
            "el estado anterior a los primeros casos cambia por sí solo, así que R0 y su umbral \
             son solo los de t = 0"
        }
        VaryingForces => {
            "`{name}` no se varía aquí, porque con sus otros valores las ecuaciones dependen del \
             tiempo"
        }
        ParameterIsNotR0 => {
            "el parámetro `{name}` = {value:6} no es el número reproductivo de este modelo, que \
             vale {r0:6}; cámbiele el nombre para distinguirlos"
        }
        TooManyModes => {
            "el dominio tiene más modos que los que figuran; la banda indica cuáles de los demás \
             crecen"
        }
        ModeOscillates => {
            "el modo más rápido oscila en el tiempo, así que no se busca un patrón estacionario"
        }
        PatternNotFound => {
            "el modo más rápido no llevó a ningún patrón estacionario que se pudiera calcular"
        }
        NegativeDiffusion => {
            "un coeficiente de difusión es negativo en {at:6}, así que no se buscan umbrales; \
             acorte el intervalo"
        }
        OnsetsUnfinished => {
            "la curva de umbrales que pasa por {at:6} no se pudo seguir hasta sus extremos"
        }
        InvasionNotSought => {
            "no se busca un frente hacia el estado {state}: hace falta una sola dirección \
             inestable real, en la que algo se difunda"
        }
        FrontNotFound => {
            "no se pudo calcular un frente hacia el estado {state}; la invasión, si la hay, \
             avanza al menos a la velocidad lineal, {speed:7}"
        }
        NoDirectFront => {
            "no se halló un frente desde otro estado estable hasta {state}; puede quedar quieto \
             si una variable no se mueve, o pasar por un tercer estado"
        }
        FrontInexact => "el frente de velocidad {speed:4} tiene menos de seis cifras seguras",
        FrontEnds => {
            "no se halló un frente más allá de {at:4}, así que su velocidad solo se dibuja hasta \
             ahí"
        }
        OtherCycles => {
            "hay más de un ciclo estable; este es el de periodo {period:6}, y el estado inicial \
             elige entre ellos"
        }
        NoReturn => {
            "en algunas fases, como {phase:3}, la solución sale de las cotas o no vuelve al \
             ciclo, así que no tiene fase nueva y no hay grado"
        }
        DegreeUndetermined => {
            "la fase nueva da un salto, como junto a un punto singular, así que su grado no está \
             determinado"
        }
        SingularPointsUndetermined => {
            "en algunos lugares la fase nueva cambia demasiado rápido para saber si hay un punto \
             singular, así que pueden faltar algunos"
        }
        PartLeftOut => {
            "el informe no incluye la parte de {names}, que no da resultado para este modelo; esa \
             orden explica por qué"
        }
        ColumnsUnused => {
            "las columnas {names} de los datos no se dibujan, porque el modelo no tiene nada con \
             esos nombres"
        }
        StartChosen => {
            "el archivo no da {field:initial}, y desde cero no se vería nada, así que la solución \
             parte de {state}; añádalo, o use --set"
        }
        UnitsNotConverted => {
            "las columnas {names} de los datos se dibujan tal cual; sus unidades no se convierten \
             a las del modelo"
        }
        DataOutsideRun => {
            "ningún tiempo de los datos cae dentro de la solución; cuéntelos desde su inicio, que \
             es t = 0, o cambie --until"
        }
        CurveUnfinished => {
            "se agotó el trabajo antes de terminar la curva que pasa por {at:6}; aumente \
             --effort"
        }
        MoreCurvesFail => "otras curvas que se interrumpen o no se iniciaron: {count}",
        UnstableCurvesLeft => {
            "quedaron sin terminar curvas de ciclos que son inestables a ambos lados; lugares: \
             {count}, el primero en {at:6}"
        }
        CutCyclesUnfinished => {
            "no se siguieron todos los ciclos a lo largo de algunos cortes, como en {at:6}, así \
             que puede faltar una curva o un ciclo estable; --effort puede ayudar"
        }
        WindowsLeft => {
            "los ciclos que solo son estables en ventanas estrechas, como en {at:6}, cuentan como \
             «otro» y sus curvas no se dibujan; un --effort mayor incluye ventanas más estrechas"
        }
        _ => return None,
    })
}

fn shortfall(name: &str) -> &'static str {
    match name {
        "r0" => "no se da una fórmula para R0",
        "elasticities" => "no se dan fórmulas para las elasticidades",
        "critical_value" => "no se da una fórmula para el valor crítico",
        "region" => "no se demuestra la positividad ni la existencia de una región invariante",
        "equilibria" => "no se dan todos los equilibrios en función de los parámetros",
        "direction" => {
            "no se determina la dirección de la bifurcación en función de los parámetros"
        }
        "local_stability" => {
            "no se determina la estabilidad local de algún equilibrio en función de los parámetros"
        }
        "disease_free_attracts" => {
            "no se demuestra la estabilidad global del equilibrio libre de enfermedad"
        }
        "positive_attracts" => "no se demuestra la estabilidad global de un equilibrio positivo",
        "first_integrals" => "no se completó la búsqueda de integrales primeras",
        "no_method" => "el método habitual no lo decide en este modelo",
        "too_long" => "los cálculos son demasiado largos",
        "pieces" => "las ecuaciones están definidas a trozos o dependen del tiempo",
        "several_strains" => "el método es para una sola cepa",
        "failed_check" => "la fórmula obtenida no coincide con los resultados numéricos",
        _ => "?",
    }
}
