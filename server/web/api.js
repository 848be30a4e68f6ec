// The HTTP API. Paths are relative, so the page also works under a proxy's prefix.

/**
 * @typedef {{ file?: string, line?: number, column?: number }} Place
 * @typedef {{ text: string, idle?: boolean }} Phrase
 * @typedef {Place & { axiom: string, phrases?: Phrase[], functional?: string, depth?: number, entities?: string[],
 *   source?: string }} Step
 * @typedef {Place & { code: string, message: string }} Warning
 * @typedef {Place & { status: number, detail: string, help?: string,
 *   excerpt?: { before: string, after: string } }} Problem
 * @typedef {{ classes: number, checked: boolean }} Mends
 * @typedef {{ justifications?: Step[][], minimal?: boolean, repairs?: Step[][], mends?: Mends[] }} Reasons
 * @typedef {Reasons & { subject: string, heirs?: number }} Explanation
 * @typedef {{ roots: string[], classes: number, shared?: Step[] }} Cause
 * @typedef {{ file: string, iri?: string, found: string, imported_by?: string }} ReadDocument
 * @typedef {{ iri: string, inferred?: boolean }} Link
 * @typedef {{ iri: string, equivalents?: Link[], parents?: Link[], open?: boolean }} ClassNode
 * @typedef {Reasons & { verdict: string, reason?: string, message?: string, warnings?: Warning[], denied?: Warning[],
 *   unsatisfiable_classes?: string[], root_unsatisfiable_classes?: string[], undecided_classes?: string[],
 *   causes?: Cause[], explanations?: Explanation[], names?: Record<string, string>,
 *   inferences?: { classes: ClassNode[] }, documents?: ReadDocument[], main_files?: string[],
 *   ontology?: { format?: string, axioms?: number, expressivity?: string },
 *   timings_ms?: Record<string, number> }} Report
 * @typedef {{ id: string, name: string, status: string, created_at: string, verdict?: string,
 *   unsatisfiable_classes?: number, result?: Report, error?: Problem }} Job
 * @typedef {Record<string, string>} Query
 * @typedef {{ signal?: AbortSignal, body?: FormData, onProgress?: (fraction: number) => void,
 *   accept?: string }} Extras
 */

export class Refusal extends Error {
  /** @param {Problem} problem its status is 0 if there was no answer */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {unknown} error
 * @returns {Problem}
 */
export function problemOf(error) {
  return error instanceof Refusal ? error.problem : { status: 0, detail: String(error) };
}

/** @param {string} token kept until the tab closes */
export function useToken(token) {
  sessionStorage.setItem("relowl-token", token);
}

/**
 * Uses XMLHttpRequest, because fetch cannot report how far an upload has got.
 *
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {Extras} extras
 * @returns {Promise<T>}
 */
function call(method, path, { signal, body, onProgress, accept } = {}) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    const token = sessionStorage.getItem("relowl-token");
    request.open(method, path);
    if (accept) request.setRequestHeader("Accept", accept);
    if (token) request.setRequestHeader("Authorization", `Bearer ${token}`);
    if (method === "POST") request.setRequestHeader("Prefer", "respond-async");
    if (onProgress) request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    signal?.addEventListener("abort", () => request.abort());
    request.onloadend = () => {
      const { status, responseText } = request;
      const isJson = request.getResponseHeader("Content-Type")?.includes("json");
      const response = isJson && responseText ? JSON.parse(responseText) : null;
      if (status >= 200 && status < 300) return resolve(accept ? responseText : response);
      if (status === 401) dispatchEvent(new Event("unauthorized"));
      const detail = status ? `the server answered with status ${status}` : "the server cannot be reached";
      reject(new Refusal({ status, detail, ...response }));
    };
    request.send(body);
  });
}

/**
 * @param {"consistency" | "classification"} route
 * @param {Query} query
 * @param {File[]} files none if the query names an earlier upload
 * @param {Extras} extras
 * @returns {Promise<Job>}
 */
export function submit(route, query, files = [], extras = {}) {
  const body = files.length > 0 ? new FormData() : undefined;
  for (const file of files) body?.append("file", file);
  return call("POST", `${route}?${new URLSearchParams(query)}`, { ...extras, body });
}

/**
 * @param {string} id a classification that is done
 * @param {string} accept the media type of a syntax
 * @returns {Promise<string>}
 */
export function getAxioms(id, accept) {
  return call("GET", `jobs/${encodeURIComponent(id)}/axioms`, { accept });
}

/**
 * @param {string} id
 * @param {number} wait seconds
 * @param {AbortSignal} signal
 * @returns {Promise<Job>}
 */
export function getJob(id, wait, signal) {
  return call("GET", `jobs/${encodeURIComponent(id)}?wait=${wait}`, { signal });
}

/**
 * @param {string} id
 * @returns {Promise<Job | null>} the job if it was cancelled, or null if it had ended and is deleted
 */
export function removeJob(id) {
  return call("DELETE", `jobs/${encodeURIComponent(id)}`);
}

/**
 * @param {number} limit
 * @returns {Promise<{ jobs: Job[], next?: number }>}
 */
export function listJobs(limit) {
  return call("GET", `jobs?limit=${limit}`);
}

/**
 * @param {Job} job
 * @returns {boolean}
 */
export function isLive(job) {
  return job.status === "queued" || job.status === "running";
}
