import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import ZERO

# Each system in the names a, b and c, with its scale factors and its Cartesian position.
SYSTEMS = {
    "cartesian(a, b, c)": ("[1, 1, 1]", "[a, b, c]"),
    "polar(a, b)": ("[1, a]", "[a cos(b), a sin(b)]"),
    "cylindrical(a, b, c)": ("[1, a, 1]", "[a cos(b), a sin(b), c]"),
    "spherical(a, b, c)": ("[1, a, a sin(b)]", "[a sin(b) cos(c), a sin(b) sin(c), a cos(b)]"),
    "orthogonal([a, b, c], [sqrt(a^2 + b^2), sqrt(a^2 + b^2), a b])": (
        "[sqrt(a^2 + b^2), sqrt(a^2 + b^2), a b]",
        "[a b cos(c), a b sin(c), (a^2 - b^2)/2]",
    ),
}
ANY_SCALES = "orthogonal([a, b, c], [f(a, b, c), g(a, b, c), h(a, b, c)])"
IN_SPACE = [system for system in SYSTEMS if "polar" not in system] + [ANY_SCALES]


@pytest.mark.parametrize("system", IN_SPACE)
def test_div_curl_is_zero_for_every_field(value, system):
    setting = f"set coordinates = {system}; depends u, v, w on a, b, c"
    assert value(setting, "div(curl([u, v, w]))") is ZERO


@pytest.mark.parametrize("system", [*SYSTEMS, ANY_SCALES])
def test_curl_grad_is_zero_for_every_field(value, system):
    found = value(f"set coordinates = {system}; depends p on a, b, c", "curl(grad(p))")
    assert term_text(found) == ("0" if "polar" in system else "[0, 0, 0]")


@pytest.mark.parametrize("system", list(SYSTEMS)[1:])
@pytest.mark.parametrize(
    ("operator", "fields", "result"),
    [
        ("grad", "p", "vector"),
        ("laplacian", "p", "scalar"),
        ("div", "v", "scalar"),
        ("curl", "v", "vector"),
        ("laplacian", "v", "vector"),
        ("advect", "wv", "vector"),
        ("advect", "wp", "scalar"),
        ("grad", "v", "matrix"),
    ],
)
def test_each_operator_agrees_with_its_cartesian_form(agree, system, operator, fields, result):
    scales, position = SYSTEMS[system]
    size = 2 if "polar" in system else 3
    old = ", ".join("xyz"[:size])
    vectors = {"v": ["x^2 y", "y^3 + x z", "x y"], "w": ["y", "1", "x"]}
    given = {k: f"[{', '.join(v[:size])}]" for k, v in vectors.items()} | {"p": "x^3 y + y z^2"}
    at = ", ".join(f"{name} = X[{k + 1}]" for k, name in enumerate("xyz"[:size]))
    units = ", ".join(f"diff(X, {name})/H[{k + 1}]" for k, name in enumerate("abc"[:size]))
    setting = f"X := {position}; H := {scales}; R := [{units}]"
    turned = [f"{'R*' * (key != 'p')}({given[key]} where {at})" for key in fields]
    flat = f"({operator}({', '.join(given[key] for key in fields)}, [{old}]) where {at})"
    if (operator, size) == ("curl", 2):
        result = "scalar"
    wanted = {"scalar": flat, "vector": f"R*{flat}", "matrix": f"R*{flat}*transpose(R)"}[result]
    assert agree(setting, f"{operator}({', '.join(turned)}, {system})", wanted)


def test_navier_stokes_in_cylindrical_coordinates_is_the_textbooks(agree):
    setting = (
        "set coordinates = cylindrical(r, theta, z); depends u, v, w, p on r, theta, z, t;"
        "U := [u, v, w]"
    )

    def plain(q):
        carried = f"diff({q}, t) + u diff({q}, r) + v diff({q}, theta)/r + w diff({q}, z)"
        spread = f"diff(r diff({q}, r), r)/r + diff({q}, theta, 2)/r^2 + diff({q}, z, 2)"
        return f"{carried} - nu*({spread})"

    book = (
        f"[{plain('u')} - v^2/r + diff(p, r) + nu*(u + 2diff(v, theta))/r^2,"
        f" {plain('v')} + u v/r + diff(p, theta)/r + nu*(v - 2diff(u, theta))/r^2,"
        f" {plain('w')} + diff(p, z)]"
    )
    assert agree(setting, "∂U/∂t + (U·∇)U + ∇p - nu ∇²U", book)
    assert not agree(setting, "∂U/∂t + (U·∇)U + ∇p + nu ∇²U", book)


@pytest.mark.parametrize(
    ("script", "text"),
    [
        ("grad([x^2 y, x + y])", "[[2*x*y, x^2], [1, 1]]"),
        ("∇×[-y, x, 0] + ∇(x y z)", "[y*z, x*z, 2 + x*y]"),
        ("set coordinates = spherical; laplacian(r^3 cos(theta))", "10*r*cos(theta)"),
        ("g(x, y, z) := grad(x y z); g(1, 2, 3)", "[6, 3, 2]"),
        ("∇p + [1, 2, 3]", "grad(p) + [1, 2, 3]"),
        ("cross(a, b) + [1, 2, 3]", "cross(a, b) + [1, 2, 3]"),
        ("u := [1, 2]; v := [3, 4]; u·v", "11"),
        ("[1, 2]⊗[3, 4]", "[[3, 4], [6, 8]]"),
        ("[1, 2]⊙[3, 4]", "[3, 8]"),
        ("[a, b, c]×[a, b, c]", "[0, 0, 0]"),
        ("norm([3i, 4])", "5"),
        ("components([x, y] = 0)", "[x = 0, y = 0]"),
        ("[[2, 1], [0, 2]]^n where n = 5", "[[32, 80], [0, 32]]"),
    ],
)
def test_values(run, script, text):
    assert term_text(run(script).term) == text


def test_a_point_source_keeps_its_singularity(run):
    outcome = run("laplacian(1/r, spherical(r, theta, phi))")
    assert outcome.term is ZERO
    assert [term_text(condition) for condition in outcome.conditions] == ["r != 0"]


def test_the_power_of_a_singular_matrix_says_from_where_it_holds(run):
    assert "n >= 2" in map(term_text, run("[[0, 1], [0, 0]]^n").conditions)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("dot(1, 2)", "needs a vector"),
        ("dot([1, 2], [1, 2, 3])", "one length"),
        ("[1, 2]*[3, 4]", "dot"),
        ("div(x y)", "needs a vector"),
        ("set coordinates = polar; div([1, 2, 3])", "coordinates are r, theta"),
        ("set coordinates = polar(r, r)", "different names"),
        ("set coordinates = orthogonal([a, b], [1])", "one scale factor"),
        ("components([x, y] = 1)", "the right a scalar"),
    ],
)
def test_errors(run, script, words):
    with pytest.raises(ScarabError, match=words):
        run(script)
