// The schematic as a figure: the drawing, its buttons, a search box and the legend.
import { fill, html, svg } from "./dom.js";
import { boxOf, middle } from "./geometry.js";
import { Labels } from "./labels.js";
import { legend } from "./legend.js";
import { Lineside } from "./lineside.js";
import { POINTS, Scenery } from "./scenery.js";
import { hazard } from "./symbols.js";
import { Traffic } from "./traffic.js";
import { Viewport } from "./viewport.js";

const READABLE = 0.65;
const CLOSE = 1.4;
const TOO_SMALL = 0.08;
const SEARCHABLE = 8;

export class Schematic {
  scene = null;
  #found = null;
  #hint = html("p.hint");

  /**
   * `focus` is the points that must be seen at first, and `context` those that should be if there is room.
   * With `isClose`, the first view is zoomed in. `flags` are findings to mark, each with `text` and `objects`.
   */
  constructor(track, { name, focus = [], context = [], flags = [], withSlack, isClose, symbols, tallest = 720 }) {
    Object.assign(this, { track, focus, context, flags, withSlack, isClose });
    const scale = Math.min(1.6, 1000 / (track.box[2] - track.box[0] || 1));
    const height = Math.round(
      Math.min(
        (track.box[3] - track.box[1]) * Math.max(scale, isClose ? CLOSE : 0.6) + (track.crossings.length ? 210 : 130),
        tallest,
      ),
    );
    const label = `Track diagram of ${name}. Plus and minus zoom, 0 shows all, Shift and the arrow keys move.`;
    this.view = new Viewport(
      track.box,
      Math.max(height, 200),
      label,
      (view) => this.#paint(view),
      () => this.#start(),
    );
    const back = focus.length > 0 && html("button", { type: "button", onclick: () => this.#start() }, "Place");
    const tools = html(
      "div.tools",
      this.#hint,
      track.junctions.size > SEARCHABLE && this.#search(),
      back,
      this.view.buttons,
    );
    this.element = html("figure.schematic", tools, this.view.element, legend(track, symbols));
  }

  #start() {
    const { view, track } = this;
    if (!this.focus.length) {
      const flagged = this.flags.flatMap(({ objects }) => objects.flatMap((name) => track.find(name)));
      const [corner] = [...flagged, ...track.edges.values().next().value.line];
      return view.scaleFor(track.box) < TOO_SMALL ? view.show(boxOf([corner]), READABLE) : view.show(track.box);
    }
    const wanted = boxOf([...this.focus, ...this.context], 40);
    const least = this.isClose ? CLOSE : READABLE;
    const box = [track.box, wanted].find((one) => view.scaleFor(one) >= least);
    return box ? view.show(box) : view.show(boxOf(this.focus), least);
  }

  #search() {
    const onchange = ({ target }) => target.setCustomValidity(this.find(target.value) ? "" : "No such name");
    return html("input", {
      type: "search",
      placeholder: "Find a name",
      "aria-label": "Find a switch or edge",
      onchange,
    });
  }

  /** Goes to the thing of this name, or else to one whose name contains it. */
  find(text) {
    const names = [...this.track.places.keys()].filter((name) => this.track.find(name).length).reverse();
    const name = names.includes(text) ? text : names.findLast((one) => one.toLowerCase().includes(text.toLowerCase()));
    this.#found = text ? name : null;
    if (this.#found) this.view.show(boxOf(this.track.find(name)), Math.max(this.view.scale, 1.2));
    this.view.draw();
    return !text || name !== undefined;
  }

  show(scene) {
    this.scene = scene;
    this.view.draw();
  }

  #paint(view) {
    const labels = new Labels(view.width, view.height);
    fill(
      this.#hint,
      view.scale < POINTS ? "Zoom in for all names and points. Drag to move." : "Not to scale. Drag to move.",
    );
    const scenery = new Scenery(this.track, view, labels);
    const traffic = this.scene && new Traffic(scenery, this.scene);
    const lineside = new Lineside(this.track, view, labels, this.scene?.step);
    const layers = [
      lineside.roads(),
      scenery.rails(),
      lineside.starts(),
      lineside.sections(),
      traffic?.lies(),
      traffic?.holdings(),
    ];
    layers.push(traffic?.trains(), scenery.points(traffic?.subjects ?? new Set()), lineside.signals());
    layers.push(traffic?.hazards(), traffic?.names(), this.#marks(view, labels));
    lineside.names();
    scenery.junctionNames(this.withSlack, traffic?.named ?? new Set());
    lineside.sectionNames();
    scenery.otherNames();
    return [layers, labels.element];
  }

  #marks(view, labels) {
    const around = (names) => boxOf(names.flatMap((name) => this.track.find(name)).map(view.toScreen), 16);
    const flagged = this.flags.filter(({ objects }) => objects.some((name) => this.track.find(name).length));
    const marks = flagged.map(({ text, objects }) => {
      const box = around(objects);
      labels.add(text, [middle(box)[0], box[1]], { kind: "danger", tag: true });
      return hazard(box);
    });
    if (!this.#found) return marks;
    const [x, y, right, bottom] = around([this.#found]);
    return [marks, svg("rect.found", { x, y, width: right - x, height: bottom - y, rx: 16 })];
  }
}
