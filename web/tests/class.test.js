import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import {
  audit,
  BEHIND_PROXY,
  checkPanes,
  download,
  folderWith,
  follow,
  MARKUP,
  run,
  scratch,
  sees,
  serve,
  visit,
  visitFile,
} from "./support.js";

const students = folderWith("class", { [`${MARKUP}/words.py`]: "print(1)", "late/work.rar": "" });
cpSync("examples/demo/class", students, { recursive: true });

/** A program whose shape no other seed gives. */
function program(seed) {
  let state = 7919 * (seed + 1);
  const pick = (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
  const term = () =>
    `${pick(["a", "b", "c", "len(a)", "b[c]", "a.get(b)"])} ${pick([..."+-*/%&|^"])} ${pick([..."abc"])}`;
  const lines = Array.from(
    { length: 30 },
    () => `    ${pick([..."abc"])} ${pick(["+=", "-=", "*="])} ${term()} + ${term()}\n`,
  );
  return `def solve(a, b, c):\n${lines.join("")}    return a + b + c\n`;
}

const classOf = (name, seeds) =>
  folderWith(
    name,
    Object.fromEntries(Object.entries(seeds).map(([student, seed]) => [`${student}/a.py`, program(seed)])),
  );
const honest = (count) => Object.fromEntries(Array.from({ length: count }, (_, seed) => [`honest-${seed}`, seed]));

async function confirmClass(page) {
  await page.getByRole("button", { name: "Compare the submissions" }).click();
  await sees(page, "The class by best score");
}

async function upload(context, folder, ...flags) {
  const page = await visit(context, (await serve(context, ...flags)).url);
  await page.locator('[data-upload="plagiarism"] [webkitdirectory]').setInputFiles(folder);
  await sees(page, "Is this your class?");
  return page;
}

/** The first page of a report on a server, and of the offline file. */
async function bothWays(context, folder) {
  const live = await upload(context, folder);
  await confirmClass(live);
  run("compare", folder, "--format", "html", "--output", "report.html");
  return Object.entries({ live, offline: await visitFile(context, "report.html") });
}

test("a class goes from a dropped archive to a reviewed pair", async (context) => {
  const page = await visit(context, (await serve(context, ...BEHIND_PROXY)).url);
  const archive = [...execFileSync("tar", ["cz", "-C", scratch, "class"])];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "lab 1.tar.gz"));
    return transfer;
  }, archive);
  await page.locator('[data-upload="plagiarism"] .drop').dispatchEvent("drop", { dataTransfer });
  await sees(page, "8 submissions with 7 files, 1 without any code");
  assert.match(await page.locator(".roster tbody tr").first().innerText(), /^late\s+no code.*pack it as a zip/s);
  await audit(page, "roster");
  await confirmClass(page);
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
  for (const view of ["Submissions", "Clusters", /Skipped/, "Overview", /Student \d and/]) {
    await follow(page, view);
    assert.doesNotMatch(await page.content(), /example-\w\b[^ ]|\blate\b|words\.py|onerror/);
  }
  await sees(page, "may name people");
  await page.getByLabel("Pseudonyms").uncheck();
  await sees(page, "example-a and example-b");
  await checkPanes(page, "letters", "kept");
  await page.keyboard.press("j");
  await sees(page, /Passage 2 of/);

  await page.getByLabel("Note").fill(MARKUP);
  await Promise.all([
    page.waitForEvent("dialog"),
    page.getByRole("link", { name: "Next pair" }).dispatchEvent("click"),
  ]);
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Confirm" }).click()]);
  await follow(page, "Overview");
  await follow(page, "example-a and example-b");
  await page.getByRole("button", { name: "Confirm", pressed: true }).waitFor();
  await audit(page, "pair");
  await page.emulateMedia({ media: "print" });
  const printed = await page.locator("body").innerText();
  assert.doesNotMatch(printed, /example-[c-f]|Next pair|Threshold/);
  assert.ok(printed.includes(`Verdict: confirmed. ${MARKUP}`));
  if (process.env.SCREENSHOTS) await page.pdf({ path: join(process.env.SCREENSHOTS, "evidence.pdf") });
  await page.emulateMedia({ media: "screen" });

  await download(page, "Download", "download.html");
  await sees(await visitFile(context, "download.html"), "confirmed");
});

test("the layout is corrected, and starter code and an earlier class are added, before the comparison", async (context) => {
  const sections = join(scratch, "sections");
  for (const [index, name] of [..."abcdef"].entries()) {
    cpSync(join(students, `example-${name}`), join(sections, index < 3 ? "mon" : "tue", name), { recursive: true });
  }
  const page = await upload(context, sections);
  const apply = async (label, value) => {
    await page.getByLabel(label).fill(value);
    await page.getByRole("button", { name: "Apply", exact: true }).click();
  };
  await sees(page, "try --depth 2");
  await page.getByLabel("Depth").fill("2");
  assert.ok(await page.getByRole("button", { name: "Apply your changes first" }).isDisabled());
  await apply("Author pattern", "(");
  await page
    .getByRole("alert")
    .getByText(/pattern/)
    .waitFor();
  await apply("Author pattern", "");
  await sees(page, "6 submissions");
  await apply("Exclude", "tue/e");
  await sees(page, "5 submissions");

  const add = (field, name) =>
    page.locator(`form[data-field="${field}"] [multiple]`).setInputFiles(join(students, name, "words.py"));
  await add("base", "example-f");
  await sees(page, "1 file of starter code");
  await add("prior", "example-a");
  await sees(page, "1 earlier submission");
  await page.getByRole("button", { name: "Remove" }).first().click();
  await sees(page, "no starter code");
  await page.getByLabel("Take starter code").selectOption("sections-starter");
  await sees(page, "1 file of starter code");
  await audit(page, "roster-full");

  await confirmClass(page);
  await sees(page, /5 submissions and 1 prior, .* with 1 file of starter code/);
  await follow(page, "a and words.py");
  await sees(page, "from an earlier class");
  await follow(page, "sections");
  await follow(page, "Compare submissions");
  await sees(page, "1 file of starter code and 1 earlier submission");
});

test("flagged pairs are reviewed by keyboard, and the verdicts are safe in a spreadsheet", async (context) => {
  const copiers = { "=1+1": 0, "zoë, jr": 1, third: 2 };
  const exported = [];
  for (const [name, page] of await bothWays(context, classOf("copiers", { ...honest(12), ...copiers }))) {
    const press = async (key, expected) => {
      await page.keyboard.press(key);
      await sees(page, expected);
    };
    await sees(page, "3 pairs are flagged");
    await sees(page, "That involves 6 of the 15 submissions");
    assert.equal(await page.locator(".histogram rect.flagged:not([height='0'])").count(), 1);
    await audit(page, `review-${name}-overview`);
    await press("r", "Flagged pair 1.");
    await page.keyboard.press("t");
    await page.keyboard.type('-c said "no";@d\nmore');
    await page.keyboard.press("Escape");
    await press("c", "2 of 3 left to review");
    await audit(page, `review-${name}-pair`);
    await page.goBack();
    await page.getByRole("button", { name: "Confirm", pressed: true }).waitFor();
    await page.waitForLoadState();
    await press("n", "Flagged pair 2.");
    await press("n", "Flagged pair 3.");
    await press("d", "Flagged pair 2.");
    await page.reload();
    await sees(page, "1 of 3 left to review");
    await press("d", "That involves");
    await sees(page, "All 3 reviewed");
    exported.push(await download(page, "Export verdicts", "verdicts.csv"));
  }
  assert.equal(exported[1], exported[0]);
  const start = `\ufeffa,b,verdict,note,score,flagged,reason,rank\n'=1+1,honest-0,confirmed,"'-c said ""no"";'@d\nmore",1.00,true,`;
  assert.equal(exported[0].slice(0, start.length), start);
  assert.ok(exported[0].includes('honest-1,"zoë, jr",dismissed,,'));
});

test("long code is packed in the offline file, and shown whole", async (context) => {
  const long = `# ${MARKUP} é\n${[1, 2, 3, 4].map(program).join("")}`;
  run("compare", folderWith("long", { "a/a.py": long, "b/a.py": long }), "--format", "html", "--output", "long.html");
  const page = await visitFile(context, "long.html");
  assert.equal(await page.locator('[type="application/gzip"]').count(), 1);
  await follow(page, "a and b");
  await sees(page, /Passage 1 of/);
  assert.equal(`${(await page.locator(".pane:first-child .line").allTextContents()).join("\n")}\n`, long);
});

test("a class without copies says so", async (context) => {
  for (const [name, page] of await bothWays(context, classOf("honest", honest(12)))) {
    await sees(page, "Nobody is flagged");
    await audit(page, `nobody-${name}`);
  }
});

test("a cluster of 30 has no labels that overlap, and takes one verdict", async (context) => {
  const ring = Array.from({ length: 30 }, (_, number) => [`${"Long name ".repeat(number % 4)}${number}`, 1000]);
  for (const [name, page] of await bothWays(context, classOf("ring", { ...honest(30), ...Object.fromEntries(ring) }))) {
    await follow(page, "Clusters");
    const boxes = await page
      .locator(".graphs text:visible")
      .evaluateAll((labels) => labels.map((label) => label.getBoundingClientRect().toJSON()));
    assert.equal(boxes.length, 30);
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    assert.ok(!boxes.some((a) => boxes.some((b) => overlap(a, b))));
    if (name === "live") await audit(page, "ring");

    await follow(page, "Overview");
    await follow(page, "Review");
    await sees(page, "435 of 435 left");
    await page.keyboard.press("g");
    await page.keyboard.press("c");
    await sees(page, "All 435 reviewed");
  }
});

test("the offline file works on its own", async (context) => {
  run("compare", "class", "--format", "html", "--output", "class.html");
  const page = await visitFile(context, "class.html");
  await page.getByRole("slider").fill("1");
  assert.equal(await page.locator("tr[data-score]:not(.below)").count(), 0);
  await follow(page, "example-a and example-b");
  await checkPanes(page, "letters", "kept");
  await page.getByRole("checkbox", { name: "Pseudonyms" }).check();
  await page.goBack();
  await page.reload();
  await sees(page, /Student \d and Student \d/);
  assert.doesNotMatch(await page.locator("body").innerText(), /example-/);
  await page.locator(".pairs a:visible").nth(1).click();
  await sees(page, /Student \d\/file-1.py/);
  assert.doesNotMatch(`${await page.locator(".pane .path:visible").allTextContents()}`, /example-/);

  await page.keyboard.press("d");
  await follow(page, "Overview");
  await page.getByRole("link", { name: "Submissions" }).click();
  await page
    .getByRole("link", { name: /^Student \d$/ })
    .first()
    .click();
  await page.getByRole("heading", { name: /^Student \d$/ }).waitFor();
  await sees(page, "dismissed");
  await page.getByRole("checkbox", { name: "Pseudonyms" }).uncheck();
  await page.reload();
  await page.getByRole("heading", { name: "example-a" }).waitFor();
  await audit(page, "offline-submission");
});

test("clusters are those of the flagged pairs until the slider moves", async (context) => {
  for (const [name, page] of await bothWays(context, resolve("examples/demo/class"))) {
    await follow(page, "example-a and example-b");
    await sees(page, "Why it is flagged");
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
