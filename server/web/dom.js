// Building elements. Strings become text nodes, so nothing from an ontology is ever parsed as markup.

/** @typedef {Node | string | false | undefined} Child */

const PAGE = 100;

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} text
 * @param {string} label what a screen reader says
 * @param {() => void} action
 * @returns {HTMLElement}
 */
export function linkButton(text, label, action) {
  const button = html("button", { type: "button", class: "link", "aria-label": label }, text);
  button.addEventListener("click", action);
  return button;
}

/**
 * @param {Element} element
 * @param {...Child} children to take the place of those that it has
 */
export function refill(element, ...children) {
  element.replaceChildren();
  fill(element, {}, children);
}

/**
 * @param {Child[]} summary
 * @param {() => Child[]} content made when it is first opened
 * @returns {HTMLElement}
 */
export function fold(summary, content) {
  const details = html("details", {}, html("summary", {}, ...summary));
  details.addEventListener("toggle", () => details.append(html("div", { class: "stack" }, ...content())), {
    once: true,
  });
  return details;
}

/**
 * A list that draws a page of its items at a time, so that its length does not matter.
 *
 * @template T
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} render
 * @param {HTMLElement} list
 * @returns {HTMLElement}
 */
export function paged(items, render, list = html("ul", { class: "plain" })) {
  /** @param {number} start */
  const draw = (start) => {
    list.append(...items.slice(start, start + PAGE).map(render));
    const left = items.length - start - PAGE;
    if (left <= 0) return;
    const text = `Show more (${left.toLocaleString("en")} left)`;
    const more = html("li", { class: "more" });
    const showMore = () => {
      draw(start + PAGE);
      more.nextElementSibling?.querySelector(/** @type {"button"} */ ("button, summary"))?.focus();
      more.remove();
    };
    more.append(linkButton(text, text, showMore));
    list.append(more);
  };
  draw(0);
  return list;
}

/**
 * @param {number} number
 * @param {string} one
 * @param {string} many
 * @returns {string}
 */
export function count(number, one, many = `${one}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

/**
 * @param {string} text
 * @param {string} name of the file
 */
export function save(text, name) {
  const href = URL.createObjectURL(new Blob([text]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} kind
 * @returns {E}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} #${id}`);
}
