// A figure that can be pointed at, clicked and zoomed, by mouse or by keyboard.

import { make } from "./dom.js";

/** @import { Figure, Frame, Pair, Point } from "./calls.js" */
/** @typedef {{ index: number, place: Pair } | null} Pointed */
/**
 * @typedef {object} Listeners
 * @property {(point: Point | null) => void} pointed
 * @property {(point: Point) => void} chosen
 * @property {(limits: { xlim: Pair, ylim: Pair | null } | null) => void} zoomed
 */

/** In pixels: how near the pointer must be to a point, the start that a bifurcation has, and the least drag. */
const [REACH, PREFERENCE, DRAG] = [28, 8, 8];

/**
 * @param {HTMLElement} element
 * @param {Pair} corner
 * @param {Pair} [opposite]
 */
function put(element, corner, opposite) {
  const percent = (/** @type {number} */ share) => `${100 * share}%`;
  [element.style.left, element.style.top] = corner.map((own, k) => percent(Math.min(own, opposite?.[k] ?? own)));
  if (opposite) [element.style.width, element.style.height] = corner.map((own, k) => percent(Math.abs(own - opposite[k])));
  element.hidden = false;
}

/**
 * @param {Frame} frame
 * @param {Pair} place
 * @param {number} k
 */
const share = ({ corners: [low, high] }, place, k) => (place[k] - low[k]) / (high[k] - low[k]);

/**
 * The ends along axis k of the part between two places.
 * @param {Frame} frame
 * @param {Pair[]} places
 * @param {number} k
 * @returns {Pair}
 */
function limits(frame, places, k) {
  const parts = frame.values.length - 1;
  const [low, high] = places
    .map((place) => {
      const along = parts * Math.min(1, Math.max(0, share(frame, place, k)));
      const before = Math.min(parts - 1, Math.floor(along));
      return frame.values[before][k] + (along - before) * (frame.values[before + 1][k] - frame.values[before][k]);
    })
    .sort((a, b) => a - b);
  // As many digits as keep each end within a hundredth of the width.
  const digits = (/** @type {number} */ own) => Math.min(15, Math.max(2, Math.ceil(Math.log10(Math.abs(own) / (high - low))) + 3));
  return [Number(low.toPrecision(digits(low))), Number(high.toPrecision(digits(high)))];
}

/**
 * The lines at which the parameter has this value, in each panel.
 * @param {Figure} figure
 * @param {number} value
 */
function guides({ points, frames }, value) {
  const k = points.findIndex(
    (own, j) => own.branch === points[j + 1]?.branch && own.parameter < value !== points[j + 1].parameter < value,
  );
  if (k < 0) return [];
  const [a, b] = [points[k], points[k + 1]];
  const x = a.places[0][0] + ((b.places[0][0] - a.places[0][0]) * (value - a.parameter)) / (b.parameter - a.parameter);
  return frames.map(({ corners }) => {
    const line = make("span", { className: "now" });
    put(line, [x, corners[0][1]], [x, corners[1][1]]);
    return line;
  });
}

/**
 * @param {Figure} figure
 * @param {HTMLImageElement} image
 * @param {number} value That of the parameter which varies.
 * @param {Listeners} listeners
 */
export function live(figure, image, value, { pointed, chosen, zoomed }) {
  const { points, frames } = figure;
  const [ring, band] = ["ring", "band"].map((className) => make("span", { className, hidden: true }));
  const element = make("div", { className: "figure" }, image, ...guides(figure, value), ring, band);
  element.style.setProperty("--shape", String(image.naturalWidth / image.naturalHeight));
  if (frames.length === 0) return element;
  Object.assign(element, { tabIndex: 0, role: "application", ariaLabel: image.alt });
  /** @type {Pointed} */
  let current = null;
  /** @type {Pair | null} */
  let pressed = null;

  /** @param {Pointed} next */
  const point = (next) => {
    current = next;
    ring.hidden = !next;
    if (next) put(ring, next.place);
    pointed(next && points[next.index]);
  };
  /** @type {(event: PointerEvent) => Pair} */
  const placeOf = ({ clientX, clientY }) => {
    const { left, top, width, height } = image.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  };
  /** @type {(a: Pair, b: Pair) => Pair} */
  const pixels = (a, b) => [Math.abs(a[0] - b[0]) * image.width, Math.abs(a[1] - b[1]) * image.height];
  /** @param {Pair} at */
  const pointNear = (at) => {
    let [least, nearest] = [REACH, /** @type {Pointed} */ (null)];
    points.forEach(({ places, name }, index) => {
      for (const place of places) {
        const gap = Math.hypot(...pixels(at, place)) - (name ? PREFERENCE : 0);
        if (gap < least) [least, nearest] = [gap, { index, place }];
      }
    });
    point(nearest);
  };
  /** @param {Pair[]} corners */
  const zoom = (corners) => {
    const middle = /** @type {Pair} */ ([0, 1].map((k) => 0.5 * (corners[0][k] + corners[1][k])));
    const frame = frames.find((own) => Math.abs(share(own, middle, 1) - 0.5) <= 0.5);
    if (!frame) return;
    // Panels share their horizontal axis, and would have to share any vertical limits.
    const [xlim, ylim] = [0, 1].map((k) => limits(frame, corners, k));
    if (xlim[0] < xlim[1]) zoomed({ xlim, ylim: frames.length === 1 && ylim[0] < ylim[1] ? ylim : null });
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pressed = placeOf(event);
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (pressed && Math.max(...pixels(pressed, placeOf(event))) > DRAG) put(band, pressed, placeOf(event));
    else pointNear(placeOf(event));
  });
  element.addEventListener("pointerup", (event) => {
    const [from, to] = [pressed, placeOf(event)];
    [pressed, band.hidden] = [null, true];
    if (!from) return;
    if (Math.min(...pixels(from, to)) > DRAG) return zoom([from, to]);
    pointNear(to);
    if (current && Math.max(...pixels(from, to)) <= DRAG) chosen(points[current.index]);
  });
  element.addEventListener("pointercancel", () => ([pressed, band.hidden] = [null, true]));
  element.addEventListener("pointerleave", () => point(null));
  element.addEventListener("keydown", (event) => {
    const sense = { ArrowRight: 1, ArrowLeft: -1, PageDown: 1, PageUp: -1 }[event.key];
    if (sense) {
      const from = current?.index ?? (sense > 0 ? -1 : 0);
      const onwards = points.map((_, k) => (from + sense * (k + 1) + points.length) % points.length);
      const index = onwards.find((k) => !event.key.startsWith("Page") || points[k].name);
      if (index !== undefined) point({ index, place: points[index].places[0] });
    } else if (event.key === "Enter" && current) chosen(points[current.index]);
    else if (event.key === "0") zoomed(null);
    else if (event.key === "+") {
      const [low, high] = frames[0].corners;
      const centre = current?.place ?? [0, 1].map((k) => 0.5 * (low[k] + high[k]));
      zoom([-0.2, 0.2].map((side) => [centre[0] + side * (high[0] - low[0]), centre[1] + side * (high[1] - low[1])]));
    } else return;
    event.preventDefault();
  });
  return element;
}
