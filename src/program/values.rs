//! The values of flags. A number may be any constant expression, such as `1/7`.

use crate::Model;

pub type Setting = (String, f64);
pub type Sides = Vec<f64>;
pub type Start = Vec<Setting>;
pub type Variation = (String, Option<[f64; 2]>);
pub type Comparison = (String, Vec<f64>);

pub fn number(text: &str) -> Result<f64, String> {
    // clap shows the flag and its value, so the place within them is left out.
    Model::constant("", text).map_err(|error| {
        let message = error.to_string();
        let first_line = message.lines().next().unwrap_or_default();
        first_line.split_once(": ").map_or(first_line, |(_, cause)| cause).to_owned()
    })
}

/// A number, or a percentage.
pub fn part(text: &str) -> Result<f64, String> {
    text.trim()
        .strip_suffix('%')
        .map_or_else(|| number(text), |percent| Ok(number(percent)? / 100.0))
}

fn named<'a>(text: &'a str, example: &str) -> Result<(String, &'a str), String> {
    let (name, value) = text.split_once('=').ok_or_else(|| {
        format!(
            "an = is missing; write it as {example}, with no spaces and with a point for decimals"
        )
    })?;
    Ok((name.trim().to_owned(), value))
}

pub fn setting(text: &str) -> Result<Setting, String> {
    let (name, value) = named(text, "beta=0.5")?;
    if value.contains('=') {
        return Err("give one value at a time, as in --set beta=0.5 --set gamma=0.2".to_owned());
    }
    Ok((name, number(value)?))
}

pub fn start(list: &str) -> Result<Start, String> {
    expressions(list).iter().map(|item| setting(item)).collect()
}

pub fn range(text: &str) -> Result<[f64; 2], String> {
    let (from, to) = text
        .split_once(':')
        .ok_or("a range is two numbers with a colon between them, as in 0:1.5")?;
    Ok([number(from)?, number(to)?])
}

/// `1`, or `1x0.5`. The x of `exp` or `max` parts nothing.
pub fn sides(text: &str) -> Result<Sides, String> {
    number(&text.replace('×', "x")).map(|side| vec![side]).or_else(|_| {
        let both = |(at, sign): (usize, &str)| {
            Some(vec![number(&text[..at]).ok()?, number(&text[at + sign.len()..]).ok()?])
        };
        let found = text.match_indices(['x', 'X', '×']).find_map(both);
        found.ok_or_else(|| "a domain is a length, or two as in 1x0.5".to_owned())
    })
}

pub fn variation(text: &str) -> Result<Variation, String> {
    match text.split_once('=') {
        Some((name, ends)) => Ok((name.trim().to_owned(), Some(range(ends)?))),
        None => Ok((text.trim().to_owned(), None)),
    }
}

pub fn comparison(text: &str) -> Result<Comparison, String> {
    let (name, list) = named(text, "k=0.3,0.7,2")?;
    let values =
        expressions(list).iter().map(|value| number(value)).collect::<Result<Vec<_>, _>>()?;
    // `0,3,0,7` is two numbers with decimal commas, and shows itself by repeating a value.
    if (1..values.len()).any(|k| values[..k].contains(&values[k])) {
        return Err(
            "a value is given twice; write decimals with a point, not a comma, as in k=0.3,0.7"
                .to_owned(),
        );
    }
    if values.len() > 7 {
        Err("at most 7 values can be told apart in one figure".to_owned())
    } else {
        Ok((name, values))
    }
}

/// A length with its unit, in points of 1/72 inch.
pub fn length(text: &str) -> Result<f64, String> {
    let units =
        [("cm", 72.0 / 2.54), ("mm", 7.2 / 2.54), ("in", 72.0), ("pt", 72.0 / 72.27), ("bp", 1.0)];
    let (amount, unit) = (units.iter())
        .find_map(|&(name, unit)| Some((text.trim().strip_suffix(name)?, unit)))
        .ok_or("a length needs a unit, as in 12cm, 90mm, 4.5in or 345pt")?;
    Ok(number(amount)? * unit)
}

/// A list split at the commas that are outside brackets.
pub fn expressions(list: &str) -> Vec<String> {
    let mut depth = 0;
    let separates = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    list.split(separates).map(|item| item.trim().to_owned()).collect()
}
