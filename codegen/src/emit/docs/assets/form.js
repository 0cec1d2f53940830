// The list of registers, with a control or a reading for each field.

import { BadEntry, differs, gather, hex, parseString, whole } from "./bits.js";
import { element, textInput } from "./dom.js";
import { isDefined, isNumber, nameOf, numberOf, showCode } from "./numbers.js";
import { enterField, enterRegister, isKnown, startOf } from "./state.js";
import { exists, reloaded, scaleOf } from "./ties.js";
import { parseEntry, showQuantity } from "./values.js";

/** A longer list is cut short until it is asked for, to keep a large chip's page quick. */
const REGISTERS_AT_FIRST = 100;

/** The most characters that an input is wide. A longer value scrolls in it. */
const WIDEST_INPUT = 34;

export class Form {
  /**
   * @param {State} state
   * @param {() => void} changed Called after each entry, good or bad.
   */
  constructor(state, changed) {
    this.state = state;
    this.changed = changed;
    this.root = element("div", { className: "registers" });
    /** @type {((start: number[]) => void)[]} Each brings a part of the list up to date. */
    this.updates = [];
    /** @type {Map<HTMLInputElement, string>} The inputs whose text could not be taken, with the reason. */
    this.refused = new Map();
    /** @type {HTMLInputElement | undefined} The input that is being typed in, and so is left alone. */
    this.typing = undefined;
  }

  /**
   * Lists the registers of the sheet on show whose name, address or fields have `filter` in them.
   * @param {string} filter
   */
  build(filter, limit = REGISTERS_AT_FIRST) {
    const { device, sheet } = this.state;
    const matches = (/** @type {string} */ text) => text.toLowerCase().includes(filter.trim().toLowerCase());
    const fields = new Map(sheet.registers.map((register) => [register, /** @type {Field[]} */ ([])]));
    sheet.fields.forEach((field) => fields.get(sheet.owners[field.pieces[0][0]])?.push(field));
    const found = [...fields].flatMap(([register, own]) => {
      const page = register.page === undefined ? "" : ` page ${register.page}`;
      const address = `0x${hex(register.address, device.addressBytes)}${page}`;
      const all = matches(`${address} ${register.name}`);
      const shown = own.filter(({ name }) => all || matches(name));
      return all || shown.length > 0 ? [{ register, address, shown }] : [];
    });

    this.updates = [];
    this.forget();
    this.root.replaceChildren();
    for (const { register, address, shown } of found.slice(0, limit)) {
      const rows = shown.map((field) => this.fieldRow(field));
      this.root.append(element("div", { className: "register" }, this.registerRow(register, address), ...rows));
    }
    if (found.length > limit) {
      const more = element("button", { type: "button" }, `Show ${found.length - limit} more registers`);
      more.addEventListener("click", () => {
        this.build(filter, Infinity);
        this.changed();
        this.root.children[limit].querySelector("input")?.focus();
      });
      this.root.append(more);
    } else if (found.length === 0) {
      this.root.append(element("p", {}, "No register or field matches."));
    }
  }

  /** Drops the entries that were refused, so that every input shows the state again. */
  forget() {
    this.refused.clear();
    this.typing = undefined;
  }

  update() {
    const start = startOf(this.state, this.state.sheet);
    this.updates.forEach((update) => update(start));
  }

  /**
   * Ties a text input to the state.
   * @param {HTMLInputElement} input
   * @param {string} subject What a message calls it.
   * @param {() => string} show
   * @param {(entry: string) => void} take
   */
  bind(input, subject, show, take) {
    input.addEventListener("input", () => {
      this.typing = input;
      try {
        take(input.value);
        // A good entry replaces a bad one for the same field.
        input.parentElement?.querySelectorAll("input").forEach((other) => this.refused.delete(other));
      } catch (error) {
        if (!(error instanceof BadEntry)) {
          throw error;
        }
        this.refused.set(input, `${subject}: ${error.message}`);
      }
      this.changed();
    });
    input.addEventListener("change", () => {
      this.typing = undefined;
      this.update();
    });
    this.updates.push(() => {
      input.ariaInvalid = String(this.refused.has(input));
      if (input !== this.typing && !this.refused.has(input)) {
        input.value = show();
      }
    });
  }

  /**
   * @param {Register} register
   * @param {string} address
   */
  registerRow(register, address) {
    const { sheet } = this.state;
    const input = textInput(`register ${register.name}`, `${register.name}, in hexadecimal`);
    input.size = Math.min(2 * register.size + 2, WIDEST_INPUT);
    input.hidden = register.size === 0;
    input.placeholder = "0x";
    const known = () => sheet.outgoing || sheet.given.has(register);
    const show = () => (known() ? `0x${hex(gather(sheet.image, whole(register)), register.size)}` : "");
    this.bind(input, register.name, show, (entry) => {
      if (!sheet.outgoing && entry.trim() === "") {
        sheet.given.delete(register);
      } else {
        enterRegister(sheet, register, entry);
        sheet.entered.add(register);
      }
    });
    const title = element("span", {}, element("span", { className: "address" }, address), " ", register.name);
    const row = element("div", { className: "row head" }, title, input);
    this.markView(row, register);
    if (this.state.device.ties.reloads.some(({ slot }) => this.state.sheets[0].registers[slot] === register)) {
      row.append(this.reloadNote(register));
    }
    this.updates.push((start) =>
      row.classList.toggle("changed", sheet.outgoing && differs(sheet.image, start, register)),
    );
    return row;
  }

  /**
   * Says when a view exists, and dims its row while it does not. An entry that is then refused can be taken back.
   * @param {HTMLElement} row
   * @param {Register | Field} item
   */
  markView(row, item) {
    const { sheet } = this.state;
    if (!item.view) {
      return;
    }
    const withdraw = element("button", { type: "button", ariaLabel: `Take back ${item.name}` }, "Take back");
    withdraw.addEventListener("click", () => {
      sheet.entered.delete(item);
      this.changed();
    });
    row.append(element("small", { className: "note line" }, `only ${item.view.text} `, withdraw));
    this.updates.push(() => {
      const absent = !exists(this.state, sheet, item);
      row.classList.toggle("absent", absent);
      withdraw.hidden = !(absent && sheet.key === "w" && sheet.entered.has(item));
    });
  }

  /**
   * Says what a reset puts into a register that was not set.
   * @param {Register} register
   */
  reloadNote(register) {
    const note = element("small", { className: "note line" });
    this.updates.push(() => {
      const bytes = reloaded(this.state).get(register);
      const value = bytes && hex(gather(bytes, whole({ ...register, offset: 0 })), register.size);
      const fate = value ? `sent as 0x${value}, which the reset loads` : "left to the chip";
      note.textContent = bytes === undefined ? "" : `${fate}, unless you set it`;
    });
    return note;
  }

  /** @param {Field} field */
  fieldRow(field) {
    const { device, sheet } = this.state;
    const kind = device.kinds[field.kind];
    // The page's tables have the same links, and here they would double the stops of the Tab key.
    const link = element("a", { href: `#${field.anchor}`, tabIndex: -1 }, field.name);
    const remark = element("small", { className: "note line", role: "status" });
    const parts = sheet.outgoing ? this.controls(field, kind, remark) : [this.reading(field, kind)];
    const row = element("div", { className: "row" }, link, element("span", { className: "entry" }, ...parts));
    if (sheet.outgoing && kind.scale) {
      row.append(remark);
    }
    this.markView(row, field);
    this.updates.push((start) => {
      const changed = sheet.outgoing && gather(sheet.image, field.pieces) !== gather(start, field.pieces);
      row.classList.toggle("changed", changed);
    });
    return row;
  }

  /**
   * @param {Field} field
   * @param {Kind} kind
   */
  reading(field, kind) {
    const { sheet } = this.state;
    const output = element("output", { name: field.name, ariaLabel: field.name, ariaLive: "off" });
    this.updates.push(() => {
      const code = gather(sheet.image, field.pieces);
      const [name, scale] = [nameOf(kind, code), scaleOf(this.state, field)];
      const digits = kind.bytes ? `0x${hex(code, kind.width / 8)}` : showCode(kind, code);
      const named = name !== undefined && name === kind.rest?.name ? `${name} ${digits}` : name;
      const value = isDefined(kind, code) ? (named ?? digits) : `undefined code ${digits}`;
      const quantity = scale && isNumber(kind, code) && showQuantity(scale, numberOf(kind, code));
      const units = quantity ? ` ${scale.approximate ? "≈" : "="} ${quantity} ${scale.unit}`.trimEnd() : "";
      const basis = quantity && field.by ? ` (${field.by.field} is ${scale.name})` : "";
      output.value = isKnown(sheet, field) ? value + units + basis : "–";
    });
    return output;
  }

  /**
   * @param {Field} field
   * @param {Kind} kind
   * @param {HTMLElement} remark Shows what a rounded quantity became, while the field holds that code.
   */
  controls(field, kind, remark) {
    const { sheet, variant } = this.state;
    const get = () => gather(sheet.image, field.pieces);
    const set = (/** @type {bigint} */ code) => enterField(sheet, field, code);
    const [[offset, , lsb]] = field.pieces;
    const forced = sheet.key === "w" && variant?.forced.some(([at, mask]) => at === offset && (mask >> lsb) & 1);
    const disabled = Boolean(kind.fixed || forced);

    /** @type {ReturnType<typeof parseEntry> | undefined} */
    let last;
    /** @type {Curve | undefined} The one on which that was entered. */
    let curve;
    const enter = (/** @type {string} */ entry, inUnits = false) => {
      [last, curve] = [undefined, scaleOf(this.state, field)?.curve];
      last = parseEntry(kind, scaleOf(this.state, field), entry, inUnits);
      set(last.code);
    };
    const control = this.control(field, kind, get, set, enter);
    control.disabled = disabled;
    const [{ scale }, parts] = [kind, [control]];
    if (kind.rest) {
      const number = this.numberInput(`${field.name} as a number`, field, get, enter);
      number.disabled = disabled;
      parts.push(number);
    }
    if (!scale) {
      return parts;
    }
    const input = textInput(`${field.name} in units`, `${field.name}, in ${scale.unit || "units"}`);
    input.disabled = disabled;
    input.className = "quantity";
    const show = () => {
      const chosen = scaleOf(this.state, field);
      return chosen && isNumber(kind, get()) ? showQuantity(chosen, numberOf(kind, get())) : "";
    };
    this.bind(input, field.name, show, (entry) => enter(entry, true));
    this.updates.push(() => {
      last = last?.code === get() && curve === scaleOf(this.state, field)?.curve ? last : undefined;
      remark.textContent = last?.remark ?? "";
    });
    return [...parts, scale.approximate ? "≈" : "=", input, element("span", { className: "unit" }, scale.unit)];
  }

  /**
   * The control for a field's code: a list of names, a tick box or a number.
   * @param {Field} field
   * @param {Kind} kind
   * @param {() => bigint} get
   * @param {(code: bigint) => void} set
   * @param {(entry: string) => void} enter
   */
  control(field, kind, get, set, enter) {
    const { name } = field;
    /** @type {(control: HTMLElement, code: () => bigint) => void} */
    const listen = (control, code) =>
      control.addEventListener("change", () => {
        set(code());
        control.parentElement?.querySelectorAll("input").forEach((other) => this.refused.delete(other));
        this.changed();
      });
    const values = kind.values && [...kind.values, ...(kind.rest ? [kind.rest] : [])];
    if (values) {
      const other = element("option", { disabled: true });
      const options = values.map((value) => new Option(value.name, value.code));
      const select = element("select", { name, ariaLabel: name }, ...options, other);
      listen(select, () => BigInt(select.value));
      this.updates.push(() => {
        const chosen = nameOf(kind, get());
        other.hidden = chosen !== undefined;
        other.text = chosen === undefined ? `forbidden code ${showCode(kind, get())}` : "";
        select.selectedIndex =
          chosen === undefined ? values.length : values.findIndex((value) => value.name === chosen);
      });
      return select;
    }
    if (kind.width === 1 && !kind.signed) {
      const box = element("input", { type: "checkbox", name, ariaLabel: name });
      listen(box, () => BigInt(box.checked));
      this.updates.push(() => (box.checked = get() === 1n));
      return box;
    }
    if (kind.bytes) {
      const [size, input] = [kind.width / 8, textInput(name, `${name}, as bytes in hexadecimal`)];
      input.size = Math.min(2 * size + 2, WIDEST_INPUT);
      this.bind(
        input,
        name,
        () => `0x${hex(get(), size)}`,
        (entry) => set(parseString(entry, size)),
      );
      return input;
    }
    return this.numberInput(name, field, get, enter);
  }

  /**
   * @param {string} name
   * @param {Field} field
   * @param {() => bigint} get
   * @param {(entry: string) => void} enter
   */
  numberInput(name, field, get, enter) {
    const [kind, input] = [this.state.device.kinds[field.kind], textInput(name, name)];
    input.size = Math.max(4, Math.ceil(kind.width * Math.log10(2)) + 1);
    this.bind(input, field.name, () => showCode(kind, get()), enter);
    return input;
  }
}
