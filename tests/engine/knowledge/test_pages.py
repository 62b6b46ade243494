import numpy as np
import pytest
from flint import acb

from scarab.app.knowledge.plain_text import page_text
from scarab.display import typeset
from scarab.engine.checking.balls import ball_value
from scarab.engine.commands.registry import commands
from scarab.engine.evaluation.context import Context
from scarab.engine.knowledge import types
from scarab.engine.knowledge.entries import entries
from scarab.engine.knowledge.formulas import SECTIONS, formulas, formulas_of
from scarab.engine.knowledge.functions import functions
from scarab.engine.knowledge.index import records
from scarab.engine.knowledge.pages.blocks import HOME, Address, Fact
from scarab.engine.knowledge.pages.functions import plots_of
from scarab.engine.knowledge.pages.library import address_for, page_at
from scarab.engine.knowledge.search import search
from scarab.engine.knowledge.type_inference import domain_of
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.plotting.arrays import values
from scarab.engine.plotting.description import plot_of
from scarab.engine.reading import read_term
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import Name, call, heads

Z = Name("z")
SCOPE = Scope(tuple(Declaration(read_term(s)) for s in ("k := 1/2", "assume p > 0")))


def test_every_link_leads_to_a_page_and_every_page_is_linked():
    seen, waiting = {HOME}, [HOME]
    while waiting:
        address = waiting.pop()
        if address.kind == "search":
            assert search(address.name)
        elif address.kind != "dlmf":
            page = page_at(address)
            assert page_text(page, address).startswith(page.title)
            waiting += (new := {link.address for link in page.links} - seen)
            seen |= new
    indexed = {record.hit.address for record in records(Scope())}
    assert {address for address in indexed if address.kind != "formula"} <= seen


def test_every_function_and_command_is_covered():
    assert set(functions()) - set(entries()) == {"cases", "O", "root_of"}
    assert len(entries()) >= 60
    assert len(formulas()) >= 300
    assert all(command.examples for command in commands().values())
    for name in set(entries()) - {"diracdelta"}:
        assert {"definition", "values"} <= {formula.section for formula in formulas_of(name)}, name


def test_each_section_has_formulas_or_says_why_not():
    for name, entry in entries().items():
        filled = {formula.section for formula in formulas_of(name)} | entry.lacks.keys()
        assert filled >= SECTIONS.keys(), name


def test_each_formula_typesets_and_reads_back_as_it_is_inserted():
    for formula in formulas().values():
        claim = call(heads.WHERE, formula.claim, *formula.conditions)
        claim = claim if formula.conditions else formula.claim
        assert typeset(format_term(claim).row, 19).width > 0
        assert read_term(term_text(claim)) is claim


@pytest.mark.parametrize("name", [name for name, entry in entries().items() if entry.shown])
def test_each_function_is_plotted_as_it_is_evaluated(name):
    entry = entries()[name]
    assert all(map(plot_of, plots_of(entry)))
    shown, z = read_term(entry.shown), 0.375 if entry.is_real else 0.375 + 0.25j
    plotted = values(shown, {Z: np.array([z], complex)})[0]
    assert plotted == pytest.approx(complex(ball_value(shown, {Z: acb(z)}, 64)))
    if any(formula.name == f"{name}Derivative" for formula in formulas_of(name)):
        assert Context().evaluate(call("diff", shown, Z)).head != "diff"


def test_only_analytic_functions_are_called_entire():
    def is_entire(name):
        return "it is entire" in page_text(page_at(at := Address("function", name)), at)

    assert [name for name in ("sin", "re", "conj", "factorial2") if is_entire(name)] == ["sin"]


def test_a_page_states_the_kernels_cuts():
    facts = {
        b.label: b.text for b in page_at(Address("function", "atan")).blocks if type(b) is Fact
    }
    assert facts["Branch points"] == "−i, i."
    assert [line.split(", ")[1] for line in facts["Cuts"].split("\n")] == [
        "continuous from the left.",
        "continuous from the right.",
    ]


@pytest.mark.parametrize("kind", types.structures())
def test_examples_are_of_their_kind_and_the_others_are_not(kind):
    structure = types.structures()[kind]
    assert all(kind in types.kinds_of(read_term(text)) for text in structure.examples)
    for text in structure.unlike:
        assert "set" in (kinds := types.kinds_of(read_term(text)))
        assert kind not in kinds


def test_a_ring_is_a_group_under_addition_only():
    assert "group" in types.with_ancestors(["ring"])
    assert "inverse" not in [operation.name for operation in types.operations_of(["ring"])]
    assert "field" not in types.kinds_of(read_term("Mod(3215031751)"))
    assert "field" in types.kinds_of(read_term("Mod(2305843009213693951)"))


@pytest.mark.parametrize(
    ("text", "domain"),
    [
        ("-3", "Integers"),
        ("2^(-1)", "Rationals"),
        ("sqrt(2) + 0.5", "Reals"),
        ("sqrt(-2)", "Complexes"),
        ("x", "Complexes"),
        ("p", "Reals"),
        ("sin(p) + p", "Reals"),
        ("sin(p) + x", "Complexes"),
        ("x^2 + y", "Polynomials(Integers, x, y)"),
        ("k x", "Polynomials(Rationals, x)"),
        ("1/x", "Fractions(Polynomials(Integers, x))"),
        ("x/2 + O(x^2)", "Series(Rationals, x)"),
        ("[[1, 2], [3, 1/2]]", "Matrices(Rationals, 2, 2)"),
        ("[i, 2]", "Vectors(Complexes, 2)"),
        ("3 :: GF(5)", "GF(5)"),
        ("x = 1", None),
        ("[Integers, Integers]", None),
        ("f(x)", None),
    ],
)
def test_the_type_of_a_selection(text, domain):
    found = domain_of(read_term(text, SCOPE), SCOPE)
    assert (found and term_text(found)) == domain
    assert found is None or page_at(address_for(found, SCOPE)).title


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("-sin(x)", ("function", "sin")),
        ("e^x", ("function", "exp")),
        ("x^(1/3)", ("function", "power")),
        ("x^2", ("instance", "Polynomials(Integers, x)")),
        ("integrate(x, x)", ("command", "integrate")),
        ("k", ("own", "k")),
        ("7", ("domain", "Integers")),
    ],
)
def test_what_f1_opens(text, address):
    assert address_for(read_term(text, SCOPE), SCOPE) == address


def test_the_derivative_of_a_maximum_leaves_out_its_corner():
    context = Context()
    assert term_text(context.evaluate(read_term("diff(max(x, 1), x)"))) == "heaviside(x - 1)"
    assert read_term("x != 1") in context.findings.conditions
