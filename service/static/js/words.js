// Numbers, names and sums as a person would write them.

import { html } from "./dom.js";

const formats = new Map();

/** Rounded for reading, with a true minus sign. An exact fraction arrives as a string. */
export function number(value, digits = 7) {
  if (typeof value === "string") return value.replace("-", "−");
  if (value === 0) return "0";
  if (Math.abs(value) === Infinity) return value > 0 ? "∞" : "−∞";
  if (Math.abs(value) >= 1e15 || Math.abs(value) < 1e-5) {
    return value
      .toExponential(3)
      .replace(/\.?0+e\+?/, "e")
      .replaceAll("-", "−");
  }
  if (!formats.has(digits)) {
    const rule = { maximumSignificantDigits: digits, maximumFractionDigits: 0 };
    formats.set(
      digits,
      new Intl.NumberFormat("en", { ...rule, roundingPriority: "morePrecision" }),
    );
  }
  return number(formats.get(digits).format(value));
}

export const signed = (value) => (value > 0 ? "+" : "") + number(value);

/** The value of "3/4", or of a plain number. */
export function toNumber(text) {
  if (typeof text === "number") return text;
  const [top, bottom = 1] = text.split("/");
  return Number(top) / Number(bottom);
}

export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

export const duration = (seconds) =>
  seconds < 1 ? `${number(seconds * 1000, 2)} ms` : `${number(seconds, 3)} s`;

export const name = (text) => html("var", text);

/** "a, b and c", where the items may be elements. */
export const listed = (items) =>
  items.map((item, i) => [i === 0 ? "" : i === items.length - 1 ? " and " : ", ", item]);

const TERMS_SHOWN = 6;

/** A linear expression from [name, coefficient] pairs; a null name makes a constant. */
export function expression(terms) {
  const present = terms.filter(([, coefficient]) => coefficient !== 0);
  if (!present.length) return "0";
  const shown = present.length > TERMS_SHOWN ? present.slice(0, TERMS_SHOWN - 2) : present;
  const rest = present.length - shown.length;
  return [shown.map(term), rest > 0 && html("span.term.muted", `+ ${count(rest, "more term")}`)];
}

function term([variable, coefficient], position) {
  const sign = position === 0 ? ["", "−"] : ["+ ", "− "];
  const size = number(Math.abs(coefficient));
  const factor = variable === null ? size : [size !== "1" && `${size} `, name(variable)];
  return [html("span.term", sign[Number(coefficient < 0)], factor), " "];
}
