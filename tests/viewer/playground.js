// What the tests of the playground share. They open it from a file, offline.

import { readFileSync } from "node:fs";
import { after } from "node:test";

import { start } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {(path: string) => string} */
export const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
export const PAGE = read("web/dist/index.html");
export const PAPER = "(\\y.\\x.x y) I I";
/** The view, once it is true of the program and its work has ended. */
export const SETTLED = "#view[aria-busy=false]:not(.stale)";
export const browser = await start();
after(() => browser.stop());

/** @type {(term: string, more: string, use: (page: Page) => Promise<void>, options?: Parameters<typeof browser.open>[2]) => Promise<void>} */
export const visit = (term, more, use, options) => browser.open(PAGE, use, { hash: `#term=${encodeURIComponent(term)}${more}`, ...options });

/** @type {(page: Page, text: string | RegExp) => Promise<void>} */
export const sees = (page, text) => page.locator(SETTLED, { hasText: text }).waitFor();

/** @type {(page: Page, name: string) => Promise<void>} */
export const click = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** @param {Page} page */
export const editor = (page) => page.getByRole("textbox", { name: "Program" });

/** The text of a short program. @param {Page} page */
export const program = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

/** @type {(page: Page, text: string) => Promise<void>} */
export async function replace(page, text) {
  await editor(page).press("Control+a");
  await editor(page).evaluate((target, text) => {
    target.dispatchEvent(Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData: { getData: () => text } }));
  }, text);
}

/** @type {(page: Page, step: string) => Promise<import("playwright-core").FrameLocator>} */
export async function atStep(page, step) {
  const frame = page.frameLocator(`${SETTLED} iframe`);
  await frame.locator(".step").first().getByText(step, { exact: true }).waitFor();
  return frame;
}

/** @type {(page: Page, step: number) => Promise<import("playwright-core").FrameLocator>} */
export async function goToStep(page, step) {
  await page.getByLabel("Go to step").pressSequentially(String(step));
  await page.keyboard.press("Enter");
  return atStep(page, step.toLocaleString("en"));
}

/** The time of each machine in the table of costs, without commas. @param {Page} page */
export const times = (page) => page.locator("tr.machine").evaluateAll((rows) => Object.fromEntries(rows.map((row) =>
  [row.querySelector("button")?.textContent, row.querySelector(".time .number")?.textContent?.replaceAll(",", "")])));
