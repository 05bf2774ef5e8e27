import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { audit, folderWith, follow, run, scratch, sees, serve, visit } from "./support.js";

const BEHIND_PROXY = ["--base-path", "/tools/hound"];
const MARKUP = "<img src=x onerror=alert(1)>";
const invoice = readFileSync("examples/demo/shop/billing/invoice.py", "utf8").replace('"net"', `"${MARKUP}</script>"`);
const shop = folderWith("shop", { [`${MARKUP}.py`]: invoice, "notes.txt": "" });
cpSync("examples/demo/shop", shop, { recursive: true });
const students = folderWith("class", { [`${MARKUP}/words.py`]: "print(1)", "late/work.rar": "" });
cpSync("examples/demo/class", students, { recursive: true });

async function checkPanes(page, left, right) {
  await sees(page, /Passage 1 of/);
  await page.locator(".pane:visible mark", { hasText: left }).first().hover();
  assert.deepEqual([...new Set(await page.locator(".lit").allTextContents())], [left, right]);
}

test("a snippet is found, and its selection grown", async (context) => {
  const { url } = await serve(context, ...BEHIND_PROXY);
  const page = await visit(context, url, /status of 4/);
  await sees(page, "Nothing is stored yet");
  await audit(page, "start-empty");
  await page.getByLabel("New corpus").fill("no good");
  await page.getByRole("button", { name: "Create" }).click();
  await sees(page, "a corpus name has");

  await page.locator('[data-upload="browse"] [webkitdirectory]').setInputFiles(shop);
  await sees(page, "Stored 7 and skipped 1");
  await audit(page, "corpus");
  const search = async (code) => {
    await page.getByLabel("Snippet").fill(code);
    await page.getByRole("button", { name: "Search" }).click();
  };
  await search("for row in rows:\n    total += row.price * row.amount");
  await sees(page, "3 matches");
  await sees(page, "total → sum");
  await audit(page, "search");
  await search(`for row in rows:\n    total += row.price * row.amount\nraise Stop("${MARKUP}")`);
  await sees(page, "stops before");
  await audit(page, "search-partial");
  await page.goBack();

  await follow(page, /quote.py/);
  await sees(page, "2 copies");
  await audit(page, "file");
  await page.getByRole("button", { name: "Grow while all copies match" }).click();
  await page.waitForURL(/#10-17$/);
  await page.getByLabel("From line").fill("7");
  await page.getByRole("button", { name: "Grow up" }).click();
  await sees(page, "0 copies");

  await follow(page, "shop");
  await page.getByRole("row", { name: MARKUP }).getByRole("button").click();
  await sees(page, "6 files");
  await page.getByRole("button", { name: "Delete corpus" }).click();
  await sees(page, "Nothing is stored yet");
  await page.goto(`${url}/corpora/shop`);
  await sees(page, "there is no corpus");
  await audit(page, "problem");
});

test("a project goes from upload to side by side", async (context) => {
  const page = await visit(context, (await serve(context)).url);
  await page.getByLabel("Also edited copies").check();
  await page.getByLabel("Look for missed renames").check();
  await page.locator('[data-upload="clones"] [webkitdirectory]').setInputFiles(shop);
  await sees(page, "Where the duplication lies");
  await audit(page, "clones");

  await follow(page, /Missed renames/);
  await sees(page, "may be meant to be");
  await audit(page, "missed");
  await follow(page, "Clones");
  await page.getByLabel("Path contains").fill("quote");
  await page.getByRole("button", { name: "Apply" }).click();
  await page.waitForURL(/path=quote/);
  assert.equal(await page.locator("table").last().locator("tbody tr").count(), 1);
  await follow(page, MARKUP);
  await follow(page, /quote.py/);
  await checkPanes(page, "invoice_total", "estimate");
  await audit(page, "group");

  await follow(page, "Clonehound");
  await audit(page, "start");
  await page.getByLabel("Snippet").fill("for row in rows:\n    total += row.price * row.amount");
  await page.getByRole("button", { name: "Search" }).click();
  await page.waitForURL(/corpus=(&|$)/);
  await sees(page, "3 matches");
  await audit(page, "search-all");
});

test("a class goes from a dropped archive to a reviewed pair", async (context) => {
  const page = await visit(context, (await serve(context, ...BEHIND_PROXY)).url);
  const archive = [...execFileSync("tar", ["cz", "-C", scratch, "class"])];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "lab 1.tar.gz"));
    return transfer;
  }, archive);
  await page.locator('[data-upload="plagiarism"] .drop').dispatchEvent("drop", { dataTransfer });
  await sees(page, "8 submissions");
  await audit(page, "pairs");

  await page.getByLabel("Threshold").fill("0.2");
  await page.waitForURL(/threshold=0.2/);
  await follow(page, "Clusters");
  await sees(page, "3 submissions");
  await audit(page, "clusters");
  await follow(page, "Submissions");
  await audit(page, "submissions");
  await follow(page, "late");
  await sees(page, "pack it as a zip");
  await audit(page, "submission");
  await follow(page, /Skipped/);
  await audit(page, "skipped");

  await page.getByLabel("Pseudonyms").check();
  await page.waitForURL(/pseudonyms=true/);
  for (const view of ["Submissions", "Clusters", /Skipped/, "Pairs", /Student \d and/]) {
    await follow(page, view);
    assert.doesNotMatch(await page.content(), /example-\w\b[^ ]|late\b|words\.py|onerror/);
  }
  await sees(page, "may name people");
  await page.getByLabel("Pseudonyms").uncheck();
  await sees(page, "example-a and example-b");
  await checkPanes(page, "letters", "kept");
  await page.keyboard.press("j");
  await sees(page, /Passage 2 of/);

  await page.getByLabel("Confirmed").check();
  await page.getByLabel("Note").fill(MARKUP);
  await Promise.all([
    page.waitForEvent("dialog"),
    page.getByRole("link", { name: "Next pair" }).dispatchEvent("click"),
  ]);
  await page.getByRole("button", { name: "Save" }).click();
  await page.locator(".review", { hasText: `confirmed ${MARKUP}` }).waitFor();
  await audit(page, "pair");
  await page.emulateMedia({ media: "print" });
  assert.doesNotMatch(await page.locator("body").innerText(), /example-[c-f]|Next pair|Threshold/);
  if (process.env.SCREENSHOTS) await page.pdf({ path: join(process.env.SCREENSHOTS, "evidence.pdf") });
  await page.emulateMedia({ media: "screen" });

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download" }).click(),
  ]);
  await download.saveAs(join(scratch, "download.html"));
  await sees(await visit(context, pathToFileURL(join(scratch, "download.html")).href), "confirmed");
});

test("starter code and an earlier class go with an upload, and are offered again", async (context) => {
  const page = await visit(context, (await serve(context)).url);
  const work = (name) => join(scratch, "class", name, "words.py");
  await page.getByLabel("Starter code first").setInputFiles(work("example-f"));
  await page.getByLabel("An earlier class").setInputFiles(work("example-a"));
  await page.locator('[data-upload="plagiarism"] [webkitdirectory]').setInputFiles(join(scratch, "class"));
  await sees(page, /and 1 prior, .* with 1 file of starter code/);
  await follow(page, "example-a and words.py");
  await sees(page, "from an earlier class");
  await follow(page, "class");
  assert.equal(await page.getByLabel("Corpus of starter code").inputValue(), "class-starter");
  assert.equal(await page.getByLabel("Corpus of prior work").inputValue(), "class-prior");
});

test("the offline files work on their own", async (context) => {
  run("compare", "class", "--format", "html", "--output", "class.html");
  const page = await visit(context, pathToFileURL(join(scratch, "class.html")).href);
  await audit(page, "offline-pairs");
  await page.getByRole("slider").fill("1");
  assert.equal(await page.locator("tr[data-score]:not(.below)").count(), 0);
  await follow(page, "example-a and example-b");
  await checkPanes(page, "letters", "kept");
  await page.getByRole("checkbox", { name: "Pseudonyms" }).check();
  await page.goBack();
  await sees(page, /Student \d and Student \d/);
  assert.doesNotMatch(await page.locator("body").innerText(), /example-/);

  run("scan", "shop", "--format", "html", "--output", "shop.html");
  const clones = await visit(context, pathToFileURL(join(scratch, "shop.html")).href);
  await follow(clones, /Customers.java/);
  await checkPanes(clones, "left", "low");
  await audit(clones, "offline-group");
});

test("clusters are those of the flagged pairs until the slider moves", async (context) => {
  const live = await visit(context, (await serve(context)).url);
  await live.locator('[data-upload="plagiarism"] [webkitdirectory]').setInputFiles("examples/demo/class");
  run("compare", resolve("examples/demo/class"), "--format", "html", "--output", "demo.html");
  const offline = await visit(context, pathToFileURL(join(scratch, "demo.html")).href);
  for (const [name, page] of Object.entries({ live, offline })) {
    await sees(page, /pairs? (is|are) flagged/);
    await audit(page, `flags-${name}-pairs`);
    await follow(page, "example-a and example-b");
    await sees(page, "Why it is flagged");
    await audit(page, `flags-${name}-pair`);
    await follow(page, "Clusters");
    await page.getByRole("checkbox", { name: "Pseudonyms" }).check();
    await sees(page, /Student \d/);
    await sees(page, "The clusters of the flagged pairs");
    await audit(page, `flags-${name}-clusters`);
    await page.getByRole("slider").fill("0.3");
    await sees(page, "by score alone");
    await page.getByText("Show the flagged pairs").click();
    await sees(page, "The clusters of the flagged pairs");
  }
});

test("a server with tokens asks for one, and keeps it from scripts", async (context) => {
  const { url, data } = await serve(context, "--demo", ...BEHIND_PROXY);
  const token = run("token", "create", "teacher", "--right", "read", "--data", data).trim();
  const page = await visit(context, url, /401/);
  await audit(page, "sign-in");
  await page.getByLabel("Token").fill("wrong");
  await page.getByRole("button", { name: "Sign in" }).click();
  await sees(page, "unknown or was revoked");
  await page.getByLabel("Token").fill(token);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByRole("button", { name: "Sign out" }).waitFor();
  assert.equal(await page.evaluate(() => document.cookie), "");
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByLabel("Token").waitFor();
});
