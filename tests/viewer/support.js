// Runs the program, and opens what it writes in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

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

/** Starts the Chromium that `CHROMIUM` names, or the one on the `PATH`. */
export async function start() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((path) => join(path, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  assert.ok(executablePath, "install chromium, or name it in CHROMIUM");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const folder = mkdtempSync(join(tmpdir(), "tokam-viewer-"));
  let pages = 0;
  return {
    folder,
    /**
     * Opens `html` from a file, offline, for `use`. Fails on any error, warning or request.
     * @param {string} html
     * @param {(page: import("playwright-core").Page) => Promise<void>} use
     * @param {import("playwright-core").BrowserContextOptions & {hash?: string}} options
     */
    async open(html, use, { hash = "", ...options } = {}) {
      const file = join(folder, `${(pages += 1)}.html`);
      writeFileSync(file, html);
      const address = pathToFileURL(file).href;
      const page = await browser.newPage({ offline: true, ...options });
      /** @type {string[]} */
      const faults = [];
      page.on("console", (message) => faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("request", (request) => [address, "blob:", "data:"].some((start) => request.url().startsWith(start)) || faults.push(request.url()));
      try {
        await page.goto(address + hash);
        await use(page);
      } finally {
        await page.close();
        assert.deepEqual(faults, []);
      }
    },
    async stop() {
      await browser.close();
      rmSync(folder, { recursive: true });
    },
  };
}
