// Chips with frames or long values. The expected bytes are worked out from their specs.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, visit } from "./open.js";

/** @typedef {import("playwright-core").Page} Page */

const browser = await launch();
after(() => browser.close());

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const control = (page, name) => page.locator(`[name="${name}"]`);

/**
 * Pastes a text into a fresh sheet. Gives its refusal, or else the value of a register.
 * @param {Page} page
 * @param {string} text
 * @param {string} register
 */
async function paste(page, text, register) {
  await page.getByRole("button", { name: "Start again" }).click();
  await page.getByLabel("Paste bytes").fill(text);
  await page.getByRole("button", { name: "Decode" }).click();
  const [refusal] = await page.getByText("Nothing was taken from the paste").allTextContents();
  return refusal?.replace(/^.*?: /, "") ?? control(page, `register ${register}`).inputValue();
}

test("a write has its check value and its wait, and a command its read", () =>
  visit(browser, "scd41.html?w.offset=07E6&i.recalibrate=0190", {}, async (page) => {
    assert.equal(await page.locator(".writes").textContent(), "w5@0x62 0x24 0x1d 0x07 0xe6 0x48\nwait 1ms");
    await page.getByLabel("Command input").check();
    assert.deepEqual(await page.locator(".writes").allTextContents(), [
      "w2@0x62 0x3f 0x86\nwait 500ms",
      "w5@0x62 0x36 0x2f 0x01 0x90 0x4c\nwait 400ms\nr3@0x62",
    ]);
  }));

test("a pasted read is checked", () =>
  visit(browser, "scd41.html?show=r", {}, async (page) => {
    const [ask, rest] = ["w2@0x62 0xec 0x05\nwait 1ms\n", "0x66 0x67 0xa2 0x5e 0xb9 0x3c"];
    const cases = [
      [`${ask}r9@0x62 0x01 0xf4 0x33 ${rest}`, "0x01F466675EB9"],
      [
        `${ask}r9@0x62 0x01 0xf4 0x7b ${rest}`,
        "line 3 has a wrong check value in byte 3 of what is received: it is 0x7B, and should be 0x33",
      ],
      [`${ask}r9@0x62`, "line 3 needs the 9 bytes that the chip sent, after “r9”"],
      [ask, "line 1 starts a frame of measurement, but its step 2 does not follow"],
      ["w5@0x62 0x24 0x1d 0x07 0xe6 0x48", "line 1 is a write; paste it under “Write”"],
      ["w2@0x63 0xec 0x05", "“w2@0x63” has no I2C address of this chip"],
      [
        "w1@0x62 0xec",
        "line 1 is no frame of a register or a command; compare it with the frames under “Bus”. For a buffer, use regsmith decode",
      ],
      ["0xEC05: 01 F4 66 67 5E B9", "0x01F466675EB9"],
    ];
    for (const [text, outcome] of cases) {
      assert.equal(await paste(page, text, "measurement"), outcome);
    }
  }));

test("a late answer is taken from the second frame", () =>
  visit(browser, "tmc5160.html?show=r", {}, async (page) => {
    const [first, second] = ["01 DE AD BE EF", "08 10 41 01 53"].map((miso) => `MOSI 6C 00 00 00 00 MISO ${miso}`);
    assert.equal(await paste(page, `${first}\n${second}`, "chopconf"), "0x10410153");
    assert.match(await paste(page, first, "chopconf"), /step 2 does not follow/);
    assert.match(await paste(page, "MOSI 6C 00 00 00 00 MISO 10 41 01 53", "chopconf"), /5 bytes on MOSI and 4 on/);
  }));

test("a request that overlaps a late answer is refused, also where it lies in padding", () =>
  visit(browser, "drv8301.html?show=r", {}, async (page) => {
    const refusal = /^line 2 sends the next request while control1 answers/;
    const text = "MOSI 90 00\nMOSI 98 00 MISO 14 08\nMOSI 90 00 MISO 18 04\nMOSI 00 00 MISO 14 08";
    assert.match(await paste(page, text, "control1"), refusal);
    await page.evaluate(() => (window.regsmithDevice.buses[0].framing.frames[0][1].steps[1].send = []));
    assert.match(await paste(page, text, "control1"), refusal);
    assert.equal(await paste(page, "MOSI 90 00\nMOSI FF FF MISO 14 08", "control1"), "0x0408");
  }));

test("what a paste has beside the sheet's bytes is named", () =>
  visit(browser, "nrf_status.html?show=r", {}, async (page) => {
    const note = page.locator(".paste .caution");
    assert.equal(await paste(page, "MOSI 05 00 MISO 0E 4C", "rf_ch"), "0x4C");
    assert.equal(await note.textContent(), "Left out of this paste: the status bits.");
    assert.match(await paste(page, "MOSI 61 00 00 MISO 42 0A 0B", "rf_ch"), /For a buffer, use regsmith decode$/);
    assert.equal(await note.textContent(), "");
  }));

test("packed bits go both ways, and a register takes no more bits than it has", () =>
  visit(browser, "wm8960.html", {}, async (page) => {
    assert.equal(await paste(page, "w2@0x1a 0x33 0xc0", "power1"), "0x01C0");
    assert.equal(await page.locator(".writes").textContent(), "w2@0x1a 0x33 0xc0");
    assert.equal(await paste(page, "0x19: 03 C0", "power1"), "power1 has only 9 bits");
    await control(page, "register power1").fill("200");
    assert.equal(await page.locator(".problems").textContent(), "power1: 0x200 does not fit 9 bits");
  }));

test("the chosen I2C address counts in a check value", () =>
  visit(browser, "framed.html?w.tap_0=22", {}, async (page) => {
    // CRC-16/IBM-SDLC over B4 or B6, and then FF FF FF 00 22.
    const head = "0xff 0xff 0xff 0x00 0x22";
    assert.equal(await page.locator(".writes").textContent(), `w7@0x5a ${head} 0x3a 0xd1\nwait 250us`);
    await control(page, "choose bus").selectOption({ label: "I2C at 0x5B" });
    assert.equal(await page.locator(".writes").textContent(), `w7@0x5b ${head} 0x6c 0xd9\nwait 250us`);
    assert.match(
      await paste(page, `w7@0x5b ${head} 0x3a 0xd1`, "tap_0"),
      /wrong check value in byte 6 of what is sent/,
    );
  }));

test("a byte string is its bytes on the wire, in either byte order", () =>
  visit(browser, "long.html", {}, async (page) => {
    await control(page, "key").fill("01 02 03 04 05 06 07 08 09");
    assert.equal(await control(page, "register session").inputValue(), "0x800102030405060708090005");
    await control(page, "key").fill("0x0102");
    assert.match(await page.locator(".problems").textContent(), /key: it takes 9 bytes .* 18 digits, not 4/);

    await page.getByLabel("Command input").check();
    await control(page, "payload").fill("0x010203040506070809");
    await control(page, "channel").fill("5");
    const bytes = "0x44 0x0a 0x01 0x02 0x03 0x04 0x05 0x06 0x07 0x08 0x09 0x05";
    assert.equal(await page.locator(".writes").textContent(), `w12@0x30 ${bytes}`);
    assert.equal(await control(page, "register exchange").inputValue(), "0x0A01020304050607080905");
  }));

test("256 bytes are read, kept in the link, and fit a phone", () =>
  visit(browser, "long.html?show=r", { viewport: { width: 360, height: 700 } }, async (page) => {
    const bytes = Array.from({ length: 256 }, (_, at) => at.toString(16).toUpperCase().padStart(2, "0"));
    assert.equal(await paste(page, `0x20: ${bytes.join(" ")}`, "serial"), `0x${bytes.join("")}`);
    await page.waitForURL(/r\.serial=/);
    await page.reload();
    assert.equal(await control(page, "register serial").inputValue(), `0x${bytes.join("")}`);
    assert.ok(await page.locator("main").evaluate((main) => main.scrollWidth <= main.clientWidth));
  }));

test("each text of a timing diagram lies within its box", async () => {
  const diagrams = ["scd41 command_frame.i2c.0", "tmc5160 read_frame.spi.0", "framed read_frame.spi.1"];
  for (const [chip, anchor] of diagrams.map((it) => it.split(" "))) {
    await visit(browser, `${chip}.bits.svg#${anchor}`, {}, async (page) => {
      const fits = await page.evaluate(() => {
        /** @type {(selector: string) => DOMRect[]} */
        const all = (selector) =>
          [...document.querySelectorAll(`:target ${selector}`)].map((it) => it.getBoundingClientRect());
        return all(":is(.name, .size)").map((text) =>
          all("rect").some(
            (box) => box.left < text.left && text.right < box.right && box.top < text.top && text.bottom < box.bottom,
          ),
        );
      });
      assert.ok(fits.length > 8 && fits.every(Boolean), anchor);
    });
  }
});
