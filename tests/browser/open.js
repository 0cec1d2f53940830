// Opens the pages of the book under $SITE from file://, in the Chromium at $CHROMIUM or on the PATH.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const site = process.env.SITE ?? assert.fail("set SITE to a folder of docs that mdBook has built");
export const book = path.join(site, "book");

export function launch() {
  const folders = process.env.PATH.split(path.delimiter);
  const found = folders.map((folder) => path.join(folder, "chromium")).find((file) => existsSync(file));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? found ?? assert.fail("chromium is not on the PATH"),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
}

/** Runs `use` on a page, and fails on any console error, failed request or use of the network. */
export async function visit(browser, address, options, use) {
  const context = await browser.newContext({ offline: true, ...options });
  const faults = [];
  try {
    const page = await context.newPage();
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
    page.on(
      "requestfailed",
      (request) => request.failure().errorText.includes("ABORTED") || faults.push(request.url()),
    );
    await page.goto(`${pathToFileURL(book)}/${address}`);
    if (options.javaScriptEnabled !== false && (await page.locator(".calculator").count()) > 0) {
      await page.waitForSelector(".calculator .panes", { state: "attached" });
    }
    await use(page);
  } finally {
    await context.close();
    assert.deepEqual(faults, []);
  }
}
