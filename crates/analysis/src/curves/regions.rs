//! The regions into which curves cut the unit square, found on a grid.

use std::collections::VecDeque;

use bifurca_numerics::zero_contours;

type Xy = [f64; 2];

const CELLS: usize = 320;
/// Smaller regions are slivers between curves that nearly touch.
const FEWEST_CELLS: usize = 12;

pub(super) struct Patch {
    pub outline: Vec<Xy>,
    /// Points that are far from every curve, the farthest first.
    pub inside: Vec<Xy>,
    /// The indices of the marks that lie in it, clear of every curve and of the frame.
    pub marks: Vec<usize>,
    /// Those that no curve passes through, in order.
    pub cells: Vec<usize>,
}

impl Patch {
    /// The middle of each stretch of it along the line on which one coordinate is held at this share.
    pub fn along(&self, held: usize, share: f64) -> Vec<f64> {
        let line = cell_of([0.0, share]);
        let holds = |&k: &usize| {
            self.cells
                .binary_search(&if held == 0 { line * CELLS + k } else { k * CELLS + line })
                .is_ok()
        };
        let own = Vec::from_iter((0..CELLS).filter(holds));
        own.chunk_by(|a, b| a + 1 == *b)
            .map(|run| (run[0] as f64 + 0.5 * run.len() as f64) / CELLS as f64)
            .collect()
    }
}

fn cell_of(point: Xy) -> usize {
    let [i, j] = point.map(|share| ((share * CELLS as f64) as usize).min(CELLS - 1));
    i * CELLS + j
}

fn neighbours(cell: usize) -> impl Iterator<Item = usize> {
    let (i, j) = (cell / CELLS, cell % CELLS);
    [
        (i > 0).then(|| cell - CELLS),
        (i + 1 < CELLS).then(|| cell + CELLS),
        (j > 0).then(|| cell - 1),
        (j + 1 < CELLS).then(|| cell + 1),
    ]
    .into_iter()
    .flatten()
}

/// Spreads values from the cells in `queue` to those that have none, nearest first.
fn spread(
    values: &mut [Option<usize>],
    mut queue: VecDeque<usize>,
    open: impl Fn(usize) -> bool,
    step: usize,
) {
    while let Some(cell) = queue.pop_front() {
        for next in neighbours(cell).filter(|&next| open(next)) {
            if values[next].is_none() {
                values[next] = values[cell].map(|value| value + step);
                queue.push_back(next);
            }
        }
    }
}

/// The regions of a rectangle, each before any that it encloses. They are given in shares of its sides.
pub(super) fn patches(
    ranges: [[f64; 2]; 2],
    curves: impl Iterator<Item = Vec<Xy>>,
    marks: &[Xy],
) -> Vec<Patch> {
    let shares = |line: &[Xy]| {
        Vec::from_iter(
            line.iter()
                .map(|at| [0, 1].map(|k| (at[k] - ranges[k][0]) / (ranges[k][1] - ranges[k][0]))),
        )
    };
    let (wall, marks) = (walls(&Vec::from_iter(curves.map(|own| shares(&own)))), shares(marks));
    let all = || 0..CELLS * CELLS;
    let (mut owner, mut count) = (vec![None; CELLS * CELLS], 0);
    for cell in all() {
        if !wall[cell] && owner[cell].is_none() {
            owner[cell] = Some(count);
            spread(&mut owner, [cell].into(), |next| !wall[next], 0);
            count += 1;
        }
    }
    let mut depth: Vec<Option<usize>> =
        all().map(|cell| (wall[cell] || neighbours(cell).count() < 4).then_some(0)).collect();
    let edges = all().filter(|&cell| depth[cell].is_some()).collect();
    spread(&mut depth, edges, |_| true, 1);
    let mut members = vec![Vec::new(); count];
    all().for_each(|cell| owner[cell].iter().for_each(|&region| members[region].push(cell)));
    // The cells under the curves go to their neighbours, so that the tints meet.
    spread(&mut owner, all().filter(|&cell| !wall[cell]).collect(), |_| true, 0);

    let patch = |(region, cells): (usize, Vec<usize>)| {
        let outline = outline(&owner, region)?;
        let inside = deepest(cells.clone(), &depth);
        let holds = |&k: &usize| {
            owner[cell_of(marks[k])] == Some(region) && depth[cell_of(marks[k])] > Some(1)
        };
        Some(Patch { outline, inside, cells, marks: (0..marks.len()).filter(holds).collect() })
    };
    let mut patches: Vec<Patch> = members
        .into_iter()
        .enumerate()
        .filter(|(_, cells)| cells.len() >= FEWEST_CELLS)
        .take(100)
        .filter_map(patch)
        .collect();
    patches.sort_by(|a, b| area(&b.outline).total_cmp(&area(&a.outline)));
    patches
}

/// For each cell, whether a curve passes through it.
fn walls(curves: &[Vec<Xy>]) -> Vec<bool> {
    let mut wall = vec![false; CELLS * CELLS];
    for pair in curves.iter().flat_map(|curve| curve.windows(2)) {
        let steps = (3.0 * CELLS as f64 * (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]))
            as usize
            + 1;
        for share in (0..=steps).map(|step| step as f64 / steps as f64) {
            wall[cell_of([0, 1].map(|k| pair[0][k] + share * (pair[1][k] - pair[0][k])))] = true;
        }
    }
    wall
}

/// The outer boundary of a region.
fn outline(owner: &[Option<usize>], region: usize) -> Option<Vec<Xy>> {
    let holds = |[i, j]: [usize; 2]| {
        (1..=CELLS).contains(&i)
            && (1..=CELLS).contains(&j)
            && owner[(i - 1) * CELLS + j - 1] == Some(region)
    };
    let contours = zero_contours([CELLS + 2; 2], |node| f64::from(holds(node)) - 0.5, |_, _| true);
    let outline = contours.into_iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
    // Every few points are enough, and smooth the staircase; those on the frame keep its corners.
    let on_frame =
        |node: &Xy| node.iter().filter(|&&index| index < 1.1 || index > CELLS as f64 - 0.1).count();
    let kept = outline.iter().enumerate().filter(|&(k, node)| {
        k % 3 == 0
            || on_frame(node) == 2
            || on_frame(node) != on_frame(&outline[(k + 1) % outline.len()])
    });
    let outline = kept.map(|(_, node)| node.map(|index| (index - 0.5) / CELLS as f64)).collect();
    Some(outline)
}

/// A few points of these cells that are far from every curve and from each other.
fn deepest(mut cells: Vec<usize>, depth: &[Option<usize>]) -> Vec<Xy> {
    cells.sort_by_key(|&cell| std::cmp::Reverse(depth[cell]));
    let mut inside: Vec<Xy> = Vec::new();
    for &cell in
        cells.iter().filter(|&&cell| 3 * depth[cell].unwrap_or(0) >= depth[cells[0]].unwrap_or(0))
    {
        let point = [cell / CELLS, cell % CELLS].map(|index| (index as f64 + 0.5) / CELLS as f64);
        if inside.len() < 8
            && inside.iter().all(|other| (other[0] - point[0]).hypot(other[1] - point[1]) > 0.12)
        {
            inside.push(point);
        }
    }
    inside
}

/// Twice the area within a closed line.
fn area(outline: &[Xy]) -> f64 {
    outline
        .windows(2)
        .map(|pair| pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0])
        .sum::<f64>()
        .abs()
}
