//! The linear system of a periodic orbit, solved in time proportional to the number of intervals.
//!
//! Each interval's equations involve only its own nodes, the first node of the next, and two
//! numbers p (period and parameter). Two more equations involve everything. Going once round,
//! each interval's nodes are eliminated from a small panel, which passes on r rows that link
//! node 0 to the next interval, and the two long rows.
//!
//! A panel's columns are [inner nodes | first node | node 0 | next node | p], and its rows are
//! [the interval's equations | the link | the long rows]. The elimination is Gauss–Jordan's, with
//! pivot rows left where they are, so that all its work is on whole columns of one length.

use bifurca_numerics::{Aligned, Lu, Matrix, vectorised};

/// Columns are padded to a multiple of this many numbers.
const VECTOR: usize = 8;

#[derive(Debug)]
pub(crate) struct Chain {
    /// The number of coordinates.
    r: usize,
    /// The number of unknowns and of equations in an interval.
    own: usize,
    /// The length of a column.
    pub height: usize,
    /// By columns. An eliminated column holds the multiples of its pivot row that were subtracted.
    panels: Aligned,
    /// For each panel, the pivot row of each own column, then the r + 2 rows that are passed on.
    rows: Vec<usize>,
    inverse_pivots: Vec<f64>,
    /// For each interval, [C | D] by columns, where C·first + D·next = 0 for a free disturbance.
    transfers: Vec<f64>,
    last: Lu,
}

/// Subtracts multiples of `column` from the `others`, each by its entry in `row`. The common
/// lengths are known to the compiler, which keeps the column in registers.
#[inline(always)]
fn eliminate(column: &[f64], row: usize, others: &mut [f64]) {
    #[inline(always)]
    fn with<const HEIGHT: usize>(column: &[f64], row: usize, others: &mut [f64]) {
        let Some(&column) = column.first_chunk::<HEIGHT>() else { return };
        for other in others.as_chunks_mut::<HEIGHT>().0 {
            let factor = other[row];
            for i in 0..HEIGHT {
                other[i] -= factor * column[i];
            }
        }
    }
    match column.len() {
        8 => with::<8>(column, row, others),
        16 => with::<16>(column, row, others),
        24 => with::<24>(column, row, others),
        32 => with::<32>(column, row, others),
        height => {
            for other in others.chunks_exact_mut(height).filter(|other| other[row] != 0.0) {
                let factor = other[row];
                subtract(other, factor, column);
            }
        }
    }
}

#[inline(always)]
fn subtract(from: &mut [f64], factor: f64, column: &[f64]) {
    for (from, column) in
        from.as_chunks_mut::<VECTOR>().0.iter_mut().zip(column.as_chunks::<VECTOR>().0)
    {
        *from = std::array::from_fn(|i| from[i] - factor * column[i]);
    }
}

impl Chain {
    pub fn new(r: usize, degree: usize, intervals: usize) -> Self {
        let own = r * degree;
        let height = (own + r + 2).next_multiple_of(VECTOR);
        Self {
            r,
            own,
            height,
            panels: Aligned::zeros(intervals * height * (own + 2 * r + 2)),
            rows: vec![0; intervals * (own + r + 2)],
            inverse_pivots: vec![0.0; intervals * own],
            transfers: vec![0.0; intervals * 2 * r * r],
            last: Lu::new(r + 2),
        }
    }

    pub fn width(&self) -> usize {
        self.own + 2 * self.r + 2
    }

    /// The first column of an interval's jth node; the last node is the next interval's first.
    pub fn column(&self, node: usize) -> usize {
        match node * self.r {
            0 => self.own - self.r,
            at if at == self.own => self.own + self.r,
            at => at - self.r,
        }
    }

    /// Factors the system. `fill` writes an interval's equations into the first rows of its zeroed
    /// panel. Each of the `long` rows has an entry for every node in order, then for p.
    pub fn factor(&mut self, long: [&[f64]; 2], mut fill: impl FnMut(usize, &mut [f64])) -> bool {
        let (r, own, height, width, first) =
            (self.r, self.own, self.height, self.width(), self.column(0));
        // The rows passed on, by columns [node 0 | next node | p]. At first the next node is node 0.
        let mut passed = Matrix::from_fn(r + 2, 2 * r + 2, |i, j| match i.checked_sub(r) {
            None => f64::from(j == i) - f64::from(j == r + i),
            Some(l) => j.checked_sub(2 * r).map_or(0.0, |p| long[l][long[l].len() - 2 + p]),
        });
        for i in 0..self.inverse_pivots.len() / own {
            let panel = &mut self.panels[i * height * width..][..height * width];
            panel.fill(0.0);
            fill(i, panel);
            let targets = (own..own + r).chain(first..own).chain(width - 2..width);
            for (from, j) in passed.as_slice().chunks_exact(r + 2).zip(targets) {
                panel[j * height + own..].iter_mut().zip(from).for_each(|(to, from)| *to = *from);
            }
            for (l, row) in long.iter().enumerate() {
                for (entry, j) in row[i * own..].iter().zip((first..own).chain(0..first)) {
                    panel[j * height + own + r + l] += entry;
                }
            }
            vectorised(
                #[inline(always)]
                || self.reduce(i),
            );
            let (panel, rows) =
                (&self.panels[i * height * width..], &self.rows[i * (own + r + 2) + own..]);
            for (to, column) in passed
                .as_mut_slice()
                .chunks_exact_mut(r + 2)
                .zip(panel[own * height..].chunks_exact(height))
            {
                to.iter_mut().zip(rows).for_each(|(to, &row)| *to = column[row]);
            }
        }
        // After the last interval, the next node is node 0 again.
        let last = self.last.cleared();
        last.copy_from(&passed.columns(r, r + 2));
        last.iter_mut()
            .zip(&passed.as_slice()[..r * (r + 2)])
            .for_each(|(entry, own)| *entry += own);
        self.last.factor(&[])
    }

    /// Eliminates the nodes of interval i from its panel.
    #[inline(always)]
    fn reduce(&mut self, i: usize) {
        let (r, own, height, first) = (self.r, self.own, self.height, self.column(0));
        let panel =
            &mut self.panels[i * height * (own + 2 * r + 2)..][..height * (own + 2 * r + 2)];
        let rows = &mut self.rows[i * (own + r + 2)..][..own + r + 2];
        rows.iter_mut().enumerate().for_each(|(k, row)| *row = k);
        for k in 0..own {
            if k == first {
                let kept = self.transfers[i * 2 * r * r..].chunks_exact_mut(r);
                for (j, kept) in (first..own).chain(own + r..own + 2 * r).zip(kept) {
                    kept.iter_mut()
                        .zip(&rows[k..])
                        .for_each(|(to, row)| *to = panel[j * height + row]);
                }
            }
            let (column, others) = panel[k * height..].split_at_mut(height);
            // The size of each candidate, with its place in the low bits. The link has no inner node.
            let candidates =
                rows[..if k < first { own } else { own + r }].iter().enumerate().skip(k);
            let keys = candidates
                .map(|(place, &row)| column[row].abs().to_bits() & !0xf_ffff | place as u64);
            rows.swap(k, (keys.fold(0, u64::max) & 0xf_ffff) as usize);
            let (row, inverse) = (rows[k], 1.0 / column[rows[k]]);
            self.inverse_pivots[i * own + k] = inverse;
            for (part, entries) in column.as_chunks_mut::<VECTOR>().0.iter_mut().enumerate() {
                *entries = std::array::from_fn(|j| {
                    if part * VECTOR + j == row { 0.0 } else { entries[j] * inverse }
                });
            }
            eliminate(column, row, others);
        }
    }

    /// Solves in place. The right side has the intervals' equations in order, then the long rows;
    /// the solution has the nodes in order, then p.
    pub fn solve(&self, right: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || self.substitute(right),
        );
    }

    #[inline(always)]
    fn substitute(&self, right: &mut [f64]) {
        let (r, own, height, first) = (self.r, self.own, self.height, self.column(0));
        let (nodes, p) = right.split_at_mut(right.len() - 2);
        let panels = self
            .panels
            .chunks_exact(height * self.width())
            .zip(self.rows.chunks_exact(own + r + 2));
        let mut sides = Aligned::zeros(panels.len() * height);
        let mut passed = [vec![0.0; r], p.to_vec()].concat();
        for (((panel, rows), values), side) in
            panels.clone().zip(nodes.chunks_exact(own)).zip(sides.chunks_exact_mut(height))
        {
            side[..own].copy_from_slice(values);
            side[own..].iter_mut().zip(&passed).for_each(|(to, from)| *to = *from);
            for (column, &row) in panel.chunks_exact(height).zip(&rows[..own]) {
                subtract(side, side[row], column);
            }
            passed.iter_mut().zip(&rows[own..]).for_each(|(to, &row)| *to = side[row]);
        }
        self.last.solve(&mut passed);
        p.copy_from_slice(&passed[r..]);
        // Node 0, the next node and p.
        let mut known = [&passed[..r], &passed].concat();
        let unknown = nodes.chunks_exact_mut(own).zip(self.inverse_pivots.chunks_exact(own));
        for (((panel, rows), (values, inverses)), side) in
            panels.zip(unknown).zip(sides.chunks_exact_mut(height)).rev()
        {
            for (column, &value) in panel[own * height..].chunks_exact(height).zip(&known) {
                subtract(side, value, column);
            }
            for (value, k) in values.iter_mut().zip((first..own).chain(0..first)) {
                *value = side[rows[k]] * inverses[k];
            }
            known[r..].iter_mut().zip(&values[..r]).for_each(|(to, from)| *to = *from);
        }
    }

    /// For each interval, the matrix that carries a disturbance from its start to its end.
    pub fn transfers(&self) -> Vec<Matrix> {
        let (r, mut lu) = (self.r, Lu::new(self.r));
        let transfer = |both: &[f64]| {
            let mut matrix = -Matrix::from_column_slice(r, r, &both[..r * r]);
            lu.cleared().copy_from_slice(&both[r * r..]);
            lu.factor(&[]);
            matrix.as_mut_slice().chunks_exact_mut(r).for_each(|column| lu.solve(column));
            matrix
        };
        self.transfers.chunks_exact(2 * r * r).map(transfer).collect()
    }
}
