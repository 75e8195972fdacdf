"""The dense simplex tableau of the classroom, in fractions."""

from flint import fmpq

from solver.editing import fresh_names
from solver.exact.rational import ONE, ZERO, Poll, RationalProgram
from solver.model import Model


class Tableau:
    """Each row ends with its right side; the cost row ends with minus the objective.

    The cost row is always that of a minimisation.
    """

    def __init__(self, form: Model, program: RationalProgram, first_slack: int) -> None:
        """The first tableau of a standard form: unit columns where it has them, else artificial."""
        self.real_columns = form.columns
        self.row_names = list(form.constraint_names)
        self.negated: list[str] = []
        self.rows = [self._row(program, i, first_slack) for i in range(form.rows)]
        singletons = [j for j in range(form.columns) if len(program.columns[j]) == 1]
        singletons.sort(key=lambda j: j < first_slack)
        units = [next((j for j in singletons if row[j] == ONE), None) for row in self.rows]
        lacking = [i for i, unit in enumerate(units) if unit is None]
        for i, row in enumerate(self.rows):
            row[-1:-1] = [ONE if i == owner else ZERO for owner in lacking]
        self.basis = [
            form.columns + lacking.index(i) if unit is None else unit
            for i, unit in enumerate(units)
        ]
        wanted = (f"artificial_{self.row_names[i]}" for i in lacking)
        self.artificials = fresh_names(wanted, form.variable_names)
        self.columns = [*form.variable_names, *self.artificials]
        self.costs: list[fmpq] = []
        self._owners = [self.row_names[i] for i in lacking]

    def _row(self, program: RationalProgram, i: int, first_slack: int) -> list[fmpq]:
        """The row with a nonnegative right side and, where the sign is free, a slack of +1."""
        right_side = program.lower[program.variables + i]
        assert right_side is not None
        row = [column.get(i, ZERO) for column in program.columns[: program.variables]]
        if right_side < 0 or (right_side == 0 and -ONE in row[first_slack:]):
            self.negated.append(self.row_names[i])
            return [-entry for entry in (*row, right_side)]
        return [*row, right_side]

    @property
    def objective(self) -> fmpq:
        return -self.costs[-1]

    def is_artificial(self, column: int) -> bool:
        return column >= self.real_columns

    def minimise(self, costs: list[fmpq], constant: fmpq = ZERO) -> None:
        """Take a new objective, and express it in the nonbasic variables."""
        self.costs = [*costs, -constant]
        for row, basic in zip(self.rows, self.basis, strict=True):
            self.costs = _cleared(self.costs, row, basic)

    def improving(self) -> list[int]:
        return [j for j, cost in enumerate(self.costs[:-1]) if cost < 0]

    def ratios(self, column: int) -> list[fmpq | None]:
        return [row[-1] / row[column] if row[column] > 0 else None for row in self.rows]

    def pivot(self, position: int, column: int, poll: Poll) -> None:
        pivot_row = [entry / self.rows[position][column] for entry in self.rows[position]]
        for i, row in enumerate(self.rows):
            poll()
            self.rows[i] = pivot_row if i == position else _cleared(row, pivot_row, column)
        self.costs = _cleared(self.costs, pivot_row, column)
        self.basis[position] = column

    def redundant(self) -> list[str]:
        """Once no artificial can be pivoted out: the constraints of those that are still basic."""
        stuck = filter(self.is_artificial, self.basis)
        return [self._owners[column - self.real_columns] for column in stuck]

    def drop_artificials(self) -> None:
        """Their columns go, and the rows in which they are still basic."""
        kept = [i for i, column in enumerate(self.basis) if not self.is_artificial(column)]
        self.rows = [[*self.rows[i][: self.real_columns], self.rows[i][-1]] for i in kept]
        self.basis = [self.basis[i] for i in kept]
        self.columns = self.columns[: self.real_columns]

    def values(self) -> list[fmpq]:
        basic = {column: row[-1] for column, row in zip(self.basis, self.rows, strict=True)}
        return [basic.get(column, ZERO) for column in range(len(self.columns))]


def _cleared(row: list[fmpq], pivot_row: list[fmpq], column: int) -> list[fmpq]:
    """The row less the multiple of the pivot row that leaves zero in the column."""
    if not (multiple := row[column]):
        return row
    return [entry - multiple * other for entry, other in zip(row, pivot_row, strict=True)]
