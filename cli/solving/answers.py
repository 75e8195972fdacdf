"""The answer to each question, for a person to read."""

from collections.abc import Iterator

from cli.solving.inquiry import Json
from cli.solving.report import Layout
from cli.terminal import figure, paragraph, table

_DEGENERATE = (
    "This vertex is degenerate, so a shadow price may hold on one side only. --thorough gives the "
    "true price on each side."
)
_UNIQUENESS = {
    True: "The optimum is unique.",
    False: "The optimum is not unique; the column Other is another.",
    None: "Whether the optimum is unique is not known.",
}


def _sensitivity(report: Json, layout: Layout) -> Iterator[str]:
    thorough, other = "unique_optimum" in report, report.get("other_optimum")
    prices = {"price_up": "Price up", "price_down": "Price down"} if thorough else {}
    variables = [
        [entry["name"], *_figures(entry, "value", "cost", "reduced_cost")]
        + _ends(*entry["cost_range"])
        + ([figure(other[entry["name"]])] if other else [])
        for entry in report["variables"]
    ]
    headings = ["Variable", "Value", "Cost", "Reduced cost", "Cost from", "to"]
    yield from layout.table(headings + ["Other"] * bool(other), variables)
    constraints = [
        [entry["name"], *_figures(entry, "activity", "rhs", "slack", "shadow_price")]
        + _ends(*entry["rhs_range"])
        + [figure(entry[side], "infeasible") if side in entry else "?" for side in prices]
        for entry in report["constraints"]
    ]
    headings = ["Constraint", "Activity", "Rhs", "Slack", "Shadow price", "Rhs from", "to"]
    yield from layout.table([*headings, *prices.values()], constraints)
    if thorough:
        yield from ("", _UNIQUENESS[report["unique_optimum"]])
    elif report["degenerate"]:
        yield from ("", *paragraph(_DEGENERATE))


def _curve(curve: Json, layout: Layout) -> Iterator[str]:
    subject = (
        f"the right side of {curve['constraint']}"
        if "constraint" in curve
        else f"the cost of {curve['variable']}"
    )
    yield ""
    yield from paragraph(
        f"With t for {subject}, now {figure(curve['current'])}, the optimum is "
        "intercept + slope * t:"
    )
    rows = [
        _ends(piece["from"], piece["to"]) + _figures(piece, "slope", "intercept")
        for piece in curve["pieces"]
    ]
    yield from layout.table(["t from", "to", "Slope", "Intercept"], rows)
    if ends := [
        f"{side.title()} that: {curve[side]}." for side in ("below", "above") if curve[side]
    ]:
        yield from ("", " ".join(ends))


def _conflict(conflict: Json, layout: Layout) -> Iterator[str]:
    yield from ("", *paragraph(conflict["explanation"]))
    members = [[name, "constraint"] for name in conflict["constraints"]]
    members += [[bound["variable"], f"{bound['side']} bound"] for bound in conflict["bounds"]]
    yield from layout.table(["In conflict", "Kind"], members)
    if repair := conflict["repair"]:
        yield from ("", f"The least repair moves right sides by {figure(repair['total'])} in all:")
        yield from layout.vectors("Constraint", {"Change": repair["changes"]})


def _steps(run: Json, _: Layout) -> Iterator[str]:
    yield ""
    for sentence in run["setup"]:
        yield from paragraph(sentence)
    for step in sorted(run["steps"] + run["endings"], key=lambda step: step["phase"]):
        yield from ("", *_tableau(step), *paragraph(step["note"]))
    if run["reason"] not in (ending["note"] for ending in run["endings"]):
        yield from ("", *paragraph(run["reason"]))


def _tableau(step: Json) -> Iterator[str]:
    """The pivot stands in brackets."""
    rows = [[name, *row] for name, row in zip(step["basis"], step["tableau"], strict=True)]
    if step["entering"] is not None and step["leaving"] is not None:
        row, column = step["basis"].index(step["leaving"]), step["columns"].index(step["entering"])
        rows[row][column + 1] = f"[{rows[row][column + 1]}]"
    rows.append(["reduced cost", *step["reduced_costs"], step["objective"]])
    headings = [f"Phase {step['phase']}", *step["columns"], "Value"]
    if step["ratios"]:
        headings.append("Ratio")
        rows = [[*row, ratio or ""] for row, ratio in zip(rows, [*step["ratios"], ""], strict=True)]
    return table(headings, rows)


def _figures(entry: Json, *keys: str) -> list[str]:
    return [figure(entry[key]) for key in keys]


def _ends(low: float | None, high: float | None) -> list[str]:
    return [figure(low, "-inf"), figure(high, "inf")]


ANSWER_LINES = {
    "sensitivity": _sensitivity,
    "curve": _curve,
    "conflict": _conflict,
    "steps": _steps,
}
