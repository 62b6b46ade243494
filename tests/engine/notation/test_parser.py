import pytest

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.places import Span
from scarab.engine.reading import read_statement, read_term, split_statements
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Selection, free_names, selected


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2x y", "2*x*y"),
        ("-2^2 + 2^3^2 + 2**-1", "-2^2 + 2^(3^2) + 2^(-1)"),
        ("2 sin x cos x", "2*sin(x)*cos(x)"),
        ("sin 2x + sin x/2", "sin(2*x) + sin(x)/2"),
        ("sin x y(t)", "sin(x)*y(t)"),
        ("sin^2(x) + sin^-1(x) + arcsin x", "sin(x)^2 + asin(x) + asin(x)"),
        ("ln x + log_2(8)", "log(x) + log(8, 2)"),
        ("x(x+1)^2", "x*(x + 1)^2"),
        ("g(x+1) + u(x, t) + y(0)", "g(x + 1) + u(x, t) + y(0)"),
        ("y(t+1) - y(t)", "call(y, t + 1) - y(t)"),
        ("m g (a - b)", "m*g*(a - b)"),
        ("beta(x+1)", "beta*(x + 1)"),
        ("y''(x) + p_(n-1) + x_1", "y''(x) + p_(n - 1) + x_1"),
        ("|x - |y|| + n!", "abs(x - abs(y)) + n!"),
        ("x² − 2·π√y ≤ θ₁", "x^2 - 2*pi*sqrt(y) <= theta_1"),
        ("𝑥\u200b\u00a0+ ½", "x + 1/2"),
        ("diﬀ(ﬂoor(x), x)", "diff(floor(x), x)"),
        ("%e^(%i %pi)", "e^(i*pi)"),
        ("2e-3 + 2 e-3", "2e-3 + 2*e - 3"),
        ("A[1, 2] + A [1, 2]", "A[1, 2] + A*[1, 2]"),
        ("[n^2 for n in 1..5]", "[n^2 for n in 1..5]"),
        ("cases(a if x<0, b otherwise)", "cases(a if x < 0, b otherwise)"),
        ("N(a where a=2)", "N(a where a = 2)"),
        ("N((a where a=2, b=3))", "N((a where a = 2, b = 3))"),
        ("a<b<=c", "a < b <= c"),
        ("x + 1; # done", "x + 1"),
        ("rule r: f(?a) -> ?a if ?a > 0", "rule r: f(?a) -> ?a if ?a > 0"),
        ("depends u,v on x,y", "depends u, v on x, y"),
        ("set := 2", "set := 2"),
        ("∫ x² dx", "integrate(x^2, x)"),
    ],
)
def test_reading(typed, meant):
    assert term_text(read_term(typed), Scope().vocabulary) == meant


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1/2x", "x/2"),
        ("sin x/2", "brackets"),
        ("sinn(x)", "sin?"),
        ("int(x^2, x)", "integrate?"),
        ("log10(x)", "log(x, 10)?"),
        ("5 % 3", "mod(a, b)"),
        ("a % b", "mod(a, b)"),
        ("50%", "per cent"),
        ("ratsimp(x/x)", "Did you mean"),
        ("median([1, 2])", "not a known function"),
        ("variance([1, 2])", "multiplies the bracket"),
        ("[[1, 2], [3, 4]]^T", "transpose(A)"),
        ("sum_(k=1)^n k", "sum(f, k, 1, n)"),
        ("lim x->0", "limit(f, x, a)"),
        ("E^x", "Euler"),
        ("3I", "unit"),
    ],
)
def test_notes(typed, words):
    (note,) = read_statement(typed, Scope()).parsed.notes
    assert words in note


@pytest.mark.parametrize(
    ("typed", "words", "column"),
    [
        ("x (x + 1", "never closed", 3),
        ("(a]", "does not match", 3),
        ("a + b)", "closes nothing", 6),
        ("3,14", "decimal", 2),
        ("a.*b", "elementwise", 2),
        ("10 mod 3", r"mod\(a, b\)", 4),
        ("1 000", "side by side", 3),
        ("1.2.3", "point", 4),
        ("Sin[x]", "lower case", 1),
        ("sqrt x", "brackets", 1),
        ("2 + (x @ y)", "@", 8),
        ("x + 1 := 2", "Left of", 3),
    ],
)
def test_errors_have_a_column(typed, words, column):
    with pytest.raises(ScarabError, match=words) as caught:
        read_term(typed)
    assert caught.value.column == column


def test_a_bound_i_is_a_variable_and_an_index():
    term = read_term("sum(a_i i, i, 1, n) + i")
    assert free_names(term) == {Name("a"), Name("n")}


def test_nesting_is_deep_but_limited():
    deep = "1+x*(" * 1500 + "x" + ")" * 1500
    assert read_term(term_text(read_term(deep))) is read_term(deep)
    with pytest.raises(LimitError):
        read_term("(" * 10_000 + "x" + ")" * 10_000)
    with pytest.raises(LimitError):
        read_term("-" * 100_000 + "x")


def test_an_open_bracket_continues_only_if_it_is_closed():
    script = "f(1,\n  2) # two\n\n(oops\nx"
    assert list(split_statements(script)) == [(1, "f(1,\n  2)"), (4, "(oops"), (5, "x")]


def test_a_click_leads_to_its_subterm():
    written = format_term(read_term("(x^2-1)/(x-1) + a + b"))
    minus = Span(((0, "numerator"),), 2, 3)
    assert term_text(selected(written.term, written.selection_at(minus))) == "x^2 - 1"
    assert written.selection_at(Span((), 0, 1)) == Selection((0,))
    assert written.selection_at(Span((), 2, 5)) == Selection((), (1, 2))
