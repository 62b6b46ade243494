import io

from scarab.app.cli import main


def test_a_failed_line_is_empty_and_the_rest_go_on(monkeypatch, capsys):
    lines = b"ab/2\r\n\\frac{1}{\r\n\r\n\\partial_\\mu \\phi\r\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(lines)))
    assert main(["convert", "-", "--to", "latex", "--from", "latex"]) == 1
    printed = capsys.readouterr()
    assert printed.out == "ab/2\n\n\n\\partial_{\\mu} \\phi\n"
    assert "line 2, column 9" in printed.err


def test_nothing_is_evaluated(capsys):
    assert main(["convert", r"\frac{2}{4} + \sqrt{4}", "--to", "text"]) == 0
    assert capsys.readouterr().out == "2/4 + sqrt(4)\n"


def test_latex_without_a_meaning_renders(tmp_path):
    path = tmp_path / "out.svg"
    assert main(["render", r"\langle \psi | \text{<b>&} \rangle \approx 1", "-o", str(path)]) == 0
    assert "<b>" not in path.read_text()
