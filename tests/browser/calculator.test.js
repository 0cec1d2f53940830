// The calculator as a person uses it. The expected bytes are worked out from the datasheets and specs.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, visit } from "./open.js";

const browser = await launch();
after(() => browser.close());

const control = (page, name) => page.locator(`.calculator [name="${name}"]`);
const writes = async (page) => (await page.locator(".writes").allTextContents()).flatMap((text) => text.split("\n"));
const problems = (page) => page.locator(".problems li").allTextContents();

async function paste(page, text, from) {
  await control(page, "paste bytes").fill(text);
  if (from) {
    await control(page, "paste from").selectOption({ label: from });
  }
  await page.getByRole("button", { name: "Decode" }).click();
}

test("a frequency gives the datasheet's increment for NTSC", () =>
  visit(browser, "stv0116.html", {}, async (page) => {
    await control(page, "subcarrier_increment in units").fill("3579545 Hz");
    assert.equal(await control(page, "register subcarrier_increment").inputValue(), "0x087C1F");
    assert.equal((await writes(page))[0], "w4@0x58 0x04 0x08 0x7c 0x1f");
  }));

test("the same bytes mean different fields when written and when read", () =>
  visit(browser, "stv0116.html", {}, async (page) => {
    await paste(page, "FF C0 10", "0x24 line_forcing_high");
    assert.equal(await control(page, "line_force").inputValue(), "1023");
    assert.equal(await control(page, "line_compare").inputValue(), "1");
    await page.getByRole("radio", { name: "Read" }).check();
    await paste(page, "0xff, 0xc0", "0x24 line_forcing_high");
    assert.equal(await control(page, "line_compare").textContent(), "1023");
    assert.equal(await control(page, "line_force").textContent(), "–");
    await paste(page, "0x26: 10");
    assert.equal(await control(page, "line_force").textContent(), "1");
  }));

test("a 64-bit value keeps every bit, behind its page select", () =>
  visit(browser, "sensor.html?bus=spi", {}, async (page) => {
    await control(page, "key.word").fill("0xFEDC_BA98_7654_3211");
    await page.keyboard.press("Tab");
    assert.equal(await control(page, "key.word").inputValue(), "18364758544493064721");
    assert.deepEqual((await writes(page)).slice(-2), ["0x3f 0x10", "0x50 0x11 0x32 0x54 0x76 0x98 0xba 0xdc 0xfe"]);
  }));

test("a command's input is encoded and its output decoded", () =>
  visit(browser, "sensor.html?show=i", {}, async (page) => {
    await control(page, "rate").selectOption({ label: "turbo" });
    await control(page, "channel").fill("5");
    assert.deepEqual(await writes(page), ["w2@0x18 0xe0 0xb6", "w2@0x18 0xf0 0x52"]);
    await page.getByRole("radio", { name: "Command output" }).check();
    await paste(page, "FF FF E1");
    assert.deepEqual(await page.locator(".calculator output").allTextContents(), ["-2", "1"]);
  }));

test("a bad entry is named, changes nothing and holds back the writes", () =>
  visit(browser, "demo.html?w.picture=21", {}, async (page) => {
    for (const [name, entry, message, good] of [
      ["saturation", "64", "saturation: 64 is outside 0 to 63", "33"],
      ["saturation", "010", "saturation: “010” is not a number such as 31, 0x1F or 0b11111", "21h"],
      ["saturation in units", "7", "saturation: 7 is outside -44 to 6 dB", "0.2"],
      ["saturation in units", "", "saturation: “” is not a quantity in dB", "0.2 dB"],
      ["shift", "-17", "shift: -17 is outside -16 to 15", "0"],
      ["palette_grey.luma", "3", "palette_grey.luma: 3 is outside 4 to 59", "0b100000"],
      ["register picture", "100", "picture: 0x100 does not fit 8 bits", "21"],
    ]) {
      await control(page, name).fill(entry);
      assert.deepEqual([await problems(page), await writes(page)], [[message], []]);
      assert.equal(await control(page, name).getAttribute("aria-invalid"), "true");
      assert.match(await page.locator(".bytes").textContent(), /^0x00: 06 21 00 /);
      await control(page, name).fill(good);
      assert.deepEqual([await problems(page), await writes(page)], [[], ["w2@0x46 0x01 0x21"]]);
    }
  }));

test("a bad paste is named and changes nothing", () =>
  visit(browser, "stv0116.html", {}, async (page) => {
    const before = await page.locator(".bytes").textContent();
    for (const [text, message] of [
      ["01 zz", "“zz” is not a byte in hexadecimal"],
      ["01 02 03", "sync_delay has 2 bytes, not 1"],
      ["0x03: 01", "0x03 is in the middle of sync_delay"],
      ["0x26: 10 20", "there is no register at 0x27 for the bytes that are left"],
      ["w2@0x59 0x00 0x01", "0x59 is not an I2C address of this chip"],
      ["w3@0x58 0x00 0x01", "w3 is followed by 2 bytes"],
      ["w3@0x58 0x24 0x01 0x02", "the chip takes no such burst from line_forcing_high on"],
      ["", "there are no bytes for any register"],
    ]) {
      await paste(page, text);
      assert.deepEqual(await problems(page), [`Nothing was taken from the paste: ${message}`]);
      assert.equal(await page.locator(".bytes").textContent(), before);
    }
  }));

test("a broken rule, a forbidden code and a variant's limit are named", () =>
  visit(browser, "demo.html", {}, async (page) => {
    await control(page, "wide_sound").check();
    assert.deepEqual(await problems(page), ["The rule rule_1 is broken by standard. Wide sound works in PAL only."]);
    await control(page, "choose variant").selectOption({ label: "demo_lite" });
    assert.ok(await control(page, "wide_sound").isDisabled());
    assert.deepEqual(await problems(page), []);
    await paste(page, "20");
    assert.deepEqual(await problems(page), ["wide_sound: demo_lite does not allow this value"]);
    await paste(page, "03");
    assert.deepEqual([await problems(page), await writes(page)], [["standard: code 3 is forbidden"], []]);
  }));

test("the URL carries the state to another browser", async () => {
  let link, shown;
  const everything = (page) =>
    page
      .locator(".calculator :is(.options, .registers, .results) :is(input, select, output, pre)")
      .evaluateAll((all) => all.map((one) => (one.type === "checkbox" ? one.checked : (one.value ?? one.textContent))));
  await visit(browser, "stv224x.html", {}, async (page) => {
    await page.getByRole("radio", { name: "Read" }).check();
    await paste(page, "12 34 56 78");
    await page.getByRole("radio", { name: "Write" }).check();
    await control(page, "choose variant").selectOption({ label: "stv2246" });
    await control(page, "choose send").selectOption({ label: "every register" });
    await control(page, "contrast").fill("5");
    await page.waitForURL(/w\.contrast_control=05.*r\.identity_status=78/);
    [link, shown] = [page.url().split("/").pop(), await everything(page)];
  });
  await visit(browser, link, {}, async (page) => {
    assert.deepEqual(await everything(page), shown);
    await page.getByRole("radio", { name: "Read" }).check();
    assert.equal(await control(page, "register level_status").inputValue(), "0x56");
  });
});

test("the bad parts of a link are named, and the rest is taken", () =>
  visit(browser, "demo.html?w.gone=01&variant=none&w.control=xyz&w.picture=3F", {}, async (page) => {
    assert.equal((await problems(page)).length, 3);
    assert.deepEqual(await writes(page), ["w2@0x46 0x01 0x3f"]);
  }));

test("the keyboard alone is enough", () =>
  visit(browser, "demo.html", {}, async (page) => {
    const tabTo = async (name) => {
      for (let presses = 0; (await page.evaluate(() => document.activeElement.name)) !== name; presses++) {
        assert.ok(presses < 200, `Tab never reaches ${name}`);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("mute");
    await page.keyboard.press("Space");
    await tabTo("standard");
    await page.keyboard.press("ArrowUp");
    await tabTo("saturation");
    await page.keyboard.type("40");
    assert.deepEqual(await writes(page), ["w3@0x46 0x00 0x42 0x28"]);
    await tabTo("paste bytes");
    await page.keyboard.type("06 20");
    for (const key of ["Tab", "Tab", "ArrowRight", "Enter"]) {
      await page.keyboard.press(key);
    }
    assert.deepEqual(await writes(page), []);
    assert.match(page.url(), /demo\.html/);
  }));

test("the filter finds a field by name and a register by address", () =>
  visit(browser, "stv224x.html", {}, async (page) => {
    await control(page, "filter by").fill("0x1a");
    assert.deepEqual(await page.locator(".row a").allTextContents(), ["red_manual_cutoff"]);
    await control(page, "filter by").fill("vco_f");
    assert.deepEqual(await page.locator(".row a").allTextContents(), ["pif_vco_fine"]);
  }));
