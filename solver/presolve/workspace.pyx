"""The program while it is being reduced, and the edits that the rules make to it.

Every edit keeps the two copies of the matrix, the rows' activities and the columns' locks in step,
queues the lines that it touches, and counts its effort.
"""

cimport cython
from cpython.time cimport monotonic
from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

from solver.memory cimport doubles_of, ints_of
from solver.presolve.activity cimport count_in, count_out, implied_by_row
from solver.presolve.hints cimport hint_for, recall
from solver.presolve.lines cimport Entry, enqueue, unlink
from solver.presolve.locks cimport count_locks
from solver.presolve.numbers cimport between, cancelled, equal, is_free, is_open, scaled, unimplied

from solver.monitor import Cell

cdef enum:
    # Effort is counted in nonzeros visited. Its limit keeps presolve linear on any model.
    EFFORT_PER_NONZERO = 200
    EFFORT_BETWEEN_CLOCK_READINGS = 100_000
    SMALLEST_BLOCK = 16_384
    SCANNED_PER_LOOKUP = 8  # reading this many entries in order costs as much as finding one


@cython.final
cdef class Workspace:
    def __init__(self, program, cells, double seconds):
        """`cells` are a monitor's, and must outlive the reducing."""
        cdef int rows = program.rows, columns = program.columns
        cdef const int* start = ints_of(program.start, columns + 1)
        cdef int nonzeros = start[columns]
        cdef const int* index = ints_of(program.index, nonzeros)
        cdef const double* value = doubles_of(program.value, nonzeros)

        self.arena, self.passing = Arena(), Arena()
        self.row_count, self.column_count, self.lines_left = rows, columns, rows + columns
        self.rows = new_lines(self.arena, program.row_lower, program.row_upper, rows)
        self.columns = new_lines(self.arena, program.lower, program.upper, columns)
        self.changed_rows = full_queue(self.passing, self.rows, rows)
        self.changed_columns = full_queue(self.passing, self.columns, columns)
        self.activities = <Activity*> self.passing.take(rows * sizeof(Activity))
        self.counted = <Interval*> self.passing.take(columns * sizeof(Interval))
        self.locks = <Locks*> self.passing.take(columns * sizeof(Locks))
        self.position = self.passing.ints(columns)
        self.hints = Hints(self.passing.ints(columns + 1), columns + 1)
        self.cost = self.arena.doubles(columns)
        memcpy(self.cost, doubles_of(program.cost, columns), columns * sizeof(double))
        self.constant = program.constant

        self.stop = doubles_of(cells, len(cells)) + <int> Cell.STOP
        self.deadline = monotonic() + seconds
        self.effort_limit = EFFORT_PER_NONZERO * (<long long> nonzeros + rows + columns)
        with nogil:
            self.load(start, index, value)

    cdef int load(self, const int* start, const int* index, const double* value) except -1 nogil:
        cdef int nonzeros = start[self.column_count], row, column, k
        cdef Entry* entries = <Entry*> self.passing.take(2 * sizeof(Entry) * nonzeros)
        for row in index[:nonzeros]:
            self.rows[row].capacity += 1
        for row in range(self.row_count):
            self.rows[row].entries = entries
            entries += self.rows[row].capacity
        for column in range(self.column_count):
            self.columns[column].entries = entries + start[column]
            self.columns[column].capacity = start[column + 1] - start[column]
            self.counted[column] = self.columns[column].bounds
            for k in range(start[column], start[column + 1]):
                if value[k] != 0:
                    link(self.rows, index[k], self.columns, column, value[k])
                    count_locks(&self.locks[column], self.rows[index[k]].bounds, value[k], 1)
        return 0

    cdef void* allocate(self, size_t size) except NULL nogil:
        """A small block that lasts as long as the workspace and never moves."""
        size = (size + 7) & ~(<size_t> 7)
        if size > self.spare_size:
            self.spare_size = size + SMALLEST_BLOCK + 8 * <size_t> self.column_count
            self.spare = <char*> self.arena.take(self.spare_size)
        self.spare += size
        self.spare_size -= size
        return self.spare - size

    cdef void* record(self, Undo undo, size_t size) except NULL nogil:
        """Room for what `undo` will need to know."""
        cdef Step* step = <Step*> self.allocate(sizeof(Step) + size)
        step.undo, step.previous = undo, self.last_step
        self.last_step = step
        return step + 1

    cdef bint halted(self) noexcept nogil:
        """Whether to reduce no further. The program is valid between any two reductions."""
        self.effort += 1
        if self.effort >= self.next_clock_reading:
            self.next_clock_reading = self.effort + EFFORT_BETWEEN_CLOCK_READINGS
            if self.stop[0] or self.effort > self.effort_limit or monotonic() >= self.deadline:
                self.finished = True
        return self.finished

    cdef int keep_only_the_undo(self) except -1:
        """Make room for the simplex. Afterwards no rule may run, and only removed lines be read."""
        with nogil:
            self.save_removed(self.rows, self.row_count)
            self.save_removed(self.columns, self.column_count)
        self.passing = None
        return 0

    cdef int save_removed(self, Line* lines, int count) except -1 nogil:
        cdef size_t size
        for k in range(count):
            if lines[k].removed and lines[k].length:
                size = lines[k].length * sizeof(Entry)
                lines[k].entries = <Entry*> memcpy(self.allocate(size), lines[k].entries, size)
        return 0

    cdef const Activity* activity(self, int row) noexcept nogil:
        cdef Activity fresh
        cdef Entry entry
        if not self.activities[row].known:
            memset(&fresh, 0, sizeof(Activity))
            for entry in self.rows[row].entries[:self.rows[row].length]:
                count_in(&fresh, scaled(self.counted[entry.index], entry.value))
            fresh.known = True
            self.activities[row] = fresh
            self.effort += self.rows[row].length
        return &self.activities[row]

    cdef Interval implied_bounds(self, int column) noexcept nogil:
        """Bounds that the column's rows put on it; the search ends once they cover its own."""
        cdef const Line* line = &self.columns[column]
        cdef Interval tightest = between(-INFINITY, INFINITY), own = self.counted[column], implied
        cdef Entry entry
        self.effort += line.length
        for entry in line.entries[:line.length]:
            implied = implied_by_row(
                self.activity(entry.index), self.rows[entry.index].bounds, entry.value, own
            )
            tightest.lower = max(tightest.lower, implied.lower)
            tightest.upper = min(tightest.upper, implied.upper)
            if is_free(unimplied(line.bounds, tightest)):
                break
        return tightest

    cdef Interval needed_bounds(self, int column) noexcept nogil:
        """The column's bounds without those that its rows imply."""
        return unimplied(self.columns[column].bounds, self.implied_bounds(column))

    cdef void locate(self, int row, const Line* pattern) noexcept nogil:
        """For each column of `pattern`, set `position` to its place in the row, or to -1."""
        cdef long long through_columns = 0
        cdef Entry wanted
        self.effort += pattern.length
        if self.rows[row].length <= SCANNED_PER_LOOKUP * <long long> pattern.length:
            for wanted in pattern.entries[:pattern.length]:
                self.position[wanted.index] = -1
            self.scan_row(row)
            return
        for wanted in pattern.entries[:pattern.length]:
            self.position[wanted.index] = recall(self.hints, self.rows, row, wanted.index)
            if self.position[wanted.index] < 0 and not self.columns[wanted.index].removed:
                through_columns += self.columns[wanted.index].length
        if self.rows[row].length <= through_columns:
            self.scan_row(row)
        for wanted in pattern.entries[:pattern.length]:
            if self.position[wanted.index] < 0 and through_columns < self.rows[row].length:
                self.scan_column(wanted.index, row)
            if self.position[wanted.index] >= 0:
                hint_for(self.hints, row, wanted.index)[0] = self.position[wanted.index]

    cdef void scan_row(self, int row) noexcept nogil:
        cdef const Line* line = &self.rows[row]
        cdef int k
        self.effort += line.length
        for k in range(line.length):
            self.position[line.entries[k].index] = k

    cdef void scan_column(self, int column, int row) noexcept nogil:
        cdef const Line* line = &self.columns[column]
        cdef Entry entry
        if not line.removed:
            self.effort += line.length
            for entry in line.entries[:line.length]:
                if entry.index == row:
                    self.position[column] = entry.mirror

    cdef void remove_row(self, int row) noexcept nogil:
        cdef Line* line = &self.rows[row]
        cdef Entry entry
        for entry in line.entries[:line.length]:
            unlink(&self.columns[entry.index], entry.mirror, self.rows)
            count_locks(&self.locks[entry.index], line.bounds, entry.value, -1)
            enqueue(&self.changed_columns, entry.index)
        line.removed = True
        self.lines_left -= 1

    cdef void remove_column(self, int column) noexcept nogil:
        cdef Line* line = &self.columns[column]
        cdef Entry entry
        for entry in line.entries[:line.length]:
            unlink(&self.rows[entry.index], entry.mirror, self.columns)
            count_out(&self.activities[entry.index], scaled(self.counted[column], entry.value))
            enqueue(&self.changed_rows, entry.index)
        line.removed = True
        self.lines_left -= 1

    cdef void set_sides(self, int row, Interval sides) noexcept nogil:
        cdef Line* line = &self.rows[row]
        cdef Entry entry
        if is_open(sides, -1) != is_open(line.bounds, -1) or (
            is_open(sides, 1) != is_open(line.bounds, 1)
        ):
            for entry in line.entries[:line.length]:
                count_locks(&self.locks[entry.index], line.bounds, entry.value, -1)
                count_locks(&self.locks[entry.index], sides, entry.value, 1)
                enqueue(&self.changed_columns, entry.index)
            self.effort += line.length
        line.bounds = sides
        enqueue(&self.changed_rows, row)

    cdef void set_bounds(self, int column, Interval bounds) noexcept nogil:
        self.columns[column].bounds = bounds
        enqueue(&self.changed_columns, column)
        self.recount(column)

    cdef void tighten_bounds(self, int column, Interval bounds) noexcept nogil:
        """The rows hear of it at the next `recount`, for thousands may tighten one long column."""
        if not equal(bounds, self.columns[column].bounds):
            self.columns[column].bounds = bounds
            enqueue(&self.changed_columns, column)

    cdef void recount(self, int column) noexcept nogil:
        cdef const Line* line = &self.columns[column]
        cdef Interval old = self.counted[column]
        cdef Entry entry
        if not equal(old, line.bounds):
            for entry in line.entries[:line.length]:
                count_in(&self.activities[entry.index], scaled(line.bounds, entry.value))
                count_out(&self.activities[entry.index], scaled(old, entry.value))
                enqueue(&self.changed_rows, entry.index)
            self.counted[column] = line.bounds
            self.effort += line.length

    cdef void price_out(self, int row, double dual) noexcept nogil:
        """Take a multiple of an equation from the objective."""
        cdef const Line* line = &self.rows[row]
        cdef Entry entry
        if dual != 0:
            for entry in line.entries[:line.length]:
                self.cost[entry.index] = cancelled(self.cost[entry.index], -dual * entry.value)
                enqueue(&self.changed_columns, entry.index)
            self.constant += dual * line.bounds.lower
            self.effort += line.length

    cdef int add_to_entry(self, int row, int column, double amount) except -1 nogil:
        """Change one coefficient, zero or not, that `locate` has looked for."""
        cdef Line* line = &self.rows[row]
        cdef Line* crossing = &self.columns[column]
        cdef int position = self.position[column]
        if position < 0:
            if amount != 0:
                self.make_room(line)
                self.make_room(crossing)
                link(self.rows, row, self.columns, column, amount)
                self.count_entry(row, column, amount, 1)
            return 0
        cdef Entry entry = line.entries[position]
        cdef double value = cancelled(entry.value, amount)
        if value != 0:
            line.entries[position].value = crossing.entries[entry.mirror].value = value
            self.count_entry(row, column, value, 1)
        else:
            self.position[line.entries[line.length - 1].index] = position
            unlink(line, position, self.columns)
            unlink(crossing, entry.mirror, self.rows)
        self.count_entry(row, column, entry.value, -1)
        return 0

    cdef void count_entry(self, int row, int column, double value, int times) noexcept nogil:
        count_locks(&self.locks[column], self.rows[row].bounds, value, times)
        if times > 0:
            count_in(&self.activities[row], scaled(self.counted[column], value))
        else:
            count_out(&self.activities[row], scaled(self.counted[column], value))

    cdef int make_room(self, Line* line) except -1 nogil:
        cdef Entry* old = line.entries
        if line.length == line.capacity:
            line.capacity += line.capacity // 2 + 4
            line.entries = <Entry*> self.allocate(line.capacity * sizeof(Entry))
            memcpy(line.entries, old, line.length * sizeof(Entry))
        return 0


cdef inline void link(Line* rows, int row, Line* columns, int column, double value) noexcept nogil:
    cdef Entry* in_row = &rows[row].entries[rows[row].length]
    cdef Entry* in_column = &columns[column].entries[columns[column].length]
    in_row.index, in_row.mirror, in_row.value = column, columns[column].length, value
    in_column.index, in_column.mirror, in_column.value = row, rows[row].length, value
    rows[row].length += 1
    columns[column].length += 1


cdef Line* new_lines(Arena arena, lower_bounds, upper_bounds, int count) except NULL:
    cdef const double* lower = doubles_of(lower_bounds, count)
    cdef const double* upper = doubles_of(upper_bounds, count)
    cdef Line* lines = <Line*> arena.take(count * sizeof(Line))
    for k in range(count):
        lines[k].bounds = between(lower[k], upper[k])
    return lines


cdef Queue full_queue(Arena arena, Line* lines, int count):
    cdef Queue queue = Queue(lines, arena.ints(count), count, 0, 0)
    for k in range(count):
        enqueue(&queue, k)
    return queue
