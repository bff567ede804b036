//! The sieve of Eratosthenes.

/// The primes of `low..high`, for low ≥ 2.
pub(crate) fn primes_between(low: u64, high: u64) -> Vec<u64> {
    if high <= low {
        return Vec::new();
    }
    // Place i stands for the odd number first + 2i.
    let first = low | 1;
    let mut composite = vec![false; (high + 1 - first) as usize / 2];
    for p in primes_between(3, (high - 1).isqrt() + 1) {
        let start = (first.div_ceil(p) | 1).max(p) * p;
        composite
            .iter_mut()
            .skip((start - first) as usize / 2)
            .step_by(p as usize)
            .for_each(|c| *c = true);
    }
    let odd = composite
        .iter()
        .zip((first..).step_by(2))
        .filter(|(c, _)| !**c)
        .map(|(_, n)| n);
    (low == 2).then_some(2).into_iter().chain(odd).collect()
}

/// The primes up to `bound`, rising. They are sieved a segment at a time, as they are asked for.
pub fn primes_up_to(bound: u64) -> impl Iterator<Item = u64> {
    const FIRST: [u64; 18] = [
        2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61,
    ];
    let end_of = move |low: u64| (low + low.min(1 << 18)).min(bound.saturating_add(1));
    let starts = std::iter::successors(Some(64), move |&low| Some(end_of(low)));
    let rest = starts
        .take_while(move |&low| low <= bound)
        .flat_map(move |low| primes_between(low, end_of(low)));
    FIRST
        .into_iter()
        .take_while(move |&p| p <= bound)
        .chain(rest)
}
