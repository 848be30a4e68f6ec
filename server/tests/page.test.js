// The web page in headless Chromium. RELOWL is the binary; SCREENSHOTS, if set, is a folder to save pictures in.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { serve } from "./harness.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const relowl = process.env.RELOWL ?? "../target/debug/relowl";
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/**
 * Runs a test on a new server, and fails it if the page throws, breaks its policy or calls another host.
 *
 * @param {string} name
 * @param {(page: Page) => Promise<void>} body
 * @param {BrowserContextOptions & { env?: Record<string, string> }} options
 */
function scenario(name, body, { env, ...options } = {}) {
  test(name, async (context) => {
    const server = await serve(relowl, env);
    context.after(server.stop);
    const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, ...options });
    context.after(() => page.close());
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => line.text().includes("Content Security Policy") && faults.push(line.text()));
    page.on("request", (request) => request.url().startsWith(server.url) || faults.push(request.url()));
    await page.goto(server.url);
    await body(page);
    assert.deepEqual(faults, []);
  });
}

/** @type {(page: Page, text: string) => Promise<void>} */
const headline = (page, text) => page.getByRole("heading", { name: text, exact: true }).waitFor();

/** @type {(page: Page, name: string) => Promise<void>} */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @type {(page: Page, text: string) => Promise<void>} */
async function check(page, text) {
  await page.getByLabel("Or paste it").fill(text);
  await press(page, "Check");
}

/** @type {(page: Page, name: string) => Promise<void>} */
async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
}

scenario("the samples get their verdicts, and can be revisited", async (page) => {
  await press(page, "consistent");
  await headline(page, "Consistent");
  await press(page, "incoherent");
  await headline(page, "Consistent, but incoherent");
  await page.locator("#recent .bad").getByText("incoherent").waitFor();
  await press(page, "inconsistent");
  await headline(page, "These 5 axioms cannot all hold");
  await page.locator(".steps").getByText("penguin.ofn:8").click();
  await page.getByText("DisjointClasses(:Flight :Swimming)").waitFor();
  await page.getByText("Repairs, of which one is enough").waitFor();
  assert.equal(await page.locator(".diagram g.axiom").count(), 5);
  await page.locator("#recent").getByText("inconsistent").waitFor();
  await screenshot(page, "web-page");

  await page.getByRole("link", { name: "library.omn" }).click();
  await headline(page, "Consistent");
  await page.reload();
  await headline(page, "Consistent");
  await press(page, "Delete menu.ttl");
  await page.getByRole("link", { name: "menu.ttl" }).waitFor({ state: "detached" });
});

const PETS = `Prefix(:=<urn:pets#>) Ontology(
DisjointClasses(:Animal :Toy)
SubClassOf(:RobotCat ObjectIntersectionOf(:Animal :Toy :Gift))
SubClassOf(:RobotDog ObjectIntersectionOf(:Animal :Toy))
SubClassOf(:RobotKitten :RobotCat)
EquivalentClasses(:Hunter ObjectSomeValuesFrom(:eats :Animal))
SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Mouse))
SubClassOf(:Mouse :Animal)
AnnotationAssertion(rdfs:label :Cat "猫"@ja)
)`;

/** @type {(page: Page, name: string, text: string) => Promise<void>} */
async function upload(page, name, text) {
  await page.locator("#picker").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await press(page, "Check");
}

scenario(
  "an upload leads to a root cause and its repair, and is sent only once",
  async (page) => {
    /** @type {string[]} */
    const uploads = [];
    page.on("request", (request) => request.headers()["content-type"] && uploads.push(request.url()));
    await upload(page, "pets.ofn", PETS);
    await headline(page, "Root causes (1)");
    assert.equal(await page.locator(".steps").count(), 0);
    await page.locator("#best").getByText("mends 3 classes").waitFor();
    await page.getByText("2 roots share").click();
    await page.getByText("takes 1 class with it").click();
    await headline(page, "RobotCat is unsatisfiable, because of 2 axioms");
    assert.deepEqual(await page.locator(".steps .idle").allTextContents(), ["Gift"]);
    assert.match(
      await page.locator("#roots .repairs > li").first().innerText(),
      /mends 3 classes\s+Animal DisjointWith Toy/,
    );
    await press(page, "Copy as Markdown");
    await page.getByText("Copied").waitFor();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    assert.ok(copied.includes("- `RobotCat SubClassOf Animal and Toy and` ~~`Gift`~~ (`pets.ofn:3`)"), copied);
    assert.ok(copied.includes("**Repair 1: remove 1 axiom, which mends 3 classes**"), copied);
    await screenshot(page, "incoherent");

    await page.locator("#recent").getByText("incoherent").waitFor();
    assert.equal(await page.locator("#recent li").count(), 1);
    await page.reload();
    await page.getByText("Classes that inherit a fault (1)").click();
    await page.getByText("RobotKitten").click();
    await headline(page, "RobotKitten is unsatisfiable, because of 3 axioms");
    await page.locator(".repairs").getByText("RobotKitten SubClassOf RobotCat").waitFor();
    assert.equal(uploads.length, 1);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

scenario("the tree leads to the explanation of an inferred link, and can be downloaded", async (page) => {
  await check(page, PETS);
  await page.getByText("Inferred hierarchy").click();
  await press(page, "Subclasses of Hunter");
  await press(page, "Why 猫 SubClassOf Hunter");
  await headline(page, "猫 SubClassOf Hunter, because of 3 axioms");
  await page.getByText("If this should not follow").click();
  await page.locator(".tree .repairs").getByText("Mouse SubClassOf Animal").waitFor();
  await screenshot(page, "tree");
  await page.getByLabel("Search the hierarchy").fill("mou");
  assert.deepEqual(await page.locator(".tree .line").allTextContents(), ["Mouseunder Animal"]);
  const download = page.waitForEvent("download");
  await press(page, "Download the hierarchy in functional syntax");
  assert.match(readFileSync(await (await download).path(), "utf8"), /SubClassOf\(\S*Cat>? \S*Hunter>?\)/);

  await page.getByText("Ask why an axiom follows").click();
  await page.getByLabel("Axiom in Manchester syntax").fill("Hunter SubClassOf Mouse");
  await press(page, "Why?");
  await page.getByText("That does not follow.").waitFor();
});

scenario("a tree of 40,000 classes draws only what is looked at", async (page) => {
  const classes = Array.from({ length: 40_000 }, (_, at) => `Declaration(Class(<urn:t#C${at}>))`);
  page.setDefaultTimeout(300_000);
  await upload(page, "wide.ofn", `Ontology(${classes.join("\n")})`);
  await page.getByText("Inferred hierarchy").click();
  await press(page, "Show more (39,900 left)");
  assert.equal(await page.locator(".tree .line").count(), 201);
  await page.getByLabel("Search the hierarchy").fill("c3999");
  await page.getByText("11 matches").waitFor();
  assert.equal(await page.locator(".tree .name").first().textContent(), "C3999");
});

scenario("the main file of an archive is picked, and can be changed", async (page) => {
  const folder = mkdtempSync(join(tmpdir(), "relowl-"));
  mkdirSync(join(folder, "examples"));
  writeFileSync(join(folder, "core.json"), '{"graphs": []}');
  writeFileSync(join(folder, "main.ofn"), "Ontology(<urn:main> Import(<urn:part>))");
  writeFileSync(join(folder, "part.ofn"), "Ontology(<urn:part>)");
  writeFileSync(join(folder, "examples/bad.ofn"), "Ontology(ClassAssertion(owl:Nothing <urn:x>))");
  execSync("python3 -m zipfile -c all.zip core.json main.ofn part.ofn examples", { cwd: folder });
  await page.locator("#picker").setInputFiles(join(folder, "all.zip"));
  await press(page, "Check");
  await headline(page, "Consistent");
  rmSync(folder, { recursive: true });
  assert.equal(await page.getByLabel("Checked as the main file").inputValue(), "main.ofn");
  await page.getByText("2 documents read, 2 left aside").click();
  await page.getByText("imported by main.ofn").waitFor();
  await screenshot(page, "documents");
  await page.getByLabel("Checked as the main file").selectOption("examples/bad.ofn");
  await press(page, "Check again");
  await headline(page, "Inconsistent");
  assert.equal(await page.locator("#other-main option").count(), 6);
});

scenario("markup in a label or a file name stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  const ontology = `Ontology(AnnotationAssertion(rdfs:label <urn:A> "${markup}")
    ClassAssertion(<urn:A> <urn:a>) SubClassOf(<urn:A> owl:Nothing) AnnotationAssertion(rdfs:label <urn:a> "<b>"))`;
  await upload(page, "<i>.ofn", ontology);
  await headline(page, "Inconsistent");
  await page.getByRole("link", { name: "<i>.ofn" }).waitFor();
  assert.ok((await page.locator(".steps").innerText()).includes(markup));
  assert.ok((await page.locator(".diagram").textContent())?.includes(markup));
  assert.equal(await page.locator("main img, main b, main i").count(), 0);
  await screenshot(page, "markup");
});

scenario("dropped files are checked together, with their warnings", async (page) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["Ontology(<urn:a> Import(<urn:b>))"], "a.ofn"));
    transfer.items.add(new File(["Ontology(<urn:b>)"], "b.ofn"));
    return transfer;
  });
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
  await press(page, "Check");
  await headline(page, "Consistent");
  await press(page, "Remove b.ofn");
  await press(page, "Check");
  await headline(page, "Unknown");
  await page.locator("#details").getByText("missing-import").waitFor();
  await screenshot(page, "unknown");
});

scenario("a syntax error shows its place", async (page) => {
  await check(page, "Ontology(\n  Nonsense())");
  await headline(page, "Unreadable input");
  await page.getByText("pasted text:2:3").waitFor();
  await screenshot(page, "error");
});

scenario(
  "a live job shows progress and can be cancelled",
  async (page) => {
    await check(page, "Ontology()");
    await page.getByText("Waiting for a worker").waitFor();
    await screenshot(page, "progress");
    await press(page, "Cancel");
    await page.getByText("was cancelled").waitFor();
    assert.ok(await page.getByRole("progressbar").isHidden());
  },
  { env: { RELOWL_WORKERS: "0" } },
);

scenario(
  "the keyboard alone gives a token and runs a check",
  async (page) => {
    /** @type {(id: string) => Promise<void>} */
    const tabTo = async (id) => {
      for (let presses = 0; (await page.evaluate(() => document.activeElement?.id)) !== id; presses++) {
        assert.ok(presses < 20, `Tab does not reach #${id}`);
        await page.keyboard.press("Tab");
      }
    };
    await page.getByLabel("This server needs a token").waitFor();
    await screenshot(page, "token");
    await tabTo("token");
    await page.keyboard.type("secret\n");
    await tabTo("choose");
    await tabTo("text");
    await page.keyboard.type("Ontology()");
    await page.keyboard.press("Control+Enter");
    await headline(page, "Consistent");
  },
  { env: { RELOWL_TOKENS: "secret" } },
);

scenario(
  "a narrow screen needs no sideways scrolling",
  async (page) => {
    await press(page, "inconsistent");
    await headline(page, "Inconsistent");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
    await screenshot(page, "narrow");
  },
  { viewport: { width: 340, height: 640 }, colorScheme: "dark" },
);
