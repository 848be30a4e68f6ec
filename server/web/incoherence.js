// The unsatisfiable classes: their root causes first, then the best repairs, then the classes that only inherit.

import { count, fold, html, paged, refill } from "./dom.js";
import { axiom, effect, foldedDiagram, justifications, nameOf, repair, repairsAndCopy, why } from "./explanation.js";
import { ask, awaited } from "./follow-up.js";

/**
 * @import { Cause, Explanation, Mends, Report, Step } from "./api.js"
 * @import { Child } from "./dom.js"
 * @import { Upload } from "./follow-up.js"
 */

const BEST_REPAIRS = 3;

/**
 * @param {Report} report
 * @param {Upload} upload
 * @returns {Child[]}
 */
export function incoherence(report, upload) {
  const { unsatisfiable_classes: classes = [], undecided_classes: undecided = [], explanations = [] } = report;
  const roots = new Set(report.root_unsatisfiable_classes);
  const explained = new Map(explanations.map((one) => [one.subject, one]));
  const heirs = report.root_unsatisfiable_classes ? classes.filter((iri) => !roots.has(iri)) : [];
  /** @type {Cause[]} */
  const unexplained = [...roots].filter((iri) => !explained.has(iri)).map((iri) => ({ roots: [iri], classes: 0 }));
  const causes = [...(report.causes ?? []), ...unexplained];
  const repaired = withRepairs(report, upload);

  /** @param {string} iri */
  const entry = (iri) => {
    const [name, explanation] = [nameOf(report, iri), explained.get(iri)];
    const claim = `${name} is unsatisfiable`;
    const reach = explanation?.heirs && `takes ${count(explanation.heirs, "class", "classes")} with it`;
    const summary = [html("strong", { title: iri }, name), " ", html("span", { class: "quiet" }, reach || undefined)];
    const content = () => {
      if (!explanation) return [why(upload, { class: `<${iri}>` }, claim)];
      const own = repaired.then((all) => all.find((one) => one.subject === iri) ?? {});
      const title = (/** @type {Step[]} */ steps) => `${claim}, because of ${count(steps.length, "axiom")}`;
      return [
        ...justifications(explanation, title),
        foldedDiagram(explanation),
        ...repairsAndCopy(claim, explanation, own),
      ];
    };
    return html(
      "li",
      {},
      fold(summary, () => [...content(), html("code", { class: "quiet" }, iri)]),
    );
  };

  /** @param {Cause} cause */
  const group = ({ roots: members, classes: reach, shared = [] }) => {
    if (members.length === 1) return entry(members[0] ?? "");
    const clash = shared.at(-1);
    const summary = [
      html("strong", {}, `${members.length} roots share `),
      html("code", {}, clash?.axiom),
      html("span", { class: "quiet" }, shared.length > 1 && ` and ${shared.length - 1} more`, ` · ${reach} classes`),
    ];
    const content = () => [...shared.map(axiom), paged(members, entry, html("ul", { class: "folds" }))];
    return html("li", {}, fold(summary, content));
  };

  const undecidedEntry = (/** @type {string} */ iri) => html("li", { title: iri }, nameOf(report, iri));
  return [
    causes.length > 0 &&
      html(
        "section",
        { id: "roots" },
        html("h3", {}, `Root causes (${causes.length.toLocaleString("en")})`),
        paged(causes, group, html("ul", { class: "folds" })),
      ),
    Boolean(report.causes) &&
      html(
        "section",
        { id: "best" },
        html("h3", {}, "Where to start"),
        awaited("Looking for repairs…", repaired.then(best)),
      ),
    heirs.length > 0 &&
      fold([`Classes that inherit a fault (${heirs.length.toLocaleString("en")})`], () =>
        filtered(report, heirs, entry),
      ),
    undecided.length > 0 &&
      fold([`Undecided classes (${undecided.length.toLocaleString("en")})`], () =>
        filtered(report, undecided, undecidedEntry),
      ),
  ];
}

/**
 * @param {Report} report
 * @param {Upload} upload
 * @returns {Promise<Explanation[]>}
 */
async function withRepairs({ causes, explanations = [] }, upload) {
  if (!causes || explanations.some((one) => one.repairs?.length)) return explanations;
  return ask(upload, "consistency", { unsatisfiable: "roots" }, (report) => report.explanations ?? []);
}

/**
 * @param {Explanation[]} explanations
 * @returns {Child[]} the best repair of each root, of which those that mend the most
 */
function best(explanations) {
  /** @type {Map<string, { steps: Step[], mends: Mends }>} */
  const distinct = new Map();
  for (const { repairs = [], mends: effects = [] } of explanations) {
    const shown = explanations.length === 1 ? BEST_REPAIRS : 1;
    repairs.slice(0, shown).forEach((steps, index) => {
      const mends = effects[index];
      if (mends) distinct.set(JSON.stringify(steps), { steps, mends });
    });
  }
  const ranked = [...distinct.values()].sort((a, b) => b.mends.classes - a.mends.classes).slice(0, BEST_REPAIRS);
  if (ranked.length === 0) return [html("p", { class: "quiet" }, "No repair was found.")];
  const basis = ranked.every(({ mends }) => mends.checked)
    ? "Each count was checked by reasoning without the axiom. A class that stays has a further fault, which the next check will show."
    : "A count with “at most” was not checked: it counts the classes for which no other fault is known.";
  return [
    html("ul", { class: "repairs" }, ...ranked.map(({ steps, mends }) => repair(steps, effect(mends)))),
    html("p", { class: "quiet" }, basis),
  ];
}

/**
 * @param {Report} report
 * @param {string[]} iris
 * @param {(iri: string) => HTMLElement} render
 * @returns {Child[]}
 */
function filtered(report, iris, render) {
  const field = document.createElement("input");
  Object.assign(field, { type: "search", placeholder: "Filter by name or IRI", ariaLabel: "Filter the classes" });
  const list = html("div", {});
  const draw = () => {
    const text = field.value.trim().toLowerCase();
    const matches = iris.filter((iri) => `${nameOf(report, iri)} ${iri}`.toLowerCase().includes(text));
    refill(list, matches.length > 0 ? paged(matches, render, html("ul", { class: "folds" })) : "No class matches.");
  };
  field.addEventListener("input", draw);
  draw();
  return [iris.length > 10 && field, list];
}
