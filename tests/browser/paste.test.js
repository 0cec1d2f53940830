// Pasted writes act as they do on the chip, and text that could be misread is refused.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, visit } from "./open.js";

const browser = await launch();
after(() => browser.close());

/**
 * Pastes each text into a fresh sheet. Gives its refusal, or else the values of some registers.
 * @param {import("playwright-core").Page} page
 * @param {string[]} texts
 * @param {string[]} registers
 */
async function outcomes(page, texts, registers = []) {
  const seen = [];
  for (const text of texts) {
    await page.getByRole("button", { name: "Start again" }).click();
    await page.getByLabel("Paste bytes").fill(text);
    await page.getByRole("button", { name: "Decode" }).click();
    const refusals = await page.getByText("Nothing was taken from the paste").allTextContents();
    const values = await Promise.all(registers.map((name) => page.locator(`[name="register ${name}"]`).inputValue()));
    seen.push(refusals[0]?.replace(/^.*?: /, "") ?? values.join(" "));
  }
  return seen;
}

test("a reset undoes the writes before it, but for the register that it spares", () =>
  visit(browser, "stv0116.html", {}, async (page) => {
    const [kill, reset] = ["w2@0x58 0x01 0x08", "w2@0x58 0x00 0xaa"];
    const texts = [`${kill}\n${reset}`, `${reset}\n${kill}`, "0x00: AA 08", "w3@0x58 0x00 0xaa 0x08"];
    assert.deepEqual(await outcomes(page, texts, ["control", "configuration"]), [
      "0xAA 0x00",
      "0xAA 0x08",
      "0xAA 0x08",
      "control resets the chip, which may or may not keep the rest of that burst",
    ]);
  }));

test("a rising edge resets only from 0", () =>
  visit(browser, "stv0116.html", {}, async (page) => {
    // No chip of the site has such a trigger, so `subcarrier_reset` is made one.
    await page.evaluate(() => (window.regsmithDevice.requests.find(({ edge }) => edge).resets = true));
    const [ntsc, low, high] = ["w2@0x58 0x00 0x80", "w2@0x58 0x01 0x00", "w2@0x58 0x01 0x40"];
    const texts = [`${high}\n${ntsc}\n${high}`, `${high}\n${ntsc}\n${low}\n${high}`];
    assert.deepEqual(await outcomes(page, texts, ["control"]), ["0x80", "0x00"]);
  }));

test("`resets: all` takes its own register and the page", () =>
  visit(browser, "sensor.html", {}, async (page) => {
    const reboot = "w2@0x18 0x3f 0x10\nw2@0x18 0x02 0x01\nw2@0x18 0x00 0x49";
    assert.deepEqual(await outcomes(page, [reboot, `${reboot}\nw2@0x18 0x18 0x07`], ["control", "trim"]), [
      "0x5C 0x00",
      "taps_0 is on a page, and none is selected; add a line such as “page 0”",
    ]);
  }));

test("text that means something else to its tool is refused", () =>
  visit(browser, "sensor.html", {}, async (page) => {
    const table = "this is a table of i2cdump; give it to regsmith decode";
    const cases = [
      ["08: 01c9", "the byte order of “01c9” is not clear; write each byte apart, in the order of the bus"],
      ["     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef", table],
      ["00:       01 02", table],
      ["w2@0x18 2 20", "“20” is not hexadecimal to i2ctransfer; write each byte with 0x"],
      ["w2@0x18 0x02 0x01\nw2@0x19 0x02 0x02", "the writes go to more than one chip"],
      ["w3@0x18 0x83 0x00 0x01", "there is no register at 0x04 for the bytes that are left"],
      ["0x3E: 01 02", "outbox is a buffer, and the calculator takes only registers; use regsmith decode"],
      ["w2@0x18 0x3e 0x01", "outbox is a buffer, and the calculator takes only registers; use regsmith decode"],
      ["w1@0x18 0x02", "a write needs a sub-address and data"],
    ];
    const texts = cases.map(([text]) => text);
    assert.deepEqual(
      await outcomes(page, texts),
      cases.map(([, refusal]) => refusal),
    );
  }));
