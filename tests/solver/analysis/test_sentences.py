import numpy as np

from solver.analysis.sentences import runaway


def test_one_runaway_variable_is_named():
    sentence = runaway(["a", "b"], np.array([0.0, 2.0]), maximise=True)
    assert sentence.startswith("The objective rises without limit as b grows:")


def test_many_runaway_variables_are_counted_and_their_ways_told_apart():
    ray = np.array([1.0] * 8 + [-1.0])
    sentence = runaway("abcdefghi", ray, maximise=False)
    assert "falls without limit as a, b, c, d, e, f and 2 more grow while i falls" in sentence
