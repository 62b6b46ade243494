import errno
import json
import os
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from scarab.app.cli.entry import main
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.terms import Apply, Integer, Name
from scarab.engine.worksheet.editing import deleted, rerun
from scarab.engine.worksheet.files import read_bytes, read_worksheet, write_worksheet
from scarab.engine.worksheet.step import Heading, State
from scarab.engine.worksheet.stored_sheet import SheetWriter

# Saved by the first release. Never rewrite it: it stands for the files that users have.
VERSION_1 = Path(__file__).parent / "version-1.scarab"


def reopened(sheet):
    opened = read_bytes(SheetWriter().text(sheet).encode(), "sheet")
    assert opened.problems == ()
    return opened.sheet


def test_a_version_1_file_opens_whole():
    opened = read_worksheet(VERSION_1)
    steps = {step.id: step for step in opened.sheet.steps}
    assert (opened.problems, len(steps), opened.sheet.folded) == ((), 17, {15})
    assert steps[1].recipe == Heading("Format 1: naïve $\\alpha$")
    assert term_text(steps[6].outcome.term) == "x + 1 + 2"
    assert [term_text(c) for c in steps[6].outcome.conditions] == ["x != 1"]
    assert steps[9].recipe.using.step == 8
    assert [term_text(c) for c in steps[11].recipe.action.assuming] == ["c < 0"]
    assert steps[12].outcome.term.count == 121
    assert steps[13].outcome.judgement.verdict is Verdict.REFUTED
    assert len(steps[14].outcome.solutions) == 2
    assert [steps[n].state for n in (17, 18)] == [State.STALE, State.FAILED]
    assert set(opened.sheet.scope_at().definitions) == {"a"}
    assert reopened(opened.sheet).steps == opened.sheet.steps


def test_a_version_1_file_replays_to_its_results(capsys):
    assert main(["run", str(VERSION_1)]) == 1  # for its stale and its failed step
    complaints = capsys.readouterr().err
    assert "differs" not in complaints
    assert [line[:7] for line in complaints.splitlines() if "note:" not in line] == [
        "step 13",
        "step 14",
    ]


def test_run_exits_1_only_if_a_result_differs(author, tmp_path, capsys):
    path = tmp_path / "sum.scarab"
    write_worksheet(author("a := 2", "a + 40").sheet, path)
    assert main(["run", str(path)]) == 0
    assert capsys.readouterr().out == "a := 2\n42\n"
    path.write_text(path.read_text().replace('"result": 42', '"result": 43'))
    assert main(["run", str(path)]) == 1
    assert "step 2: differs from the stored result: 43" in capsys.readouterr().err


def test_eval_gives_the_verdict_of_a_check(capsys):
    main(["eval", "check(sqrt(z^2) = z)"])
    assert capsys.readouterr().out == "sqrt(z^2) = z   (refuted)\n"


def test_all_that_a_step_holds_comes_back(author):
    page = author(
        *("assume x > 0", "cancel(x^2/x)", "k := % + 2.50", "30!", "[n^2 for n in 1..200]"),
        *("series(exp(t), t, 0, 150)", "solve(sin(y) = 0, y)", "solve(0y = 1, y)", "forget k"),
        *("expand((x_1 - y' + 1/2)^14)", "7", "% + 1", "depends u on x", "reset"),
    )
    page.do(deleted, 11)
    steps = [
        replace(s, failure=s.failure and replace(s.failure, span=None)) for s in page.sheet.steps
    ]
    assert reopened(page.sheet).steps == tuple(steps)
    assert reopened(rerun(page.sheet)).steps == rerun(page.sheet).steps


def test_deep_and_shared_terms_take_little_room(author):
    deep, shared = Name("x"), Name("y")
    for count in range(5000):
        deep = Apply("sin", [deep])
        shared = Apply("+", [shared, Apply("*", [Integer(count), shared])])
    sheet = author("x").sheet
    sheet = sheet.with_step(replace(sheet.steps[0], outcome=Outcome(deep, (shared,))))
    assert reopened(sheet).steps == sheet.steps
    assert len(SheetWriter().text(sheet)) < 500_000


def test_a_deeply_nested_input_keeps_its_result(author):
    sheet = author("k := " + "(" * 300 + "2" + " + 1)" * 300, "k").sheet
    assert [step.outcome.term for step in reopened(sheet).steps] == [
        step.outcome.term for step in sheet.steps
    ]


@pytest.mark.parametrize("term", ['["^", 2]', '["/"]', '{"shared": 0}', "-1", '"\\ud800"'])
def test_what_is_no_term_is_reported_and_its_input_kept(author, term):
    text = SheetWriter().text(author("6 * 7").sheet).replace('"result": 42', f'"result": {term}')
    opened = read_bytes(text.encode(), "sheet")
    assert opened.problems == ("The result of step 1 could not be read.",)
    assert opened.sheet.steps[0].is_pending


def test_a_newer_format_is_refused_by_name():
    data = VERSION_1.read_bytes().replace(b'"version": 1', b'"version": 7')
    for each in (data, data[:900]):
        with pytest.raises(ScarabError, match=r"new\.scarab is in worksheet format 7"):
            read_bytes(each, "new.scarab")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_other_tools_have_rewritten_opens_alike(encoding):
    text = json.dumps(json.loads(VERSION_1.read_bytes()), indent=4, sort_keys=True)
    opened = read_bytes(text.replace("\n", "\r\n").encode(encoding), "sheet")
    assert opened == read_worksheet(VERSION_1)


def test_damage_costs_only_the_steps_that_it_touches(author):
    text = SheetWriter().text(author("11", "22", "cancel(x^2/x)", "%2 + 1").sheet)
    opened = read_bytes(text.replace('"conditions": [', '"conditi\0\0').encode(), "sheet")
    assert "The result of step 3 could not be read." in opened.problems
    assert [step.is_valid for step in opened.sheet.steps] == [True, True, False, True]

    first, second = (text.index(f'  {{\n   "id": {n}') for n in (1, 2))
    page = author()
    page.sheet = read_bytes((text[:first] + text[second:]).encode(), "sheet").sheet
    page.do(rerun)
    assert page.text(4) == "23"


def test_any_damage_gives_a_worksheet_that_says_so_or_a_refusal():
    data, chance = VERSION_1.read_bytes(), random.Random(1)
    whole = read_worksheet(VERSION_1).sheet
    for _ in range(150):
        start = chance.randrange(100, len(data) - 5)
        cut = read_bytes(data[:start], "sheet")
        assert cut.problems
        assert all(step == whole.find(step.id) for step in cut.sheet.steps if step.outcome)
        spoilt = data[:start] + chance.randbytes(3) + data[start + chance.randrange(200) :]
        SheetWriter().text(read_bytes(spoilt, "sheet").sheet)


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_write_keeps_the_old_file(author, tmp_path, monkeypatch, step):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_worksheet(author("1").sheet, path := tmp_path / "kept.scarab")
    old, new = path.read_bytes(), author("2").sheet
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(ScarabError, match="No space left"):
        write_worksheet(new, path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (old, [path])


@pytest.mark.skipif(os.name != "posix", reason="modes and links")
def test_saving_keeps_a_link_and_a_mode_and_respects_read_only(author, tmp_path):
    write_worksheet(author("1").sheet, path := tmp_path / "real.scarab")
    (link := tmp_path / "link.scarab").symlink_to(path)
    path.chmod(0o640)
    write_worksheet(author("2", "3").sheet, link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, 0o640)
    path.chmod(0o440)
    with pytest.raises(ScarabError, match="read-only"):
        write_worksheet(author("4").sheet, path)
    assert len(read_worksheet(path).sheet.steps) == 2


HALTED_SAVE = """
import os, sys
from pathlib import Path
from scarab.engine.worksheet.files import write_worksheet
from scarab.engine.worksheet.script import sheet_from_script

def halt(descriptor):
    os.ftruncate(descriptor, 100)  # as if only so much had reached the disk
    print("saving", flush=True)
    sys.stdin.read()

os.fsync = halt
write_worksheet(sheet_from_script("x + 1\\n" * 50), Path(sys.argv[1]))
"""


def test_a_kill_during_a_save_leaves_the_old_file(author, tmp_path):
    path = tmp_path / "kept.scarab"
    path.write_bytes(VERSION_1.read_bytes())
    command = [sys.executable, "-c", HALTED_SAVE, str(path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saver:
        assert saver.stdout.readline().strip() == b"saving"
        saver.kill()
    assert path.read_bytes() == VERSION_1.read_bytes()
    os.utime(next(tmp_path.glob(".*.saving")), (0, 0))
    write_worksheet(author("1").sheet, path)
    assert list(tmp_path.iterdir()) == [path]


def test_inputs_past_the_limits_are_kept_refused_by_name_and_shown_in_short(tmp_path, capsys):
    inputs = ["(" * 10_000 + "x" + ")" * 10_000, "x+" * 1_500_000 + "1", "6*7"]
    steps = [{"id": number, "input": text} for number, text in enumerate(inputs, 1)]
    path = tmp_path / "large.scarab"
    path.write_text(json.dumps({"format": "scarab-worksheet", "version": 1, "steps": steps}))
    assert main(["run", str(path)]) == 1
    out, err = capsys.readouterr()
    assert out == "42\n" and "2,000 levels" in err and "2,000,000" in err and len(err) < 500
    assert inputs[1] in SheetWriter().text(read_worksheet(path).sheet)
    main(["export", str(path), "-o", str(tmp_path / "large.md")])
    assert (tmp_path / "large.md").stat().st_size < 2000
