// Lines of algebra, set out like a sum on paper.

import { button, html, replace, scrolls } from "./dom.js";
import { count } from "./words.js";

const FIRST_SHOWN = 7;
const MORE_SHOWN = 50;

function line({ label, weight, left, relation, right }) {
  return html(
    "tr",
    html("th", { scope: "row" }, label),
    html("td.weight", weight && `${weight} ×`),
    html("td.terms", left),
    html("td", relation),
    html("td.left", right),
  );
}

/** `describe` turns an item into a line, and is called only for the items in view. */
export function ledger(items, describe, conclusion) {
  const body = html("tbody");
  function show(limit) {
    const shown = items.length <= limit + 1 ? items : items.slice(0, limit);
    const rest = items.length - shown.length;
    const more = button(
      ".link",
      () => show(limit + MORE_SHOWN).focus(),
      `and ${count(rest, "more line")}`,
    );
    replace(
      body,
      shown.map(describe).map(line),
      rest > 0 && html("tr", html("td.more", { colspan: 5 }, more)),
    );
    return more;
  }
  show(FIRST_SHOWN);
  return html("div.ledger", scrolls(html("table", body, html("tfoot", line(conclusion)))));
}
