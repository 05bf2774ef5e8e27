// Where the duplication lies: folders and files as boxes, and the same as a table.
// The offline report embeds this file, so it imports nothing.
//
// The chosen folder or file is `within` in the URL. Its links only change that, and `filters.js` follows them.

/** @typedef {[path: string, lines: number, duplicated: number]} Entry A folder's path ends in a slash. */
/** @typedef {{ path: string, name: string, lines: number, duplicated: number, entries: Entry[] }} Item */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/** The shares at which the colours change, as in the legend. */
const HEAT_STEPS = [0.05, 0.1, 0.2, 0.4];
/** In pixels. */
const [HEADING, MIN_NESTING, MIN_LABEL_WIDTH] = [20, 60, 44];
const MAX_ROWS = 200;

/**
 * The deepest folder that holds all entries.
 * @param {Entry[]} entries They are sorted, so the first and the last decide.
 */
function commonFolder(entries) {
  const [first, last] = [entries[0]?.[0] ?? "", entries.at(-1)?.[0] ?? ""];
  let length = 0;
  while (length < first.length - 1 && first[length] === last[length]) length++;
  return first.slice(0, first.slice(0, length).lastIndexOf("/") + 1);
}

/**
 * What lies directly in the deepest folder that holds all entries, the largest first.
 * @param {Entry[]} entries
 * @returns {Item[]}
 */
function itemsOf(entries) {
  const folder = commonFolder(entries);
  /** @type {Map<string, Item>} */
  const items = new Map();
  for (const entry of entries) {
    const [inner, lines, duplicated] = entry;
    const path = inner.slice(0, inner.indexOf("/", folder.length) + 1) || inner;
    const item = items.get(path) ?? { path, name: path.slice(folder.length), lines: 0, duplicated: 0, entries: [] };
    item.lines += lines;
    item.duplicated += duplicated;
    item.entries.push(entry);
    items.set(path, item);
  }
  return [...items.values()].sort((a, b) => b.lines - a.lines);
}

/**
 * Squarifies (Bruls, Huizing and van Wijk, 2000): a strip along the shorter side takes areas for as long as that makes
 * its most oblong box squarer. The next strip starts in what is left.
 * @param {number[]} sizes The largest first.
 * @param {Box} whole
 * @returns {Box[]}
 */
function squarify(sizes, { x, y, width, height }) {
  const scale = (width * height) / sizes.reduce((sum, size) => sum + size, 0);
  const areas = sizes.map((size) => size * scale);
  const boxes = [];
  for (let start = 0, end = 1; start < areas.length; start = end++) {
    const side = Math.min(width, height);
    /** @type {(sum: number, least: number) => number} */
    const oblong = (sum, least) => Math.max((side / sum) ** 2 * areas[start], (sum / side) ** 2 / least);
    let sum = areas[start];
    while (end < areas.length && oblong(sum + areas[end], areas[end]) <= oblong(sum, areas[end - 1])) {
      sum += areas[end++];
    }
    const [depth, isColumn] = [sum / side, width >= height];
    let offset = 0;
    for (const area of areas.slice(start, end)) {
      const length = area / depth;
      if (isColumn) boxes.push({ x, y: y + offset, width: depth, height: length });
      else boxes.push({ x: x + offset, y, width: length, height: depth });
      offset += length;
    }
    if (isColumn) [x, width] = [x + depth, width - depth];
    else [y, height] = [y + depth, height - depth];
  }
  return boxes;
}

/** @param {Item} item */
function percent({ lines, duplicated }) {
  return duplicated > 0 && duplicated < lines / 100 ? "<1%" : `${Math.floor((100 * duplicated) / lines)}%`;
}

/** @param {Item} item */
function heat({ lines, duplicated }) {
  return `heat${duplicated === 0 ? 0 : 1 + HEAT_STEPS.filter((step) => duplicated / lines >= step).length}`;
}

const chosen = () => new URLSearchParams(location.search).get("within") ?? "";

/**
 * @param {string} path
 * @param {string} text
 */
function link(path, text) {
  const url = new URL(location.href);
  url.searchParams.delete("page");
  url.searchParams.set("within", path);
  const element = Object.assign(document.createElement("a"), { href: url.href, textContent: text });
  element.dataset.within = path;
  if (path === chosen()) element.setAttribute("aria-current", "true");
  return element;
}

/**
 * @param {Item[]} items
 * @param {Box} whole
 * @param {boolean} nests Whether a large folder shows what it holds.
 * @returns {HTMLElement[]}
 */
function tiles(items, whole, nests) {
  const sizes = items.map((item) => item.lines);
  return squarify(sizes, whole).flatMap(({ x, y, width, height }, index) => {
    if (!(width >= 1 && height >= 1)) return [];
    const item = items[index];
    const opens = nests && item.entries.length > 1 && Math.min(width, height) >= MIN_NESTING;
    const hasRoom = width >= MIN_LABEL_WIDTH && height >= HEADING;
    const tile = link(item.path, hasRoom ? `${item.name}${opens ? " " : "\n"}${percent(item)}` : "");
    tile.className = opens ? "open" : `${heat(item)}${height < 2 * HEADING ? " low" : ""}`;
    tile.title = `${item.path}\n${percent(item)} of ${item.lines.toLocaleString("en")} lines are duplicated`;
    // The table serves the keyboard.
    tile.tabIndex = -1;
    Object.assign(tile.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
    const inside = { x: x + 2, y: y + HEADING, width: width - 4, height: height - HEADING - 2 };
    return [tile, ...(opens ? tiles(itemsOf(item.entries), inside, false) : [])];
  });
}

/**
 * @param {HTMLTableSectionElement} body
 * @param {Item[]} items
 */
function fillTable(body, items) {
  body.replaceChildren();
  for (const item of items.toSorted((a, b) => b.duplicated - a.duplicated).slice(0, MAX_ROWS)) {
    const row = body.insertRow();
    const swatch = Object.assign(document.createElement("i"), { className: heat(item) });
    Object.assign(row.insertCell(), { className: "path" }).append(swatch, " ", link(item.path, item.name));
    for (const figure of [item.lines.toLocaleString("en"), item.duplicated.toLocaleString("en"), percent(item)]) {
      Object.assign(row.insertCell(), { className: "number", textContent: figure });
    }
  }
  if (items.length > MAX_ROWS) {
    const textContent = `And ${items.length - MAX_ROWS} more, which the filter on paths finds.`;
    Object.assign(body.insertRow().insertCell(), { colSpan: 4, textContent });
  }
}

/** A link to the whole, and one to each folder on the way to the chosen path. */
function crumbs() {
  const parts = chosen().match(/[^/]*\/|[^/]+/g) ?? [];
  const links = parts.map((part, index) => link(parts.slice(0, index + 1).join(""), part));
  return links.length > 0 ? [link("", "All"), " › ", ...links] : ["Choose a folder or file to narrow the list."];
}

/** @param {HTMLElement} root */
function setUp(root) {
  /** @type {Entry[]} */
  const all = JSON.parse(root.dataset.map ?? "[]");
  const map = /** @type {HTMLElement} */ (root.querySelector(".treemap"));
  /** @type {Item[]} */
  let items = [];
  const draw = () => {
    map.replaceChildren(...tiles(items, { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight }, true));
  };
  const follow = () => {
    // A chosen file is shown among its neighbours.
    const folder = chosen().slice(0, chosen().lastIndexOf("/") + 1);
    items = itemsOf(all.filter(([path]) => path.startsWith(folder)));
    root.querySelector(".crumbs")?.replaceChildren(...crumbs());
    fillTable(/** @type {HTMLTableSectionElement} */ (root.querySelector("tbody")), items);
    draw();
  };
  follow();
  addEventListener("filtered", follow);
  new ResizeObserver(draw).observe(map);
}

const root = document.querySelector("[data-map]");
if (root instanceof HTMLElement) setUp(root);

export {};
