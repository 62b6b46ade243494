"""How each export language writes a call. It is a kernel job, since exporting may be slow."""

from dataclasses import dataclass

from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Report
from scarab.engine.terms import Term, sorted_names


@dataclass(frozen=True)
class Spell:
    call: Term

    def perform(self, report: Report | None = None) -> list[tuple[str, str]]:
        """Each language's title with its spelling, which is empty if it lacks the function."""
        from scarab.engine.codegen.generation import generate
        from scarab.engine.codegen.options import Options, Output, Routine
        from scarab.engine.codegen.targets import TARGETS
        from scarab.engine.notation.formatter import format_term
        from scarab.engine.notation.latex_writer import to_latex

        routine = Routine("f", tuple(sorted_names(self.call)), (Output("out", self.call),))

        def spelled(language: str) -> str:
            for is_complex in (False, True):
                try:
                    options = Options(language, "expression", is_complex, switches=frozenset())
                    return generate([routine], options).text.strip()
                except ScarabError:
                    continue
            return ""

        found = [(target.title, spelled(name)) for name, target in TARGETS.items()]
        return [*found, ("LaTeX", to_latex(format_term(self.call).row))]
