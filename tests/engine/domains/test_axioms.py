"""Each exact domain obeys the axioms that its page claims, and the canonical maps keep + and ×."""

from functools import cache
from itertools import permutations

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from scarab.engine.domains.construction import domain_of
from scarab.engine.domains.maps import canonical_map, common_domain
from scarab.engine.domains.numbers import NATURALS, RATIONALS
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions, Quotient
from scarab.engine.domains.reading import read
from scarab.engine.domains.tuples import Projective, Tuples
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.knowledge.types import axioms_of, constructors, kinds_of, structures
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, heads, list_of, substitute

DECLARED = [
    example
    for entry in (*constructors().values(), *structures().values())
    for example in (*entry.examples, *getattr(entry, "unlike", ()))
]
FURTHER = [
    "Mod(3)",
    "GF(4, a)",
    "GF(16, b)",
    "GF(9, a, modulus=a^2 + 1)",
    "Rationals(sqrt(2), sqrt(5))",
    "Rationals(2^(1/3))",
    "Polynomials(GF(4, a), x)",
    "Polynomials(GF(4, a), x, y)",
    "Polynomials(Rationals(i), x)",
    "Polynomials(Polynomials(Integers, x), y)",
    "Polynomials(Quaternions(Integers), x)",
    "Fractions(Polynomials(GF(5), x))",
    "Matrices(GF(4, a), 2, 2)",
    "Matrices(Polynomials(Integers, x), 2, 2)",
    "Quaternions(GF(5))",
    "Vectors(GF(5), 2)",
    "DirectSum(Rationals, Mod(2))",
    "Quotient(Polynomials(Rationals, x), [x^2 + 1])",
    "Quotient(Polynomials(Integers, x), [4, x^2 + 2])",
    "Quotient(Polynomials(Rationals, x, y), [x^2 + y^2 - 1])",
    "Quotient(Polynomials(GF(4, a), x, y), [x^2 + a, y^2 + x])",
    "Projective(Rationals, 1)",
]
INEXACT = [name for name, constructor in constructors().items() if not constructor.exact]
EXACT = [d for d in dict.fromkeys(DECLARED + FURTHER) if not any(name in d for name in INEXACT)]
seeded = settings(
    phases=[Phase.generate],
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


@cache
def built(text):
    return domain_of(Context().evaluate(read_term(text)))


@cache
def values(domain):
    small = st.integers(0 if domain is NATURALS else -6, 6).map(domain.from_integer)
    if isinstance(domain, Projective):
        rows = st.tuples(*map(values, domain.slots)).filter(lambda row: not domain.is_zero(row))
        return rows.map(lambda row: read(domain, list_of(domain.written_entries(row))))
    if isinstance(domain, Tuples):
        return st.tuples(*map(values, domain.slots))
    if isinstance(domain, Polynomials):
        powers = st.tuples(*[st.integers(0, 2)] * len(domain.variables))
        terms = st.dictionaries(powers, values(domain.base), min_size=1, max_size=3)
        return terms.map(domain.from_terms)
    if isinstance(domain, Quotient):
        return values(domain.base).map(domain.scalar)
    if isinstance(domain, Fractions):
        bottoms = values(domain.base).filter(lambda value: not domain.base.is_zero(value))
        return st.builds(domain.lowest, values(domain.base), bottoms)
    if domain is RATIONALS:
        return st.builds(domain.divide, small, st.integers(1, 4).map(domain.from_integer))
    named = [*domain.generators.values()] or [
        read(domain, number) for number in domain.term.args if domain.constructor == "NumberField"
    ]
    if not named:
        return small
    products = st.lists(st.sampled_from(named), max_size=3).map(domain.product)
    return st.lists(st.builds(domain.multiply, small, products), max_size=3).map(domain.sum)


def holds(claim, elements):
    if claim.head == heads.AND:  # a later part may be undefined unless the earlier ones hold
        return next((t for part in claim.args if (t := holds(part, elements)) is not True), True)
    context = Context()
    return truth(context.evaluate(substitute(claim, elements)), context)


@pytest.mark.parametrize("text", EXACT)
@settings(seeded, max_examples=8)
@given(data=st.data())
def test_a_domain_obeys_the_axioms_that_it_claims(text, data):
    domain = built(text)
    scalars = domain.parts[0] if constructors()[domain.constructor].scalars else None
    owners = {"a": domain, "b": domain, "c": domain, "r": scalars, "s": scalars}
    elements = {
        Name(name): owner.element(data.draw(values(owner)))
        for name, owner in owners.items()
        if owner is not None
    }
    for axiom in axioms_of(domain.kinds):
        condition = holds(axiom.condition, elements)
        assert condition is not None, axiom.title
        if condition:
            assert holds(axiom.formula, elements) is True, axiom.title


@pytest.mark.parametrize("text", DECLARED)
def test_a_domain_is_what_its_page_says(text):
    assert built(text).kinds == kinds_of(read_term(text))


@pytest.mark.parametrize("text", EXACT)
@settings(seeded, max_examples=4)
@given(data=st.data())
def test_an_element_reads_back(text, data):
    domain = built(text)
    element = domain.element(data.draw(values(domain)))
    written = read_term(term_text(element))
    assert written.head == heads.CONVERT
    assert Context().evaluate(written) is element


def assert_homomorphic(source, target, a, b):
    image = canonical_map(source, target)
    where = f"{source} to {target}"
    if source.is_a("abelian_group") or source is NATURALS:
        assert target.equal(image(source.add(a, b)), target.add(image(a), image(b))), where
    if source.is_a("ring") or source is NATURALS:
        product = target.multiply(image(a), image(b))
        assert target.equal(image(source.multiply(a, b)), product), where
        assert target.equal(image(source.one), target.one), where


@cache
def targets(source):
    """Those of the list that it maps to, and the domains in which it meets the others."""
    found = {}
    for other in map(built, EXACT):
        try:
            found[common_domain([source, other])] = None
        except ScarabError:
            continue
    return list(found)


@pytest.mark.parametrize("text", EXACT)
@settings(seeded, max_examples=6)
@given(data=st.data())
def test_canonical_maps_keep_sums_and_products(text, data):
    source = built(text)
    a, b = data.draw(values(source)), data.draw(values(source))
    for target in targets(source):
        assert_homomorphic(source, target, a, b)


def test_the_order_of_operands_does_not_decide_whether_they_meet():
    def meet(left, right):
        try:
            return common_domain([built(left), built(right)])
        except ScarabError:
            return None

    for left, right in permutations(EXACT, 2):
        assert (meet(left, right) is None) == (meet(right, left) is None), (left, right)


def test_a_false_axiom_is_noticed():
    matrices = built("Matrices(Integers, 2, 2)")
    a, b = (read(matrices, read_term(rows)) for rows in ("[[0, 1], [0, 0]]", "[[0, 0], [1, 0]]"))
    elements = {Name("a"): matrices.element(a), Name("b"): matrices.element(b)}
    assert holds(read_term("a*b = b*a"), elements) is False
