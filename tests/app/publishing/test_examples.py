import pytest

from scarab.app.publishing import examples
from scarab.app.publishing.article import article_of
from scarab.engine.errors import ScarabError
from scarab.engine.terms import WHOLE
from scarab.engine.worksheet.files import read_worksheet
from scarab.engine.worksheet.replay import differs, replay
from scarab.engine.worksheet.step import State, Transformation

REFRESH = "Run: python -m scarab.app.publishing.examples"
each_example = pytest.mark.parametrize("path", examples.examples().values(), ids=lambda p: p.stem)


def test_the_tour_comes_first_and_five_derivations_follow():
    titles = list(examples.examples())
    assert titles[0] == "Two-minute tour"
    assert {"Joukowski map", "Damped oscillator"} < set(titles)
    assert len(titles) >= 6


def test_every_outline_has_been_built():
    outlines = examples.FOLDER.glob("*.outline")
    assert all(outline.with_suffix(".scarab").exists() for outline in outlines), REFRESH


@each_example
def test_it_replays(path, kernel):
    opened = read_worksheet(path)
    assert not opened.problems
    assert any(step.is_prose for step in opened.sheet.steps)
    fresh = replay(opened.sheet, kernel)
    for number, (old, new) in enumerate(zip(opened.sheet.numbered, fresh.numbered, strict=True), 1):
        assert old.state is new.state is State.DONE, f"Step {number}: {new.failure}"
        assert not differs(old, new), f"Step {number} has changed. {REFRESH}"


@each_example
def test_its_latex_compiles_within_the_margins(path, export, pdflatex):
    sheet = read_worksheet(path).sheet
    document = export(sheet, "example.tex")
    log = pdflatex(document)
    assert "Overfull \\hbox" not in log
    assert "Missing character" not in log
    assert document.read_text().count("includegraphics") == len(article_of(sheet, "").figures)


@each_example
def test_its_script_runs_and_sympy_agrees(path, export, python):
    done = python(export(read_worksheet(path).sheet, "example.py"))
    assert done.returncode == 0, done.stdout + done.stderr
    assert ": agrees" in done.stdout or ": only stated" in done.stdout
    assert ": undecided" not in done.stdout


def test_an_outline_selects_a_part_by_what_it_is(sheet_of):
    sheet = sheet_of("#: Text.\ny + (x^2 - 1)\n1 + 1\n#> factor on x^2 - 1 in %1")
    recipe = sheet.numbered[-1].recipe
    assert isinstance(recipe, Transformation)
    assert recipe.target.selection != WHOLE
    assert sheet.number(recipe.target.step) == 1


@pytest.mark.parametrize("line", ["#> fatcor", "#> factor on z", "#> factor in %7"])
def test_a_fault_in_an_outline_is_placed(sheet_of, line):
    with pytest.raises(ScarabError, match="Line 2: "):
        sheet_of(f"x + 1\n{line}")


def test_refreshing_builds_what_is_new_and_keeps_what_fails(tmp_path, capsys):
    (tmp_path / "1-good.outline").write_text("1 + 1")
    (tmp_path / "2-bad.outline").write_text("1/0 +")
    (tmp_path / "2-bad.scarab").write_text("as it was")
    assert examples.main([], tmp_path) == 1
    assert read_worksheet(tmp_path / "1-good.scarab").sheet.steps[0].outcome.term.value == 2
    assert (tmp_path / "2-bad.scarab").read_text() == "as it was"
    assert "2-bad.scarab: Line 1" in capsys.readouterr().err
