//! A TikZ picture with pgfplots axes. Its text is set by the document, in the document's fonts.

use std::collections::BTreeSet;

use super::decimal;
use crate::layout::{AXIS, SMALL, TICK, TICK_GAP};
use crate::page::PIXELS_PER_POINT;
use crate::{Colour, Frame, Item, Page, Pen, Rect, Xy};

#[derive(Default)]
struct Picture {
    body: String,
    colours: BTreeSet<Colour>,
}

pub(super) fn write(page: &Page) -> String {
    let mut picture = Picture::default();
    page.ground.iter().for_each(|item| picture.item(item));
    page.frames.iter().for_each(|frame| picture.axis(frame));
    page.top.iter().for_each(|item| picture.item(item));
    let colours: String = (picture.colours.iter())
        .map(|&colour @ Colour(r, g, b)| {
            format!("\\definecolor{{{}}}{{RGB}}{{{r},{g},{b}}}\n", colour_name(colour))
        })
        .collect();
    format!(
        "% Drawn by bifurca. Put \\usepackage{{amsmath,pgfplots}} in the preamble, and \\input this file.\n\
         \\begin{{tikzpicture}}[line cap=round, line join=round]\n\\pgfplotsset{{compat=1.15}}\n{colours}\
         \\useasboundingbox (0,0) rectangle {};\n{}\\end{{tikzpicture}}%\n",
        place(page.size),
        picture.body
    )
}

fn colour_name(Colour(r, g, b): Colour) -> String {
    format!("c{r:02X}{g:02X}{b:02X}")
}

fn length(points: f64) -> String {
    format!("{}bp", decimal(points, 2))
}

fn place([x, y]: Xy) -> String {
    format!("({},{})", length(x), length(y))
}

fn font(size: f64) -> String {
    format!("font=\\fontsize{{{size}}}{{{}}}\\selectfont", size + 2.0)
}

/// Items joined by `separator`, a few to the line.
fn in_lines(items: impl Iterator<Item = String>, separator: &str) -> String {
    let items: Vec<String> = items.collect();
    items
        .chunks(5)
        .map(|line| line.join(separator))
        .collect::<Vec<_>>()
        .join(&format!("{}\n  ", separator.trim_end()))
}

impl Picture {
    fn colour(&mut self, colour: Colour) -> String {
        self.colours.insert(colour);
        colour_name(colour)
    }

    fn pen(&mut self, pen: Pen, line: &[Xy]) -> String {
        let pattern: Vec<String> = (pen.pattern(line).iter().zip(["on", "off"].iter().cycle()))
            .map(|(part, word)| format!("{word} {}bp", decimal(*part, 4)))
            .collect();
        let dashes = if pattern.is_empty() {
            String::new()
        } else {
            format!(", dash pattern={}", pattern.join(" "))
        };
        format!("{}, line width={}{dashes}", self.colour(pen.colour), length(pen.width))
    }

    fn item(&mut self, item: &Item) {
        let path = |points: &[Xy]| in_lines(points.iter().copied().map(place), " -- ");
        let text = match item {
            Item::Line { points, pen } => {
                format!("\\draw[{}] {};\n", self.pen(*pen, points), path(points))
            }
            Item::Fill { points, colour } => {
                format!("\\fill[{}] {} -- cycle;\n", self.colour(*colour), path(points))
            }
            Item::Text { rect, text, turned, align } => {
                let anchor = ["base west", "base", "base east"][(2.0 * align) as usize];
                let (at, turn) = match turned {
                    false => ([rect.min[0] + align * text.width, rect.min[1] + text.depth], ""),
                    true => (
                        [rect.max[0] - text.depth, rect.min[1] + align * text.width],
                        ", rotate=90",
                    ),
                };
                format!(
                    "\\node[anchor={anchor}, inner sep=0pt, outer \
                     sep=0pt{turn}, {}] at {} {{{}}};\n",
                    font(text.size),
                    place(at),
                    text.source.to_tex()
                )
            }
            Item::Picture { rect, columns, pixels, palette } => {
                self.dots(*rect, *columns, pixels, palette)
            }
        };
        self.body += &text;
    }

    /// A picture as runs of pixels. They go straight to the output as PDF operators, since TeX could not hold as
    /// many paths of its own. For dvips those are first defined in PostScript.
    fn dots(&mut self, rect: Rect, columns: usize, pixels: &[u8], palette: &[Colour]) -> String {
        let mut text = String::from(
            "\\def\\bifurcadots#1{\\csname pgfsys@invoke\\endcsname{q #1 f Q}}\\def\\bifurcadriver{pgfsys-dvips.def}\n\
             \\ifx\\pgfsysdriver\\bifurcadriver\\def\\bifurcadots#1{\\csname pgfsys@invoke\\endcsname{gsave 2 dict begin\n  \
             /cm {6 array astore concat} def /re {rectfill} def #1 end grestore}}\\fi\n",
        );
        for (index, &colour) in palette.iter().enumerate().skip(1) {
            let mut runs = Vec::new();
            for column in 0..columns {
                let (cells, mut row): (Vec<u8>, _) =
                    (pixels[column..].iter().step_by(columns).copied().collect(), 0);
                for run in cells.chunk_by(|a, b| a == b) {
                    runs.extend(
                        (usize::from(run[0]) == index)
                            .then(|| format!("{column} {row} 1 {} re", run.len())),
                    );
                    row += run.len();
                }
            }
            let (pixel, [left, top]) =
                (1.0 / PIXELS_PER_POINT, [rect.min[0], rect.max[1]].map(|x| decimal(x, 2)));
            text += &format!("\\begin{{scope}}\\pgfsetfillcolor{{{}}}\n", self.colour(colour));
            for batch in runs.chunks(2000) {
                let runs = in_lines(batch.iter().cloned(), " ");
                text +=
                    &format!("\\bifurcadots{{{pixel} 0 0 -{pixel} {left} {top} cm\n  {runs}}}\n");
            }
            text += "\\end{scope}\n";
        }
        text
    }

    fn axis(&mut self, frame: &Frame) {
        // TeX computes with five digits, so each axis is moved and scaled to suit it.
        let [x, y] = [0, 1].map(|k| {
            let scale = frame.scales[k];
            let span = scale.high - scale.low;
            let origin = if scale.low.abs() > 30.0 * span { scale.low } else { 0.0 };
            let unit =
                if (0.1..1e4).contains(&span) { 1.0 } else { 10f64.powf(span.log10().floor()) };
            move |share: f64| {
                decimal(
                    (scale.low - origin + share * span) / unit,
                    (5.5 - (span / unit).log10()) as usize,
                )
            }
        });
        let [width, height] = frame.rect.size().map(length);
        let mut options = format!(
            "at={{{}}}, anchor=south west, scale only axis, width={width}, height={height}, clip=false,\n  \
             axis line style={{line width={}}}, tick style={{black, line width=0.4bp}}, scaled ticks=false,\n  \
             major tick length={}, minor tick length={}, ticklabel shift={},\n  \
             tick label style={{inner sep=0pt, outer sep=0pt, {}}}",
            place(frame.rect.min),
            length(AXIS.width),
            length(TICK),
            length(0.55 * TICK),
            length(TICK_GAP),
            font(SMALL)
        );
        for (k, (name, value)) in [("x", &x), ("y", &y)].into_iter().enumerate() {
            let ticks = &frame.ticks[k];
            let list = |units: Vec<f64>| {
                units
                    .into_iter()
                    .map(|units| value(frame.scales[k].share(units).clamp(0.0, 1.0)))
                    .collect::<Vec<_>>()
                    .join(",")
            };
            let labels: Vec<String> =
                ticks.major.iter().map(|tick| format!("{{{}}}", tick.1.to_tex())).collect();
            let major = list(ticks.major.iter().map(|tick| tick.0).collect());
            options += &format!(
                ",\n  {name}min={}, {name}max={}, {name}tick={{{major}}}, {name}ticklabels={{{},}}",
                value(0.0),
                value(1.0),
                labels.join(",")
            );
            if !ticks.minor.is_empty() {
                options += &format!(", minor {name}tick={{{}}}", list(ticks.minor.clone()));
            }
            if ticks.named {
                options += &format!(", {name}tick style={{draw=none}}");
            }
        }
        self.body += &format!("\\begin{{axis}}[{options}]\n");
        // pgfplots ignores the limits of an axis with no plot in it.
        self.body += &format!(
            "\\addplot[draw=none] coordinates {{({},{}) ({},{})}};\n",
            x(0.0),
            y(0.0),
            x(1.0),
            y(1.0)
        );
        for item in &frame.curves {
            let Item::Line { points, pen } = item else { continue };
            let share =
                |point: &Xy, k: usize| (point[k] - frame.rect.min[k]) / frame.rect.size()[k];
            let coordinates = in_lines(
                points
                    .iter()
                    .map(|point| format!("({},{})", x(share(point, 0)), y(share(point, 1)))),
                " ",
            );
            let pen = self.pen(*pen, points);
            self.body += &format!("\\addplot[{pen}] coordinates {{\n  {coordinates}}};\n");
        }
        self.body += "\\end{axis}\n";
    }
}
