"""The command line. `main` dispatches; each other module adds its subcommands to the parser."""

from scarab.app.cli.entry import main

__all__ = ["main"]
