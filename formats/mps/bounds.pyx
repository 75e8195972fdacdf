"""What the types of the BOUNDS section mean."""

from libc.math cimport INFINITY

from formats.decimals cimport Number, plain
from formats.draft cimport BOTH, LOWER, UPPER, Column, Draft
from formats.words cimport Word, is_among


cdef int needs_value(Draft draft, Word kind) except -1 nogil:
    if is_among(kind, "up|lo|fx|ui|li"):
        return True
    if is_among(kind, "fr|mi|pl|bv"):
        return False
    if is_among(kind, "sc|si"):
        draft.remarks.unsupported("semi-continuous or semi-integer variables")
    return draft.remarks.invalid(
        "{} is not a type of bound. The types are UP, LO, FX, FR, MI, PL, BV, LI and UI.", kind
    )


cdef int apply_bound(Draft draft, Word kind, int column, Word name, Word value) except -1 nogil:
    cdef Number number = plain(0)
    if value.length:
        draft.decimals.parse(value, &number)
    if is_among(kind, "up|ui"):
        draft.bound_column(column, UPPER, number, name)
    elif is_among(kind, "lo|li"):
        draft.bound_column(column, LOWER, number, name)
    elif is_among(kind, "fx"):
        draft.bound_column(column, BOTH, number, name)
    elif is_among(kind, "bv"):
        draft.bound_column(column, LOWER, plain(0), name)
        draft.bound_column(column, UPPER, plain(1), name)
    else:
        if is_among(kind, "mi|fr"):
            draft.bound_column(column, LOWER, plain(-INFINITY), name)
        if is_among(kind, "pl|fr"):
            draft.bound_column(column, UPPER, plain(INFINITY), name)
    if is_among(kind, "bv|li|ui"):
        draft.columns[column].integer = True
    return 0


cdef void settle_bounds(Draft draft) noexcept nogil:
    """Fill in the two defaults on which readers disagree."""
    cdef Column* variable
    cdef int column
    for column in range(draft.column_names.count):
        variable = &draft.columns[column]
        if variable.stated == UPPER and variable.bounds.upper.value < 0:
            variable.bounds.lower = plain(-INFINITY)
            draft.remarks.warn(
                "{} has a negative upper bound and no lower bound, so it is taken to have none; "
                "some readers keep 0. State it with MI or LO.",
                draft.column_names.at(column),
            )
        elif variable.integer and not variable.stated:
            variable.bounds.upper = plain(1)
            draft.remarks.warn(
                "{} is marked as integer and has no bounds, so it is taken to be 0 or 1; some "
                "readers give it no upper bound. State it with BV, UP or PL.",
                draft.column_names.at(column),
            )
