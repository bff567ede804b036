//! Lower convex hulls, drawn falling: the abscissa is the power of φ.

use num_integer::Integer;
use smallvec::SmallVec;

/// A lattice point.
pub type Point = (usize, i64);

/// The vertices of the lower convex hull of points given by rising abscissa.
#[inline]
pub fn lower_hull(points: impl IntoIterator<Item = Point>) -> SmallVec<[Point; 8]> {
    let mut hull = SmallVec::<[Point; 8]>::new();
    for (x, y) in points {
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && i128::from(y1 - y0) * (x - x0) as i128 >= i128::from(y - y0) * (x1 - x0) as i128
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}

/// A side of slope -h/e in lowest terms, with h > 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The upper left end.
    pub start: Point,
    /// The lower right end.
    pub end: Point,
    /// The numerator of the slope, without its sign.
    pub h: i64,
    /// The denominator of the slope.
    pub e: usize,
}

impl Segment {
    #[inline]
    pub(crate) fn new(start: Point, end: Point) -> Self {
        let length = (end.0 - start.0) as i64;
        let height = start.1 - end.1;
        let degree = length.gcd(&height);
        Self {
            start,
            end,
            h: height / degree,
            e: (length / degree) as usize,
        }
    }

    /// The degree of the residual polynomial: one less than the lattice points on the side.
    pub fn degree(&self) -> usize {
        (self.end.0 - self.start.0) / self.e
    }

    /// The lattice points on the side, from the left.
    pub(crate) fn lattice_points(&self) -> impl Iterator<Item = Point> {
        (0..=self.degree()).map(|j| (self.start.0 + j * self.e, self.start.1 - j as i64 * self.h))
    }
}

/// The lattice points on or under a falling polygon, right of the vertical axis and above the
/// last vertex. A polygon that starts at abscissa 1 has a side of infinite slope before it.
#[inline]
pub fn lattice_count(vertices: &[Point]) -> i64 {
    let first = vertices[0];
    let floor = vertices[vertices.len() - 1].1;
    let under = |ends: &[Point]| {
        let length = (ends[1].0 - ends[0].0) as i64;
        let height = ends[0].1 - ends[1].1;
        (length * height - length - height + length.gcd(&height)) / 2 + length * (ends[1].1 - floor)
    };
    first.0 as i64 * (first.1 - floor) + vertices.windows(2).map(under).sum::<i64>()
}

#[test]
fn the_count_agrees_with_counting_point_by_point() {
    let mut random = montes_integer::random::Random::new(1);
    for _ in 0..500 {
        let start = random.below(2) as usize;
        let end = 2 + random.below(9) as usize;
        let points: Vec<Point> = (start..=end)
            .map(|x| (x, if x == end { 3 } else { random.between(4, 30) }))
            .collect();
        // A point is under the hull if it is under every chord that spans it.
        let under = |x: usize, y: i64| {
            let chords = points
                .iter()
                .filter(|a| a.0 <= x)
                .flat_map(|a| points.iter().map(move |b| (a, b)));
            chords
                .filter(|(a, b)| b.0 >= x && b.0 > a.0)
                .all(|(a, b)| (y - a.1) * (b.0 - a.0) as i64 <= (b.1 - a.1) * (x - a.0) as i64)
        };
        let counted = (1..=end)
            .flat_map(|x| (4..=30).map(move |y| (x, y)))
            .filter(|&(x, y)| under(x, y))
            .count();
        assert_eq!(
            lattice_count(&lower_hull(points.iter().copied())),
            counted as i64
        );
    }
}
