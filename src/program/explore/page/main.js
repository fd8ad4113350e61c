// The page: what is asked after each change, and what is shown of the answers.

import { Failure, Lane, Stale, ask } from "./calls.js";
import { find, input, make, offer, part, picture, short } from "./dom.js";
import * as editor from "./editor.js";
import { live } from "./figure.js";
import * as sliders from "./sliders.js";
import { language, speak, word } from "./words.js";

/** @import { Model, Pair, Point, Question, View } from "./calls.js" */

/** In milliseconds: the pause in typing after which the text is read, and how long a move waits for the one before. */
const [TYPING, PATIENCE] = [250, 80];
/** How many parameters vary in each analysis. */
const VARIED = new Map(Object.entries({ diagram: 1, threshold: 1, theory: 1, orbits: 1, report: 1, curves: 2 }));
const WITH_AXIS = ["diagram", "simulate", "orbits"];
/** The flag that an analysis has a box for. */
const OWN_BOX = { simulate: "until", turing: "domain", resetting: "kick" };
/** A simulation starts this part of its size away from an equilibrium, and lasts so many of its slowest decay times. */
const [NUDGE, DECAYS] = [0.02, 5];

const lanes = { model: new Lane(), result: new Lane(), point: new Lane() };
/** @type {Model | null} None while the text has a mistake, or has not been read. */
let model = null;
/** @type {string[]} Those of the result that is shown, which leaves out any that only keep count. */
let variables = [];
let lastVariables = "";
let tab = "diagram";
/** @type {{ xlim: Pair, ylim: Pair | null } | null} */
let zoom = null;
/** Settles when the newest first picture is shown, or has been waited for long enough. */
let drawing = Promise.resolve();
let isWaiting = false;
let pause = 0;

/**
 * @param {string} analysis
 * @returns {Question}
 */
function question(analysis) {
  const isShown = analysis === tab;
  const boxes = Object.entries(OWN_BOX).filter((own) => isShown && own[0] === analysis);
  return {
    ...editor.source(),
    analysis,
    set: sliders.settings(),
    vary: sliders.variations().slice(0, VARIED.get(analysis) ?? 0),
    lang: language() === "en" ? "" : language(),
    ...(isShown && zoom),
    ...(isShown && WITH_AXIS.includes(tab) && { y: input("y").value.trim(), log_y: input("log").checked }),
    ...Object.fromEntries(boxes.map(([, id]) => [id, input(id).value.trim()])),
  };
}

/** @param {unknown} error */
function message(error) {
  if (!(error instanceof Failure)) throw error;
  return error.status === 0 ? word("lost") : error.message;
}

/** @param {Point | null} point */
function read(point) {
  part("reading").className = point ? "" : "hint";
  if (!point) return void (part("reading").textContent = tab === "diagram" && model ? word("hint") : "");
  const stability = point.name ?? word(point.stable ? "stable" : point.neutral ? "neutral" : "notStable");
  const place = [`${sliders.variations()[0][0]} = ${short(point.parameter, 6)}`];
  if (point.r0 !== null) place.push(`R₀ = ${short(point.r0)}`);
  const state = point.state.slice(0, 8).map((own, k) => `${variables[k]} = ${short(own)}`);
  const what = point.period === null ? state.join(", ") : word("cycle", short(point.period));
  part("reading").replaceChildren(make("strong", {}, stability), `: ${place.join(", ")}`, make("br"), what);
}

/**
 * The eigenvalues at a point, and a solution from beside it.
 * @param {Point} point
 */
async function examine({ parameter, state, period, stable }) {
  const [{ ask, check }, name] = [lanes.point.begin(), sliders.variations()[0][0]];
  const [set, size] = [{ ...sliders.settings(), [name]: parameter }, Math.max(...state.map(Math.abs)) || 1];
  part("point").replaceChildren(word("computing"));
  try {
    const lines = [];
    let until = "";
    if (period === null) {
      const { result } = await ask({ ...question("equilibria"), want: "numbers", set });
      const isIt = (/** @type {{ state: number[] }} */ own) => own.state.every((x, k) => Math.abs(x - state[k]) < 1e-4 * size);
      /** @type {Pair[] | undefined} */
      const values = result.equilibria.find(isIt)?.eigenvalues;
      const shown = values?.filter((own) => own[1] >= 0).map(([re, im]) => short(re) + (im ? ` ± ${short(im)}i` : ""));
      if (shown) lines.push(word("eigenvalues", shown.join(", ")));
      const slowest = values && Math.max(...values.map((own) => own[0]));
      if (stable && slowest && model?.is_flow) until = short(-DECAYS / slowest, 2);
    }
    const beside = state.map((own, k) => (period !== null ? own : own ? own * (1 + NUDGE * (-1) ** k) : NUDGE ** 2 * size));
    const start = Object.fromEntries(beside.map((own, k) => [variables[k], own]));
    /** @type {View} */
    const view = await ask({ ...question("simulate"), want: "view", until, set: { ...set, ...start } });
    const image = await picture(view.figures[0].svg, word("simulate"));
    check();
    lines.push(word("fromBeside", `${name} = ${short(parameter, 6)}`));
    part("point").replaceChildren(...lines.map((own) => make("p", {}, own)), image);
  } catch (error) {
    if (!(error instanceof Stale)) part("point").replaceChildren(message(error));
  }
}

/**
 * @param {View | null} view
 * @param {() => void} check
 */
async function show(view, check) {
  const figures = view?.figures ?? [];
  const images = await Promise.all(figures.map((own) => picture(own.svg, word(tab))));
  check();
  variables = view?.variables ?? [];
  const hadFocus = part("figures").contains(document.activeElement);
  const value = sliders.valueOf(sliders.variations()[0]?.[0] ?? "");
  /** @param {typeof zoom} limits */
  const zoomed = (limits) => {
    zoom = limits;
    refresh();
  };
  part("figures").replaceChildren(...figures.map((own, k) => live(own, images[k], value, { pointed: read, chosen: examine, zoomed })));
  if (hadFocus) part("figures").querySelector("div")?.focus();
  part("summary").textContent = view?.summary ?? "";
  part("warnings").replaceChildren(...(view?.warnings ?? []).map((own) => make("li", {}, own)));
  part("command").textContent = view ? view.command + (editor.isOnDisk() ? "" : `  # ${word("needsFile")}`) : "";
  part("formats").hidden = figures.length === 0;
  part("failure").textContent = "";
  part("result").classList.remove("stale");
  read(null);
  part("figures").dispatchEvent(new Event("shown"));
}

/**
 * Only what `threshold` has established.
 * @param {Record<string, any>} result
 */
function verdict({ r0, own_r0: own, holds, direction, persistence_r0: least, persists_beyond_range: goesOn, complete }) {
  if (["wrong", "different"].includes(own)) return [make("strong", { className: "fault" }, word(own))];
  const isKnown = complete && holds && ["forward", "backward"].includes(direction);
  const parts = [isKnown ? word(direction) : tab === "threshold" ? "" : word("seeThreshold")];
  if (isKnown && least && least < 1 - 1e-6 && !goesOn) parts.push(word("persists", short(least, 4)));
  return [make("strong", {}, typeof r0 === "number" ? `R₀ = ${short(r0)}. ` : ""), parts.join(" ")];
}

/**
 * Equilibria first, then the verdict, then the cycles.
 * @param {() => void} drawn
 */
async function compute(drawn) {
  const [{ ask, check }, analyses] = [lanes.result.begin(), model?.analyses ?? []];
  const judge = async () => {
    const asked = analyses.includes("threshold") ? ask({ ...question("threshold"), want: "numbers" }) : null;
    const answer = await asked?.catch((error) => (error instanceof Failure ? null : Promise.reject(error)));
    part("verdict").replaceChildren(...(answer ? verdict(answer.result) : []));
    part("verdict").classList.remove("stale");
  };
  try {
    const [whole, hasStages] = [{ ...question(tab), want: "view" }, tab === "diagram" || tab === "curves"];
    part("busy").textContent = word("computing");
    await show(await ask({ ...whole, no_cycles: hasStages }), check);
    drawn();
    part("busy").textContent = hasStages ? word("seeking") : "";
    await judge();
    if (hasStages) await show(await ask(whole), check);
  } catch (error) {
    if (error instanceof Stale) return;
    // R0 cannot choose a range for every model and parameter.
    if (message(error).includes("--vary") && sliders.fillRanges()) return refresh();
    await show(null, () => {});
    part("failure").textContent = message(error);
    part("verdict").replaceChildren();
  } finally {
    drawn();
  }
  part("busy").textContent = "";
}

function makeStale() {
  ["result", "verdict"].forEach((id) => part(id).classList.add("stale"));
  lanes.point.begin();
  part("point").replaceChildren();
}

/** While a slider is dragged, the moves that come during one picture are answered together by the next. */
function refresh() {
  part("whole").hidden = !zoom;
  makeStale();
  if (isWaiting) return;
  isWaiting = true;
  void drawing.then(() => {
    isWaiting = false;
    if (!model) return;
    makeStale();
    drawing = new Promise((done) => {
      setTimeout(done, PATIENCE);
      void compute(done);
    });
  });
}

/** @param {string} chosen */
function open(chosen) {
  const all = model?.analyses ?? [];
  if (chosen !== tab) zoom = null;
  tab = all.includes(chosen) ? chosen : (all[0] ?? chosen);
  const hadFocus = part("tabs").contains(document.activeElement);
  /** @type {(name: string, k: number) => HTMLElement} */
  const button = (name, k) => {
    const own = make("button", { id: `tab-${name}`, role: "tab", tabIndex: name === tab ? 0 : -1 }, word(name));
    own.ariaSelected = String(name === tab);
    own.onclick = () => open(name);
    own.onkeydown = ({ key }) => {
      const sense = { ArrowRight: 1, ArrowLeft: -1 }[key];
      if (sense) open(all[(k + sense + all.length) % all.length]);
    };
    return own;
  };
  part("tabs").replaceChildren(...all.map(button));
  part("panel").setAttribute("aria-labelledby", `tab-${tab}`);
  if (hadFocus) part(`tab-${tab}`).focus();
  [0, 1].forEach((k) => (part(`vary-${k}`).hidden = k >= (VARIED.get(tab) ?? 0)));
  part("y-choice").hidden = part("log-choice").hidden = !WITH_AXIS.includes(tab);
  for (const [analysis, id] of Object.entries(OWN_BOX)) part(`${id}-choice`).hidden = tab !== analysis;
  input("kick").placeholder = `${model?.variables[0] ?? "x"}=0.1`;
  input("y").placeholder = input("until").placeholder = word("automatic");
  refresh();
}

/** Those that were made for another model's variables. */
function forgetChoices() {
  ["y", ...Object.values(OWN_BOX)].forEach((id) => (input(id).value = ""));
  input("log").checked = false;
}

async function readModel() {
  const [{ ask, check }, typeset] = [lanes.model.begin(), part("typeset")];
  const isEmpty = editor.source().text.trim() === "";
  try {
    /** @type {Model | null} */
    const next = isEmpty ? null : await ask({ ...editor.source(), want: "model", lang: language() });
    const image = next?.typeset ? await picture(next.typeset, word("equations")) : "";
    check();
    if (next && String(next.variables) !== lastVariables) forgetChoices();
    [model, lastVariables] = [next, next ? String(next.variables) : lastVariables];
    typeset.replaceChildren(image);
    editor.mark(null);
    sliders.follow(model);
    open(tab);
  } catch (error) {
    if (error instanceof Stale) return;
    editor.mark(error instanceof Failure && error.status ? error : new Failure(message(error), null, 0));
    typeset.replaceChildren();
  }
  if (!model) {
    // A question about no text at all stops the work on the last one.
    lanes.result.begin().ask({ want: "model" }).catch(() => {});
    await show(null, () => {});
    [part("verdict"), part("busy")].forEach((own) => own.replaceChildren());
  }
  part("choices").hidden = part("get-report").hidden = part("get-model").hidden = !model;
}

function edited() {
  [model, zoom] = [null, null];
  lanes.model.begin();
  lanes.result.begin();
  makeStale();
  clearTimeout(pause);
  pause = setTimeout(readModel, TYPING);
}

/**
 * @param {HTMLButtonElement} button
 * @param {() => Question} asked
 */
function downloads(button, asked) {
  button.addEventListener("click", async () => {
    button.disabled = true;
    try {
      const { ending, contents } = await ask(asked());
      const stem = editor.source().file.replace(/^.*[/\\]|\.\w+$/g, "");
      offer(stem + ending, contents);
    } catch (error) {
      editor.notify(message(error), make("button", { onclick: () => editor.notify(), ariaLabel: "OK" }, "×"));
    }
    button.disabled = false;
  });
  return button;
}

/** @param {boolean} hasFile */
async function offerGallery(hasFile) {
  /** @type {{ name: string, about: string, text: string }[]} */
  const examples = await ask({ want: "gallery" });
  const choice = find("#gallery", HTMLSelectElement);
  const [first, empty] = ["choose", "empty"].map((key) => make("option", { value: key }, word(key)));
  [first.dataset.word, empty.dataset.word] = ["choose", "empty"];
  choice.replaceChildren(first, empty, ...examples.map((own) => make("option", { value: own.name, title: own.about }, own.name)));
  const take = () => {
    const example = examples.find((own) => own.name === choice.value);
    if (choice.value === "choose" || (editor.isEdited() && !confirm(word("replace")))) return;
    forgetChoices();
    sliders.follow(null);
    editor.load(example?.text ?? "", example?.name ?? "model");
  };
  choice.addEventListener("change", take);
  if (!hasFile && !editor.isEdited()) {
    choice.value = examples[0].name;
    take();
  }
}

const tongue = find("#language", HTMLSelectElement);
tongue.value = navigator.language.startsWith("es") ? "es" : "en";
const label = make("span");
label.dataset.word = "getFigure";
const formats = ["pdf", "svg", "png", "tex"].map((format) =>
  downloads(make("button", { id: `get-${format}` }, format === "tex" ? "TeX" : format.toUpperCase()), () => ({
    ...question(tab),
    want: "files",
    format,
  })),
);
part("formats").append(label, ...formats);
downloads(find("#get-report", HTMLButtonElement), () => ({ ...question("report"), want: "files" }));
downloads(find("#get-model", HTMLButtonElement), () => ({
  ...question("diagram"),
  want: "model_text",
  vary: sliders.variations().slice(0, tab === "curves" ? 2 : 1),
}));
speak(tongue.value);
tongue.addEventListener("change", () => {
  speak(tongue.value);
  editor.label();
  sliders.draw();
  if (model) open(tab);
  else void readModel();
});
for (const id of ["y", "log", "whole", "vary-0", "vary-1", ...Object.values(OWN_BOX)]) {
  part(id).addEventListener(id === "whole" ? "click" : "change", () => {
    zoom = null;
    refresh();
  });
}
sliders.start(refresh);
await offerGallery(await editor.start(edited));
