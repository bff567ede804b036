//! Each rule decides what it should. That it decides rightly is also the property test of cells.

use super::*;
use crate::testing::*;

/// The outcomes of a condition on the members of x² + ax + b that meet another.
fn decided(p: u64, given: &str, text: &str) -> Vec<Step<bool>> {
    let space = space("x^2+a*x+b");
    let asked = condition(&space, text);
    outcomes(&space, p, given, &|cell| Scope::new(cell).holds(&asked))
}

#[test]
fn each_rule_proves_its_lemma() {
    for (p, given, text) in [
        (0, "v(a)>=2", "v(a^3*p)>=7 && v(a^2)==2*v(a)"),
        (
            0,
            "a==0",
            "v(a)==v(a)+1 && 1-v(a)<0 && v(a)%5==0 && gcd(8,v(a))==8 && unit(a)==0 && v(a)\\2==v(a)",
        ),
        (
            0,
            "v(a)%6==1",
            "(v(a)/2)%3==2 && gcd(4,v(a))==1 && gcd(v(a)+2,3)==3 && (-1)^v(a)==-1",
        ),
        (
            0,
            "v(a)%2==1",
            "2*((v(a)/2)\\1)==v(a)-1 && v(a/p^v(a))==0 && v((p^2)^v(a))==2*v(a)",
        ),
        (
            0,
            "v(a)==1 && v(b)>=2",
            "min(v(a),v(b))==1 && max(v(a),v(b))>=2 && v(a+b)==1 && v(a)*b==b",
        ),
        (
            0,
            "v(2*a-1)>=1",
            "a%p==(p+1)/2 && a%p!=p/2 && a%p!=(1-p)/2 && a%p!=(3*p+1)/2 && a%1==0",
        ),
        (
            0,
            "p%4==3",
            "kronecker(-1,p)==-1 && p\\4==(p-3)/4 && (p^2+p)%4==0 && kronecker(4,p)==1",
        ),
        (
            0,
            "p>=1000",
            "p>999 && 2*p>1999 && -p<=-1000 && p^2>3*p && p!=7",
        ),
        (0, "p<1000", "p<=999 && p>-5000"),
        (
            0,
            "v(a*b)==0",
            "kronecker(a*b,p)==kronecker(a%p,p)*kronecker(b,p) && kronecker(p*a,p)==0",
        ),
        (
            0,
            "v(a)==0",
            "kronecker(101*a^2,p)==kronecker(101,p) && (a+p)%p==a%p",
        ),
        (
            2,
            "a%8==3",
            "kronecker(a,2)==-1 && kronecker(a%2,2)==1 && a\\4==(a-3)/4 && a%4+1==4 && v_2(a+1)==2",
        ),
        (
            5,
            "a%25==7",
            "(a/2)%5==1 && a%5<3 && kronecker(a,p)==-1 && kronecker(unit(5*a),p)==-1 && a%25!=a%5",
        ),
        (
            3,
            "a%9==4 && v(b)>=2 && b!=0",
            "a%p^v(b)!=1 && a%p^v(b)!=10",
        ),
    ] {
        assert_eq!(decided(p, given, text), [Ok(true)], "{text}");
    }
}

#[test]
fn a_formula_with_no_value_decides_nothing() {
    for (p, given, text) in [
        (0, "a==0", "v(a)-v(a)==0"),
        (0, "a==0", "0*v(a)==0"),
        (0, "a==0", "a/a==1"),
        (0, "a==0", "p^v(a)==0"),
        (0, "v(a)==0", "(a/p)%p==0"),
        (0, "v(a)==0", "kronecker(a/p,p)==0"),
        (0, "v(a)%2==1", "p^(v(a)/2)==1"),
        (0, "v(a)%2==1", "gcd(3,v(a)/2)==1"),
        (0, "v(a)==1", "(v(a)/2)%2==0"),
        (2, "1", "a%0==0"),
        (2, "1", "a%(1/2)==0"),
        (2, "1", "gcd(1/2,3)==1"),
    ] {
        assert_eq!(decided(p, given, text), [Err(Stop::NO_VALUE)], "{text}");
        assert_eq!(
            decided(p, given, &format!("{text} || p>1")),
            [Ok(true)],
            "{text}"
        );
    }
}

#[test]
fn what_is_not_about_one_prime_is_refused() {
    for text in [
        "a%12==1",
        "a>5",
        "v_3(a)==0",
        "kronecker(a,3)==1",
        "kronecker(a,4)==1",
        "gcd(a,b)==1",
        "a%(2*b)==0",
    ] {
        assert!(
            matches!(decided(2, "1", text)[..], [Err(Stop::Refused(_))]),
            "{text}"
        );
    }
    for text in [
        "v(a)*v(a)==4",
        "v(a)*b==0",
        "3^v(a)==1",
        "v(a)<p",
        "(b/3)\\p==0",
        "b\\(-p)==0",
        "b%p<3",
    ] {
        assert!(
            matches!(decided(0, "a!=0", text)[..], [Err(Stop::Stuck(_))]),
            "{text}"
        );
    }
}

#[test]
fn a_question_of_size_sets_aside_the_primes_that_answer_otherwise() {
    let space = space("x^2-a");
    for (text, set_aside) in [
        ("p>7", vec![2, 3, 5, 7]),
        ("p^2-12*p+30>0", vec![5, 7]),
        ("p^2!=11*p", vec![11]),
    ] {
        let ground = ground(&space, 0);
        assert_eq!(
            Scope::new(&Cell::whole(&ground)).holds(&condition(&space, text)),
            Ok(true)
        );
        let expected: Vec<_> = set_aside.into_iter().map(prime).collect();
        assert_eq!(
            ground.primes.set_aside(&ground.budget),
            Ok(expected),
            "{text}"
        );
    }
}

#[test]
fn pairs_are_compared_in_any_order_and_with_their_formulas() {
    let space = space("x^2+a*x+b");
    let with_primes = |given: &str, text: &str| {
        outcomes(&space, 0, given, &|cell| {
            let mut scope = Scope::new(cell);
            scope.set_primes(Ok(vec![(1, 1), (2, 1)]));
            scope.holds(&condition(&space, text))
        })
    };
    assert_eq!(
        with_primes("v(b)==2", "primes==[[v(b),1],[1,1]]"),
        [Ok(true)]
    );
    assert_eq!(
        with_primes("v(b)!=2", "primes==[[v(b),1],[1,1]]"),
        [Ok(false)]
    );
    for text in [
        "primes==[[1,1]]",
        "primes==[[1,1],[1,2]]",
        "primes==[[2,1],[2,1]]",
    ] {
        assert_eq!(with_primes("1", text), [Ok(false)]);
    }
}
