import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.lexer import read_text
from scarab.engine.worksheet import editing
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Input
from scarab.engine.worksheet.work import answered, failed, work_for


class Author:
    """Changes a worksheet as the window does, with the kernel's work done in this process."""

    def __init__(self, *recipes):
        self.sheet, self.ran = Worksheet(), []
        for recipe in recipes:
            self.do(editing.inserted, recipe)

    def do(self, change, *arguments):
        arguments = [Input(read_text(a)) if isinstance(a, str) else a for a in arguments]
        self.sheet, self.ran = change(self.sheet, *arguments), []
        while step := self.sheet.first_pending():
            work = None
            try:
                work = work_for(self.sheet, step)
                step = answered(step, work, work.job.perform(lambda early: None))
            except ScarabError as error:
                step = failed(step, work, error)
            self.sheet = editing.settled(self.sheet, step)
            self.ran.append(step.id)

    def text(self, step_id):
        return term_text(self.sheet.find(step_id).outcome.term).replace(" ", "").replace("*", "")


@pytest.fixture
def author():
    return Author
