// The page, used as a newcomer would. With SCREENSHOTS, a picture of each step is saved in that folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { explore, program, settled } from "./driver.js";

/** @import { Page } from "playwright-core" */

// With N = 1, R0 = beta/(mu + gamma + r), and the bifurcation is backward where a·r > mu + gamma + r.
const TREATMENT = `dI/dt = beta*(1 - I)*I - (mu + gamma)*I - r*I/(1 + a*I)
beta = 1, mu = 0.1, gamma = 0.4, r = 0.5, a = 1
infected: I
vary: beta = 0:2
`;

/**
 * @param {string} name
 * @param {{ text?: string, locale?: string }} start The text of the model's file, if there is one.
 * @param {(page: Page, folder: string) => Promise<void>} steps
 */
function scenario(name, { text, locale }, steps) {
  test(name, async () => {
    const cwd = mkdtempSync(join(tmpdir(), "bifurca-"));
    if (text) writeFileSync(join(cwd, "m.txt"), text);
    const { page, faults, close } = await explore(text ? ["m.txt"] : [], { cwd, locale });
    try {
      await settled(page);
      await steps(page, cwd);
      assert.deepEqual(faults, []);
    } finally {
      await close();
      rmSync(cwd, { recursive: true });
    }
  });
}

/** @type {(page: Page, name: string) => Promise<unknown>} */
const picture = async (page, name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });

/** @type {(page: Page, selector: string, text: string | RegExp) => Promise<void>} */
const says = (page, selector, text) => page.locator(selector).filter({ hasText: text }).waitFor();

/** @type {(page: Page, button: string) => Promise<Buffer>} */
async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await file.path());
}

scenario("from an empty page to a backward bifurcation and its PDF", {}, async (page, folder) => {
  await page.selectOption("#gallery", "empty");
  await page.locator("#sliders input").first().waitFor({ state: "detached" });
  await picture(page, "empty");
  await page.locator("#text").pressSequentially(TREATMENT);
  await says(page, "#verdict", "R₀ = 1. The bifurcation at R₀ = 1 is forward.");
  await page.getByRole("slider", { name: "a", exact: true }).press("End");
  await page.getByRole("textbox", { name: "a", exact: true }).fill("8");
  await page.keyboard.press("Enter");
  await says(page, "#verdict", "is backward");
  await settled(page);
  await picture(page, "backward");

  // The command that is shown makes the same file.
  const pdf = await download(page, "#get-pdf");
  writeFileSync(join(folder, "model.txt"), TREATMENT);
  const command = await page.textContent("#command");
  execFileSync("sh", ["-c", command.replace("bifurca", '"$0"'), program], { cwd: folder });
  assert.ok(pdf.equals(readFileSync(join(folder, "outputs/model/diagram.pdf"))), command);
  assert.match((await download(page, "#get-model")).toString(), /a = 8/);
  assert.ok((await download(page, "#get-report")).includes("report-standalone.tex"));
});

scenario("a point gives its numbers, its eigenvalue and a solution, and a drag zooms", { text: TREATMENT }, async (page) => {
  await page.locator(".figure").focus();
  await page.keyboard.press("PageDown");
  await says(page, "#reading", /transcritical.*beta = 1, R₀ = 1I = 0/);
  await page.keyboard.press("Enter");
  await says(page, "#point", "Eigenvalues: 0.");
  await page.locator("#point img").waitFor();
  await picture(page, "point");

  const ring = await page.locator(".ring").boundingBox();
  const [x, y] = [ring.x + ring.width / 2, ring.y + ring.height / 2];
  await page.mouse.move(x - 60, y + 3);
  await says(page, "#reading", /^stable: beta = 0\.\d+/);
  await page.mouse.down();
  await page.mouse.move(x + 60, y - 80, { steps: 4 });
  await page.mouse.up();
  await says(page, "#command", "--xlim");
  const [, from, to] = /--xlim (\S+):(\S+)/.exec(await page.textContent("#command")).map(Number);
  assert.ok(from < 1 && Math.abs(from + to - 2) < 0.02, `${from}:${to}`);
  await page.click("#whole");
  await settled(page);
  assert.doesNotMatch(await page.textContent("#command"), /xlim/);
});

scenario("a mistake is marked at its place, and markup stays text", { text: TREATMENT }, async (page) => {
  await page.fill("#text", "x' = a - x\ny' = x - bb*y\na = 1");
  await says(page, "#marks mark mark", "bb");
  await says(page, "#mistake", "m.txt:2:10");
  assert.equal(await page.locator(".figure").count(), 0);
  await picture(page, "mistake");
  await page.fill("#text", "name: <img src=x onerror=alert(1)><b id=injected>\nx' = a - x\na = 1");
  await says(page, "#summary", "<b id=injected>");
  assert.equal(await page.locator("#injected").count(), 0);
});

scenario("the file is followed, and written only on Save", { text: TREATMENT }, async (page, folder) => {
  const path = join(folder, "m.txt");
  const [theirs, mine] = ["0.7", "1.5"].map((own) => TREATMENT.replace("beta = 1,", `beta = ${own},`));
  writeFileSync(path, theirs);
  await says(page, "#verdict", "R₀ = 0.7.");
  await page.fill("#text", mine);
  await says(page, "#verdict", "R₀ = 1.5.");
  assert.equal(readFileSync(path, "utf8"), theirs);

  writeFileSync(path, TREATMENT);
  await page.click("#save");
  await says(page, "#notice", "Another program");
  assert.deepEqual([readFileSync(path, "utf8"), await page.inputValue("#text")], [TREATMENT, mine]);
  await page.getByRole("button", { name: "Keep my text" }).click();
  await page.keyboard.press("Control+s");
  await says(page, "#file-name", /^m\.txt$/);
  assert.deepEqual([readFileSync(path, "utf8"), readdirSync(folder)], [mine, ["m.txt"]]);
});

scenario("a dear model is left for another, and its answer never shows", {}, async (page) => {
  await page.selectOption("#gallery", "seasonal-seir");
  await says(page, "#busy", "Seeking cycles");
  await page.fill("#text", TREATMENT);
  await says(page, "#verdict", /^R₀ = 1\. /);
  for (const value of ["0.2", "0.4", "1.7"]) await page.getByRole("slider", { name: "beta" }).fill(value);
  await settled(page);
  await says(page, "#verdict", "R₀ = 1.7.");
  assert.match(await page.textContent("#command"), /--set beta=1.7 /);
});

scenario("every tab has its result, in Spanish", { locale: "es-MX" }, async (page) => {
  const tabs = {
    "saturated-treatment": ["diagram", "threshold", "equilibria", "simulate", "portrait", "theory", "curves"],
    schnakenberg: ["turing"],
    fisher: ["wave"],
    clock: ["resetting"],
    "logistic-map": ["orbits"],
  };
  for (const [example, names] of Object.entries(tabs)) {
    await page.selectOption("#gallery", example);
    await says(page, "#command", example);
    for (const name of names) {
      await page.click(`#tab-${name}`);
      await says(page, "#command", new RegExp(`^bifurca ${name} ${example}.*--lang es`));
      await settled(page);
      assert.equal((await page.locator(".figure").count()) > 0, name !== "equilibria", name);
      await picture(page, `tab-${name}`);
    }
  }
  assert.equal(await page.textContent("#tab-diagram"), "Diagrama");
});

scenario("a mistake is told in the page's language", { locale: "es-MX" }, async (page) => {
  await page.fill("#text", "x' = (1 - x");
  await says(page, "#mistake", "no se cierra");
  await page.selectOption("#language", "en");
  await says(page, "#mistake", "is never closed");
});

scenario("neither an example nor a lost file costs the user's text", { text: TREATMENT }, async (page, folder) => {
  const path = join(folder, "m.txt");
  page.removeAllListeners("dialog");
  await page.selectOption("#gallery", "sir");
  await Promise.all([page.waitForEvent("dialog").then((own) => own.dismiss()), page.click("#save")]);
  await page.locator("#text").press("Control+z");
  assert.deepEqual([readFileSync(path, "utf8"), await page.inputValue("#text")], [TREATMENT, TREATMENT]);
  rmSync(path);
  await says(page, "#file-name", "not saved");
  assert.equal(await page.inputValue("#text"), TREATMENT);
});

scenario("a wrong R0 is not shown as a fact, and a range is found where R0 chooses none", {}, async (page) => {
  await page.fill("#text", `${TREATMENT}r0: beta/gamma  # as printed\n`);
  await says(page, "#verdict", /^Your formula for R₀ is wrong/);
  assert.match((await download(page, "#save")).toString(), /# as printed/);
  await page.fill("#text", TREATMENT);
  await says(page, "#verdict", "is forward");
  await page.locator("#vary-0 select").selectOption("a");
  await says(page, "#command", "model.txt --vary a=0:2");
});
