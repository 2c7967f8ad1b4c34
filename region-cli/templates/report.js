// @ts-check
// Shows what the page's JSON holds. Text from the input reaches the document only as text nodes.
"use strict";

/**
 * @typedef {[number, number]} Run
 * @typedef {{file: string, line: number, column: number, end_line: number, end_column: number}} Place
 * @typedef {{text: string, place: ?Place, number: ?number}} Remark
 * @typedef {{title: string, remarks: Remark[], closing: string[]}} Reason
 * @typedef {{files: string[], links: [string, ?number[]][], of_subject: [string, [number, ?number][], string[]][][]}} Reasons
 * @typedef {{names: string, value: string, extent: Run[], successors: number[], first: number, universal: boolean}} Scc
 * @typedef {{kind: string, name: string, about: string, sccs: number[], extent?: Run[],
 *            lines?: number[], regions?: number[], verbatim?: string}} Subject
 * @typedef {{home: ?string, lines: ?Run, points: [string, string, ?number][], sccs: Scc[], subjects: Subject[],
 *            reasons: Reasons}} BodyData
 * @typedef {{name: string, source: string, errors: number, file: ?number}} Entry
 */

const MOST_NEIGHBOURS = 24;
const GROUPS = { error: "Errors", variable: "Variables", loan: "Loans", region: "Regions" };

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(id: string) => any} */
const stored = (id) => JSON.parse(byId(id).textContent ?? "");

const bodyList = /** @type {HTMLSelectElement} */ (byId("bodies"));
const subjectList = /** @type {HTMLSelectElement} */ (byId("subjects"));
const bodyFilter = /** @type {HTMLInputElement} */ (byId("body-filter"));
const subjectFilter = /** @type {HTMLInputElement} */ (byId("subject-filter"));
/** @type {Entry[]} */
const entries = stored("index");

/** @type {BodyData} */
let body;
let bodyIndex = -1;
/** @type {string[]} The lines of the body's file. */
let sourceLines = [];

/** @type {(tag: string, className: string, children: (Node | string)[]) => HTMLElement} */
function make(tag, className, children) {
  const element = document.createElement(tag);
  element.className = className;
  children.forEach((child) => element.append(child));
  return element;
}

/** @type {(parent: HTMLElement, children: Node[]) => void} A spread would overflow the stack on a large body. */
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  children.forEach((child) => fragment.append(child));
  parent.replaceChildren(fragment);
}

/** @type {(text: string) => (Node | string)[]} Backticks mark code. */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? make("code", "", [part]) : part));

/** @type {(text: string, index: number, failing: boolean) => HTMLOptionElement} */
function option(text, index, failing) {
  const it = new Option(text, String(index));
  it.title = text;
  it.className = failing ? "failing" : "";
  return it;
}

/** @type {(filter: HTMLInputElement) => (it: HTMLOptionElement) => boolean} */
const passes = (filter) => (it) => it.text.toLowerCase().includes(filter.value.toLowerCase());

/** @type {(name: string) => string} The path in `<impl at PATH:12:1: 12:9>::get` would push `get` out of sight. */
const brief = (name) => name.replace(/<impl at .*?:(\d+):\d+: \d+:\d+>/g, "<impl:$1>");

function listBodies() {
  const options = entries.map((it, index) => option((it.errors ? "✗ " : "") + brief(it.name), index, it.errors > 0));
  fill(bodyList, options.filter(passes(bodyFilter)));
  bodyList.value = String(bodyIndex);
}

function listSubjects() {
  const groups = Object.entries(GROUPS).map(([kind, label]) => {
    const options = body.subjects.flatMap((it, index) =>
      it.kind === kind ? [option((it.name + (it.about && " · " + it.about)).replaceAll("`", ""), index, kind === "error")] : [],
    );
    const group = make("optgroup", "", options.filter(passes(subjectFilter)));
    group.setAttribute("label", label);
    return group;
  });
  fill(subjectList, groups.filter((it) => it.childElementCount > 0));
}

/** @type {(gutter: string, content: (Node | string)[]) => HTMLElement} */
const row = (gutter, content) => make("div", "row", [make("span", "gutter", [gutter]), make("span", "", content)]);

/** @type {(index: number) => void} */
function openBody(index) {
  const entry = entries[index];
  bodyIndex = index;
  bodyList.value = String(index);
  body = stored("body-" + index);
  sourceLines = entry.file === null ? [] : stored("file-" + entry.file).split("\n");
  byId("source-title").textContent = brief(entry.name) + " · " + (body.home ?? entry.source);
  byId("points-title").textContent = body.points.some((it) => it[1]) ? "MIR" : "Points";
  fill(byId("points"), body.points.map((it) => row(it[0], [it[1]])));
  subjectFilter.value = "";
  listSubjects();
  choose(0);
}

/** @type {(index: number) => void} */
function choose(index) {
  const subject = body.subjects[index];
  subjectList.value = String(index);
  const alive = new Uint8Array(body.points.length);
  const extent = subject.extent ?? subject.sccs.flatMap((it) => body.sccs[it].extent);
  extent.forEach(([start, end]) => alive.fill(1, start, end));
  const lines = new Set(subject.lines);
  Array.from(byId("points").children).forEach((element, point) => {
    element.classList.toggle("alive", alive[point] === 1);
    const line = body.points[point][2];
    if (alive[point] && line !== null) lines.add(line);
  });
  const reasons = [index, ...(subject.regions ?? []).map(regionSubject)].flatMap(reasonsOf);
  showSource(lines, reasons[0]?.remarks ?? [], subject.kind === "error");
  showReasons(subject, reasons);
  showGraph(subject.sccs);
  ["source", "points"].forEach((id) => reveal(byId(id)));
}

/** @type {(subject: number) => Reason[]} */
function reasonsOf(subject) {
  const { files, links, of_subject } = body.reasons;
  /** @type {(link: [number, ?number]) => Remark} */
  const remark = ([index, number]) => {
    const [text, at] = links[index];
    const place = at && { file: files[at[0]], line: at[1], column: at[2], end_line: at[3], end_column: at[4] };
    return { text, place, number };
  };
  return of_subject[subject].map(([title, cited, closing]) => ({ title, remarks: cited.map(remark), closing }));
}

/** @type {(region: number) => number} */
const regionSubject = (region) => body.subjects.findIndex((it) => it.kind === "region") + region;

/** @type {(listing: HTMLElement) => void} */
function reveal(listing) {
  const first = listing.querySelector(".alive, .badge");
  if (first instanceof HTMLElement) listing.scrollTop = first.offsetTop - listing.clientHeight / 4;
}

/** @type {(remark: Remark, failing: boolean) => HTMLElement} */
const badge = (remark, failing) =>
  make("span", remark.number === null && failing ? "badge failing" : "badge", [String(remark.number ?? "!")]);

/** @type {(alive: Set<number>, remarks: Remark[], failing: boolean) => void} */
function showSource(alive, remarks, failing) {
  if (sourceLines.length === 0 || body.lines === null) {
    return fill(byId("source"), [make("p", "empty", ["The source of this body is not at hand."])]);
  }
  const [first, last] = body.lines;
  const rows = sourceLines.slice(first - 1, last).map((text, offset) => {
    const line = first + offset;
    const here = remarks.filter((it) => it.place?.file === body.home && it.place.line === line);
    const it = row(String(line), here.length ? marked(text, here, failing) : [text]);
    it.dataset.line = String(line);
    it.classList.toggle("alive", alive.has(line));
    return it;
  });
  fill(byId("source"), rows);
}

/** @type {(text: string, remarks: Remark[], failing: boolean) => (Node | string)[]} A line with its remarks underlined. */
function marked(text, remarks, failing) {
  const characters = Array.from(text);
  const spans = remarks.map((remark) => {
    const place = /** @type {Place} */ (remark.place);
    return { remark, start: place.column - 1, end: place.end_line > place.line ? characters.length : place.end_column - 1 };
  });
  const cuts = [...new Set([0, characters.length, ...spans.flatMap((it) => [it.start, it.end])])].sort((a, b) => a - b);
  return cuts.flatMap((start, index) => {
    const piece = characters.slice(start, cuts[index + 1] ?? start).join("");
    const over = spans.filter((it) => it.start <= start && start < it.end);
    const isConflict = failing && over.some((it) => it.remark.number === null);
    const badges = spans.filter((it) => it.start === start).map((it) => badge(it.remark, failing));
    return [...badges, over.length ? make("mark", isConflict ? "failing" : "", [piece]) : piece];
  });
}

/** @type {(subject: Subject, reasons: Reason[]) => void} */
function showReasons(subject, reasons) {
  const failing = subject.kind === "error";
  /** @type {(remark: Remark) => HTMLElement} */
  const told = (remark) => {
    const place = remark.place && (remark.place.file === body.home ? " line " : ` ${remark.place.file}:`) + remark.place.line;
    return make("p", "", [badge(remark, failing), ...prose(remark.text), make("span", "place", [place ?? ""])]);
  };
  const parts = reasons.flatMap((reason) => [
    make("h3", failing ? "failing" : "", prose(reason.title)),
    ...reason.remarks.map(told),
    ...reason.closing.map((it) => make("p", "", prose(it))),
  ]);
  if (reasons.length === 0) parts.push(make("h3", failing ? "failing" : "", prose(subject.name)));
  if (subject.verbatim) parts.push(make("pre", "", [subject.verbatim]));
  const values = failing ? [] : subject.sccs.map((it) => `${body.sccs[it].names} = {${body.sccs[it].value}}`);
  fill(byId("reasons"), parts.concat(values.map((it) => make("pre", "value", [it]))));
}

/** @type {(chosen: number[]) => void} */
function showGraph(chosen) {
  const all = body.sccs.map((_, index) => index);
  const longer = all.filter((it) => body.sccs[it].successors.some((next) => chosen.includes(next)));
  const shorter = [...new Set(chosen.flatMap((it) => body.sccs[it].successors))];
  /** @type {(sccs: number[]) => HTMLElement} */
  const tier = (sccs) => {
    const nodes = sccs.slice(0, MOST_NEIGHBOURS).map((index) => {
      const scc = body.sccs[index];
      const node = make("button", scc.universal ? "universal" : "", [scc.names]);
      node.classList.toggle("chosen", chosen.includes(index));
      node.title = `{${scc.value}}`;
      node.addEventListener("click", () => {
        choose(regionSubject(scc.first));
        /** @type {?HTMLElement} */ (byId("graph").querySelector(".chosen"))?.focus();
      });
      return node;
    });
    return make("div", "tier", [...nodes, sccs.length > nodes.length ? `and ${sccs.length - nodes.length} more` : ""]);
  };
  const tiers = [longer, chosen, shorter].filter((it) => it.length > 0).map(tier);
  fill(byId("graph"), tiers.flatMap((it, index) => (index ? [make("p", "arrow", ["↓ outlives"]), it] : [it])));
}

/** @type {(filter: HTMLInputElement, list: HTMLSelectElement, refill: () => void, pick: (index: number) => void) => void} */
function connect(filter, list, refill, pick) {
  filter.addEventListener("input", refill);
  list.addEventListener("change", () => pick(Number(list.value)));
  filter.addEventListener("keydown", (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key) || list.options.length === 0) return;
    event.preventDefault();
    list.focus();
    pick(Number(list.options[0].value));
  });
}

byId("theme").addEventListener("click", () => {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});
document.addEventListener("keydown", (event) => {
  const target = event.key === "/" ? subjectFilter : event.key === "b" ? bodyFilter : null;
  if (target === null || event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  target.select();
  target.focus();
});

const errorCount = entries.reduce((sum, it) => sum + it.errors, 0);
byId("summary").textContent =
  `${entries.length} ${entries.length === 1 ? "body" : "bodies"}, ${errorCount || "no"} ${errorCount === 1 ? "error" : "errors"}`;
if (entries.length > 0) {
  connect(bodyFilter, bodyList, listBodies, openBody);
  connect(subjectFilter, subjectList, listSubjects, choose);
  listBodies();
  openBody(0);
}
