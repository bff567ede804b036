//! A triangular p-basis by Stainsby's MaxMin algorithm.
//!
//! Each p-adic factor P has numerators g_{P,0}, …, g_{P,n_P}, of those degrees and of the greatest
//! value at P; the last is the factor itself. The basis numerators are products of one g for each
//! P, and the next comes from advancing the P at which the current product has the least value.

use crate::forest::{Forest, Modulus};
use crate::lifting::Approximation;
use crate::tree::Branch;
use crate::values::Leaf;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{BigInt, BigUint, Budget, Error, Reduction, Result, ZPoly};
use montes_integer::ring::{Attempt, Modular};
use montes_integer::{power, with_modulus};
use montes_order::{Triangular, require_room};

/// The basis at a modulus of the maximal order of the monic, separable f.
pub fn basis_modulo(f: &ZPoly, modulus: Modulus, budget: &Budget) -> Attempt<Triangular> {
    Ok(Triangular::new(
        f.degree(),
        maxmin(
            f,
            modulus.value(),
            &Forest::new(f, modulus, &[], budget)?,
            budget,
        )?,
    )?)
}

/// The numerators of one factor are the products of its digits' polynomials, in mixed radix.
struct Digit {
    /// x, a polynomial of the frame, or `None` for the factor itself.
    phi: Option<ZPoly>,
    degree: usize,
    /// Its value at the other leaves of the branch, and at its own unless it is the factor.
    values: Vec<(usize, i64)>,
}

fn digits(place: usize, leaves: &[Leaf]) -> Vec<Digit> {
    let leaf = &leaves[place];
    let values = |path: &[_], degree: usize, skip: Option<usize>| {
        let related = leaves
            .iter()
            .enumerate()
            .filter(|&(q, other)| std::ptr::eq(other.branch, leaf.branch) && Some(q) != skip);
        related
            .map(|(q, other)| (q, other.value_of(path, degree)))
            .collect()
    };
    let x = Digit {
        phi: Some(ZPoly::monomial(1, 1)),
        degree: 1,
        values: Vec::new(),
    };
    let frame = leaf.frame().map(|i| {
        let phi = &leaf.branch.nodes[leaf.path[i].node].phi;
        Digit {
            phi: Some(phi.clone()),
            degree: phi.degree(),
            values: values(&leaf.path[..i], phi.degree(), None),
        }
    });
    let factor = Digit {
        phi: None,
        degree: leaf.degree(),
        values: values(&leaf.path, leaf.degree(), Some(place)),
    };
    (leaf.branch.psi.degree() > 1)
        .then_some(x)
        .into_iter()
        .chain(frame)
        .chain([factor])
        .collect()
}

/// Going from numerator j - 1 to j raises one digit, and clears those below it.
fn raised_digit(digits: &[Digit], j: usize) -> usize {
    digits
        .iter()
        .rposition(|digit| j.is_multiple_of(digit.degree))
        .expect("the lowest digit has degree 1")
}

/// The power of digit k that a carry out of it clears.
fn full(digits: &[Digit], k: usize) -> usize {
    digits[k + 1].degree / digits[k].degree - 1
}

/// The course of MaxMin, found from the values alone.
struct Plan {
    /// For each numerator after the first: the leaf that advances, its digit that is raised, and
    /// the exponent of the denominator.
    steps: Vec<(usize, usize, u64)>,
    /// For each leaf whose factor is used, the value that its approximation needs at its own root.
    needed: Vec<Option<i64>>,
}

fn plan(n: usize, leaves: &[Leaf], digits: &[Vec<Digit>]) -> Plan {
    let mut places = vec![0; leaves.len()];
    let mut values = vec![0i64; leaves.len()];
    let mut plan = Plan {
        steps: Vec::with_capacity(n),
        needed: vec![None; leaves.len()],
    };
    let least = |places: &[usize], values: &[i64]| {
        let open = (0..leaves.len()).filter(|&q| places[q] < leaves[q].degree());
        open.min_by(|&q, &r| (values[q] * leaves[r].e).cmp(&(values[r] * leaves[q].e)))
            .expect("the degree is below n")
    };
    let mut next = 0;
    for _ in 1..n {
        let advancing = next;
        let leaf_digits = &digits[next];
        places[advancing] += 1;
        let k = raised_digit(leaf_digits, places[advancing]);
        for (i, digit) in leaf_digits[..=k].iter().enumerate() {
            let change = if i == k {
                1
            } else {
                -(full(leaf_digits, i) as i64)
            };
            digit
                .values
                .iter()
                .for_each(|&(q, value)| values[q] += change * value);
        }
        next = least(&places, &values);
        let exponent = values[next] / leaves[next].e;
        for q in (0..leaves.len()).filter(|&q| places[q] == leaves[q].degree()) {
            plan.needed[q] = plan.needed[q].max(Some(exponent * leaves[q].e - values[q]));
        }
        plan.steps.push((advancing, k, exponent as u64));
    }
    plan
}

/// The last pairs (g_i, p^k) of a triangular basis in θ, for f with a leading coefficient prime to p.
///
/// Stainsby's theorem (MaxMin): each g_i has the greatest least value over the primes above p that any
/// monic polynomial of degree i has, so the g_i(θ)/p^k span the p-maximal order.
pub fn maxmin(
    f: &ZPoly,
    p: &BigUint,
    forest: &Forest,
    budget: &Budget,
) -> Attempt<Vec<(ZPoly, BigInt)>> {
    let n = f.degree();
    if forest.index() == 0 {
        return Ok(Vec::new());
    }
    let simple =
        Some(Branch::simple(forest.simple.clone())).filter(|branch| branch.psi.degree() > 0);
    let leaves: Vec<_> = simple
        .iter()
        .chain(&forest.branches)
        .flat_map(Leaf::all)
        .collect();
    let mut digits = (0..leaves.len())
        .map(|place| {
            budget
                .check_before(leaves.len())
                .map(|()| digits(place, &leaves))
        })
        .collect::<Result<Vec<_>>>()?;
    let Plan { steps, needed } = plan(n, &leaves, &digits);
    if steps.iter().map(|step| step.2).sum::<u64>() != forest.index() {
        return Err(
            Error::check("the denominators of the basis do not multiply to the index").into(),
        );
    }
    let top = steps[steps.len() - 1].2;
    require_room(
        n,
        steps.iter().filter(|step| step.2 > 0).count(),
        top * p.bits(),
    )?;
    for ((leaf, digits), needed) in leaves.iter().zip(&mut digits).zip(needed) {
        if let (Some(value), Some(factor)) = (needed, digits.last_mut()) {
            factor.phi =
                Some(Approximation::new(f, p, leaf, budget).lift(value - leaf.phi_value())?);
        }
    }
    let rows =
        with_modulus!(&power(p, top), ring => numerators(&ring, p, &digits, &steps, budget))?;
    Ok(rows)
}

fn numerators<R: Modular>(
    ring: &R,
    p: &BigUint,
    digits: &[Vec<Digit>],
    steps: &[(usize, usize, u64)],
    budget: &Budget,
) -> Result<Vec<(ZPoly, montes_algebra::BigInt)>> {
    // For each digit of each leaf: its polynomial, and the product that raising it clears.
    let changes = |digits: &Vec<Digit>| {
        let mut cleared = poly::monomial(ring, ring.one(), 0);
        let change = |(k, digit): (usize, &Digit)| {
            let phi = ring.reduce_poly(digit.phi.as_ref()?);
            let before = cleared.clone();
            if digits.get(k + 1).is_some_and(|above| above.phi.is_some()) {
                cleared = poly::mul(ring, &cleared, &poly::pow(ring, &phi, full(digits, k)));
            }
            Some((phi, before))
        };
        digits
            .iter()
            .enumerate()
            .map_while(change)
            .collect::<Vec<(Poly<R::El>, Poly<R::El>)>>()
    };
    let changes: Vec<_> = digits.iter().map(changes).collect();
    let mut numerator = poly::monomial(ring, ring.one(), 0);
    let mut rows = Vec::new();
    for &(leaf, k, exponent) in steps {
        budget.check_before(numerator.len() * ring.cost())?;
        let (phi, cleared) = &changes[leaf][k];
        numerator = poly::mul(ring, &poly::div_rem(ring, &numerator, cleared).0, phi);
        if exponent > 0 {
            rows.push((ring.lift_poly(&numerator), power(p, exponent).into()));
        }
    }
    Ok(rows)
}
