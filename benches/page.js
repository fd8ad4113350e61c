// The time in the browser from a slider's move to the new diagram, over the gallery.

import { explore, settled } from "../tests/page/driver.js";

const MOVES = 9;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * In the browser: moves the last slider by a step, and gives the time until the picture is in the page.
 * @param {number} steps
 * @returns {Promise<number>}
 */
function move(steps) {
  const [slider, start] = [[...document.querySelectorAll("input[type=range]")].at(-1), performance.now()];
  return new Promise((done) => {
    document.querySelector("#figures").addEventListener("shown", () => done(performance.now() - start), { once: true });
    slider.stepUp(slider.valueAsNumber < Number(slider.max) ? steps : -steps);
    slider.dispatchEvent(new Event("input"));
  });
}

const { page, close } = await explore([]);
await settled(page);
const names = await page.locator("#gallery option:not([data-word])").allTextContents();
/** @type {[string, number][]} */
const times = [];
for (const name of names) {
  await page.selectOption("#gallery", name);
  await page.waitForTimeout(400);
  if (await page.locator("#tab-diagram").count()) await page.click("#tab-diagram");
  await page.waitForSelector("#result:not(.stale)");
  if (!(await page.textContent("#command")).startsWith("bifurca diagram")) continue;
  const own = [];
  // Each move comes while the verdict and the cycles of the one before are still being computed.
  for (let k = 0; k < MOVES; k++) own.push(await page.evaluate(move, 1));
  times.push([name, median(own)]);
}
await close();
const [slowest, longest] = times.toSorted((a, b) => b[1] - a[1])[0];
console.log(`The median of ${times.length} models is ${median(times.map((own) => own[1])).toFixed(0)} ms.`);
console.log(`The slowest is ${slowest}, with ${longest.toFixed(0)} ms.`);
