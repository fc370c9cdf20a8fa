// Builds elements. Text only ever becomes a text node, so nothing in a name can act as markup.

const ACTIVE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** The text with control characters and direction overrides written as escapes. */
export function plain(text) {
  return String(text).replace(ACTIVE, (char) => {
    const hex = char.codePointAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, "0")}` : `\\u${hex.padStart(4, "0")}`;
  });
}

function nodes(children) {
  const given = children.flat(Infinity).filter((child) => child || child === 0);
  return given.map((child) => (child instanceof Node ? child : document.createTextNode(plain(child))));
}

/** Replaces what is in an element. Children may be nested lists; false, null and "" are left out. */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const node of nodes(children)) element.append(node);
  return element;
}

function build(create, selector, children) {
  const [tag, ...classes] = selector.split(/[. ]/).filter(Boolean);
  const element = create(tag);
  if (classes.length) element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, plain(value));
  }
  return fill(element, children);
}

/** `html("a.button", {href}, "text")`; the attributes are optional. */
export function html(selector, ...children) {
  return build((tag) => document.createElement(tag), selector, children);
}

export function svg(selector, ...children) {
  return build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), selector, children);
}

export function table(headings, rows) {
  const row = (cells) =>
    cells instanceof Node
      ? cells
      : html(
          "tr",
          cells.map((cell) => html("td", cell)),
        );
  const head = html(
    "tr",
    headings.map((heading) => html("th", { scope: "col" }, heading)),
  );
  return html("table", html("thead", head), html("tbody", rows.map(row)));
}

export function section(heading, ...children) {
  return html("section", html("h2", heading), children);
}

/** The first few items, and a button for the rest. `container` makes an element from a list of items. */
export function firstOf(items, most, container) {
  if (items.length <= most + 2) return container(items);
  const whole = html("div");
  const showAll = () => fill(whole, container(items));
  addEventListener("beforeprint", showAll, { once: true });
  const more = html("button.more", { type: "button", onclick: showAll }, `Show all ${items.length}`);
  return fill(whole, container(items.slice(0, most)), more);
}
