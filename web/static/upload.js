// Drop zones: from dropped or chosen files to a corpus, and on to the next step.

import { attempt, BASE, call } from "./api.js";
import { startScan } from "./reports.js";
import { setCompanion } from "./roster.js";

/** @typedef {{ path: string, file: File }} Item */
/** @typedef {{ name: string, items: Item[] }} Delivery */

const BATCH_BYTES = 32 << 20;
const ARCHIVE = /\.(zip|tar|tar\.gz|tgz)$/i;
/** The server would skip these too, but only after a long upload. */
const NEVER_SENT = /(^|\/)(\.git|node_modules|\.venv)(\/|$)/;

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Item[]>}
 */
async function itemsBelow(entry) {
  if (NEVER_SENT.test(entry.fullPath)) return [];
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const children = [];
  // A reader gives its entries in batches, and an empty one last.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return (await Promise.all(children.map(itemsBelow))).flat();
    children.push(...batch);
  }
}

/**
 * A single folder gives its name to the corpus, and is no part of the paths.
 * @param {Item[]} items
 * @returns {Delivery}
 */
function delivery(items) {
  const top = items[0]?.path.split("/")[0] ?? "";
  const isFolder = items.every(({ path }) => path.startsWith(`${top}/`));
  const kept = items.filter(({ path }) => !NEVER_SENT.test(path));
  return {
    name: top,
    items: kept.map(({ path, file }) => ({ path: isFolder ? path.slice(top.length + 1) : path, file })),
  };
}

/** @param {Iterable<File>} files */
function chosen(files) {
  return delivery([...files].map((file) => ({ path: file.webkitRelativePath || file.name, file })));
}

/** @param {string} wish */
async function createCorpus(wish) {
  const stem =
    wish
      .replace(ARCHIVE, "")
      .replace(/[^\w.-]+/g, "-")
      .replace(/^[^A-Za-z0-9]+/, "")
      .slice(0, 80) || "upload";
  const taken = new Set(
    (await call("GET", "/corpora?limit=10000")).corpora.map((/** @type {any} */ corpus) => corpus.name),
  );
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}-${number}`;
    if (!taken.has(name)) return String((await call("POST", "/corpora", { name })).name);
  }
}

/**
 * @param {Item[]} items
 * @returns {Generator<{ body: FormData | File, size: number }>}
 */
function* batches(items) {
  if (items.length === 1 && ARCHIVE.test(items[0].path)) return yield { body: items[0].file, size: items[0].file.size };
  let batch = { body: new FormData(), size: 0 };
  for (const [index, { path, file }] of items.entries()) {
    batch.body.append("files", file, path);
    batch.size += file.size;
    if (batch.size >= BATCH_BYTES || index === items.length - 1) {
      yield batch;
      batch = { body: new FormData(), size: 0 };
    }
  }
}

/**
 * @param {string} corpus
 * @param {Item[]} items
 * @param {(share: number) => void} onProgress
 */
async function send(corpus, items, onProgress) {
  const total = items.reduce((sum, { file }) => sum + file.size, 1);
  const skipped = [];
  let [sent, stored] = [0, 0];
  for (const { body, size } of batches(items)) {
    const result = await call("POST", `/corpora/${corpus}/uploads`, body, (share) =>
      onProgress((sent + share * size) / total),
    );
    [sent, stored] = [sent + size, stored + result.stored];
    skipped.push(...result.skipped);
  }
  const why = skipped
    .slice(0, 3)
    .map(({ path, reason }) => `${path}: ${reason}`)
    .join("; ");
  if (stored === 0) throw new Error(`No source file was found. ${why}`);
  return skipped.length > 0 ? `Stored ${stored} and skipped ${skipped.length} (${why}).` : "";
}

/**
 * @param {HTMLFormElement} form
 * @param {string} corpus
 * @param {string} notes What the upload has skipped.
 */
async function goOn(form, corpus, notes) {
  switch (form.dataset.upload) {
    case "clones":
      return startScan(corpus, new FormData(form));
    case "plagiarism":
      return location.assign(`${BASE}/corpora/${corpus}/class`);
    case "companion":
      return setCompanion(String(form.dataset.field), corpus, true);
    default:
      sessionStorage.setItem("upload", notes);
      location.assign(`${BASE}/corpora/${corpus}`);
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {Delivery} delivered
 */
async function upload(form, { name, items }) {
  const progress = /** @type {HTMLProgressElement} */ (form.querySelector("progress"));
  const status = /** @type {HTMLOutputElement} */ (form.querySelector("output"));
  /** @param {number} share */
  const show = (share) => {
    // Without a value, the bar shows that the server is at work.
    if (share < 0.99) progress.value = share;
    else progress.removeAttribute("value");
    status.value = share < 0.99 ? `Uploading, ${Math.round(100 * share)}%` : "Reading the files…";
  };
  const { corpus: existing, wish } = form.dataset;
  let corpus = existing;
  progress.hidden = false;
  show(0);
  try {
    corpus ??= await createCorpus(wish ?? name);
    await goOn(form, corpus, await send(corpus, items, show));
  } catch (error) {
    // The first error is the one to show, whether or not the tidying works.
    if (corpus && !existing) await call("DELETE", `/corpora/${corpus}`).catch(() => {});
    throw error;
  } finally {
    [progress.hidden, status.value] = [true, ""];
  }
}

for (const zone of document.querySelectorAll(".drop")) {
  const form = /** @type {HTMLFormElement} */ (zone.closest("form"));
  zone.querySelector("output")?.append(sessionStorage.getItem("upload") ?? "");
  sessionStorage.removeItem("upload");
  zone.addEventListener("change", ({ target }) => {
    const input = /** @type {HTMLInputElement} */ (target);
    const delivered = chosen(input.files ?? []);
    input.value = "";
    attempt(() => upload(form, delivered));
  });
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    const dropped = /** @type {DragEvent} */ (event).dataTransfer;
    const entries = [...(dropped?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
    const loose = chosen(dropped?.files ?? []);
    attempt(async () =>
      upload(form, entries.length > 0 ? delivery((await Promise.all(entries.map(itemsBelow))).flat()) : loose),
    );
  });
}
