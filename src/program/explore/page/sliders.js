// A slider and a box for each parameter, and the ranges of those that vary.

import { make, part, short, typed } from "./dom.js";
import { word } from "./words.js";

/** @import { Model, Pair, Parameter, Variation } from "./calls.js" */

const STEPS = 200;

/** @type {Model | null} */
let model = null;
/** @type {Map<string, number>} The values that differ from the written ones. */
const moved = new Map();
/** @type {Variation[]} */
let varied = [];
let changed = () => {};

export const settings = () => Object.fromEntries(moved);
export const variations = () => varied;

/** @param {string} name */
const written = (name) => model?.parameters.find((own) => own.name === name)?.value ?? 0;
/** @param {string} name */
export const valueOf = (name) => moved.get(name) ?? written(name);

/**
 * From zero to twice the value.
 * @param {number} value
 * @returns {Pair}
 */
function around(value) {
  const far = Number((2 * value).toPrecision(2));
  return value === 0 ? [0, 1] : [Math.min(0, far), Math.max(0, far)];
}

/**
 * The model's own range, or else none for the first of an epidemic, which R0 then chooses.
 * @param {string} name
 * @param {number} k
 * @returns {Variation}
 */
function usual(name, k) {
  const isChosen = k === 0 && model?.analyses.includes("threshold");
  return model?.vary.find((own) => own[0] === name) ?? [name, isChosen ? null : around(written(name))];
}

/**
 * @param {Parameter} parameter
 * @param {number} k
 */
function row({ name, value, about }, k) {
  const slider = make("input", { type: "range", id: `slider-${k}` });
  const box = make("input", { type: "text", inputMode: "decimal", ariaLabel: name });
  const show = () => {
    const now = valueOf(name);
    const [low, high] = model?.vary.find((own) => own[0] === name)?.[1] ?? around(value);
    const [min, max] = now < low || now > high ? around(now) : [low, high];
    const ends = [Math.min(min, low), Math.max(max, high)];
    [slider.min, slider.max, slider.step] = [...ends, (ends[1] - ends[0]) / STEPS].map((own) => short(own, 12));
    slider.value = String(now);
    box.value = short(now, 8);
  };
  /** @param {number} now */
  const take = (now) => {
    if (now === value) moved.delete(name);
    else moved.set(name, now);
    box.ariaInvalid = "false";
    part("reset").hidden = moved.size === 0;
    changed();
  };
  slider.addEventListener("input", () => {
    box.value = short(slider.valueAsNumber, 6);
    take(Number(box.value));
  });
  box.addEventListener("change", () => {
    const now = typed(box.value);
    box.ariaInvalid = String(Number.isNaN(now));
    if (Number.isNaN(now)) return;
    take(now);
    show();
  });
  show();
  return [make("label", { htmlFor: slider.id, title: about ?? "" }, name), slider, box];
}

/** @param {number} k */
function variation(k) {
  if (!varied[k] || !model) return part(`vary-${k}`).replaceChildren();
  const [name, range] = varied[k];
  const options = model.parameters.map((own) => make("option", { value: own.name, selected: own.name === name }, own.name));
  const choice = make("select", {}, ...options);
  const ends = [0, 1].map((end) =>
    make("input", { value: range ? short(range[end], 8) : "", placeholder: word("automatic"), inputMode: "decimal" }),
  );
  choice.addEventListener("change", () => {
    if (varied[1 - k]?.[0] === choice.value) varied[1 - k] = usual(name, 1 - k);
    varied[k] = usual(choice.value, k);
    [0, 1].forEach(variation);
    part(`vary-${k}`).querySelector("select")?.focus();
    changed();
  });
  for (const box of ends) {
    box.addEventListener("change", () => {
      const [from, to] = ends.map((own) => typed(own.value));
      const isBlank = ends.every((own) => own.value.trim() === "");
      ends.forEach((own) => (own.ariaInvalid = String(!isBlank && !(from < to))));
      if (!isBlank && !(from < to)) return;
      varied[k] = [name, isBlank ? null : [from, to]];
      changed();
    });
  }
  const labelled = (/** @type {string} */ key, /** @type {Node} */ own) => make("label", {}, ` ${word(key)} `, own);
  part(`vary-${k}`).replaceChildren(labelled(k ? "and" : "varies", choice), labelled("from", ends[0]), labelled("to", ends[1]));
}

/** Gives the usual range to each varied parameter that has none, and says whether there was one. */
export function fillRanges() {
  if (varied.every((own) => own[1])) return false;
  varied = varied.map(([name, range]) => [name, range ?? around(valueOf(name))]);
  [0, 1].forEach(variation);
  return true;
}

export function draw() {
  part("sliders").replaceChildren(...(model?.parameters.flatMap(row) ?? []));
  part("reset").hidden = moved.size === 0;
  [0, 1].forEach(variation);
}

/**
 * Keeps what the user has chosen, except where the text now says something else.
 * @param {Model | null} next
 */
export function follow(next) {
  const names = next?.parameters.map((own) => own.name) ?? [];
  for (const name of moved.keys()) {
    if (next?.parameters.find((own) => own.name === name)?.value !== written(name)) moved.delete(name);
  }
  const said = (/** @type {Model | null} */ own) => JSON.stringify([own?.vary, own?.analyses.includes("threshold")]);
  const keeps = said(next) === said(model) && varied.length === Math.min(2, names.length);
  model = next;
  if (!keeps || !varied.every((own) => names.includes(own[0]))) {
    const likely = names.filter((own) => /^(beta|β)/i.test(own));
    varied = [...new Set([...(next?.vary.map((own) => own[0]) ?? []), ...likely, ...names])].slice(0, 2).map(usual);
  }
  draw();
}

/** @param {() => void} onChange */
export function start(onChange) {
  changed = onChange;
  part("reset").addEventListener("click", () => {
    moved.clear();
    draw();
    changed();
  });
}
