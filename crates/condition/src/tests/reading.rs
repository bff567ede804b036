use super::vocabulary;
use crate::Vocabulary;
use montes_integer::Prime;

/// Each line is what a person types, `->`, and what gp would be given.
#[track_caller]
fn check(cases: &str) {
    for case in cases.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (text, expected) = case.split_once(" -> ").unwrap();
        let read = vocabulary().condition(text).map(|read| read.to_string());
        assert_eq!(read.as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn congruences() {
    check(
        r"a ≡ 3 (mod 4) -> a%4==3
        a = 3 mod 4 -> a%4==3
        a mod 4 = 3 -> a%4==3
        a == 3 mod4 -> a%4==3
        a ≡ -1 (mod p^2) -> (a+1)%p^2==0
        a ≢ b (mod 4) -> (a-b)%4!=0
        a ≡ ±1 (mod 8) -> a%8==1||(a+1)%8==0
        a = +-1 mod 8 -> a%8==1||(a+1)%8==0
        a ≡ 4 ± 1 (mod 8) -> (a-(4+1))%8==0||(a-(4-1))%8==0
        a ≡ b ≡ 1 (mod 4) -> (a-b)%4==0&&b%4==1
        a ≡ 1, b ≡ 2 (mod 4) -> a%4==1&&b%4==2
        p = 2, a = 1 mod 4 -> p==2&&a%4==1
        (a, b) ≡ (0, 3), (4, 7) (mod 8) -> (a%8==0&&b%8==3)||(a%8==4&&b%8==7)
        a is not even -> a%2==1",
    );
}

#[test]
fn congruences_of_valuations() {
    check(
        "v(a) ≡ 1 (mod 2) -> v(a)%2==1
        v(a) ≡ -1 (mod 3) -> v(a)%3==2
        v(a) ≡ v(b) (mod 2) -> v(a)%2==v(b)%2
        1 ≡ v(b) + 1 (mod p) -> 1%p==(v(b)+1)%p
        a/p^v(a) ≡ 1 (mod p) -> (a/p^v(a)-1)%p==0",
    );
}

#[test]
fn lists() {
    check(
        "a ≡ 3, 5 (mod 8) -> a%8==3||a%8==5
        a = 3, 5 mod 8 -> a%8==3||a%8==5
        a ≡ 2 or 3 (mod 4) -> a%4==2||a%4==3
        a ≢ 1, 2 (mod 4) -> a%4!=1&&a%4!=2
        a ≢ 1 or 2 (mod 4) -> a%4!=1&&a%4!=2
        v(b) = 0 or 1 -> v(b)==0||v(b)==1
        v(b) = 0, 1 -> v(b)==0||v(b)==1
        v(b) = 1, 2, or 3 -> v(b)==1||v(b)==2||v(b)==3
        v(b) = 2 or v(a) -> v(b)==2||v(b)==v(a)
        v(b) = 2 or 3 and a odd -> (v(b)==2||v(b)==3)&&a%2==1
        not v(b) = 2 or 3 -> !(v(b)==2||v(b)==3)
        v(b) ∈ {2, 3} -> v(b)==2||v(b)==3
        p not in {2, 3} -> p!=2&&p!=3
        2 | a, b -> a%2==0&&b%2==0
        p | a and b -> a%p==0&&b%p==0
        p | a or b -> a%p==0||b%p==0
        p ∤ a, b -> a%p!=0&&b%p!=0
        2, 3 | a -> a%2==0&&a%3==0
        a, b even -> a%2==0&&b%2==0
        a and b are both odd -> a%2==1&&b%2==1
        a or b is divisible by p -> a%p==0||b%p==0
        v(a), v(b) ≥ 1 -> v(a)>=1&&v(b)>=1
        p = 2, v(a), v(b) ≥ 1 -> p==2&&v(a)>=1&&v(b)>=1
        p | a, b odd -> a%p==0&&b%2==1
        a ≡ 1, 3 (mod 8), b odd -> (a%8==1||a%8==3)&&b%2==1
        v(a) = 1 or common_index_divisor -> v(a)==1||common_index_divisor!=0
        primes = [[1,2]] or [(2,1)] -> primes==[[1,2]]||primes==[[2,1]]",
    );
}

#[test]
fn exact_division() {
    check(
        "p || a -> v(a)==1
        p^2 ∥ a, b -> v(a)==2&&v(b)==2
        2 || a -> v_2(a)==1
        8 || a -> v_2(a)==3
        4^2 || a -> v_2(a)==4
        p>2 && p || a -> p>2&&v(a)==1
        p || a || p || b -> v(a)==1||v(b)==1
        b==p || a==0 -> b==p||a==0
        0 || a==0 -> a==0",
    );
}

#[test]
fn logic() {
    check(
        "a odd iff b odd -> (a%2==1)==(b%2==1)
        a>0 and b>0 <=> p>2 -> (a>0&&b>0)==(p>2)
        a>0 implies b>0 -> a<=0||b>0
        a>0 && b>0 || p>2 -> (a>0&&b>0)||p>2
        (a>0, b>0) or p>2 -> (a>0&&b>0)||p>2
        ¬ v(a) = 1 -> v(a)!=1
        1 <= v(a) < 4 -> 1<=v(a)&&v(a)<4
        v(a) = v(b) = 0; -> v(a)==v(b)&&v(b)==0
        a%2 && !b -> a%2!=0&&b==0
        v(a)=1 and b%2 -> v(a)==1&&b%2!=0
        [v(a),v(b)]!=[1,2] -> !(v(a)==1&&v(b)==2)
        (p | a) + (b<0) == 1 -> (a%p==0)+(b<0)==1
        1 -> 1",
    );
}

#[test]
fn what_montes_prints() {
    check(
        r"v(d_K) = 2, v_p(index) = 0, v(i(K)) = 0 -> v_field_disc==2&&v_index==0&&v_field_index==0
        p ∤ index, p^2 | d_K -> v_index<1&&v_field_disc>=2
        common index divisor = 1 -> common_index_divisor==1
        ⌊v(a)/2⌋ = 2·3 -> v(a)\2==2*3
        ⌊a/b⌋ = 1 -> a/b\1==1
        (a^2 - 4b ∣ p) = -1 -> kronecker(a^2-4*b,p)==-1
        (a | p)(b | p) = 1 -> kronecker(a,p)*kronecker(b,p)==1
        (a mod 4) < 2 -> a%4<2
        v(a) = ∞ -> v(a)==v(0)
        gcd(8, v(a), b) = 1 -> gcd(gcd(8,v(a)),b)==1
        a/p = 1 -> a/p==1
        (a/p) ≡ 1 (mod 4) -> a/p%4==1
        always -> 1
        $v(\mathrm{index}) \geq \lfloor \operatorname{unit}(a)/2\rfloor $ -> v_index>=unit(a)\2",
    );
    let at_two = vocabulary().at_prime(&Prime::new(2).unwrap());
    assert_eq!(
        at_two.condition("v_2(d_K) = 3"),
        at_two.condition("v_field_disc==3")
    );
    assert!(at_two.condition("v_3(d_K) = 3").is_err());
}

#[test]
fn what_has_two_readings_or_none_is_refused() {
    for (text, complaint) in [
        ("(v(a) >= 1) or 5", "condition"),
        ("v(a)==1 && 2", "condition"),
        ("v(b)==2 || 3", "condition"),
        ("v(b)==0 || 1", "write \"or\""),
        ("-1", "condition"),
        ("v(a) = 2 and 1", "no list"),
        ("v(a) > 2 or 1", "no list"),
        ("a odd or 1", "no list"),
        ("a ≡ 1 (mod 4) or 1", "no list"),
        ("a ≡ 1, 2 (mod 4), 3", "no list"),
        ("p ∤ a or b", "no list"),
        ("0 = a, b", "no list"),
        ("a and v(b)==1", "no list"),
        ("2 | a, b, beta odd", "before it or"),
        ("not p | a, b", "two ways"),
        ("not a, b even", "no list"),
        ("a = 1,000", "thousands"),
        ("1 <= v(a), v(b) <= 3", "one range"),
        ("p = 2, a odd or b odd", "two ways"),
        ("a>0 || b>0 && p>2", "two ways"),
        ("p = 2, a odd iff b odd", "brackets"),
        ("a==b==0", "chain"),
        ("!v(a)==1", "two ways"),
        ("(a/p) = 1", "kronecker"),
        ("(-3/p) != -1", "kronecker"),
        ("(p/3) = ±1", "kronecker"),
        ("(a/p)(b/p) = (2/p)", "kronecker"),
        (r"\left(\frac{a}{p}\right) = 1", "kronecker"),
        ("(a | 3) = 1", "kronecker"),
        ("(a, b) = 1", "gcd"),
        ("a = 3 (4)", "modulus"),
        ("a < 3 mod 4", "modulus"),
        ("6 || a", "a prime"),
        ("b ∥ a", "a prime"),
        ("v_4(a) = 1", "not a prime"),
        ("v_2(d_K) = 1", "-p 2"),
        ("index = 1", "v(index)"),
        ("primes == 1", "pairs"),
        ("±a > 0", "±"),
        ("v(a) in [1,3]", "braces"),
    ] {
        let message = vocabulary().condition(text).expect_err(text).to_string();
        assert!(message.contains(complaint), "{text}: {message}");
    }
}

#[test]
fn lists_inside_lists_stay_small() {
    let text = format!("{}a{}", "(".repeat(60), " = 2 or 3)".repeat(60));
    let message = vocabulary().condition(&text).unwrap_err().to_string();
    assert!(message.contains("past the limit"), "{message}");
}

#[test]
fn a_defined_name_is_plain_and_new() {
    let plain = Vocabulary::new(&["a".into(), "b".into()], "x").unwrap();
    for name in ["k", "t_1", "u2", "shift"] {
        assert_eq!(
            plain.define(name).unwrap().term(name).unwrap().to_string(),
            name
        );
    }
    let code = ["", "k=1;t", "k t", "1k", "_k", "κ", "k\n"];
    let taken = [
        "a", "x", "p", "D", "v", "v_2", "ab", "min", "Or", "mod", "v_index", "primes",
    ];
    for name in code.into_iter().chain(taken) {
        assert!(plain.define(name).is_err(), "{name}");
    }
    assert!(plain.condition("v_index==0").is_err());
    assert!(plain.term("x").is_err());
    assert!(Vocabulary::new(&["p".into()], "x").is_err());
}

#[test]
fn global_words_are_read_as_a_paper_has_them() {
    let words = vocabulary()
        .with_global_words()
        .with_value("q", &5.into())
        .unwrap();
    for (text, meaning) in [
        (
            "a, b are square-free, a not prime",
            "squarefree(a)&&squarefree(b)&&!(isprime(a))",
        ),
        (
            "ab cubefree and not irreducible",
            "powerfree(a*b,3)&&!(irreducible)",
        ),
        ("|d_K| = q^q rad(a)", "abs(field_disc)==5^5*rad(a)"),
        (
            "q | i(K), 6 ∤ index, v_q(a) = 1",
            "v_5(field_index)>=1&&index%6!=0&&v_5(a)==1",
        ),
        ("every(p ∤ a, p ∤ index)", "every(a%p!=0&&v_index<1)"),
        ("is_basis([1, θ, x^2/b])", "is_basis([1,x,x^2/b])"),
    ] {
        assert_eq!(words.condition(text).expect(text).to_string(), meaning);
    }
    let at_two = words.at_prime(&Prime::new(2).unwrap());
    let read = at_two.condition("2 | index, every(2 | index)").unwrap();
    assert_eq!(read.to_string(), "v_index>=1&&every(v_2(index)>=1)");
    for (text, complaint) in [
        ("monogenic", "field_monogenic"),
        ("x > 0", "is_basis"),
        ("is_basis(1)", "list"),
    ] {
        assert!(
            words
                .condition(text)
                .unwrap_err()
                .to_string()
                .contains(complaint),
            "{text}"
        );
    }
    assert!(vocabulary().condition("a squarefree").is_err());
}
