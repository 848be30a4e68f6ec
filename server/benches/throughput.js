// Checks a second over loopback, beside two Konclude processes at a time on the same files.
//
// Usage: node server/benches/throughput.js PATH-TO-RELOWL [CHECKS] [CHECKS-FOR-KONCLUDE]

import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { serve } from "../tests/harness.js";

const CLIENTS = 16;
const [relowl = "target/release/relowl", checks = "10000", peerChecks = "1000"] = process.argv.slice(2);

/**
 * A different ontology of 22 to 42 axioms for each number: a chain of classes that ends in a clash or does not.
 *
 * @param {number} number
 * @returns {{ body: string, verdict: string }}
 */
function ontology(number) {
  const length = 10 + (number % 11);
  const clash = number % 2 === 1;
  const links = Array.from({ length }, (_, n) => [
    `SubClassOf(:A${n} ObjectSomeValuesFrom(:next ObjectUnionOf(:A${n + 1} :B${n})))`,
    `SubClassOf(:B${n} :A${n + 1})`,
  ]);
  const end = `SubClassOf(:A${length} ObjectComplementOf(:A${clash ? length : 0}))`;
  const axioms = [...links.flat(), end, "ClassAssertion(:A0 :start)"].join("\n");
  const iri = `http://example.org/${number}`;
  return {
    body: `Prefix(:=<${iri}#>)\nOntology(<${iri}>\n${axioms}\n)\n`,
    verdict: clash ? "inconsistent" : "consistent",
  };
}

// Made beforehand, since the clients share their cores with what they measure.
const ontologies = Array.from({ length: Math.max(Number(checks), Number(peerChecks)) }, (_, n) => ontology(n));

/**
 * Runs `count` checks, `width` at a time, prints how it went, and returns the checks a second.
 *
 * @param {string} name
 * @param {number} count
 * @param {number} width
 * @param {(number: number) => Promise<string | undefined>} verdictOf
 * @returns {Promise<number>}
 */
async function measure(name, count, width, verdictOf) {
  /** @type {number[]} */
  const times = [];
  let [next, errors] = [0, 0];
  const client = async () => {
    while (next < count) {
      const [number, sent] = [next++, performance.now()];
      const verdict = await verdictOf(number).catch(String);
      times.push(performance.now() - sent);
      if (verdict !== ontologies[number].verdict) errors++;
    }
  };
  const started = performance.now();
  await Promise.all(Array.from({ length: width }, client));
  const rate = count / ((performance.now() - started) / 1000);
  times.sort((a, b) => a - b);
  const [p50, p99] = [0.5, 0.99].map((share) => times[Math.floor(share * count)].toFixed(0));
  console.log(`${name}: ${count} checks, ${errors} errors, ${rate.toFixed(0)} a second, p50 ${p50} ms, p99 ${p99} ms`);
  if (errors > 0) process.exitCode = 1;
  return rate;
}

const agent = new Agent({ keepAlive: true });
const server = await serve(relowl);

/** @type {(method: string, path: string, body?: string) => Promise<string>} */
const call = (method, path, body) =>
  new Promise((resolve, reject) => {
    request(server.url + path, { method, agent }, (response) => resolve(text(response)))
      .on("error", reject)
      .end(body);
  });

try {
  /** @type {string[]} */
  const memory = [];
  const ours = await measure("relowl", Number(checks), CLIENTS, async (number) => {
    if ((number + 1) % Math.ceil(Number(checks) / 10) === 0) {
      const [, bytes] = (await call("GET", "/metrics")).match(/^relowl_resident_memory_bytes (\d+)/m) ?? [];
      memory.push((Number(bytes) / 2 ** 20).toFixed(1));
    }
    return JSON.parse(await call("POST", "/consistency", ontologies[number].body)).verdict;
  });
  console.log(`the server's memory after each tenth, in MiB: ${memory.join(" ")}`);

  /** @type {(number: number) => string} */
  const file = (number) => join(server.folder, `${number}.ofn`);
  for (let number = 0; number < Number(peerChecks); number++) writeFileSync(file(number), ontologies[number].body);
  const theirs = await measure("Konclude", Number(peerChecks), 2, async (number) => {
    // With fewer than two threads Konclude never ends.
    const options = ["consistency", "-w", "2", "-i", file(number)];
    const { stdout } = await promisify(execFile)("Konclude", options, { timeout: 10_000 });
    return stdout.match(/is ((in)?consistent)\./)?.[1];
  });
  console.log(`ratio: ${(ours / theirs).toFixed(1)}`);
} finally {
  agent.destroy();
  await server.stop();
}
