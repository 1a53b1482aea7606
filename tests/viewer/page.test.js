// The viewer in a real browser, held against the JSON trace.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { start, tokam } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

const EXAMPLE = ["-e", "(\\y.\\x.x y) I I"];
const browser = await start();
after(() => browser.stop());

/** @type {(args: string[], code?: number) => string} */
const html = (args, code) => tokam([...args, "--format", "html", "--width", "200"], code);

/** @type {(args: string[], code?: number) => Record<string, unknown>[]} */
const trace = (args, code) =>
  tokam([...args, "--format", "json", "--width", "200"], code).trim().split("\n").map((line) => JSON.parse(line));

/**
 * Checks that a panel shows `state`, and that the token is on that state's node.
 * @param {Page} page
 * @param {Record<string, unknown>} state
 */
async function shows(page, state, pane = 0) {
  const shown = await page.locator(".panel").nth(pane).evaluate((panel, pane) => {
    const text = (/** @type {string} */ selector) => panel.querySelector(selector)?.textContent ?? "";
    const stage = document.querySelectorAll(".stage")[pane];
    const token = stage.querySelector(".token");
    const { e: x, f: y } = new DOMMatrix(token instanceof SVGElement ? token.style.transform : "");
    const nodes = stage.matches(".on-term") ? [...stage.querySelectorAll(".drawing rect")] : [];
    const isUnder = (/** @type {Element} */ node) =>
      node instanceof SVGGeometryElement && node.isPointInFill(new DOMPoint(x, y));
    return {
      sentence: text(".sentence"),
      fields: {
        step: Number(text(".step").replaceAll(",", "")),
        rule: text(".rule") === "start" ? null : text(".rule"),
        direction: panel.getAttribute("data-direction") || undefined,
        ...(text(".space-row dt") === "space" && { space: Number(text(".space").replaceAll(",", "")) }),
        ...(text(".space-row dt") === "live space" && { live_space: Number(text(".space").replaceAll(",", "")) }),
        ...(nodes.length > 0 && { position: nodes.findIndex(isUnder) }),
        ...Object.fromEntries([...panel.querySelectorAll("[data-key]")].map((cell) => [cell.getAttribute("data-key"), cell.textContent])),
      },
    };
  }, pane);
  assert.deepEqual(shown.fields, Object.fromEntries(Object.keys(shown.fields).map((key) => [key, state[key]])));
  assert.match(shown.sentence, /\w+ .*\.$/);
}

/**
 * Drags along the timeline to the point that stands for `step` of `last`.
 * @type {(page: Page, step: number, last: number) => Promise<void>}
 */
async function scrubTo(page, step, last) {
  const box = await page.locator("#scrub").boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + (box.width * step) / last, box.y + box.height / 2, { steps: 3 });
  await page.mouse.up();
}

const RUNS = [
  ...["iam", "jam", "pam", "kam", "space-kam", "cek", "lazy-kam", "ham", "linear-iam", "net-iam", "siam", "tiam"].map((name) => ["trace", "-m", name, ...EXAMPLE]),
  ...["sesame", "bam", "good"].map((name) => ["esc", "trace", "-m", name, "-e", "[!\\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4"]),
];

for (const args of RUNS) {
  test(`${args.slice(0, -2).join(" ")}: stepping and scrubbing show the JSON trace`, async () => {
    const states = trace(args);
    const last = states.length - 1;
    await browser.open(html(args), async (page) => {
      for (const state of states) {
        await shows(page, state);
        await page.keyboard.press("ArrowRight");
      }
      await shows(page, states[last]);
      assert.match(await page.locator(".ending").innerText(), new RegExp(`^Finished in ${last} steps`));
      await page.getByRole("button", { name: "Step back" }).click();
      await shows(page, states[last - 1]);
      await scrubTo(page, 2, last);
      await shows(page, states[2]);
      await page.keyboard.press("ArrowLeft");
      await shows(page, states[1]);
    });
  });
}

test("a link opens its step, and the address and the announcer follow the reader", async () => {
  const args = ["trace", "--ascii", ...EXAMPLE];
  const states = trace(["trace", ...EXAMPLE]);
  await browser.open(html(args), async (page) => {
    await shows(page, states[7]);
    await page.keyboard.press("]");
    await shows(page, states[12]);
    assert.equal(await page.locator(".phase").innerText(), "backtracking");
    await page.waitForFunction(() => location.hash === "#step=12");
    assert.match((await page.getByRole("status").textContent()) ?? "", /^λIAM, step 12\. bt1\./);
    await page.evaluate(() => (location.hash = "#step=99"));
    await page.locator(".ending").waitFor();
    await shows(page, states[18]);
    assert.match(await page.locator(".names").innerText(), /^ℓ₁ = \(y, /);
  }, { hash: "#step=7" });
});

test("the picture pans and zooms, and the theme follows the system until it is switched", async () => {
  await browser.open(html(["trace", ...EXAMPLE]), async (page) => {
    const box = async () => (await page.locator(".drawing").boundingBox()) ?? assert.fail();
    const isDark = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 99);
    await page.locator(".drawing[transform]").waitFor();
    await page.keyboard.press("0");
    const fitted = await box();
    await page.mouse.move(300, 300);
    await page.mouse.down();
    await page.mouse.move(350, 300);
    await page.mouse.up();
    await page.keyboard.press("Shift+ArrowLeft");
    assert.equal(Math.round((await box()).x - fitted.x), 110);
    await page.getByRole("button", { name: "Zoom in" }).click();
    assert.ok((await box()).width > 1.25 * fitted.width);
    await page.getByRole("button", { name: "Fit" }).click();
    assert.deepEqual(await box(), fitted);
    assert.ok(await isDark());
    await page.getByRole("button", { name: "Light" }).click();
    assert.ok(!(await isDark()));
  }, { colorScheme: "dark" });
});

test("compare keeps the three machines in step, also on a phone", async () => {
  const [iam, jam, kam] = ["iam", "jam", "kam"].map((name) => trace(["trace", "-m", name, ...EXAMPLE]));
  await browser.open(html(["compare", ...EXAMPLE]), async (page) => {
    /** @type {(states: Record<string, unknown>[]) => Promise<void>} */
    const eachShows = async (states) => {
      for (const [pane, state] of states.entries()) {
        await page.locator(".machines > *").nth(pane).click();
        await shows(page, state, pane);
      }
    };
    await scrubTo(page, 13, 18);
    await eachShows([iam[13], jam[12], kam[8]]);
    assert.deepEqual(await page.locator(".phase").allTextContents(), ["backtracking", "waiting", "waiting"]);
    await page.keyboard.press("End");
    await eachShows([iam[18], jam[15], kam[9]]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }, { viewport: { width: 360, height: 740 } });
});

test("a machine that is cut short is not said to wait", async () => {
  await browser.open(html(["compare", "--fuel", "10", ...EXAMPLE]), async (page) => {
    assert.match(await page.locator("body > .notice").innerText(), /^λIAM, λJAM\. Cut short after 10 steps/);
    assert.deepEqual(await page.locator(".step").allInnerTexts(), ["10", "10", "8"]);
    assert.deepEqual(await page.locator(".phase").allTextContents(), ["", "", ""]);
  }, { hash: "#step=11" });
});

test("10,000 steps play to the end, with the token in view, and the page says that it is cut short", async () => {
  // Written out, it has nothing folded, so its nodes are drawn in the order of their positions.
  const args = ["trace", "-e", tokam(["print", "-e", "9 9 I I"])];
  const states = trace(args, 3);
  await browser.open(html(args, 3), async (page) => {
    assert.match(await page.locator("body > .notice").innerText(), /Cut short after 10,000 steps/);
    await page.locator("#scrub").fill("9400");
    await shows(page, states[9400]);
    await page.locator("#speed").selectOption("600");
    await page.getByRole("button", { name: "Play" }).click();
    await page.locator(".ending").waitFor();
    await shows(page, states[10000]);
    const [token, view] = await Promise.all([".token", ".view"].map((part) => page.locator(part).boundingBox()));
    assert.ok(token && view && token.y > view.y && token.y + token.height < view.y + view.height);
  });
});

test("an ESC page marks the next step in the term", async () => {
  await browser.open(html(["esc", "trace", "-e", "[\\m.m -> n][n > o, p]p"]), async (page) => {
    assert.deepEqual(await page.locator(".listing mark").allInnerTexts(), ["[λm.m→n]", "[n⊳o,p]"]);
    assert.equal(await page.locator(".listing").innerText(), "[λm.m→n][n⊳o,p]p");
  }, { hash: "#step=1" });
});

test("names, comments and file names stay text", async () => {
  const file = join(browser.folder, "<img src=x>\"'&.lam");
  writeFileSync(file, "-- </script><img src=x>\n(\\__proto__ 中'. 中' __proto__) I I");
  const states = trace(["trace", "-m", "kam", file]);
  await browser.open(html(["trace", "-m", "kam", file]), async (page) => {
    await shows(page, states[4]);
    assert.ok((await page.locator(".place").textContent())?.includes("<img src=x>\"'&.lam"));
    assert.equal(await page.locator("img").count(), 0);
  }, { hash: "#step=4" });
});

for (const viewport of [{ width: 1280, height: 720 }, { width: 375, height: 667 }]) {
  for (const command of ["trace", "compare"]) {
    test(`${command} on a real program, ${viewport.width} wide: the source, folded names, and the log and tape in sight`, async () => {
      await browser.open(html([command, "examples/factorial.lam"]), async (page) => {
        assert.equal(await page.locator(".subject").innerText(), "let … in factorial 5");
        const labels = () => page.locator(".stage").first().locator(".sheet:not([display]) text").allTextContents();
        assert.deepEqual(await labels(), ["@", "λstep", "@", "λfactorial", "@", "factorial", "5", "factorial", "step"]);
        await page.locator("#scrub").fill("40");
        assert.deepEqual(await page.locator(".source.chosen mark").allInnerTexts(), ["pair", "b p.p a b"]);
        assert.ok((await labels()).includes("λb") && (await labels()).includes("times"));
        const box = async (/** @type {string} */ selector) => (await page.locator(selector).first().boundingBox()) ?? assert.fail(selector);
        const [view, footer, source] = [await box(".view"), await box("footer"), await box(".source.chosen")];
        for (const cell of [await box("[data-key=log]"), await box("[data-key=tape]")]) assert.ok(cell.y + cell.height <= footer.y);
        for (const beside of [await box(".zoom"), await box(".overview")]) assert.ok(beside.x >= view.x + view.width - 1);
        const mark = await box(".source.chosen mark");
        assert.ok(mark.y >= source.y && mark.y + mark.height <= source.y + source.height);
      }, { viewport });
    });
  }
}
