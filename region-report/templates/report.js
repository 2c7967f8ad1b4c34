// @ts-check
// Shows what the page's JSON holds. Text from the input reaches the document only as text nodes.
"use strict";

/**
 * @typedef {[number, number]} Run
 * @typedef {{file: number, line: number, column: number, endLine: number, endColumn: number}} Place
 * @typedef {{text: string, place: ?Place, number: ?number, isPrimary: boolean}} Remark
 * @typedef {{title: string, remarks: Remark[], closing: string[]}} Reason
 * @typedef {[number, ?number, boolean]} Citation
 * @typedef {{files: string[], links: [string, ?number[]][], of_subject: [string, Citation[], string[]][][]}} Reasons
 * @typedef {{names: string, value: string, extent: Run[], successors: number[], first: number, universal: boolean}} Scc
 * @typedef {{kind: string, name: string, about: string, sccs: number[], extent?: Run[],
 *            lines?: number[], regions?: number[]}} Subject
 * @typedef {{place: ?number[], program: boolean, points: [string, string, ?number][], sccs: Scc[],
 *            subjects: Subject[], reasons: Reasons}} BodyData
 * @typedef {{name: string, source: string, errors: number, disagreements: number, files: (?number)[]}} Entry
 */

const MOST_NEIGHBOURS = 24;
/** A cited declaration is shown with this many lines around it. */
const CONTEXT_LINES = 1;
const GROUPS = { error: "Errors", disagreement: "Only our solver finds", variable: "Variables", loan: "Borrows", region: "Regions" };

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
let subjectIndex = -1;
/** Whether the reader of a program has asked for regions, MIR and SCCs. */
let wantsInternals = false;
/** @type {Map<number, string[]>} The lines of the page's files that have been needed. */
const fileLines = new Map();

/** @type {() => boolean} */
const showsInternals = () => wantsInternals || !body.program;

/** @type {(tag: string, className: string, children: (Node | string)[]) => HTMLElement} */
function make(tag, className, children) {
  const element = document.createElement(tag);
  element.className = className;
  for (const child of children) element.append(child);
  return element;
}

/** @type {(parent: HTMLElement, children: Node[]) => void} A spread would overflow the stack on a large body. */
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** @type {(text: string) => (Node | string)[]} Backticks mark code. */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? make("code", "", [part]) : part));

/** @type {(packed: ?number[]) => ?Place} */
function unpack(packed) {
  if (packed === null) return null;
  const [file, line, column, endLine, endColumn] = packed;
  return { file, line, column, endLine, endColumn };
}

/** @type {(file: number) => string[]} The lines of one of the body's files; none if it is not at hand. */
function linesOf(file) {
  const index = entries[bodyIndex].files[file];
  if (index === null) return [];
  if (!fileLines.has(index)) fileLines.set(index, stored("file-" + index).replace(/\n$/, "").split("\n"));
  return fileLines.get(index) ?? [];
}

/** @type {(text: string, index: number, isFailing: boolean) => HTMLOptionElement} */
function makeOption(text, index, isFailing) {
  const option = new Option(text, String(index));
  option.title = text;
  option.className = isFailing ? "failing" : "";
  return option;
}

/** @type {(option: HTMLOptionElement, filter: HTMLInputElement) => boolean} */
const passes = (option, filter) => option.text.toLowerCase().includes(filter.value.toLowerCase());

/** @type {(name: string) => string} The path in `<impl at PATH:12:1: 12:9>::get` would push `get` out of sight. */
const brief = (name) => name.replace(/<impl at .*?:(\d+):\d+: \d+:\d+>/g, "<impl:$1>");

function listBodies() {
  const options = entries.map((entry, index) => makeOption((entry.errors ? "✗ " : entry.disagreements ? "≠ " : "") + brief(entry.name), index, entry.errors > 0));
  fill(bodyList, options.filter((option) => passes(option, bodyFilter)));
  bodyList.value = String(bodyIndex);
}

function listSubjects() {
  const groups = [];
  for (const [kind, label] of Object.entries(GROUPS)) {
    if (kind === "region" && !showsInternals()) continue;
    const group = make("optgroup", "", []);
    group.setAttribute("label", label);
    for (const [index, subject] of body.subjects.entries()) {
      if (subject.kind !== kind) continue;
      const text = subject.about ? subject.name + " · " + subject.about : subject.name;
      const option = makeOption(text.replaceAll("`", ""), index, kind === "error");
      if (passes(option, subjectFilter)) group.append(option);
    }
    if (group.childElementCount > 0) groups.push(group);
  }
  fill(subjectList, groups);
}

/** @type {(gutter: string, content: (Node | string)[]) => HTMLElement} */
const makeRow = (gutter, content) => make("div", "row", [make("span", "gutter", [gutter]), make("span", "", content)]);

/** @type {(index: number) => void} */
function openBody(index) {
  bodyIndex = index;
  bodyList.value = String(index);
  body = stored("body-" + index);
  const home = body.place === null ? entries[index].source : body.reasons.files[body.place[0]];
  byId("source-title").textContent = brief(entries[index].name) + " · " + home;
  byId("points-title").textContent = body.points.some(([, code]) => code) ? "MIR" : "Points";
  fill(byId("points"), body.points.map(([name, code]) => makeRow(name, [code])));
  subjectFilter.value = "";
  layOut(0);
}

/** @type {(subject: number) => void} */
function layOut(subject) {
  document.body.classList.toggle("internals", showsInternals());
  byId("internals").setAttribute("aria-pressed", String(showsInternals()));
  byId("internals").hidden = !body.program;
  listSubjects();
  choose(subject);
}

/** @type {(index: number) => void} */
function choose(index) {
  const subject = body.subjects[index];
  subjectIndex = index;
  subjectList.value = String(index);
  if (subject.kind === "region" && !showsInternals()) {
    showSource(new Set(), [], false);
    fill(byId("reasons"), [make("p", "empty", ["No variable of this body borrows or is borrowed."])]);
    return;
  }
  const isAlive = new Uint8Array(body.points.length);
  for (const [start, end] of subject.extent ?? subject.sccs.flatMap((scc) => body.sccs[scc].extent)) {
    isAlive.fill(1, start, end);
  }
  const aliveLines = new Set(subject.lines);
  for (const [point, row] of Array.from(byId("points").children).entries()) {
    row.classList.toggle("alive", isAlive[point] === 1);
    const [, , line] = body.points[point];
    if (isAlive[point] && line !== null) aliveLines.add(line);
  }
  const reasons = [index, ...(subject.regions ?? []).map(regionSubject)].flatMap(reasonsOf);
  showSource(aliveLines, reasons[0]?.remarks ?? [], subject.kind === "error");
  showReasons(subject, reasons);
  showGraph(subject.sccs);
  reveal(byId("source"));
  reveal(byId("points"));
}

/** @type {(subject: number) => Reason[]} */
function reasonsOf(subject) {
  /** @type {(citation: Citation) => Remark} */
  const remark = ([link, number, isPrimary]) => {
    const [text, place] = body.reasons.links[link];
    return { text, place: unpack(place), number, isPrimary };
  };
  return body.reasons.of_subject[subject].map(([title, cited, closing]) => ({ title, remarks: cited.map(remark), closing }));
}

/** @type {(region: number) => number} */
const regionSubject = (region) => body.subjects.findIndex((subject) => subject.kind === "region") + region;

/** @type {(listing: HTMLElement) => void} */
function reveal(listing) {
  const first = listing.querySelector(".alive, mark");
  if (first instanceof HTMLElement) listing.scrollTop = first.offsetTop - listing.clientHeight / 4;
}

/** @type {(remark: Remark, isError: boolean) => HTMLElement} */
function makeBadge(remark, isError) {
  const isFailing = isError && remark.isPrimary;
  return make("span", isFailing ? "badge failing" : "badge", [String(remark.number ?? (isFailing ? "!" : "·"))]);
}

/** @type {(remarks: Remark[]) => Map<number, Set<number>>} For each file, the lines of the body and those that are cited. */
function linesToShow(remarks) {
  /** @type {Map<number, Set<number>>} */
  const shown = new Map();
  /** @type {(file: number, first: number, last: number) => void} */
  const add = (file, first, last) => {
    const lines = shown.get(file) ?? new Set();
    for (let line = Math.max(first, 1); line <= Math.min(last, linesOf(file).length); line++) lines.add(line);
    if (lines.size > 0) shown.set(file, lines);
  };
  const home = unpack(body.place);
  if (home !== null) add(home.file, home.line, home.endLine);
  for (const { place } of remarks) {
    if (place === null || (shown.get(place.file)?.has(place.line) && shown.get(place.file)?.has(place.endLine))) continue;
    add(place.file, place.line - CONTEXT_LINES, place.endLine + CONTEXT_LINES);
  }
  return shown;
}

/** @type {(aliveLines: Set<number>, remarks: Remark[], isError: boolean) => void} */
function showSource(aliveLines, remarks, isError) {
  const rows = [];
  for (const [file, lines] of linesToShow(remarks)) {
    const isHome = file === body.place?.[0];
    if (!isHome) rows.push(make("h2", "", [body.reasons.files[file]]));
    let previous = null;
    for (const line of Array.from(lines).sort((a, b) => a - b)) {
      if (previous !== null && line > previous + 1) rows.push(make("div", "gap", ["⋮"]));
      previous = line;
      const here = remarks.filter(({ place }) => place?.file === file && (place.line === line || place.endLine === line));
      const row = makeRow(String(line), marked(linesOf(file)[line - 1], line, here, isError));
      row.dataset.line = String(line);
      row.classList.toggle("alive", isHome && aliveLines.has(line));
      rows.push(row);
    }
  }
  fill(byId("source"), rows.length > 0 ? rows : [make("p", "empty", ["The source of this body is not at hand."])]);
}

/**
 * A line with its remarks underlined. A badge follows its text, since the calls of a method chain
 * all start at one place and differ only in where they end.
 * @type {(text: string, line: number, remarks: Remark[], isError: boolean) => (Node | string)[]}
 */
function marked(text, line, remarks, isError) {
  const characters = Array.from(text);
  const spans = remarks.map((remark) => {
    const place = /** @type {Place} */ (remark.place);
    const start = place.line < line ? Math.max(text.search(/\S/), 0) : place.column - 1;
    const endsHere = place.endLine === line;
    return { remark, start, end: endsHere ? place.endColumn - 1 : characters.length, endsHere };
  });
  const cuts = [...new Set([characters.length, ...spans.flatMap((span) => [span.start, span.end])])].sort((a, b) => a - b);
  const pieces = [];
  let start = 0;
  for (const end of cuts) {
    const piece = characters.slice(start, end).join("");
    const over = spans.filter((span) => span.start <= start && end <= span.end);
    const isFailing = isError && over.some((span) => span.remark.isPrimary);
    pieces.push(over.length > 0 ? make("mark", isFailing ? "failing" : "", [piece]) : piece);
    for (const span of spans) {
      if (span.endsHere && span.end === end) pieces.push(makeBadge(span.remark, isError));
    }
    start = end;
  }
  return pieces;
}

/** @type {(place: ?Place) => string} */
function whereabouts(place) {
  if (place === null) return "";
  return place.file === body.place?.[0] ? ` line ${place.line}` : ` ${body.reasons.files[place.file]}:${place.line}`;
}

/** @type {(subject: Subject, reasons: Reason[]) => void} */
function showReasons(subject, reasons) {
  const isError = subject.kind === "error";
  const parts = [];
  for (const reason of reasons) {
    parts.push(make("h3", isError ? "failing" : "", prose(reason.title)));
    for (const remark of reason.remarks.filter(({ text }) => text !== "")) {
      parts.push(make("p", "", [makeBadge(remark, isError), ...prose(remark.text), make("span", "place", [whereabouts(remark.place)])]));
    }
    for (const line of reason.closing) parts.push(make("p", "", prose(line)));
  }
  if (reasons.length === 0) parts.push(make("h3", "", prose(subject.name)));
  if (!isError && showsInternals()) {
    for (const scc of subject.sccs) parts.push(make("pre", "value", [`${body.sccs[scc].names} = {${body.sccs[scc].value}}`]));
  }
  fill(byId("reasons"), parts);
}

/** @type {(sccs: number[], chosen: number[]) => HTMLElement} One row of the SCC graph. */
function makeTier(sccs, chosen) {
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
}

/** @type {(chosen: number[]) => void} */
function showGraph(chosen) {
  const longer = Array.from(body.sccs.keys()).filter((scc) => body.sccs[scc].successors.some((next) => chosen.includes(next)));
  const shorter = [...new Set(chosen.flatMap((scc) => body.sccs[scc].successors))];
  const parts = [];
  for (const sccs of [longer, chosen, shorter]) {
    if (sccs.length === 0) continue;
    if (parts.length > 0) parts.push(make("p", "arrow", ["↓ outlives"]));
    parts.push(makeTier(sccs, chosen));
  }
  fill(byId("graph"), parts);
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

const disagreementCount = entries.reduce((sum, entry) => sum + entry.disagreements, 0);
const errorCount = entries.reduce((sum, entry) => sum + entry.errors, 0);
byId("summary").textContent =
  `${entries.length} ${entries.length === 1 ? "body" : "bodies"}, ${errorCount || "no"} ${errorCount === 1 ? "error" : "errors"}` +
  (disagreementCount ? `, ${disagreementCount} that only our solver finds` : "");
if (entries.length > 0) {
  connect(bodyFilter, bodyList, listBodies, openBody);
  connect(subjectFilter, subjectList, listSubjects, choose);
  byId("internals").addEventListener("click", () => {
    wantsInternals = !wantsInternals;
    layOut(body.subjects[subjectIndex].kind === "region" ? 0 : subjectIndex);
  });
  listBodies();
  openBody(0);
}
