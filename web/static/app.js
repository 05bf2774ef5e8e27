// The entry point of every page: the small forms, and the modules for the larger ones.

import { attempt, BASE, call, onSubmit } from "./api.js";
import "./class.js";
import "./panes.js";
import "./selection.js";
import { startReport } from "./upload.js";

const LONGEST_SNIPPET_IN_URL = 6000;
const POLL_MILLISECONDS = 300;

onSubmit("create", async (_, fields) => {
  const corpus = await call("POST", "/corpora", { name: fields.get("name") });
  location.assign(`${BASE}/corpora/${corpus.name}`);
});

onSubmit("report", (form, fields) => {
  /** @param {string} field */
  const corpora = (field) =>
    String(fields.get(field) ?? "")
      .split(/[\s,]+/)
      .filter(Boolean);
  return startReport(
    String(form.dataset.corpus),
    String(form.dataset.report),
    fields,
    corpora("base"),
    corpora("prior"),
  );
});

/** @param {Event} event */
const askBeforeLeaving = (event) => event.preventDefault();

document
  .querySelector("[data-review]")
  ?.addEventListener("input", () => addEventListener("beforeunload", askBeforeLeaving));

onSubmit("review", async (form, fields) => {
  await call("PUT", String(form.dataset.review), Object.fromEntries(fields));
  removeEventListener("beforeunload", askBeforeLeaving);
  location.reload();
});

onSubmit("progress", async (form) => {
  await call("POST", `/reports/${form.dataset.progress}/cancel`);
});

document.addEventListener("submit", ({ target: form }) => {
  if (!(form instanceof HTMLFormElement && "search" in form.dataset)) return;
  form.method =
    encodeURIComponent(String(new FormData(form).get("code"))).length > LONGEST_SNIPPET_IN_URL ? "post" : "get";
});

document.addEventListener("click", ({ target: button }) => {
  if (!(button instanceof HTMLElement && button.dataset.delete && confirm(`Delete ${button.dataset.what}?`))) return;
  attempt(async () => {
    await call("DELETE", String(button.dataset.delete));
    if (button.dataset.then) location.assign(button.dataset.then);
    else location.reload();
  });
});

/** @param {HTMLElement} form */
async function watchReport(form) {
  for (;;) {
    const report = await call("GET", `/reports/${form.dataset.progress}?limit=0`);
    if (report.status !== "queued" && report.status !== "running") return location.reload();
    form.querySelector("progress")?.setAttribute("value", report.progress);
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

const waiting = document.querySelector("[data-progress]");
if (waiting instanceof HTMLElement) attempt(() => watchReport(waiting));
