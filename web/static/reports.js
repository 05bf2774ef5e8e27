// Starting a report, and waiting for it.

import { attempt, BASE, call, onSubmit } from "./api.js";

const POLL_MILLISECONDS = 300;

/**
 * @param {string} corpus
 * @param {object} request
 */
export async function startReport(corpus, request) {
  const report = await call("POST", `/corpora/${corpus}/reports`, request);
  location.assign(`${BASE}/reports/${report.id}`);
}

/**
 * @param {string} corpus
 * @param {FormData} fields
 */
export function startScan(corpus, fields) {
  return startReport(corpus, {
    kind: "clones",
    near: fields.has("near"),
    missed_renames: fields.has("missed_renames"),
    accept: String(fields.get("accept") ?? "").match(/[0-9a-f]{16}[\w-]*/g) ?? [],
  });
}

/** @param {HTMLElement} form */
async function watchReport(form) {
  for (;;) {
    const report = await call("GET", `/reports/${form.dataset.progress}?limit=0`);
    if (report.status !== "queued" && report.status !== "running") return location.reload();
    form.querySelector("progress")?.setAttribute("value", report.progress);
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

onSubmit("scan", (form, fields) => startScan(String(form.dataset.corpus), fields));

onSubmit("progress", async (form) => {
  await call("POST", `/reports/${form.dataset.progress}/cancel`);
});

const waiting = document.querySelector("[data-progress]");
if (waiting instanceof HTMLElement) attempt(() => watchReport(waiting));
