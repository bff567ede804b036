//! Lists of ring elements.

use smallvec::SmallVec;

/// A short list lies on the stack.
pub type Sequence<E> = SmallVec<[E; 8]>;

/// The list of these coefficients. A short one is filled in place, which is much quicker than
/// collecting it.
#[inline(always)]
pub fn build<E: Clone + Default>(
    len: usize,
    mut coefficient: impl FnMut(usize) -> E,
) -> Sequence<E> {
    let mut f = if len <= 8 {
        Sequence::from_buf_and_len(Default::default(), len)
    } else {
        Sequence::from_vec(vec![E::default(); len])
    };
    f.iter_mut()
        .enumerate()
        .for_each(|(k, c)| *c = coefficient(k));
    f
}

#[inline(always)]
pub fn copy<E: Clone + Default>(f: &[E]) -> Sequence<E> {
    if f.len() <= 8 {
        Sequence::from_buf_and_len(
            std::array::from_fn(|k| f.get(k).cloned().unwrap_or_default()),
            f.len(),
        )
    } else {
        Sequence::from_vec(f.to_vec())
    }
}

pub fn part<E>(mut whole: Sequence<E>, wanted: std::ops::Range<usize>) -> Sequence<E> {
    whole.truncate(wanted.end);
    whole.drain(..wanted.start);
    whole
}
