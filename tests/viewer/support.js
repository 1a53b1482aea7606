// Runs the program, and opens what it writes in a browser: Chromium, or Firefox if BROWSER_NAME says so.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

// Its version is fixed: later ones send Firefox a command that its ESR does not have.
import { chromium, firefox } from "playwright-core";

export const IS_FIREFOX = process.env.BROWSER_NAME === "firefox";

const PROGRAM = process.env.TOKAM ?? fileURLToPath(new URL("../../target/debug/tokam", import.meta.url));

/**
 * The output of `tokam ARGS`, which must end with the exit code `code`.
 * @param {string[]} args
 */
export function tokam(args, code = 0) {
  const ran = spawnSync(PROGRAM, args, { encoding: "utf8", maxBuffer: 1 << 30 });
  assert.equal(ran.status, code, ran.error?.message ?? ran.stderr);
  return ran.stdout;
}

/** Starts the browser that `CHROMIUM` or `FIREFOX` names, or the one on the `PATH`. */
export async function start() {
  const [variable, names] = IS_FIREFOX ? ["FIREFOX", ["firefox", "firefox-esr"]] : ["CHROMIUM", ["chromium"]];
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((path) => names.map((name) => join(path, name)));
  const executablePath = process.env[variable] ?? onPath.find((path) => existsSync(path));
  assert.ok(executablePath, `install ${names[0]}, or name it in ${variable}`);
  const folder = mkdtempSync(join(tmpdir(), "tokam-viewer-"));
  // Firefox cannot be told a theme for one page, so all its pages are dark. Scroll bars take no room, as on a phone.
  const firefoxUserPrefs = { "layout.css.prefers-color-scheme.content-override": 0, "ui.useOverlayScrollbars": 1 };
  const browser = await (IS_FIREFOX
    ? firefox.launch({ executablePath, channel: "moz-firefox", firefoxUserPrefs, downloadsPath: folder })
    : chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }));
  let pages = 0;
  return {
    folder,
    /**
     * Opens `html` from a file, offline, for `use`. Fails on any error, warning or request.
     * @param {string} html
     * @param {(page: import("playwright-core").Page) => Promise<void>} use
     * @param {import("playwright-core").BrowserContextOptions & {hash?: string, prepare?: () => void}} options
     *   `prepare` runs in the page before the page's own script.
     */
    async open(html, use, { hash = "", prepare, ...options } = {}) {
      const file = join(folder, `${(pages += 1)}.html`);
      writeFileSync(file, html);
      const address = pathToFileURL(file).href;
      const profile = await browser.newContext({ offline: true, ...options });
      if (prepare) await profile.addInitScript(prepare);
      const page = await profile.newPage();
      /** @type {string[]} */
      const faults = [];
      page.on("console", (message) => faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("request", (request) => [address, "blob:", "data:"].some((start) => request.url().startsWith(start)) || faults.push(request.url()));
      try {
        await page.goto(address + hash);
        await use(page);
      } finally {
        await profile.close();
        assert.deepEqual(faults, []);
      }
    },
    /**
     * The text of the file `name`, which `act` has the page download.
     * @type {(page: import("playwright-core").Page, name: string, act: () => Promise<void>) => Promise<string>}
     */
    async downloaded(page, name, act) {
      const [download] = await Promise.all([IS_FIREFOX ? null : page.waitForEvent("download"), act()]);
      assert.equal(download?.suggestedFilename() ?? name, name);
      const file = (await download?.path()) ?? join(folder, name);
      // Firefox does not tell of a download that the page has made itself.
      for (let tries = 0; tries < 300 && !statSync(file, { throwIfNoEntry: false })?.size; tries++) await page.waitForTimeout(100);
      return readFileSync(file, "utf8");
    },
    async stop() {
      await browser.close();
      rmSync(folder, { recursive: true });
    },
  };
}
