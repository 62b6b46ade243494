import pytest

from scarab.engine.errors import ScarabError


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("laplace(t e^(2t), t, s)", "1/(s - 2)^2 | re(s) > 2"),
        ("laplace(sin(w t), t, s)", "w/(s^2 + w^2) | re(s) > abs(im(w))"),
        ("laplace(heaviside(t - a), t, s)", "e^(-s*a)/s | a > 0 | re(s) > 0"),
        ("laplace(diracdelta(t), t, s)", "1"),
        ("laplace(y''(t), t, s)", "s^2*laplace(y(t), t, s) - s*y(0) - y'(0)"),
        (
            "assume s > 0; inverse_laplace(e^(-sqrt(s)), s, t)",
            "e^(-1/(4*t))/(2*sqrt(pi)*t^(3/2)) | t > 0",
        ),
        ("inverse_laplace(s/(s + 1), s, t)", "diracdelta(t) - e^(-t) | t >= 0"),
        ("inverse_laplace(e^(-a s)/s, s, t)", "heaviside(t - a) | a > 0 | t > 0"),
        ("inverse_laplace(log(1 + 1/s), s, t)", "(1 - e^(-t))/t | t > 0"),
    ],
)
def test_transform(verified, text, expected):
    assert verified(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("laplace(s t, t, s)", "must not occur"),
    ],
)
def test_the_error_names_its_cause(outcome_of, text, cause):
    with pytest.raises(ScarabError, match=cause):
        outcome_of(text)


@pytest.mark.parametrize("text", ["laplace(1/t, t, s)", "inverse_laplace(e^s/s, s, t)"])
def test_what_has_no_checked_answer_stays_undone(outcome_of, text):
    outcome = outcome_of(text)
    assert outcome.term.head == text.partition("(")[0]
    assert outcome.judgement.verdict == "unchecked"
    assert outcome.notes


@pytest.mark.parametrize(
    ("function", "image"),
    [
        ("2^t", "1/(s - log(2)) | re(s) > log(2)"),
        ("1/(1 + t)", "e^s*expint(1, s) | re(s) > 0"),
    ],
)
def test_functions_that_tables_leave_out(verified, function, image):
    assert verified(f"laplace({function}, t, s)") == image
