// The playground's views, held against the program and the golden figures.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

import { PAGE, PAPER, SETTLED, atStep, browser, click, goToStep, read, replace, sees, times, visit } from "./playground.js";
import { IS_FIREFOX, tokam } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

test("the page is small, and its first screen explains a comparison", async () => {
  assert.ok(Buffer.byteLength(PAGE) < 3e6);
  await browser.open(PAGE, async (page) => {
    await sees(page, "Answer: 120");
    assert.equal(await page.locator("#programs option:checked").textContent(), "Factorial");
    const explanations = await page.locator("tbody th > small").allTextContents();
    assert.equal(explanations.filter(Boolean).length, 7 + 4, "each machine and each strategy");
    for (const [name, text] of [["Syntax", "A Church numeral"], ["Prelude", "λm n f.m (n f)"], ["Glossary", "Krivine"]]) {
      await click(page, name);
      await page.locator(".drawer:visible", { hasText: text }).waitFor();
    }
  });
});

test("every example works in every view", async () => {
  await browser.open(PAGE, async (page) => {
    await sees(page, "Answer: 120");
    const titles = await page.locator("#programs optgroup option").allTextContents();
    // Both browsers run the same library, so a few examples are enough for the second.
    for (const label of titles.filter((_, i) => !IS_FIREFOX || i % 6 === 0)) {
      await page.locator("#programs").selectOption({ label });
      for (const view of await page.locator("#views button").allTextContents()) {
        await click(page, view);
        await page.locator(`${SETTLED} > *`).first().waitFor();
        // Check is for reductions, and offers an example of its own.
        const faults = page.locator(view === "Check" ? ".message" : ".message, .no-result");
        assert.deepEqual(await faults.allTextContents(), [], `${label}, in ${view}`);
      }
      await click(page, "Answer");
    }
  });
});

test("the answers are the program's, and the figures are the golden ones", async () => {
  const golden = read("tests/golden/normal-forms.jsonl").trim().split("\n").map((line) => JSON.parse(line));
  // WebAssembly has its own loop around the normaliser's steps, which a long run enters.
  const rows = [...golden.filter((_, i) => i % Math.ceil(golden.length / 40) === 0), { term: "108 pred (times 50 3)" }];
  const terms = rows.map((row) => row.term).join("\n");
  // The two cut long lines at different widths.
  const answers = tokam(["compare", "-e", terms]).match(/^Answer: .{0,60}?(?= +--|$)|^Answer: .{60}/gm) ?? [];
  let compared = 0;
  await visit(terms, "", async (page) => {
    await sees(page, "Answer: 42");
    for (const [i, row] of rows.entries()) {
      await page.getByLabel("Which term").selectOption(String(i));
      await sees(page, answers[i]);
      // A term that is normal at its first λ gets the table of the weak head.
      if (!(row.iam?.length <= 15) || !(await page.locator("#view h2").innerText()).includes("To the normal form")) continue;
      const { KAM, λIAM } = await times(page);
      assert.deepEqual([KAM, λIAM], [row.kam, row.iam], row.term);
      compared += 1;
    }
  });
  assert.ok(compared > rows.length / 2);
});

test("bars are logarithms, also of figures past the range of a float", async () => {
  const term = "I ".repeat(1200);
  const cost = JSON.parse(tokam(["cost", "--format", "json", "--safe-numbers", "-e", term]));
  await visit(term, "", async (page) => {
    await sees(page, "×10³⁶");
    const bars = await page.locator(".time .bar").evaluateAll((bars) => bars.map((bar) => Number(bar.style.getPropertyValue("--length"))));
    const [kam, iam] = [bars[0], bars[4]];
    assert.ok(Math.abs(iam / kam - String(cost.iam).length / Math.log10(cost.kam)) < 0.5);
    await click(page, "Every digit");
    await sees(page, cost.iam);
  });
});

test("a click on a row steps that machine, for as many steps as the row says", async () => {
  await visit("length xs = xs 0 (\\x r. succ (length r))\nlength (\\n c. c I (\\n c. n))", "", async (page) => {
    await sees(page, "Answer: 1");
    const rows = Object.entries(await times(page)).filter(([, time]) => time);
    assert.ok(rows.length >= 6);
    for (const [machine, time] of rows) {
      await page.locator("tr.machine", { has: page.getByRole("button", { name: machine, exact: true }) }).locator(".time").click();
      const frame = await atStep(page, "0");
      assert.equal((await frame.locator(".count").innerText()).replaceAll(",", ""), `step 0 of ${time}`, machine);
      await click(page, "Answer");
      await sees(page, "Answer: 1");
    }
  });
});

test("the answer comes before its costs, and work can be stopped", async () => {
  // The rows by name are computed at once. Only the CEK evaluates the argument, for 2⁴⁰ steps.
  await visit("K true (40 2 not true)", "&run=on&to=weak-head&fuel=none", async (page) => {
    await page.locator("#status", { hasText: /Working: [\d,]+ steps/ }).waitFor();
    await click(page, "Stop");
    await page.locator("#banner", { hasText: "Stopped" }).waitFor();
    await click(page, "Drop Costs: from running each machine");
    await page.locator("#menu-to").selectOption("normal-form");
    await page.evaluate(() => new MutationObserver(() => {
      const text = document.querySelector("#view[aria-busy=true]:not(.stale)")?.textContent ?? "";
      if (/Answer: true.*λIAM.*not yet finished/s.test(text)) document.body.dataset.sawPart = "yes";
    }).observe(document.body, { childList: true, subtree: true }));
    await replace(page, "23 2 not true");
    await page.locator("body[data-saw-part]").waitFor();
    await replace(page, "Ω");
    await sees(page, "never ends");
    await replace(page, "40000000");
    await page.locator(".message", { hasText: "memory limit" }).waitFor();
  });
});

test("the heat on the words adds up to the whole time, and follows the profile", async () => {
  const term = "-- 𝔸 is two units long\n𝔸 = \\n. times n n; \\f. 𝔸 (𝔸 3) f";
  const cost = JSON.parse(tokam(["cost", "--profile", "--to", "normal-form", "--format", "json", "-e", term]));
  await visit(term, "&view=Why", async (page) => {
    for (const [key, machine] of [["kam", "KAM"], ["iam", "λIAM"]]) {
      await page.locator("#menu-machine").selectOption(key);
      await sees(page, `The ${machine} takes ${Number(cost[key]).toLocaleString("en")} transitions`);
      const words = await page.locator(".heat").evaluateAll((marks) => marks.map((mark) => ({ text: mark.textContent, share: parseFloat(mark.getAttribute("title") ?? "") || 0 })));
      assert.ok(Math.abs(words.reduce((sum, { share }) => sum + share, 0) - 100) < 1);
      const numeral = cost.profile.spans.find((/** @type {{text: string}} */ span) => span.text === "3");
      assert.equal(words.find(({ text }) => text === "3")?.share.toFixed(1), (100 * numeral[key] / cost[key]).toFixed(1));
    }
    await click(page, "Answer");
    assert.equal(await page.locator(".heat").count(), 0);
  });
});

test("a run is computed on demand, both ways, and its names stay", async () => {
  const args = ["trace", "-m", "kam", "--format", "json", "--fuel", "30001", "-e", "16 2 I I"];
  const states = tokam(args, 3).trim().split("\n").map((line) => JSON.parse(line));
  const { steps } = JSON.parse(tokam(["run", "-m", "kam", "--format", "json", "-e", "16 2 I I"]));
  await visit("16 2 I I", "&view=Step&machine=kam", async (page) => {
    await atStep(page, "0");
    let frame = await goToStep(page, 30_000);
    assert.equal(await frame.locator(".rule").innerText(), states[30_000].rule);
    const names = await frame.locator("[data-key=environment]").innerText();
    await frame.locator("#scrub").fill("0");
    await frame.getByRole("button", { name: "Step back" }).click();
    frame = await atStep(page, "29,799");
    assert.equal(await frame.locator("[data-key=subterm]").innerText(), states[29_799].subterm);
    await frame.getByRole("button", { name: "Last step" }).click();
    await atStep(page, steps.toLocaleString("en"));
    await goToStep(page, 5);
    assert.equal(await (await goToStep(page, 30_000)).locator("[data-key=environment]").innerText(), names);
  });
});

test("three machines go to a step, and the arrow keys need no click in the frame", async () => {
  await visit("I ".repeat(14), "&view=Step&machine=three", async (page) => {
    await atStep(page, "0");
    await page.keyboard.press("ArrowRight");
    await atStep(page, "1");
    await goToStep(page, 12_000);
    await page.keyboard.press("ArrowLeft");
    await atStep(page, "11,999");
  });
});

test("the keyboard alone picks redexes and fires cuts", async () => {
  await visit("K a (I b)", "", async (page) => {
    await sees(page, "Answer: a");
    const press = async (/** @type {string} */ selector) => {
      for (let tabs = 0; !(await page.locator(selector).first().evaluate((it) => it === document.activeElement)); tabs += 1) {
        assert.ok(tabs < 40, `no way to ${selector}`);
        await page.keyboard.press("Tab");
      }
      await page.keyboard.press("Enter");
    };
    await press("#view-Reduce");
    await sees(page, "After 0 β-steps");
    await press(".fire >> nth=1");
    await sees(page, "After 1 β-step");
    assert.equal(await page.locator(".current").innerText(), "βK a b");
    await page.keyboard.press("Enter");
    await sees(page, "After 2 β-steps");
    await page.keyboard.press("Enter");
    await sees(page, "no redex shows");
    assert.equal(await page.locator(".current").innerText(), "a");
    await page.evaluate(() => (location.hash = `#language=esc&view=Cuts&term=${encodeURIComponent("[\\m.m -> n][n > o, p]p")}`));
    await sees(page, "lolli");
    await press(".cut");
    await page.locator("#view li", { hasText: "lolli" }).waitFor();
  });
});

test("the net zooms, and follows the theme", async () => {
  await visit(PAPER, "&view=Net", async (page) => {
    const wire = page.locator(`${SETTLED} .view .wire:not(.variable)`).first();
    const width = () => page.locator(".sheet").evaluate((sheet) => sheet.getBoundingClientRect().width);
    const ink = (/** @type {string} */ theme) => wire.evaluate((it, theme) => {
      document.documentElement.dataset.theme = theme;
      return getComputedStyle(it).stroke;
    }, theme);
    await page.locator(".world[transform]").waitFor();
    const fitted = await width();
    await click(page, "Zoom in");
    assert.ok(await width() > 1.2 * fitted);
    await click(page, "Fit");
    assert.equal(await width(), fitted);
    assert.notEqual(await ink("dark"), await ink("light"));
  });
});

test("downloads are the program's", async () => {
  await visit(PAPER, "", async (page) => {
    for (const [view, kind, file, command] of [["Derivation", "LaTeX", "derivation.tex", "type"], ["Net", "SVG", "net.svg", "net"]]) {
      await click(page, view);
      const text = await browser.downloaded(page, file, () => click(page, `↓ ${kind}`));
      assert.equal(text, tokam([command, "--format", kind.toLowerCase(), "-e", PAPER]));
    }
  });
});

/** The faults that axe-core finds, and whatever sticks out of the page or of the view. @param {Page} page */
async function faults(page) {
  const axe = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
  if (await page.evaluate("typeof axe") === "undefined") await page.addScriptTag({ content: axe });
  /** @type {string[]} */
  const found = await page.evaluate(`axe.run({ iframes: false, preload: false }).then(({ violations }) =>
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ": " + html)))`);
  return found.concat(await page.locator("html, #view").evaluateAll((boxes) =>
    boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => `too wide: ${box.tagName}`)));
}

for (const [screen, options] of Object.entries({ "a desk": {}, "a dark phone": { viewport: { width: 360, height: 740 }, colorScheme: /** @type {const} */ ("dark") } })) {
  test(`on ${screen}, every view and drawer passes axe-core and fits`, async () => {
    await visit("-- Two terms\nmult 2 3\nlet d = \\x. times x x in d 3", "&fixpoint=z", async (page) => {
      await sees(page, "Answer: 9");
      const drawers = await page.locator("#handles [aria-controls]").allTextContents();
      for (const [i, view] of (await page.locator("#views button").allTextContents()).entries()) {
        await click(page, view);
        if (drawers[i]) await click(page, drawers[i]);
        await page.locator(`${SETTLED} > *`).first().waitFor();
        assert.deepEqual(await faults(page), [], view);
      }
    }, options);
  });
}
