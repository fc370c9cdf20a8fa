// The page of a simulation: the schematic as a film, the time-distance diagram, the events and the calls.
import { firstOf, html, section, table } from "./dom.js";
import { asked, data, start } from "./frame.js";
import { Player } from "./player.js";
import { hints, stepList } from "./run.js";
import { Schematic } from "./schematic.js";
import { colour } from "./symbols.js";
import { TimeDistance } from "./timedistance.js";
import { Track } from "./track.js";
import { badge, capital, clock } from "./words.js";

const TITLES = {
  H1: "collision", H2: "derailment", H3: "side contact",
  "LC-H1": "road not closed", "LC-H2": "road opened too early", "LC-H3": "warning too short",
  "OD-STOP": "no stop for an obstacle",
};
const { times, hazard } = data;
const track = new Track(data.layout, data.drawing);
const unpack = (given) => given.map(([edge, from, to]) => ({ edge: data.layout.edges[edge].name, from, to }));
const trains = data.trains.map(([name, changes], index) => ({
  name,
  colour: colour(index),
  changes: changes.map(([frame, body, held]) => ({ frame, body: unpack(body), held: unpack(held) })),
}));
const colours = new Map(trains.map((train) => [train.name, train.colour]));

/** A frame, in the form of a trace's step. */
function stepAt(frame) {
  const present = trains.map(({ name, changes }) => [name, changes.findLast((change) => change.frame <= frame)]);
  const junctions = data.junctions.map(([name, changes]) => [name, changes.findLast(([at]) => at <= frame) ?? []]);
  const named = (entries, value) =>
    Object.fromEntries(entries.map(([name, state]) => [name, value(state)]).filter(([, v]) => v));
  return {
    trains: named(present, (state) => state?.body.length && state.body),
    holdings: named(present, (state) => state?.held.length && { held: state.held, path: [] }),
    switches: named(junctions, ([, lie]) => lie),
    slips: {},
    controls: named(junctions, ([, , locked]) => locked && { locked }),
  };
}

function frameAt(time) {
  const frame = times.findIndex((other) => other >= time);
  return frame < 0 ? times.length - 1 : frame;
}

function events() {
  const calls = data.calls.flatMap(({ train, edge, arrived, departed }) => [
    [arrived, `${train} arrives at ${edge}`],
    [departed, `${train} leaves ${edge}`],
  ]);
  return [...data.notes, ...calls.filter(([time]) => time !== null)].sort((a, b) => a[0] - b[0]);
}

/** Where the two trains of a collision overlap; nothing for a hazard at a junction. */
function hazardSpans() {
  const bodies = stepAt(times.length - 1).trains;
  const [one, other] = hazard.trains.map((name) => bodies[name]?.find(({ edge }) => edge === hazard.place));
  if (hazard.id !== "H1" || !one || !other) return [];
  const [, from, to] = [one.from, one.to, other.from, other.to].sort((a, b) => a - b);
  return [{ edge: hazard.place, from, to }];
}

function film() {
  const spans = hazard ? hazardSpans() : [];
  const site = hazard && { title: TITLES[hazard.id], objects: spans.length ? [] : [hazard.place], spans };
  const subjects = new Set(hazard ? [hazard.place] : []);
  const symbols = { train: true, authority: true, lie: track.junctions.size, lock: track.junctions.size, hazard };
  const focus = site ? [...track.spansLine(spans), ...site.objects.flatMap((name) => track.find(name))] : [];
  const schematic = new Schematic(track, {
    name: data.station,
    focus,
    isClose: Boolean(hazard),
    symbols,
    tallest: 440,
  });
  const chart = new TimeDistance(track, times, trains, (time) => controls.go(frameAt(time)));
  const told = events();
  const go = (index) => controls.go(frameAt(told[index][0]));
  const list = stepList(
    told.map(([, text]) => text),
    hazard?.message,
    go,
    (index) => clock(told[index][0]),
  );
  const show = (frame) => {
    const sites = hazard && frame === times.length - 1 ? [site] : [];
    schematic.show({ step: stepAt(frame), colourOf: (name) => colours.get(name), subjects, sites });
    chart.show(times[frame]);
    list.mark(told.findLastIndex(([time]) => time <= times[frame]));
  };
  // A run opens on its hazard, or else a little after its first train has come in.
  const arrival = Math.min(...trains.map(({ changes }) => changes.find(({ body }) => body.length)?.frame ?? Infinity));
  const first = asked("step") ?? (hazard ? times.length : frameAt(times[arrival] + 60) + 1);
  const controls = new Player({
    count: times.length,
    first: first - 1,
    show,
    caption: (frame) => clock(times[frame]),
    pause: 60,
  });
  const stage = html("div.stage", schematic.element, controls.element, chart.element, callTable());
  return html("div.run", stage, html("aside", section("Events", list.element, hints())));
}

function callTable() {
  const time = (seconds) => (seconds === null ? "–" : clock(seconds));
  const row = (call) => [call.train, call.edge, time(call.arrived), time(call.departed), `${call.delay} s`];
  const rows = (calls) => table(["Train", "Stop", "Arrived", "Departed", "Delay"], calls.map(row));
  return data.calls.length > 0 && section("Calls", firstOf(data.calls, 10, rows));
}

function outcome() {
  const waiting = Object.entries(data.unfinished).map(([train, why]) => html("li", `${train}: ${why}`));
  if (hazard) return [badge("violated", `hazard ${hazard.id}`), `${capital(hazard.message)}, at ${clock(data.end)}.`];
  if (waiting.length)
    return [badge("unknown", "unfinished"), "No hazard, but the timetable did not finish.", html("ul", waiting)];
  return [null, "No hazard in this run. That is not a proof: verify covers every run."];
}

start(() => {
  const [verdict, sentence, details] = outcome();
  const counts = Object.entries(data.counts).map(([what, many]) => `${what} ${many.toLocaleString("en")}`);
  const content = [
    html("h1", verdict, ` ${data.station}: ${data.scenario ?? "random traffic"}`),
    html("p.lead", sentence),
    details,
    html("p.hint", `Seed ${data.seed} · ${clock(data.start)} to ${clock(data.end)} · ${counts.join(", ")}`),
    times.length > 0 && film(),
  ];
  return { trail: [[`Simulation of ${data.station}`]], content };
});
