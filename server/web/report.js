// Showing how a job ended.

import { diagram } from "./diagram.js";
import { documentsRead, mainChooser } from "./documents.js";
import { byId, count, fold, html, linkButton, paged, refill, save } from "./dom.js";
import { justifications, place, repairsAndCopy, why } from "./explanation.js";
import { ask } from "./follow-up.js";
import { hierarchy } from "./hierarchy.js";
import { incoherence } from "./incoherence.js";

/**
 * @import { Job, Problem, Report, Step, Warning } from "./api.js"
 * @import { Choice } from "./documents.js"
 * @import { Child } from "./dom.js"
 * @import { Upload } from "./follow-up.js"
 */

const headline = byId("headline", HTMLElement);
const details = byId("details", HTMLElement);

/**
 * @param {string} word a verdict or a status
 * @returns {string} the class that colours it
 */
export function tone(word) {
  if (["inconsistent", "incoherent", "not-entailed", "failed"].includes(word)) return "bad";
  return { consistent: "good", entailed: "good", unknown: "unsure" }[word] ?? "quiet";
}

/**
 * @param {Child[]} summary
 * @param {Child[]} rest
 */
function show(summary, rest) {
  refill(headline, ...summary);
  refill(details, ...rest);
}

/** @param {string} text */
export function showNote(text) {
  show([html("p", { class: "quiet" }, text)], []);
}

/** @param {Problem} problem */
export function showProblem(problem) {
  const { status, detail, excerpt, help } = problem;
  const caret = excerpt && `${excerpt.before}${excerpt.after}\n${" ".repeat([...excerpt.before].length)}^`;
  show(
    [html("h2", { class: "bad" }, status === 400 ? "Unreadable input" : "Not checked"), html("p", {}, detail)],
    [
      problem.file && html("p", { class: "quiet" }, place(problem)),
      caret && html("pre", {}, caret),
      help && html("p", {}, help),
    ],
  );
}

/**
 * @param {Job} job one that has ended
 * @param {{ signal: AbortSignal, choice?: Choice, recheck: (choice: Choice) => void }} context
 */
export function showJob({ id, name, result, error }, { signal, choice, recheck }) {
  const [picked] = result?.main_files ?? [];
  const files = picked ? { upload: id, names: result?.main_files ?? [], main: picked } : choice;
  const chooser = files && mainChooser(files, recheck);
  if (error || !result) {
    if (error) showProblem(error);
    else showNote(`The check of ${name} was cancelled.`);
    return details.append(chooser ?? "");
  }
  /** @type {Upload} */
  const upload = { query: { upload: id, ...(picked && { main: picked }) }, signal };
  const { message, reason, warnings = [], denied = [] } = result;
  const hasModel = result.verdict === "consistent" || reason === "skipped-input";
  const download = () => save(JSON.stringify(result, null, 2), `relowl-${id}.json`);
  show(
    [
      ...verdict(result),
      (message ?? reason) && html("p", {}, message ?? reason),
      html("p", { class: "quiet" }, facts(picked ?? name, result)),
    ],
    [
      chooser,
      explanation(result, upload),
      ...incoherence(result, upload),
      findings("Denied", denied),
      hasModel && hierarchy(result, upload),
      hasModel && fold(["Ask why an axiom follows"], () => axiomForm(upload)),
      documentsRead(result, files),
      findings("Warnings", warnings),
      html("p", {}, linkButton("Download the report", "Download the report", download)),
    ],
  );
}

/**
 * @param {Report} report
 * @returns {Child[]}
 */
function verdict({ verdict, unsatisfiable_classes: empty = [], undecided_classes: undecided = [] }) {
  const word = verdict.charAt(0).toUpperCase() + verdict.slice(1).replace("-", " ");
  const isConsistent = verdict === "consistent";
  if (empty.length > 0) {
    const size = `${undecided.length > 0 ? "At least " : ""}${count(empty.length, "class", "classes")}`;
    const title = isConsistent ? "Consistent, but incoherent" : "Incoherent";
    return [html("h2", { class: "bad" }, title), html("p", {}, `${size} can have no members.`)];
  }
  if (isConsistent && undecided.length > 0)
    return [html("h2", { class: "unsure" }, "Consistent, with classes undecided")];
  return [html("h2", { class: tone(verdict) }, word)];
}

/**
 * @param {string} name
 * @param {Report} report
 * @returns {string}
 */
function facts(name, { ontology, timings_ms }) {
  const total = timings_ms && Object.values(timings_ms).reduce((sum, time) => sum + time, 0);
  const axioms = count(ontology?.axioms ?? 0, "axiom");
  const time = total && (total < 1000 ? `${total.toFixed(1)} ms` : `${(total / 1000).toFixed(1)} s`);
  return [name, ontology?.format, ontology && axioms, ontology?.expressivity, time].filter(Boolean).join(" · ");
}

/**
 * The justifications of an inconsistency, or of the one thing that a job from elsewhere asked about.
 *
 * @param {Report} report
 * @param {Upload} upload
 * @returns {Child}
 */
function explanation(report, upload) {
  const [first] = report.justifications ?? [];
  if (!first) return undefined;
  const isClash = report.verdict === "inconsistent";
  /** @param {Step[]} steps */
  const title = (steps) => {
    if (!isClash) return `Because of ${count(steps.length, "axiom")}`;
    return steps.length === 1 ? "This axiom cannot hold" : `These ${steps.length} axioms cannot all hold`;
  };
  const lacksRepairs = isClash && !report.repairs;
  const repaired = lacksRepairs
    ? ask(upload, "consistency", { repairs: "3" }, (fuller) => fuller)
    : Promise.resolve(report);
  const rest = repairsAndCopy(title(first), report, repaired);
  return html("section", {}, ...justifications(report, title), diagram(first), ...rest);
}

/**
 * @param {Upload} upload
 * @returns {Child[]}
 */
function axiomForm(upload) {
  const field = document.createElement("input");
  const placeholder = "Cat SubClassOf 'pet animal'";
  Object.assign(field, { required: true, placeholder, spellcheck: false, ariaLabel: "Axiom in Manchester syntax" });
  const [form, answer] = [html("form", { class: "row" }, field, html("button", {}, "Why?")), html("div", {})];
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    refill(answer, why(upload, { axiom: field.value }, field.value));
  });
  return [form, answer];
}

/**
 * @param {string} title
 * @param {Warning[]} all
 * @returns {Child}
 */
function findings(title, all) {
  if (all.length === 0) return undefined;
  const element = fold([`${title} (${all.length.toLocaleString("en")})`], () => [paged(all, warning, html("ul", {}))]);
  element.toggleAttribute("open", all.length <= 5);
  return element;
}

/**
 * @param {Warning} warning
 * @returns {HTMLElement}
 */
function warning(warning) {
  const code = html("code", { class: "unsure" }, warning.code);
  return html("li", {}, code, ` ${warning.message} `, html("span", { class: "quiet" }, place(warning)));
}
