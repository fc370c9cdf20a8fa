// The time-distance diagram: each train's body, and paler the track held for it, as time runs to the right.
import { fill, html, svg } from "./dom.js";
import { path } from "./geometry.js";
import { Labels, shortened } from "./labels.js";
import { line } from "./symbols.js";
import { clock, ticks } from "./words.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [960, 400, 84, 900, 14, 372];
const WINDOWS = [
  [600, "10 minutes"],
  [1800, "30 minutes"],
  [3600, "1 hour"],
];
const TIME_STEPS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600];

/** Metres from the left of the drawing to each node. Parallel tracks share their distances. */
function mileages(track) {
  const found = new Map();
  for (const first of [...track.nodes.values()].sort((a, b) => a.at[0] - b.at[0])) {
    if (found.has(first.name)) continue;
    const part = new Map([[first.name, 0]]);
    for (const [name, metres] of part) {
      for (const { edge, forward } of track.nodes.get(name).ways) {
        const { from, to, length } = track.edges.get(edge);
        const next = track.nodes.get(forward ? to : from);
        if (!part.has(next.name))
          part.set(next.name, metres + length * (next.at[0] < track.nodes.get(name).at[0] ? -1 : 1));
      }
    }
    const least = [...part.values()].reduce((a, b) => Math.min(a, b));
    for (const [name, metres] of part) found.set(name, metres - least);
  }
  return found;
}

export class TimeDistance {
  #start = null;

  /** Each train has a `name`, a `colour` and `changes` of its `body` and `held` spans. `go(time)` moves the cursor. */
  constructor(track, times, trains, go) {
    Object.assign(this, { track, times, trains, mileage: mileages(track) });
    this.furthest = [...this.mileage.values()].reduce((a, b) => Math.max(a, b), 1);
    const whole = Math.max(times.at(-1) - times[0], 1);
    const choices = [...WINDOWS.filter(([seconds]) => seconds < whole), [whole, "the whole run"]];
    this.span = whole > 5400 ? 1800 : whole;
    const options = choices.map(([value, text]) =>
      html("option", { value, selected: value === this.span && "" }, text),
    );
    const onchange = ({ target }) => {
      [this.span, this.#start] = [Number(target.value), null];
      this.show(this.time);
    };
    const onclick = (event) => {
      const { left, width } = this.sheet.getBoundingClientRect();
      go(this.#start + ((((event.clientX - left) * WIDTH) / width - LEFT) / (RIGHT - LEFT)) * this.span);
    };
    this.sheet = svg("svg.chart", {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": "Time–distance diagram",
      onclick,
    });
    this.cursor = svg("path.cursor");
    const caption = html(
      "figcaption",
      "Time and distance",
      html("label.chart-tools", "Show ", html("select", { onchange }, options)),
    );
    const key = html(
      "p.legend",
      "The line is a train's front, the dark band its body, and the pale band the track held for it.",
    );
    this.element = html("figure", caption, this.sheet, key);
  }

  #x = (time) => LEFT + ((time - this.#start) / this.span) * (RIGHT - LEFT);
  #y = (metres) => TOP + (metres / this.furthest) * (BOTTOM - TOP);

  #level(name, metres) {
    const { from, to, length } = this.track.edges.get(name);
    return this.#y(this.mileage.get(from) + ((this.mileage.get(to) - this.mileage.get(from)) * metres) / length);
  }

  /** The lines of the front and rear of a train's body or held track, in one piece for each time that it is there. */
  #pieces(changes, key) {
    const pieces = [[]];
    changes.forEach((change, index) => {
      const spans = change[key];
      if (!spans.length) return pieces.push([]);
      const until = this.times[(changes[index + 1]?.frame ?? this.times.length) - 1];
      const [first, last] = [Math.max(this.times[change.frame], this.#start), Math.min(until, this.#start + this.span)];
      const [rear, front] = [
        this.#level(spans[0].edge, spans[0].from),
        this.#level(spans.at(-1).edge, spans.at(-1).to),
      ];
      if (first <= last) for (const time of new Set([first, last])) pieces.at(-1).push([this.#x(time), front, rear]);
    });
    return pieces.filter((piece) => piece.length).map((piece) => [1, 2].map((end) => piece.map((p) => [p[0], p[end]])));
  }

  #train({ name, colour, changes }, labels) {
    const [body, held] = ["body", "held"].map((key) => this.#pieces(changes, key));
    if (!body.length) return null;
    const area = (pieces) => ({ d: path(...pieces.map(([front, rear]) => [...front, ...rear.reverse()])) });
    const [front] = body[0];
    const places = [0.12, 0.3, 0.5, 0.8].map((share) => front[Math.floor(front.length * share)]);
    places.some((at) => labels.add(name, at, { kind: colour, tag: true, gap: -10, rings: 1 }));
    const parts = [svg("path.held-area", area(held)), svg("path.body-area", area(body))];
    return svg(`g.${colour}`, { "data-train": name }, parts, line("front-line", ...body.map(([fronts]) => fronts)));
  }

  #grid() {
    const levels = [];
    const nodes = [...this.track.nodes.values()].sort((a, b) => (a.ways.length === 2) - (b.ways.length === 2));
    for (const { name } of nodes) {
      const y = this.#y(this.mileage.get(name));
      if (levels.every((level) => Math.abs(level.y - y) > 12)) levels.push({ name, y });
    }
    return [
      levels.map(({ name, y }) => [
        line("grid", [
          [LEFT, y],
          [RIGHT, y],
        ]),
        svg("text.left", { x: LEFT - 6, y: y + 4 }, shortened(name, 10)),
      ]),
      ticks(0, this.furthest, 8).map((metres) =>
        svg("text.tick", { x: RIGHT + 30, y: this.#y(metres) + 4 }, `${+(metres / 1000).toFixed(3)} km`),
      ),
      ticks(this.#start, this.#start + this.span, 9, TIME_STEPS).map((time) => [
        line("grid", [
          [this.#x(time), TOP],
          [this.#x(time), BOTTOM + 4],
        ]),
        svg(
          "text.tick",
          { x: this.#x(time), y: BOTTOM + 18 },
          clock(time).replace(/:00$/, this.span < 400 ? ":00" : ""),
        ),
      ]),
    ];
  }

  show(time) {
    this.time = time;
    if (this.#start === null || time < this.#start || time > this.#start + this.span) {
      this.#start = Math.max(Math.min(time - this.span / 4, this.times.at(-1) - this.span), this.times[0]);
      const labels = new Labels(RIGHT, BOTTOM);
      labels.block([0, 0, LEFT, HEIGHT]);
      fill(
        this.sheet,
        this.#grid(),
        this.trains.map((train) => this.#train(train, labels)),
        labels.element,
        this.cursor,
      );
    }
    this.cursor.setAttribute(
      "d",
      path([
        [this.#x(time), TOP],
        [this.#x(time), BOTTOM],
      ]),
    );
  }
}
