"""Results and ideals as Python objects, and the objects of other systems as arguments."""

import copy
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

import montes


def test_a_verdict_is_its_truth_value():
    assert montes.check("x^2-a", then="v_field_disc < 4")
    assert not montes.check("x^2-a", "a odd", "v_index = 0", p=2)
    assert montes.monogenic("x^3-12")
    assert not pickle.loads(pickle.dumps(montes.monogenic("x^3-x^2-2x-8")))


def test_no_verdict_is_no_truth_value():
    with pytest.warns(montes.ConditionalWarning):
        claim = montes.check("x^6+ax+b", then="v_field_disc < 12", time_limit=0)
        field = montes.monogenic("x^5-12", time_limit=0)
    assert (claim.verdict, field.monogenic) == ("unknown", None)
    for result in (claim, field):
        with pytest.raises(ValueError, match="not (decided|known)"):
            bool(result)


def test_more_effort_searches_further():
    usual, more = (montes.monogenic("x^5-12", effort=effort) for effort in (1, 4))
    assert usual.searched.radius < more.searched.radius
    with pytest.raises(ValueError, match="effort"):
        montes.monogenic("x^5-12", effort=0)


def test_a_list_of_conditions_is_their_conjunction():
    given = ["a = 1 mod 8 or a = 5 mod 8", "v(a - 1) = 2"]
    assert montes.check("x^2-a", given, ["v_index = 1", "primes == [[1,2]]"], p=2)
    assert not montes.check("x^2-a", given, ("v_index = 1", "v_field_disc = 1"), p=2)
    for wrong in ([], 1, None, [["v_index = 1"]]):
        with pytest.raises(ValueError, match="then"):
            montes.check("x^2-a", then=wrong)


@pytest.mark.parametrize("name", ["kappa", "alpha", "phi", "p1", "a_p"])
def test_the_keyword_p_is_the_prime_unless_it_is_a_parameter(name):
    members = montes.scan(f"x^2-{name}", {name: (4, 5)}, p=2)
    assert [(member.p, member.v_index) for member in members] == [(2, 2), (2, 1)]
    (member,) = montes.scan(f"x^2-p*{name}", {name: 3}, p=5)
    assert (member.p, member.field_disc) == (None, 60)


def test_a_returned_element_is_in_the_variable_of_its_field():
    f = "t^3-t^2-2t-8"
    generator = montes.local(f, 2, generators=True).primes[1].generator
    assert repr(generator) == "(-t + t^2)/2" == repr(pickle.loads(pickle.dumps(generator)))
    assert montes.ideal(f, 2, generator).norm == montes.NumberField(f).ideal(2, generator).norm == 2
    assert repr(montes.NumberField("2θ^2+1").ideal(Fraction(1, 3)).basis) == "[1/3, 2*θ/3]"
    assert "(1 + u)/2" in repr(montes.derive("u^2-a", 2).rows)
    assert "t" in repr(next(montes.scan("t^2-a", a=5, monogenic=True)).generator)


@pytest.mark.parametrize("name", ["t", "x1", "α₁", "root", "zeta", "i"])
def test_a_field_takes_its_own_variable(name):
    assert montes.NumberField(f"{name}^3 - 2").ideal(f"({name} + 2)/5").norm == Fraction(10, 125)


def test_what_only_prints_like_a_polynomial_is_refused():
    for wrong in (montes.field("x^3-10").basis[2], None, b"x^2+1"):
        with pytest.raises(ValueError):
            montes.disc(wrong)


def test_fields_and_ideals_pickle():
    field = montes.NumberField("2t^3+t+4", known_primes=[2**61 - 1], time_limit=None)
    primes = field.primes_above(2)
    for own in (field, *primes, field.ideal("t/3", Fraction(8, 5)), field.ideal(1)):
        for other in (pickle.loads(pickle.dumps(own)), copy.deepcopy(own)):
            assert (other, type(other), hash(other), repr(other)) == (own, type(own), hash(own), repr(own))
    assert pickle.loads(pickle.dumps(primes[0])) * primes[1] == primes[0] * primes[1]


def test_an_ideal_in_an_ideal():
    field = montes.NumberField("x^2+5")
    first, second = field.primes_above(3)
    assert first * second in first and first in first**-1
    assert first not in first * second and first not in second
    assert field.ideal(first**2, 3) == first == field.ideal(0, first)
    assert field.ideal(first**-1, second) == first**-1
    with pytest.raises(ValueError, match="is an ideal"):
        first.residue(field.ideal(2))


def test_what_was_not_asked_for_is_none_and_is_typed_so(tmp_path):
    found = montes.local("x^2-5", 2)
    assert (found.basis, found.witness, found.primes[0].generator) == (None, None, None)
    assert "basis" not in found and not hasattr(found, "bassis")
    code = 'import montes\nlen(montes.local("x^2-5", 2).basis)\nlen(montes.field("x^2-5").basis)\n'
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "-c", code], capture_output=True, text=True, cwd=tmp_path
    )
    assert done.stdout.count("error:") == 1 and ":2: error" in done.stdout


def test_each_attribute_is_there_or_is_typed_as_optional():
    def visit(value):
        if isinstance(value, montes.Record):
            for owner in type(value).__mro__:
                for name in getattr(owner, "__annotations__", {}):
                    visit(getattr(value, name))
        elif isinstance(value, list):
            for item in value:
                visit(item)

    visit([montes.local("x^2-5", 2), montes.explain("(x^2+4)^2+2^9", 2), montes.factor("x^2+1", 5)])
    visit([montes.disc("x^2-5"), montes.field("x^2-5"), montes.sextic(4, 4), montes.sextic(4, 4, 2)])
    visit([montes.ideal("x^2+5", 6), montes.ideal("x^2+5", 6, p=2), montes.derive("x^3-a", 3, 0.1)])
    visit([montes.monogenic(f) for f in ("x^3-12", "x^3-20", "x^3-x^2-2x-8")])
    visit([montes.table("x^2-a", of=of) for of in ("basis", "splitting", "field-index")])
    visit([montes.check("x^2-a", then=f"v_field_disc < {k}") for k in (3, 4)])
    visit([*montes.scan("x^2-a", a=(0, 2)), *montes.scan("x^2-a", a=(0, 2), p=2)])


SAGE_FIELD = "R.<x> = QQ[]; K.<a> = NumberField(2*x^3 + x + 4); S.<y> = K[]\n"


@pytest.mark.parametrize(
    "number",
    [
        "a^2 + 1",
        "NumberField(x^3 - 2, 'b').maximal_order().gen(2)",
        "CyclotomicField(5).gen()^2 + 1",
        "R.quotient(x^3 - 2, 'u').gen()^2 + 1",
        "y^2 - a",
        "QQbar(-1).sqrt()",
        "pari('Mod(x^2 + 1, x^3 - 2)')",
        "pari('quadgen(5)')",
        "pari('1 + I')",
        "pari('ffgen(27)^2 + 1')",
    ],
)
def test_an_algebraic_number_is_not_read_as_a_polynomial(sage, number):
    value = sage(f"{SAGE_FIELD}value = {number}")["value"]
    for function in (montes.disc, montes.table, montes.NumberField):
        with pytest.raises(ValueError, match="minimal polynomial"):
            function(value)


@pytest.mark.parametrize(
    "polynomial",
    [
        "x^3 - 2",
        "x^3/2 - 1",
        "y^3 - 2",
        "polygen(ZZ, 'θ')^3 - 2",
        "QQ['u, w'].gen()^3 - 2",
        "pari('t^3 - 2')",
    ],
)
def test_polynomials_of_sage(sage, polynomial):
    assert montes.disc(sage(f"{SAGE_FIELD}f = {polynomial}")["f"]).field_disc == -108


def test_elements_of_sage_are_taken_in_their_own_field_only(sage):
    names = sage(
        f"{SAGE_FIELD}g = (a^2 + 5)/3; residue = R.quotient(K.polynomial())((x^2 + 5)/3)\n"
        "polmod = pari('Mod((x^2 + 5)/3, 2*x^3 + x + 4)'); stranger = NumberField(x^3 - 2, 't').gen()"
    )
    field = montes.NumberField("2t^3+t+4")
    for name in ("g", "residue", "polmod"):
        assert field.ideal(names[name]) == field.ideal("(t^2+5)/3")
    assert montes.ideal(names["K"].polynomial(), names["g"]).norm == Fraction(str(abs(names["g"].norm())))
    with pytest.raises(ValueError, match="lies in the field of t\\^3 - 2"):
        field.ideal(names["stranger"])
