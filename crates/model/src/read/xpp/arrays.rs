//! Writes arrays out: `x[1..3]'=x[j-1]` is three lines, and so is each line of a `%[1..3]` block.

use super::lines::Line;
use crate::source::Fault;
use crate::{Problem, limits};

/// The first and the last value of `j`.
type Range = [i32; 2];

/// Each `[...]` of a text, brackets included. An inner `[` begins afresh.
fn brackets(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(']')
        .filter(|piece| piece.ends_with(']'))
        .filter_map(|piece| Some(&piece[piece.rfind('[')?..]))
}

fn inside(bracket: &str) -> String {
    bracket[1..bracket.len() - 1].replace(' ', "")
}

fn range(line: &Line) -> Result<Option<Range>, Fault> {
    let mut ranges = brackets(&line.text).filter(|bracket| bracket.contains(".."));
    let Some(bracket) = ranges.next() else { return Ok(None) };
    let written = inside(bracket);
    if let Some(other) = ranges.find(|other| inside(other) != written) {
        return Err(line.mistake("a line can have only one range; write [j] here", other));
    }
    let ends = |(from, to): (&str, &str)| Some([from.parse().ok()?, to.parse().ok()?]);
    match written.split_once("..").and_then(ends) {
        Some(range) => Ok(Some(range)),
        None => Err(line.mistake("a range is two whole numbers, as in x[1..10]", bracket)),
    }
}

/// The number that a subscript stands for. XPPAUT misreads any form but these.
fn subscript(written: &str, j: Option<i32>) -> Option<i64> {
    let number = |text: &str| text.parse::<i32>().ok().map(i64::from);
    if written.contains("..") {
        return j.map(i64::from);
    }
    let Some(rest) = written.strip_prefix('j') else { return number(written) };
    let j = i64::from(j?);
    match rest.split_at_checked(1) {
        Some(("+", step)) => Some(j + number(step)?),
        Some(("-", step)) => Some(j - number(step)?),
        Some(("*", factor)) => Some(j * number(factor)?),
        _ => rest.is_empty().then_some(j),
    }
}

/// The line with each subscript replaced by its digits.
fn element(line: &Line, j: Option<i32>) -> Result<Line, Fault> {
    let mut element = line.element();
    element.in_array = j.is_some();
    let mut rest = line.text.as_str();
    for bracket in brackets(&line.text) {
        let Some(value) = subscript(&inside(bracket), j) else {
            let message = "square brackets hold a subscript: [3] or, in an array, \
                           [j], [j+1], [j-1] or [j*2]; group with ( )";
            return Err(line.mistake(message, bracket));
        };
        let before = bracket.as_ptr().addr() - rest.as_ptr().addr();
        element.copy(line, &rest[..before]);
        element.push(&value.to_string(), line.span(bracket).start);
        rest = &rest[before + bracket.len()..];
    }
    element.copy(line, rest);
    Ok(element)
}

/// The lines written out so far.
#[derive(Default)]
struct Expansion {
    lines: Vec<Line>,
    bytes: usize,
}

impl Expansion {
    fn repeat(&mut self, lines: &[Line], [from, to]: Range) -> Result<(), Fault> {
        let Some(first) = lines.first() else { return Ok(()) };
        let count = from.abs_diff(to) as usize + 1;
        let bytes = lines.iter().map(|line| line.text.len()).sum::<usize>();
        self.bytes = self.bytes.saturating_add(bytes.saturating_mul(count));
        if self.bytes > limits::FILE_BYTES {
            let what = "too many bytes once the arrays are written out";
            let span = first.span(&first.text);
            return Err(Problem::TooLarge { what, limit: limits::FILE_BYTES }.at(span));
        }
        for step in 0..count as i32 {
            let j = if from <= to { from + step } else { from - step };
            for line in lines {
                self.lines.push(element(line, Some(j))?);
            }
        }
        Ok(())
    }
}

pub(super) fn expand(lines: Vec<Line>) -> Result<Vec<Line>, Fault> {
    let is_mark = |line: &Line| line.text.trim_start().starts_with('%');
    let mut expansion = Expansion::default();
    let mut rest = lines.as_slice();
    while let [line, after @ ..] = rest {
        rest = after;
        match (is_mark(line), range(line)?) {
            (true, Some(range)) => {
                let end = after.iter().position(is_mark).filter(|&k| after[k].text.trim() == "%");
                let message = "this block is never closed; end it with a line that holds only %";
                let end = end.ok_or_else(|| line.mistake(message, &line.text))?;
                expansion.repeat(&after[..end], range)?;
                rest = &after[end + 1..];
            }
            (true, None) => {}
            (false, Some(range)) => expansion.repeat(std::slice::from_ref(line), range)?,
            (false, None) => expansion.lines.push(element(line, None)?),
        }
    }
    Ok(expansion.lines)
}
