"""Decimal numbers, read to the nearest double without losing what was written.

A decimal of up to 15 digits is its double's shortest decimal, so the double says it all. A longer
one keeps its spelling, without the sign, from which `Model.fractions` is made.
"""

cimport cython
from libc.float cimport DBL_DIG, DBL_MIN
from libc.math cimport INFINITY, fabs, floor, isinf
from libc.stdio cimport sprintf
from libc.stdlib cimport strtod

from formats.names cimport Names
from formats.remarks cimport Remarks
from formats.words cimport (
    NONE, Word, is_among, is_digit, lowered, no_word, text_of, word_between
)

import re
from decimal import MAX_PREC, Context, Decimal

cdef enum:
    LAST_EXACT_POWER = 22  # 10²² is the last power of ten that a double holds.
    EXPONENT_ROOM = 24

cdef double[LAST_EXACT_POWER + 1] POWERS = [
    float(10**power) for power in list(range(LAST_EXACT_POWER + 1))
]
cdef double SHORT_WHOLE_NUMBERS = 1e15

UNROUNDED = Context(prec=MAX_PREC)
WITH_SEPARATOR = re.compile(r"[-+]?[\d.]*[,_'’]\d.*")
WITH_SLASH = re.compile(r"[-+]?[\d.]+/\d.*")


cdef inline const char* after_digits(const char* position) noexcept nogil:
    while is_digit(position[0]):
        position += 1
    return position


cdef inline Word exponent_at(const char* position, bint fortran) noexcept nogil:
    """The sign and digits of e+5, or of Fortran's D+5; empty if there is no exponent."""
    cdef char letter = lowered(position[0])
    if not (letter == c"e" or fortran and letter == c"d"):
        return no_word()
    cdef const char* first = position + 1 + (position[1] == c"+" or position[1] == c"-")
    return word_between(position + 1, after_digits(first)) if is_digit(first[0]) else no_word()


cdef inline long long whole_number(Word word, long long most) noexcept nogil:
    """What the word's digits spell, or some number past `most`."""
    cdef long long total = 0
    cdef Py_ssize_t position
    for position in range(word.length):
        if is_digit(word.start[position]) and total <= most:
            total = 10 * total + (word.start[position] - c"0")
    return total


cdef inline bint is_short_whole(Number number) noexcept nogil:
    return (
        not number.spelling
        and fabs(number.value) < SHORT_WHOLE_NUMBERS
        and floor(number.value) == number.value
    )


@cython.final
cdef class Decimals:
    def __cinit__(self, Remarks remarks, limits):
        self.remarks = remarks
        self.most_digits = limits.number_digits
        self.most_exponent = limits.number_exponent
        self.most_long = limits.long_numbers
        self.spellings = Names()
        self.spellings.add(no_word())
        self.digits = <char*> self.spellings.arena.take(self.most_digits + EXPONENT_ROOM)

    cdef Py_ssize_t scan(self, const char* start, bint fortran, Number* number) except -1 nogil:
        """Read the unsigned number at `start`, and give its length: 0 if there is none."""
        cdef const char* point = after_digits(start)
        cdef const char* end = after_digits(point + 1) if point[0] == c"." else point
        cdef Py_ssize_t decimals = end - point - (point[0] == c".")
        if point == start and decimals == 0:
            return 0
        if point - start + decimals > self.most_digits:
            self.remarks.too_large("The count of this number's digits", self.most_digits)

        cdef Word power = exponent_at(end, fortran)
        cdef Py_ssize_t exponent = whole_number(power, self.most_exponent)
        if exponent > self.most_exponent:
            self.remarks.too_large("This number's exponent", self.most_exponent)
        exponent = (-exponent if power.start[0] == c"-" else exponent) - decimals
        self.convert(word_between(start, end), exponent, number)
        return end - start + (power.length + 1 if power.length else 0)

    cdef int convert(self, Word mantissa, Py_ssize_t exponent, Number* number) except -1 nogil:
        """The mantissa's digits as a whole number, times ten to the exponent."""
        cdef char* digits = self.digits
        cdef Py_ssize_t position, count = 0
        for position in range(mantissa.length):
            digits[count] = mantissa.start[position]
            count += digits[count] > c"0" or count > 0 and digits[count] == c"0"
        while count and digits[count - 1] == c"0":
            count -= 1
            exponent += 1
        if count == 0:
            exponent = 0
        if count > DBL_DIG or not -LAST_EXACT_POWER <= exponent <= LAST_EXACT_POWER:
            return self.convert_slowly(Word(digits, count), exponent, number)
        # Clinger's fast path: both operands are exact, so the one rounding is the right one.
        cdef double whole = whole_number(Word(digits, count), <long long> SHORT_WHOLE_NUMBERS)
        number[0] = plain(whole * POWERS[exponent] if exponent >= 0 else whole / POWERS[-exponent])
        return 0

    cdef int parse(self, Word word, Number* number) except -1 nogil:
        """Read a whole field of an MPS file: a sign, then a number or infinity."""
        cdef bint negative = word.start[0] == c"-"
        cdef Word rest = word
        if negative or word.start[0] == c"+":
            rest = Word(word.start + 1, word.length - 1)
        if rest.length <= 0 or self.scan(rest.start, True, number) != rest.length:
            if not is_among(rest, "inf|infinity"):
                self.refuse(word)
            number[0] = plain(INFINITY)
        if negative and number.value:
            number.value = -number.value
        return 0

    cdef int refuse(self, Word word) except -1 with gil:
        if WITH_SEPARATOR.fullmatch(text_of(word)):
            self.remarks.invalid(
                "{} has a decimal comma or a thousands separator. Write numbers with a decimal "
                "point and no separators, as in 1234.5.",
                word,
            )
        if WITH_SLASH.fullmatch(text_of(word)):
            self.remarks.invalid(
                "{} is a fraction, which this format cannot hold. Write a decimal, or use JSON.",
                word,
            )
        return self.remarks.invalid("{} is not a number. Write one like 12, -0.5 or 1e-3.", word)

    cdef int convert_slowly(self, Word digits, Py_ssize_t exponent, Number* number) except -1 nogil:
        # With no decimal point in it, the text means the same to strtod in every locale.
        cdef Word spelling = digits
        spelling.length += sprintf(self.digits + digits.length, "e%zd", exponent)
        number[0] = plain(strtod(self.digits, NULL))
        if number.value == 0:
            self.remarks.invalid(
                "{} is too small for double precision. Write 0, or change the units.", spelling
            )
        if digits.length > DBL_DIG or number.value < DBL_MIN:
            number.spelling = self.remember(spelling)
        return 0

    cdef int remember(self, Word spelling) except -1 nogil:
        self.long_count += 1
        if self.long_count > self.most_long:
            return 0
        cdef int index = self.spellings.find(spelling)
        return self.spellings.add(spelling) if index == NONE else index

    cdef int add(self, Number* total, Number term) except -1 nogil:
        """Add as decimals do: 0.1 + 0.2 - 0.3 is 0."""
        if total.value == 0:
            total[0] = term
        elif isinf(total.value) or isinf(term.value):
            if total.value == -term.value:
                self.remarks.invalid("Infinity less infinity has no value. Remove one.", no_word())
            total[0] = plain(total.value + term.value)
        elif is_short_whole(total[0]) and is_short_whole(term):
            total.value += term.value
        elif term.value:
            self.add_exactly(total, term)
        return 0

    cdef int add_exactly(self, Number* total, Number term) except -1 with gil:
        exact = UNROUNDED.add(Decimal(self.spelled(total[0])), Decimal(self.spelled(term)))
        total[0] = plain(float(exact))
        if isinf(total.value) or total.value == 0 and exact:
            self.remarks.invalid(
                "Terms add up to a number beyond double precision. Change the units.", no_word()
            )
        if Decimal(repr(total.value)) != exact:
            spelling = str(exact.copy_abs()).encode()
            total.spelling = self.remember(Word(spelling, len(spelling)))
        return 0

    cdef str spelled(self, Number number):
        if not number.spelling:
            return repr(number.value)
        return ("-" if number.value < 0 else "") + text_of(self.spellings.at(number.spelling))
