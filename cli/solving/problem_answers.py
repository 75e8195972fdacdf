"""The answer to each kind of problem in its own terms, for a person to read."""

from collections.abc import Iterator
from typing import Any

from cli.solving.inquiry import Json
from cli.solving.report import Layout
from cli.terminal import figure, paragraph

_VERDICTS = {True: "yes", False: "no", None: "not known"}


def _game(game: Json, layout: Layout) -> Iterator[str]:
    exact = game["exact"] or {}
    value = figure(game["value"]) + (f" (exactly {exact['value']})" if exact else "")
    yield from ("", f"The game is worth {value} to the row player.")
    for player in ("row", "column"):
        strategies = {"Probability": game, "Exactly": exact}
        columns = {
            heading: _named(source.get(f"{player}_strategy"), player[0])
            for heading, source in strategies.items()
        }
        yield from layout.vectors(f"{player.title()} action", columns)
    saddles = [[point["row"], point["column"]] for point in game["saddle_points"]]
    yield from layout.table(["Saddle point in row", "and column"], saddles)
    dominated = [
        [entry["action"], entry["player"], entry["by"], _VERDICTS[entry["strictly"]]]
        for entry in game["dominated"] or ()
    ]
    yield from layout.table(["Dominated", "Player", "By", "Strictly"], dominated)


def _transportation(plan: Json, layout: Layout) -> Iterator[str]:
    if unserved := plan["unserved"]:
        demand, available = figure(unserved["demand"]), figure(unserved["available"])
        yield from ("", f"These places ask for {demand}, but only {available} can reach them:")
        yield from layout.table(["Place"], [[place] for place in unserved["places"]])
        return
    shipments = [[each["from"], each["to"], figure(each["amount"])] for each in plan["shipments"]]
    yield from layout.table(["From", "To", "Amount"], shipments)
    prices = plan["prices"]
    unused = dict.fromkeys(prices["supply"], 0) | plan["unused"]
    yield from layout.vectors("Supplier", {"Price": prices["supply"], "Unused": unused})
    yield from layout.vectors("Customer", {"Price": prices["demand"]})


def _path(path: Json, layout: Layout) -> Iterator[str]:
    if path["nodes"] is None:
        yield from ("", "There is no path: no edge leaves this cut.")
    else:
        nodes = " -> ".join(path["nodes"])
        yield from ("", *paragraph(f"A shortest path, of length {figure(path['length'])}: {nodes}"))
    cuts = [[", ".join(cut["adds"]), figure(cut["width"], "inf")] for cut in path["cuts"]]
    yield from layout.table(["Cut adds", "Width"], cuts)


def _check(check: Json, layout: Layout) -> Iterator[str]:
    verdicts = [[fact, _VERDICTS[check[fact]]] for fact in ("feasible", "vertex", "optimal")]
    yield from layout.table(
        ["The claimed point", ""], [*verdicts, ["objective", figure(check["objective"])]]
    )
    violations = [
        [entry.get("constraint") or entry["variable"], entry["side"]]
        + [figure(entry[key]) for key in ("value", "limit", "amount")]
        for entry in check["violations"]
    ]
    yield from layout.table(["It breaks", "Side", "Value", "Limit", "By"], violations)
    yield from layout.vectors("Constraint", {"Shadow price": _named(check["y"], "c")})
    yield from layout.vectors("Variable", {"Better point": _named(check["better_point"], "x")})


def _named(vector: Json | list[Any] | None, letter: str) -> Json | None:
    if isinstance(vector, list):
        return {f"{letter}{number}": entry for number, entry in enumerate(vector, start=1)}
    return vector


PROBLEM_LINES = {"game": _game, "transportation": _transportation, "path": _path, "check": _check}
