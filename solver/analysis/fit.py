"""Which question fits which result, as far as can be told without loading either."""

from solver.analysis.errors import QuestionError, UnfitError
from solver.result import Status

MOST_ROWS_FOR_STEPS = 30
MOST_VARIABLES_FOR_STEPS = 60

NEEDS = {"sensitivity": Status.OPTIMAL, "curve": Status.OPTIMAL, "conflict": Status.INFEASIBLE}
ADVICE = {
    Status.OPTIMAL: "Ask for `sensitivity` or a `curve` instead.",
    Status.INFEASIBLE: "Ask for `conflict` to see why, and what would mend it.",
    Status.UNBOUNDED: "Its `explanation` says which variables run away; limit them in a `what-if`.",
    Status.TIME_LIMIT: "Try a `what-if` with a higher time_limit.",
    Status.ITERATION_LIMIT: "Try a `what-if` with a higher iteration_limit.",
    Status.UNPROVEN: "A `what-if` with the option exact may settle it.",
}


def check_fit(kind: str, status: Status, rows: int, columns: int) -> None:
    """Raise `QuestionError` if these facts alone rule out an answer."""
    if (needed := NEEDS.get(kind, status)) is not status:
        raise UnfitError(
            f"`{kind}` needs an {needed} result, and this one's status is {status}. "
            f"{ADVICE[status]}"
        )
    if kind == "steps" and (rows > MOST_ROWS_FOR_STEPS or columns > MOST_VARIABLES_FOR_STEPS):
        raise QuestionError(
            f"Steps are written out for up to {MOST_ROWS_FOR_STEPS} constraints and "
            f"{MOST_VARIABLES_FOR_STEPS} variables, and this model has {rows:,} and {columns:,}. "
            "For its answer in fractions, solve it with the option exact."
        )
