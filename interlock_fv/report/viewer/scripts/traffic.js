// Draws one step on the schematic: trains, what they hold, how each junction lies, and the hazard.
import { svg } from "./dom.js";
import { boxOf, firstPart, lengthOf, middle, reversed } from "./geometry.js";
import { CURVE, freeSide } from "./scenery.js";
import { authority, ghost, hazard, line, padlock, train } from "./symbols.js";
import { settingName } from "./words.js";

const TAGGED = 0.2;

/** How each junction of a step lies and is locked. A diamond has no lie. */
export function junctionStates(step) {
  const lies = new Map([...Object.entries(step.switches), ...Object.entries(step.slips)]);
  const controls = new Map(Object.entries(step.controls));
  const names = new Set([...lies.keys(), ...controls.keys()]);
  return [...names].map((name) => ({ name, lie: lies.get(name), ...controls.get(name) }));
}

export class Traffic {
  /** `scene` has the `step`, the one `before` it, `colourOf(train)` and the `sites` of the hazard. */
  constructor(scenery, scene) {
    Object.assign(this, { scenery, track: scenery.track, view: scenery.view, labels: scenery.labels, ...scene });
    const shown = new Set(scenery.junctions.map((junction) => junction.name));
    this.states = junctionStates(this.step).filter((state) => shown.has(state.name));
    this.tags = [];
    this.named = new Set();
  }

  #screen(spans) {
    return this.track.spansLine(spans).map(this.view.toScreen);
  }

  holdings() {
    return Object.entries(this.step.holdings).map(([name, holding]) => {
      const [held, whole] = [this.#screen(holding.held), this.#screen(holding.path)];
      const planned = whole.length ? firstPart(reversed(whole), lengthOf(whole) - lengthOf(held)) : [];
      const kind = this.colourOf(name);
      if (held.length) this.labels.blockLine(held, 10);
      return [planned.length > 0 && line(`planned ${kind}`, planned), held.length > 0 && authority(held, kind)];
    });
  }

  /** As on a signalling panel, a leg that is not set is drawn with a gap. */
  lies() {
    return this.states.map((state) => {
      const junction = this.track.junctions.get(state.name);
      const set = junction.passages.get(state.lie ?? state.locked) ?? [];
      const idle = state.lie ? junction.arms.filter((arm) => !set.includes(arm) && arm.name !== "trunk") : [];
      const stubs = (arms, pixels) => arms.map((arm) => this.scenery.stub(arm, pixels));
      return svg(
        "g.lie",
        { "data-junction": state.name, "data-lie": state.lie, "data-locked": state.locked },
        line("gap", ...stubs(idle, CURVE - 2)),
        state.lie === "moving" && line("moving", ...stubs(idle, CURVE)),
        line("set", ...stubs(set, CURVE)),
      );
    });
  }

  trains() {
    return Object.entries(this.step.trains).map(([name, spans]) => {
      const body = this.#screen(spans);
      if (!body.length) return null;
      const kind = this.colourOf(name);
      const was = this.before && Object.hasOwn(this.before.trains, name) ? this.before.trains[name] : spans;
      const moved = JSON.stringify(was) !== JSON.stringify(spans);
      this.labels.blockLine(body, 7);
      this.tags.push([name, firstPart(body, lengthOf(body) / 2).at(-1), { kind: `name ${kind}`, tag: true, gap: 12 }]);
      const drawn = train(body, kind);
      drawn.dataset.train = name;
      return [moved && this.#screen(was).length > 0 && ghost(this.#screen(was), kind), drawn];
    });
  }

  hazards() {
    return this.sites.map(({ title, objects, spans }) => {
      const lines = spans.map((span) => this.#screen([span]));
      const points = [...lines.flat(), ...objects.flatMap((name) => this.track.find(name)).map(this.view.toScreen)];
      if (!points.length) return null;
      const box = boxOf(points, 20);
      const options = { kind: "danger", tag: true, gap: 6 };
      this.tags.push([`✕ ${title}`, [middle(box)[0], box[3]], { ...options, side: 1 }]);
      return [hazard(box), line("struck", ...lines)];
    });
  }

  /** Tags for trains and junctions, and a padlock at each junction that is locked. */
  names() {
    const locks = this.states.map((state) => this.#junctionTag(state));
    for (const tag of this.tags) this.labels.add(...tag);
    return locks;
  }

  #junctionTag({ name, lie, locked = "none" }) {
    const junction = this.track.junctions.get(name);
    const [at, side] = [this.view.toScreen(junction.at), freeSide(junction)];
    if (this.view.scale < TAGGED) return null;
    const lock = locked !== "none" && [at[0], at[1] + side * (this.view.scale < 1 ? 19 : 26)];
    if (lock) this.labels.block(boxOf([lock], 7));
    if (lie === "moving" || this.subjects.has(name) || this.states.length <= 4 || (lock && this.view.scale >= 1)) {
      const words = [junction.kind === "switch" || lie === "moving" ? lie : "", lock && "locked"].filter(Boolean);
      const text = `${name} ${words.join(", ") || (lie ? settingName(junction, lie) : "free")}`;
      const [anchor, gap] = lock ? [[lock[0], lock[1] + side * 8], 3] : [at, 14];
      if (this.labels.add(text, anchor, { kind: "state", tag: true, side, gap })) this.named.add(name);
    }
    return lock && padlock(lock);
  }
}
