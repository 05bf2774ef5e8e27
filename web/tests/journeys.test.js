import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { audit, BEHIND_PROXY, folderWith, follow, MARKUP, run, sees, serve, visit } from "./support.js";

const invoice = readFileSync("examples/demo/shop/billing/invoice.py", "utf8").replace('"net"', `"${MARKUP}</script>"`);
const shop = folderWith("shop", { [`${MARKUP}.py`]: invoice, "notes.txt": "" });
cpSync("examples/demo/shop", shop, { recursive: true });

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

test("the start page searches all corpora, and leads to the API's reference", async (context) => {
  const { url } = await serve(context, "--demo", ...BEHIND_PROXY);
  const page = await visit(context, url);
  await audit(page, "start");
  await page.getByLabel("Snippet").fill("for row in rows:\n    total += row.price * row.amount");
  await page.getByRole("button", { name: "Search" }).click();
  await sees(page, "2 matches");
  await audit(page, "search-all");

  await follow(page, "API");
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} /tools/hound${path}`),
  );
  assert.deepEqual((await page.locator(".route code").allTextContents()).sort(), routes.sort());
  const leadsNowhere = (links) => links.filter(({ hash }) => !document.getElementById(hash.slice(1))).length;
  assert.equal(await page.locator('main a[href^="#"]').evaluateAll(leadsNowhere), 0);
  assert.match(await page.locator("#gate").innerText(), /right: check.*files required\s+list of TextFile/s);
  await audit(page, "api");
});
