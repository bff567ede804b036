"""Each command's exports, run in gp and in Sage, where they must say what the JSON says."""

import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

COMMAND = os.environ.get("MONTES", Path(__file__).parents[3] / "target" / "debug" / "montes-under-test")
RENAMED = {
    "polynomial": "f",
    "primes": "prime_ideals",
    "precision": "padic_precision",
    "norm": "ideal_norm",
    "warning": "caution",
}

FIELDS = ["x^3-x^2-2x-8", "4x^3+6x+9", "x-3", "4x+6"]
PRODUCTS = ["(x^2+3)(x-1)(x-5)", "(2x-1)(4x^2+3)"]
# Greek, subscripted, reserved in some system, or assigned by the export.
NAMES = ["θ", "theta", "α₁", "u_1", "λ", "lambda", "ϑ", "Γ", "ж", "I", "O"]
NAMES += ["f", "p", "R", "K", "k", "t_n", "v_index", "print", "factors"]
QUESTIONS = [
    "local -p 2 --basis --generators --field-index --completions",
    "disc --certify",
    "field",
    "factor -p 2 --precision 3",
]


def montes(*arguments, form, given=None):
    command = [COMMAND, *arguments, "--format", form]
    done = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", check=False)
    assert done.stdout, done.stderr
    return done.stdout


def answers(*arguments, given=None):
    lines = montes(*arguments, form="json", given=given).splitlines()
    return [answer for answer in map(json.loads, lines) if "error" not in answer]


def is_element(value):
    return isinstance(value, dict) and "numerator" in value


def coefficients(element):
    return [Fraction(int(c), int(element["denominator"])) for c in element["numerator"]]


def is_number(value):
    return isinstance(value, str) and value.replace("/", "").lstrip("-").isdigit()


def in_x(polynomial, variable):
    return polynomial.replace(variable, "x")


def variable_of(answer):
    return next(word for word in answer["polynomial"].replace("*", " ").split() if word[0].isalpha()).split(
        "^"
    )[0]


def expected(value, variable, key=None):
    """A value of the JSON, with ("polynomial", text in x) for each polynomial and element."""
    if is_element(value):
        return "polynomial", " + ".join(f"({c})*x^{k}" for k, c in enumerate(coefficients(value))) or "0"
    if key == "coefficients":
        return expected({"numerator": value, "denominator": 1}, variable)
    if isinstance(value, dict):
        return {key: expected(item, variable, key) for key, item in value.items()}
    if isinstance(value, list):
        return [expected(item, variable, key) for item in value]
    if key in ("polynomial", "minimal_polynomial", "rational_factors"):
        return "polynomial", in_x(value, variable)
    return Fraction(value) if is_number(value) and key != "label" else value


def assignments(answer):
    values = expected(answer, variable_of(answer))
    return {RENAMED.get(key, key): value for key, value in values.items()}


def in_gp(value):
    if isinstance(value, tuple):
        return f"subst({value[1]}, 'x, X_)"
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return f"[{', '.join(map(in_gp, items))}]"
    if value is None or isinstance(value, str):
        return json.dumps("unknown" if value is None else value, ensure_ascii=False)
    return str(int(value) if isinstance(value, bool) else value)


def assert_in_gp(gp, export, checks):
    """Each check is an expression that must be 1. gp goes on after an error, so its messages count too."""
    lines = [f"print({check});" for check in checks]
    printed = gp(export + "\n".join(lines) + "\n")
    assert list(zip(checks, printed, strict=True)) == [(check, "1") for check in checks]


def gp_checks(answer, named=lambda name: name):
    values = assignments(answer).items()
    return [f"my(X_ = variable({named('f')})); {named(name)} == {in_gp(value)}" for name, value in values]


def assert_in_sage(sage, found, value, ring):
    if isinstance(value, tuple):
        assert (
            found.parent() is ring
            and found.list() == sage(f"x = polygen(QQ); g = 0*x + {value[1]}")["g"].list()
        )
    elif isinstance(value, dict):
        assert list(found) == ["factor" if key == "coefficients" else key for key in value]
        assert_in_sage(sage, list(found.values()), list(value.values()), ring)
    elif isinstance(value, list):
        for item, wanted in zip(found, value, strict=True):
            assert_in_sage(sage, item, wanted, ring)
    else:
        assert str(found) == str(value)


def assert_exports_agree(gp, sage, *arguments):
    (answer,) = answers(*arguments)
    assert_in_gp(gp, montes(*arguments, form="gp"), gp_checks(answer))
    found = sage(montes(*arguments, form="sage"))
    for name, value in assignments(answer).items():
        assert_in_sage(sage, found[name], value, found["R"])
    return found


def assert_lists_agree(gp, sage, *arguments, given=None):
    wanted = answers(*arguments, given=given)
    checks = [f"#results == {len(wanted)}"]
    for i, answer in enumerate(wanted, 1):
        checks += gp_checks(answer, lambda name, i=i: f'mapget(results[{i}], "{name}")')
    assert_in_gp(gp, montes(*arguments, form="gp", given=given), checks)
    results = sage(montes(*arguments, form="sage", given=given))["results"]
    for found, answer in zip(results, wanted, strict=True):
        for name, value in assignments(answer).items():
            assert_in_sage(sage, found[name], value, found["f"].parent())
    return results


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("f", FIELDS + PRODUCTS)
def test_each_key_has_its_value(gp, sage, question, f):
    assert_exports_agree(gp, sage, *question.split(), f)


@pytest.mark.parametrize(
    "line",
    [
        *(f"monogenic {f}" for f in [*FIELDS, "x^3-20", "θ^3-12"]),
        "sextic 4 4",
        "sextic -6 1 -p 2 --as-printed",
        "field x^3-20",
        "field x^6+135 --primes 2",
        "local polcyclo(211) -p 211",
    ],
)
def test_the_other_commands(gp, sage, line):
    assert_exports_agree(gp, sage, *line.split())


@pytest.mark.parametrize("name", NAMES)
def test_awkward_names(gp, sage, name):
    f = f"2*{name}^3+{name}+4"
    assert_exports_agree(gp, sage, "field", f)
    found = assert_exports_agree(gp, sage, "ideal", f, f"{name}^2/3", "--basis")
    assert found["ideal_product"] == found["K"].ideal(found["K"].gen() ** 2 / 3)


def test_a_greek_name_is_kept_and_is_x_too(gp, sage):
    assert_in_gp(gp, montes("disc", "α^2+1", form="gp"), ['Str(f) == "alpha^2 + 1"', "f == x^2 + 1"])
    assert sage(montes("disc", "α^2+1", form="sage") + "same = f == α^2 + 1 == x^2 + 1")["same"]


@pytest.mark.parametrize("f", FIELDS + PRODUCTS)
@pytest.mark.parametrize("elements", [["(x+7)/9", "12/5"], ["1"]])
def test_an_ideal_is_rebuilt_in_each_factor(gp, sage, f, elements):
    found = assert_exports_agree(gp, sage, "ideal", f, *elements, "--basis")
    fields, parts = found["K"], found["ideal_product"]
    if f in FIELDS:
        fields, parts = [fields], [parts]
    assert sum(field.degree() for field in fields) == found["f"].degree()
    for field, part in zip(fields, parts, strict=True):
        assert part == field.ideal([g(field.gen()) for g in found["elements"]])

    export = montes("ideal", f, *elements, form="gp")
    if f in FIELDS:
        export += "K = [K]; ideal_product = [ideal_product];\n"
    export += "G = [subst(g, x, x / pollead(f)) | g <- elements];\n"
    generated = "[idealadd(k, G[1] % k.pol, G[#G] % k.pol) | k <- K]"
    norm = "prod(i = 1, #K, idealnorm(K[i], ideal_product[i]))"
    assert_in_gp(gp, export, [f"ideal_product == {generated}", f"{norm} == ideal_norm"])


@pytest.mark.parametrize("f", PRODUCTS)
def test_a_prime_of_a_product_lies_in_one_factor(gp, sage, f):
    arguments = ["local", f, "-p", "2", "--generators"]
    found = sage(montes(*arguments, form="sage"))
    for prime, parts in zip(found["prime_ideals"], found["ideals"], strict=True):
        (part,) = (part for part in parts if part.norm() != 1)
        assert (part.ramification_index(), part.residue_class_degree()) == (prime["e"], prime["f"])
    norms = "[vecmax([idealnorm(K[i], P[i]) | i <- [1..#K]]) | P <- ideals]"
    assert_in_gp(gp, montes(*arguments, form="gp"), [f"{norms} == [p^P[2] | P <- prime_ideals]"])


@pytest.mark.parametrize(
    ("f", "p"),
    [
        ("x^4+2", 2),
        ("t^6+12", 3),
        ("(x^2+x+1)^2+2x", 2),
        ("(x^2+1)^2+3x+3", 3),
        ("4x^4+4x+3", 2),
        ("x^3-2", 5),
    ],
)
def test_the_exported_completions_are_those_of_f(gp, sage, f, p):
    arguments = ["local", f, "-p", str(p), "--completions"]
    # A field of the same degree is the completion just when f has a root there.
    export = montes(*arguments, form="gp")
    export += """roots(U, E) = {
        my(k = nfinit([U, [p]]), L = nfinit([polredbest(rnfequation(k, E)), [p]]), Q = idealprimedec(L, p));
        my(g = subst(f, variable(f), 'x), h = subst(L.pol, 'x, 'y));
        my(T = polresultant(subst(g, 'x, 'x + 7 * 'y), h, 'y));
        [#Q, Q[1].e, Q[1].f, vecmin([poldegree(u) | u <- factorpadic(T, p, 200)[, 1]~]) == poldegree(h)];
    }
    """
    wanted = "[[1, P[1], P[2], 1] | P <- prime_ideals]"
    assert_in_gp(gp, export, [f"[roots(c[1], c[2]) | c <- completions] == {wanted}"])
    found = sage(montes(*arguments, form="sage"))
    for prime, (unramified, eisenstein) in zip(found["prime_ideals"], found["completions"], strict=True):
        assert unramified.list() == prime["unramified"]
        assert [c.padded_list(prime["f"]) for c in eisenstein.list()] == prime["eisenstein"]


@pytest.mark.parametrize("options", ["", "-p 2", "--monogenic"])
def test_a_scan_keeps_its_parameters_apart(gp, sage, options):
    arguments = ["scan", "α*θ^2+β*θ+a_1", "α=1..2", "β=1..3", "a_1=1..2", *options.split()]
    results = assert_lists_agree(gp, sage, *arguments)
    assert results and all(list(found["parameters"]) == ["α", "β", "a_1"] for found in results)


@pytest.mark.parametrize("question", [*QUESTIONS, "monogenic", "ideal 6"])
def test_a_file_with_odd_labels_and_a_bad_row(gp, sage, question):
    rows = ["label\tpolynomial", 'a\\"; /* 5%\tθ^2+3', "bad\tx^2+{'", "2^3 é\t(K-1)(2K+1)", "{\tx^2-8"]
    results = assert_lists_agree(gp, sage, *question.split(), "--input", "-", given="\n".join(rows))
    assert len(results) >= 2


def test_an_unknown_value_is_neither_0_nor_1_in_gp(gp):
    assert_in_gp(gp, montes("field", "x^3-20", form="gp"), ["monogenic != 0", "monogenic != 1"])


@pytest.mark.parametrize(
    "family, f",
    [
        ("x^3+a*x+b", "X^3+A*X+B"),
        ("θ^3+α*θ+β", "X^3+A*X+B"),
        ("theta^3+gamma*theta+psi", "X^3+A*X+B"),
        ("x^2+I*x+O", "X^2+A*X+B"),
        ("x^2+alpha*x+α", "X^2+A*X+B"),
        ("x^2+a_1*x+a_2", "X^2+A*X+B"),
        ("(x-a)(x-b)", "(X-A)*(X-B)"),
        ("x+a*b", "X+A*B"),
        ("7x^2+a*x+b", "7*X^2+A*X+B"),
    ],
)
def test_a_table_in_gp(gp, family, f):
    """Its bases consist of algebraic integers, and have the discriminant that PARI finds."""
    members = "foreach([2, 3, 5], P, foreach([-8, -3, 1, 6, 12, 25, 27], A, foreach([-16, 2, 5, 9, 54], B,"
    monic = "subst(F, X, X / pollead(F)) * pollead(F)^(poldegree(F) - 1)"
    program = f"""all(test) = my(good = 1); {members} my(F = {f}); \
if (poldisc(F), good = good && test(F, {monic}, P, montes_table(P, A, B)))))); good;
basis(F, r) = [Mod(subst(b, if (variable(b), variable(b), X), X), F) | b <- r[4]];
"""
    gram = "matdet(matrix(#r[4], #r[4], i, j, trace(basis(F, r)[i] * basis(F, r)[j])))"
    checks = [
        "denominator(content([charpoly(b) | b <- basis(F, r)])) == 1",
        f"{gram} * P^(2 * r[2]) == poldisc(F / content(F))",
        "r[3] == vecsum([valuation(nfdisc([g, [P]]), P) | g <- factor(G)[, 1]~])",
    ]
    tests = [f"all((F, G, P, r) -> {check})" for check in checks]
    assert_in_gp(gp, montes("table", family, form="gp") + program, tests)
    pairs = "concat([[[Q.e, Q.f] | Q <- idealprimedec(nfinit([g, [P]]), P)] | g <- factor(G)[, 1]~])"
    splitting = montes("table", family, "--of", "splitting", form="gp")
    assert_in_gp(gp, splitting + program, [f"all((F, G, P, r) -> r[2] == vecsort({pairs}))"])


def test_a_table_in_gp_gives_the_basis_that_local_gives(gp):
    export = montes("table", "x^3+ax+b", form="gp")
    for p, a, b in [(2, -1, 8), (2, 5, 2), (3, -21, 7), (3, 9 * 6, 27 * 7), (5, -3, 27)]:
        local = montes("local", f"x^3+({a})x+{b}", "-p", str(p), "--basis", form="gp")
        assert_in_gp(gp, export + local, [f"montes_table({p}, {a}, {b})[4] == basis"])


def test_a_table_of_field_indices_in_gp(gp):
    export = montes("table", "θ^3+α*θ+β", "--of", "field-index", form="gp")
    assert_in_gp(gp, export, ["montes_table(2, -1, 8)[2] == 1", "montes_table(2, 1, 1)[2] == 0"])


def test_magma_is_given_what_it_needs():
    """Magma is not free, so this export is only read."""
    linear = montes("local", "2x+3", "-p", "2", "--generators", "--basis", form="magma")
    assert "DoLinearExtension := true" in linear and "MaximalOrder" not in linear
    assert "Ramification := [p]" in montes("local", "x^2+3", "-p", "2", "--generators", form="magma")
    assert montes("field", "θ^2+3", form="magma").isascii()
