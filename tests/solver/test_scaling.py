import numpy as np
import pytest

from solver.model import Model
from solver.program import Program
from solver.scaling import Scaling
from tests.support.models import in_other_units, random_model


def scaled(model):
    program = Program.of(model)
    return Scaling.of(program).apply(program)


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
