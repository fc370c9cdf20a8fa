// The timing chart of a run at a level crossing. Each step has a column, wider the more time passes in it.
import { html, svg } from "./dom.js";
import { shortened, textWidth } from "./labels.js";
import { roadGap } from "./lineside.js";
import { line } from "./symbols.js";
import { number, seconds } from "./words.js";

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [900, 190, 890, 24, 25];

/** Each row has a value for every step: a word, or true or false. */
function rowsOf(track, steps, barrierEdges) {
  const states = steps.map((step) => step.crossing);
  const roads = track?.crossings.find(({ name }) => name === states[0].name)?.roads ?? [];
  const keys = (part) => [...new Set(states.flatMap((state) => Object.keys(state[part])))];
  const named = (part, key, otherwise) =>
    states.map((state) => (Object.hasOwn(state[part], key) ? state[part][key] : otherwise));
  const changes = ({ values }) => values.some((value) => value !== values[0]);
  const machines = keys("machines").map((machine) => {
    const lists = named("inputs", machine, []);
    const inputs = [...new Set(lists.flat())].map((input) => ({
      name: `input ${input}`,
      values: lists.map((on) => on.includes(input)),
    }));
    return [{ name: machine, values: named("machines", machine, "") }, ...inputs];
  });
  const isBusy = (rows) => rows.length > 1 || changes(rows[0]);
  return [
    ...keys("gates")
      .map((gate) => ({ name: gate, values: named("gates", gate, "") }))
      .filter(changes),
    ...(machines.some(isBusy) ? machines.filter(isBusy) : machines).flat(),
    { name: "alarm", values: states.map(({ alarm }) => alarm), isMain: true },
    { name: "barriers", values: states.map(({ barriers }) => barriers), isMain: true, edges: barrierEdges },
    {
      name: "train on the road",
      values: steps.map((step) => Object.values(step.trains).some((body) => roadGap(track, roads, body).isOn)),
      isMain: true,
    },
  ];
}

function drawRow({ name, values, isMain }, top, edges) {
  const label = svg(`text.left ${isMain ? "main" : ""}`, { x: LEFT - 8, y: top + 16 }, shortened(name, 28));
  if (typeof values[0] === "boolean") {
    const wave = values.flatMap((on, index) => [index, index + 1].map((at) => [edges[at], top + (on ? 4 : 20)]));
    return [label, line("wave-area", [[LEFT, top + 20], ...wave, [RIGHT, top + 20]]), line("wave", wave)];
  }
  const starts = [...values.keys()].filter((index) => values[index] !== values[index - 1]);
  const boxes = starts.map((start, index) => {
    const [x, width] = [edges[start], edges[starts[index + 1] ?? values.length] - edges[start]];
    const text = [values[start], `${values[start].slice(0, 3)}…`].find((one) => textWidth(one) < width);
    return svg(
      "g.phase",
      svg("title", values[start]),
      svg("rect", { x, y: top + 3, width, height: 18, rx: 5 }),
      svg("text", { x: x + width / 2, y: top + 16 }, text),
    );
  });
  return [label, boxes];
}

/** The barriers come down between steps. For each step at which they are first down: when they came down, and where. */
function closingsOf(track, steps, times, edges) {
  const { closingTime } = track?.crossings.find(({ name }) => name === steps[0].crossing.name) ?? {};
  const found = new Map();
  steps.forEach(({ crossing }, index) => {
    if (crossing.barriers !== "down" || steps[index - 1]?.crossing.barriers !== "lowering") return;
    const time = times[alarmStart(steps, index)] + closingTime;
    const share = (time - times[index - 1]) / (times[index] - times[index - 1]);
    if (share > 0 && share < 1)
      found.set(index, { time, x: edges[index - 1] + share * (edges[index] - edges[index - 1]) });
  });
  return found;
}

function alarmStart(steps, index) {
  return steps.slice(0, index).findLastIndex(({ crossing }) => !crossing.alarm) + 1;
}

/** How long the alarm has sounded, and the barriers have been down, at the end of the run. */
function warning(steps, times, closings) {
  if (!steps.at(-1).crossing.alarm) return "The alarm is off at the end of this run.";
  const start = alarmStart(steps, steps.length - 1);
  const down = [...closings].findLast(([index]) => index > start)?.[1].time;
  const lowered = down === undefined ? "" : `, and the barriers have been down for ${seconds(times.at(-1) - down)}`;
  return `At the end of this run the alarm has sounded for ${seconds(times.at(-1) - times[start])}${lowered}.`;
}

/** `isGap(index)` says whether a step lacked its transition. `go(index)` is called on a click,
 * and `show(index)` marks a step. */
export function timingChart(track, steps, isGap, go) {
  const times = steps.map((step) => number(step.crossing.time));
  const whole = times.at(-1) - times[0] || 1;
  const weights = times.map(
    (time, index) => 1 + ((steps.length / 2) * Math.max((times[index + 1] ?? time) - time, 0)) / whole,
  );
  const unit = (RIGHT - LEFT) / weights.reduce((a, b) => a + b);
  const edges = weights.reduce((found, weight) => [...found, found.at(-1) + weight * unit], [LEFT]);
  const closings = closingsOf(track, steps, times, edges);
  const rows = rowsOf(
    track,
    steps,
    edges.map((x, index) => closings.get(index)?.x ?? x),
  );
  const bottom = TOP + rows.length * ROW;
  let free = 0;
  const columns = steps.map((_, index) => {
    const [x, width] = [edges[index], edges[index + 1] - edges[index]];
    const text = times[index] !== times[index - 1] && x >= free && seconds(times[index]);
    if (text) free = x + textWidth(text) + 4;
    return svg(
      "g.column",
      { onclick: () => go(index) },
      svg("rect", { x, y: 4, width, height: bottom - 2 }),
      line("grid", [
        [x, TOP],
        [x, bottom + 5],
      ]),
      isGap(index)
        ? svg("text.fault", { x: x + width / 2, y: 18 }, width > 30 ? `✕ ${index + 1}` : "✕")
        : (width > 16 || index % 5 === 4) && svg("text.tick", { x: x + width / 2, y: 18 }, index + 1),
      text && svg("text.tick", { x, y: bottom + 18 }, text),
    );
  });
  const sheet = svg(
    "svg.timing",
    { viewBox: `0 0 ${WIDTH} ${bottom + 26}`, role: "img", "aria-label": "Timing chart" },
    columns,
    [
      ["step", 18],
      ["time", bottom + 18],
    ].map(([text, y]) => svg("text.tick.left", { x: LEFT - 22, y }, text)),
    svg(
      "g.rows",
      rows.map((row, index) => drawRow(row, TOP + index * ROW, row.edges ?? edges)),
    ),
  );
  const gaps = steps.some((_, index) => isGap(index)) ? " ✕ marks an event that has no transition." : "";
  const note = warning(steps, times, closings) + gaps;
  return {
    element: html("figure", html("figcaption", "Timing chart"), sheet, html("p.legend", note)),
    show: (current) => columns.forEach((column, index) => column.classList.toggle("current", index === current)),
  };
}
