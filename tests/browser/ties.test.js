// Latches, keys, views and the like in the calculator. The expected bytes are worked out from quirky.yaml.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, visit } from "./open.js";

const browser = await launch();
after(() => browser.close());

/** @typedef {import("playwright-core").Page} Page */

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const control = (page, name) => page.locator(`.calculator [name="${name}"]`);

/**
 * The problems, or else the bus writes.
 * @param {Page} page
 */
async function outcome(page) {
  const lines = await page.locator(".problems li, .writes").allTextContents();
  return lines.flatMap((text) => text.replace(/w\d+@0x30 |0x|Nothing was taken from the paste: /g, "").split("\n"));
}

/**
 * Starts again, makes some entries, and gives what comes of them.
 * @param {Page} page
 * @param {Record<string, string | boolean>} entries
 */
async function entering(page, entries) {
  await page.getByRole("button", { name: "Start again" }).click();
  for (const [name, value] of Object.entries(entries)) {
    const input = control(page, name);
    if (typeof value === "boolean") {
      await input.setChecked(value);
    } else if (await input.evaluate((it) => it.tagName === "SELECT")) {
      await input.selectOption({ label: value });
    } else {
      await input.fill(value);
    }
  }
  return outcome(page);
}

/** @type {(page: Page, text: string, from?: string) => Promise<string[]>} */
async function pasting(page, text, from) {
  await entering(page, { "paste bytes": text, ...(from && { "paste from": from }) });
  await page.getByRole("button", { name: "Decode" }).click();
  return outcome(page);
}

test("latches, keys, wraps, idle ones and encodings are sent as a shadow sends them", () =>
  visit(browser, "quirky.html", {}, async (page) => {
    const cases = [
      [{ carrier: "0xD900" }, ["04 d9 00"]],
      [{ "output in units": "2.82 V" }, ["0a 5a", "0b 24"]],
      [{ "output in units": "2.4" }, ["output: 2.4 is outside 1.5 to 2.1 and 2.7 to 3.3 V"]],
      [{ output: "25" }, ["output: 25 is outside 0 to 24 and 32 to 56"]],
      [{ hour_24: "23", level: "5", drift: "-3" }, ["07 23", "08 f3"]],
      [{ drift: "-16" }, ["drift: -16 is outside -15 to 15"]],
      [{ "register hours": "1A" }, ["hour_24: code 1A is forbidden"]],
      [{ alarm_1: false }, ["06 09"]],
      [{ "standard as a number": "3" }, ["00 c0"]],
      [{ standard: "other" }, ["00 80"]],
    ];
    for (const [entries, expected] of cases) {
      assert.deepEqual(await entering(page, entries), expected);
    }
  }));

test("a view is sent after its chooser, and refused where it does not exist", () =>
  visit(browser, "quirky.html", {}, async (page) => {
    assert.deepEqual(await entering(page, { fifo_address: "0x80", modem: "lora" }), ["00 20", "0d 80"]);
    assert.deepEqual(await entering(page, { twelve_hour: true, pm: true, hour_12: "11" }), ["07 71"]);
    assert.deepEqual(await entering(page, { pm: true }), ["pm is set, but exists only while twelve_hour is true"]);
    assert.deepEqual(await entering(page, { trigger: "1", modem: "lora" }), [
      "receiver is set, but exists only while modem is fsk",
    ]);
    await page.getByRole("button", { name: "Take back receiver" }).click();
    assert.deepEqual(await outcome(page), ["00 20"]);
  }));

test("after a reset and its wait, a register has what the chip loaded unless it was set", () =>
  visit(browser, "quirky.html", {}, async (page) => {
    const start = async (entries) =>
      (await entering(page, { standard: "ntsc", restart: true, ...entries })).slice(0, 3);
    assert.deepEqual(await start({}), ["00 41", "wait 2ms", "01 08 7c"]);
    assert.deepEqual(await start({ standard: "other" }), ["00 81", "wait 2ms", "04 6c 00 0b 00"]);
    const set = ["00 41", "wait 2ms", "01 0a 82 00 6c 00 0b 00"];
    assert.deepEqual(await start({ increment: "0x0A82", phase: "00h" }), set);
    await page.waitForURL(/w\.phase=00/);
    await page.reload();
    await page.waitForSelector(".writes");
    assert.deepEqual((await outcome(page)).slice(0, 3), set);
  }));

test("only one bus has pages, and a change of page keeps the settings beside it", () =>
  visit(browser, "quirky.html", {}, async (page) => {
    const entries = { brightness: "2", "register low_gain": "07", "register high_gain": "09" };
    assert.deepEqual(await entering(page, entries), ["20 02", "a1 09", "21 07"]);
    const spi = ["20 02", "a0 00", "20 02", "21 09", "a0 00", "20 12", "21 07"];
    assert.deepEqual(await entering(page, { "choose bus": "SPI", ...entries }), spi);
    assert.deepEqual(
      await pasting(
        page,
        spi.map((line) => line.replace(/\w+/g, "0x$&")).join("\n"),
        "the sub-address that starts each line",
      ),
      spi,
    );
  }));

test("pasted writes act as on the chip, or are refused", () =>
  visit(browser, "quirky.html", {}, async (page) => {
    const cases = [
      [["0b 01"], ["the chip ignores rail unless the key password is written directly before"]],
      [["0a 5b", "0b 01"], ["the chip ignores rail unless the key password is written directly before"]],
      [["04 d9"], ["f_high takes effect only when f_low is written; add that write"]],
      [["07 23 40"], ["00 40", "07 23"]],
      [["06 0a", "06 0b"], ["06 0a"]],
      [
        ["0d 01", "00 20", "0d 02"],
        ["00 20", "0d 02"],
      ],
    ];
    for (const [writes, expected] of cases) {
      const lines = writes.map((line) => `w${line.split(" ").length}@0x30 ${line.replace(/\w+/g, "0x$&")}`);
      assert.deepEqual(await pasting(page, lines.join("\n")), expected);
    }
  }));

test("a reading follows its scale's field, its view and its encoding", () =>
  visit(browser, "quirky.html?show=r", {}, async (page) => {
    const cases = [
      ["0x12: E0 00", "x", "-8192 = -0.5 g (full_scale is g2)"],
      ["0x00: 08\n0x12: E0 00", "x", "-8192 = -1 g (full_scale is g4)"],
      ["0x00: 10\n0x12: E0 00", "x", "-8192"],
      ["0x00: 20\n0x0D: 05", "fifo_address", "5"],
      ["0x00: C0", "standard", "other 3"],
      ["0x07: 1A", "hour_24", "undefined code 0x1A"],
      ["0x08: F3", "drift", "-3 = -7.5 ppm"],
    ];
    for (const [text, name, expected] of cases) {
      await pasting(page, text);
      assert.equal(await control(page, name).textContent(), expected);
    }
    await pasting(page, "0x12: E0");
    assert.equal(await control(page, "register coarse").inputValue(), "0xE0");
  }));

test("a long value has no bits above its width, in either byte order", () =>
  visit(browser, "ragged.html", {}, async (page) => {
    const full = "FF".repeat(8);
    const both = { "register low_first": `${full}0F`, "register high_first": `0F${full}` };
    assert.deepEqual(await entering(page, both), [`0f${" ff".repeat(8)}`, `1f${" ff".repeat(8)}`]);
    assert.match((await entering(page, { "register low_first": `${full}10` }))[0], /does not fit 68 bits/);
    assert.match((await entering(page, { "register high_first": `10${full}` }))[0], /does not fit 68 bits/);
    assert.deepEqual(await pasting(page, `${full}10`, "0x00 low_first"), ["low_first has only 68 bits"]);
  }));
