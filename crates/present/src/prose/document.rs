//! A piece of writing, and its two forms: text for a terminal, and LaTeX.

use crate::phrase::Phrase;

#[derive(Debug, Clone)]
pub(super) enum Block {
    Heading(Phrase),
    Paragraph(Phrase),
    /// A point of a list: its lead, and the sentences that explain it.
    Item(Phrase, Vec<Phrase>),
    /// Displayed equations: each a left side, and the terms between which its right side may break.
    Equations(Vec<(Phrase, Vec<Phrase>)>),
    Matrices(Vec<(Phrase, Vec<Vec<Phrase>>)>),
    /// The first row is the head.
    Table {
        caption: Phrase,
        rows: Vec<Vec<Phrase>>,
    },
    Figure {
        file: String,
        caption: Phrase,
    },
}

const COLUMNS: usize = 100;

/// A phrase in lines, broken only between words and never inside mathematics that fits.
fn wrapped(phrase: &Phrase, indent: &str) -> String {
    let text = phrase.plain().replace(" = ", "\u{a0}=\u{a0}");
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line += word,
            Some(line) if indent.len() + line.chars().count() + word.chars().count() < COLUMNS => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| format!("{indent}{}\n", line.replace('\u{a0}', " "))).collect()
}

fn aligned(rows: &[Vec<Phrase>]) -> Vec<String> {
    let cells: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(Phrase::plain).collect()).collect();
    let width = |k: usize| {
        cells
            .iter()
            .filter_map(|row| row.get(k))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    cells
        .iter()
        .map(|row| {
            row.iter()
                .enumerate()
                .map(|(k, cell)| format!("{cell:0$}", width(k)))
                .collect::<Vec<_>>()
                .join("   ")
        })
        .collect()
}

pub(super) fn terminal(blocks: &[Block]) -> String {
    let mut text = String::new();
    for block in blocks {
        text += &match block {
            Block::Heading(heading) => format!("\n{}\n", heading.plain()),
            Block::Paragraph(paragraph) => wrapped(paragraph, "  "),
            Block::Item(lead, details) => format!(
                "\n{}{}",
                wrapped(lead, "  "),
                details.iter().map(|detail| wrapped(detail, "    ")).collect::<String>()
            ),
            Block::Equations(rows) => (rows.iter())
                .map(|(left, terms)| {
                    format!(
                        "      {} = {}\n",
                        left.plain(),
                        terms.iter().map(Phrase::plain).collect::<String>()
                    )
                })
                .collect(),
            Block::Matrices(all) => (all.iter())
                .flat_map(|(name, rows)| {
                    aligned(rows).into_iter().zip(
                        [name.plain() + " ="].into_iter().chain(std::iter::repeat(String::new())),
                    )
                })
                .map(|(row, name)| format!("      {name:3} [ {row} ]\n"))
                .collect(),
            Block::Table { rows, .. } => {
                aligned(rows).iter().map(|row| format!("      {}\n", row.trim_end())).collect()
            }
            Block::Figure { .. } => String::new(),
        };
    }
    text
}

/// About how many characters wide this TeX is when it is set.
fn printed_length(tex: &str) -> usize {
    let commands: usize = tex
        .split('\\')
        .skip(1)
        .map(|rest| rest.bytes().take_while(u8::is_ascii_alphabetic).count())
        .sum();
    tex.chars().filter(|c| !"{}_^ ".contains(*c)).count().saturating_sub(commands)
        + 2 * tex.matches(['+', '-']).count()
}

/// Displayed mathematics, made smaller if it would be wider than the line.
fn display(tex: &str) -> String {
    format!("\\[\n\\bifurcafit{{$\\displaystyle {tex}$}}\n\\]\n")
}

pub(super) fn latex(blocks: &[Block]) -> String {
    /// Equations and table rows that are kept together on a page.
    const TOGETHER: usize = 14;
    let cells = |row: &Vec<Phrase>, write: fn(&Phrase) -> String| {
        row.iter().map(write).collect::<Vec<_>>().join(" & ")
    };
    let mut text = String::new();
    for (k, block) in blocks.iter().enumerate() {
        let continues = k > 0 && matches!(blocks[k - 1], Block::Equations(_) | Block::Matrices(_));
        text += &match block {
            Block::Heading(heading) => format!("\n\\subsection*{{{}}}\n", heading.latex()),
            Block::Paragraph(paragraph) => {
                format!("{}{}\n", if continues { "" } else { "\n" }, paragraph.latex())
            }
            Block::Item(lead, details) => {
                format!(
                    "\n\\medskip\\noindent{{\\bfseries\\boldmath {}.}}\n{}",
                    lead.latex(),
                    details.iter().map(|detail| detail.latex() + "\n").collect::<String>()
                )
            }
            Block::Equations(rows) => {
                let row = |(left, terms): &(Phrase, Vec<Phrase>)| {
                    let (mut line, mut length) = (format!("{} &= ", left.inner_tex()), 0);
                    for term in terms.iter().map(Phrase::inner_tex) {
                        if length > 0 && length + printed_length(&term) > 58 {
                            (line, length) = (line + " \\\\\n  &\\quad {}", 0);
                        }
                        (length, line) = (length + printed_length(&term), line + &term);
                    }
                    line
                };
                let group = |rows: &[_]| {
                    display(&format!(
                        "\\begin{{aligned}}\n{}\n\\end{{aligned}}",
                        rows.iter().map(row).collect::<Vec<_>>().join(" \\\\[2pt]\n")
                    ))
                };
                rows.chunks(TOGETHER).map(group).collect()
            }
            Block::Matrices(all) => {
                let matrix = |(name, rows): &(Phrase, Vec<Vec<Phrase>>)| {
                    let body = rows
                        .iter()
                        .map(|row| {
                            cells(row, |entry| entry.inner_tex().replacen("\\frac", "\\dfrac", 1))
                        })
                        .collect::<Vec<_>>()
                        .join(" \\\\[8pt]\n");
                    format!(
                        "{} = \\left(\\begin{{array}}{{{}}}\n{body}\n\\end{{array}}\\right)",
                        name.inner_tex(),
                        "c".repeat(rows.len())
                    )
                };
                let written: Vec<String> = all.iter().map(matrix).collect();
                let narrow = all.iter().all(|(_, rows)| rows.len() <= 3);
                if narrow {
                    display(&written.join(", \\qquad\n"))
                } else {
                    written.iter().map(|matrix| display(matrix)).collect()
                }
            }
            Block::Table { caption, rows } => {
                let Some((head, body)) = rows.split_first() else { continue };
                let part = |rows: &[Vec<Phrase>]| {
                    let body: String =
                        rows.iter().map(|row| cells(row, Phrase::latex) + " \\\\\n").collect();
                    let columns = "l".repeat(head.len());
                    format!(
                        "\\begin{{tabular}}[t]{{{columns}}}\n\\toprule\n{} \
                      \\\\\n\\midrule\n{body}\\bottomrule\n\\end{{tabular}}",
                        cells(head, Phrase::latex)
                    )
                };
                let height =
                    body.len().div_ceil(body.len().div_ceil(TOGETHER - 4).clamp(1, 3)).clamp(1, 40);
                let float = |rows: &[Vec<Phrase>]| {
                    let parts = rows.chunks(height).map(part).collect::<Vec<_>>().join("\\qquad\n");
                    format!(
                        "\n\\begin{{table}}[htbp]\n\\centering\n\\caption{{{}}}\n\\smallskip\n\\bifurcafit{{{parts}}}\n\\end{{table}}\n",
                        caption.latex()
                    )
                };
                body.chunks(3 * height).map(float).collect()
            }
            Block::Figure { file, caption } => format!(
                "\n\\begin{{figure}}[htbp]\n\\centering\n\\bifurcafit{{\\includegraphics{{{file}}}}}\n\\caption{{{}}}\n\\end{{figure}}\n",
                caption.latex()
            ),
        };
    }
    text
}
