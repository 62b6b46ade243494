"""Finding a sign, a structure, a function or a command by the start of its name."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from scarab.editor.inserting import has_mark
from scarab.editor.templates import HERE, Template, named_templates
from scarab.engine.commands.declaration import Command
from scarab.engine.commands.parameters import usage
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.entries import entries
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.nodes import Fence, Row, Space, name, symbol
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, call

_ARGUMENT_NAMES = {1: "z", 2: "az", 3: "abz", 4: "abcz"}


@dataclass(frozen=True)
class Completion:
    """`label` is its name with any parameters; the template's title is its help."""

    template: Template
    label: str
    command: Command | None = None
    arity: int = 0

    @property
    def face(self) -> Row:
        if self.arity in _ARGUMENT_NAMES:
            return format_term(
                call(self.template.name, *map(Name, _ARGUMENT_NAMES[self.arity]))
            ).row
        return self.template.face

    @property
    def example(self) -> Row:
        """A command's worked example, with its result."""
        examples = [pair for pair in self.command.examples if pair[1]] if self.command else []
        try:
            given, result = (format_term(read_term(text)).row for text in examples[0])
        except (IndexError, ScarabError):
            return ()
        return (*given, Space(9), symbol("⟶"), Space(9), *result)


def _called(text: str, title: str, aliases: tuple[str, ...] = ()) -> Template:
    return Template(text, title, (name(text), Fence("(", (HERE,), ")")), aliases=aliases)


def _function_template(text: str) -> Template:
    """Its help is the opening of its page in the knowledge browser."""
    function, entry = functions()[text], entries().get(text)
    title = function.title[0].upper() + function.title[1:]
    if entry is None:
        return _called(text, title, function.spellings)
    return _called(text, f"{title}. {entry.text.partition('. ')[0].rstrip('.')}.", entry.aliases)


def _all(vocabulary: Vocabulary) -> Iterator[Completion]:
    signs = {op.head: op.sign for op in vocabulary.operators if not op.sign.isalpha()}
    for text in sorted(vocabulary.user_functions):
        if sign := signs.get(text):
            yield Completion(Template(text, "Your operator", (symbol(sign),), sign), text)
        else:
            yield Completion(_called(text, "Your function"), f"{text}(…)")
    for text in sorted(vocabulary.user_names):
        yield Completion(Template(text, "Your name", (name(text),)), text)
    for template in named_templates().values():
        # `\frac` starts an empty fraction, whereas `/` lifts what is before it.
        shown = replace(template, typed="") if has_mark(template.row) else template
        yield Completion(shown, template.name)
    for command in commands().values():
        template = _called(command.name, command.help.partition("\n")[0], command.aliases)
        parameters = [p for p in command.parameters if not (command.whole and p.name == "place")]
        yield Completion(template, usage(command.name, parameters), command)
    for text, function in functions().items():
        if text not in commands() and text not in named_templates():
            arity = min(function.arities, default=0)
            letters = ", ".join(_ARGUMENT_NAMES.get(arity, "…"))
            template = _function_template(text)
            yield Completion(template, f"{text}({letters})", arity=arity)


def _rank(template: Template, query: str) -> int | None:
    names, folded = (template.name, *template.aliases), query.casefold()
    tests = (
        query == template.name,
        query in names,
        template.name.startswith(query),
        any(text.casefold().startswith(folded) for text in names),
        folded in template.name.casefold(),
        any(word.startswith(folded) for word in template.title.casefold().split()[:3]),
    )
    return tests.index(True) if any(tests) else None


def completions(query: str, vocabulary: Vocabulary) -> list[Completion]:
    """The best match first."""
    ranked = [(_rank(each.template, query), each) for each in _all(vocabulary)]
    found = [
        ((rank, len(each.template.name) * bool(query)), each)
        for rank, each in ranked
        if rank is not None
    ]
    return [each for _, each in sorted(found, key=lambda pair: pair[0])]


@dataclass
class Search:
    """A completion under way. `stem` was in the formula already, and `typed` has come since."""

    vocabulary: Vocabulary
    lead: str  # a backslash, if one began it
    stem: str = ""
    typed: str = ""
    place: int = 0

    def __post_init__(self) -> None:
        self.retype(self.typed)

    def retype(self, typed: str) -> None:
        self.typed, self.place = typed, 0
        self.found = completions(self.stem + typed, self.vocabulary)

    @property
    def chosen(self) -> Completion | None:
        return self.found[self.place] if self.found else None

    def move(self, count: int) -> None:
        self.place = (self.place + count) % max(len(self.found), 1)

    def continues(self, character: str) -> bool:
        """Whether the character is part of a name. `\\alpha_1` has a subscript."""
        longer = self.stem + self.typed + character
        is_prefix = any(each.template.name.startswith(longer) for each in self.found)
        return character.isalpha() or is_prefix

    @property
    def is_settled(self) -> bool:
        """Whether the user has named or picked the chosen one, so that any sign may accept it."""
        if (chosen := self.chosen) is None:
            return False
        query = self.stem + self.typed
        is_named = query in (chosen.template.name, *chosen.template.aliases)
        return is_named or self.place > 0 or (len(self.found) == 1 and bool(query))
