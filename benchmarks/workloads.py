"""Ten large jobs, text in to text out: Scarab beside Maxima, SymPy, and FLINT called directly.

FLINT is the limit that Scarab could reach. Each time is for a whole process, less that system's
time for a trivial job: the best of five, or one run if it takes over two seconds.
"""

import argparse
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

RESOLUTION = 0.02  # seconds; a smaller difference between two processes is noise
_RUNS = 5


class Workload(NamedTuple):
    scarab: str
    maxima: str
    sympy: str
    flint: str


WORKLOADS = {
    "expand": Workload(
        "expand((1+x+y+z)^20 ((1+x+y+z)^20 + 1))",
        "ratexpand((1+x+y+z)^20*((1+x+y+z)^20+1))",
        "expand((1+x+y+z)**20*((1+x+y+z)**20+1))",
        "(1+x+y+z)**20*((1+x+y+z)**20+1)",
    ),
    "factor": Workload(
        "factor(expand((1+x+y+z)^15 ((1+x+y+z)^15 + 1)))",
        "factor(ratexpand((1+x+y+z)^15*((1+x+y+z)^15+1)))",
        "factor(expand((1+x+y+z)**15*((1+x+y+z)**15+1)))",
        "((1+x+y+z)**15*((1+x+y+z)**15+1)).factor()",
    ),
    "gcd": Workload(
        "gcd(expand((1+x+y+z)^20 (x-y z+2)^10), expand((1+x+y+z)^15 (x y+z-3)^11))",
        "ratexpand(gcd(ratexpand((1+x+y+z)^20*(x-y*z+2)^10), "
        "ratexpand((1+x+y+z)^15*(x*y+z-3)^11)))",
        "gcd(expand((1+x+y+z)**20*(x-y*z+2)**10), expand((1+x+y+z)**15*(x*y+z-3)**11))",
        "((1+x+y+z)**20*(x-y*z+2)**10).gcd((1+x+y+z)**15*(x*y+z-3)**11)",
    ),
    "univariate": Workload(
        "factor(expand(product(x^5 + k x + k^3 + 1, k, 1, 30)))",
        "factor(ratexpand(product(x^5+k*x+k^3+1,k,1,30)))",
        "factor(expand(prod(x**5+k*x+k**3+1 for k in range(1, 31))))",
        "prod(t**5+k*t+k**3+1 for k in range(1, 31)).factor()",
    ),
    "determinant": Workload(
        "expand(det([[v^k for k in 0..6] for v in [a, b, c, d, p, q, r]]))",
        "ratexpand(newdet(vandermonde_matrix([a,b,c,d,p,q,r])))",
        "expand(Matrix([[v**k for k in range(7)] for v in symbols('a b c d p q r')]).det())",
        "minors([[v**k for k in range(7)] for v in fmpz_mpoly_ctx.get(tuple('abcdpqr')).gens()])",
    ),
    "inverse": Workload(
        "inverse([[1/(j+k-1) for j in 1..70] for k in 1..70])",
        "invert_by_lu(hilbert_matrix(70))",
        "Matrix(70, 70, lambda j, k: Rational(1, j+k+1)).inv()",
        "fmpq_mat([[fmpq(1, j+k+1) for j in range(70)] for k in range(70)]).inv().tolist()",
    ),
    "fractions": Workload(
        "together(sum(1/(x+k), k, 1, 400))",
        "ratsimp(sum(1/(x+k),k,1,400))",
        "cancel(sum(1/(x+k) for k in range(1, 401)))",
        "(lambda p: (p.derivative(), p))(prod(t+k for k in range(1, 401)))",
    ),
    "series": Workload(
        "series(sin(tan(x)) - tan(sin(x)), x, 0, 200)",
        "taylor(sin(tan(x))-tan(sin(x)),x,0,199)",
        "series(sin(tan(x))-tan(sin(x)), x, 0, 200)",
        "(lambda s: s.tan().sin() - s.sin().tan())(fmpq_series([0, 1], prec=200))",
    ),
    "q-series": Workload(
        "series(sum(q^(n^2)/product(1-q^k, k, 1, n), n, 0, 31), q, 0, 1000)",
        "taylor(sum(q^(n^2)/product(1-q^k,k,1,n),n,0,31),q,0,999)",
        "series(sum(x**(n*n)/prod(1-x**k for k in range(1, n+1)) for n in range(32)), x, 0, 1000)",
        "sum(s**(n*n)/prod((1-s**k for k in range(1, n+1)), start=s**0) for n in range(32))",
    ),
    "digits": Workload(
        "N(e^(pi sqrt(163)) + log(3) + sin(1), 10000)",
        "(fpprec:10000, bfloat(%e^(%pi*sqrt(163))+log(3)+sin(1)))",
        "N(exp(pi*sqrt(163))+log(3)+sin(1), 10000)",
        "((arb.pi()*arb(163).sqrt()).exp() + arb(3).log() + arb(1).sin()).str(10000)",
    ),
}
FLINT = """
from flint import *
from itertools import combinations
from math import prod
ctx.cap, ctx.dps = 1000, 10010
x, y, z = fmpz_mpoly_ctx.get(("x", "y", "z")).gens()
t, s = fmpz_poly([0, 1]), fmpz_series([0, 1], prec=1000)
def minors(rows):
    found = {{(): 1}}
    for size, row in enumerate(rows, 1):
        found = {{c: sum((-1)**(size-1-n)*row[k]*found[c[:n] + c[n+1:]] for n, k in enumerate(c))
                 for c in combinations(range(len(rows)), size)}}
    return found.popitem()[1]
print({})
"""
SYMPY = """
import sys
from sympy import *
sys.set_int_max_str_digits(0)
x, y, z = symbols("x y z")
print({})
"""
SYSTEMS = {
    "scarab": ([str(Path(sys.executable).with_name("scarab")), "run", "-"], "{}"),
    "maxima": (["maxima", "--very-quiet"], "display2d:false$ linel:1000000$ {};"),
    "sympy": ([sys.executable, "-"], SYMPY),
    "flint": ([sys.executable, "-"], FLINT),
}


def seconds(system: str, job: str, limit: float) -> float | None:
    """None if it does not finish within the limit."""
    command, form = SYSTEMS[system]
    start = time.perf_counter()
    try:
        subprocess.run(
            command,
            input=form.format(job),
            text=True,
            capture_output=True,
            timeout=limit,
            check=True,
        )
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - start


def net_seconds(system: str, job: str, limit: float) -> float | None:
    """The trivial job runs by turns with the real one, since a machine's speed drifts."""
    idle: list[float] = []
    times: list[float] = []
    while len(times) < _RUNS and min(times, default=0) < 2:
        idle.append(seconds(system, "1+1", 60) or 0)
        if (taken := seconds(system, job, limit)) is None:
            return None
        times.append(taken)
    return max(min(times) - min(idle), RESOLUTION)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run of SymPy")
    parser.add_argument("--without", nargs="*", default=[], choices=("maxima", "sympy", "flint"))
    options = parser.parse_args()
    systems = [
        s for s, (c, _) in SYSTEMS.items() if s not in options.without and shutil.which(c[0])
    ]
    start_up = {s: min(seconds(s, "1+1", 60) or 0 for _ in range(_RUNS)) for s in systems}
    print(f"{'seconds':12}" + "".join(f"{system:>9}" for system in systems))
    print(f"{'(start-up)':12}" + "".join(f"{start_up[system]:9.2f}" for system in systems))
    ratios = []
    for title, workload in WORKLOADS.items():
        times = {}
        for system in systems:
            limit = options.limit if system == "sympy" else 300
            times[system] = net_seconds(system, getattr(workload, system), limit)
        cells = [
            f"{taken:9.2f}" if taken else f"{f'> {options.limit:g}':>9}" for taken in times.values()
        ]
        print(f"{title:12}{''.join(cells)}", flush=True)
        if (theirs := times.get("maxima")) and (ours := times["scarab"]):
            ratios.append(theirs / ours)
    if ratios:
        print(f"{geometric_mean(ratios):.1f} times Maxima's speed; at worst {min(ratios):.1f}")


if __name__ == "__main__":
    main()
