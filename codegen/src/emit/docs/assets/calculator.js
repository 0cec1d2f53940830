// The calculator as a whole: its choices, the list, the results and the box to paste into.

import { BadEntry, hex } from "./bits.js";
import { choice, element, labelled } from "./dom.js";
import { Form } from "./form.js";
import { isFramed } from "./frames.js";
import { parsePaste } from "./paste.js";
import { takePaste } from "./reader.js";
import { problemItem, results } from "./results.js";
import { busKey, chooseVariant, findProblems, fromQuery, newState, startOf, toQuery } from "./state.js";

const TITLES = { w: "Write", r: "Read", i: "Command input", o: "Command output" };

/** Safari throws if the URL is replaced more often than three times a second for long. */
const URL_DELAY_MS = 350;

export class Calculator {
  /**
   * @param {HTMLElement} root
   * @param {Device} device
   */
  constructor(root, device) {
    this.state = newState(device);
    /** What was wrong with the link or with a paste; it is shown until the next entry. */
    this.notices = fromQuery(this.state, location.search);
    this.form = new Form(this.state, () => this.changed());
    this.filter = element("input", { type: "search", name: "filter by", placeholder: "Name or address" });
    this.options = element("div", { className: "options" });
    this.paste = element("div", { className: "paste" });
    this.problems = element("ul", { className: "problems", ariaLive: "polite" });
    this.results = element("div", { className: "results" });
    this.timer = 0;

    this.filter.addEventListener("input", () => {
      this.form.build(this.filter.value);
      this.show();
    });
    const side = element("div", { className: "side" }, this.problems, this.results, this.paste);
    root.replaceChildren(this.tabs(), this.options, element("div", { className: "panes" }, this.form.root, side));
    this.open();
    this.show();
  }

  tabs() {
    const { state } = this;
    const tabs = state.sheets
      .filter(({ registers }) => registers.length > 0)
      .map((sheet) => {
        const radio = element("input", {
          type: "radio",
          name: "show sheet",
          value: sheet.key,
          checked: sheet === state.sheet,
        });
        radio.addEventListener("change", () => {
          state.sheet = sheet;
          this.open();
          this.changed();
        });
        return element("label", {}, radio, TITLES[sheet.key]);
      });
    const restart = element("button", { type: "button" }, "Start again");
    restart.addEventListener("click", () => {
      state.sheet.image = startOf(state, state.sheet);
      state.sheet.given.clear();
      state.sheet.entered.clear();
      this.form.forget();
      this.changed();
    });
    const group = element("div", { role: "radiogroup", ariaLabel: "Direction" }, ...tabs);
    return element("div", { className: "tabs" }, group, restart);
  }

  /** Builds everything that depends on the sheet on show. */
  open() {
    const { state } = this;
    const { device, sheet } = state;
    const options = [labelled("Filter", this.filter)];
    /** @type {(label: string, names: string[], chosen: number, choose: (index: number) => void) => void} */
    const offer = (label, names, chosen, choose) => {
      const select = choice(`choose ${label.toLowerCase()}`, names, chosen);
      select.addEventListener("change", () => {
        choose(select.selectedIndex);
        this.changed();
      });
      options.push(labelled(label, select));
    };
    if (sheet.key === "w" && device.variants.length > 0) {
      const variants = [undefined, ...device.variants];
      offer(
        "Variant",
        variants.map((variant) => variant?.name ?? "any"),
        variants.indexOf(state.variant),
        (index) => {
          chooseVariant(state, variants[index]);
          this.form.build(this.filter.value);
        },
      );
    }
    if ((sheet.outgoing || isFramed(state.bus)) && state.bus && device.buses.length > 1) {
      const names = device.buses.map((bus) => (bus.address === null ? "SPI" : `I2C at ${busKey(bus)}`));
      offer("Bus", names, device.buses.indexOf(state.bus), (index) => (state.bus = device.buses[index]));
    }
    if (sheet.key === "w" && state.bus) {
      const names = ["what differs after a reset", "every register"];
      offer("Send", names, Number(state.everything), (index) => (state.everything = index === 1));
    }
    this.options.replaceChildren(...options);
    this.paste.replaceChildren(...(sheet.registers.length > 0 ? this.pasteBox() : []));
    this.form.build(this.filter.value);
  }

  pasteBox() {
    const { state } = this;
    const { device, sheet } = state;
    const starts = sheet.registers.map(({ address, name }) => `0x${hex(address, device.addressBytes)} ${name}`);
    const [framed, writes] = [isFramed(state.bus), sheet.key === "w" && state.bus];
    const lines = framed
      ? ["the frames: a transaction on each line"]
      : writes
        ? ["the sub-address that starts each line"]
        : [];
    const start = choice("paste from", [...starts, ...lines], framed ? starts.length : 0);
    const answer =
      state.bus?.address === null ? "MOSI 81 00 MISO 00 A0" : `w1@${state.bus && busKey(state.bus)} 0x01 r1 0xa0`;
    const hints = framed
      ? [answer, "Lines as they are shown above"]
      : ["A0 40", writes ? "A0 40, or lines as they are shown above" : "A0 40"];
    const placeholder = hints[Number(sheet.outgoing)];
    const text = element("textarea", { name: "paste bytes", rows: 2, spellcheck: false, placeholder });
    const decode = element("button", { type: "button" }, "Decode");
    const note = element("p", { className: "caution", ariaLive: "polite" });
    decode.addEventListener("click", () => {
      /** @type {Set<string>} */
      const left = new Set();
      note.textContent = "";
      try {
        takePaste(sheet, parsePaste(state, text.value, sheet.registers[start.selectedIndex], left));
        sheet.entered.clear();
        if (left.size > 0) {
          note.textContent = `Left out of this paste: ${[...left].join(", ")}.`;
        }
        text.ariaInvalid = "false";
        this.form.forget();
        this.changed();
      } catch (error) {
        if (!(error instanceof BadEntry)) {
          throw error;
        }
        text.ariaInvalid = "true";
        this.notices = [{ text: `Nothing was taken from the paste: ${error.message}` }];
        this.show();
      }
    });
    return [labelled("Paste bytes, in hexadecimal", text), element("div", {}, labelled("From", start), decode), note];
  }

  changed() {
    this.notices = [];
    this.show();
    const save = () => {
      const url = new URL(location.href);
      url.search = toQuery(this.state, url.search);
      url.hash = "section.calculator";
      history.replaceState(history.state, "", url);
    };
    // The first change is saved at once, and those that follow closely when the delay is over.
    if (this.timer === 0) {
      save();
      this.timer = window.setTimeout(() => {
        this.timer = 0;
        if (toQuery(this.state, location.search) !== location.search.slice(1)) {
          save();
        }
      }, URL_DELAY_MS);
    }
  }

  show() {
    const entries = [...this.form.refused.values()].map((text) => ({ text }));
    const problems = [...entries, ...findProblems(this.state)];
    this.form.update();
    this.problems.replaceChildren(...[...this.notices, ...problems].map(problemItem));
    this.results.replaceChildren(...results(this.state, problems.length > 0));
  }
}
