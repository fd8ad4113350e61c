//! Where markers or lines hide each other, that part of the first panel is framed, lettered and shown again underneath.

use super::parts::{letter, part_width};
use super::symbols::MARKER_REACH;
use super::with_axes;
use crate::geometry::{along, distance, from_segment, length};
use crate::{Axis, Colour, Error, Figure, Frame, Layer, Page, Panel, Pen, Rect, Xy};

const MOST: usize = 2;
/// More markers than this would pile up in the enlargement too.
const MOST_PILED: usize = 12;
/// In points. Markers that are nearer than the first are one place, and nearer than the second they overlap.
const PILED: [f64; 2] = [2e-4, 1.2 * MARKER_REACH];
/// The least side of the frame that marks an enlarged part.
const LEAST_FRAME: f64 = 12.0;
/// What its letter takes up, with the gap around it.
const LETTER_ROOM: Xy = [18.0, 14.0];

/// In points. Lines that stay nearer than the first for as long as the second cannot be told apart.
const CLOSE_LINES: [f64; 2] = [2.0, 36.0];
/// Their gap is at most this many times narrower than the part that is enlarged, and is best the second in points.
const GAP_SHOWN: [f64; 2] = [22.0, 0.8];
/// The outlines of regions are rough, and would tint the wrong side of a line in a part narrower than this.
const LEAST_TINTED: f64 = 70.0;

/// The pieces of a line, given in the units of the axes, that lie in this part of the page.
fn within(frame: &Frame, part: Rect, line: &[Xy]) -> Vec<Vec<Xy>> {
    part.clip_line(&Vec::from_iter(line.iter().map(|&own| frame.place(own))))
}

/// The parts of the page in which two lines are shown apart, those of the longest stretches first.
fn close_lines(frame: &Frame, [fine, others]: &[Vec<Vec<Xy>>; 2]) -> Vec<Rect> {
    let pieces = |line: &Vec<Xy>| within(frame, frame.rect.grown(-3.0), line);
    let mut lines = Vec::from_iter(fine.iter().flat_map(pieces));
    let (first, mut found) = (lines.len(), Vec::new());
    lines.extend(others.iter().flat_map(pieces));
    for (k, line) in lines[..first].iter().enumerate() {
        let steps =
            Vec::from_iter((0..length(line) as usize).map(|reach| along(line, reach as f64)));
        for other in &lines[k + 1..] {
            let gap = |&at: &Xy| {
                (
                    at,
                    other
                        .windows(2)
                        .map(|own| from_segment(at, own[0], own[1]))
                        .fold(f64::MAX, f64::min),
                )
            };
            for run in Vec::from_iter(steps.iter().map(gap))
                .split(|own| own.1 > CLOSE_LINES[0])
                .filter(|own| own.len() as f64 > CLOSE_LINES[1])
            {
                let best = run.iter().min_by_key(|own| (own.1 - GAP_SHOWN[1]).abs().to_bits());
                // A narrower gap is within the error of the chords, or is that of a curve and its mirror image.
                found.extend(best.filter(|own| own.1 > 0.1 * GAP_SHOWN[1]).map(|&(at, gap)| {
                    (run.len(), Rect::around(at, [GAP_SHOWN[0] * gap, 0.6 * GAP_SHOWN[0] * gap]))
                }));
            }
        }
    }
    found.sort_by_key(|own| std::cmp::Reverse(own.0));
    found.into_iter().map(|own| own.1).collect()
}

/// The places of the markers in each pile, the largest first.
fn piles(frame: &Frame, layers: &[Layer]) -> Vec<Vec<Xy>> {
    let mut piles = Vec::<Vec<Xy>>::new();
    for layer in layers {
        let Layer::Marker { at, name: Some(_), .. } = layer else { continue };
        let at = frame.place(*at);
        if frame.rect.grown(0.01).contains(at)
            && piles.iter().flatten().all(|&own| distance(own, at) > PILED[0])
        {
            let near =
                piles.extract_if(.., |pile| pile.iter().any(|&own| distance(own, at) < PILED[1]));
            let joined = near.flatten().chain([at]).collect();
            piles.push(joined);
        }
    }
    piles.retain(|own| own.len() > 1);
    // Piles whose frames would overlap share one.
    let frame_of = |pile: &[Xy]| Rect::holding(pile.iter().copied()).grown(0.5 * LEAST_FRAME);
    for own in std::mem::take(&mut piles) {
        let near = Vec::from_iter(
            piles.extract_if(.., |other| frame_of(other).overlaps(frame_of(&own))).flatten(),
        );
        piles.push([near, own].concat());
    }
    // Among many, as in the windows of a cascade, only those with a marker that should bear its name stand out.
    let is_named = |pile: &Vec<Xy>| {
        layers.iter().any(|own| matches!(own, Layer::Marker { at, labelled: true, .. } if pile.contains(&frame.place(*at))))
    };
    let are_many = piles.len() > 2 * MOST || piles.iter().any(|own| own.len() > MOST_PILED);
    piles.retain(|own| own.len() <= MOST_PILED && (!are_many || is_named(own)));
    piles.sort_by_key(|own| std::cmp::Reverse((is_named(own), own.len())));
    piles.truncate(MOST);
    piles.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    piles
}

/// The part of the page around a pile. Markers in a row get the height of the lines that pass near them.
fn window(frame: &Frame, layers: &[Layer], pile: &[Xy]) -> Rect {
    let held = Rect::holding(pile.iter().copied());
    let ([width, height], centre) = (held.size(), held.centre());
    let window = Rect::around(
        centre,
        [2.2 * if width > PILED[0] { width } else { 0.01 * height }, 1.6 * height],
    );
    if height > 0.1 * width {
        return window;
    }
    let strip = Rect::around(centre, [window.size()[0], 10.0 * MARKER_REACH]);
    let lines = layers.iter().filter_map(|layer| match layer {
        Layer::Line { points, .. } => Some(within(frame, strip, points)),
        _ => None,
    });
    let seen = Rect::holding(lines.flatten().flatten().chain(window.corners()));
    Rect::around(
        [centre[0], seen.centre()[1]],
        [window.size()[0], (1.15 * seen.size()[1]).max(PILED[0])],
    )
}

/// The side of its letter that faces an outline: that which keeps the letter within the axes, and clear of lines.
fn letter_anchor(frame: &Frame, layers: &[Layer], outline: Rect) -> Xy {
    let faults = |anchor: &Xy| {
        let centre = [0, 1].map(|i| {
            outline.centre()[i] + (0.5 - anchor[i]) * (outline.size()[i] + LETTER_ROOM[i])
        });
        let room = Rect::around(centre, LETTER_ROOM);
        let crosses = |layer: &&Layer| match layer {
            Layer::Line { points, .. } => !within(frame, room, points).is_empty(),
            _ => false,
        };
        let outside = room.corners().into_iter().filter(|&own| !frame.rect.contains(own)).count();
        (outside, layers.iter().filter(crosses).count())
    };
    [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]]
        .into_iter()
        .min_by_key(faults)
        .unwrap_or_default()
}

/// The page of a figure, with enlargements if it asks for them and needs them.
pub(super) fn added(figure: &Figure, plain: Page) -> Result<Page, Error> {
    let (Some(frame), Some(panel), true) =
        (plain.frames.first(), figure.panels.first(), figure.enlarges && figure.height.is_none())
    else {
        return Ok(plain);
    };
    let mut windows = Vec::from_iter(
        piles(frame, &panel.layers).iter().map(|pile| window(frame, &panel.layers, pile)),
    );
    for own in close_lines(frame, &figure.told_apart) {
        let is_apart = windows.len() < MOST
            && windows.iter().all(|other| !other.grown(2.0 * LEAST_FRAME).overlaps(own));
        windows.extend(is_apart.then_some(own));
    }
    let (mut marked, mut row, edge) = (figure.clone(), Vec::new(), frame.rect);
    for (k, window) in windows.iter().enumerate() {
        let window = Rect {
            min: [window.min[0].max(edge.min[0]), window.min[1]],
            max: [window.max[0].min(edge.max[0]), window.max[1]],
        };
        let [low, high] = [window.min, window.max].map(|own| frame.point_at(own));
        let axis = |own: &Axis, k: usize| Axis {
            limits: Some([low[k], high[k]]),
            focus: None,
            log: false,
            flush: true,
            ..own.clone()
        };
        let mut layers = panel.layers.clone();
        let is_tinted = window.size().into_iter().all(|side| side > LEAST_TINTED);
        layers.retain(|own| {
            !matches!(own, Layer::Arrow { .. })
                && (is_tinted || !matches!(own, Layer::Region { .. }))
        });
        let width = if windows.len() == 1 {
            1.35 * part_width(figure.width)
        } else {
            part_width(figure.width)
        };
        let panels = vec![Panel {
            y: axis(&panel.y, 1),
            layers,
            aspect: if windows.len() == 1 { 0.45 } else { 0.6 },
        }];
        let part = Figure {
            title: Some(letter(k)),
            x: axis(&figure.x, 0),
            panels,
            width,
            ..Figure::default()
        };
        let Ok((page, unnamed)) = with_axes(&part, false) else { return Ok(plain) };
        row.push(page);

        // A marker that is named in the enlargement needs no name in the whole.
        let outline =
            Rect::around(window.centre(), window.size().map(|side| side.max(LEAST_FRAME)));
        for layer in &mut marked.panels[0].layers {
            if let Layer::Marker { at, name, labelled, .. } = layer
                && window.contains(frame.place(*at))
            {
                *name =
                    name.take().filter(|own| unnamed.iter().any(|entry| entry.text.source == *own));
                *labelled = false;
            }
        }
        let inner = frame.rect.grown(-0.2);
        let corners = outline
            .corners()
            .into_iter()
            .chain([outline.min])
            .map(|own| [0, 1].map(|i| own[i].clamp(inner.min[i], inner.max[i])));
        let corners = Vec::from_iter(corners.map(|own| frame.point_at(own)));
        let anchor = letter_anchor(frame, &panel.layers, outline);
        let at = corners[[[2, 1], [3, 0]][anchor[0] as usize][anchor[1] as usize]];
        marked.panels[0].layers.extend([
            Layer::line(corners, Pen::solid(Colour::grey(70), 0.4), None),
            Layer::Note { at, text: letter(k), anchor },
        ]);
    }
    if row.is_empty() {
        return Ok(plain);
    }
    // The frames must not change the axes that they were placed by.
    let [low, high] = [frame.rect.min, frame.rect.max].map(|own| frame.point_at(own));
    for (k, axis) in
        [&mut marked.x, &mut marked.panels[0].y].into_iter().enumerate().filter(|own| !own.1.log)
    {
        (axis.limits, axis.flush) = (Some([low[k], high[k]]), true);
    }
    let mut page = with_axes(&marked, true)?.0;
    page.add_row(row);
    Ok(page)
}
