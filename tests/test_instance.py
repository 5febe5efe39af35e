import pickle
from fractions import Fraction

import numpy as np
import pytest

from seipcheck import InputError, Instance


def test_labels_become_indices():
    instance = Instance([["b", "a"], ["a", "c", "c"], []], [1, "3/2", 0])
    assert instance.sets == ((0, 1), (1, 2), ())
    assert instance.element_names == ("b", "a", "c")
    assert instance.weights == (1, Fraction(3, 2), 0)
    assert (instance.n_elements, instance.n_sets, instance.max_set_size, instance.max_frequency) == (3, 3, 2, 2)
    assert Instance([[30, 10], [20]]).sets == ((0, 2), (1,))


@pytest.mark.parametrize("written", ["0.1", 0.1, "1e-1", "1/10", " .10 ", np.float32(0.1), Fraction(1, 10)])
def test_a_tenth_is_exact(written):
    assert Instance([[0]], [written]).weights == (Fraction(1, 10),)


def test_costs_stay_exact_past_64_bits():
    weights = [2**62, 2**62 + 1, Fraction(1, 3**50)]
    assert Instance([[0], [1], [2]], weights).cost([0, 1, 2]) == sum(weights)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sets": [[0], [1]], "weights": [1, -2]}, "weight of set 1: the weight -2 is negative"),
        ({"sets": [[0]], "weights": [float("nan")]}, "not a number"),
        ({"sets": [[0]], "weights": [True]}, "not a number"),
        ({"sets": [[0]], "weights": ["1/0"]}, "divides by zero"),
        ({"sets": [[0]], "weights": ["1e999999999"]}, "above the limit"),
        ({"sets": [[0]], "weights": [1, 2]}, "1 sets but 2 weights"),
        ({"sets": [[0], [2]], "elements": 3}, "element 1 is in no set"),
        ({"sets": [["a"]], "elements": ["a", "b"]}, "element 'b' is in no set"),
        ({"sets": [[0], [3]], "elements": 2}, "set 1 holds 3"),
        ({"sets": ["ab"]}, "set 0 must be a list"),
        ({"sets": [[[0]]]}, "set 0 holds a list"),
        ({"sets": [[]]}, "no elements"),
        ({"sets": {"x": [0]}, "weights": {"y": 1}}, "'x' has no weight"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        Instance(**arguments)


def test_it_is_immutable_and_can_be_copied():
    instance = Instance({"x": [0, 1], "y": [1]}, {"y": "1/3", "x": 2})
    with pytest.raises(AttributeError):
        instance.sets = ()
    assert pickle.loads(pickle.dumps(instance)) == eval(repr(instance)) == instance != Instance([[0, 1], [1]])
