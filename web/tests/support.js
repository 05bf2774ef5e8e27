// The real binary and a real Chromium. A page fails its test on a console error, an outside request or
// an accessibility finding.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

const BINARY = process.env.CLONEHOUND_BINARY ?? resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug/clonehound");
const SCREENSHOTS = process.env.SCREENSHOTS;

const LOOKS = [
  ["light", 380],
  ["dark", 380],
  ["dark", 1440],
  ["light", 1440],
];

export const BEHIND_PROXY = ["--base-path", "/tools/hound"];
export const MARKUP = "<img src=x onerror=alert(1)>";
export const scratch = mkdtempSync(join(tmpdir(), "clonehound-"));
let browser;

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return (
    process.env.CHROMIUM ??
    candidates.find(existsSync) ??
    assert.fail("Chromium is not on PATH: install it, or set CHROMIUM")
  );
}

before(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export function folderWith(name, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), text);
  }
  return join(scratch, name);
}

export function run(...args) {
  return execFileSync(BINARY, args, {
    cwd: scratch,
    encoding: "utf8",
    env: { ...process.env, CLONEHOUND_CACHE_DIR: join(scratch, "cache") },
  });
}

/** Returns the server's address and data folder. */
export async function serve(context, ...flags) {
  const data = mkdtempSync(join(scratch, "data-"));
  const server = spawn(BINARY, ["serve", "--listen", "127.0.0.1:0", "--data", data, ...flags], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  context.after(async () => {
    // A page that is still loading would report the server's end as an error.
    await Promise.all(browser.contexts().map((pages) => pages.close()));
    server.kill();
    await once(server, "exit");
  });
  const [greeting] = await once(createInterface(server.stdout), "line");
  return { url: greeting.split(" ").at(-1), data };
}

/** No request may leave `url`. `expected` matches the console errors that the test provokes. */
export async function visit(context, url, expected = /$^/) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  const problems = [];
  page.setDefaultTimeout(20_000);
  page.on(
    "console",
    (message) => message.type() === "error" && !expected.test(message.text()) && problems.push(message.text()),
  );
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.url().startsWith(url) || problems.push(`outside request: ${request.url()}`));
  page.on("dialog", (dialog) => {
    if (dialog.type() === "confirm") dialog.accept();
    else if (dialog.type() === "beforeunload") dialog.dismiss();
    else problems.push(dialog.message());
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(url);
  return page;
}

/** Checks the current view in both themes and widths. */
export async function audit(page, name) {
  await page.waitForLoadState();
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of LOOKS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 860 });
    // The treemap is drawn anew in the next frame.
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    if (SCREENSHOTS)
      await page.screenshot({ path: join(SCREENSHOTS, `${name}-${colorScheme}-${width}.png`), caret: "initial" });
    const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${name}, ${colorScheme}: ${id} at ${nodes[0].html}`),
      [],
    );
    assert.ok(
      await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
      `${name} overflows at ${width} px`,
    );
  }
  assert.equal(await page.locator("main img").count(), 0, "markup from a user became an element");
}

export async function sees(page, text) {
  await page.getByText(text).filter({ visible: true }).first().waitFor();
  // Text shows before the page's scripts have run.
  await page.waitForLoadState();
}

export async function follow(page, name) {
  await page.getByRole("link", { name }).first().click();
  await page.waitForLoadState();
}

export const visitFile = (context, name) => visit(context, pathToFileURL(join(scratch, name)).href);

export async function checkPanes(page, left, right) {
  await sees(page, /Passage 1 of/);
  await page.locator(".pane:visible mark", { hasText: left }).first().hover();
  assert.deepEqual([...new Set(await page.locator(".lit").allTextContents())], [left, right]);
}

/** Clicks, saves what is downloaded under `name`, and returns its text. */
export async function download(page, text, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByText(text).click()]);
  await file.saveAs(join(scratch, name));
  return readFileSync(join(scratch, name), "utf8");
}
