// A certificate, written out so that a person can follow it.

import { addUp, evaluate, rightSide, scaled, tidied, weigh } from "./algebra.js";
import { toMap } from "./answer.js";
import { button, eventually, figures, html, replace } from "./dom.js";
import { ledger } from "./ledger.js";
import { shown } from "./verdict.js";
import { count, expression, listed, name, number, signed } from "./words.js";

/** Past this many nonzeros the model is a large download, so the proof waits to be asked for. */
const LARGEST_UNASKED = 300_000;
const REPAIRS_NAMED = 6;

const PROOFS = {
  optimality: ["Why nothing is better", optimality],
  farkas: ["Why there is none", contradiction],
  crossed_bounds: ["Why there is none", crossedBounds],
  ray: ["Why it never ends", runaway],
};

export function proofSection(answer) {
  const { certificate, bound, status } = answer.result;
  if (status === "unproven") return null;
  if (answer.kind === "branch_and_bound" || bound != null) return search(answer.result);
  if (!certificate?.verified) return null;
  const [title, write] = PROOFS[answer.kind];
  const body = html("div");
  const open = () =>
    replace(
      body,
      eventually("Writing out the proof…", async () => write(await answer.model(), answer)),
    );
  if (answer.job.size.nonzeros <= LARGEST_UNASKED) open();
  else replace(body, button("", open, "Write out the proof"));
  const check = answer.result.exact ? "Checked in exact fractions" : "Checked by the service";
  return section(html("div.bar", html("h3", title), html("span.hint", `✓ ${check}`)), body);
}

const section = (...children) => html("section.stack", { "aria-label": "Proof" }, children);

const describe =
  (fractions) =>
  ({ row, weight, relation, side }) => ({
    label: row.isBound ? "bound" : html("bdi", row.name),
    weight: shown(row.isBound ? null : fractions.get(row.name), weight),
    left: expression(row.terms),
    relation,
    right: number(side),
  });

function recipe(lines) {
  const turns = lines.some(({ weight, relation }) => weight < 0 && relation !== "=");
  return `Multiply each line by its weight${turns ? " (a negative one turns it round)" : ""} and add them up. `;
}

function optimality(model, { result }) {
  const direction = model.maximises ? 1 : -1;
  const lines = [
    ...weigh(model.rows, toMap(result.certificate.y), direction),
    ...weigh(model.variables, toMap(result.certificate.reduced_costs), direction),
  ];
  if (!lines.length)
    return html("p.muted", "The objective is the same everywhere, so any solution is best.");
  const limit = shown(model.constant ? null : result.exact?.objective, rightSide(lines), 10);
  return [
    ledger(lines, describe(toMap(result.exact?.y)), {
      label: "sum",
      left: expression([...addUp(lines)]),
      relation: model.maximises ? "≤" : "≥",
      right: limit,
    }),
    html(
      "p.muted",
      recipe(lines),
      model.constant
        ? `The sum is the objective without its constant, ${number(model.constant)}`
        : "The sum is the objective",
      `, so no solution takes it ${model.maximises ? "above" : "below"} ${limit}, and this one gets there.`,
    ),
  ];
}

/** The job's own certificate shows at once; the smallest conflict replaces it when it is found. */
function contradiction(model, answer) {
  const sum = html("div.stack", absurdity(model, answer.result.certificate));
  const mend = eventually("Looking for the smallest conflict…", async () => {
    const conflict = await answer.ask("conflict");
    if (conflict.certificate?.y) replace(sum, absurdity(model, conflict.certificate));
    const isMinimal = conflict.minimal && "Without any one of these lines, the others could hold. ";
    return html("p", isMinimal, conflict.repair && repair(conflict.repair));
  });
  return [sum, mend];
}

function absurdity(model, certificate) {
  const rows = weigh(model.rows, tidied(toMap(certificate.y)), 1);
  const lines = [...rows, ...weigh(model.variables, scaled(addUp(rows), -1), 1)];
  const [left, right] = [expression([...addUp(lines)]), number(rightSide(lines))];
  return [
    ledger(lines, describe(new Map()), { label: "sum", left, relation: "≤", right }),
    html(
      "p.muted",
      recipe(lines),
      `Every variable cancels, and what is left says that 0 is at most ${right}.`,
    ),
  ];
}

function repair({ changes, total }) {
  const moves = Object.entries(changes).filter(([, amount]) => amount !== 0);
  const named = moves
    .slice(0, REPAIRS_NAMED)
    .map(([row, amount]) => [name(row), ` by ${signed(amount)}`]);
  const rest = moves.length - named.length;
  if (rest) named.push(`${count(rest, "other")}, by ${number(total)} in all`);
  return ["The least change that mends the model moves the right side of ", listed(named), "."];
}

function crossedBounds(model, { result: { certificate } }) {
  const isVariable = certificate.variable != null;
  const culprit = isVariable ? certificate.variable : certificate.constraint;
  const { lower, upper } = (isVariable ? model.variables : model.rows).find(
    (row) => row.name === culprit,
  );
  return html(
    "p",
    name(culprit),
    ` must be at least ${number(lower)}, and also at most ${number(upper)}.`,
  );
}

function runaway(model, { result, x }) {
  const ray = tidied(toMap(result.certificate.ray));
  const course = (terms, constant = 0) =>
    expression([
      [null, evaluate(terms, x) + constant],
      ["t", evaluate(terms, ray)],
    ]);
  const variables = model.variables.filter((variable) => ray.get(variable.name) !== 0);
  const rows = model.rows.filter((row) => evaluate(row.terms, ray) !== 0);
  const line = (row) => ({
    label: !row.isBound && html("bdi", row.name),
    left: expression(row.terms),
    relation: "=",
    right: [course(row.terms), !row.isBound && html("span.muted", limitLeftBehind(row))],
  });
  return [
    ledger([...variables, ...rows], line, {
      label: "objective",
      left: expression([...model.objective, [null, model.constant]]),
      relation: "=",
      right: course(model.objective, model.constant),
    }),
    html(
      "p.muted",
      [
        "At ",
        name("t"),
        " = 0 this is a solution. As ",
        name("t"),
        " grows, each line moves away from its ",
      ],
      `limit and the others stay as they are, while the objective ${model.maximises ? "rises" : "falls"} for ever.`,
    ),
  ];
}

function limitLeftBehind({ lower, upper }) {
  if (Number.isFinite(upper)) return `≤ ${number(upper)}`;
  return Number.isFinite(lower) && `≥ ${number(lower)}`;
}

function search({ status, x, bound, gap, stats }) {
  const claim =
    status === "infeasible"
      ? "That no whole-number solution exists"
      : "The bound on what is possible";
  return section(
    html("h3", "What the search shows"),
    figures([
      ["Bound", bound == null ? null : number(bound, 10)],
      ["Gap", gap == null ? null : `${number(100 * gap, 3)}%`],
      ["Nodes", number(stats.nodes ?? 0)],
    ]),
    html(
      "p.muted",
      x && "The solution keeps every constraint and is whole where it must be. ",
      `${claim} rests on a branch-and-bound search, which leaves no short proof.`,
    ),
  );
}
