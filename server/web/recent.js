// The list of recent jobs.

import { isLive, listJobs, removeJob } from "./api.js";
import { byId, html, linkButton } from "./dom.js";
import { withoutFollowUps } from "./follow-up.js";
import { tone } from "./report.js";

/** @import { Job } from "./api.js" */

const PAGE = 8;
const POLL_MS = 2000;

const list = byId("recent", HTMLElement);
const older = byId("older", HTMLButtonElement);
let shown = PAGE;
let drawn = "";
let timer = 0;

older.addEventListener("click", () => {
  shown += PAGE;
  refresh();
});

/** Loads the list, and keeps doing so while a job in it is live. */
export async function refresh() {
  const page = await listJobs(shown).catch(() => undefined);
  if (!page) return;
  page.jobs = await withoutFollowUps(page.jobs);
  clearTimeout(timer);
  if (page.jobs.some(isLive)) timer = window.setTimeout(refresh, POLL_MS);
  const state = JSON.stringify([page, location.hash]);
  if (state === drawn) return;
  drawn = state;
  older.hidden = page.next === undefined;
  // Keyboard users keep their place in the list.
  const controls = () => [...list.querySelectorAll("a, button")].filter((control) => control instanceof HTMLElement);
  const focused = controls().findIndex((control) => control.matches(":focus"));
  list.replaceChildren(...(page.jobs.length ? page.jobs.map(entry) : [html("li", { class: "quiet" }, "None yet.")]));
  controls()[focused]?.focus();
}

/**
 * @param {Job} job
 * @returns {HTMLElement}
 */
function entry(job) {
  const created = new Date(job.created_at);
  const today = created.toDateString() === new Date().toDateString();
  const when = today ? created.toLocaleTimeString([], { timeStyle: "short" }) : created.toLocaleDateString();
  const href = `#${job.id}`;
  const word = job.unsatisfiable_classes ? "incoherent" : (job.verdict ?? job.status);
  const action = isLive(job) ? "Cancel" : "Delete";
  return html(
    "li",
    {},
    html("a", href === location.hash ? { href, "aria-current": "true" } : { href }, job.name),
    html("span", { class: tone(word) }, word),
    html("time", { class: "quiet", datetime: job.created_at }, when),
    linkButton(action, `${action} ${job.name}`, () => removeJob(job.id).then(refresh, refresh)),
  );
}
