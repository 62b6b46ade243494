import pytest
from flint import acb

from scarab.engine.checking.balls import ball_value
from scarab.engine.checking.features import stretch_of
from scarab.engine.knowledge.functions import functions
from scarab.engine.knowledge.singularities import COUNTER, entries, singularities_of
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, call, number, substitute

Z = Name("z")
SPECIAL = {"lambertw/2": "lambertw(z, 1)", "hyper": "hyper([1/3, 1/5], [1/7], z)", "^": "z^(1/3)"}
SPECIAL |= {"root": "root(z, 3)", "polygamma": "polygamma(2, z)"}
SIDES = {"above": 1j, "below": -1j, "right": 1, "left": -1}


def sample_call(key):
    if key in SPECIAL:
        return read_term(SPECIAL[key])
    name, _, count = key.partition("/")
    arity = int(count or functions()[name].arities[0])
    return call(name, *[read_term("1/3")] * (arity - 1), Z)


def value(term, z):
    return complex(ball_value(term, {Z: acb(z)}, 64))


@pytest.mark.parametrize("key", [key for key, entry in entries().items() if "cuts" in entry])
def test_each_cut_has_a_jump_and_is_closed_on_the_stated_side(key):
    term = sample_call(key)
    for cut in singularities_of(term).cuts:
        z = stretch_of(cut).targets()[1]
        across = 1e-12 * (1 if cut.is_vertical else 1j)
        sides = [value(term, z + across), value(term, z - across)]
        assert abs(sides[0] - sides[1]) > 1e-3
        if cut.closed == "neither":
            assert value(term, z) == pytest.approx(sum(sides) / 2)
        else:
            assert value(term, z) == pytest.approx(value(term, z + 1e-12 * SIDES[cut.closed]))


@pytest.mark.parametrize("key", [key for key, entry in entries().items() if "poles" in entry])
def test_each_pole_is_one(key):
    term = sample_call(key)
    for pole in singularities_of(term).poles:
        z = value(substitute(pole, {COUNTER: number(2)}), 0)
        assert abs(value(term, z + 1e-9)) > 1e7
