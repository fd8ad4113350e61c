//! Error messages in Spanish, looked up by their English text.
//!
//! The catalogue has the mistakes in plain equations, and the reasons why an analysis does not apply. Each entry is an
//! English line and a Spanish one with the same blanks: `{}` is the user's own text, and `{*}` is another entry or
//! nothing. The first entry that fits is taken.

use crate::Language;

const CATALOGUE: &str = include_str!("spanish.txt");
/// No entry fills a longer line, and the search grows as a power of the length.
const LONGEST: usize = 600;

/// The message in this language if the catalogue has all of it, and otherwise as it is. Its later lines quote the model.
pub fn error_in(language: Language, message: &str) -> String {
    let (first, quoted) = message.split_at(message.find('\n').unwrap_or(message.len()));
    if language != Language::Spanish || first.len() > LONGEST {
        return message.to_owned();
    }
    let after_place = || {
        let (at, _) = first
            .match_indices(": ")
            .find(|own| first[..own.0].ends_with(|c: char| c.is_ascii_digit()))?;
        Some(format!("{}: {}", &first[..at], translated(&first[at + 2..])?))
    };
    after_place()
        .or_else(|| translated(first))
        .map_or_else(|| message.to_owned(), |own| own + quoted)
}

fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut lines = CATALOGUE.lines().filter(|line| !line.is_empty());
    std::iter::from_fn(move || lines.next().zip(lines.next()))
}

fn translated(text: &str) -> Option<String> {
    match text {
        "" => Some(String::new()),
        _ => entries().find_map(|(english, spanish)| filled(english, spanish, text)),
    }
}

/// What stands before the first blank, whether that is an entry itself, and what follows it.
fn at_blank(template: &str) -> Option<(&str, bool, &str)> {
    let (before, rest) = template.split_once('{')?;
    rest.split_once('}').map(|(blank, after)| (before, blank == "*", after))
}

/// The Spanish with what the text has in the blanks of the English, if the text fits that.
fn filled(english: &str, spanish: &str, text: &str) -> Option<String> {
    let Some((before, is_entry, after)) = at_blank(english) else {
        return (english == text).then(|| spanish.to_owned());
    };
    let (text, (ours, _, rest)) = (text.strip_prefix(before)?, at_blank(spanish)?);
    (0..=text.len()).filter_map(|end| text.split_at_checked(end)).find_map(|(blank, later)| {
        let later = filled(after, rest, later)?;
        Some(format!(
            "{ours}{}{later}",
            if is_entry { translated(blank)? } else { blank.to_owned() }
        ))
    })
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn sources(folder: &Path) -> String {
        let read = |path: std::path::PathBuf| match path.extension() {
            _ if path.is_dir() => sources(&path),
            Some(ending) if ending == "rs" => std::fs::read_to_string(path).unwrap(),
            _ => String::new(),
        };
        folder.read_dir().unwrap().map(|own| read(own.unwrap().path())).collect()
    }

    #[test]
    fn each_entry_has_the_same_blanks_twice_and_english_that_the_program_says() {
        let words = |text: &str| {
            String::from_iter(text.chars().filter(|c| !c.is_whitespace() && *c != '\\'))
        };
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let said = words(&["crates", "src"].map(|own| sources(&root.join(own))).concat());
        for (english, spanish) in entries() {
            let [theirs, ours] =
                [english, spanish].map(|own| Vec::from_iter(own.split(['{', '}'])));
            assert!(
                theirs.iter().skip(1).step_by(2).eq(ours.iter().skip(1).step_by(2)),
                "{spanish}"
            );
            assert!(theirs.iter().step_by(2).all(|own| said.contains(&words(own))), "{english}");
        }
    }

    #[test]
    fn a_message_is_translated_whole_or_not_at_all() {
        let spanish = |message| error_in(Language::Spanish, message);
        assert_eq!(
            spanish("C:\\m.txt:1:6: unknown name `name`; did you mean `ñame`?\n  1 | x' = name"),
            "C:\\m.txt:1:6: no se conoce el nombre `name`; ¿quiso decir `ñame`?\n  1 | x' = name"
        );
        assert_eq!(spanish("no parameter varies; new advice"), "no parameter varies; new advice");
    }
}
