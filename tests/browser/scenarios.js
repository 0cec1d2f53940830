// Works the calculator through the cases that cli/tests/scenarios makes, and prints what it showed.

import { readFileSync } from "node:fs";
import path from "node:path";

import { launch, site, visit } from "./open.js";

/**
 * What is done on one sheet. A control is given by the names that it may have.
 * @typedef {object} Case
 * @property {string} page
 * @property {"w" | "r" | "i" | "o"} sheet
 * @property {string | null} [command] The command whose controls are meant.
 * @property {string} [variant]
 * @property {string} [bus]
 * @property {string} [send]
 * @property {[string[], string, string | null][]} [entries] Each with its text, and the code of a name.
 * @property {string} [paste]
 * @property {string} [from] The register or command at which the paste starts. Without it, the paste is frames.
 * @property {string[][]} [outputs]
 */

/**
 * Runs in the page.
 * @param {Case} actions
 * @returns {{writes: string, problems: string, outputs: string[]}}
 */
function work({ sheet, command, entries = [], paste, from, outputs = [], ...choices }) {
  const root = document.querySelector(".calculator");
  /** @type {(name: string, scope?: Element) => HTMLInputElement | HTMLSelectElement | null} */
  const named = (name, scope = root) => scope.querySelector(`[name="${CSS.escape(name)}"]`);
  /** @type {(selector: string, text: string) => HTMLElement | undefined} */
  const labelled = (selector, text) => [...root.querySelectorAll(selector)].find((it) => it.textContent === text);
  /** @type {(input: HTMLInputElement | HTMLSelectElement, text: string, code?: string | null) => void} */
  const enter = (input, text, code) => {
    if (input instanceof HTMLSelectElement) {
      input.value =
        [...input.options].find((option) => ` ${option.text}`.endsWith(` ${text}`))?.value ?? code.toString();
    } else if (input.type === "checkbox") {
      input.checked = text === "1";
    } else {
      input.value = text;
    }
    input.dispatchEvent(new Event("input"));
    input.dispatchEvent(new Event("change"));
  };

  root.querySelector(`[type="radio"][value="${sheet}"]`).click();
  for (const [key, text] of Object.entries(choices)) {
    const select = named(`choose ${key}`);
    if (select) {
      enter(select, text);
    }
  }
  labelled("button", "Start again").click();
  const scope = command ? named(`register ${command}`).closest(".register") : root;
  const control = (/** @type {string[]} */ names) => names.map((name) => named(name, scope)).find(Boolean);
  entries.forEach(([names, text, code]) => enter(control(names), text, code));
  if (paste) {
    enter(named("paste bytes"), paste);
    enter(named("paste from"), from ?? "on each line");
    labelled("button", "Decode").click();
  }
  return {
    writes: labelled(".title", command ?? "Bus writes")?.nextElementSibling.closest(".writes")?.textContent ?? "",
    problems: root.querySelector(".problems").textContent,
    outputs: outputs
      .map(control)
      .map((it) => (it.type === "checkbox" ? String(Number(it.checked)) : (it.selectedOptions?.[0].text ?? it.value))),
  };
}

/** @type {Case[]} */
const cases = JSON.parse(readFileSync(path.join(site, "cases.json"), "utf8"));
const browser = await launch();
const seen = [];
try {
  await visit(browser, cases[0].page, {}, async (page) => {
    for (const actions of cases) {
      const address = new URL(actions.page, page.url());
      if (new URL(page.url()).pathname !== address.pathname) {
        await page.goto(address.href);
        await page.waitForSelector(".calculator .panes", { state: "attached" });
      }
      seen.push(await page.evaluate(work, actions));
    }
  });
} finally {
  await browser.close();
}
console.log(JSON.stringify(seen));
