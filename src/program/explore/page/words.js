// The page's own words. Those of results come from the program.

const WORDS = {
  examples: ["Start from", "Partir de"],
  choose: ["an example…", "un ejemplo…"],
  empty: ["an empty page", "una página en blanco"],
  equations: ["Equations", "Ecuaciones"],
  parameters: ["Parameters", "Parámetros"],
  reset: ["Back to the written values", "Volver a los valores escritos"],
  save: ["Save", "Guardar"],
  unsaved: ["not saved", "sin guardar"],
  getModel: ["Download the model", "Descargar el modelo"],
  getReport: ["Report in LaTeX", "Informe en LaTeX"],
  getFigure: ["Download the figure:", "Descargar la figura:"],
  placeholder: [
    "Type them as on paper:\n\ndS/dt = b - beta*S*I - b*S\ndI/dt = beta*S*I - (gamma + b)*I\nbeta = 0.5, gamma = 1/5, b = 0.02\n\ninfected: I",
    "Escríbalas como en papel:\n\ndS/dt = b - beta*S*I - b*S\ndI/dt = beta*S*I - (gamma + b)*I\nbeta = 0.5, gamma = 1/5, b = 0.02\n\ninfected: I",
  ],
  varies: ["Vary", "Variar"],
  and: ["and", "y"],
  from: ["from", "de"],
  to: ["to", "a"],
  automatic: ["auto", "auto"],
  vertical: ["Vertical axis", "Eje vertical"],
  log: ["logarithmic", "logarítmico"],
  kick: ["Kick", "Perturbación"],
  until: ["Until time", "Hasta el tiempo"],
  domain: ["Length of the domain", "Longitud del dominio"],
  whole: ["Show all", "Ver todo"],
  diagram: ["Diagram", "Diagrama"],
  threshold: ["Threshold", "Umbral"],
  equilibria: ["Equilibria", "Equilibrios"],
  simulate: ["Simulation", "Simulación"],
  portrait: ["Portrait", "Retrato"],
  theory: ["Theorems", "Teoremas"],
  orbits: ["Orbits", "Órbitas"],
  curves: ["Two parameters", "Dos parámetros"],
  turing: ["Turing", "Turing"],
  wave: ["Fronts", "Frentes"],
  resetting: ["Phase", "Fase"],
  computing: ["Computing…", "Calculando…"],
  seeking: ["Seeking cycles…", "Buscando ciclos…"],
  forward: ["The bifurcation at R₀ = 1 is forward.", "La bifurcación en R₀ = 1 es hacia adelante."],
  backward: ["The bifurcation at R₀ = 1 is backward.", "La bifurcación en R₀ = 1 es hacia atrás."],
  persists: ["Endemic states exist down to R₀ = {}.", "Hay estados endémicos desde R₀ = {}."],
  seeThreshold: ["For what happens at R₀ = 1, see the tab Threshold.", "Para lo que ocurre en R₀ = 1, vea la pestaña Umbral."],
  wrong: [
    "Your formula for R₀ is wrong. The tab Threshold says why.",
    "Su fórmula de R₀ es incorrecta. La pestaña Umbral dice por qué.",
  ],
  different: [
    "Your formula for R₀ is not the one computed here. The tab Threshold compares them.",
    "Su fórmula de R₀ no es la que se calcula aquí. La pestaña Umbral las compara.",
  ],
  hint: [
    "The dotted line is the slider's value. Point at a branch for its numbers, click to simulate from there, and drag to zoom. With the figure in focus: ← →, Page Up and Down, Enter, + and 0.",
    "La línea de puntos es el valor del deslizador. Señale una rama para ver sus números, haga clic para simular desde ahí y arrastre para ampliar. Con el foco en la figura: ← →, RePág y AvPág, Intro, + y 0.",
  ],
  stable: ["stable", "estable"],
  notStable: ["not stable", "no estable"],
  neutral: ["neutral", "neutro"],
  cycle: ["cycle of period {}", "ciclo de periodo {}"],
  eigenvalues: ["Eigenvalues: {}.", "Valores propios: {}."],
  fromBeside: ["A solution from beside that point, at {}:", "Una solución desde cerca de ese punto, con {}:"],
  replace: ["Replace the equations that you have typed?", "¿Reemplazar las ecuaciones que ha escrito?"],
  overwrite: ["Replace the model in {} with this other one?", "¿Reemplazar el modelo de {} por este otro?"],
  changed: ["Another program has changed the file.", "Otro programa ha cambiado el archivo."],
  takeTheirs: ["Load the file", "Cargar el archivo"],
  keepMine: ["Keep my text", "Conservar mi texto"],
  lost: [
    "bifurca is no longer running. Copy your equations, and start it again.",
    "bifurca ya no está en marcha. Copie sus ecuaciones y vuelva a iniciarlo.",
  ],
  needsFile: ["save or download the model first", "guarde o descargue antes el modelo"],
};

/** @typedef {keyof typeof WORDS} Word */

export const language = () => document.documentElement.lang;

/**
 * @param {string} name
 * @param {string} [blank] What stands for the braces.
 */
export function word(name, blank = "") {
  return WORDS[/** @type {Word} */ (name)][language() === "es" ? 1 : 0].replace("{}", () => blank);
}

/** @param {string} chosen */
export function speak(chosen) {
  document.documentElement.lang = chosen;
  for (const element of document.querySelectorAll("[data-word]")) {
    element.textContent = word(element.getAttribute("data-word") ?? "");
  }
}
