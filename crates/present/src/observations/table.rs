//! Numbers in columns, as spreadsheets save them.

use bifurca_analysis::result::IndexMap;

/// What spreadsheets and R put in a cell that has no value.
const BLANKS: [&str; 12] =
    ["", "-", "–", "—", ".", "na", "n/a", "nan", "#n/a", "#n/d", "s/d", "null"];

struct Row {
    line: usize,
    cells: Vec<String>,
    /// Whether it has the separator at all.
    is_parted: bool,
}

/// The rows, with quoted cells whole. A space stands for any run of blanks.
fn rows(text: &str, separator: char) -> Vec<Row> {
    let (mut rows, mut line, mut is_quoted) =
        (vec![Row { line: 1, cells: vec![String::new()], is_parted: false }], 1, false);
    for c in text.chars() {
        let (last, cells) = (rows.len() - 1, rows[rows.len() - 1].cells.len() - 1);
        line += usize::from(c == '\n');
        match c {
            '"' => is_quoted = !is_quoted,
            '\n' if !is_quoted => {
                rows.push(Row { line, cells: vec![String::new()], is_parted: false })
            }
            ' ' if separator == ' ' && rows[last].cells[cells].is_empty() => {}
            c if c == separator && !is_quoted => rows[last].cells.push(String::new()),
            c => rows[last].cells[cells].push(c),
        }
    }
    for row in &mut rows {
        row.is_parted = row.cells.len() > 1;
        row.cells.iter_mut().for_each(|own| *own = own.trim().to_owned());
        while row.cells.pop_if(|own| own.is_empty()).is_some() {}
    }
    rows.retain(|row| {
        !row.cells.is_empty() && (!row.cells[0].starts_with('#') || is_blank(&row.cells[0]))
    });
    rows
}

fn is_blank(cell: &str) -> bool {
    BLANKS.contains(&cell.to_lowercase().as_str())
}

/// The cell as a number with this decimal mark. The other mark and spaces may only part thousands.
fn number(cell: &str, mark: char) -> Option<f64> {
    let (text, unit) = cell.strip_suffix('%').map_or((cell, 1.0), |rest| (rest.trim_end(), 0.01));
    let text = text.replace('−', "-");
    let (whole, rest) = text.split_at(text.find([mark, 'e', 'E']).unwrap_or(text.len()));
    let groups = Vec::from_iter(whole.split(['.', ',', ' ', '\u{a0}', '\u{202f}', '\'']));
    let first = groups[0].trim_start_matches(['-', '+']);
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|own| own.len() == 3);
    let value: f64 = (groups.concat() + &rest.replacen(mark, ".", 1))
        .parse()
        .ok()
        .filter(|_| groups.len() == 1 || is_grouped)?;
    value.is_finite().then_some(value * unit)
}

fn is_number(cell: &str) -> bool {
    number(cell, '.').or(number(cell, ',')).is_some()
}

/// The row of names and those under it. The names stand just above the first row that is mostly numbers.
fn headed(rows: &[Row]) -> Option<(&Row, &[Row])> {
    let has_numbers = |row: &Row| {
        2 * row.cells.iter().filter(|own| is_number(own)).count()
            >= row.cells.iter().filter(|own| !is_blank(own)).count().max(1)
    };
    let is_head = |row: &Row| row.cells.len() > 1 && !row.cells.iter().any(|own| is_number(own));
    let first = (1..rows.len()).find(|&k| has_numbers(&rows[k]) && is_head(&rows[k - 1]))?;
    // A second row of words gives the units.
    let has_units = first > 1
        && rows[first - 2].cells.len() == rows[first - 1].cells.len()
        && rows[first - 1].cells.iter().all(|own| own.is_empty() || own.starts_with(['(', '[']));
    Some((&rows[first - 1 - usize::from(has_units)], &rows[first..]))
}

/// The mark that some cell cannot be read without.
fn decimal_mark(rows: &[Row], separator: char) -> Result<char, String> {
    let cells = || rows.iter().flat_map(|row| row.cells.iter().map(move |cell| (row.line, cell)));
    let needing = |mark: char, other: char| {
        cells().find(|(_, own)| number(own, mark).is_some() && number(own, other).is_none())
    };
    let doubtful = cells().find(|(_, own)| number(own, '.') != number(own, ','));
    match (needing('.', ','), needing(',', '.'), doubtful) {
        (Some((a, point)), Some((b, comma)), _) => Err(format!(
            "line {a} has a decimal point in `{point}`, and line {b} a decimal comma in `{comma}`; use one mark throughout"
        )),
        (None, Some(_), _) => Ok(','),
        (None, None, Some((line, cell))) if separator != ',' || cell.contains(',') => Err(format!(
            "line {line}: the mark in `{cell}` could be for decimals or for thousands, and no other number tells which; save the file with no mark for thousands, or give one number another count of decimals"
        )),
        _ => Ok('.'),
    }
}

/// Its numbers, or why it has none.
type Column = Result<Vec<Option<f64>>, String>;

/// Each column by its name.
pub(super) fn columns(text: &str) -> Result<IndexMap<String, Column>, String> {
    let tables = [';', '\t', ',', '|', ' '].map(|separator| (separator, rows(text, separator)));
    let Some((separator, head, body)) = tables
        .iter()
        .find_map(|(separator, rows)| headed(rows).map(|(head, body)| (*separator, head, body)))
    else {
        return Err("no row of column names was found above the numbers; the file should begin like `t,I`, with at least two columns".to_owned());
    };
    if let Some(row) =
        body.iter().find(|row| row.cells.iter().skip(head.cells.len()).any(|own| is_number(own)))
    {
        let cause = if separator == ',' {
            "with decimal commas, part the cells by semicolons"
        } else {
            "give every column a name, or in R write the file with row.names=FALSE"
        };
        return Err(format!(
            "line {} has {} cells under {} names; {cause}",
            row.line,
            row.cells.len(),
            head.cells.len()
        ));
    }
    let is_run_together = |row: &&Row| {
        !row.is_parted && is_number(&row.cells[0]) && row.cells[0].contains([',', ' '])
    };
    if let Some(row) = body.iter().find(is_run_together) {
        return Err(format!(
            "line {}: `{}` could be one number or several; part its cells as the other rows are",
            row.line, row.cells[0]
        ));
    }
    // A note under the table has one cell.
    let body = &body[..body
        .iter()
        .rposition(|row| row.cells.len() > 1 || is_number(&row.cells[0]))
        .map_or(0, |last| last + 1)];
    let (mark, mut all) = (decimal_mark(body, separator)?, IndexMap::new());
    for (k, name) in head.cells.iter().enumerate().filter(|own| !own.1.is_empty()) {
        let value = |row: &Row| match row.cells.get(k).filter(|own| !is_blank(own)) {
            None => Ok(None),
            Some(cell) => number(cell, mark).map(Some).ok_or_else(|| {
                let is_date = cell.matches(['/', '-']).count() == 2;
                format!(
                    "line {}: `{cell}` under `{name}` is {}",
                    row.line,
                    if is_date {
                        "a date; give the time as a number, in the model's units"
                    } else {
                        "not a number"
                    }
                )
            }),
        };
        if all.insert(name.clone(), body.iter().map(value).collect()).is_some() {
            return Err(format!("line {}: two columns are named `{name}`", head.line));
        }
    }
    Ok(all)
}
