// The calculator against generated Rust and the runtime, on the cases that tests/tests/site makes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";

import { launch, site, visit } from "./open.js";

const browser = await launch();
after(() => browser.close());

const chips = JSON.parse(readFileSync(path.join(site, "cases.json"), "utf8"));

/** Runs in the page: works the calculator's controls through a chip's cases, and gives what it showed. */
function work(chip) {
  const root = document.querySelector(".calculator");
  const control = (name) => root.querySelector(`[name="${CSS.escape(name)}"]`);
  const press = (text) =>
    [...root.querySelectorAll("button")].find((button) => button.textContent.startsWith(text))?.click();
  const text = (selector) => root.querySelector(selector)?.textContent ?? "";
  const value = (input) =>
    input.type === "checkbox" ? String(Number(input.checked)) : (input.selectedOptions?.[0].text ?? input.value);
  const enter = (input, entry) => {
    if (input.type === "checkbox") {
      input.checked = entry === "1";
    } else if (input.options) {
      input.selectedIndex =
        typeof entry === "number" ? entry : [...input.options].findIndex((option) => option.label === entry);
    } else {
      input.value = entry;
    }
    ["input", "change"].forEach((type) => input.dispatchEvent(new Event(type)));
  };
  const choose = (name, entry) => control(name) && enter(control(name), entry);
  const paste = (bytes, from) => {
    press("Start again");
    enter(control("paste bytes"), bytes);
    enter(control("paste from"), from);
    press("Decode");
  };

  const writes = chip.writes.map(({ variant, spi, all, entries }) => {
    choose("choose variant", variant);
    choose("choose bus", spi ? "SPI" : 0);
    choose("choose send", Number(all));
    press("Start again");
    press("Show");
    entries.forEach(([name, entry]) => enter(control(name), entry));
    const seen = { image: text(".bytes"), writes: text(".writes"), problems: text(".problems") };
    paste(seen.image, 0);
    const entered = entries.map(([name]) => [name, value(control(name))]);
    if (seen.writes) {
      paste(seen.writes, control("paste from").length - 1);
    }
    return { ...seen, entered, again: text(".bytes"), problemsAgain: text(".problems") };
  });

  choose("choose variant", "any");
  press("Show");
  const quantities = chip.quantities.map(({ name, entry }) => {
    const input = control(`${name} in units`);
    enter(input, entry);
    return input.ariaInvalid === "true" ? null : value(control(name));
  });

  root.querySelector('[type="radio"][value="r"]')?.click();
  press("Show");
  const reads = chip.reads.map(({ text: bytes, fields }) => {
    paste(bytes, 0);
    return fields.map(({ name }) => control(name).value);
  });
  return { writes, quantities, reads };
}

function checkWrite(expected, seen) {
  const bytes = seen.image
    .replace(/^page .*|^\w+:/gm, "")
    .trim()
    .split(/\s+/);
  assert.match(bytes.map((byte) => byte && `0x${byte.toLowerCase()}`).join(" "), new RegExp(`^${expected.bytes}$`));
  assert.equal(seen.writes, expected.writes.join("\n"));
  assert.equal(seen.problems !== "", expected.refusal !== null, seen.problems);
  assert.ok(seen.problems.includes(expected.refusal ?? ""));
  assert.deepEqual(seen.entered, expected.entries, "the bytes, pasted, give the fields back");
  assert.deepEqual(
    [seen.again, seen.problemsAgain],
    [seen.image, seen.problems],
    "the writes, pasted, give the bytes back",
  );
}

function checkReading({ name, value, quantity }, seen) {
  const [shown, units] = seen.split(/ [=≈] /);
  assert.ok(value === null ? shown.startsWith("undefined code") : shown === value, `${name}: ${seen}, not ${value}`);
  if (quantity !== null) {
    assert.equal(parseFloat(units) + 0, Number(quantity.toPrecision(10)) + 0, name);
  }
}

for (const chip of chips) {
  test(`${chip.page} agrees with Rust`, () =>
    visit(browser, `${chip.page}.html`, {}, async (page) => {
      const seen = await page.evaluate(work, chip);
      chip.writes.forEach((write, index) => checkWrite(write, seen.writes[index]));
      assert.deepEqual(
        seen.quantities,
        chip.quantities.map(({ value }) => value),
      );
      chip.reads.forEach(({ fields }, index) =>
        fields.forEach((field, at) => checkReading(field, seen.reads[index][at])),
      );
    }));
}

test("the cases have writes and readings for each of the five chips, and refusals", () => {
  const five = chips.filter(({ page }) => page.startsWith("stv"));
  assert.equal(five.length, 5);
  assert.ok(
    five.every(({ writes, reads }) => writes.some((write) => write.writes.length > 0) && reads[0].fields.length > 0),
  );
  assert.ok(five.some(({ writes }) => writes.some(({ refusal }) => refusal)));
});
