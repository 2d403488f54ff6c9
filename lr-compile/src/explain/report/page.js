// Draws the selected state and the visible part of the table from the page's data, so that the
// size of the document does not grow with states times symbols.
"use strict";

const ROWS_A_PAGE = 50;
const READABLE_ZOOM = 0.85;
const COLUMNS_WITH_LEVEL_HEADINGS = 20;

const byId = (id) => document.getElementById(id);
const { symbols, terminals, rules, sets, states } = JSON.parse(byId("data").textContent);
const canvas = byId("canvas");
const picture = canvas.querySelector("svg");
const size = picture.viewBox.baseVal;
let zoom = 1;
let selected = 0;
let firstRow = 0;

// Strings among the children become text nodes, never markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(Infinity));
  return node;
}

const spaced = (nodes) => nodes.map((node, i) => (i ? [" ", node] : node));
const symbol = (id) => element("span", { className: id < terminals ? "token" : "" }, symbols[id]);
const stateLink = (id, text = id) => element("a", { href: `#state-${id}` }, text);

function item(rule, dot) {
  const [head, ...body] = rules[rule].map(symbol);
  if (dot !== undefined) body.splice(dot, 0, "•");
  return spaced([head, "→", ...(body.length ? body : ["ε"])]);
}

// An action is "s3", "r2", "acc", "err" or, for a goto, "3".
function action(text) {
  const number = Number(text.replace(/^[sr]/, ""));
  if (Number.isNaN(number)) return text;
  if (text[0] !== "r") return stateLink(number, text);
  const title = element("span", {}, item(number)).textContent;
  return element("a", { href: `#rule-${number}`, className: "reduce", title }, text);
}

function showState(id) {
  const { kernel, closure, cells, from } = states[id];
  const section = (title, lines) =>
    lines.length ? [element("h4", {}, title), element("div", { className: "mono" }, lines)] : [];
  const itemLine = (rule, dot, set) => {
    const ahead = set === null ? "" : `  [${sets[set].map((t) => symbols[t]).join(" ")}]`;
    return element("div", {}, item(rule, dot), element("span", { className: "faint" }, ahead));
  };
  const closureLines = closure.flatMap(([head, set]) =>
    rules.flatMap((rule, number) => (rule[0] === head ? [itemLine(number, 0, set)] : [])));
  const actionLines = cells.map(([text, set]) =>
    element("div", { className: text.includes("/") ? "conflict" : "" },
      spaced(text.split("/").map(action)), " on ", spaced(sets[set].map(symbol))));
  byId("state").replaceChildren(element("div", {},
    element("h3", {}, `State ${id}`),
    section("Kernel", kernel.map((entry) => itemLine(...entry))),
    section("Actions and gotos", actionLines),
    section("Closure", closureLines),
    section("Reached from", spaced(from.map((id) => stateLink(id))))));
}

function showTable(first) {
  firstRow = first;
  const rows = states.slice(first, first + ROWS_A_PAGE).map(({ cells }) =>
    new Map(cells.flatMap(([text, set]) => sets[set].map((id) => [id, text]))));
  // As in a textbook, the end marker is the last terminal.
  const rank = (id) => (id === 0 ? terminals - 0.5 : id);
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))].sort((a, b) => rank(a) - rank(b));
  const actions = columns.filter((id) => id < terminals).length;
  const cell = (state, text = "") => text.includes("/")
    ? element("td", { className: "conflict" }, stateLink(state, text))
    : element("td", {}, text && action(text));
  const heading = (text, colSpan) => (colSpan ? element("th", { colSpan, className: "faint" }, text) : []);
  byId("cells").classList.toggle("wide", columns.length > COLUMNS_WITH_LEVEL_HEADINGS);
  byId("cells").replaceChildren(
    element("thead", {},
      element("tr", {}, element("th", { rowSpan: 2 }, "State"),
        heading("ACTION", actions), heading("GOTO", columns.length - actions)),
      element("tr", {}, columns.map((id) => element("th", {}, symbol(id))))),
    element("tbody", {}, rows.map((row, i) =>
      element("tr", { className: first + i === selected ? "selected" : "" },
        element("th", {}, stateLink(first + i)), columns.map((id) => cell(first + i, row.get(id)))))));
  const frame = byId("cells").parentNode;
  frame.scrollTop = (frame.querySelector(".selected")?.offsetTop ?? 0) - frame.clientHeight * 0.7;
  byId("rows").textContent = `States ${first} to ${first + rows.length - 1} of ${states.length}`;
  byId("earlier").disabled = first === 0;
  byId("later").disabled = first + ROWS_A_PAGE >= states.length;
}

const box = (id) => byId(`box-${id}`).querySelector("rect").getBBox();

// A large picture holds only a spanning tree, so the selected state's other edges are added here.
function markInPicture(id) {
  for (const node of picture.querySelectorAll(".selected")) node.classList.remove("selected");
  for (const node of picture.querySelectorAll(`#box-${id}, [data-from="${id}"]`)) node.classList.add("selected");
  for (const turn of picture.querySelectorAll(".back.selected")) byId(`back-${turn.dataset.to}`).classList.add("selected");
  const from = box(id);
  const targets = states[id].cells.flatMap(([text]) => /^s?(\d+)/.exec(text)?.[1] ?? []);
  const missing = targets.filter((to) => !picture.querySelector(`[data-from="${id}"][data-to="${to}"]`));
  byId("extra").replaceChildren(...missing.map((target) => {
    const [x, y] = [from.x + from.width, from.y + from.height / 2];
    const entry = byId(`box-${target}`).querySelector("path").getPointAtLength(0);
    const path = document.createElementNS(picture.namespaceURI, "path");
    path.setAttribute("d", `M${x} ${y}C${x + 90} ${y} ${entry.x - 90} ${entry.y} ${entry.x} ${entry.y}`);
    return path;
  }));
}

function centre(id) {
  const { x, y, width, height } = box(id);
  canvas.scrollTo((x + width / 2) * zoom - canvas.clientWidth / 2, (y + height / 2) * zoom - canvas.clientHeight / 2);
}

function setZoom(factor) {
  zoom = Math.min(Math.max(factor, 0.02), 3);
  picture.style.width = `${size.width * zoom}px`;
  picture.style.height = `${size.height * zoom}px`;
  centre(selected);
}

function select(id) {
  selected = id;
  showState(id);
  showTable(id - (id % ROWS_A_PAGE));
  markInPicture(id);
  centre(id);
}

function followAddress() {
  const id = Number(/^#state-(\d+)$/.exec(location.hash)?.[1]);
  if (!states[id]) return false;
  select(id);
  byId("automaton").scrollIntoView();
  return true;
}

// A number is a state; other text finds the next state whose kernel has such a symbol.
function find(text) {
  if (/^\d+$/.test(text)) return states[Number(text)] ? Number(text) : undefined;
  const matches = symbols.map((name) => name.toLowerCase().includes(text.toLowerCase()));
  const order = states.map((_, i) => (selected + 1 + i) % states.length);
  return order.find((id) => states[id].kernel.some(([rule]) => rules[rule].some((part) => matches[part])));
}

const fitting = () => Math.min((canvas.clientWidth - 4) / size.width, (canvas.clientHeight - 4) / size.height, 1.15);

byId("find").onkeydown = ({ key, target }) => {
  if (key !== "Enter") return;
  const id = find(target.value.trim());
  target.setCustomValidity(id === undefined ? "No such state or symbol" : "");
  if (target.reportValidity()) select(id);
};
byId("closer").onclick = () => setZoom(zoom * 1.4);
byId("further").onclick = () => setZoom(zoom / 1.4);
byId("fit").onclick = () => setZoom(fitting());
byId("earlier").onclick = () => showTable(firstRow - ROWS_A_PAGE);
byId("later").onclick = () => showTable(firstRow + ROWS_A_PAGE);
canvas.ondragstart = () => false;
canvas.onpointermove = ({ buttons, pointerType, movementX, movementY }) => {
  if (buttons === 1 && pointerType === "mouse") canvas.scrollBy(-movementX, -movementY);
};
// A link to the address that is already shown changes nothing, so it fires no `hashchange`.
addEventListener("click", ({ target }) => {
  if (target.closest("a")?.getAttribute("href") === location.hash) followAddress();
});
addEventListener("hashchange", followAddress);

setZoom(Math.max(fitting(), READABLE_ZOOM));
if (!followAddress()) select(0);
