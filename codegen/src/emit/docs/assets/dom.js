// Making elements. A spec's text only ever becomes a text node or a property, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} name
 * @param {string} label
 */
export function textInput(name, label) {
  return element("input", { type: "text", name, ariaLabel: label, autocomplete: "off", spellcheck: false });
}

/**
 * A select whose options go by their index.
 * @param {string} name
 * @param {string[]} options
 * @param {number} chosen
 */
export function choice(name, options, chosen) {
  const select = element("select", { name });
  options.forEach((text, index) => select.add(new Option(text, String(index), false, index === chosen)));
  return select;
}

/**
 * @param {string} text
 * @param {HTMLElement} control
 */
export function labelled(text, control) {
  return element("label", {}, element("span", {}, text), control);
}
