// What comes of the entries: problems, bus writes and bytes.

import { bytesOf } from "./bits.js";
import { element } from "./dom.js";
import { showImage, showTransactions } from "./paste.js";
import { flush } from "./plan.js";
import { forbiddenRegisters, pendingSlots } from "./state.js";
import { awakeSlots, exists, sentImage } from "./ties.js";
import { readPager, sendCommand } from "./wire.js";

/** @param {Problem} problem */
export function problemItem({ text, anchor }) {
  return element("li", {}, anchor ? element("a", { href: `#${anchor}` }, text) : text);
}

/**
 * The results for the sheet on show.
 * @param {State} state
 * @param {boolean} refused Whether there is a problem, so that nothing would be sent.
 * @returns {HTMLElement[]}
 */
export function results(state, refused) {
  const { device, sheet, bus } = state;
  const title = (/** @type {string} */ text) => element("div", { className: "title" }, text);
  const note = (/** @type {string} */ text) => element("p", { className: "note" }, text);
  /** @type {(className: string, text: string) => HTMLElement} */
  const block = (className, text) => element("pre", { className, tabIndex: 0 }, text);
  const withheld = note("Nothing is sent until the problem above is mended.");

  if (sheet.key === "i") {
    const commands = sheet.registers.flatMap((command) => {
      const transactions = sendCommand(device, bus, command, bytesOf(sheet.image, command));
      return [title(command.name), block("writes", showTransactions(bus, transactions))];
    });
    return refused ? [withheld] : commands;
  }
  if (sheet.key !== "w") {
    return [];
  }
  const parts = [];
  const [image, awake] = [sentImage(state), awakeSlots(state)];
  const unknown = awake.map((slot) => sheet.registers[slot]).flatMap(({ noReset, name }) => (noReset ? [name] : []));
  if (unknown.length > 0) {
    const which = unknown.length > 3 ? `${unknown.length} registers` : unknown.join(", ");
    const advice =
      "These bytes are always sent, and their starting values are not the chip’s: set every field in them.";
    parts.push(element("blockquote", { className: "caution" }, `No reset value is known for ${which}. ${advice}`));
  }
  if (bus) {
    const transactions = refused
      ? []
      : flush(device, bus, image, pendingSlots(state), awake, forbiddenRegisters(state));
    const writes = block("writes", showTransactions(bus, transactions));
    const idle = refused ? withheld : note("None: this is what the chip holds after a reset.");
    parts.push(title("Bus writes"), transactions.length > 0 ? writes : idle);
    if (transactions.length > 0 && readPager(device, bus).length > 0) {
      const { name } = device.pager?.register ?? {};
      parts.push(
        note(`A change of page reads ${name} and keeps its other bits. Here they are as last written, as reset, or 0.`),
      );
    }
  }
  const registers = sheet.registers.filter((register) => exists(state, sheet, register));
  // A view follows the registers that choose it, so that these lines can be pasted.
  registers.sort((a, b) => (a.view?.tests.length ?? 0) - (b.view?.tests.length ?? 0));
  return [...parts, title("Bytes"), block("bytes", showImage(device, registers, image))];
}
