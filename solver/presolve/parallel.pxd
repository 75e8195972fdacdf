"""Find the lines that are multiples of one another, by hashing."""

from libc.math cimport fabs
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from solver.memory cimport Arena
from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport cancelled


cdef struct Multiple:
    int line, leader  # the leader is the first line of its kind
    double ratio  # line = ratio · leader


cdef struct Slot:
    uint32_t fingerprint
    int line_after  # 0 in an empty slot


cdef struct Finder:
    Multiple* found
    Slot* table
    double* dense  # all zero between uses


cdef inline Finder* new_finder(Arena arena, size_t lines) except NULL nogil:
    cdef Finder* finder = <Finder*> arena.take(sizeof(Finder))
    finder.found = <Multiple*> arena.take(lines * sizeof(Multiple))
    finder.table = <Slot*> arena.take((2 * lines + 1) * sizeof(Slot))
    finder.dense = arena.doubles(lines)
    return finder


cdef inline int find_multiples(Finder* finder, const Line* lines, int count) noexcept nogil:
    """Fill `finder.found`, and return how many there are."""
    cdef size_t slots = 1, slot
    cdef int found = 0, line, leader
    cdef uint32_t wanted
    cdef double ratio
    for line in range(count):
        slots += 0 if lines[line].removed else 2
    memset(finder.table, 0, slots * sizeof(Slot))
    for line in range(count):
        if lines[line].removed or lines[line].length == 0:
            continue
        wanted = fingerprint(&lines[line])
        slot = (<uint64_t> wanted * slots) >> 32
        while finder.table[slot].line_after and finder.table[slot].fingerprint != wanted:
            slot = slot + 1 if slot + 1 < slots else 0
        leader = finder.table[slot].line_after - 1
        if leader < 0:
            finder.table[slot].fingerprint, finder.table[slot].line_after = wanted, line + 1
            continue
        ratio = ratio_between(&lines[line], &lines[leader], finder.dense)
        if ratio != 0:
            finder.found[found].line, finder.found[found].leader = line, leader
            finder.found[found].ratio = ratio
            found += 1
    return found


cdef inline uint64_t scrambled(uint64_t bits) noexcept nogil:
    bits = (bits + 1) * 0x9E3779B97F4A7C15ULL
    return (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93ULL


cdef inline uint32_t fingerprint(const Line* line) noexcept nogil:
    """A quotient of two randomly weighted sums: neither order nor scale changes it."""
    cdef double signed_sum = 0, size = 0, weight
    cdef uint64_t pattern = 0, bits
    cdef Entry entry
    for entry in line.entries[:line.length]:
        bits = scrambled(entry.index)
        pattern += bits
        weight = <int64_t> (bits >> 40)
        signed_sum += weight * entry.value
        size += fabs(entry.value)
    # The quotient is below 2^24; twelve bits of its fraction are far above its rounding error.
    return scrambled(pattern + <int64_t> (4096 * (fabs(signed_sum) / size) + 0.5)) >> 32


cdef inline double ratio_between(
    const Line* line, const Line* leader, double* dense
) noexcept nogil:
    """The line as a multiple of the leader, or 0 if it is none."""
    cdef Entry entry
    if line.length != leader.length:
        return 0
    for entry in line.entries[:line.length]:
        dense[entry.index] = entry.value
    cdef double ratio = dense[leader.entries[0].index] / leader.entries[0].value
    for entry in leader.entries[:leader.length]:
        if cancelled(dense[entry.index], -ratio * entry.value) != 0:
            ratio = 0
    for entry in line.entries[:line.length]:
        dense[entry.index] = 0
    return ratio
