// Which file of an upload is the main one, and which documents were read.

import { count, fold, html, paged } from "./dom.js";

/**
 * @import { ReadDocument, Report } from "./api.js"
 * @import { Child } from "./dom.js"
 * @typedef {{ upload: string, names: string[], main: string }} Choice a job, its files, and the one to check
 */

// What the parameter `main` takes besides the name of a file.
export const PICK = "*";
export const TOGETHER = "";

/**
 * @param {string[]} values
 * @returns {HTMLOptionElement[]}
 */
export function mainOptions(values) {
  const text = (/** @type {string} */ value) =>
    value === PICK ? "Find it for me" : value === TOGETHER ? "None: check all files as one" : value;
  return values.map((value) => new Option(text(value), value));
}

/**
 * @param {Choice} choice
 * @param {(choice: Choice) => void} recheck
 * @returns {HTMLElement}
 */
export function mainChooser(choice, recheck) {
  const select = document.createElement("select");
  select.id = "other-main";
  select.append(...mainOptions([...new Set([choice.main, ...choice.names, PICK, TOGETHER])]));
  const button = html("button", { type: "button", hidden: "" }, "Check again");
  select.addEventListener("change", () => {
    button.hidden = select.value === choice.main;
  });
  button.addEventListener("click", () => recheck({ ...choice, main: select.value }));
  return html("div", { class: "row" }, html("label", { for: select.id }, "Checked as the main file"), select, button);
}

/**
 * @param {Report} report
 * @param {Choice | undefined} choice
 * @returns {Child}
 */
export function documentsRead({ documents = [] }, choice) {
  if (documents.length === 0 || (documents.length === 1 && !choice)) return undefined;
  const read = new Set(documents.map(({ file }) => file));
  const unread = choice?.names.filter((name) => !read.has(name)) ?? [];
  const title = `${count(documents.length, "document")} read${unread.length ? `, ${unread.length} left aside` : ""}`;
  return fold([title], () => [
    paged(documents, entry),
    unread.length > 0 && html("h4", {}, "Not read, as the main file does not import them"),
    paged(unread, (name) => html("li", {}, html("code", { class: "quiet" }, name))),
  ]);
}

/**
 * @param {ReadDocument} document
 * @returns {HTMLElement}
 */
function entry({ file, iri, found, imported_by }) {
  const how = found === "input" ? "checked" : `imported by ${imported_by}, found by ${found}`;
  return html("li", {}, html("code", {}, file), html("p", { class: "place" }, [how, iri].filter(Boolean).join(" · ")));
}
