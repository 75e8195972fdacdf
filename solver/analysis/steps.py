"""The two-phase simplex method as a student would write it out."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from flint import fmpq

from solver.analysis.forms import Standardised, standardise
from solver.analysis.sentences import listed
from solver.analysis.tableau import Tableau
from solver.editing import relaxation
from solver.exact.rational import ONE, ZERO, RationalProgram
from solver.model import Model
from solver.monitor import Budget
from solver.options import PivotRule

MOST_PIVOTS = 5_000
MOST_CHARACTERS = 10_000_000
"""Past this much text in tableaus, the run goes on but only its end is shown."""

Outcome: TypeAlias = Literal["optimal", "infeasible", "unbounded", "unfinished"]


@dataclass(frozen=True)
class Step:
    """One tableau, and what is done with it. Numbers are fractions written out.

    `x` is the tableau's point in the model's own variables.
    """

    phase: int
    columns: list[str]
    basis: list[str]
    tableau: list[list[str]]
    reduced_costs: list[str]
    objective: str
    x: dict[str, str]
    entering: str | None
    leaving: str | None
    ratios: list[str | None] | None
    note: str


@dataclass
class Steps:
    pivot_rule: str
    sense: str
    setup: list[str]
    steps: list[Step] = field(default_factory=list)
    """One for each pivot, before it is made."""
    endings: list[Step] = field(default_factory=list)
    """The last tableau of each phase."""
    pivots: int = 0
    status: Outcome = "unfinished"
    reason: str = ""
    objective: str | None = None
    x: dict[str, str] | None = None
    redundant: list[str] = field(default_factory=list)
    cycle: dict[str, int] | None = None
    warnings: list[str] = field(default_factory=list)


def textbook_steps(model: Model, rule: PivotRule, budget: Budget) -> Steps:
    """Under Dantzig's rule ties go to the leftmost column and the topmost row."""
    return _Run(model, rule, budget).run()


class _Run:
    def __init__(self, model: Model, rule: PivotRule, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self.bland = rule is PivotRule.BLAND
        self.form = standardise(relaxation(model))
        self.program = RationalProgram.of(self.form.model, budget.monitor.raise_if_stopped)
        self.tableau = Tableau(self.form.model, self.program, len(self.form.source))
        self.phase = 1
        self.characters = 0
        limit = budget.options.iteration_limit
        self.most_pivots = MOST_PIVOTS if limit is None else min(limit, MOST_PIVOTS)
        self.record = Steps(
            pivot_rule=PivotRule.BLAND.value if self.bland else PivotRule.DANTZIG.value,
            sense="max" if model.maximise else "min",
            setup=_setup(model, self.form, self.tableau),
        )

    def run(self) -> Steps:
        if not self.tableau.artificials or self._phase_one():
            self._phase_two()
        if hidden := self.record.pivots - len(self.record.steps):
            self.record.warnings.append(
                f"The tableaus grew too long to show them all: the last {hidden:,} pivots are "
                "made, but left out of `steps`."
            )
        return self.record

    def _phase_one(self) -> bool:
        """Whether it reached a feasible basis."""
        tableau = self.tableau
        tableau.minimise([ZERO] * tableau.real_columns + [ONE] * len(tableau.artificials))
        if not self._pivot_to_optimum():
            return False
        if tableau.objective:
            self._stop(
                "infeasible",
                "No reduced cost is negative, so the artificial variables cannot sum to less than "
                f"{tableau.objective}. As that is above 0, the model is infeasible.",
            )
            return False
        self._drive_out_artificials()
        note = "The artificial variables are all 0, so the basis is feasible and their columns go."
        self.record.redundant = tableau.redundant()
        for name in self.record.redundant:
            note += f" The row of {name} now reads 0 = 0: it follows from the others, and goes too."
        self.record.endings.append(self._snapshot(note))
        tableau.drop_artificials()
        return True

    def _drive_out_artificials(self) -> None:
        tableau = self.tableau
        for position, basic in enumerate(tableau.basis):
            real = [j for j in range(tableau.real_columns) if tableau.rows[position][j]]
            if tableau.is_artificial(basic) and real:
                note = (
                    f"{tableau.columns[basic]} is still basic, at 0. {tableau.columns[real[0]]} "
                    "has a nonzero entry in its row, and takes its place with no change of values."
                )
                self._pivot(position, real[0], None, note)

    def _phase_two(self) -> None:
        self.phase = 2
        program = self.program
        self.tableau.minimise(program.cost[: program.variables], program.constant)
        if self._pivot_to_optimum():
            self.record.objective = str(self._sign * self.tableau.objective)
            self.record.x = self._original_point()
            self._stop(
                "optimal",
                f"No reduced cost is {'positive' if self.model.maximise else 'negative'}, so no "
                f"variable can improve on the objective {self.record.objective}: it is optimal.",
            )

    def _pivot_to_optimum(self) -> bool:
        """False if the run stopped short of an optimum of this phase."""
        tableau = self.tableau
        seen: dict[tuple[int, ...], int] = {}
        while improving := tableau.improving():
            if self.record.pivots >= self.most_pivots or self.budget.expired():
                reason = f"A limit stopped the run unfinished, at pivot {self.record.pivots + 1:,}."
                self.record.warnings.append(reason)
                self._stop("unfinished", reason)
                return False
            preface = "" if self.bland else self._watch_for_cycle(seen)
            entering = improving[0] if self.bland else min(improving, key=tableau.costs.__getitem__)
            ratios = tableau.ratios(entering)
            least = min((ratio for ratio in ratios if ratio is not None), default=None)
            if least is None:
                self._stop_unbounded(entering)
                return False
            tied = [i for i, ratio in enumerate(ratios) if ratio is not None and ratio == least]
            position = min(tied, key=tableau.basis.__getitem__) if self.bland else tied[0]
            note = self._describe_pivot(entering, position, least, is_tie=len(tied) > 1)
            self._pivot(position, entering, ratios, preface + note)
        return True

    def _watch_for_cycle(self, seen: dict[tuple[int, ...], int]) -> str:
        """Change to Bland's rule if this basis has been met before, and say so."""
        first = seen.setdefault(tuple(self.tableau.basis), self.record.pivots)
        if not (length := self.record.pivots - first):
            return ""
        self.bland = True
        self.record.cycle = {"first": first, "length": length}
        return (
            f"This is the tableau of {length} pivots ago: Dantzig's rule is in a cycle. From here "
            "on Bland's rule chooses, which cannot cycle. "
        )

    def _describe_pivot(self, entering: int, position: int, ratio: fmpq, is_tie: bool) -> str:
        names = self.tableau.columns
        extreme = "largest" if self._sign < 0 else "most negative"
        why = "it is the first to improve the objective" if self.bland else f"that is the {extreme}"
        note = (
            f"{names[entering]} enters, with reduced cost "
            f"{self._sign * self.tableau.costs[entering]}: {why}. "
            f"{names[self.tableau.basis[position]]} leaves, with the least ratio, {ratio}"
        )
        if is_tie:
            note += f"; the tie goes to the {'first variable' if self.bland else 'topmost row'}"
        return note + ("." if ratio else ". The pivot is degenerate: no value changes.")

    def _pivot(
        self, position: int, entering: int, ratios: list[fmpq | None] | None, note: str
    ) -> None:
        if self.characters < MOST_CHARACTERS:
            step = self._snapshot(note, entering, self.tableau.basis[position], ratios)
            self.characters += sum(len(entry) + len('"",') for row in step.tableau for entry in row)
            self.record.steps.append(step)
        self.tableau.pivot(position, entering, self.budget.monitor.raise_if_stopped)
        self.record.pivots += 1

    def _stop_unbounded(self, entering: int) -> None:
        self.record.x = self._original_point()
        reason = (
            f"{self.tableau.columns[entering]} improves the objective, and its column has no "
            "positive entry, so no row limits it: the model is unbounded."
        )
        self._stop("unbounded", reason, entering)

    def _stop(self, status: Outcome, reason: str, entering: int | None = None) -> None:
        self.record.status, self.record.reason = status, reason
        self.record.endings.append(self._snapshot(reason, entering))

    @property
    def _sign(self) -> int:
        """Turns the tableau's cost row into that of the phase's own sense."""
        return int(self.model.sign) if self.phase == 2 else 1

    def _snapshot(
        self,
        note: str,
        entering: int | None = None,
        leaving: int | None = None,
        ratios: list[fmpq | None] | None = None,
    ) -> Step:
        tableau, names = self.tableau, self.tableau.columns
        return Step(
            phase=self.phase,
            columns=names,
            basis=[names[column] for column in tableau.basis],
            tableau=[[str(entry) for entry in row] for row in tableau.rows],
            reduced_costs=[str(self._sign * cost) for cost in tableau.costs[:-1]],
            objective=str(self._sign * tableau.objective),
            x=self._original_point(),
            entering=None if entering is None else names[entering],
            leaving=None if leaving is None else names[leaving],
            ratios=None if ratios is None else [None if r is None else str(r) for r in ratios],
            note=note,
        )

    def _original_point(self) -> dict[str, str]:
        x = [self.form.shift.get(j, ZERO) for j in range(self.model.columns)]
        values = self.tableau.values()
        for part, j in enumerate(self.form.source.tolist()):
            x[j] += int(self.form.sign[part]) * values[part]
        return dict(zip(self.model.variable_names, map(str, x), strict=True))


def _setup(model: Model, form: Standardised, tableau: Tableau) -> list[str]:
    """How the model became the first tableau."""
    sentences = []
    if model.integer.any():
        sentences.append("Integer variables are taken as continuous.")
    if substitutions := _substitutions(model, form):
        sentences.append(f"So that every variable is nonnegative: {'; '.join(substitutions)}.")
    original_rows = set(model.constraint_names)
    if added := [name for name in tableau.row_names if name not in original_rows]:
        sentences.append(f"Upper bounds and the sides of ranges become rows: {listed(added)}.")
    if slacks := form.model.variable_names[len(form.source) :]:
        sentences.append(
            f"Each inequality gets a variable that makes it an equation: {listed(slacks)}."
        )
    if tableau.negated:
        sentences.append(
            "Rows are multiplied by -1 where that makes the right side or the slack positive: "
            f"{listed(tableau.negated)}."
        )
    if tableau.artificials:
        sentences.append(
            "A row with no unit column gets an artificial variable, and phase 1 minimises the sum "
            f"of those: {listed(tableau.artificials)}."
        )
    else:
        sentences.append("Every row has a unit column, so there is no need for phase 1.")
    return sentences


def _substitutions(model: Model, form: Standardised) -> list[str]:
    formulas = {j: str(shift) for j, shift in form.shift.items()}
    for part, j in enumerate(form.source.tolist()):
        sign = "+" if form.sign[part] > 0 else "-"
        name = form.model.variable_names[part]
        formulas[j] = f"{formulas[j]} {sign} {name}" if j in formulas else sign.strip("+") + name
    return [
        f"{name} = {formulas[j]}"
        for j, name in enumerate(model.variable_names)
        if formulas[j] != name
    ]
