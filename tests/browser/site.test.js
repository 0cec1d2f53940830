// The pages: links, diagrams, search, themes, narrow screens, and life without scripts.

import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { after, test } from "node:test";

import { book, launch, visit } from "./open.js";

const browser = await launch();
after(() => browser.close());

for (const name of readdirSync(book).filter((name) => name.endsWith(".html") && name !== "toc.html")) {
  test(`${name} has no broken link, anchor or picture`, () =>
    visit(browser, name, {}, async (page) => {
      const found = await page.evaluate(async () => {
        const links = [...document.querySelectorAll("a[href]")].map((link) => new URL(link.href));
        const isHere = (url) => url.pathname === location.pathname;
        const ids = [...document.querySelectorAll("[id]")].map(({ id }) => id);
        const pictures = [...document.images];
        pictures.forEach((picture) => (picture.loading = "eager"));
        await Promise.all(pictures.map((picture) => picture.decode()));
        return {
          files: [...new Set(links.map((url) => url.href.split(/[?#]/)[0]))],
          lost: links
            .filter((url) => isHere(url) && url.hash && !ids.includes(decodeURIComponent(url.hash.slice(1))))
            .map(String),
          repeated: ids.length - new Set(ids).size,
        };
      });
      assert.deepEqual(
        found.files.filter((file) => !existsSync(new URL(file))),
        [],
      );
      assert.deepEqual(found.lost, []);
      assert.equal(found.repeated, 0);
    }));
}

test("a diagram's URL shows that register alone", () =>
  visit(browser, "stv0116.bits.svg#register.autotest", {}, async (page) => {
    const shown = await page.evaluate(() =>
      [...document.querySelectorAll("svg svg text")]
        .filter((text) => text.getBoundingClientRect().width > 0)
        .map((text) => text.textContent),
    );
    assert.deepEqual(shown, ["r/w", "colour_bars", "test"]);
  }));

test("the pieces of a split field light up together, and lead to the field", () =>
  visit(browser, "stv224x.html", {}, async (page) => {
    const piece = page.locator(".map a", { hasText: "red_manual_cutoff[0]" });
    await piece.focus();
    assert.deepEqual(await page.locator(".map .lit").allTextContents(), [
      "red_manual_cutoff[0]",
      "red_manual_cutoff[8:1]",
    ]);
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("Enter");
    assert.equal(await page.locator(":target + h4").textContent(), "red_manual_cutoff");
  }));

for (const [words, result] of [
  ["tuner_agc_start", "STV224X » tuner_agc_start"],
  ["line_compare", "STV0116 » line_compare"],
  ["stv224x 0x1A", "STV224X » 0x1A red_manual_level"],
  ["stv0116 0x0B", "STV0116 » 0x0A palette_y"],
  ["long payload", "Long » payload"],
  ["stv0116 0x06", "STV0116 » 0x04 subcarrier_increment"],
]) {
  test(`a search for ${words} finds ${result}`, () =>
    visit(browser, "index.html", {}, async (page) => {
      await page.keyboard.press("s");
      await page.locator("#mdbook-searchbar").pressSequentially(words);
      await page.locator("#mdbook-searchresults-header", { hasText: `'${words}'` }).waitFor();
      const results = await page.locator("#mdbook-searchresults li > a").allTextContents();
      assert.ok(results.slice(0, 3).includes(result), results.join("\n"));
    }));
}

for (const colorScheme of ["light", "dark"]) {
  test(`the ${colorScheme} theme is legible, and fits a phone`, () =>
    visit(browser, "stv224x.html", { colorScheme, viewport: { width: 360, height: 700 } }, async (page) => {
      const seen = await page.evaluate(() => {
        const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
        const luminance = (colour) => {
          pen.fillStyle = colour;
          pen.fillRect(0, 0, 1, 1);
          const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((part) => (part / 255) ** 2.2);
          return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
        };
        const contrast = (element) => {
          let behind = element;
          while (getComputedStyle(behind).backgroundColor === "rgba(0, 0, 0, 0)") {
            behind = behind.parentElement;
          }
          const ratio =
            luminance(getComputedStyle(element).color) / luminance(getComputedStyle(behind).backgroundColor);
          return Math.max(ratio, 1 / ratio);
        };
        const texts = [...document.querySelectorAll("main :is(p, a, sub, code, th, input, select, pre)")];
        const scrolls = ".map, .diagram, .table-wrapper";
        const loose = [...document.querySelectorAll("main *")].filter(
          (element) => !element.parentElement.closest(scrolls),
        );
        return {
          dark: luminance(getComputedStyle(document.documentElement).backgroundColor) < 0.2,
          faint: texts.filter((text) => contrast(text) < 4.5).map((text) => text.outerHTML),
          tooWide: loose
            .filter((element) => element.getBoundingClientRect().right > innerWidth)
            .map((element) => element.outerHTML),
        };
      });
      assert.deepEqual(seen, { dark: colorScheme === "dark", faint: [], tooWide: [] });
    }));
}

test("without scripts, everything but the calculator is there", async () => {
  const read = async (javaScriptEnabled) => {
    let text;
    await visit(browser, "stv224x.html", { javaScriptEnabled }, async (page) => {
      assert.ok(await page.locator(".map").first().isVisible());
      assert.ok(await page.locator(".diagram img").first().isVisible());
      assert.equal((await page.locator(".calculator input").count()) > 0, javaScriptEnabled);
      text = await page.locator("main > :not(.calculator)").allTextContents();
    });
    return text;
  };
  assert.deepEqual(await read(false), await read(true));
});

test("a spec's text stays text in the page, the diagrams and the calculator", async () => {
  await visit(browser, "hostile_b_amp_b_x_y.html?w.i_reg_i_a_b=01", {}, async (page) => {
    assert.equal(await page.evaluate(() => window.broken), undefined);
    assert.equal(await page.locator(":is(main, .sidebar) :is(script, b, i, u, s, q, n, svg)").count(), 0);
    assert.equal(await page.locator("main h1").textContent(), "Hostile <b>&amp;</b> [x](y)");
    assert.match(
      await page.locator("main p").first().textContent(),
      /^# \*\/ <n> \[3\] a\|b __x__ .* "q" -- &lt; \{\{#include book.toml\}\}/,
    );
    const names = ["{{#include x}}", '__init__ "q" \\', "] <svg> #", "plain"];
    assert.deepEqual((await page.locator(".map td[colspan]").allTextContents()).slice(0, 4), names);
    assert.deepEqual(
      await page.locator(".calculator .row a").allTextContents(),
      names.map((name) => `<i>reg</i> | \`a\` {#b}.${name}`),
    );
    assert.match(await page.locator(".problems").textContent(), /^The rule <em>rule<\/em> # is broken .*<\/script>/);
  });
  await visit(browser, "hostile_b_amp_b_x_y.bits.svg", {}, async (page) => {
    const texts = await page.evaluate(() => [...document.querySelectorAll("text")].map((text) => text.textContent));
    assert.ok(texts.includes("{{#include x}}") && texts.includes("] <svg> #"), texts.join("\n"));
  });
});
