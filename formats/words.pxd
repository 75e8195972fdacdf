"""A stretch of the file's text, and what both readers ask of one."""

from libc.string cimport memcmp

cdef enum:
    NONE = -1

cdef struct Word:
    const char* start
    Py_ssize_t length


cdef inline Word word_between(const char* start, const char* end) noexcept nogil:
    return Word(start, end - start)


cdef inline Word no_word() noexcept nogil:
    return Word("", 0)


cdef inline str text_of(Word word):
    return word.start[:word.length].decode("utf-8", "replace")


cdef inline bint is_blank(char letter) noexcept nogil:
    return <unsigned char> letter <= c" "


cdef inline bint is_digit(char letter) noexcept nogil:
    return c"0" <= letter <= c"9"


cdef inline bint continues_character(char letter) noexcept nogil:
    """Whether this is one of the later bytes of a character in UTF-8."""
    return letter & 0xC0 == 0x80


cdef inline char lowered(char letter) noexcept nogil:
    return letter | 0x20 if c"A" <= letter <= c"Z" else letter


cdef inline bint same(Word one, Word other) noexcept nogil:
    return one.length == other.length and memcmp(one.start, other.start, one.length) == 0


cdef inline bint is_among(Word word, const char* keywords) noexcept nogil:
    """Whether the word, in any letter case, is one of these, in lower case with | between."""
    cdef Py_ssize_t matched
    while True:
        matched = 0
        while matched < word.length and keywords[0] != c"|" and keywords[0] != 0:
            if keywords[0] != lowered(word.start[matched]):
                break
            matched += 1
            keywords += 1
        if matched == word.length and (keywords[0] == c"|" or keywords[0] == 0):
            return True
        while keywords[0] != c"|":
            if keywords[0] == 0:
                return False
            keywords += 1
        keywords += 1


cdef inline bint says_maximise(Word word) noexcept nogil:
    return is_among(word, "max|maximize|maximise|maximum")


cdef inline bint says_minimise(Word word) noexcept nogil:
    return is_among(word, "min|minimize|minimise|minimum")
