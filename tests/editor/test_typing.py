import pytest


def cases(*pairs):
    return pytest.mark.parametrize(("keys", "shown"), pairs)


@cases(
    ("1+x/", "1+frac{x}{‸}"),
    ("/", "frac{‸}{}"),
    ("1/2+x", "frac{1}{2+x‸}"),
    ("1/2<Right>+x", "frac{1}{2}+x‸"),
    ("1/2 + x", "frac{1}{2}+x‸"),
    ("a+2b/c", "a+frac{2b}{c‸}"),
    ("y=-x^2<Right>/3", "y=-frac{x^{2}}{3‸}"),
    ("(a-b)/(c-d)", "frac{a-b}{(c-d)‸}"),
    ("(a-b)/(c-d)<Right>", "frac{a-b}{c-d}‸"),
    ("2(a-b)/c", "frac{2(a-b)}{c‸}"),
    ("1/(x-1)^2", "frac{1}{(x-1)^{2‸}}"),
    ("1/sin x", "frac{1}{<sin>␣x‸}"),
    ("a+b<Ctrl+A>/c", "frac{a+b}{c‸}"),
    ("(x^2<Right>-1)/(x-1)<Right>+log(zw)", "frac{x^{2}-1}{x-1}+<log>(zw)‸"),
)
def test_fractions(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("x^10<Right>+1", "x^{10}+1‸"),
    ("2^3^2", "2^{3^{2‸}}"),
    ("x**2", "x^{2‸}"),
    ("x_1^2", "x_{1}^{2‸}"),
    ("x^2<Right>_1", "x_{1‸}^{2}"),
    ("e^(x+1)<Right>", "e^{x+1}‸"),
    ("a_(i,j)<Right>", "a_{(i,j)}‸"),
    ("a+b<Ctrl+A>^2", "(a+b)^{2‸}"),
    ("x^2=4", "x^{2}=4‸"),
    ("x^2!=4", "x^{2}≠4‸"),
    ("f(1/x^2,x)", "f(frac{1}{x^{2}},x)‸"),
    ("x²+1", "x^{2}+1‸"),
    ("x⁻¹²", "x^{-12}‸"),
    ("x¹0", "x^{10‸}"),
    ("x².5", "x^{2.5‸}"),
    ("e⁻x", "e^{-x‸}"),
    ("1/(x-1)+2", "frac{1}{x-1}+2‸"),
    ("x^(n+1)-1", "x^{n+1}-1‸"),
    ("sin^2(x)", "<sin>^{2}(x)‸"),
    ("sin^-1(x)", "<sin>^{-1}(x)‸"),
    ("log_10(x)", "<log>_{10}(x)‸"),
    ("y_1(t)", "y_{1}(t)‸"),
    ("e^2(x)", "e^{2(x)‸}"),
    ("xâ", "x^{a‸}"),
    ("sum_k=1^n k", "∑{k=1}{n}k‸"),
    ("int_0^1 x", "∫{0}{1}x‸"),
    ("point_1", "point_{1‸}"),
    ("absqrtx", "ab√{x‸}"),
    ("sqrtx+1", "√{x+1‸}"),
    ("2sqrt(x+1)+2", "2√{x+1}+2‸"),
    ("sqrt2(x+1)", "√{2(x+1)‸}"),
)
def test_scripts_and_radicals(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("2(x+1", "2(x+1‸⟯"),
    ("x+1)^2", "⟮x+1)^{2‸}"),
    ("y=x+1)", "y=⟮x+1)‸"),
    ("2x+1)<Home><Right><Right>(", "2(‸x+1)"),
    ("a+b<Home>(<Right>)", "(a)‸+b"),
    ("(1/x^2)", "(frac{1}{x^{2}})‸"),
    ("(a)<Left>)", "(a)‸"),
    ("a+b<Ctrl+A>(", "(‸a+b)"),
    ("||x|-1|", "||x|-1|‸"),
    ("|x||y|", "|x||y|‸"),
    ("[[1,2],[3,4]]", "[[1,2],[3,4]]‸"),
)
def test_brackets(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("2xy", "2xy‸"),
    ("sinx+pi", "<sin>x+<pi>‸"),
    ("sint", "<sin>t‸"),
    ("sinh(x)", "<sinh>(x)‸"),
    ("sin h", "<sin>␣h‸"),
    ("sinc", "<sin>c‸"),
    ("sinc(", "<sinc>(‸⟯"),
    ("psinx", "p<sin>x‸"),
    ("rcostheta", "r<cos><theta>‸"),
    ("sin2xcosx", "<sin>2x<cos>x‸"),
    ("atan2x", "<atan>2x‸"),
    ("atan2(", "<atan2>(‸⟯"),
    ("rim", "rim‸"),
    ("re^it", "re^{it‸}"),
    ("2re(z)", "2<re>(z)‸"),
    ("xi", "<xi>‸"),
    ("zη", "z␣<eta>‸"),
    ("x1+2x12", "<x1>+2<x12>‸"),
    ("expand_log(x)", "<expand_log>(x)‸"),
    ("sim<Backspace>n(x)", "<sin>(x)‸"),
    ("sinh<Backspace>", "<sin>‸"),
    ("s+in<Home><Right><Del>", "<s‸in>"),
    ("t<Left>co", "<co‸t>"),
    ("t<Left>cos", "<cos>‸t"),
    ("t<Left>co+", "co+‸t"),
    ("mass", "mass‸"),
    ("mass:=2", "<mass>:=2‸"),
    ("mass:=<Backspace>", "mass‸"),
    ("area(side):=2side", "<area>(<side>):=2<side>‸"),
    ("v_esc:=1", "v_{<esc>}:=1‸"),
)
def test_names(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("x+1 where x=2", "x+1␣<WHERE>␣x=2‸"),
    ("x^2 if x>=0 or x<=-1", "x^{2}<IF>␣x≥0␣<OR>␣x≤-1‸"),
    ("e^in", "e^{in‸}"),
    ("2in", "2in‸"),
    ("x inf", "x␣<inf>‸"),
    ("assume n in Integers", "<ASSUME>␣n␣<IN>␣<Integers>‸"),
    ("depends u on x", "<DEPENDS>␣u␣<ON>␣x‸"),
    ("set branches = all", "<SET>␣<branches>=<all>‸"),
    ("rule mine: ?a->1", "<RULE>␣<mine>:?a→1‸"),
    ("limit(x,x,0,side=left)", "<limit>(x,x,0,<side>=<left>)‸"),
    ("solve(xy=1,x)", "<solve>(xy=1,x)‸"),
    ("n! = 6", "n!␣=6‸"),
)
def test_keywords_and_signs(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("5/<Backspace>+1", "5+1‸"),
    ("2(a+b)/<Backspace>", "2(a+b)‸"),
    ("(a+b)/<Backspace>", "(a+b)‸"),
    ("a/b<Left><Backspace>", "a‸b"),
    ("a/b<Right><Backspace>", "frac{a}{b‸}"),
    ("a/b<Home><Del>", "frac{‸a}{b}"),
    ("x^2<Backspace><Backspace>", "x‸"),
    ("x_1^2<Left><Backspace>", "x_{1}‸2"),
    ("sqrtx<Left><Backspace>", "‸x"),
    ("(a)b<Left><Backspace>", "(a‸b⟯"),
    ("(a<Left><Backspace>", "‸a"),
    ("(<Backspace>", "‸"),
    ("2pi<Backspace>", "2‸"),
    ("sinh<Home><Del>", "‸inh"),
    ("a+b<Shift+Left><Shift+Left><Del>", "a‸"),
)
def test_deleting(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("a/b<Home><Right><Right><Right>", "frac{a}{‸b}"),
    ("a/b<End><Left><Left><Left>", "frac{a‸}{b}"),
    ("2/3<Up>2", "frac{22‸}{3}"),
    ("abc/d<Up><Down>", "frac{abc}{d‸}"),
    ("x^2<Down>", "x^{2}‸"),
    ("/<Tab>", "frac{}{‸}"),
    ("/1<Tab>2<Tab>", "frac{1}{2}‸"),
    ("1+a/b<Shift+Left>", "1+frac{a}{«b»}"),
    ("1+a/b<Shift+Left><Shift+Left>", "1+«frac{a}{b}»"),
    ("abc<Shift+Left><Shift+Left><Shift+Right>", "ab«c»"),
    ("abc<Shift+Home><Right>", "abc‸"),
    ("1+a/bc<Ctrl+Up><Ctrl+Up><Ctrl+Up>", "1+«frac{a}{bc}»"),
)
def test_moving_and_selecting(typist, keys, shown):
    assert typist.press(keys) == shown


@cases(
    ("x+1<Ctrl+A><Del><Ctrl+Z>", "«x+1»"),
    ("x+sin<Ctrl+Z>", "x+‸"),
    ("x/<Ctrl+Z>", "x‸"),
    ("x/<Ctrl+Z><Ctrl+Y>", "frac{x}{‸}"),
    ("x/<Ctrl+Z>+<Ctrl+Y>", "x+‸"),
)
def test_undo(typist, keys, shown):
    assert typist.press(keys) == shown
