"""The methods of integration, in the order in which they are tried."""

from scarab.engine.calculus.integration import parts, special, substitutions
from scarab.engine.calculus.integration.ansatz import inverse_tangent, risch_norman
from scarab.engine.calculus.integration.curves import roots_of_rational_functions
from scarab.engine.calculus.integration.rational import rational_function
from scarab.engine.calculus.integration.search import Method
from scarab.engine.calculus.integration.trigonometric import trigonometric
from scarab.engine.calculus.integration.waves import waves

_DIRECT: tuple[Method, ...] = (
    parts.table,
    waves,
    substitutions.derivative_divides,
    rational_function,
    roots_of_rational_functions,
    trigonometric,
    substitutions.exponential,
)
_INDIRECT: tuple[Method, ...] = (
    inverse_tangent,
    substitutions.inner_inverse_function,
    parts.by_parts,
    substitutions.perfect_powers,
    substitutions.ratio_of_roots,
    substitutions.root_substitution,
    parts.as_sum,
    substitutions.inverse_function,
    substitutions.linear_argument,
)
ELEMENTARY = (
    *_DIRECT,
    substitutions.derivative_cancels,
    special.needs_polylogarithm,
    *_INDIRECT,
    risch_norman,
)
SPECIAL = (
    special.dilogarithm,
    *_DIRECT[:5],
    special.logarithm_over_poles,
    special.power_times_function,
    special.elliptic,
    *_DIRECT[5:],
    special.circular_as_exponential,
    special.growth_over_waves,
    substitutions.derivative_cancels,
    substitutions.angle_as_variable,
    *_INDIRECT,
)
