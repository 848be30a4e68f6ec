// The form, and following one job from upload to verdict. The address's fragment names the job on show.

import { getJob, isLive, problemOf, Refusal, removeJob, submit, useToken } from "./api.js";
import { mainOptions, PICK, TOGETHER } from "./documents.js";
import { byId, html, linkButton } from "./dom.js";
import { refresh } from "./recent.js";
import { showJob, showNote, showProblem } from "./report.js";

/** @import { Choice } from "./documents.js" */

const PASTED = "pasted text";
const ARCHIVE = /\.(zip|tar|tgz|tar\.gz)$/i;

const form = byId("check", HTMLFormElement);
const text = byId("text", HTMLTextAreaElement);
const picker = byId("picker", HTMLInputElement);
const main = byId("main", HTMLSelectElement);
const drop = byId("drop", HTMLElement);
const signIn = byId("sign-in", HTMLFormElement);
const outcome = byId("outcome", HTMLElement);
const progress = byId("progress", HTMLElement);
const bar = byId("bar", HTMLProgressElement);

/** @type {Map<string, File>} */
const chosen = new Map();
let textName = PASTED;
/** Stops the upload or the wait that the page is showing. */
let current = new AbortController();
let cancel = () => {};

/** @param {Iterable<File>} files to add to those chosen */
function choose(files) {
  for (const file of files) chosen.set(file.name, file);
  const items = [...chosen.keys()].map((name) => {
    const remove = linkButton("Remove", `Remove ${name}`, () => {
      chosen.delete(name);
      choose([]);
      byId("choose", HTMLElement).focus();
    });
    return html("li", {}, html("span", {}, name), remove);
  });
  byId("files", HTMLElement).replaceChildren(...items);
  byId("paste", HTMLElement).hidden = chosen.size > 0;
  // Files that were chosen one by one are all meant. An archive also holds examples, tests and releases.
  const documents = [...chosen.keys()].filter((name) => !ARCHIVE.test(name) && !name.startsWith("catalog"));
  const hasArchive = [...chosen.keys()].some((name) => ARCHIVE.test(name));
  main.replaceChildren(...mainOptions([...(hasArchive ? [PICK, TOGETHER] : [TOGETHER, PICK]), ...documents]));
  byId("main-row", HTMLElement).hidden = !hasArchive && documents.length < 2;
}

/**
 * @param {string} stage
 * @param {number} [fraction] how much is done, where that is known
 */
function showProgress(stage, fraction) {
  progress.hidden = false;
  byId("stage", HTMLElement).textContent = stage;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
}

/** @param {(signal: AbortSignal) => Promise<void>} activity takes the place of whatever was going on */
async function start(activity) {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  try {
    await activity(signal);
  } catch (error) {
    if (signal.aborted) return;
    showProblem(problemOf(error));
  }
  if (progress.contains(document.activeElement)) outcome.focus();
  progress.hidden = true;
  outcome.scrollIntoView({ block: "nearest" });
  refresh();
}

/**
 * Waits for a job and shows its end. The job is safe on the server, so an outage only prolongs the wait.
 *
 * @param {string} id
 * @param {AbortSignal} signal
 */
async function follow(id, signal) {
  let job = await getJob(id, 0, signal);
  cancel = () => removeJob(id).catch(() => showProgress("Could not cancel"));
  if (isLive(job)) showNote(`Checking ${job.name}`);
  refresh();
  const since = Date.now();
  while (isLive(job)) {
    const seconds = Math.round((Date.now() - since) / 1000);
    showProgress(`${job.status === "queued" ? "Waiting for a worker" : "Reasoning"}, ${seconds} s`);
    try {
      job = await getJob(id, 1, signal);
    } catch (error) {
      const outage = error instanceof Refusal && (error.problem.status === 0 || error.problem.status > 500);
      if (signal.aborted || !outage) throw error;
      showProgress("Reconnecting");
      await new Promise((resolve) => setTimeout(resolve, 1000));
      signal.throwIfAborted();
    }
  }
  showJob(job, {
    signal,
    choice: history.state ?? undefined,
    recheck: (choice) => start((next) => recheck(choice, next)),
  });
}

/** @param {AbortSignal} signal */
async function check(signal) {
  if (chosen.size === 0 && text.value.trim() === "") {
    text.focus();
    return showNote("Choose a file, paste an ontology or pick a sample first.");
  }
  const files = chosen.size > 0 ? [...chosen.values()] : [new File([text.value], textName)];
  cancel = () => start(async () => showNote("The upload was cancelled."));
  showNote("Uploading");
  showProgress("Uploading", 0);
  const onProgress = (/** @type {number} */ done) => showProgress("Uploading", done);
  const hasChoice = !byId("main-row", HTMLElement).hidden;
  const job = await submit("consistency", checkQuery(hasChoice ? main.value : TOGETHER), files, { signal, onProgress });
  const names = [...main.options].map((option) => option.value).filter((name) => chosen.has(name));
  const choice = hasChoice ? { upload: job.id, names, main: main.value } : null;
  history.pushState(choice, "", `#${job.id}`);
  await follow(job.id, signal);
}

/**
 * Checks an earlier upload with another main file.
 *
 * @param {Choice} choice
 * @param {AbortSignal} signal
 */
async function recheck(choice, signal) {
  const job = await submit("consistency", { ...checkQuery(choice.main), upload: choice.upload }, [], { signal });
  history.pushState(choice, "", `#${job.id}`);
  await follow(job.id, signal);
}

/**
 * @param {string} mainFile
 * @returns {Record<string, string>}
 */
function checkQuery(mainFile) {
  const option = (/** @type {string} */ id) => String(byId(id, HTMLInputElement).checked);
  const switches = { explain: "true", keep: "true", coherence: option("coherence"), lenient: option("lenient") };
  return { ...switches, main: mainFile };
}

/**
 * @param {string} name
 * @param {AbortSignal} signal
 */
async function checkSample(name, signal) {
  text.value = await (await fetch(`samples/${name}`, { signal })).text();
  textName = name;
  chosen.clear();
  choose([]);
  await check(signal);
}

function revisit() {
  const id = location.hash.slice(1);
  if (id) start((signal) => follow(id, signal));
  else refresh();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  start(check);
});
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
text.addEventListener("input", () => {
  textName = PASTED;
});
for (const button of form.querySelectorAll("button")) {
  const { sample } = button.dataset;
  if (sample) button.addEventListener("click", () => start((signal) => checkSample(sample, signal)));
}
byId("cancel", HTMLElement).addEventListener("click", () => cancel());
byId("choose", HTMLElement).addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  choose(picker.files ?? []);
  picker.value = "";
});

// The whole page takes a drop: one that missed the box would otherwise make the browser leave for the file.
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  drop.classList.add("over");
});
addEventListener("dragleave", () => drop.classList.remove("over"));
addEventListener("drop", (event) => {
  drop.classList.remove("over");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  choose(event.dataTransfer.files);
});

addEventListener("unauthorized", () => {
  signIn.hidden = false;
});
signIn.addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(byId("token", HTMLInputElement).value.trim());
  signIn.hidden = true;
  signIn.reset();
  revisit();
});

addEventListener("hashchange", revisit);
revisit();
