// Further questions about the upload of a job. Each is a job of its own, which is deleted once it is answered.

import { getJob, isLive, problemOf, Refusal, removeJob, submit } from "./api.js";
import { byId, html, refill } from "./dom.js";

/**
 * @import { Job, Query, Report } from "./api.js"
 * @import { Child } from "./dom.js"
 * @typedef {{ query: Query, signal: AbortSignal }} Upload how to name it, and when it is no longer on show
 */

/** @type {Set<Promise<Job>>} */
const submissions = new Set();

/**
 * @template T
 * @param {Upload} upload
 * @param {"consistency" | "classification"} route
 * @param {Query} question
 * @param {(report: Report, id: string) => T | Promise<T>} use runs while the job is still there
 * @returns {Promise<T>}
 */
export async function ask({ query, signal }, route, question, use) {
  const lenient = String(byId("lenient", HTMLInputElement).checked);
  const submission = submit(route, { ...query, lenient, ...question });
  submissions.add(submission);
  let job = await submission;
  const { id } = job;
  try {
    do job = await getJob(id, 20, signal);
    while (isLive(job));
    if (!job.result) throw new Refusal(job.error ?? { status: 409, detail: "the question was cancelled" });
    return await use(job.result, id);
  } finally {
    // A live job is cancelled by the first request, and deleted by the second.
    await removeJob(id)
      .then((cancelled) => cancelled && removeJob(id))
      .catch(() => {});
  }
}

/**
 * @param {Job[]} jobs
 * @returns {Promise<Job[]>}
 */
export async function withoutFollowUps(jobs) {
  const outcomes = await Promise.allSettled(submissions);
  const own = new Set(outcomes.map((outcome) => outcome.status === "fulfilled" && outcome.value.id));
  return jobs.filter((job) => !own.has(job.id));
}

/**
 * @param {string} waiting what to say meanwhile
 * @param {Promise<Child[]>} answer
 * @returns {HTMLElement} which fills with the answer, or with what went wrong
 */
export function awaited(waiting, answer) {
  const element = html("div", { class: "stack", "aria-busy": "true" }, html("p", { class: "quiet" }, waiting));
  const excuse = (/** @type {unknown} */ error) => {
    const { status, detail, help } = problemOf(error);
    const text = status === 404 ? "The server no longer has these files. Check them again to ask more." : detail;
    return [html("p", { class: "unsure" }, text), status !== 404 && help && html("p", {}, help)];
  };
  answer.catch(excuse).then((children) => {
    refill(element, ...children);
    element.removeAttribute("aria-busy");
  });
  return element;
}
