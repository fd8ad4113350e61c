// Building the page. Text is only ever set as text, so nothing in a model can become markup.

/**
 * @template {HTMLElement} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(selector, kind) {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return found;
}

/** @param {string} id */
export const part = (id) => find(`#${id}`, HTMLElement);
/** @param {string} id */
export const input = (id) => find(`#${id}`, HTMLInputElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * An SVG as an image, once it is ready to be shown.
 * @param {string} svg
 * @param {string} alt
 */
export async function picture(svg, alt) {
  // A blob would make a round trip to the browser's main process.
  const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  const image = make("img", { src, alt, draggable: false });
  await new Promise((done) => (image.onload = image.onerror = done));
  return image;
}

/**
 * @param {number} value
 * @param {number} [digits]
 */
export function short(value, digits = 5) {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/**
 * A number as it was typed, with a decimal point or comma, or as a fraction. NaN if it is none.
 * @param {string} text
 */
export function typed(text) {
  const parts = text.split("/").map((own) => (own.trim() ? Number(own.replace(",", ".").replace("−", "-")) : NaN));
  const value = parts.length > 2 ? NaN : parts[0] / (parts[1] ?? 1);
  return Number.isFinite(value) ? value : NaN;
}

/**
 * Has the browser download a file.
 * @param {string} name
 * @param {Blob} contents
 */
export function offer(name, contents) {
  const href = URL.createObjectURL(contents);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
