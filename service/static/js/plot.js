// Axes and marks, in the data's own coordinates. A plot is drawn anew for each width, so its text
// keeps one size on every screen.

import { html, replace, svg } from "./dom.js";
import { number } from "./words.js";

const MARGIN = { top: 28, right: 14, bottom: 42 };
const CHARACTER_WIDTH = 7;
const LONGEST_LABEL = 28;

export const shortened = (text) =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;

/** The interval that holds the values, with a share of its length to spare at each end. */
export function extent(values, below, above) {
  const [low, high] = [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const isPoint = high - low <= 1e-9 * Math.abs(high);
  const length = isPoint ? 4 * (Math.abs(high) || 1) : high - low;
  return [low - below * length, high + above * length];
}

/** `box` is [[left, right], [bottom, top]]; `draw(pen)` returns the marks. */
export function plot({ box, titles, description, height }, draw) {
  const figure = html("figure.plot", { role: "img", "aria-label": description });
  let drawnWidth = 0;
  new ResizeObserver(
    ([
      {
        contentRect: { width },
      },
    ]) => {
      if (!width || width === drawnWidth) return;
      drawnWidth = width;
      const pen = new Pen(box, width, Math.min(height, Math.max(width, 260)));
      const picture = svg("svg", { width, height: pen.height }, pen.axes(titles), draw(pen));
      requestAnimationFrame(() => replace(figure, picture));
    },
  ).observe(figure);
  return figure;
}

function ticks([low, high], most) {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

class Pen {
  #taken = [];

  constructor(box, width, height) {
    Object.assign(this, { box, width, height });
    this.ticks = [ticks(box[0], width / 80), ticks(box[1], height / 55)];
    this.left =
      12 + CHARACTER_WIDTH * Math.max(...this.ticks[1].map((tick) => number(tick).length));
  }

  pixel([x, y]) {
    const [[left, right], [bottom, top]] = this.box;
    return [
      this.left + ((x - left) / (right - left)) * (this.width - this.left - MARGIN.right),
      MARGIN.top + ((top - y) / (top - bottom)) * (this.height - MARGIN.top - MARGIN.bottom),
    ];
  }

  #points(points) {
    return { points: points.map((point) => this.pixel(point)).join(" ") };
  }

  line(style, points) {
    return svg(`polyline.${style}`, this.#points(points));
  }

  area(style, points) {
    return svg(`polygon.${style}`, this.#points(points));
  }

  dot(style, point, r) {
    const [cx, cy] = this.pixel(point);
    return svg(`circle.${style}`, { cx, cy, r });
  }

  /** A line with an arrowhead at the given share of its length. */
  arrow(style, from, to, share) {
    const [[x0, y0], [x1, y1]] = [this.pixel(from), this.pixel(to)];
    const degrees = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
    const transform = `translate(${x0 + share * (x1 - x0)} ${y0 + share * (y1 - y0)}) rotate(${degrees})`;
    return [this.line(style, [from, to]), svg("path.head", { d: "M5 0L-6 5V-5Z", transform })];
  }

  /** Text beside the first of the points where it covers no earlier label. */
  label(tone, text, points) {
    const width = CHARACTER_WIDTH * text.length;
    const spots = points.map((point) => {
      const [x, y] = this.pixel(point);
      return { x: Math.max(this.left, Math.min(x + 9, this.width - width)), y: y - 8, width };
    });
    const isFree = (spot) =>
      this.#taken.every(
        (other) =>
          Math.abs(other.y - spot.y) > 16 ||
          spot.x > other.x + other.width ||
          other.x > spot.x + width,
      );
    const spot = spots.find(isFree);
    if (!spot) return null;
    this.#taken.push(spot);
    return svg(`text.label.${tone}`, { x: spot.x, y: spot.y }, text);
  }

  axes([across, up]) {
    const [[left, right], [bottom, top]] = this.box;
    const rule = (tick) => (tick === 0 ? "axis" : "grid");
    const floor = this.height - MARGIN.bottom;
    return [
      this.ticks[0].map((x) => [
        this.line(rule(x), [
          [x, bottom],
          [x, top],
        ]),
        svg(
          "text",
          { x: this.pixel([x, 0])[0], y: floor + 17, "text-anchor": "middle" },
          number(x),
        ),
      ]),
      this.ticks[1].map((y) => [
        this.line(rule(y), [
          [left, y],
          [right, y],
        ]),
        svg(
          "text",
          { x: this.left - 8, y: this.pixel([0, y])[1] + 4, "text-anchor": "end" },
          number(y),
        ),
      ]),
      svg(
        "text.title",
        { x: this.width - MARGIN.right, y: this.height - 5, "text-anchor": "end" },
        across,
      ),
      svg("text.title", { x: 0, y: 13 }, up),
    ];
  }
}
