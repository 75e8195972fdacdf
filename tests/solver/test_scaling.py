from dataclasses import replace

import numpy as np
import pytest

from solver.model import Model, canonical_matrix
from solver.program import Program
from solver.scaling import scaled as scaled_program
from tests.support.models import in_other_units, random_model


def scaled(model):
    return scaled_program(Program.of(model))[1]


@pytest.mark.parametrize("seed", range(5))
def test_wild_units_come_back_near_one_by_powers_of_two(seed):
    model = in_other_units(random_model(seed, 30, 40, density=0.2), seed, spread=9)

    value = scaled(model).value

    assert np.array_equal(np.frexp(value)[0], np.frexp(model.matrix.data)[0])
    assert 1 / 32 <= np.abs(value).min() <= np.abs(value).max() <= 2


def test_a_model_in_good_units_is_left_alone():
    model = Model.build([3, 5], [[1, -1], [1, 1]], row_upper=[4, 90])

    program = scaled(model)

    assert program.value.tolist() == [1, 1, -1, 1]
    assert (program.cost.tolist(), program.row_upper.tolist()) == ([3, 5], [4, 90])


def test_each_independent_part_gets_its_own_unit():
    program = scaled(Model.build([0, 0], np.eye(2), row_lower=[1e-15, 1e15]))

    assert 0.5 <= program.row_lower.min() <= program.row_lower.max() <= 2048


@pytest.mark.parametrize("seed", range(5))
def test_rounding_noise_in_the_matrix_does_not_change_the_units(seed):
    model = random_model(seed, 30, 40, density=0.3)
    clean = model.matrix.toarray()
    noisy = canonical_matrix(np.where(clean == 0, np.cos(np.pi / 2), clean))

    program, expected = scaled(replace(model, matrix=noisy)), scaled(model)

    assert len(program.value) == clean.size
    assert np.array_equal(program.value[np.abs(program.value) > 1e-12], expected.value)


def test_a_rows_tiny_entries_do_not_lift_it_above_the_others():
    powers = np.linspace(0.001, 1, 50)[:, None] ** np.arange(12)

    entries = scaled(Model.build(np.ones(12), powers, row_lower=1)).value.reshape(12, 50)

    assert entries.max(axis=0).min() > 1 / 256


def test_tiny_entries_that_alone_join_two_parts_are_not_taken_for_noise():
    game = [[3e-9, 1e-9, -1], [2e-9, 4e-9, -1], [1, 1, 0]]

    program = scaled(Model.build([0, 0, -1], game, [0, 0, 1], [np.inf, np.inf, 1]))

    assert np.abs(program.value).min() > 1 / 8
