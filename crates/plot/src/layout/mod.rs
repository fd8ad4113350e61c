//! From a figure to a page: axes, margins, and a place for every piece of text.

mod cloud;
mod enlargement;
mod grid;
mod labels;
mod legend;
mod network;
mod panel;
mod parts;
mod room;
mod routes;
mod symbols;

use crate::scale::{Scale, Ticks};
use crate::text::Typeset;
use crate::{Axis, Colour, Error, Figure, Frame, Item, Page, Pen, Rect, Text, Xy};
use legend::Entry;
use panel::Drawing;
use room::{Ink, Room};

/// The size of axis labels and titles, and of the text of the page that they go into.
const NORMAL: f64 = 10.0;
/// The size of tick labels, point names and the legend.
pub(crate) const SMALL: f64 = 9.0;
pub(crate) const AXIS: Pen = Pen::solid(Colour::BLACK, 0.5);
pub(crate) const TICK: f64 = 3.0;
/// Between the frame and its tick labels.
pub(crate) const TICK_GAP: f64 = 3.5;
/// Between everything and the edge of the page.
const EDGE: f64 = 1.5;
const LINE: f64 = 12.5;

impl Page {
    /// Lines of text, one under another.
    pub fn of_lines(lines: &[Text]) -> Result<Self, Error> {
        let (mut top, mut size) = (Vec::new(), [0.0, EDGE]);
        for line in lines.iter().rev() {
            let text = line.typeset(LINE)?;
            let [width, height] = text.extent();
            top.push(Item::Text {
                rect: Rect { min: [EDGE, size[1]], max: [EDGE + width, size[1] + height] },
                text,
                turned: false,
                align: 0.0,
            });
            size = [f64::max(size[0], width + 2.0 * EDGE), size[1] + height + 0.5 * LINE];
        }
        Ok(Self {
            name: String::new(),
            size,
            ground: Vec::new(),
            frames: Vec::new(),
            top,
            missing_letters: String::new(),
        })
    }

    /// Lays a figure out.
    pub fn of(figure: &Figure) -> Result<Self, Error> {
        let mut page = match &figure.network {
            Some(network) => network::page(figure, network)?,
            None if !figure.parts.is_empty() => parts::page(figure)?,
            None => enlargement::added(figure, with_axes(figure, true)?.0)?,
        };
        let mut missing: Vec<char> = (page.items())
            .flat_map(|item| {
                if let Item::Text { text, .. } = item {
                    text.missing().collect()
                } else {
                    Vec::new()
                }
            })
            .collect();
        missing.sort_unstable();
        missing.dedup();
        page.missing_letters = String::from_iter(missing);
        Ok(page)
    }
}

/// The page, and the entries of its legend, which are drawn only if it is `with_legend`.
fn with_axes(figure: &Figure, with_legend: bool) -> Result<(Page, Vec<Entry>), Error> {
    let layers = || figure.panels.iter().flat_map(|panel| &panel.layers);
    let x = Scale::fit(&figure.x, panel::contents(layers(), 0, |_| true))?;
    let in_view = |value: f64| (-1e-6..=1.0 + 1e-6).contains(&x.share(x.units(value)));
    let fit = |panel: &crate::Panel| {
        Scale::fit(&panel.y, panel::contents(panel.layers.iter(), 1, in_view))
    };
    let ys = figure.panels.iter().map(fit).collect::<Result<Vec<_>, _>>()?;

    // The legend moves everything else, after which a name may find no room and join it.
    let mut above = Vec::new();
    loop {
        let (page, unplaced) = lay_out(figure, x, &ys, &above)?;
        if !with_legend || unplaced.iter().all(|entry| above.contains(entry)) {
            return Ok((page, unplaced));
        }
        above.extend(
            unplaced.into_iter().filter(|entry| !above.contains(entry)).collect::<Vec<_>>(),
        );
    }
}

fn tick_labels(ticks: &Ticks) -> Result<Vec<Typeset>, Error> {
    ticks.major.iter().map(|(_, label)| label.typeset(SMALL)).collect()
}

fn widest(texts: &[Typeset]) -> f64 {
    texts.iter().map(|text| text.width).fold(0.0, f64::max)
}

/// Text whose box has the point `anchor` (shares of its width and height) at `at`.
fn text_at(text: Typeset, at: Xy, anchor: Xy, turned: bool) -> Item {
    let [length, thickness] = text.extent();
    let size = if turned { [thickness, length] } else { [length, thickness] };
    let rect = Rect::around([0, 1].map(|k| at[k] + (0.5 - anchor[k]) * size[k]), size);
    Item::Text { rect, text, turned, align: anchor[usize::from(turned)] }
}

fn power_label(ticks: &Ticks) -> Result<Option<Typeset>, Error> {
    (ticks.power != 0)
        .then(|| Text::math(format!("{{\\times}}10^{{{}}}", ticks.power)).typeset(SMALL))
        .transpose()
}

/// The most ticks whose labels fit side by side along this length.
fn horizontal_ticks(
    scale: Scale,
    axis: &Axis,
    length: f64,
) -> Result<(Ticks, Vec<Typeset>), Error> {
    let mut most = ((length / 38.0) as usize).clamp(3, 9);
    loop {
        let ticks = scale.ticks(axis, most);
        let labels = tick_labels(&ticks)?;
        let closest = ticks
            .major
            .windows(2)
            .map(|pair| scale.share(pair[1].0) - scale.share(pair[0].0))
            .fold(1.0, f64::min);
        if most == 2 || closest * length > widest(&labels) + 7.0 {
            return Ok((ticks, labels));
        }
        most -= 1;
    }
}

/// The page with these legend entries above the panels, and the entries that it needs.
fn lay_out(
    figure: &Figure,
    x: Scale,
    ys: &[Scale],
    above: &[Entry],
) -> Result<(Page, Vec<Entry>), Error> {
    let width = figure.width;
    let title = figure
        .title
        .as_ref()
        .map_or(Ok(Vec::new()), |title| title.wrapped(NORMAL, width - 2.0 * EDGE))?;
    let x_label = figure.x.label.typeset(NORMAL)?;
    let title_height = LINE * title.len() as f64 + if title.is_empty() { 0.0 } else { 3.0 };
    let legends = Vec::from_iter(
        (0..ys.len()).map(|k| Vec::from_iter(above.iter().filter(|own| own.panel == k).cloned())),
    );
    let legend_heights =
        Vec::from_iter(legends.iter().map(|own| legend::height_above(own, width - 2.0 * EDGE)));
    let header = EDGE + title_height;
    let footer = if figure.bare {
        EDGE
    } else {
        EDGE + x_label.extent()[1].max(9.5) + 5.0 + SMALL + TICK_GAP
    };

    // The vertical axes come first, since their labels set the left margin.
    let aspects: f64 = figure.panels.iter().map(|panel| panel.aspect).sum();
    let rough_height = figure.height.map_or(aspects * width, |height| {
        height - header - footer - legend_heights.iter().map(|own| own + 8.0).sum::<f64>()
    });
    let mut sides = Vec::new();
    for (panel, scale) in figure.panels.iter().zip(ys) {
        let height = rough_height * panel.aspect / aspects;
        let ticks = if figure.bare {
            Ticks::default()
        } else {
            scale.ticks(&panel.y, ((height / 26.0) as usize).clamp(5, 8))
        };
        let headroom = if ticks.power != 0 {
            LINE + 1.0
        } else if sides.is_empty() {
            4.0
        } else {
            if legends[sides.len()].is_empty() { 9.0 } else { 6.0 }
        } + legend_heights[sides.len()];
        sides.push((
            tick_labels(&ticks)?,
            ticks,
            panel.y.label.wrapped(NORMAL, height + 4.0)?,
            headroom,
        ));
    }
    let label_room = |lines: &[Typeset]| {
        lines.iter().filter(|line| line.width > 0.0).map(|line| line.extent()[1] + 2.0).sum::<f64>()
    };
    let numbers = sides.iter().map(|side| widest(&side.0)).fold(0.0, f64::max);
    let names = sides.iter().map(|side| label_room(&side.2)).fold(0.0, f64::max);
    let mut left = EDGE + names + 4.0 + numbers + TICK_GAP;
    let (x_ticks, x_labels) = horizontal_ticks(x, &figure.x, width - left - 10.0)?;
    let overhang = x_ticks.major.last().zip(x_labels.last()).map_or(0.0, |(tick, label)| {
        0.5 * label.width - (1.0 - x.share(tick.0)) * (width - left - 20.0)
    });
    let mut right = width - EDGE - overhang.max(symbols::MARKER_REACH - 1.0);
    let chrome = header + footer + sides.iter().map(|side| side.3).sum::<f64>();
    let (mut height, mut inset) = (figure.height.unwrap_or(chrome + aspects * width), 0.0);
    if let ([y], true) = (ys, figure.isometric) {
        let shape = (y.high - y.low) / (x.high - x.low);
        inset = 0.5 * (right - left - (height - chrome) / shape).max(0.0);
        (left, right, height) =
            (left + inset, right - inset, height.min(chrome + shape * (right - left)));
    }
    if right - left < 30.0
        || figure.panels.iter().any(|panel| (height - chrome) * panel.aspect / aspects < 18.0)
    {
        return Err(Error::TooSmall);
    }

    let mut page = Page {
        name: figure.name.clone(),
        size: [width, height],
        ground: Vec::new(),
        frames: Vec::new(),
        top: Vec::new(),
        missing_letters: String::new(),
    };
    let middle = 0.5 * (left + right);
    for (k, line) in title.into_iter().enumerate() {
        let centre = middle.min(width - EDGE - 0.5 * line.width).max(0.5 * width);
        let baseline = height - EDGE - LINE * k as f64 - 9.3;
        page.top.push(text_at(line.clone(), [centre, baseline - line.depth], [0.5, 0.0], false));
    }
    let label_top = footer - TICK_GAP - SMALL - 4.0;
    page.top.push(text_at(x_label, [middle, label_top], [0.5, 1.0], false));
    page.top.extend(
        power_label(&x_ticks)?
            .filter(|_| !figure.bare)
            .map(|power| text_at(power, [right, label_top + 1.0], [1.0, 1.0], false)),
    );

    let mut frames = Vec::new();
    let mut top = height - header;
    for (k, (y_labels, y_ticks, y_name, headroom)) in sides.into_iter().enumerate() {
        legend::above(
            &legends[k],
            width - 2.0 * EDGE,
            middle,
            if k == 0 { top } else { top - 4.0 },
            &mut page.top,
        );
        top -= headroom;
        let rect = Rect {
            min: [left, top - (height - chrome) * figure.panels[k].aspect / aspects],
            max: [right, top],
        };
        top = rect.min[1];
        page.top.extend(
            power_label(&y_ticks)?
                .map(|power| text_at(power, [left, rect.max[1] + 1.5], [0.0, 0.0], false)),
        );
        let mut edge = EDGE + inset + names - label_room(&y_name);
        for line in y_name.into_iter().filter(|line| line.width > 0.0) {
            let thickness = line.extent()[1];
            page.top.push(text_at(line, [edge, rect.centre()[1]], [0.0, 0.5], true));
            edge += thickness + 2.0;
        }
        let lowest = k + 1 == ys.len();
        let mut frame = Frame {
            rect,
            scales: [x, ys[k]],
            ticks: [x_ticks.clone(), y_ticks],
            furniture: Vec::new(),
            curves: Vec::new(),
        };
        if !figure.bare {
            furnish(&mut frame, [if lowest { x_labels.clone() } else { Vec::new() }, y_labels]);
        }
        frames.push(frame);
    }
    let unplaced = fill_panels(figure, &mut frames, &mut page)?;
    if figure.bare {
        page.ground.extend(frames.drain(..).flat_map(|frame| frame.curves));
    }
    Ok((Page { frames, ..page }, unplaced))
}

/// Draws the box, the ticks and their labels.
fn furnish(frame: &mut Frame, labels: [Vec<Typeset>; 2]) {
    let rect = frame.rect;
    let mut outline = rect.corners();
    outline.push(rect.min);
    frame.furniture.push(Item::Line { points: outline, pen: AXIS });
    for (k, labels) in labels.into_iter().enumerate() {
        let (scale, ticks) = (frame.scales[k], &mut frame.ticks[k]);
        let point = |units: f64, across: f64| {
            let along = rect.min[k] + rect.size()[k] * scale.share(units);
            if k == 0 { [along, across] } else { [across, along] }
        };
        let marks = ticks
            .major
            .iter()
            .map(|tick| (tick.0, TICK))
            .chain(ticks.minor.iter().map(|&units| (units, 0.55 * TICK)));
        for (units, length) in marks.filter(|_| !ticks.named) {
            for (edge, inwards) in [(rect.min[1 - k], length), (rect.max[1 - k], -length)] {
                frame.furniture.push(Item::Line {
                    points: vec![point(units, edge), point(units, edge + inwards)],
                    pen: Pen { width: 0.4, ..AXIS },
                });
            }
        }
        if labels.is_empty() {
            ticks.major.iter_mut().for_each(|tick| tick.1 = Text::default());
        }
        let anchor = if k == 0 { [0.5, 1.0] } else { [1.0, 0.5] };
        let labelled = ticks.major.iter().zip(labels);
        frame.furniture.extend(labelled.map(|(tick, label)| {
            text_at(label, point(tick.0, rect.min[1 - k] - TICK_GAP), anchor, false)
        }));
    }
}

/// Draws the layers. Returns the entries of the legend.
fn fill_panels(
    figure: &Figure,
    frames: &mut [Frame],
    page: &mut Page,
) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    for (panel, (frame, layers)) in
        frames.iter_mut().zip(figure.panels.iter().map(|own| &own.layers)).enumerate()
    {
        let mut room = Room::new(frame.rect);
        for item in &frame.furniture {
            if let Item::Line { points, .. } = item {
                room.take_line(points, Ink::Curve);
            }
        }
        let mut drawing = Drawing { frame, page, room: &mut room, entries: &mut entries, panel };
        drawing.shapes(layers)?;
        drawing.names(layers)?;
        drawing.arrows(layers);
    }
    entries.sort_by_key(Entry::rank);
    Ok(entries)
}
