"""`scarab about`: the knowledge base in a terminal."""

import argparse
import sys

from scarab.app.cli.subcommands import Subcommands


def add_to(subcommands: Subcommands) -> None:
    about = subcommands.add_parser("about", help="look up a function, a type or a command")
    wanted = about.add_mutually_exclusive_group()
    wanted.add_argument(
        "words", nargs="*", default=[], metavar="NAME", help="or words, a question or a formula"
    )
    wanted.add_argument("--search", metavar="REGEX", help="list what matches, in names or text")
    about.set_defaults(handler=_about)


def _about(options: argparse.Namespace) -> int:
    from scarab.app.knowledge.plain_text import hits_text, page_text
    from scarab.engine.knowledge.pages.library import addresses_named, page_at
    from scarab.engine.knowledge.search import by_regex, search

    query = " ".join(options.words).strip()
    if options.search is None and (addresses := addresses_named(query)):
        print("\n\n".join(page_text(page_at(address), address) for address in addresses))
        return 0
    if options.search is None:
        hits = search(query)
    else:
        hits = [hit for batch in by_regex(options.search) for hit in batch]
    if not hits:
        print(f"scarab: nothing is known about {options.search or query}", file=sys.stderr)
        return 1
    print(hits_text(hits))
    return 0
