//! A polygon in characters.

use super::polygon::Picture;
use std::fmt::Write;

const COLUMNS: usize = 64;
const ROWS: i64 = 16;

impl Picture {
    pub fn terminal(&self, out: &mut String) {
        let (low, high) = self.range();
        // Each lattice point has a cell of its own if there is room.
        let columns = if self.width <= COLUMNS {
            self.width * (COLUMNS / self.width.max(1)).min(6)
        } else {
            COLUMNS
        };
        let rows = if high - low <= ROWS {
            (high - low) * (6 / (high - low)).clamp(1, 2)
        } else {
            ROWS
        };
        let exact = self.width <= COLUMNS && high - low <= ROWS;
        let cell = |(x, y): (usize, i64)| {
            let column = (self.shown(x) * columns + self.width / 2) / self.width.max(1);
            (
                column,
                (((y - low) * rows + (high - low) / 2) / (high - low)) as usize,
            )
        };
        let mut grid = vec![vec![' '; columns + 1]; rows as usize + 1];
        for ends in self.vertices.windows(2) {
            let [(c0, r0), (c1, r1)] = [ends[0], ends[1]].map(cell);
            let steps = c0.abs_diff(c1).max(r0.abs_diff(r1)).max(1);
            let between =
                |a: usize, b: usize, k: usize| (a * (steps - k) + b * k + steps / 2) / steps;
            (0..=steps).for_each(|k| grid[between(r0, r1, k)][between(c0, c1, k)] = '·');
        }
        let counted = self
            .counted()
            .filter(|_| exact)
            .flat_map(|(x, heights)| heights.map(move |y| ((x, y), '+')));
        let points = self
            .points
            .iter()
            .filter(|point| point.1 <= high)
            .map(|&point| (point, '○'));
        for (point, mark) in counted
            .chain(points)
            .chain(self.vertices.iter().map(|&vertex| (vertex, '●')))
        {
            let (column, row) = cell(point);
            grid[row][column] = if grid[row][column] == '+' {
                '⊕'
            } else {
                mark
            };
        }

        let margin = high.to_string().len() + 2;
        let heights: Vec<i64> = if high - low <= ROWS {
            (low..=high).collect()
        } else {
            self.vertices.iter().map(|v| v.1).collect()
        };
        for (row, cells) in grid.iter().enumerate().rev() {
            let label = heights
                .iter()
                .find(|&&y| cell((0, y)).1 == row)
                .map_or(String::new(), ToString::to_string);
            let _ = writeln!(
                out,
                "{}",
                format!("{label:>margin$} │ {}", String::from_iter(cells)).trim_end()
            );
        }
        let mut ticks: Vec<usize> = if self.width <= 16 {
            (0..=self.width).collect()
        } else {
            self.vertices.iter().map(|v| v.0).collect()
        };
        ticks.sort_by_key(|&x| self.shown(x));
        let mut labels = String::new();
        for x in ticks {
            let column = cell((x, low)).0;
            if labels.is_empty() || labels.len() < column {
                labels = format!("{labels:column$}{}", self.shown(x));
            }
        }
        let key = match (exact, self.counts) {
            (true, true) => ", + ⊕ counted",
            (true, false) => "",
            (false, _) => ", not to the scale of the lattice",
        };
        let _ = writeln!(out, "{:margin$} └{}", "", "─".repeat(columns + 2));
        let _ = writeln!(
            out,
            "{:margin$}   {labels}   ({}; ● vertex, ○ point{key})",
            "",
            self.abscissa().replace('$', "")
        );
    }
}
