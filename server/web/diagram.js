// The diagram of a clash: each axiom is joined to the entities that it mentions, in rows by their distance from
// where the argument starts.

import { html, svg } from "./dom.js";

/**
 * @import { Step } from "./api.js"
 * @typedef {{ label: string, title: string, kind: string, links: Box[], x: number, y: number }} Box
 */

const MAX_BOXES = 60;
const MAX_LABEL = 24;
const [LETTER_WIDTH, PADDING, GAP, BOX_HEIGHT, ROW_HEIGHT] = [7.3, 16, 18, 22, 38];

/**
 * @param {string} title
 * @param {string} text
 * @param {string} kind
 * @returns {Box}
 */
function box(title, text, kind) {
  const letters = [...text];
  const label = letters.length > MAX_LABEL ? `${letters.slice(0, MAX_LABEL - 1).join("")}…` : text;
  return { label, title, kind, links: [], x: 0, y: 0 };
}

/** @type {(box: Box) => number} */
const widthOf = (box) => box.label.length * LETTER_WIDTH + PADDING;

/** @type {(row: Box[]) => number} */
const rowWidth = (row) => row.reduce((sum, box) => sum + widthOf(box) + GAP, 0);

/**
 * The word that says what kind of axiom it is, such as SubClassOf.
 *
 * @param {Step} step
 * @returns {string}
 */
function keyword({ axiom, entities = [] }) {
  const words = axiom.replace(/'[^']*'|"[^"]*"|<[^>]*>/g, " ").split(/[\s,()]+/);
  return words.find((word) => /^[A-Z][A-Za-z]+:?$/.test(word) && !entities.includes(word))?.replace(":", "") ?? "";
}

/**
 * @param {Step[]} steps
 * @returns {Box[]} the entities in order of first mention, then the axioms
 */
function connect(steps) {
  /** @type {Map<string, Box>} */
  const entities = new Map();
  const axioms = steps.map((step, index) => {
    const kind = index === steps.length - 1 ? "axiom clash" : "axiom";
    const axiom = box(step.axiom, `${index + 1} ${keyword(step)}`.trim(), kind);
    const text = step.phrases?.map((phrase) => (phrase.idle ? "" : phrase.text)).join(" ") ?? step.axiom;
    const names = [...new Set(step.entities)].filter((name) => text.includes(name));
    names.sort((a, b) => text.indexOf(a) - text.indexOf(b));
    for (const name of names) {
      const entity = entities.get(name) ?? box(name, name, "entity");
      entities.set(name, entity);
      entity.links.push(axiom);
      axiom.links.push(entity);
    }
    return axiom;
  });
  return [...entities.values(), ...axioms];
}

/**
 * Breadth first, so that every link joins two neighbouring rows.
 *
 * @param {Box[]} boxes
 * @returns {Box[][]}
 */
function arrange(boxes) {
  const unplaced = new Set(boxes);
  const rows = [];
  for (const start of boxes) {
    let row = unplaced.delete(start) ? [start] : [];
    while (row.length > 0) {
      rows.push(row);
      row = row.flatMap((box) => box.links).filter((box) => unplaced.delete(box));
    }
  }
  return rows;
}

/**
 * @param {Box} axiom
 * @param {Box} entity
 * @returns {SVGElement}
 */
function link(axiom, entity) {
  const edge = (Math.sign(entity.y - axiom.y) * BOX_HEIGHT) / 2;
  const [from, to] = [axiom.y + edge, entity.y - edge];
  return svg("path", { class: axiom.kind, d: `M${axiom.x},${from} L${entity.x},${to}` });
}

/**
 * @param {Box} box
 * @returns {SVGElement}
 */
function draw(box) {
  const [width, height] = [widthOf(box), BOX_HEIGHT];
  return svg(
    "g",
    { class: box.kind, transform: `translate(${box.x},${box.y})` },
    svg("title", {}, box.title),
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: box.kind === "entity" ? 3 : height / 2 }),
    svg("text", {}, box.label),
  );
}

/**
 * @param {Step[]} steps
 * @returns {HTMLElement | undefined} nothing where a picture would be too large to help
 */
export function diagram(steps) {
  const boxes = connect(steps);
  if (boxes.length > MAX_BOXES || boxes.length === steps.length) return undefined;
  const rows = arrange(boxes);
  const [width, height] = [Math.max(...rows.map(rowWidth)), rows.length * ROW_HEIGHT];
  rows.forEach((row, index) => {
    let left = (width - rowWidth(row) + GAP) / 2;
    for (const box of row) {
      [box.x, box.y] = [left + widthOf(box) / 2, (index + 0.5) * ROW_HEIGHT];
      left += widthOf(box) + GAP;
    }
  });
  const links = boxes.flatMap((box) => (box.kind === "entity" ? [] : box.links.map((end) => link(box, end))));
  const attributes = { class: "diagram", width, viewBox: `0 0 ${width} ${height}`, role: "img" };
  const picture = svg("svg", { ...attributes, "aria-label": "Diagram of the axioms" }, ...links, ...boxes.map(draw));
  // It shrinks to fit while it stays readable, and scrolls beyond that.
  picture.style.minWidth = `${0.75 * width}px`;
  const caption = html("figcaption", {}, "Each axiom is joined to what it mentions. The last completes the argument.");
  return html("figure", {}, picture, caption);
}
