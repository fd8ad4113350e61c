// The program and a headless browser on its page. BIFURCA names the program, and CHROMIUM the browser.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const program = resolve(process.env.BIFURCA ?? "target/debug/bifurca");

/**
 * @param {string[]} words What follows `explore`.
 * @param {{ cwd?: string, locale?: string, viewport?: { width: number, height: number } }} [options]
 */
export async function explore(words, { cwd, locale = "en-GB", viewport = { width: 1366, height: 768 } } = {}) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  const server = spawn(program, ["explore", "--no-open", ...words], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const [address] = await once(createInterface(server.stdout), "line");
  const page = await browser.newPage({ locale, viewport });
  /** @type {string[]} */
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (own) => /^(blob|data):/.test(own.url()) || own.url().startsWith(address) || faults.push(own.url()));
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(address);
  const close = async () => {
    await browser.close();
    server.kill();
  };
  return { page, faults, close };
}

/**
 * Waits until all that was asked is shown.
 * @param {import("playwright-core").Page} page
 */
export function settled(page) {
  return page.waitForFunction(
    () => document.querySelector("#tabs button") && !document.querySelector("#result.stale, #busy:not(:empty)"),
  );
}
