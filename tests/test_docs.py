"""The manual's examples give what it says they give, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from scarab.engine import Session

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(block, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, block in enumerate(
        re.findall(r"```scarab\n(.*?)```", page.read_text("utf-8"), re.S)
    )
]


@pytest.mark.parametrize("block", EXAMPLES)
def test_example(block):
    with Session(timeout=300) as session:
        for example in block.split(">>> ")[1:]:
            statement, *printed = example.strip().splitlines()
            result = session.run(statement)
            if not printed:
                assert result.error is None, statement
            elif result.error:
                assert printed[0].endswith(result.error["message"]), statement
            else:
                assert str(result).split() == printed[0].split(), statement


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
