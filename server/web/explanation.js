// Justifications and repairs, on the page and as Markdown.

import { diagram } from "./diagram.js";
import { count, fold, html, linkButton, paged } from "./dom.js";
import { ask, awaited } from "./follow-up.js";

/**
 * @import { Mends, Phrase, Place, Query, Reasons, Report, Step } from "./api.js"
 * @import { Child } from "./dom.js"
 * @import { Upload } from "./follow-up.js"
 */

/** A longer part that plays no role is shown as an ellipsis. */
const LONGEST_IDLE = 120;

/** Quoted names, strings and IRIs come first, so that no word inside one is taken for a keyword. */
const TOKEN = /('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|<[^>\s]*>|[^\s(){},]+)/;
const KEYWORD = /^(and|or|not|some|only|value|min|max|exactly|inverse|Self|o|[A-Z][A-Za-z]+:?)$/;

/**
 * @param {Place} where
 * @returns {string}
 */
export function place({ file, line, column }) {
  return [file, line, column].filter(Boolean).join(":");
}

/**
 * @param {Report} report
 * @param {string} iri
 * @returns {string} without the quotes that a name has inside an axiom
 */
export function nameOf({ names = {} }, iri) {
  const name = (Object.hasOwn(names, iri) && names[iri]) || iri;
  return name.startsWith("'") ? name.slice(1, -1).replace(/\\(['\\])/g, "$1") : name;
}

/**
 * @param {Step} step
 * @returns {Phrase[]}
 */
function phrasesOf({ axiom, phrases = [{ text: axiom }] }) {
  return phrases.map(({ text, idle }) => ({ text: idle && text.length > LONGEST_IDLE ? "…" : text, idle }));
}

/**
 * @param {string} text
 * @param {Step} step that it is from
 * @returns {Child[]}
 */
function coloured(text, { entities = [] }) {
  const isKeyword = (/** @type {string} */ token) => KEYWORD.test(token) && !entities.includes(token);
  return text.split(TOKEN).map((token) => (isKeyword(token) ? html("span", { class: "keyword" }, token) : token));
}

/**
 * @param {Step} step
 * @returns {HTMLElement} the axiom, with its place and the text of its line
 */
export function axiom(step) {
  const dimmed = (/** @type {string} */ text) => html("span", { class: "idle", title: "Plays no role here" }, text);
  const code = html(
    "code",
    {},
    ...phrasesOf(step).flatMap(({ text, idle }) => (idle ? dimmed(text) : coloured(text, step))),
  );
  const where = html("span", { class: "place" }, place(step));
  const origin = step.source ? fold([where], () => [html("pre", { class: "source" }, step.source)]) : where;
  const body = html("div", { class: "axiom" }, code, origin);
  body.style.setProperty("--depth", String(step.depth ?? 0));
  return body;
}

/**
 * @param {Reasons} reasons
 * @param {(steps: Step[]) => string} title
 * @returns {Child[]}
 */
export function justifications({ justifications = [], minimal }, title) {
  const hasIdle = justifications.flat().some((step) => step.phrases);
  return [
    ...justifications.flatMap((steps) => [
      html("h3", {}, title(steps)),
      paged(steps, (step) => html("li", {}, axiom(step)), html("ol", { class: "steps" })),
    ]),
    hasIdle && html("p", { class: "quiet" }, "The faint parts play no role."),
    minimal === false && html("p", { class: "unsure" }, "Some of these were not shown to be needed."),
  ];
}

/**
 * @param {Reasons} reasons
 * @returns {Child}
 */
export function foldedDiagram({ justifications: [steps] = [] }) {
  const picture = steps && steps.length > 1 && diagram(steps);
  return picture && fold(["Diagram"], () => [picture]);
}

/**
 * @param {Mends | undefined} mends
 * @returns {string}
 */
export function effect(mends) {
  return mends ? `mends ${mends.checked ? "" : "at most "}${count(mends.classes, "class", "classes")}` : "";
}

/**
 * @param {Step[]} steps
 * @param {string} note
 * @returns {HTMLElement}
 */
export function repair(steps, note) {
  const lead = steps.length === 1 ? "Remove this axiom" : `Remove these ${steps.length} axioms`;
  const title = html("p", {}, lead, note && ": ", note && html("strong", { class: "good" }, note));
  return html(
    "li",
    {},
    title,
    paged(steps, (step) => html("li", {}, axiom(step))),
  );
}

/**
 * @param {string} title what is explained
 * @param {Reasons} found
 * @param {Promise<Reasons>} repaired the same with repairs, which take longer to find
 * @returns {Child[]}
 */
export function repairsAndCopy(title, found, repaired) {
  let latest = found;
  repaired.then(
    ({ repairs, mends }) => {
      latest = { ...found, repairs, mends };
    },
    () => {},
  );
  return [repairList(repaired), copyButton(() => markdown(title, latest))];
}

/**
 * @param {Promise<Reasons>} repaired
 * @returns {HTMLElement}
 */
function repairList(repaired) {
  const list = repaired.then(({ repairs = [], mends = [] }) => {
    const items = repairs.map((steps, index) => repair(steps, effect(mends[index])));
    if (items.length === 0) return [html("p", { class: "quiet" }, "No repair was found.")];
    const title = items.length > 1 ? "Repairs, of which one is enough" : "Repair";
    return [html("h4", {}, title), html("ul", { class: "repairs" }, ...items)];
  });
  return awaited("Looking for repairs…", list);
}

/**
 * Asks why a class is unsatisfiable or an axiom follows, and then for the repairs.
 *
 * @param {Upload} upload
 * @param {Query} question
 * @param {string} claim such as "A is unsatisfiable"
 * @returns {HTMLElement}
 */
export function why(upload, question, claim) {
  const answer = ask(upload, "consistency", { ...question, repairs: "0" }, (report) => {
    const note = report.message && html("p", { class: "unsure" }, report.message);
    const [steps] = report.justifications ?? [];
    if (!steps)
      return [report.verdict === "not-entailed" && html("p", { class: "bad" }, "That does not follow."), note];
    if (steps.length === 0) return [html("p", {}, "That holds in every ontology.")];
    const repaired = () => ask(upload, "consistency", question, (fuller) => fuller);
    const title = (/** @type {Step[]} */ all) => `${claim}, because of ${count(all.length, "axiom")}`;
    const reasons = [note, ...justifications(report, title), foldedDiagram(report)];
    if (question.class) return [...reasons, ...repairsAndCopy(claim, report, repaired())];
    // Most entailments are wanted, so their repairs wait to be asked for.
    const unwanted = fold(["If this should not follow"], () => [repairList(repaired())]);
    return [...reasons, unwanted, copyButton(() => markdown(claim, report))];
  });
  return awaited("Finding out why…", answer);
}

/**
 * @param {() => string} text
 * @returns {HTMLElement}
 */
function copyButton(text) {
  const status = html("span", { class: "quiet", role: "status" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text());
      status.textContent = "Copied";
    } catch {
      // Without HTTPS, browsers keep the clipboard from a page.
      const area = html("textarea", { readonly: "", rows: 8, "aria-label": "Markdown to copy" }, text());
      status.replaceChildren(area);
      if (area instanceof HTMLTextAreaElement) area.select();
    }
  };
  return html("div", { class: "row copy" }, linkButton("Copy as Markdown", "Copy as Markdown", copy), status);
}

/**
 * @param {string} title
 * @param {Reasons} reasons
 * @returns {string}
 */
function markdown(title, { justifications = [], repairs = [], mends = [] }) {
  const heading = (/** @type {string} */ text) => `**${text.replace(/[\\`*_[\]<>&#@!|~$]/g, "\\$&")}**`;
  const list = (/** @type {Step[]} */ steps) => steps.map(markdownItem).join("\n");
  const blocks = justifications.flatMap((steps) => [heading(title), list(steps)]);
  repairs.forEach((steps, index) => {
    const parts = [`Repair ${index + 1}: remove ${count(steps.length, "axiom")}`, effect(mends[index])];
    blocks.push(heading(parts.filter(Boolean).join(", which ")), list(steps));
  });
  return `${blocks.join("\n\n")}\n`;
}

/**
 * @param {Step} step
 * @returns {string}
 */
function markdownItem(step) {
  const phrases = phrasesOf(step).map(({ text, idle }) => (idle ? `~~${codeSpan(text)}~~` : codeSpan(text)));
  return `${"  ".repeat(step.depth ?? 0)}- ${phrases.join(" ")} (${codeSpan(place(step))})`;
}

/**
 * @param {string} text
 * @returns {string} fenced by more backticks than it has in a row, so that it stays text
 */
function codeSpan(text) {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, space] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + space + text.trim() + space + fence;
}
