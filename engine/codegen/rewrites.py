"""Functions in terms of others, for a language that lacks them. The arguments are x and y."""

from functools import cache

from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.parser import parse
from scarab.engine.notation.vocabulary import builtin_vocabulary
from scarab.engine.terms import Term

_EITHER = {
    "cot": "1/tan(x)",
    "sec": "1/cos(x)",
    "csc": "1/sin(x)",
    "coth": "1/tanh(x)",
    "sech": "1/cosh(x)",
    "csch": "1/sinh(x)",
    "acot": "cases(pi/2 if x = 0, atan(1/x) otherwise)",
    "asec": "acos(1/x)",
    "acsc": "asin(1/x)",
    "asech": "acosh(1/x)",
    "acsch": "asinh(1/x)",
    "sinc": "cases(1 if x = 0, sin(x)/x otherwise)",
    "ceiling": "-floor(-x)",
    "frac": "x - floor(x)",
    "factorial": "gamma(x + 1)",
    "binomial": "gamma(x + 1)/(gamma(y + 1) gamma(x - y + 1))",
    "beta": "gamma(x) gamma(y)/gamma(x + y)",
    "rf": "gamma(x + y)/gamma(x)",
    "ff": "gamma(x + 1)/gamma(x - y + 1)",
}
REAL = {
    **_EITHER,
    "re": "x",
    "im": "0",
    "conj": "x",
    "unwind": "0",
    "csgn": "cases(-1 if x < 0, 1 otherwise)",
    "arg": "cases(pi if x < 0, 0 otherwise)",
    "sign": "cases(1 if x > 0, -1 if x < 0, x otherwise)",
    "heaviside": "cases(1 if x > 0, 0 if x < 0, 1/2 otherwise)",
    "floor": "cases(truncate(x) - 1 if truncate(x) > x, truncate(x) otherwise)",
    # The remainder is exact, as x - y floor(x/y) is not.
    "mod": "cases(rem(x, y) + y if rem(x, y)*y < 0, rem(x, y) otherwise)",
    "rem": "exact(x - y*truncate(x/y))",
    "beta": """cases(
        exp(loggamma(x) + loggamma(y) - loggamma(x + y)) if x > 0 and y > 0 and 170 < x + y < 10^6,
        gamma(x) gamma(y)/gamma(x + y) otherwise)""",
    "acoth": "atanh(1/x)",
    # Dividing by the increment that was really added makes up for the rounding of 1 + x.
    "log1p": "cases(x if 1 + x = 1, exact(log(1 + x)*x/((1 + x) - 1)) otherwise)",
    "asinh": """cases(
        sign(x) (log(abs(x)) + log(2)) if abs(x) > 10^9,
        sign(x) log1p(abs(x) + x^2/(1 + sqrt(1 + x^2))) otherwise)""",
    "acosh": "log1p((x - 1) + sqrt(x - 1) sqrt(x + 1))",
    "atanh": "sign(x) log1p(2 abs(x)/(1 - abs(x)))/2",
}
# Languages differ on cuts, and follow the sign of a zero there. These forms meet a cut only in
# `sqrt` and `arg`, which clear that sign, and they keep their digits near 0.
COMPLEX = {
    **_EITHER,
    "arg": "atan2(im(x), re(x))",
    "atan2": """cases(
        atan2(re(x), re(y)) if im(x) = 0 and im(y) = 0,
        -i log((y + i x)/sqrt(x^2 + y^2)) otherwise)""",
    "log": "complex(log(abs(x)), arg(x))",
    "sqrt": "library_sqrt(complex(re(x), unsigned(im(x))))",
    "pow": "cases(exp(y log(x)) if x != 0, 1 if y = 0, 0 if re(y) > 0, 1/x otherwise)",
    "sinh": "complex(sinh(re(x)) cos(im(x)), cosh(re(x)) sin(im(x)))",
    "cosh": "complex(cosh(re(x)) cos(im(x)), sinh(re(x)) sin(im(x)))",
    "sin": "complex(sin(re(x)) cosh(im(x)), cos(re(x)) sinh(im(x)))",
    "cos": "complex(cos(re(x)) cosh(im(x)), -sin(re(x)) sinh(im(x)))",
    "exp": "complex(exp(re(x)) cos(im(x)), exp(re(x)) sin(im(x)))",
    "tan": "cases(i sign(im(x)) if abs(im(x)) > 40, sin(x)/cos(x) otherwise)",
    "tanh": "cases(sign(re(x)) if abs(re(x)) > 40, sinh(x)/cosh(x) otherwise)",
    "asin": "complex(atan2(re(x), re(sqrt(1-x) sqrt(1+x))), asinh(im(conj(sqrt(1-x)) sqrt(1+x))))",
    "acos": "complex(2 atan2(re(sqrt(1-x)), re(sqrt(1+x))), asinh(im(conj(sqrt(1+x)) sqrt(1-x))))",
    "acosh": "complex(asinh(re(conj(sqrt(x-1)) sqrt(x+1))), 2 atan2(im(sqrt(x-1)), re(sqrt(x+1))))",
    "atanh": "complex(asinh(2 re(x)/(abs(1-x) abs(1+x)))/2, (arg(1+x) - arg(1-x))/2)",
    "asinh": "i asin(-i x)",
    "atan": "-i atanh(i x)",
    "acoth": "cases(i pi/2 if x = 0, atanh(1/x) otherwise)",
    "conj": "complex(re(x), -im(x))",
    "abs": "hypot(re(x), im(x))",
    "sign": "cases(x if x = 0, x/abs(x) otherwise)",
    "csgn": "cases(csgn(im(x)) if re(x) = 0, sign(re(x)) otherwise)",
    "unwind": "ceiling((im(x) - pi)/(2 pi))",
    "floor": "complex(floor(re(x)), floor(im(x)))",
    "library_sqrt": """cases(
        0 if x = 0,
        complex(sqrt((abs(x) + re(x))/2), im(x)/sqrt(2 (abs(x) + re(x)))) if re(x) > 0,
        complex(-im(x)/sqrt(2 (abs(x) - re(x))), -sqrt((abs(x) - re(x))/2)) if im(x) < 0,
        complex(im(x)/sqrt(2 (abs(x) - re(x))), sqrt((abs(x) - re(x))/2)) otherwise)""",
}
# For a whole last argument, where gamma overflows or has poles.
_BY_LOOPS = {
    "factorial": "cases(product(j, j, 2, x) if x >= 0)",
    "binomial": "cases(0 if y < 0, product((x - j + 1)/j, j, 1, y) otherwise)",
    "rf": "product(x + j, j, 0, y - 1)/product(x - j, j, 1, -y)",
    "ff": "product(x - j, j, 0, y - 1)/product(x + j, j, 1, -y)",
}
_DEGREE = "x = floor(x) and x >= 0"
# Elsewhere a library would give, without a word, a value that is not ours: often its real part.
DOMAINS = {
    "loggamma": "x >= 0",
    "ci": "x >= 0",
    "chi": "x >= 0",
    "lambertw": "x >= -0.36787944117144233",
    "octave atanh": "abs(x) <= 1",
    **dict.fromkeys(["chebyshevt", "chebyshevu", "hermite", "laguerre"], _DEGREE),
    **dict.fromkeys(["assoc_laguerre", "gegenbauer", "jacobi"], _DEGREE),
}
_OWN = {"complex", "exact", "hypot", "library_sqrt", "log1p", "rem", "truncate", "unsigned"}


def rewrite_of(name: str, is_complex: bool) -> Term | None:
    return parsed_rule((COMPLEX if is_complex else REAL).get(name))


def whole_rewrite_of(name: str) -> Term | None:
    return parsed_rule(_BY_LOOPS.get(name))


@cache
def parsed_rule(text: str | None) -> Term | None:
    if text is None:
        return None
    return parse(read_text(text), builtin_vocabulary(frozenset(_OWN))).term
