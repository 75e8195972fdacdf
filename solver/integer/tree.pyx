"""Branch and bound: take the open node of least bound, and plunge from it while that pays."""

cimport cython
from libc.math cimport INFINITY, NAN, fabs, fmax, fmin
from libc.string cimport memcpy

from solver.integer.branching cimport EMPTY, NARROWED, Brancher, Choice
from solver.integer.domain cimport Domain
from solver.integer.heuristics cimport Heuristics
from solver.integer.incumbent cimport Incumbent
from solver.integer.layout cimport DOWN, NONE, UP, Layout
from solver.integer.nodes cimport Node, OpenNodes
from solver.integer.proof cimport Proof
from solver.integer.pseudocosts cimport PseudoCosts
from solver.integer.relaxation cimport CLOSED, DOUBTFUL, SOLVED, UNFINISHED, Relaxation
from solver.memory cimport Arena
from solver.simplex.limits cimport Limits

from dataclasses import replace

import numpy as np

from solver.monitor import Cell
from solver.program import Program

cdef int NODES = Cell.NODES, INCUMBENT = Cell.INCUMBENT, BOUND = Cell.BOUND, GAP = Cell.GAP

# A plunge goes on while its bound is within this share of the gap.
cdef double PLUNGE_SHARE = 0.4
# What probes and dives may spend, as shares of the nodes' own effort, and at the start.
cdef double PROBE_SHARE = 0.5, DIVE_SHARE = 0.1
cdef long long PROBE_ALLOWANCE = 50_000, DIVE_ALLOWANCE = 1_000

cdef enum Fate:
    PRUNED
    BRANCHED  # as `Brancher.choice` says
    INTERRUPTED
    CHANGED  # solve it again


@cython.final
cdef class Tree:
    """Objectives here leave out the model's constant."""

    cdef Arena arena
    cdef Limits limits
    cdef Layout layout
    cdef Domain domain
    cdef Relaxation lp
    cdef Incumbent incumbent
    cdef PseudoCosts pseudocosts
    cdef Brancher brancher
    cdef Heuristics heuristics
    cdef OpenNodes open
    cdef Proof root_proof
    cdef double* root_x
    cdef signed char* basis
    cdef double constant, sign, wanted_gap

    cdef Node node
    cdef double objective  # of the node's LP
    cdef int own_changes  # where the node's own begin on the trail
    cdef int improvements_used  # by the root's reduced costs
    cdef long long next_dive
    cdef double undecided  # the least bound of a node that no solve could settle
    cdef readonly long long nodes
    cdef long long earlier_nodes  # of other trees

    def __init__(self, referee, root, size_t memory_limit):
        """The root's model has the variables of the referee's core, and its best points."""
        model = root.model
        self.arena, self.limits = Arena(), referee.solves.limits
        self.layout = Layout(Program.of(replace(model, constant=0.0)), model.integer)
        self.domain = Domain(self.layout)
        self.lp = Relaxation(self.domain, self.limits, referee, root)
        self.incumbent = Incumbent(self.domain, referee)
        self.pseudocosts = PseudoCosts(model.columns)
        self.brancher = Brancher(self.lp, self.incumbent, self.pseudocosts)
        self.heuristics = Heuristics(self.lp, self.incumbent, self.pseudocosts)
        # Going deep first could follow an unbounded variable for ever.
        bounded = np.isfinite(model.upper - model.lower)[model.integer].all()
        self.open = OpenNodes(self.domain, bounded, memory_limit)
        self.root_proof = Proof(self.domain)
        self.root_x = self.arena.doubles(model.columns)
        self.basis = self.arena.chars(len(root.basis))
        self.constant, self.sign = model.constant, referee.original.sign
        self.wanted_gap = referee.solves.budget.options.mip_gap
        self.undecided, self.earlier_nodes = INFINITY, referee.solves.nodes
        self.open.push(Node(NULL, NONE, UP, 0, 0, root.bound, NAN))

    def run(self, double pause=INFINITY):
        """Until the gap is closed, no node is left or a limit is reached.

        Returns True if it has only paused, after about `pause` nodes.
        """
        with nogil:
            while not (self.report(INFINITY) or self.limits.reached()):
                if self.nodes >= pause:
                    with gil:
                        return True
                if not self.open.pop(&self.node):
                    break
                self.plunge()
        return False

    @property
    def bound(self):
        return self.least_bound(INFINITY) + self.constant

    @property
    def gap(self):
        return self.gap_to(self.least_bound(INFINITY))

    @property
    def limit_reached(self):
        return self.limits.reached()

    @property
    def is_solved(self):
        return bool(self.report(INFINITY))

    cdef int plunge(self) except -1 nogil:
        # Without a cap, a plunge along an unbounded variable need never end.
        cdef int last_depth = self.node.depth + 2 * self.layout.integer_count + 20
        cdef int fate = self.visit() if self.go_to_node() else PRUNED
        while fate == BRANCHED:
            self.split()
            if self.node.depth > last_depth or not self.is_promising():
                return self.open.push(self.node)
            fate = self.visit()
        if fate == INTERRUPTED:
            return self.open.push(self.node)
        self.open.release(self.node.fork)
        return 0

    cdef int go_to_node(self) except -1 nogil:
        """Set up its parent's domain and basis. False if the node is no longer needed."""
        if self.node.bound > self.incumbent.cutoff:
            return False
        if self.node.fork == NULL:
            return True
        self.domain.undo(0)
        if self.improvements_used < self.incumbent.improvements:
            if self.root_proof.bound_objective() > self.incumbent.cutoff:
                return False
            self.root_proof.fix_by_reduced_cost(self.incumbent.cutoff)
            if not self.domain.propagate():
                return False
            self.domain.length = 0
            self.improvements_used = self.incumbent.improvements
        if not self.open.restore(self.node.fork, self.basis):
            return False
        self.lp.state.set_basis(self.basis)
        return True

    cdef int visit(self) except -1 nogil:
        cdef Node* node = &self.node
        cdef int fate = CHANGED, inferences
        self.own_changes = self.domain.length
        self.nodes += 1
        if node.fork != NULL and not self.domain.branch(node.column, node.direction, node.value):
            fate = PRUNED
        inferences = self.domain.length - self.own_changes
        while fate == CHANGED:
            fate = self.examine()
        if node.fork != NULL:
            self.pseudocosts.record_child(node.column, node.direction, inferences, fate == PRUNED)
        return fate

    cdef int examine(self) except -1 nogil:
        if self.limits.reached():
            return INTERRUPTED
        cdef int verdict = self.note(self.lp.solve_surely(self.incumbent.cutoff))
        if verdict == SOLVED and not self.lp.fractional_count:
            verdict = self.try_whole_point()
        if verdict == CLOSED:
            return PRUNED
        if verdict == UNFINISHED:
            return INTERRUPTED
        if verdict == DOUBTFUL or not self.lp.fractional_count:
            return BRANCHED if self.brancher.choose_blindly() else self.close_leaf()

        self.heuristics.round()
        self.lp.proof.fix_by_reduced_cost(self.incumbent.cutoff)
        if self.node.bound > self.incumbent.cutoff or not self.domain.propagate():
            return PRUNED
        if self.lp.point_is_cut_off() or self.dive_if_due():
            return CHANGED
        verdict = self.brancher.choose(
            self.brancher.effort < PROBE_SHARE * self.node_effort() + PROBE_ALLOWANCE,
            min(max(2 * self.node_effort() // self.nodes, 10), 100),
        )
        return PRUNED if verdict == EMPTY else CHANGED if verdict == NARROWED else BRANCHED

    cdef int note(self, int verdict) noexcept nogil:
        """Keep what a solve of the node's LP has shown."""
        cdef Node* node = &self.node
        node.bound = fmax(node.bound, self.lp.bound)
        self.objective = self.lp.objective
        if verdict in (SOLVED, CLOSED) and self.objective - node.parent_objective < INFINITY:
            self.pseudocosts.record_gain(
                node.column, node.direction, node.value, self.objective - node.parent_objective
            )
        node.parent_objective = NAN
        if verdict == SOLVED and node.fork == NULL:
            memcpy(self.root_proof.y, self.lp.proof.y, self.layout.rows * sizeof(double))
            memcpy(self.root_x, self.lp.x, self.layout.columns * sizeof(double))
            self.report(node.bound)
        return verdict

    cdef int try_whole_point(self) except -1 nogil:
        """The node is closed only if the rounded point, solved again, is as good as its bound."""
        self.incumbent.offer(self.lp.x)
        if self.node.bound > self.incumbent.cutoff:
            return CLOSED
        cdef int verdict = self.note(self.lp.consult(self.incumbent.cutoff))
        if verdict == SOLVED and not self.lp.fractional_count:
            self.incumbent.offer(self.lp.x)
        return CLOSED if self.node.bound > self.incumbent.cutoff else verdict

    cdef int close_leaf(self) except -1 nogil:
        """Every integer variable is fixed, so the referee's word on those values is final."""
        if not self.incumbent.offer(self.domain.lower):
            if self.limits.reached():
                return INTERRUPTED
            self.undecided = fmin(self.undecided, self.node.bound)
        return PRUNED

    cdef int dive_if_due(self) except -1 nogil:
        cdef double luck = (1 + 4 * self.heuristics.successes) / (1 + self.heuristics.dives / 8.0)
        cdef double funds = fmin(DIVE_SHARE * luck, 1) * self.node_effort() + DIVE_ALLOWANCE
        if self.nodes < self.next_dive or self.heuristics.effort >= funds:
            return False
        self.heuristics.dive(DIVE_ALLOWANCE + 10 * <long long> self.layout.rows)
        # The root tries each rule until one succeeds.
        if self.incumbent.improvements or self.heuristics.dives >= 4:
            self.next_dive = self.nodes + 10
        return True

    cdef int split(self) except -1 nogil:
        """Open one child, and make the other the current node."""
        cdef Choice choice = self.brancher.choice
        cdef Node child = self.node
        cdef int first = self.first_direction(choice)
        if child.fork == NULL:
            self.domain.length = 0  # the root's changes hold everywhere
        child.fork = self.open.fork(child.fork, self.own_changes, self.lp.state.standing)
        child.column, child.value, child.depth = choice.column, choice.value, child.depth + 1
        child.parent_objective = self.objective if choice.informative else NAN
        child.direction, child.bound = not first, fmax(self.node.bound, choice.bound[not first])
        self.open.push(child)
        child.direction, child.bound = first, fmax(self.node.bound, choice.bound[first])
        self.node = child
        return 0

    cdef int first_direction(self, Choice choice) noexcept nogil:
        """The way the variable has drifted since the root; else up, which decides more."""
        return DOWN if choice.value < self.root_x[choice.column] - 0.2 else UP

    cdef bint is_promising(self) noexcept nogil:
        cdef double least = self.least_bound(self.node.bound), cutoff = self.incumbent.cutoff
        if self.report(self.node.bound) or self.node.bound > cutoff:
            return False
        return self.open.crowded() or self.node.bound <= least + PLUNGE_SHARE * (cutoff - least)

    cdef inline long long node_effort(self) noexcept nogil:
        return self.lp.effort - self.brancher.effort - self.heuristics.effort

    cdef double least_bound(self, double in_hand) noexcept nogil:
        cdef double least = fmin(fmin(self.open.least_bound(), self.undecided), in_hand)
        if least > self.incumbent.cutoff:
            return self.incumbent.objective
        return fmin(self.incumbent.round_up(least), self.incumbent.objective)

    cdef double gap_to(self, double bound) noexcept nogil:
        """Relative to the incumbent's objective; NaN while there is none."""
        cdef double best = self.incumbent.objective
        return 0 if bound == best else (best - bound) / fabs(best + self.constant)

    cdef bint report(self, double in_hand) noexcept nogil:
        """Publish the progress, and say whether the gap is closed."""
        cdef double bound = self.least_bound(in_hand), gap = self.gap_to(bound)
        self.limits.cells[NODES] = self.earlier_nodes + self.nodes
        self.limits.cells[INCUMBENT] = self.sign * (self.incumbent.objective + self.constant)
        self.limits.cells[BOUND] = self.sign * (bound + self.constant)
        self.limits.cells[GAP] = gap
        return gap <= self.wanted_gap
