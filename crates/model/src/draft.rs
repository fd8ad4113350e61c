//! A model as it was written, before its names are resolved. Every reader produces one.

use std::fmt::{self, Write};

use bifurca_base::Warning;
use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::syntax::{Form, Syntax};

/// Whether the equations are rates of change or the next state.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Kind {
    #[default]
    Flow,
    Map,
}

/// A name and where it was written.
#[derive(Debug, Clone, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self { text: text.to_owned(), span: Span::default() }
    }
}

/// A named quantity, or a function when it has arguments.
#[derive(Debug, Clone, PartialEq)]
pub struct Definition {
    pub name: Name,
    pub arguments: Vec<String>,
    pub body: Syntax,
}

impl Definition {
    /// Whether its body has one of these names, other than as an argument of its own.
    pub(crate) fn uses_any(&self, names: &[String]) -> bool {
        let mut found = false;
        self.body.clone().walk(&mut |part| {
            found |= matches!(&part.form, Form::Name(name) | Form::Call(name, _)
                if names.contains(name) && !self.arguments.contains(name));
        });
        found
    }
}

/// The fields of a model file, in the order given.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Draft {
    pub name: Option<String>,
    pub kind: Kind,
    pub parameters: Vec<(Name, Syntax)>,
    pub definitions: Vec<Definition>,
    pub equations: Vec<(Name, Syntax)>,
    pub initial: Vec<(Name, Syntax)>,
    pub bounds: Vec<(Name, [Syntax; 2])>,
    pub nonnegative: Option<bool>,
    /// Whether the variables are analysed as shares of their total.
    pub proportions: bool,
    /// The variables of period 2π.
    pub angles: Vec<Name>,
    pub infected: Vec<Name>,
    pub new_infections: Vec<(Name, Syntax)>,
    pub r0: Option<Syntax>,
    pub vary: Vec<(Name, [Syntax; 2])>,
    pub forcing_period: Option<Syntax>,
    pub until: Option<Syntax>,
    pub labels: Vec<(Name, String)>,
    /// What each name means, in the author's words.
    pub descriptions: Vec<(Name, String)>,
    /// Names given from outside the file match in any letter case, as XPPAUT's do.
    pub ignores_case: bool,
    pub warnings: Vec<Warning>,
}

impl Draft {
    pub(crate) fn spellings(&self) -> Spellings {
        let inputs = self.equations.iter().chain(&self.parameters).map(|(name, _)| &name.text);
        let (functions, quantities): (Vec<_>, Vec<_>) =
            self.definitions.iter().partition(|d| !d.arguments.is_empty());
        let entry = |name: &String| (name.to_ascii_lowercase(), name.clone());
        Spellings {
            values: inputs.chain(quantities.iter().map(|d| &d.name.text)).map(entry).collect(),
            functions: functions.iter().map(|d| entry(&d.name.text)).collect(),
        }
    }

    /// Spells each name of `syntax` as it was declared, whatever its letter case.
    pub(crate) fn respell(&self, syntax: &mut Syntax, arguments: &[String]) {
        self.spellings().respell(syntax, arguments);
    }
}

/// The declared names of a draft, by their lower case.
pub(crate) struct Spellings {
    values: FxHashMap<String, String>,
    functions: FxHashMap<String, String>,
}

impl Spellings {
    /// The `arguments` of a function come first, and anything undeclared is put in lower case.
    pub fn respell(&self, syntax: &mut Syntax, arguments: &[String]) {
        syntax.walk(&mut |part| match &mut part.form {
            Form::Name(name) => match arguments.iter().find(|a| a.eq_ignore_ascii_case(name)) {
                Some(argument) => name.clone_from(argument),
                None => self.respell_name(name),
            },
            Form::Call(name, _) => spell_as(&self.functions, name),
            _ => {}
        });
    }

    pub fn respell_name(&self, name: &mut String) {
        spell_as(&self.values, name);
    }
}

fn spell_as(declared: &FxHashMap<String, String>, name: &mut String) {
    name.make_ascii_lowercase();
    if let Some(spelling) = declared.get(name) {
        name.clone_from(spelling);
    }
}

/// A bare number where possible, else an expression in quotes.
fn value(syntax: &Syntax) -> String {
    if syntax.magnitude().is_some() { syntax.to_string() } else { format!("\"{syntax}\"") }
}

/// An expression in quotes. `inf` and `NaN` stay bare, because in quotes they would be names.
fn expression(syntax: &Syntax) -> String {
    match syntax.magnitude() {
        Some(number) if !number.is_finite() => syntax.to_string(),
        _ => format!("\"{syntax}\""),
    }
}

fn quoted(text: &str) -> String {
    // On reading, a curly quote may end the text, and line ends are changed.
    let is_fragile = |c: char| c.is_control() || matches!(c, '“' | '”');
    if text.contains('\\') && !text.contains(|c| c == '"' || is_fragile(c)) {
        format!("r\"{text}\"")
    } else {
        let escape = |c: char| match c {
            '"' | '\\' => format!("\\{c}"),
            c if is_fragile(c) => format!("\\u{{{:x}}}", c as u32),
            c => c.to_string(),
        };
        format!("\"{}\"", text.chars().map(escape).collect::<String>())
    }
}

fn table<T>(
    out: &mut impl Write,
    field: &str,
    rows: &[(Name, T)],
    show: impl Fn(&T) -> String,
) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    writeln!(out, "    {field}: {{")?;
    for (name, item) in rows {
        writeln!(out, "        \"{}\": {},", name.text, show(item))?;
    }
    writeln!(out, "    }},")
}

/// Writes the draft as a RON model file.
impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range = |[from, to]: &[Syntax; 2]| format!("({}, {})", value(from), value(to));
        let definitions: Vec<(Name, Syntax)> = (self.definitions.iter())
            .map(|d| match d.arguments.as_slice() {
                [] => (d.name.clone(), d.body.clone()),
                list => (
                    format!("{}({})", d.name.text, list.join(", ")).as_str().into(),
                    d.body.clone(),
                ),
            })
            .collect();
        let list = |names: &[Name]| {
            let quoted = Vec::from_iter(names.iter().map(|name| quoted(&name.text)));
            (!names.is_empty()).then(|| format!("[{}]", quoted.join(", ")))
        };
        let field = |f: &mut fmt::Formatter<'_>, name: &str, text: Option<String>| {
            text.map_or(Ok(()), |text| writeln!(f, "    {name}: {text},"))
        };

        writeln!(f, "Model(")?;
        field(f, "name", self.name.as_deref().map(quoted))?;
        field(f, "kind", (self.kind == Kind::Map).then(|| "Map".to_owned()))?;
        table(f, "parameters", &self.parameters, value)?;
        table(f, "define", &definitions, expression)?;
        table(f, "equations", &self.equations, expression)?;
        table(f, "initial", &self.initial, value)?;
        table(f, "bounds", &self.bounds, range)?;
        field(f, "nonnegative", self.nonnegative.map(|flag| flag.to_string()))?;
        field(f, "proportions", self.proportions.then(|| "true".to_owned()))?;
        field(f, "angles", list(&self.angles))?;
        field(f, "infected", list(&self.infected))?;
        table(f, "new_infections", &self.new_infections, expression)?;
        field(f, "r0", self.r0.as_ref().map(expression))?;
        table(f, "vary", &self.vary, range)?;
        field(f, "forcing_period", self.forcing_period.as_ref().map(value))?;
        field(f, "until", self.until.as_ref().map(value))?;
        table(f, "labels", &self.labels, |tex| quoted(tex))?;
        table(f, "descriptions", &self.descriptions, |words| quoted(words))?;
        field(f, "ignore_case", self.ignores_case.then(|| "true".to_owned()))?;
        writeln!(f, ")")
    }
}
