"""A JSON number's text to the nearest float."""

from libc.stdint cimport uint64_t
from libc.stdlib cimport strtod

from formats.words cimport is_digit


cdef extern from *:
    """
    #include <math.h>
    #include <stdint.h>

    /* digits / 10^places, correctly rounded, for places up to 27, where 5^places fits 64 bits.
       The quotient keeps at least 63 bits, and a last one that says whether more follow. */
    static inline double farkas_divide_by_ten(uint64_t digits, int places) {
        uint64_t divisor = 1, square = 5;
        for (int rest = places; rest; rest >>= 1, square *= square)
            if (rest & 1) divisor *= square;
        int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(divisor);
        unsigned __int128 dividend = (unsigned __int128) digits << shift;
        uint64_t quotient = dividend / divisor;
        quotient |= (unsigned __int128) quotient * divisor != dividend;
        return ldexp((double) quotient, -shift - places);
    }

    static const double FARKAS_TENS[] = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    };
    """
    double divide_by_ten "farkas_divide_by_ten"(uint64_t digits, int places) noexcept nogil
    const double TENS "FARKAS_TENS"[23]


cdef struct Numeral:
    uint64_t significand  # the number is significand · 10^exponent, if it has at most 19 digits
    long long exponent, written_exponent
    int digits, written_digits  # without and with leading zeros
    bint is_integer


cdef inline const char* read_digits(const char* at, Numeral* numeral) noexcept nogil:
    cdef const char* start = at
    cdef uint64_t significand = numeral.significand
    while numeral.digits == 0 and at[0] == c'0':
        at += 1
    cdef const char* significant = at
    while is_digit(at[0]):
        significand = 10 * significand + (at[0] - c'0')
        at += 1
    numeral.significand = significand
    numeral.digits += at - significant
    numeral.written_digits += at - start
    return at


cdef inline const char* read_exponent(const char* at, Numeral* numeral) noexcept nogil:
    cdef int sign = -1 if at[0] == c'-' else 1
    cdef long long size = 0
    at += at[0] in b"+-"
    if not is_digit(at[0]):
        return NULL
    while is_digit(at[0]):
        size = min(10 * size + (at[0] - c'0'), 1LL << 40)
        at += 1
    numeral.written_exponent = sign * size
    numeral.exponent += sign * size
    return at


cdef inline const char* read_numeral(const char* at, Numeral* numeral) noexcept nogil:
    """Where the number ends, or NULL if it is malformed."""
    cdef const char* point
    numeral[0] = Numeral(0, 0, 0, 0, 0, True)
    at += at[0] == c'-'
    if not is_digit(at[0]) or (at[0] == c'0' and is_digit(at[1])):
        return NULL
    at = read_digits(at, numeral)
    if at[0] == c'.':
        if not is_digit(at[1]):
            return NULL
        point, at = at, read_digits(at + 1, numeral)
        numeral.exponent, numeral.is_integer = point + 1 - at, False
    if at[0] in b"eE":
        numeral.is_integer = False
        return read_exponent(at + 1, numeral)
    return at


cdef inline double value_of(const char* text, const Numeral* numeral) noexcept nogil:
    cdef double size = <double> numeral.significand
    if numeral.digits <= 15 and -22 <= numeral.exponent <= 22:
        # Both operands are exact, so the one operation rounds correctly (Clinger, 1990).
        if numeral.exponent < 0:
            size /= TENS[-numeral.exponent]
        else:
            size *= TENS[numeral.exponent]
    elif 0 < numeral.digits <= 19 and -27 <= numeral.exponent <= 0:
        size = divide_by_ten(numeral.significand, -numeral.exponent)
    else:
        return strtod(text, NULL)
    return -size if text[0] == c'-' else size
