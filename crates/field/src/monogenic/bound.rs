//! A lower bound for v_p(i(K)) from the pairs (e, f) alone.
//!
//! The characteristic polynomial of an integer α of K has a tree of types, whose leaves are the primes above p.
//! By Montes' theorem of the index, v_p(index α) is a weighted count of the lattice points under its polygons.
//! Along the path of a prime, the product of the denominators of the slopes divides its e, and the product of the
//! degrees of the residual factors divides its f. The bound is the least count over all trees that meet these
//! conditions, whether or not an α has them.

use crate::index_divisors::irreducibles;
use itertools::Itertools;
use montes_algebra::{Budget, Error, Result};
use num_integer::Integer;
use std::collections::HashMap;

/// Primes that share a type, each as what is left of its e and f, with their numbers. It is sorted.
type Cluster = Vec<((usize, usize), usize)>;

const NEVER: u64 = u64::MAX / 4;

fn degree(cluster: &Cluster) -> usize {
    cluster.iter().map(|((e, f), count)| e * f * count).sum()
}

/// Each way to take some of the primes that `admits` accepts, with the rest.
fn parts(
    cluster: &Cluster,
    admits: impl Fn(usize, usize) -> bool,
) -> impl Iterator<Item = [Cluster; 2]> {
    let ranges = cluster
        .iter()
        .map(|&((e, f), count)| 0..=if admits(e, f) { count } else { 0 })
        .collect_vec();
    ranges
        .into_iter()
        .multi_cartesian_product()
        .map(move |taken| {
            let side = |is_taken: bool| {
                let counts = cluster.iter().zip(&taken).map(|(&(pair, count), &taken)| {
                    (pair, if is_taken { taken } else { count - taken })
                });
                counts.filter(|(_, count)| *count > 0).collect()
            };
            [side(true), side(false)]
        })
}

fn divided(cluster: &Cluster, by_e: usize, by_f: usize) -> Cluster {
    cluster
        .iter()
        .map(|&((e, f), count)| ((e / by_e, f / by_f), count))
        .collect()
}

#[derive(PartialEq, Eq, Hash)]
enum Question {
    /// From the slope at this place in the list on.
    Polygon(usize),
    /// With factors of this degree or lower, of which so many of that degree are left, and whether y is one.
    Residual(usize, u64, bool),
}

struct Search<'a> {
    /// The slopes h/e in (0, 1], rising.
    slopes: Vec<(usize, usize)>,
    known: HashMap<(Cluster, u64, Question, usize), u64>,
    steps_left: u64,
    budget: &'a Budget<'a>,
}

impl Search<'_> {
    fn step(&mut self) -> Result<()> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Error::TimedOut)?;
        self.budget.check_before(64)
    }

    /// The least count for a cluster over F_q, in its polygon and in all that follow. The polygon is cut off at
    /// slope 1: the primes on steeper sides are taken as a refinement, by the factor y. `whole` is the degree of
    /// the cluster that the polygon began with, since keeping all of that together only adds to the count.
    fn least(
        &mut self,
        cluster: &Cluster,
        q: u64,
        question: Question,
        whole: usize,
    ) -> Result<u64> {
        let key = (cluster.clone(), q, question, whole);
        if cluster.is_empty() {
            return Ok(0);
        } else if let Some(known) = self.known.get(&key) {
            return Ok(*known);
        }
        let mut best = NEVER;
        let total = degree(cluster);
        match key.2 {
            Question::Polygon(place) => {
                let (h, e) = self.slopes[place];
                let is_last = e == 1;
                for [side, rest] in parts(cluster, |ramification, _| ramification % e == 0)
                    .filter(|[_, rest]| !is_last || rest.is_empty())
                {
                    self.step()?;
                    let length = degree(&side);
                    let beyond = degree(&rest);
                    let under =
                        (1..length).map(|x| x * h / e).sum::<usize>() + length * h / e * beyond;
                    if (under as u64) < best {
                        let most = side.iter().map(|((_, f), _)| *f).max().unwrap_or(1);
                        let factors = Question::Residual(
                            most,
                            self.choices(q, most, is_last, length),
                            is_last,
                        );
                        let on_side = self.least(
                            &divided(&side, e, 1),
                            q,
                            factors,
                            if is_last { whole } else { 0 },
                        )?;
                        let later = if is_last {
                            0
                        } else {
                            self.least(
                                &rest,
                                q,
                                Question::Polygon(place + 1),
                                if length == 0 { whole } else { 0 },
                            )?
                        };
                        best = best.min(under as u64 + on_side + later);
                    }
                }
            }
            Question::Residual(f, left, with_y) => {
                if f > 1 {
                    best = self.least(
                        cluster,
                        q,
                        Question::Residual(f - 1, self.choices(q, f - 1, with_y, total), with_y),
                        whole,
                    )?;
                }
                for [group, rest] in parts(cluster, |_, residue_degree| {
                    residue_degree % f == 0 && left > 0
                }) {
                    self.step()?;
                    if !group.is_empty() && (f > 1 || degree(&group) != whole) {
                        let of_group = self
                            .node(&divided(&group, 1, f), q.saturating_pow(f as u32))?
                            .saturating_mul(f as u64);
                        if of_group < best {
                            let left = (left - 1).min(degree(&rest) as u64);
                            best = best.min(
                                of_group
                                    + self.least(
                                        &rest,
                                        q,
                                        Question::Residual(f, left, with_y),
                                        0,
                                    )?,
                            );
                        }
                    }
                }
            }
        }
        self.known.insert(key, best);
        Ok(best)
    }

    fn choices(&self, q: u64, f: usize, with_y: bool, degree: usize) -> u64 {
        (irreducibles(q, f) - u64::from(f == 1 && !with_y)).min(degree as u64)
    }

    fn node(&mut self, cluster: &Cluster, q: u64) -> Result<u64> {
        match degree(cluster) {
            1 => Ok(0),
            whole => self.least(cluster, q, Question::Polygon(0), whole),
        }
    }
}

/// Times out after `most_steps` ways to part the primes.
pub fn lower_bound(
    p: u64,
    splitting: &[(usize, usize)],
    most_steps: u64,
    budget: &Budget,
) -> Result<u64> {
    let cluster: Cluster = splitting
        .iter()
        .copied()
        .sorted()
        .dedup_with_count()
        .map(|(count, pair)| (pair, count))
        .collect();
    let denominators = (1..=degree(&cluster)).filter(|e| {
        splitting
            .iter()
            .any(|(ramification, _)| ramification % e == 0)
    });
    let mut slopes = denominators
        .flat_map(|e| (1..=e).filter(move |h| h.gcd(&e) == 1).map(move |h| (h, e)))
        .collect_vec();
    slopes.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let most = splitting.iter().map(|(_, f)| *f).max().unwrap_or(1);
    let mut search = Search {
        slopes,
        known: HashMap::new(),
        steps_left: most_steps,
        budget,
    };
    // Modulo p there is no polygon yet, only a choice of factors.
    let factors = Question::Residual(most, search.choices(p, most, true, degree(&cluster)), true);
    search.least(&cluster, p, factors, 0)
}

#[test]
fn a_prime_that_splits_completely_has_engstroms_formula() {
    for (p, n) in [2u64, 3, 5].into_iter().cartesian_product(1..30u64) {
        let formula: u64 = (1..6)
            .map(|k| p.pow(k))
            .filter(|&q| q <= n)
            .map(|q| n / q * (2 * n - q * (n / q + 1)) / 2)
            .sum();
        assert_eq!(
            lower_bound(p, &vec![(1, 1); n as usize], u64::MAX, &Budget::unlimited()),
            Ok(formula),
            "{p} {n}"
        );
    }
    assert_eq!([1, 2, 3, 4, 6].map(|f| irreducibles(2, f)), [2, 1, 2, 3, 9]);
}
