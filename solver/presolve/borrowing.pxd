"""A variable takes over the bounds of one that is a linear function of it, which then goes.

If the holder ends at a borrowed bound, it is really the owner that is nonbasic.
"""

from libc.math cimport fabs

from solver.presolve.numbers cimport DEFECT, Interval, NEGLIGIBLE, ROUNDING, between
from solver.presolve.solution cimport AT_LOWER, AT_UPPER, Variable, make_basic, oriented
from solver.presolve.workspace cimport Workspace


cdef struct Loan:
    double ratio  # owner = ratio · holder + a constant
    bint lower, upper  # the holder's bounds that are borrowed


cdef inline bint overlap(
    Workspace work, Interval own, Interval offered, double ratio
) noexcept nogil:
    """Whether a value meets both. Presolve ends if clearly none does."""
    cdef double gap = max(offered.lower - own.upper, own.lower - offered.upper)
    if gap * min(1.0, fabs(ratio)) > DEFECT:
        work.finished = True
    return gap * fabs(ratio) <= NEGLIGIBLE


cdef inline Interval borrow(
    Loan* loan, Interval own, Interval offered, double ratio
) noexcept nogil:
    """The tighter bounds of two intervals that overlap."""
    loan.ratio = ratio
    loan.lower = is_below(own.lower, offered.lower)
    loan.upper = is_below(offered.upper, own.upper)
    if not (loan.lower or loan.upper):
        return own
    cdef double lower = offered.lower if loan.lower else own.lower
    cdef double upper = offered.upper if loan.upper else own.upper
    if is_below(lower, upper):
        return between(lower, upper)
    return between(upper, upper) if loan.lower else between(lower, lower)


cdef inline bint is_below(double first, double second) noexcept nogil:
    return second - first > ROUNDING * min(fabs(first), fabs(second))


cdef inline bint repay(const Loan* loan, Variable* holder, Variable* owner) noexcept nogil:
    """Swap the two in the basis if the holder is at a borrowed bound, and say so."""
    if not (
        loan.lower and holder.standing == AT_LOWER or loan.upper and holder.standing == AT_UPPER
    ):
        return False
    owner.standing, owner.dual = oriented(holder.standing, loan.ratio), holder.dual / loan.ratio
    make_basic(holder)
    return True
