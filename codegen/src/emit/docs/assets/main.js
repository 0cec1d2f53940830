// What runs on every page of the site.

import { Calculator } from "./calculator.js";
import { element } from "./dom.js";

/**
 * Loads a device's data, and puts its calculator in place of the text that stands in for it.
 * @param {HTMLElement} root
 */
function loadCalculator(root) {
  const script = element("script", { src: root.dataset.source });
  script.addEventListener("load", () => window.regsmithDevice && new Calculator(root, window.regsmithDevice));
  script.addEventListener("error", () => root.replaceChildren(`${root.dataset.source} could not be loaded.`));
  document.head.append(script);
}

/**
 * Lights up all the pieces of the field that the pointer or the focus is on.
 * @param {Event} event
 */
function lightPieces({ target }) {
  const link = target instanceof Element ? target.closest("td.split")?.querySelector("a") : undefined;
  document.querySelectorAll(".map .lit").forEach((cell) => cell.classList.remove("lit"));
  const pieces = link ? document.querySelectorAll(`.map td.split a[href="${CSS.escape(link.hash)}"]`) : [];
  pieces.forEach((piece) => piece.parentElement?.classList.add("lit"));
}

document.querySelectorAll("div.calculator").forEach((root) => root instanceof HTMLElement && loadCalculator(root));

for (const map of document.querySelectorAll(".map")) {
  ["pointerover", "pointerleave", "focusin"].forEach((type) => map.addEventListener(type, lightPieces));
}

// mdBook turns the page on these keys. In a map they must scroll, and in the calculator lose nothing.
document.querySelector("main")?.addEventListener("keydown", (event) => {
  const inside = event.target instanceof Element && event.target.closest(".map, .calculator, .diagram, .table-wrapper");
  if (inside && (event.key === "ArrowLeft" || event.key === "ArrowRight")) {
    event.stopPropagation();
  }
});
