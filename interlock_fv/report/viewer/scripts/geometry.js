// Points are [x, y], lines are lists of points, and boxes are [left, top, right, bottom].

export function distance(a, b) {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

export function between(a, b, share) {
  return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}

export function heading(a, b) {
  const length = distance(a, b);
  return length ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length] : [1, 0];
}

/** The point so far ahead of `point` in a direction, and so far to the right of that. */
export function step(point, [dx, dy], ahead, aside = 0) {
  return [point[0] + dx * ahead - dy * aside, point[1] + dy * ahead + dx * aside];
}

export function lengthOf(line) {
  return line.reduce((sum, point, index) => sum + (index ? distance(line[index - 1], point) : 0), 0);
}

/** The line's first so many pixels. */
export function firstPart(line, length) {
  const part = [line[0]];
  for (const point of line.slice(1)) {
    const gap = distance(part.at(-1), point);
    if (gap >= length) return [...part, between(part.at(-1), point, gap ? Math.max(length, 0) / gap : 0)];
    length -= gap;
    part.push(point);
  }
  return part;
}

export function reversed(line) {
  return [...line].reverse();
}

export function lastHeading(line) {
  const before = line.findLast((point) => distance(point, line.at(-1)) > 1e-6);
  return heading(before ?? line[0], line.at(-1));
}

export function firstHeading(line) {
  return lastHeading(reversed(line)).map((part) => -part);
}

export function boxOf(points, margin = 0) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [box[0], box[1]] = [Math.min(box[0], x - margin), Math.min(box[1], y - margin)];
    [box[2], box[3]] = [Math.max(box[2], x + margin), Math.max(box[3], y + margin)];
  }
  return box;
}

export function middle(box) {
  return [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
}

export function overlap(a, b) {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** SVG path data for some lines. */
export function path(...lines) {
  return paths(lines);
}

export function paths(lines) {
  const pair = ([x, y]) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
  return lines.map((line) => (line.length ? `M${line.map(pair).join("L")}` : "")).join("");
}
