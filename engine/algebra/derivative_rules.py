"""The partial derivatives of the known functions, in the language itself.

Each is written so that it also holds along the function's cuts, at their principal values: that
is why acosh has two square roots where a table for real numbers has one.
"""

from functools import cache

from scarab.engine.reading import read_term
from scarab.engine.terms import Name, Term, substitute

_OF_ONE = {
    "sqrt": "1/(2 sqrt(z))",
    "exp": "exp(z)",
    "log": "1/z",
    "sin": "cos(z)",
    "cos": "-sin(z)",
    "tan": "sec(z)^2",
    "cot": "-csc(z)^2",
    "sec": "sec(z) tan(z)",
    "csc": "-csc(z) cot(z)",
    "sinh": "cosh(z)",
    "cosh": "sinh(z)",
    "tanh": "sech(z)^2",
    "coth": "-csch(z)^2",
    "sech": "-sech(z) tanh(z)",
    "csch": "-csch(z) coth(z)",
    "asin": "1/sqrt(1 - z^2)",
    "acos": "-1/sqrt(1 - z^2)",
    "atan": "1/(z^2 + 1)",
    "acot": "-1/(z^2 + 1)",
    "asec": "1/(z^2 sqrt(1 - 1/z^2))",
    "acsc": "-1/(z^2 sqrt(1 - 1/z^2))",
    "asinh": "1/sqrt(z^2 + 1)",
    "acosh": "1/(sqrt(z - 1) sqrt(z + 1))",
    "atanh": "1/(1 - z^2)",
    "acoth": "1/(1 - z^2)",
    "asech": "-1/(z^2 sqrt(1/z - 1) sqrt(1/z + 1))",
    "acsch": "-1/(z^2 sqrt(1 + 1/z^2))",
    "sinc": "cos(z)/z - sin(z)/z^2",
    "heaviside": "diracdelta(z)",
    "diracdelta": "diracdelta(z, 1)",
    "factorial": "factorial(z) digamma(z + 1)",
    "gamma": "gamma(z) digamma(z)",
    "loggamma": "digamma(z)",
    "digamma": "polygamma(1, z)",
    "harmonic": "polygamma(1, z + 1)",
    "erf": "2 e^(-z^2)/sqrt(pi)",
    "erfc": "-2 e^(-z^2)/sqrt(pi)",
    "erfi": "2 e^(z^2)/sqrt(pi)",
    "fresnels": "sin(pi z^2/2)",
    "fresnelc": "cos(pi z^2/2)",
    "ei": "e^z/z",
    "li": "1/log(z)",
    "si": "sinc(z)",
    "ci": "cos(z)/z",
    "shi": "sinh(z)/z",
    "chi": "cosh(z)/z",
    "lambertw": "e^(-lambertw(z))/(lambertw(z) + 1)",
    "airyai": "airyaiprime(z)",
    "airybi": "airybiprime(z)",
    "airyaiprime": "z airyai(z)",
    "airybiprime": "z airybi(z)",
    "elliptic_k": "(elliptic_e(z) - (1 - z) elliptic_k(z))/(2 z*(1 - z))",
    "elliptic_e": "(elliptic_e(z) - elliptic_k(z))/(2 z)",
}
# The arguments' names, and the derivative by each; an empty one is not known in closed form.
_OF_SEVERAL = {
    "log z b": ("1/(z log(b))", "-log(z)/(b log(b)^2)"),
    "root z n": ("root(z, n)/(n z)", "-root(z, n) log(z)/n^2"),
    "atan2 y x": ("x/(x^2 + y^2)", "-y/(x^2 + y^2)"),
    "diracdelta z n": ("diracdelta(z, n + 1)", ""),
    "binomial n k": (
        "binomial(n, k)*(digamma(n + 1) - digamma(n - k + 1))",
        "binomial(n, k)*(digamma(n - k + 1) - digamma(k + 1))",
    ),
    "rf z k": ("rf(z, k)*(digamma(z + k) - digamma(z))", "rf(z, k) digamma(z + k)"),
    "ff z k": ("ff(z, k)*(digamma(z + 1) - digamma(z - k + 1))", "ff(z, k) digamma(z - k + 1)"),
    "polygamma n z": ("", "polygamma(n + 1, z)"),
    "beta a b": (
        "beta(a, b)*(digamma(a) - digamma(a + b))",
        "beta(a, b)*(digamma(b) - digamma(a + b))",
    ),
    "uppergamma a z": ("", "-z^(a - 1) e^(-z)"),
    "lowergamma a z": ("", "z^(a - 1) e^(-z)"),
    "harmonic z m": ("m zeta(m + 1, z + 1)", ""),
    "bernoulli n z": ("", "n bernoulli(n - 1, z)"),
    "expint n z": ("", "-expint(n - 1, z)"),
    "lambertw z k": ("e^(-lambertw(z, k))/(lambertw(z, k) + 1)", ""),
    "zeta s a": ("", "-s zeta(s + 1, a)"),
    "polylog s z": ("", "polylog(s - 1, z)/z"),
    "besselj n z": ("", "(besselj(n - 1, z) - besselj(n + 1, z))/2"),
    "bessely n z": ("", "(bessely(n - 1, z) - bessely(n + 1, z))/2"),
    "besseli n z": ("", "(besseli(n - 1, z) + besseli(n + 1, z))/2"),
    "besselk n z": ("", "-(besselk(n - 1, z) + besselk(n + 1, z))/2"),
    "elliptic_e z m": ("sqrt(1 - m sin(z)^2)", "(elliptic_e(z, m) - elliptic_f(z, m))/(2 m)"),
    "elliptic_f z m": ("1/sqrt(1 - m sin(z)^2)", ""),
    "elliptic_pi n z m": ("", "1/((1 - n sin(z)^2) sqrt(1 - m sin(z)^2))", ""),
    "legendre n z": ("", "n*(z legendre(n, z) - legendre(n - 1, z))/(z^2 - 1)"),
    "chebyshevt n z": ("", "n chebyshevu(n - 1, z)"),
    "chebyshevu n z": ("", "((n + 1) chebyshevt(n + 1, z) - z chebyshevu(n, z))/(z^2 - 1)"),
    "hermite n z": ("", "2 n hermite(n - 1, z)"),
    "laguerre n z": ("", "-assoc_laguerre(n - 1, 1, z)"),
    "assoc_laguerre n a z": ("", "", "-assoc_laguerre(n - 1, a + 1, z)"),
    "gegenbauer n a z": ("", "", "2 a gegenbauer(n - 1, a + 1, z)"),
    "jacobi n a b z": ("", "", "", "(n + a + b + 1) jacobi(n - 1, a + 1, b + 1, z)/2"),
}

# By name and number of arguments: the arguments' names, and the derivative by each.
RULES: dict[tuple[str, int], tuple[list[str], tuple[str, ...]]] = {
    **{(name, 1): (["z"], (text,)) for name, text in _OF_ONE.items()},
    **{
        (key.split()[0], len(texts)): (key.split()[1:], texts) for key, texts in _OF_SEVERAL.items()
    },
}

_read = cache(read_term)


def partial_derivative(call: Term, index: int) -> Term | None:
    """A known function's derivative by one of its arguments, at those arguments."""
    names, texts = RULES.get((call.head, len(call.args)), ([], ()))
    if not texts or not texts[index]:
        return None
    return substitute(_read(texts[index]), dict(zip(map(Name, names), call.args, strict=True)))
