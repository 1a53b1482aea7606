// The playground's editor and settings, and that no work is lost.

import assert from "node:assert/strict";
import { test } from "node:test";

import { PAGE, PAPER, SETTLED, atStep, browser, click, editor, goToStep, program, replace, sees, times, visit } from "./playground.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {Page} page */
const underlined = (page) => page.locator(".cm-lintRange-error").allTextContents();

/** The link that the Link button offers, without its start. @param {Page} page */
async function link(page) {
  await click(page, "Link");
  return page.evaluate(() => location.hash);
}

test("typing gives λ and completes names, and a half-typed line leaves the last result dimmed", async () => {
  await visit("", "", async (page) => {
    await sees(page, "There is no term yet");
    await editor(page).pressSequentially("(\\x. plus x x) 3");
    await sees(page, "Answer: 6");
    assert.deepEqual(await page.locator(".cm-line :is(.binder, .standard, .numeral)").allTextContents(), ["x", "plus", "3"]);
    await editor(page).pressSequentially(" (isz");
    await page.locator("#messages", { hasText: "never closed" }).waitFor();
    assert.deepEqual(await underlined(page), ["("]);
    await page.locator("#view.stale", { hasText: "Answer: 6" }).waitFor();
    await page.getByRole("option", { name: /iszero/ }).click();
    await page.keyboard.type(")");
    await page.locator(SETTLED).waitFor();
    assert.equal(await program(page), "(λx. plus x x) 3 (iszero)");
    assert.equal(await page.locator(".cm-lintRange, .message").count(), 0);
  });
});

test("a faulty line leaves the other terms usable", async () => {
  await visit("(\\x. ;\nK a b", "&view=Reduce", async (page) => {
    await page.locator(`${SETTLED} .fire`).click();
    await sees(page, "After 1 β-step");
    await page.locator("#messages .error").waitFor();
  });
});

test("a refusal says why, and its advice leads on", async () => {
  await visit("Ω", "&view=Why", async (page) => {
    await sees(page, "a run that never ends has none");
    await click(page, "Derivation");
    await page.locator("#menu-to").selectOption("normal-form");
    await click(page, "The comparison");
    await sees(page, "It never ends");
    await replace(page, "K I I");
    await page.locator("#language").selectOption("esc");
    await click(page, "Translate");
    await sees(page, /SESAME\s+status\s+finished/);
  });
});

test("a wrong step is underlined as it is typed", async () => {
  await visit("", "&view=Check", async (page) => {
    await click(page, "Load an example");
    await sees(page, "1 reduction: 1 right");
    await replace(page, "(\\x. x x) a -> a x");
    await sees(page, "1 reduction: 1 wrong");
    assert.deepEqual(await underlined(page), ["x"]);
    for (const key of ["Backspace", "a"]) await page.keyboard.press(key);
    await sees(page, "1 reduction: 1 right");
    assert.equal(await page.locator(".cm-lintRange, .message").count(), 0);
  });
});

test("advice is a button, and its setting holds in every view and in the link", async () => {
  let shared = "";
  await visit("(λxy.yx)ab", "", async (page) => {
    await click(page, "Notation: blackboard (λxy.xy)");
    await sees(page, "Answer: b a");
    await click(page, "Reduce");
    await page.locator(`${SETTLED} .fire`).click();
    await sees(page, "(λy.y a) b");
    await click(page, "Answer");
    shared = await link(page);
  });
  await browser.open(PAGE, async (page) => {
    await sees(page, "Answer: b a");
    await click(page, "Drop Notation: blackboard (λxy.xy)");
    await page.locator("#messages .warning").first().waitFor();
    await replace(page, "times 2 3");
    await click(page, "to the first λ");
    await sees(page, "To the weak head normal form");
    assert.doesNotMatch(await page.locator("#view").innerText(), /--[a-z]/);
  }, { hash: shared });
});

test("a link holds the term, the machine, the step and the chosen redexes", async () => {
  let shared = "";
  await visit("K a (I b)\nI", "&view=Reduce", async (page) => {
    await page.getByLabel("Which term").selectOption("0");
    await page.locator(`${SETTLED} .fire`).nth(1).click();
    await sees(page, "After 1 β-step");
    await click(page, "Step");
    await page.locator("#menu-machine").selectOption("kam");
    await goToStep(page, 2);
    await page.keyboard.press("ArrowRight");
    await atStep(page, "3");
    await page.waitForFunction(() => location.hash.includes("step=3"));
    shared = await link(page);
  });
  await browser.open(PAGE, async (page) => {
    await atStep(page, "3");
    assert.equal(await page.locator("#menu-machine").inputValue(), "kam");
    await click(page, "Reduce");
    await sees(page, "After 1 β-step");
    assert.equal(await page.locator(".current").innerText(), "βK a b");
  }, { hash: shared });
});

test("links of format 1 open", async () => {
  const [term, proof] = ["term=plus%202%202%20--%20a%2Bb&language=lambda", "term=%5B%5Cm.m%20-%3E%20n%5D%5Bn%20%3E%20o%2C%20p%5Dp&language=esc"];
  const links = {
    [`${term}&view=Answer`]: [],
    [`${term}&view=Step&machine=three&to=weak-head`]: ["three", "weak-head"],
    [`${term}&view=Step&machine=lazy-kam&to=normal-form`]: ["lazy-kam", "normal-form"],
    [`${term}&view=Reduce&strategy=linear-head`]: ["linear-head"],
    [`${term}&view=Derivation&system=sequence`]: ["sequence"],
    [`${term}&view=Net`]: [],
    [`${proof}&view=Answer&machine=good`]: ["good"],
    [`${proof}&view=Step&machine=sesame`]: ["sesame"],
    [`${proof}&view=Cuts`]: [],
    [`${proof}&view=Type`]: [],
  };
  await visit("I", "&view=Why", async (page) => {
    await page.locator(SETTLED).waitFor();
    for (const [old, menus] of Object.entries(links)) {
      const keys = new URLSearchParams(old);
      await page.evaluate((old) => (location.hash = old), old);
      await page.locator(`#view-${keys.get("view")}[aria-pressed=true]`).waitFor();
      if (menus[0]) await page.locator(`#tools option[value=${menus[0]}]:checked`).waitFor({ state: "attached" });
      await page.locator(`${SETTLED} > *`).first().waitFor();
      assert.equal(await program(page), keys.get("term"));
      const shown = await page.locator("#tools option:checked").evaluateAll((options) => options.map((option) => option.getAttribute("value")));
      assert.deepEqual(shown.slice(0, menus.length), menus);
      assert.equal(await page.locator(".message").count(), 0, old);
    }
  });
});

test("loading an example can be undone, with the settings", async () => {
  await visit("(λxy.yx)ab", "&syntax=compact", async (page) => {
    for (const undo of [() => click(page, "Undo"), () => editor(page).press("Control+z")]) {
      await sees(page, "Answer: b a");
      await page.locator("#programs").selectOption({ label: "Copying the identity" });
      await sees(page, "SESAME");
      await undo();
    }
    await sees(page, "Answer: b a");
  });
});

test("the program survives its tab, and two tabs do not overwrite each other", async () => {
  await visit("I", "", async (page) => {
    const address = page.url().split("#")[0];
    const newTab = async () => {
      const tab = await page.context().newPage();
      await tab.goto(address);
      return tab;
    };
    await replace(page, "plus 1 2");
    await page.goto("about:blank");
    const tabs = [await newTab(), await newTab()];
    for (const tab of tabs) await sees(tab, "Answer: 3");
    for (const [i, tab] of tabs.entries()) {
      await tab.bringToFront();
      await tab.reload();
      await sees(tab, "Answer: 3");
      await editor(tab).press("End");
      await tab.keyboard.type(String(i));
      await tab.waitForFunction((end) => location.hash.includes(end), `+2${i}&`);
    }
    const last = await newTab();
    await sees(last, "Answer: 22");
    await replace(last, "plus 0 7");
    await sees(last, "Answer: 7");
    await click(last, "Forget");
    assert.deepEqual(await last.locator("[label='Your programs'] option").allTextContents(), ["plus 1 21", "plus 1 20"]);
    await last.locator("#programs").selectOption({ label: "plus 1 20" });
    await sees(last, "Answer: 21");
  });
});

test("a program too long for a link survives a reload, and its link is not another program's", async () => {
  await visit("I", "", async (page) => {
    await sees(page, "Answer");
    await replace(page, `${"-- λ + λ, and more words\n".repeat(50_000)}plus 20 22`);
    await sees(page, "Answer: 42");
    assert.match(await link(page), /too\+long/);
    await page.locator("#status", { hasText: "No link can hold" }).waitFor();
    await page.reload();
    await sees(page, "Answer: 42");
  });
});

test("a browser that rations the address and denies storage still answers", async () => {
  const prepare = () => {
    history.replaceState = Storage.prototype.setItem = () => {
      throw new DOMException("no more", "SecurityError");
    };
    Object.assign(String.prototype, { toWellFormed: undefined });
  };
  await visit("I", "", async (page) => {
    await replace(page, "plus 1 2");
    await page.locator("#trouble", { hasText: "cannot keep" }).waitFor();
    await replace(page, PAPER);
    await sees(page, "3 β-steps");
    assert.equal((await times(page)).λIAM, "18");
  }, { prepare });
});

test("a browser that lacks a feature says which", async () => {
  const prepare = () => void Reflect.deleteProperty(window, "DecompressionStream");
  await visit("I", "", (page) => page.getByRole("alert").getByText("lacks DecompressionStream").waitFor(), { prepare });
});

test("markup in a program or a link stays text", async () => {
  const markup = "<img src=x onerror=alert(1)></script>";
  await visit(`-- ${markup}\nI I`, `&view=Step&machine=${encodeURIComponent(markup)}&step=-1&choices=x&pick=9&__proto__=1`, async (page) => {
    const frame = await atStep(page, "0");
    assert.ok((await frame.locator(".source").innerText()).includes(markup));
    await replace(page, `import "${markup}"`);
    await page.locator("#messages .error").waitFor();
    await page.locator("#programs").focus();
    await page.locator("#programs option", { hasText: "<img" }).waitFor({ state: "attached" });
    assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  });
});
