"""An MPS file as a run of cards: lines of data, split into fields, each within a section."""

cimport cython
from libc.string cimport memchr

from formats.draft cimport Draft
from formats.words cimport (
    NONE, Word, continues_character, is_among, is_blank, no_word, word_between
)

# Where the six fields of fixed MPS begin, counted from 0, and where the last one ends.
cdef int[7] FIELD_STARTS = [0, 4, 14, 24, 39, 49, 72]


cdef Section section_named(Word word) noexcept nogil:
    if is_among(word, "name"):
        return NAME
    if is_among(word, "objsense|objsens"):
        return OBJSENSE
    if is_among(word, "objname"):
        return OBJNAME
    if is_among(word, "rows|lazycons|usercuts"):
        return ROWS
    if is_among(word, "columns"):
        return COLUMNS
    if is_among(word, "rhs"):
        return RHS
    if is_among(word, "ranges"):
        return RANGES
    if is_among(word, "bounds"):
        return BOUNDS
    return ENDATA if is_among(word, "endata") else NO_SECTION


cdef const char* feature_named(Word word) noexcept nogil:
    """What a section holds, for those that we do not solve."""
    if is_among(word, "quadobj|qmatrix|qsection|qcmatrix|quads|hessian"):
        return "quadratic terms"
    if is_among(word, "sos|sets"):
        return "special ordered sets (SOS)"
    if is_among(word, "csection|cones"):
        return "cones (conic constraints)"
    if is_among(word, "indicators"):
        return "indicator constraints"
    if is_among(word, "gencons|pwlobj|pwlnam|pwlcon"):
        return "general constraints or piecewise-linear terms"
    if is_among(word, "scenarios"):
        return "several scenarios"
    return NULL


cdef inline Word trimmed(const char* start, const char* end) noexcept nogil:
    while start < end and is_blank(start[0]):
        start += 1
    while start < end and is_blank((end - 1)[0]):
        end -= 1
    return word_between(start, end)


@cython.final
cdef class Cards:
    def __cinit__(self, bytes text, Draft draft, bint fixed):
        """The caller keeps `text` alive."""
        self.draft = draft
        self.fixed = fixed
        self.position = text
        self.end = self.position + len(text)

    cdef int advance(self) except -1 nogil:
        """Move to the next card, and say whether there is one."""
        while self.next_line():
            self.split_at_blanks()
            if self.count == 0 or self.enter_section() and self.count == 0:
                continue
            if self.refused_feature:
                self.draft.remarks.unsupported(self.refused_feature)
            if self.section == ENDATA:
                continue
            if self.fixed and self.section >= ROWS:
                self.split_at_columns()
            return True
        if self.section != ENDATA:
            self.draft.remarks.invalid(
                "The file ends without ENDATA, so it may be cut short. If it is whole, add "
                "ENDATA as its last line.",
                no_word(),
            )
        return False

    cdef bint next_line(self) noexcept nogil:
        if self.position >= self.end:
            return False
        cdef const char* feed = <const char*> memchr(self.position, c"\n", self.end - self.position)
        self.line = word_between(self.position, feed if feed else self.end)
        self.position += self.line.length + 1
        self.draft.remarks.line += 1
        return True

    cdef int enter_section(self) except -1 nogil:
        """If the line is a heading, follow it and leave in `fields` what stands after it.

        Data need not be indented, and a variable may be called RHS, so among the data only a
        word that stands alone is a heading, or one that takes arguments and is not indented.
        """
        cdef Word word = self.fields[0]
        cdef bint flush = word.start == self.line.start, opening = self.section < ROWS
        if self.count > 1 and not flush and not opening:
            return False
        cdef Section section = section_named(word)
        cdef const char* feature = feature_named(word)
        if feature and self.draft.column_names.find(word) == NONE or feature and self.count == 1:
            self.refused_feature = feature
            self.count = 0
            return True
        if section == NO_SECTION or self.count > 2 and not opening:
            if self.count == 1 and ROWS <= self.section < ENDATA and flush:
                self.draft.remarks.invalid(
                    "{} is not a section of MPS. The sections are NAME, OBJSENSE, ROWS, COLUMNS, "
                    "RHS, RANGES, BOUNDS and ENDATA.",
                    word,
                )
            return False
        if self.section == ENDATA:
            if ROWS <= section < ENDATA:
                self.draft.remarks.warn("The section {} stands after ENDATA and is ignored.", word)
            return True
        self.section = section
        self.refused_feature = NULL
        self.count = self.count > 1 and section < ROWS
        self.fields[0] = trimmed(word.start + word.length, self.line.start + self.line.length)
        return True

    cdef void split_at_blanks(self) noexcept nogil:
        cdef const char* position = self.line.start
        cdef const char* end = position + self.line.length
        cdef const char* start
        self.count = 0
        if position[0] == c"*":
            return
        while self.count < MOST_FIELDS:
            while position < end and is_blank(position[0]):
                position += 1
            start = position
            while not is_blank(position[0]):
                position += 1
            if start == position or self.opens_comment(word_between(start, position)):
                return
            self.fields[self.count] = word_between(start, position)
            self.count += 1

    cdef int split_at_columns(self) except -1 nogil:
        """Split as fixed MPS does, where a name may hold blanks. Empty fields are left out."""
        cdef const char* position = self.line.start
        cdef const char* end = position + self.line.length
        cdef const char* start
        cdef Word field
        cdef int number, _
        self.count = 0
        for number in range(6):
            start = position
            for _ in range(FIELD_STARTS[number], FIELD_STARTS[number + 1]):
                position += position < end
                while continues_character(position[0]):
                    position += 1
            field = trimmed(start, position)
            if field.length and self.opens_comment(field):
                break
            if field.length and not is_blank(field.start[field.length]):
                self.draft.remarks.invalid(
                    "{} runs past its columns. Keep to the columns of fixed MPS, or use names "
                    "without blanks.",
                    field,
                )
            if field.length:
                self.fields[self.count] = field
                self.count += 1
        return 0

    cdef bint opens_comment(self, Word field) noexcept nogil:
        """A lone * opens a line of comment; from the third field on, a $ opens a remark."""
        if field.start[0] == c"*":
            if self.count or field.length > 1:
                return False
        elif field.start[0] != c"$" or self.count < 2:
            return False
        return self.draft.row_names.find(field) == self.draft.column_names.find(field) == NONE
