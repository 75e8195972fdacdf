# Keeps track of the candidate with the greatest merit while merits change.
#
# Each block of candidates has a ceiling that none of them exceeds, so a search opens only the few
# blocks that could hold the best. A merit is kept as the top half of its double, which orders
# like an integer.

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from solver.factor.sparse cimport NONE
from solver.memory cimport Arena
from solver.simplex.wide cimport wide_void

cdef enum:
    BLOCK = 32

cdef struct Ranking:
    int blocks
    int* merit
    int* ceiling


cdef inline Ranking new_ranking(Arena arena, int candidates) except *:
    cdef int blocks = candidates // BLOCK + 1
    return Ranking(blocks, arena.ints(blocks * BLOCK), arena.ints(blocks))


cdef inline void rank(
    const Ranking* ranking, unsigned int candidate, double merit, bint eligible
) noexcept nogil:
    cdef int64_t bits
    memcpy(&bits, &merit, sizeof(double))
    cdef int key = <int> (bits >> 32) & -<int> eligible
    ranking.merit[candidate] = key
    ranking.ceiling[candidate // BLOCK] = max(ranking.ceiling[candidate // BLOCK], key)


cdef inline int best_of(const Ranking* ranking) noexcept nogil:
    """The first candidate of the greatest merit, or NONE if none is eligible."""
    cdef int block = NONE, found
    find_best_block(ranking, &block)
    if block == NONE:
        return NONE
    found = block * BLOCK
    while ranking.merit[found] != ranking.ceiling[block]:
        found += 1
    return found


cdef inline wide_void find_best_block(const Ranking* ranking, int* found) noexcept nogil:
    cdef int best = 0, block, k, highest
    cdef const int* merit
    for block in range(ranking.blocks):
        if ranking.ceiling[block] > best:
            merit = ranking.merit + block * BLOCK
            highest = 0
            for k in range(BLOCK):
                highest = max(highest, merit[k])
            ranking.ceiling[block] = highest
            if highest > best:
                best, found[0] = highest, block
