"""Two variables act as one: sum = kept + ratio · absorbed."""

from libc.math cimport INFINITY

from solver.presolve.numbers cimport Interval, added, is_free, scaled
from solver.presolve.solution cimport (
    AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Standing, Variable, at_rest, oriented, value_at,
)


cdef struct Merger:
    Interval kept, absorbed  # the bounds of each
    double ratio


cdef inline Interval bounds_of_sum(const Merger* merger) noexcept nogil:
    return added(merger.kept, scaled(merger.absorbed, merger.ratio))


cdef inline bint can_rest(const Merger* merger) noexcept nogil:
    """A free sum may end nonbasic at zero; then both parts must be nonbasic there."""
    return not is_free(bounds_of_sum(merger)) or (
        value_at(merger.kept, at_rest(merger.kept))
        == -merger.ratio * value_at(merger.absorbed, at_rest(merger.absorbed))
    )


cdef inline void split(const Merger* merger, Variable* kept, Variable* absorbed) noexcept nogil:
    """Share out the sum, which `kept` holds. One part is basic if the sum was."""
    cdef double total = kept.value
    absorbed.dual = merger.ratio * kept.dual
    if kept.standing == BASIC:
        stand_parts(merger, total, &kept.standing, &absorbed.standing)
    elif kept.standing == AT_ZERO:
        kept.standing, absorbed.standing = at_rest(merger.kept), at_rest(merger.absorbed)
    else:
        absorbed.standing = oriented(kept.standing, merger.ratio)
    if absorbed.standing == BASIC:
        kept.value = value_at(merger.kept, kept.standing)
        absorbed.value = (total - kept.value) / merger.ratio
    else:
        absorbed.value = value_at(merger.absorbed, absorbed.standing)
        kept.value = total - merger.ratio * absorbed.value


cdef inline void stand_parts(
    const Merger* merger, double total, Standing* kept, Standing* absorbed
) noexcept nogil:
    """Put one part at a bound that leaves the other, basic, within its own."""
    cdef Interval share = scaled(merger.absorbed, merger.ratio)
    kept[0] = absorbed[0] = BASIC
    if share.lower > -INFINITY:
        if total - share.lower <= merger.kept.upper:
            absorbed[0] = oriented(AT_LOWER, merger.ratio)
        else:
            kept[0] = AT_UPPER
    elif share.upper < INFINITY:
        if total - share.upper >= merger.kept.lower:
            absorbed[0] = oriented(AT_UPPER, merger.ratio)
        else:
            kept[0] = AT_LOWER
    else:
        kept[0] = at_rest(merger.kept)
