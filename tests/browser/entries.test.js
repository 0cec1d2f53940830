// What the calculator makes of numbers and quantities. The chips are in tests/tests/site/entries.rs.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { launch, site, visit } from "./open.js";

const browser = await launch();
after(() => browser.close());

/** @type {(page: import("playwright-core").Page, name: string) => import("playwright-core").Locator} */
const input = (page, name) => page.locator(`.calculator input[name="${name}"]`);

test("an entry gives the code that encode gives, or is refused", () =>
  visit(browser, "units.html", {}, async (page) => {
    for (const [name, register, entry, expected] of [
      ["level in units", "c", "350mV", "0x23"],
      ["level in units", "c", "0.145", "0x0F"],
      ["level in units", "c", "~1_200 mV", "0x78"],
      ["level in units", "c", "0x1F", "0x1F"],
      ["level in units", "c", "350mA", /not a quantity in V/],
      ["level", "c", "0.5 v", "0x32"],
      ["level", "c", "2Ah", "0x2A"],
      ["trim", "d", "0xFF", "0xFF"],
      ["trim", "d", "0b1000_0000", "0x80"],
      ["trim", "d", "\u22122", "0xFE"],
      ["trim", "d", "255", /outside -128 to 127/],
      ["trim", "d", "0x100", /outside -128 to 127/],
      ["shift in units", "e", "-450ns", "0x1D"],
      ["shift in units", "e", "0.3us", "0x02"],
      ["shift", "e", "10h", "0x10"],
      ["capacity", "a", "2Ah", "0x28"],
      ["capacity", "a", "1Fh", "0x1F"],
      ["capacity", "a", "0Ah", /write a code as 0xa/],
      ["capacity", "a", "2ah", /write a code as 0x2a/],
      ["timeout", "b", "1h", "0x3C"],
      ["timeout", "b", "01h", "0x01"],
      ["timeout", "b", "20h", /outside 0 to 255 min/],
      ["timeout in units", "b", "1.5 hours", "0x5A"],
      ["gain", "f", "1.0", "0x0D"],
      ["gain", "f", "1", "0x01"],
    ]) {
      await input(page, name).fill(entry);
      if (typeof expected === "string") {
        assert.equal(await input(page, `register ${register}`).inputValue(), expected, entry);
        assert.equal(await input(page, name).getAttribute("aria-invalid"), "false", entry);
      } else {
        assert.match(await page.locator(".problems").textContent(), expected);
        await input(page, name).fill("0");
      }
    }
  }));

test("a rounded quantity says what it became, until the field changes", () =>
  visit(browser, "units.html", {}, async (page) => {
    const remarks = async () => (await page.locator(".row .note").allTextContents()).join("");
    await input(page, "level in units").fill("1.234");
    await page.keyboard.press("Tab");
    assert.equal(await remarks(), "1.234 was rounded to 1.23 V");
    await input(page, "register c").fill("01");
    assert.equal(await remarks(), "");
    await input(page, "level in units").fill("1230 mV");
    await input(page, "gain in units").fill("0");
    assert.equal(await remarks(), "");
  }));

/**
 * Runs in the page: the code that each quantity gives.
 * @param {string[]} quantities
 */
function codesOf(quantities) {
  const [code, quantity] = document.querySelectorAll(".calculator .entry input");
  return quantities.map((text) => {
    quantity.value = text;
    quantity.dispatchEvent(new Event("input", { bubbles: true }));
    return [text, code.value];
  });
}

for (const { page: chip, cases } of JSON.parse(readFileSync(`${site}/halves.json`, "utf8"))) {
  test(`${chip} rounds a half away from 0`, () =>
    visit(browser, `${chip}.html`, {}, async (page) => {
      const quantities = cases.map(([quantity]) => quantity);
      assert.deepEqual(await page.evaluate(codesOf, quantities), cases);
    }));
}
