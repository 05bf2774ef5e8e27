// The filters of a clone report, which live in the URL. A server applies them in
// `src/report/html/clones/filters.rs`, and the offline report does it here. This file imports nothing.

const PAGE_SIZE = 50;

/**
 * Whether a group passes. If so, its places that do come first.
 * @param {HTMLElement} row
 * @param {URLSearchParams} choices
 */
function passes(row, choices) {
  const differs = (/** @type {string} */ name) => choices.get(name) && choices.get(name) !== row.dataset[name];
  if (["level", "tests", "language", "kind"].some(differs)) return false;
  if (Number(row.dataset.lines) < Number(choices.get("min_lines"))) return false;

  const within = choices.get("within") ?? "";
  const isFolder = within === "" || within.endsWith("/");
  const places = /** @type {NodeListOf<HTMLElement>} */ (row.querySelectorAll("[data-path]"));
  const passing = [...places].filter(({ dataset: { path = "" } }) => {
    return (isFolder ? path.startsWith(within) : path === within) && path.includes(choices.get("path") ?? "");
  });
  if (passing.length < places.length) row.querySelector(".places")?.prepend(...passing);
  return passing.length > 0;
}

/**
 * Has "Previous clone" and "Next clone" step through these rows.
 * @param {HTMLElement[]} rows
 */
function linkNeighbours(rows) {
  const views = rows.flatMap((row) => row.querySelector("h3 a")?.getAttribute("href") ?? []);
  for (const [index, view] of views.entries()) {
    for (const [key, neighbour] of Object.entries({ p: views[index - 1], n: views[index + 1] })) {
      const link = document.getElementById(view.slice(1))?.querySelector(`[data-key="${key}"]`);
      link?.setAttribute("href", neighbour ?? view);
      link?.toggleAttribute("hidden", !neighbour);
    }
  }
}

/**
 * @param {HTMLFormElement} form
 * @returns {(url: URL) => void} Goes to another URL of the same page.
 */
function filterInPlace(form) {
  const rows = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".groups > li"))];
  const more = /** @type {HTMLElement} */ (document.querySelector("[data-more]"));
  const total = Number(form.dataset.total);
  let limit = PAGE_SIZE;
  let applied = "";

  const show = () => {
    const choices = new URLSearchParams(location.search);
    const passing = rows.filter((row) => passes(row, choices));
    const shown = new Set(passing.slice(0, limit));
    for (const row of rows) row.hidden = !shown.has(row);
    linkNeighbours(passing);
    more.hidden = passing.length <= limit;
    document.querySelector("[data-none]")?.toggleAttribute("hidden", passing.length > 0);
    const count = passing.length < rows.length ? passing.length : total;
    const whole = `${rows.length < total ? "the first " : ""}${rows.length.toLocaleString("en")}`;
    const heading = `${count.toLocaleString("en")} ${count === 1 ? "clone" : "clones"}`;
    document.querySelector("[data-count]")?.replaceChildren(count < total ? `${heading} of ${whole}` : heading);
  };
  const followUrl = () => {
    [applied, limit] = [location.search, PAGE_SIZE];
    const choices = new URLSearchParams(location.search);
    for (const name of new FormData(form).keys()) form[name].value = choices.get(name) ?? "";
    show();
    dispatchEvent(new Event("filtered"));
  };

  followUrl();
  addEventListener("popstate", () => location.search !== applied && followUrl());
  more.addEventListener("click", () => {
    limit += PAGE_SIZE;
    show();
  });
  return (url) => {
    if (url.href !== location.href) history.pushState(null, "", url);
    followUrl();
  };
}

/** @param {HTMLFormElement} form */
function setUp(form) {
  const isLive = !form.dataset.total;
  const goTo = isLive ? (/** @type {URL} */ url) => location.assign(url) : filterInPlace(form);
  /** @param {Event} event */
  const apply = (event) => {
    event.preventDefault();
    const url = new URL(location.href);
    const chosen = [...new FormData(form)].filter(([, value]) => value !== "");
    url.search = `${new URLSearchParams(chosen.map(([name, value]) => [name, `${value}`]))}`;
    if (isLive) url.hash = "groups";
    goTo(url);
  };
  form.addEventListener("submit", apply);
  form.addEventListener("change", (event) => event.target instanceof HTMLSelectElement && apply(event));
  document.querySelector("[data-map]")?.addEventListener("click", (event) => {
    const { target, ctrlKey, metaKey } = /** @type {MouseEvent} */ (event);
    if (!(target instanceof HTMLAnchorElement) || ctrlKey || metaKey) return;
    event.preventDefault();
    const url = new URL(target.href);
    url.hash = isLive ? "" : location.hash;
    goTo(url);
  });
}

const form = document.querySelector("[data-filters]");
if (form instanceof HTMLFormElement) setUp(form);

export {};
