// A state table as a diagram and as a matrix of states and events.
import { html, svg } from "./dom.js";
import { between, boxOf, heading, path, step } from "./geometry.js";
import { Labels, shortened, textWidth } from "./labels.js";

const WIDTH = 900;
const MOST_UNTANGLED = 12;
const SIGNS = { impossible: "·", otherwise: "otherwise", gap: "✕ missing", conflict: "✕ conflict" };

/** An order round a circle in which few transitions cross, found by moving one state at a time. The first stays. */
function untangled({ states, transitions }) {
  const links = transitions.flatMap((t) =>
    t.from.map((from) => [from, t.to]).filter(([a, b]) => b !== null && a !== b),
  );
  const cost = (order) => {
    const places = new Map(order.map(({ name }, index) => [name, index]));
    const chords = links.map((link) => link.map((name) => places.get(name)).sort((a, b) => a - b));
    const crossings = ([a, b]) => chords.filter(([c, d]) => a < c && c < b && b < d).length;
    return chords.reduce((sum, [a, b]) => sum + 10 * crossings([a, b]) + Math.min(b - a, order.length - b + a), 0);
  };
  let best = states;
  for (const state of states.length > MOST_UNTANGLED ? [] : [...states.slice(1), ...states.slice(1)]) {
    const others = best.filter((other) => other !== state);
    const orders = others.map((_, index) => others.toSpliced(index + 1, 0, state));
    best = orders.reduce((a, b) => (cost(b) < cost(a) ? b : a), best);
  }
  return best;
}

/** Round an ellipse, with the initial state on the left. */
function arrange(table, height) {
  const place = (state, index) => {
    const angle = (2 * Math.PI * index) / table.states.length;
    const at = [WIDTH / 2 - (WIDTH / 2 - 140) * Math.cos(angle), height / 2 - (height / 2 - 58) * Math.sin(angle)];
    const remarks = [!index && "initial", table.unreachable.includes(state.name) && "never reached"];
    const note = [state.outputs.length && `gives ${state.outputs.join(", ")}`, ...remarks].filter(Boolean).join("; ");
    const text = shortened(state.name, 24);
    const half = Math.max(textWidth(text) + 12, textWidth(note) * 0.9, 56) / 2 + 12;
    return [
      state.name,
      { name: state.name, text, note, at, box: [at[0] - half, at[1] - 20, at[0] + half, at[1] + 20] },
    ];
  };
  return new Map(untangled(table).map(place));
}

function arrow(points, kind) {
  const [tip, direction] = [points.at(-1), heading(points.at(-2), points.at(-1))];
  const head = [tip, step(tip, direction, -10, -4.5), step(tip, direction, -10, 4.5)];
  return svg(`g.arrow ${kind}`, svg("path", { d: path(points) }), svg("path.head", { d: `${path(head)}Z` }));
}

function outsideOf(...boxes) {
  return ([x, y]) => boxes.every((box) => x < box[0] - 2 || x > box[2] + 2 || y < box[1] - 2 || y > box[3] + 2);
}

/** Bent if there is a way back, which then takes another course. */
function curve(from, to, transitions) {
  const bend = transitions.some((t) => t.from.includes(to.name) && t.to === from.name) ? -40 : 0;
  const control = step(between(from.at, to.at, 0.5), heading(from.at, to.at), 0, bend);
  const at = (_, index) =>
    between(between(from.at, control, index / 120), between(control, to.at, index / 120), index / 120);
  return Array.from({ length: 121 }, at).filter(outsideOf(from.box, to.box));
}

/**
 * `machines` are [name, state] pairs, `taken` is the event that one of them has just met, and `gaps` are the
 * {state, event} pairs to mark as missing; of several in one state, the last is named.
 */
export function stateDiagram(table, { machines = [], taken = null, gaps = [] }) {
  const height = table.states.length < 3 ? 190 : Math.min(150 + 42 * table.states.length, 700);
  const [states, labels] = [arrange(table, height), new Labels(WIDTH, height)];
  const now = machines.find(([name]) => name === taken?.machine)?.[1];
  const links = [...states.values()]
    .flatMap((from) =>
      [...states.values()]
        .filter((to) => to !== from)
        .map((to) => {
          const names = table.transitions
            .filter((t) => t.from.includes(from.name) && t.to === to.name)
            .map((t) => t.name);
          const isTaken = taken?.state === from.name && now === to.name;
          return { names, isTaken, points: names.length || isTaken ? curve(from, to, table.transitions) : [] };
        }),
    )
    .filter(({ points }) => points.length > 1);
  for (const { box } of states.values()) labels.block(box);
  const missing = [...states.values()].map((state) => {
    const events = [
      ...new Set(
        gaps
          .filter((gap) => gap.state === state.name)
          .map((gap) => gap.event)
          .reverse(),
      ),
    ];
    return events.length > 0 && missingArrow(state, events, labels, height);
  });
  for (const { points, names, isTaken } of links.sort((a, b) => b.isTaken - a.isTaken)) {
    const text = isTaken ? `${taken.transition ?? "otherwise"}: ${taken.event}` : names.join(", ");
    const places = [0.38, 0.5, 0.65, 0.22, 0.78].map((share) => points[Math.floor(points.length * share)]);
    places.some((at) =>
      labels.add(text, at, { kind: isTaken ? "taken" : "transition", tag: true, gap: -10, rings: 1, slide: 1 }),
    );
  }
  const boxes = [...states.values()].map((state) => stateBox(state, machines, taken, labels, height));
  const attributes = { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": `State diagram of ${table.name}` };
  return svg(
    "svg.states",
    attributes,
    links.map(({ points, isTaken }) => arrow(points, isTaken ? "taken" : "")),
    missing,
    boxes,
    labels.element,
  );
}

function missingArrow({ at, box }, events, labels, height) {
  const isAtSide = Math.abs(at[1] - height / 2) < 60;
  const side = at[1] > height / 2 + 1 ? 1 : -1;
  const start = isAtSide
    ? [at[0] + (at[0] < WIDTH / 2 ? -20 : 20), side < 0 ? box[1] : box[3]]
    : [at[0] < WIDTH / 2 - 1 ? box[0] : box[2], at[1]];
  const end = isAtSide
    ? [start[0], start[1] + side * 78]
    : [start[0] + Math.sign(start[0] - at[0]) * 40, start[1] + side * 22];
  labels.block(boxOf([start, end]));
  const named = events.slice(0, 2).map((event) => shortened(event, 20));
  const text = `✕ no transition on ${named.join(", ")}${events.length > 2 ? ` +${events.length - 2}` : ""}`;
  labels.add(text, end, { kind: "danger", tag: true, side, gap: 2 });
  return arrow([start, end], "missing");
}

function stateBox({ name, text, note, at: [x, y], box }, machines, taken, labels, height) {
  const here = machines.filter(([, state]) => state === name).map(([machine]) => machine);
  const stays = taken?.transition && taken.state === name && here.includes(taken.machine);
  const side = y < height / 2 - 1 ? -1 : 1;
  if (stays)
    labels.add(`stays, on ${taken.event}`, [x, side < 0 ? box[1] : box[3]], { kind: "taken", tag: true, side, gap: 4 });
  return svg(
    `g.state-box ${here.length ? "current" : ""}`,
    { "data-state": name },
    svg("rect", { x: box[0], y: box[1], width: box[2] - box[0], height: 40, rx: 12 }),
    svg("text", { x, y: y + (note ? -2 : 4) }, here.length > 0 && "● ", text),
    svg("text.tick", { x, y: y + 12 }, note),
  );
}

/** An event to a row, since there are more events than states. `taken` marks one cell. */
export function stateMatrix(table, taken = null) {
  const cells = new Map(table.matrix.map((cell) => [JSON.stringify([cell.state, cell.event]), cell]));
  const cell = (state, event) => {
    const { handling, transitions } = cells.get(JSON.stringify([state, event])) ?? {
      handling: "impossible",
      transitions: [],
    };
    const isNow = taken?.state === state && taken.event === event;
    const names = transitions.join(", ");
    const text = [names, SIGNS[handling]].filter(Boolean).join(handling === "conflict" ? ": " : ", or else ");
    return html(`td.${handling} ${isNow ? "changed" : ""}`, text, isNow && html("small", "◀ now"));
  };
  const head = html(
    "tr",
    html("th", { scope: "col" }, "Event, in state"),
    table.states.map(({ name }) => html("th", { scope: "col" }, name)),
  );
  const row = (event) =>
    html(
      "tr",
      html("th", { scope: "row" }, event),
      table.states.map(({ name }) => cell(name, event)),
    );
  const key = html(
    "p.hint",
    "Each cell names the transitions that can be taken; a dot means that the event cannot happen there.",
  );
  return html("div.matrix", html("table", html("thead", head), html("tbody", table.events.map(row))), key);
}
