// Where a plot's labels go: each takes the least crowded of its spots. All is in pixels.

import { svg } from "./dom.js";
import { between } from "./geometry.js";

export const CHARACTER_WIDTH = 7;
const HEIGHT = 13;
/** A line nearer than this crowds a label. */
const ELBOW_ROOM = 24;
const SHARES_OF_LINE = [0.2, 0.8, 0.3, 0.7, 0.1, 0.9, 0.4, 0.6, 0.5];
const SHARES_OF_LABEL = [0, 0.25, 0.5, 0.75, 1];

function distance([x, y], [[x0, y0], [x1, y1]]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0;
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - x0 - share * dx, y - y0 - share * dy);
}

export class Labels {
  #lines = [];
  #written = [];

  /** `area` is [[left, right], [top, bottom]]. */
  constructor(area) {
    this.area = area;
  }

  avoid(points) {
    points.slice(1).forEach((point, i) => this.#lines.push([points[i], point]));
  }

  /** Level text, off one corner of a point. */
  beside(tone, text, [x, y]) {
    const reach = (CHARACTER_WIDTH * text.length) / 2 + 8;
    const spots = [-HEIGHT, HEIGHT].flatMap((dy) => [reach, -reach].map((dx) => [x + dx, y + dy]));
    return this.#write(tone, text, spots, 0);
  }

  /** Text that runs with a line, so that it cannot be taken for another's. */
  along(tone, text, [from, to]) {
    const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0])) || 0;
    const spots = [0.75 * HEIGHT, -0.75 * HEIGHT].flatMap((lift) =>
      SHARES_OF_LINE.map((share) => {
        const [x, y] = between(from, to, share);
        return [x + lift * Math.sin(angle), y - lift * Math.cos(angle)];
      }),
    );
    return this.#write(tone, text, spots, angle);
  }

  /** A label with no room is left out. */
  #write(tone, text, centres, angle) {
    const half = (CHARACTER_WIDTH * text.length) / 2;
    const [dx, dy] = [half * Math.cos(angle), half * Math.sin(angle)];
    const spots = centres.map(([x, y]) => {
      const ends = [-1, 1].map((side) => [x + side * dx, y + side * dy]);
      const samples = SHARES_OF_LABEL.map((share) => between(...ends, share));
      return { x, y, ends, crowding: samples.reduce((sum, p) => sum + this.#crowding(p), 0) };
    });
    const best = spots.reduce((a, b) => (b.crowding < a.crowding - 1 ? b : a));
    if (best.crowding === Infinity) return null;
    this.#written.push(best.ends);
    const transform = `translate(${best.x} ${best.y}) rotate(${(angle * 180) / Math.PI})`;
    return svg(`text.label.${tone}`, { transform }, text);
  }

  #crowding(point) {
    const isInside = this.area.every(([low, high], i) => low <= point[i] && point[i] <= high);
    if (!isInside || this.#written.some((label) => distance(point, label) < HEIGHT))
      return Infinity;
    return [...this.#lines, ...this.#written].reduce(
      (sum, line) => sum + Math.max(0, ELBOW_ROOM - distance(point, line)) ** 2,
      0,
    );
  }
}
