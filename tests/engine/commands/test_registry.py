import subprocess
import sys

import pytest

from scarab.engine import Session
from scarab.engine.commands.registry import commands
from scarab.engine.reading import read_term


@pytest.fixture(scope="module")
def session():
    with Session(timeout=300) as session:
        yield session


@pytest.mark.parametrize("name", sorted(commands()))
def test_the_worked_example_is_what_the_command_gives(session, name):
    command = commands()[name]
    assert command.help
    assert any(expected for _, expected in command.examples)
    session.run("reset")
    for statement, expected in command.examples:
        result = session.run(statement)
        assert result.error is None
        if expected:
            assert read_term(expected) in (read_term(result.text), read_term(str(result))), result


def test_declarations_load_without_a_backend():
    code = (
        "import sys; from scarab.engine.commands.registry import commands; commands();"
        "print(sorted({'sympy', 'flint', 'mpmath', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
