//! What the page may ask. Each question is a command line, but has no room for a flag that names a file.

use crate::result::IndexMap;
use serde::Deserialize;

use crate::Language;

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Want {
    /// The built-in models.
    #[default]
    Gallery,
    /// The names of the model, and its equations typeset.
    Model,
    /// The figures and the summary.
    View,
    /// The result as `--json` gives it.
    Numbers,
    /// The figures or the report, to be kept.
    Files,
    /// The model with the values that are set.
    ModelText,
}

#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Analysis {
    #[default]
    Diagram,
    Threshold,
    Equilibria,
    Simulate,
    Portrait,
    Theory,
    Orbits,
    Curves,
    Turing,
    Wave,
    Resetting,
    Report,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Question {
    pub want: Want,
    /// A question cancels those of its lane that have an earlier turn.
    pub lane: String,
    pub turn: u64,
    /// The name of the model's file, for messages and for its ending. It is never opened.
    pub file: String,
    pub text: String,
    analysis: Analysis,
    set: IndexMap<String, f64>,
    vary: Vec<(String, Option<[f64; 2]>)>,
    no_cycles: bool,
    kick: String,
    until: String,
    domain: String,
    lang: String,
    y: String,
    xlim: Option<[f64; 2]>,
    ylim: Option<[f64; 2]>,
    log_y: bool,
    format: String,
}

/// The shortest text that reads back as this number.
fn number(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e9).contains(&value.abs()) {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

impl Question {
    pub fn language(&self) -> Language {
        if self.lang == "es" { Language::Spanish } else { Language::English }
    }

    /// The command and the flags that decide the result, and then those that only decide how it is shown. Each flag
    /// is joined to its value, so that no value can be taken for another flag.
    pub fn words(&self) -> [Vec<String>; 2] {
        let range = |[from, to]: [f64; 2]| format!("{}:{}", number(from), number(to));
        let text = |flag: &str, own: &String| (!own.is_empty()).then(|| format!("--{flag}={own}"));
        let mut deciding = vec![format!("{:?}", self.analysis).to_lowercase()];
        deciding.extend(
            self.set.iter().map(|(name, &value)| format!("--set={name}={}", number(value))),
        );
        deciding.extend(self.vary.iter().map(|(name, ends)| {
            format!("--vary={name}{}", ends.map_or(String::new(), |own| format!("={}", range(own))))
        }));
        deciding.extend(self.no_cycles.then(|| "--no-cycles".to_owned()));
        let boxes = [("kick", &self.kick), ("until", &self.until), ("domain", &self.domain)];
        deciding.extend(boxes.into_iter().filter_map(|(flag, own)| text(flag, own)));
        let limits = [("x", self.xlim), ("y", self.ylim)]
            .into_iter()
            .filter_map(|(axis, ends)| Some(format!("--{axis}lim={}", range(ends?))));
        let axes = text("y", &self.y)
            .into_iter()
            .chain(limits)
            .chain(self.log_y.then(|| "--log-y".to_owned()));
        let mut showing = Vec::from_iter(
            text("lang", &self.lang).into_iter().chain(text("format", &self.format)),
        );
        // These compute what their axes show.
        if matches!(self.analysis, Analysis::Portrait | Analysis::Orbits) {
            deciding.extend(axes)
        } else {
            showing.extend(axes)
        }
        [deciding, showing]
    }

    /// As it would be typed in a shell.
    pub fn command(&self) -> String {
        let quoted = |word: &str| match word
            .chars()
            .all(|c| c.is_alphanumeric() || "-_=:./,+".contains(c))
        {
            true => word.to_owned(),
            false => format!("'{}'", word.replace('\'', r"'\''")),
        };
        let spelled = |word: &String| match word.split_once('=') {
            Some((flag, value)) if !value.starts_with('-') => format!("{flag} {}", quoted(value)),
            _ => quoted(word),
        };
        let mut words = Vec::from_iter(self.words().concat().iter().map(spelled));
        words.insert(1, quoted(&self.file));
        format!("bifurca {}", words.join(" "))
    }
}
