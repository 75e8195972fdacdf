// The textbook simplex run, one tableau at a time.

import { button, dim, eventually, html, notice, replace, scrolls } from "./dom.js";
import { name, number } from "./words.js";

const RULES = { dantzig: "Dantzig's rule", bland: "Bland's rule" };

/** The service writes out the steps of models up to this size. */
export const hasSteps = ({ job: { size } }) => size.constraints <= 30 && size.variables <= 60;

/** Each phase's pivots, then the tableau that it ends on. */
export const inOrder = ({ steps, endings }) =>
  [1, 2].flatMap((phase) => [...steps, ...endings].filter((step) => step.phase === phase));

export const askSteps = (answer, rule = "dantzig") => answer.ask("steps", { pivot_rule: rule });

export function stepsPanel(answer) {
  const body = html("div");
  const show = () =>
    replace(
      body,
      eventually("Pivoting in fractions…", async () => stepper(await askSteps(answer, rule.value))),
    );
  const rule = html(
    "select",
    { "aria-label": "Pivot rule", onchange: show },
    Object.entries(RULES).map(([value, label]) => html("option", { value }, label)),
  );
  show();
  return html(
    "div.stack",
    html("div.bar", html("p.muted", "The simplex method as it is done by hand."), rule),
    body,
  );
}

function stepper(run) {
  const steps = inOrder(run);
  if (!steps.length) return html("p", run.reason);
  const [place, sheet] = [html("h3"), html("div.stack", { "aria-live": "polite" })];
  let at = 0;
  const [back, next] = [
    button("", () => go(at - 1), "Previous"),
    button("", () => go(at + 1), "Next"),
  ];
  function go(index) {
    at = Math.min(Math.max(index, 0), steps.length - 1);
    const [step, isLast] = [steps[at], at === steps.length - 1];
    place.textContent = `Tableau ${at + 1} of ${steps.length}, phase ${step.phase}`;
    replace(
      sheet,
      scrolls(tableau(step)),
      html("p", step.note),
      isLast && run.reason !== step.note && html("p", run.reason),
    );
    requestAnimationFrame(() => showPivot(sheet.firstChild));
    dim(back, at === 0);
    dim(next, isLast);
  }
  go(0);
  const setup = html(
    "details",
    html("summary", "How the first tableau is set up"),
    run.setup.map((text) => html("p.muted", text)),
  );
  const warnings = run.warnings.map((warning) => notice("caution", warning));
  return [warnings, html("div.bar", place, html("span.pager", back, next)), sheet, setup];
}

/** A wide tableau is moved sideways to its pivot; the page itself stays where it is. */
function showPivot(frame) {
  const pivot = frame.querySelector(".pivot");
  if (pivot) frame.scrollLeft = pivot.offsetLeft + 2 * pivot.offsetWidth - frame.clientWidth;
}

function tableau({
  columns,
  basis,
  tableau: rows,
  reduced_costs,
  objective,
  entering,
  leaving,
  ratios,
}) {
  const [column, row] = [columns.indexOf(entering), basis.indexOf(leaving)];
  function cell(tag, content, i, j) {
    const crossings = (i === row) + (j === column);
    return html(
      tag + ["", ".crossed", ".pivot"][crossings] + (j >= columns.length ? ".divided" : ""),
      content,
    );
  }
  const line = (label, values, i) =>
    html(
      "tr",
      cell("th", label, i, NaN),
      values.map((value, j) => cell("td", value === null ? "" : number(value), i, j)),
    );
  const titles = [...columns.map(name), "value", ...(ratios ? ["ratio"] : [])];
  return html(
    "table.tableau",
    html(
      "thead",
      html(
        "tr",
        html("th", "basis"),
        titles.map((title, j) => cell("th", title, NaN, j)),
      ),
    ),
    html(
      "tbody",
      rows.map((values, i) => line(name(basis[i]), ratios ? [...values, ratios[i]] : values, i)),
    ),
    html(
      "tfoot",
      line("reduced cost", [...reduced_costs, objective, ...(ratios ? [null] : [])], NaN),
    ),
  );
}
