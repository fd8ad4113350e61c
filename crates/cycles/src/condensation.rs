//! The linear system of an orbit, solved in time proportional to the number of intervals.
//!
//! Each interval's equations involve only its own nodes, the first node of the next, and a few
//! numbers p, such as the period and the parameters. The long rows involve everything. Going along
//! the orbit, each interval's nodes are eliminated from a small panel, which passes on r rows that
//! link node 0 to the next interval, and the long rows. A closed orbit has a long row for each
//! number, and an open one has r more, and one more node.
//!
//! A panel's columns are [inner nodes | first node | node 0 | next node | p], and its rows are
//! [the interval's equations | the link | the long rows]. The elimination is Gauss–Jordan's, with
//! pivot rows left where they are, so that all its work is on whole columns of one length.
//!
//! This is the condensation of parameters that the BifurcationKit manual names in "Periodic orbits
//! based on orthogonal collocation", under "Linear solvers".

use bifurca_numerics::{Aligned, Lu, Matrix, add_scaled, vectorised};

/// Columns are padded to a multiple of this many numbers.
const VECTOR: usize = 8;

#[derive(Debug)]
pub(crate) struct Condensation {
    /// The number of coordinates.
    r: usize,
    /// The number of unknowns and of equations in an interval.
    own: usize,
    numbers: usize,
    /// How many long rows there are.
    long: usize,
    /// The length of a column.
    pub height: usize,
    /// By columns. An eliminated column holds the multiples of its pivot row that were subtracted.
    panels: Aligned,
    /// For each panel, the pivot row of each own column, then the rows that are passed on.
    rows: Vec<usize>,
    inverse_pivots: Vec<f64>,
    /// For each interval, [C | D] by columns, where C·first + D·next = 0 for a free disturbance.
    transfers: Vec<f64>,
    last: Lu,
    /// Ones with a zero in the middle: shifted, a mask that leaves out any one row.
    all_but: Vec<f64>,
}

#[inline(always)]
fn subtract(from: &mut [f64], factor: f64, column: &[f64]) {
    for (from, column) in
        from.as_chunks_mut::<VECTOR>().0.iter_mut().zip(column.as_chunks::<VECTOR>().0)
    {
        *from = std::array::from_fn(|i| from[i] - factor * column[i]);
    }
}

impl Condensation {
    pub fn closed(r: usize, degree: usize, intervals: usize, numbers: usize) -> Self {
        Self::new(r, degree, intervals, numbers, numbers)
    }

    pub fn open(r: usize, degree: usize, intervals: usize, numbers: usize) -> Self {
        Self::new(r, degree, intervals, numbers, r + numbers)
    }

    fn new(r: usize, degree: usize, intervals: usize, numbers: usize, long: usize) -> Self {
        let own = r * degree;
        let height = (own + r + long).next_multiple_of(VECTOR);
        Self {
            r,
            own,
            numbers,
            long,
            height,
            panels: Aligned::zeros(intervals * height * (own + 2 * r + numbers)),
            rows: vec![0; intervals * (own + r + long)],
            inverse_pivots: vec![0.0; intervals * own],
            transfers: vec![0.0; intervals * 2 * r * r],
            last: Lu::new(r + long),
            all_but: (0..2 * height).map(|k| f64::from(k != height)).collect(),
        }
    }

    fn is_closed(&self) -> bool {
        self.long == self.numbers
    }

    /// How many rows a panel passes on.
    fn passed(&self) -> usize {
        self.r + self.long
    }

    pub fn width(&self) -> usize {
        self.own + 2 * self.r + self.numbers
    }

    /// The first column of an interval's jth node; the last node is the next interval's first.
    pub fn column(&self, node: usize) -> usize {
        match node * self.r {
            0 => self.own - self.r,
            at if at == self.own => self.own + self.r,
            at => at - self.r,
        }
    }

    /// Begins to factor the system. Each of the `long` rows has an entry for every node in order,
    /// then for p.
    pub fn factoring(&mut self, long: Vec<Vec<f64>>) -> Factoring<'_> {
        let (r, numbers) = (self.r, self.numbers);
        // At first the next node is node 0.
        let passed =
            Matrix::from_fn(self.passed(), 2 * r + numbers, |i, j| match i.checked_sub(r) {
                None => f64::from(j == i) - f64::from(j == r + i),
                Some(l) => {
                    j.checked_sub(2 * r).map_or(0.0, |p| long[l][long[l].len() - numbers + p])
                }
            });
        Factoring { condensation: self, long, passed, interval: 0 }
    }

    #[inline(always)]
    fn panel(&mut self, interval: usize) -> &mut [f64] {
        let size = self.height * self.width();
        &mut self.panels[interval * size..][..size]
    }

    /// Eliminates the nodes of interval i from its panel. The common heights are known to the
    /// compiler, which then keeps a column in registers.
    fn reduce(&mut self, i: usize) {
        vectorised(
            #[inline(always)]
            || match self.height {
                8 => self.reduce_by::<8>(i),
                16 => self.reduce_by::<16>(i),
                24 => self.reduce_by::<24>(i),
                32 => self.reduce_by::<32>(i),
                _ => self.reduce_by::<VECTOR>(i),
            },
        );
    }

    /// The same, in blocks of this many rows.
    #[inline(always)]
    fn reduce_by<const BLOCK: usize>(&mut self, i: usize) {
        let (r, own, height, first) = (self.r, self.own, self.height, self.column(0));
        let (size, count) = (height * self.width(), own + self.passed());
        let (panel, rows) =
            (&mut self.panels[i * size..][..size], &mut self.rows[i * count..][..count]);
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
            let mask = self.all_but[height - row..].as_chunks::<BLOCK>().0;
            for (entries, mask) in column.as_chunks_mut::<BLOCK>().0.iter_mut().zip(mask) {
                *entries = std::array::from_fn(|j| entries[j] * mask[j] * inverse);
            }
            if let (&[column], []) = column.as_chunks::<BLOCK>() {
                for other in others.as_chunks_mut::<BLOCK>().0 {
                    let factor = other[row];
                    for j in 0..BLOCK {
                        other[j] -= factor * column[j];
                    }
                }
            } else {
                for other in others.chunks_exact_mut(height).filter(|other| other[row] != 0.0) {
                    subtract(other, other[row], column);
                }
            }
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
        let (nodes, p) = right.split_at_mut(right.len() - self.long);
        let panels = self
            .panels
            .chunks_exact(height * self.width())
            .zip(self.rows.chunks_exact(own + self.passed()));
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
        let mut known = if self.is_closed() { [&passed[..r], &passed].concat() } else { passed };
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

    /// For each interval, by columns, the matrix that carries a disturbance from its start to its end.
    pub fn transfers(&self) -> Vec<f64> {
        let (r, mut lu, mut all) =
            (self.r, Lu::new(self.r), Vec::with_capacity(self.transfers.len() / 2));
        for both in self.transfers.chunks_exact(2 * r * r) {
            lu.cleared().as_mut_slice().copy_from_slice(&both[r * r..]);
            lu.factor(&[]);
            let start = all.len();
            all.extend(both[..r * r].iter().map(|entry| -entry));
            all[start..].chunks_exact_mut(r).for_each(|column| lu.solve(column));
        }
        all
    }
}

/// A factorisation that takes the intervals in turn.
pub(crate) struct Factoring<'a> {
    condensation: &'a mut Condensation,
    long: Vec<Vec<f64>>,
    /// The rows passed on, with the columns [node 0 | next node | p].
    passed: Matrix,
    interval: usize,
}

impl Factoring<'_> {
    /// The panel, into whose first rows the interval's equations are to be written.
    pub fn cleared_panel(&mut self) -> &mut [f64] {
        let panel = self.condensation.panel(self.interval);
        panel.fill(0.0);
        panel
    }

    /// Eliminates the interval's nodes, and moves on to the next.
    pub fn eliminate(&mut self) {
        let Self { condensation, long, passed, interval } = self;
        let (r, own, height, width, first) = (
            condensation.r,
            condensation.own,
            condensation.height,
            condensation.width(),
            condensation.column(0),
        );
        let (count, i, panel) = (condensation.passed(), *interval, condensation.panel(*interval));
        let target = |j: usize| {
            if j < r {
                own + j
            } else if j < 2 * r {
                first + j - r
            } else {
                own + j
            }
        };
        for (j, from) in passed.as_slice().chunks_exact(count).enumerate() {
            add_scaled(&mut panel[target(j) * height + own..], 1.0, from);
        }
        for (l, row) in long.iter().enumerate() {
            for (node, entry) in row[i * own..][..own].iter().enumerate() {
                panel[if node < r { first + node } else { node - r } * height + own + r + l] +=
                    entry;
            }
        }
        condensation.reduce(i);
        let rows = &condensation.rows[i * (own + count) + own..][..count];
        let columns = condensation.panels[(i * width + own) * height..].chunks_exact(height);
        for (to, column) in passed.as_mut_slice().chunks_exact_mut(count).zip(columns) {
            to.iter_mut().zip(rows).for_each(|(to, &row)| *to = column[row]);
        }
        *interval += 1;
    }

    /// After the last interval of a closed orbit the next node is node 0 again. False if the system is singular.
    pub fn finish(self) -> bool {
        let Self { condensation, long, passed, .. } = self;
        let (r, count, is_closed) =
            (condensation.r, condensation.passed(), condensation.is_closed());
        let last = condensation.last.cleared();
        if is_closed {
            last.copy_from(&passed.columns(r, count));
            add_scaled(last.as_mut_slice(), 1.0, &passed.as_slice()[..r * count]);
        } else {
            last.copy_from(&passed);
            for (l, row) in long.iter().enumerate() {
                (0..r).for_each(|k| last[(r + l, r + k)] += row[row.len() - long.len() + k]);
            }
        }
        condensation.last.factor(&[])
    }
}
