"""Ring homomorphisms that are given by the images of generators."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import combinations
from typing import TYPE_CHECKING

from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, Extension, NoElementError, Value, quoted
from scarab.engine.domains.construction import domain_of
from scarab.engine.domains.conversion import evaluated_domain
from scarab.engine.domains.coordinates import coordinates
from scarab.engine.domains.elements import element_of, judged, written
from scarab.engine.domains.maps import Map, canonical_map, substitution
from scarab.engine.domains.numbers import RATIONALS, FiniteField
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions, Quotient
from scarab.engine.domains.reading import read, whole_exponent
from scarab.engine.domains.series import Series
from scarab.engine.domains.tuples import Matrices, Quaternions
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Apply, I, Name, Term, call, heads, list_of, operands_of
from scarab.engine.terms.domain_names import HOMOMORPHISM, QUATERNION_UNITS, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def generators_of(domain: Domain) -> list[Term]:
    """Those that can be given images, innermost first."""
    if isinstance(domain, FiniteField):
        return [domain.generator]
    if domain.constructor == "NumberField":
        return list(domain.term.args)
    if isinstance(domain, Quaternions):
        return [*generators_of(domain.base), *domain.units[1:]]
    if isinstance(domain, Series):
        return [*generators_of(domain.base), domain.variable]
    if isinstance(domain, Polynomials | Fractions | Quotient):
        own = domain.variables if isinstance(domain, Polynomials) else ()
        return [*generators_of(domain.base), *own]
    return []


class Homomorphism:
    """Making one verifies that the images obey the relations of the source."""

    def __init__(self, source: Domain, target: Domain, images: Mapping[Term, Value]) -> None:
        self.source, self.target, self.images = source, target, dict(images)
        for domain in (source, target):
            domain.require("ring", "A homomorphism")
        self.apply = self._on(source)

    @property
    def term(self) -> Term:
        arrows = [
            call(heads.ARROW, generator, self.target.write(self.images[generator]))
            for generator in generators_of(self.source)
        ]
        return call(HOMOMORPHISM, self.source.term, self.target.term, list_of(arrows))

    def _image(self, generator: Term) -> Value:
        """A generator that is given no image goes to its namesake."""
        if generator not in self.images:
            try:
                self.images[generator] = read(self.target, generator)
            except NoElementError:
                name = quoted(generator)
                raise ScarabError(f"The generator {name} needs an image: {name} -> ….") from None
        return self.images[generator]

    def _require_zero(self, image: Value, relation: str) -> None:
        if not self.target.is_zero(image):
            raise ScarabError(
                f"This is no homomorphism: {relation} is 0 in {self.source.name}, and its image "
                f"{quoted(self.target.write(image))} is not 0 in {self.target.name}."
            )

    def _require_commuting(self, generators: Sequence[Term]) -> None:
        for first, second in combinations(generators, 2):
            a, b, times = self._image(first), self._image(second), self.target.multiply
            x, y = quoted(first), quoted(second)
            self._require_zero(self.target.subtract(times(a, b), times(b, a)), f"{x}*{y} - {y}*{x}")

    def _on(self, part: Domain) -> Map:
        target = self.target
        if part.characteristic:
            self._require_zero(target.from_integer(part.characteristic), str(part.characteristic))
        if not generators_of(part):
            if (found := canonical_map(part, target)) is None:
                raise ScarabError(f"There is no canonical map from {part.name} to {target.name}.")
            return found
        if isinstance(part, FiniteField):
            return self._on_finite_field(part)
        if not isinstance(part, Extension):
            return self._on_number_field(part)
        inner = self._on(part.base)
        if isinstance(part, Polynomials):
            for variable in part.variables:
                for other in generators_of(part):
                    self._require_commuting([variable, other])
            return substitution(part, target, inner, list(map(self._image, part.variables)))
        if isinstance(part, Series):
            return self._on_series(part, inner)
        if isinstance(part, Quaternions):
            return self._on_quaternions(part, inner)
        if isinstance(part, Quotient):
            for relation in part.relations:
                self._require_zero(inner(relation), quoted(part.base.write(relation)))
            return inner
        return lambda value: target.divide(*map(inner, value))

    def _on_series(self, series: Series, scalar: Map) -> Map:
        """What is unknown of a series stays so, from the power that its image reaches."""
        target, image = self.target, self._image(series.variable)
        if not isinstance(target, Series) or not (lowest := min(image[0], default=image[1])):
            raise ScarabError(
                f"The image of {series.variable.name} must be a series without a constant term."
            )
        for other in generators_of(series):
            self._require_commuting([series.variable, other])

        def at_image(value: Value) -> Value:
            parts = [
                target.multiply(scalar(c), target.power(image, n)) for n, c in value[0].items()
            ]
            return target.sum([*parts, target.cut({}, value[1] and value[1] * lowest)])

        return at_image

    def _on_finite_field(self, field: FiniteField) -> Map:
        target, image = self.target, self._image(field.generator)

        def at_image(coefficients: list[int]) -> Value:
            values = map(target.from_integer, reversed(coefficients))
            return reduce(lambda total, c: target.add(target.multiply(total, image), c), values)

        self._require_zero(at_image(field.modulus), quoted(field.polynomial(field.modulus)))
        return lambda value: at_image(field.coefficients(value))

    def _on_number_field(self, field: Domain) -> Map:
        """Products of the generators span the field; each further one gives a relation."""
        target, scalar = self.target, self._on(RATIONALS)
        basis, images, words = [field.one], [target.one], list[list[Term]]([[]])

        def weights(value: Value) -> list[Value] | None:
            columns = [found[1] for v in (*basis, value) if (found := coordinates(field, v))]
            rows, pivots = linear.echelon(RATIONALS, linear.transposed(columns))
            return None if len(basis) in pivots else [row[-1] for row in rows[: len(basis)]]

        def image_of(value: Value) -> Value:
            return target.sum(map(target.multiply, map(scalar, weights(value) or ()), images))

        for value, image, word in zip(basis, images, words, strict=True):  # they grow meanwhile
            for generator in generators_of(field):
                product = field.multiply(value, read(field, generator))
                wanted = target.multiply(image, self._image(generator))
                if weights(product) is None:
                    basis.append(product)
                    images.append(wanted)
                    words.append([*word, generator])
                else:
                    factors = "*".join(map(quoted, [*word, generator]))
                    relation = f"{factors} - ({quoted(field.write(product))})"
                    self._require_zero(target.subtract(wanted, image_of(product)), relation)
        return image_of

    def _on_quaternions(self, algebra: Quaternions, scalar: Map) -> Map:
        target = self.target
        if not algebra.units:
            raise ScarabError(f"The units of {algebra.name} have no names to give images to.")
        i, j = map(self._image, algebra.units[1:3])
        k = self.images.setdefault(algebra.units[3], target.multiply(i, j))
        for name, factors in {
            "i^2": (i, i),
            "j^2": (j, j),
            "k^2": (k, k),
            "i*j*k": (i, j, k),
        }.items():
            self._require_zero(target.add(target.product(factors), target.one), f"{name} + 1")
        for generator in generators_of(algebra.base):
            for unit in algebra.units[1:]:
                self._require_commuting([generator, unit])
        units = (target.one, i, j, k)
        return lambda value: target.sum(map(target.multiply, map(scalar, value), units))

    def after(self, first: Homomorphism) -> Homomorphism:
        if (link := canonical_map(first.target, self.source)) is None:
            raise ScarabError(
                f"These cannot be composed: one ends in {first.target.name}, and the other "
                f"starts from {self.source.name}."
            )
        images = {name: self.apply(link(image)) for name, image in first.images.items()}
        return Homomorphism(first.source, self.target, images)


def defined(source: Term, target: Term, arrows: Sequence[Term], context: Context) -> Homomorphism:
    """Nothing is evaluated yet."""
    start, end = evaluated_domain(source, context), evaluated_domain(target, context)
    known, images = generators_of(start), {}
    for arrow in [part for given in arrows for part in operands_of(heads.LIST, given)]:
        if arrow.head not in (heads.ARROW, heads.EQUAL):
            raise ScarabError("Give each generator its image, as in x -> x^2.", arrow)
        given, image = arrow.args
        generator = given if isinstance(given, Name) or given in known else context.evaluate(given)
        generator = I if generator is QUATERNION_UNITS[0] and I in known else generator
        if generator not in known:
            listed = f"has the generators {', '.join(map(quoted, known))}" if known else "has none"
            raise ScarabError(f"{quoted(given)} is no generator: {start.name} {listed}.", given)
        if generator in images:
            raise ScarabError(f"{quoted(given)} is given two images.", given)
        images[generator] = read(end, image, context)
    judged(end, context)
    if start.rests_on("Fractions"):
        context.note("It applies to those fractions whose denominators have invertible images.")
    return Homomorphism(start, end, images)


def homomorphism_of(term: Term, context: Context) -> Homomorphism:
    """Of an evaluated term."""
    if term.head != HOMOMORPHISM:
        raise ScarabError(f"{quoted(term)} is not a homomorphism.", term)
    source, target = (domain_of(part, context.scope.digits) for part in term.args[:2])
    images = {arrow.args[0]: read(target, arrow.args[1]) for arrow in term.args[2].args}
    return Homomorphism(source, target, images)


def image_under(mapping: Homomorphism, subject: Term, context: Context) -> Term:
    source = mapping.source
    if subject.head == HOMOMORPHISM:
        return mapping.after(homomorphism_of(subject, context)).term
    if subject.head == heads.LIST and not isinstance(source, Matrices):
        return list_of(image_under(mapping, entry, context) for entry in subject.args)
    if not is_element(subject):
        return written(mapping.target, mapping.apply(read(source, subject)), context)
    domain, value = element_of(subject, context.scope.digits)
    if (link := canonical_map(domain, source)) is None:
        raise ScarabError(
            f"This homomorphism starts from {source.name}, and no canonical map leads there "
            f"from {domain.name}.",
            subject,
        )
    return written(mapping.target, mapping.apply(link(value)), context)


def with_homomorphisms(term: Apply, context: Context) -> Term:
    """`phi(e)` is read as a product. So in a product, a homomorphism acts on the next factor."""
    first, count = term.args[0], whole_exponent(term.args[-1])
    if term.head == heads.POWER and count is not None and count > 0:
        result = mapping = homomorphism_of(first, context)
        for bit in bin(count)[3:]:
            result = result.after(result)
            result = result.after(mapping) if bit == "1" else result
        return result.term
    if term.head == heads.MULTIPLY:
        factors: list[Term] = []
        for factor in reversed(term.args):
            if factor.head == HOMOMORPHISM and factors:
                factors[0] = image_under(homomorphism_of(factor, context), factors[0], context)
            else:
                factors.insert(0, factor)
        if len(factors) == 1 or factors[-1].head != HOMOMORPHISM:
            return context.reduce_all(heads.MULTIPLY, factors)
    raise ScarabError("A homomorphism can be applied, as in phi(e), composed, or repeated: phi^2.")
