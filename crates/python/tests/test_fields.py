"""Fields named by radicals, and extensions of a base field, with their exports run in gp and Sage."""

import pickle

import pytest
import sympy
from test_exports import assert_in_gp
from test_exports import montes as command

import montes

EXTENSIONS = [
    ("x^2-2", "y^2+5"),
    ("x^4+(2y+6)x^2+8y", "y^2-17"),
    ("2t^3-a*t+4/3", "3a^2+a+2"),
    ("x^3-10*zeta3", "Qzeta3"),
    ("(x^2-y)(x-4)", "y^3-28"),
]
# gp needs monic, integral polynomials: F over the field K of Y = a·y, with the root c·x.
IN_GP = """a = pollead(base); g = subst(base, y, y / a) * a^(poldegree(base) - 1); K = nfinit(g);
inner(e) = subst(e, y, y / a) * Mod(1, g);
F = inner(f); F /= pollead(F); n = poldegree(F); c = denominator(content(content(liftall(F))));
F = subst(F, x, x / c) * c^n;
d = idealhnf(K, 1); foreach(factor(F)[, 1], h, d = idealmul(K, d, rnfdisc(K, liftall(h))[1]));
spanned(generators) = fold((A, B) -> idealadd(K, A, B), [idealhnf(K, inner(e)) | e <- generators]);
is_integral(e) = denominator(content([nfalgtobasis(K, u) | u <- Vec(charpoly(Mod(e, F)))])) == 1;
"""


def test_numbers_name_a_field():
    found = montes.field("Q(√2, √3)")
    assert (found.field_disc, found.root) == (2304, "sqrt(2) + sqrt(3)")
    assert found.radical_basis == ["1", "sqrt(2)", "sqrt(3)", "(sqrt(2) + sqrt(6))/2"]
    assert montes.field("x^2-2").root is None
    field = montes.NumberField("sqrt(-5)")
    assert field.ideal("(2, 1+sqrt(-5))") ** 2 == field.ideal(2)


def test_sympy_numbers_keep_their_values():
    for number in (sympy.sqrt(2) + sympy.I, sympy.cbrt(-2) + sympy.cbrt(2), sympy.cos(sympy.pi / 7)):
        minimal = sympy.minimal_polynomial(number, sympy.Symbol("x"))
        assert montes.disc(number).polynomial == montes.disc(minimal).polynomial


def test_results_over_a_base():
    at_two = montes.local("x^2-a", 2, over="a^2+1")
    (below,) = at_two.base_primes
    assert (below.e, below.v_field_disc, below.primes[0].e, repr(below.generator)) == (2, 4, 2, "1 + a")
    assert montes.disc("x^2-i", over="Qi").relative_disc.norm == 16
    whole = montes.field("x^2-5", over="y^2+1")
    assert (whole.field_disc, whole.pseudo_basis[0].element, whole.pseudo_basis[0].ideal) == (400, "1", ["1"])
    assert pickle.loads(pickle.dumps(whole)) == whole
    with pytest.raises(ValueError, match="reducible"):
        montes.disc("x^2-y", over="y^2-1")


@pytest.mark.parametrize(("f", "base"), EXTENSIONS)
def test_the_export_of_a_pseudo_basis_spans_the_maximal_order(gp, f, base):
    checks = [
        "idealnorm(K, d) == relative_disc[1]",
        "idealhnf(K, d) == idealhnf(K, idealfactorback(K, [spanned([t[1], t[5]]) | t <- relative_disc[2]], "
        "[t[4] | t <- relative_disc[2]]))",
        "vecmin([is_integral(inner(e) * subst(inner(b[1]), x, x / c)) | b <- pseudo_basis; e <- b[2]])",
        "my(A = idealfactorback(K, [spanned(b[2]) | b <- pseudo_basis], vector(n, i, 2))); "
        "idealhnf(K, d) == idealmul(K, A, poldisc(F) / c^(n * (n - 1)))",
    ]
    assert_in_gp(gp, command("field", f, "--over", base, form="gp") + IN_GP, checks)


def test_the_other_exports_run(gp, sage):
    at_two = ("local", "x^2-i", "--over", "Qi", "-p", "2")
    checks = ["f == x^2 - y", 'base_root == "i"', "base_primes[1][1..6] == [2, 1, 1 + y, 4, 0, 4]"]
    assert_in_gp(gp, command(*at_two, form="gp"), checks)
    assert_in_gp(gp, command("field", "sqrt(5)", form="gp"), ['root == "sqrt(5)"', "#radical_basis == 2"])
    found = sage(command("field", "x^2-2", "--over", "y^2+5", form="sage"))
    assert found["f"] == found["x"] ** 2 - 2 and found["base"] == found["y"] ** 2 + 5
    assert [part["element"].degree() for part in found["pseudo_basis"]] == [0, 1]
