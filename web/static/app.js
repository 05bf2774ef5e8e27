// The entry point of every page: the small forms, and the modules for the larger ones.

import { attempt, BASE, call, onSubmit } from "./api.js";
import "./class.js";
import "./copy.js";
import "./filters.js";
import "./keys.js";
import "./panes.js";
import "./reviews.js";
import "./selection.js";
import "./treemap.js";
import "./upload.js";

const LONGEST_SNIPPET_IN_URL = 6000;

onSubmit("create", async (_, fields) => {
  const corpus = await call("POST", "/corpora", { name: fields.get("name") });
  location.assign(`${BASE}/corpora/${corpus.name}`);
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

document.querySelector("[data-origin]")?.append(location.origin);
