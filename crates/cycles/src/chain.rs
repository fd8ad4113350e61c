//! The linear system of a periodic orbit, solved in time proportional to the number of intervals.
//!
//! Each interval's equations involve only its own nodes, the first node of the next, and two
//! numbers p (period and parameter). Two more equations involve everything. Going once round,
//! each interval's nodes are eliminated with pivoting from a small panel, which passes on r rows
//! that link node 0 to the next interval, and the two long rows.
//!
//! A panel's columns are [inner nodes | first node | node 0 | next node | p], and its rows are
//! [the interval's equations | the link | the long rows].

use bifurca_numerics::{Lu, Matrix, add_scaled, dot};

#[derive(Debug)]
pub(crate) struct Chain {
    /// The number of coordinates.
    r: usize,
    /// The number of unknowns and of equations in an interval.
    own: usize,
    panels: Vec<f64>,
    swaps: Vec<usize>,
    /// For each interval, [C | D] by rows, where C·first + D·next = 0 for a free disturbance.
    transfers: Vec<f64>,
    last: Lu,
}

impl Chain {
    pub fn new(r: usize, degree: usize, intervals: usize) -> Self {
        let own = r * degree;
        let panels = vec![0.0; intervals * (own + r + 2) * (own + 2 * r + 2)];
        Self {
            r,
            own,
            panels,
            swaps: vec![0; intervals * own],
            transfers: vec![0.0; intervals * 2 * r * r],
            last: Lu::new(r + 2),
        }
    }

    pub fn width(&self) -> usize {
        self.own + 2 * self.r + 2
    }

    fn size(&self) -> usize {
        (self.own + self.r + 2) * self.width()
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
        let (r, own, width, size, first) =
            (self.r, self.own, self.width(), self.size(), self.column(0));
        // The rows passed on, as [node 0 | next node | p]. At the start the next node is node 0.
        let mut passed = vec![0.0; (r + 2) * (2 * r + 2)];
        for (k, row) in passed.chunks_exact_mut(2 * r + 2).enumerate() {
            match k.checked_sub(r) {
                None => (row[k], row[r + k]) = (1.0, -1.0),
                Some(l) => row[2 * r..].copy_from_slice(&long[l][long[l].len() - 2..]),
            }
        }
        for (i, panel) in self.panels.chunks_exact_mut(size).enumerate() {
            panel.fill(0.0);
            fill(i, panel);
            for (k, (row, from)) in panel[own * width..]
                .chunks_exact_mut(width)
                .zip(passed.chunks_exact(2 * r + 2))
                .enumerate()
            {
                row[own..own + r].copy_from_slice(&from[..r]);
                row[first..own].copy_from_slice(&from[r..2 * r]);
                row[width - 2..].copy_from_slice(&from[2 * r..]);
                if let Some(entries) = k.checked_sub(r).map(|l| &long[l][i * own..(i + 1) * own]) {
                    add_scaled(&mut row[first..own], 1.0, &entries[..r]);
                    row[..first].copy_from_slice(&entries[r..]);
                }
            }
            for k in 0..own {
                if k == first {
                    for (kept, row) in self.transfers[i * 2 * r * r..]
                        .chunks_exact_mut(2 * r)
                        .zip(panel[k * width..own * width].chunks_exact(width))
                    {
                        kept[..r].copy_from_slice(&row[first..own]);
                        kept[r..].copy_from_slice(&row[own + r..own + 2 * r]);
                    }
                }
                let pivot = (k..own + r)
                    .max_by_key(|&row| panel[row * width + k].abs().to_bits())
                    .unwrap_or(k);
                self.swaps[i * own + k] = pivot;
                let (top, below) = panel[k * width..].split_at_mut(width);
                if pivot != k {
                    top[k..].swap_with_slice(&mut below[(pivot - k - 1) * width..][k..width]);
                }
                top[k] = 1.0 / top[k];
                for row in below.chunks_exact_mut(width).filter(|row| row[k] != 0.0) {
                    row[k] *= top[k];
                    let multiplier = row[k];
                    add_scaled(&mut row[k + 1..], -multiplier, &top[k + 1..]);
                }
            }
            for (to, row) in
                passed.chunks_exact_mut(2 * r + 2).zip(panel[own * width..].chunks_exact(width))
            {
                to.copy_from_slice(&row[own..]);
            }
        }
        // After the last interval, the next node is node 0 again.
        let last = self.last.cleared();
        for (k, row) in passed.chunks_exact(2 * r + 2).enumerate() {
            (0..r + 2).for_each(|j| last[(k, j)] = row[r + j] + if j < r { row[j] } else { 0.0 });
        }
        self.last.factor(&[])
    }

    /// Solves in place. The right side has the intervals' equations in order, then the long rows;
    /// the solution has the nodes in order, then p.
    pub fn solve(&self, right: &mut [f64]) {
        let (r, own, width, size, first) =
            (self.r, self.own, self.width(), self.size(), self.column(0));
        let (nodes, p) = right.split_at_mut(right.len() - 2);
        let mut work = vec![0.0; width];
        work[own + r..own + r + 2].copy_from_slice(p);
        for ((panel, swaps), values) in self
            .panels
            .chunks_exact(size)
            .zip(self.swaps.chunks_exact(own))
            .zip(nodes.chunks_exact_mut(own))
        {
            work[..own].copy_from_slice(values);
            for (k, &pivot) in swaps.iter().enumerate() {
                work.swap(k, pivot);
                let value = work[k];
                work.iter_mut()
                    .zip(panel.chunks_exact(width))
                    .skip(k + 1)
                    .for_each(|(entry, row)| *entry -= row[k] * value);
            }
            values.copy_from_slice(&work[..own]);
        }
        self.last.solve(&mut work[own..own + r + 2]);
        p.copy_from_slice(&work[own + r..own + r + 2]);
        work[width - 2..].copy_from_slice(p);
        work.copy_within(own..own + r, own + r);
        for (panel, values) in self.panels.chunks_exact(size).zip(nodes.chunks_exact_mut(own)).rev()
        {
            for (k, row) in panel.chunks_exact(width).take(own).enumerate().rev() {
                work[k] = (values[k] - dot(&row[k + 1..], &work[k + 1..])) * row[k];
            }
            values[..r].copy_from_slice(&work[first..own]);
            values[r..].copy_from_slice(&work[..first]);
            work.copy_within(first..own, own + r);
        }
    }

    /// For each interval, the matrix that carries a disturbance from its start to its end.
    pub fn transfers(&self) -> Vec<Matrix> {
        let (r, mut lu) = (self.r, Lu::new(self.r));
        let transfer = |rows: &[f64]| {
            let mut matrix = Matrix::from_fn(r, r, |i, j| -rows[i * 2 * r + j]);
            lu.cleared()
                .iter_mut()
                .enumerate()
                .for_each(|(k, entry)| *entry = rows[k % r * 2 * r + r + k / r]);
            lu.factor(&[]);
            matrix.as_mut_slice().chunks_exact_mut(r).for_each(|column| lu.solve(column));
            matrix
        };
        self.transfers.chunks_exact(2 * r * r).map(transfer).collect()
    }
}
