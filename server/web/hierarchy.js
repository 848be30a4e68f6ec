// The inferred class hierarchy. Only the rows that have been opened or found are drawn, a page at a time.

import { getAxioms } from "./api.js";
import { count, fold, html, linkButton, paged, refill, save } from "./dom.js";
import { nameOf, why } from "./explanation.js";
import { ask, awaited } from "./follow-up.js";

/**
 * @import { Link, Report } from "./api.js"
 * @import { Child } from "./dom.js"
 * @import { Upload } from "./follow-up.js"
 * @typedef {{ iri: string, name: string, words: string, equivalents: Link[], parents: Link[], open: boolean,
 *   children: Branch[] }} Entry
 * @typedef {{ entry: Entry, link: Link }} Branch a class, and its link to one parent
 */

const THING = "http://www.w3.org/2002/07/owl#Thing";
const NOTHING = "http://www.w3.org/2002/07/owl#Nothing";

const SYNTAXES = [
  { name: "Turtle", extension: "ttl", type: "text/turtle" },
  { name: "RDF/XML", extension: "owl", type: "application/rdf+xml" },
  { name: "OWL/XML", extension: "owx", type: "application/owl+xml" },
  { name: "functional syntax", extension: "ofn", type: "text/owl-functional" },
];

const { compare } = new Intl.Collator(undefined, { numeric: true });

/**
 * @param {Report} report
 * @param {Upload} upload
 * @returns {HTMLElement}
 */
export function hierarchy(report, upload) {
  const draw = (/** @type {Report} */ classified) => new Tree(classified, upload).draw();
  const content = () =>
    report.inferences ? draw(report) : [awaited("Classifying…", ask(upload, "classification", {}, draw))];
  return fold(["Inferred hierarchy"], content);
}

class Tree {
  /** @type {Map<string, Entry>} */
  entries = new Map();
  view = html("div", { class: "tree" });
  search = document.createElement("input");

  /**
   * @param {Report} report
   * @param {Upload} upload
   */
  constructor(report, upload) {
    this.report = report;
    this.upload = upload;
    for (const { iri, equivalents = [], parents = [], open = false } of report.inferences?.classes ?? []) {
      const members = [iri, ...equivalents.map((link) => link.iri)];
      const words = members.map((member) => `${nameOf(report, member)}\n${member.split(/[#/]/).at(-1)}`).join("\n");
      const name = iri === THING ? "owl:Thing" : nameOf(report, iri);
      const entry = { iri, name, words: `\n${words.toLowerCase()}\n`, equivalents, parents, open, children: [] };
      if (iri !== NOTHING) this.entries.set(iri, entry);
    }
    for (const entry of this.entries.values()) {
      for (const link of entry.parents) this.entries.get(link.iri)?.children.push({ entry, link });
    }
  }

  /** @returns {Child[]} */
  draw() {
    const { message, unsatisfiable_classes: empty = [] } = this.report;
    const note = message && html("p", { class: "unsure" }, message);
    if (this.entries.size === 0) return [note || "There is no hierarchy."];
    const all = [...this.entries.values()];
    const classes = all.reduce((sum, entry) => sum + 1 + entry.equivalents.length, -1);
    const inferred = all.flatMap((entry) => [...entry.parents, ...entry.equivalents]).filter((link) => link.inferred);
    const facts = [count(classes, "class", "classes"), `${count(inferred.length, "inferred link")}, marked “why?”`];
    if (empty.length > 0) facts.push(`${empty.length.toLocaleString("en")} unsatisfiable, not shown`);
    const showInferred = () => {
      this.search.value = "";
      this.showFound(all.filter((entry) => [...entry.parents, ...entry.equivalents].some((link) => link.inferred)));
    };
    Object.assign(this.search, {
      type: "search",
      placeholder: "Search by name or ID",
      ariaLabel: "Search the hierarchy",
    });
    this.search.addEventListener("input", () => this.find());
    this.find();
    const list = inferred.length > 0 && linkButton("List the inferred", "List the inferred", showInferred);
    return [note, html("p", { class: "row quiet" }, facts.join(" · "), list), this.search, this.view, this.downloads()];
  }

  /** Whole names come first, and then those that start with the text. */
  find() {
    const text = this.search.value.trim().toLowerCase();
    const top = this.entries.get(THING);
    if (text === "") return refill(this.view, top && html("ul", {}, this.row(top, [], true)));
    // An OBO identifier is written with a colon, and its IRI with an underscore.
    const spellings = [text, text.split(/[#/]/).at(-1)?.replace(":", "_") || text];
    /** @type {Entry[][]} */
    const ranks = [[], [], []];
    for (const entry of this.entries.values()) {
      const found = spellings.find((spelling) => entry.words.includes(spelling));
      if (found)
        ranks[[`\n${found}\n`, `\n${found}`, found].findIndex((form) => entry.words.includes(form))]?.push(entry);
    }
    this.showFound(ranks.flat());
  }

  /**
   * Each with the classes that it is directly under.
   *
   * @param {Entry[]} found
   * @param {boolean} isOpen
   */
  showFound(found, isOpen = false) {
    const back = () => {
      this.search.value = "";
      this.find();
      this.search.focus();
    };
    const status = html("span", { role: "status" }, count(found.length, "match", "matches"));
    const heading = html("p", { class: "row quiet" }, status, linkButton("Back to the top", "Back to the top", back));
    refill(
      this.view,
      heading,
      paged(found, (entry) => this.row(entry, entry.parents, isOpen, true), html("ul", {})),
    );
  }

  /**
   * @param {Entry} entry
   * @param {Link[]} links to the parents that it is shown under
   * @param {boolean} isOpen
   * @param {boolean} namesParents whether those are not already above it on the page
   * @returns {HTMLElement}
   */
  row(entry, links, isOpen, namesParents = false) {
    const [reason, below] = [html("div", { class: "reason" }), html("div", {})];
    const line = html("div", { class: "line" }, html("span", { class: "name", title: entry.iri }, entry.name));
    /** @type {(link: Link, keyword: string) => Child} */
    const explainer = (link, keyword) => link.inferred && this.whyButton(entry, keyword, link, reason);
    for (const link of links) {
      const parent = this.entries.get(link.iri);
      const up =
        namesParents && parent && linkButton(parent.name, `Show ${parent.name}`, () => this.showFound([parent], true));
      line.append(html("span", { class: "quiet" }, up && "under ", up, explainer(link, "SubClassOf")));
    }
    for (const link of entry.equivalents) {
      const name = html("span", { title: link.iri }, `≡ ${nameOf(this.report, link.iri)}`);
      line.append(html("span", {}, name, explainer(link, "EquivalentTo")));
    }
    if (entry.open) line.append(html("span", { class: "unsure" }, "may have more parents"));
    return html("li", {}, this.opener(entry, below, isOpen), html("div", {}, line, reason, below));
  }

  /**
   * @param {Entry} entry
   * @param {HTMLElement} below where its children go
   * @param {boolean} isOpen
   * @returns {HTMLElement}
   */
  opener({ name, children }, below, isOpen) {
    if (children.length === 0) return html("span", {});
    const button = html("button", { type: "button", class: "opener", "aria-label": `Subclasses of ${name}` });
    /** @param {boolean} open */
    const set = (open) => {
      button.ariaExpanded = String(open);
      if (open) children.sort((a, b) => compare(a.entry.name, b.entry.name));
      refill(below, open && paged(children, ({ entry, link }) => this.row(entry, [link], false), html("ul", {})));
    };
    button.addEventListener("click", () => set(button.ariaExpanded !== "true"));
    set(isOpen);
    return button;
  }

  /**
   * @param {Entry} entry
   * @param {string} keyword
   * @param {Link} link
   * @param {HTMLElement} reason where the answer goes
   * @returns {HTMLElement}
   */
  whyButton(entry, keyword, link, reason) {
    const claim = `${entry.name} ${keyword} ${nameOf(this.report, link.iri)}`;
    const button = html(
      "button",
      { type: "button", class: "inferred", title: `Inferred: ${claim}`, "aria-label": `Why ${claim}` },
      "why?",
    );
    button.addEventListener("click", () => {
      const wasShown = reason.dataset.claim === claim;
      // It takes the tree's whole width, however deep its row is.
      reason.style.setProperty("--inset", `${(reason.parentElement?.offsetLeft ?? 0) - this.view.offsetLeft}px`);
      reason.dataset.claim = wasShown ? "" : claim;
      refill(reason, !wasShown && why(this.upload, { axiom: `<${entry.iri}> ${keyword} <${link.iri}>` }, claim));
    });
    return button;
  }

  /** @returns {HTMLElement} */
  downloads() {
    const status = html("div", {});
    const buttons = SYNTAXES.map(({ name, extension, type }) =>
      linkButton(name, `Download the hierarchy in ${name}`, () => {
        const saved = ask(this.upload, "classification", {}, async (_, id) => {
          save(await getAxioms(id, type), `inferred.${extension}`);
          return [];
        });
        refill(status, awaited("Writing…", saved));
      }),
    );
    return html(
      "div",
      {},
      html("p", { class: "row" }, html("span", { class: "quiet" }, "Download in"), ...buttons),
      status,
    );
  }
}
