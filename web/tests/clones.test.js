import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  audit,
  checkPanes,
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

const invoice = readFileSync("examples/demo/shop/billing/invoice.py", "utf8").replace('"net"', `"${MARKUP}</script>"`);
const check = `def test_sums(cart, shelf):
    for item in shelf.items():
        cart.add(item.name, item.price * 2)
        assert cart.last().price > item.price
    while cart.size() > 1:
        cart.drop(cart.first())
    assert cart.total() == shelf.cheapest().price + cart.fees()
`;
const shop = folderWith("shop", { [`${MARKUP}.py`]: invoice, "tests/test_a.py": check, "web/tests/test_b.py": check });
cpSync("examples/demo/shop", shop, { recursive: true });

/** The first page of a report on a server, and of the offline file. */
async function bothWays(context) {
  const live = await visit(context, (await serve(context)).url);
  await live.getByLabel("Also edited copies").check();
  await live.getByLabel("Look for missed renames").check();
  await live.locator('[data-upload="clones"] [webkitdirectory]').setInputFiles(shop);
  await sees(live, "Where the duplication lies");
  run("scan", "shop", "--near", "--missed-renames", "--format", "html", "--output", "shop.html");
  return Object.entries({ live, offline: await visitFile(context, "shop.html") });
}

/** Waits for the list to have so many clones, and returns the first place of each. */
async function listed(page, count) {
  await page.getByRole("heading", { name: new RegExp(`^${count} clones?\\b`) }).waitFor();
  await page.waitForLoadState();
  const places = await page.locator(".groups > li:visible .places > :first-child").allTextContents();
  assert.equal(places.length, count);
  return places.map((place) => place.replace(/^shop\/|:.*/g, ""));
}

test("the map and the filters narrow the list, and stay in the URL", async (context) => {
  for (const [name, page] of await bothWays(context)) {
    const all = await page.locator(".groups > li").count();
    assert.deepEqual((await page.locator(".groups [class*=level-]").allTextContents()).slice(-2), ["error", "note"]);
    await sees(page, "def test_sums(cart, shelf):");
    await audit(page, `clones-${name}`);

    const tiles = await page.locator(".treemap a").evaluateAll((links) =>
      links.map((link) => ({
        area: link.offsetWidth * link.offsetHeight,
        lines: Number(link.title.match(/of (\d+) lines/)[1]),
        isOuter: !/\/./.test(link.dataset.within.replace(/^shop\//, "")),
      })),
    );
    const outer = tiles.filter(({ isOuter }) => isOuter).map(({ area, lines }) => area / lines);
    assert.equal(outer.length, await page.locator(".map tbody tr").count());
    assert.ok(Math.max(...outer) < 1.05 * Math.min(...outer), "areas go by lines");

    await page.locator(".treemap a", { hasText: /^web\// }).click({ position: { x: 9, y: 9 } });
    await page.locator(".crumbs").getByText("web/").waitFor();
    await page.getByLabel("Tests").selectOption("only");
    assert.deepEqual(await listed(page, 1), ["web/tests/test_b.py"]);
    await page.reload();
    assert.deepEqual(await listed(page, 1), ["web/tests/test_b.py"]);
    await audit(page, `clones-${name}-filtered`);
    await page.locator(".crumbs").getByText("All").click();
    await page.getByRole("table").getByRole("link", { name: "tests/" }).press("Enter");
    await page.locator(".crumbs").getByText("tests/").waitFor();
    assert.deepEqual(await listed(page, 1), ["tests/test_a.py"]);
    await page.getByLabel("Level").selectOption("error");
    await sees(page, "No clone fits");
    await page.goBack();
    await listed(page, 1);

    await page.goto(page.url().replace(/\?.*/, ""));
    await listed(page, all);
    await page.getByLabel("Language").selectOption("java");
    assert.match((await listed(page, 1))[0], /\.java$/);
    await page.locator(".groups a:visible").click();
    await sees(page, "What differs is marked");
    assert.equal(await page.getByRole("link", { name: /(Next|Previous) clone/ }).count(), 0);
    await follow(page, "Clones");
    await listed(page, 1);
    await page.getByLabel("Language").selectOption("");
    await listed(page, all);
    await page.getByLabel("Path contains").fill("quote");
    await page.getByLabel("Path contains").press("Enter");
    assert.deepEqual(await listed(page, 1), ["reports/quote.py"]);
  }
});

test("a clone shows what differs, and the line that accepts it", async (context) => {
  for (const [name, page] of await bothWays(context)) {
    await follow(page, /Missed renames/);
    await sees(page, "may be meant to be");
    await audit(page, `missed-${name}`);
    await follow(page, "Clones");
    await follow(page, "invoice_total");
    assert.deepEqual(await page.locator(".pane:visible mark").allTextContents(), [`"${MARKUP}</script>"`, '"net"']);
    if (name === "live") {
      await follow(page, /quote.py/);
      await checkPanes(page, "invoice_total", "estimate");
    }
    await audit(page, `group-${name}`);

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.getByRole("button", { name: "Copy" }).click();
    await sees(page, "Copied");
    writeFileSync(join(scratch, "accepting.toml"), await page.evaluate(() => navigator.clipboard.readText()));
    const { clones } = JSON.parse(run("scan", "shop", "--near", "--config", "accepting.toml", "--format", "json"));
    const accepted = clones.filter(({ reason }) => reason === "accepted");
    assert.deepEqual(
      accepted.map(({ occurrences }) => occurrences[0].functions[0]),
      ["invoice_total"],
    );
  }
});
