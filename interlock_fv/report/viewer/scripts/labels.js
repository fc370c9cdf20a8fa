// Puts each label at the nearest place where it covers no track, symbol or other label.
import { plain, svg } from "./dom.js";
import { between, boxOf, distance, overlap, path } from "./geometry.js";

const CELL = 48;
const HEIGHT = 14;
const LONGEST = 44;
const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map();

export function textWidth(text) {
  if (!widths.has(text)) {
    ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
    widths.set(text, ruler.measureText(plain(text)).width);
  }
  return widths.get(text);
}

export function shortened(text, most = LONGEST) {
  const letters = [...text];
  return letters.length > most
    ? `${letters.slice(0, most / 2).join("")}…${letters.slice(1 - most / 2).join("")}`
    : text;
}

export class Labels {
  #cells = new Map();
  #placed = [];

  constructor(width, height) {
    this.frame = [0, 0, width, height];
    this.element = svg("g.labels");
  }

  *#keys(box) {
    const [left, top, right, bottom] = box.map((value, index) =>
      Math.floor(Math.min(Math.max(value, 0), this.frame[2 + (index % 2)]) / CELL),
    );
    for (let x = left; x <= right; x += 1) for (let y = top; y <= bottom; y += 1) yield x * 1000 + y;
  }

  block(box) {
    if (!overlap(box, this.frame)) return;
    for (const key of this.#keys(box)) {
      if (!this.#cells.has(key)) this.#cells.set(key, []);
      this.#cells.get(key).push(box);
    }
  }

  blockLine(line, margin) {
    line.slice(1).forEach((b, index) => {
      const a = line[index];
      const parts = a[0] === b[0] || a[1] === b[1] ? 1 : Math.ceil(distance(a, b) / 8);
      for (let part = 0; part < parts; part += 1) {
        this.block(boxOf([between(a, b, part / parts), between(a, b, (part + 1) / parts)], margin));
      }
    });
  }

  #isFree(box) {
    if (box[0] < 0 || box[1] < 0 || box[2] > this.frame[2] || box[3] > this.frame[3]) return false;
    for (const key of this.#keys(box)) if (this.#cells.get(key)?.some((other) => overlap(box, other))) return false;
    return true;
  }

  /**
   * A label beside `at`, on the `side` given (-1 is above) if there is room, and left out if there is none.
   * A `tag` has a frame, and may stand further off at the end of a leader line.
   */
  add(text, at, options) {
    return (
      this.#tryToAdd(text, at, options, false) || (Boolean(options.tag) && this.#tryToAdd(text, at, options, true))
    );
  }

  /** With `force`, a leader may pass behind another label. */
  #tryToAdd(
    fullText,
    at,
    { kind = "", side = -1, gap = 6, tag = false, beside = 0, slide = 0, rings = tag ? 9 : 1 },
    force,
  ) {
    if (!overlap(boxOf([at], 1), this.frame)) return false;
    const text = shortened(fullText);
    const [w, h] = [textWidth(text) / 2 + (tag ? 6 : 1), HEIGHT / 2 + (tag ? 3 : 0)];
    const offsets = beside ? [[beside * (w + gap), 0]] : [];
    for (let ring = 0; ring < rings; ring += 1) {
      for (const up of [side, -side]) {
        const shifts = slide ? [0, -slide / 2, slide / 2, -slide, slide] : [0, 4 - w, w - 4, -w - 14, w + 14];
        if (tag && ring > 1) shifts.push(-w - 50, w + 50);
        for (const dx of shifts) offsets.push([dx, up * (h + gap + ring * 11)]);
      }
    }
    for (const [dx, dy] of offsets) {
      const [x, y] = [at[0] + dx, at[1] + dy];
      const box = [x - w, y - h, x + w, y + h];
      if (!this.#isFree(box)) continue;
      const leader = [at, [Math.min(Math.max(at[0], box[0] + 4), box[2] - 4), y - Math.sign(dy) * h]];
      if (tag && !force && this.#placed.some((other) => overlap(boxOf(leader, 1), other))) continue;
      this.block([box[0] - 3, box[1] - 1, box[2] + 3, box[3] + 1]);
      this.#placed.push(box);
      if (tag) {
        this.blockLine(leader, 1);
        this.element.prepend(svg(`path.leader ${kind}`, { d: path(leader) }));
      }
      const frame = tag && svg("rect", { x: box[0], y: box[1], width: 2 * w, height: 2 * h, rx: 4 });
      this.element.append(svg(`g.label ${kind}`, frame, svg("text", { x, y: y + 4 }, text)));
      return true;
    }
    return false;
  }
}
