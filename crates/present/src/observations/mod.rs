//! Observed data, and which of a model's quantities each column is.

mod table;

use std::path::Path;

use bifurca_analysis::Error;
use bifurca_analysis::result::IndexMap;
use bifurca_base::{Particulars, Warning, WarningCode};
use bifurca_model::Source;
use bifurca_plot::Xy;
use serde::{Deserialize, Serialize};

use crate::context::{Context, invalid};

/// What a column of times may be called, in any letter case and with or without a final s.
const TIMES: [&str; 16] = [
    "t",
    "time",
    "tiempo",
    "day",
    "día",
    "dia",
    "week",
    "semana",
    "month",
    "mes",
    "mese",
    "year",
    "año",
    "hour",
    "hora",
    "generation",
];

/// Observations in named columns, to be drawn over a time series or a portrait.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Observations {
    /// The columns of numbers, all as long. An empty cell has none.
    pub columns: IndexMap<String, Vec<Option<f64>>>,
    /// For each column that is not of numbers, where it shows that.
    pub unread: IndexMap<String, String>,
}

/// Reads a CSV file.
pub fn read_observations(path: &Path) -> Result<Observations, Error> {
    if path
        .extension()
        .is_some_and(|own| ["xlsx", "xls", "ods"].iter().any(|kind| own.eq_ignore_ascii_case(kind)))
    {
        return Err(invalid(format!("{} is a workbook; save its sheet as CSV", path.display())));
    }
    let (source, mut all) = (Source::open(path)?, Observations::default());
    for (name, column) in
        table::columns(&source.text).map_err(|why| invalid(format!("{}: {why}", source.name)))?
    {
        match column {
            Ok(numbers) => drop(all.columns.insert(name, numbers)),
            Err(why) => drop(all.unread.insert(name, format!("{}: {why}", source.name))),
        }
    }
    Ok(all)
}

/// A name without its spaces, and without a unit in brackets after it.
fn bare(name: &str) -> String {
    let unit = name
        .find(" (")
        .or(name.find('['))
        .or(name.find("(t)"))
        .filter(|&at| !name[..at].trim_end().ends_with(['+', '-', '*', '/']));
    name[..unit.unwrap_or(name.len())].replace(char::is_whitespace, "")
}

impl Observations {
    fn names(&self) -> impl Iterator<Item = &String> {
        self.columns.keys().chain(self.unread.keys())
    }

    /// The quantity of the model that a column is: its own name or expression, or the one variable that differs
    /// from it only in case.
    fn quantity(context: &Context, column: &str) -> Option<String> {
        let (model, name) = (&context.model, bare(column));
        let of_state = |text: &String| {
            model.expression("", text).is_ok_and(|(_, graph, own)| {
                graph.inputs(&[own]).iter().any(|&k| k < model.variables.len())
            })
        };
        let mut alike = model
            .variables
            .iter()
            .filter(|own| own.to_lowercase() == name.to_lowercase() && name != "t");
        Some(name.clone())
            .filter(of_state)
            .or(alike.next().filter(|_| alike.next().is_none()).cloned())
    }

    /// The quantities that were observed.
    pub(crate) fn quantities(&self, context: &Context) -> Vec<String> {
        self.columns.keys().filter_map(|own| Self::quantity(context, own)).collect()
    }

    fn numbers(&self, name: &String) -> Result<&[Option<f64>], Error> {
        self.columns
            .get(name)
            .map(Vec::as_slice)
            .ok_or_else(|| invalid(self.unread.get(name).cloned().unwrap_or_default()))
    }

    fn column(&self, context: &Context, quantity: &str) -> Result<Option<&[Option<f64>]>, Error> {
        let wanted = quantity.replace(char::is_whitespace, "");
        match Vec::from_iter(
            self.names().filter(|own| Self::quantity(context, own).as_ref() == Some(&wanted)),
        )[..]
        {
            [] => Ok(None),
            [only] => self.numbers(only).map(Some),
            [a, b, ..] => Err(invalid(format!(
                "the data's columns `{a}` and `{b}` could both be {quantity}; rename one"
            ))),
        }
    }

    fn time_column(&self, context: &Context) -> Result<&String, Error> {
        let is_time = |own: &&String| {
            TIMES.contains(&bare(own).to_lowercase().trim_end_matches('s'))
                || bare(own).eq_ignore_ascii_case("mes")
        };
        let all = Vec::from_iter(
            self.names().filter(is_time).filter(|own| Self::quantity(context, own).is_none()),
        );
        match all[..] {
            _ if let Some(own) = all.iter().find(|own| bare(own) == "t") => Ok(own),
            [only] => Ok(only),
            [] => Err(invalid(format!(
                "the data have no column of times among {}; name it t, with numbers in the model's units",
                self.listed()
            ))),
            [a, b, ..] => Err(invalid(format!(
                "the data's columns `{a}` and `{b}` could both be the time; name the right one t"
            ))),
        }
    }

    fn listed(&self) -> String {
        Vec::from_iter(self.names().map(|own| format!("`{own}`"))).join(", ")
    }

    /// That some column is a quantity of the model, and that each such has numbers.
    pub(crate) fn check(&self, context: &Context) -> Result<(), Error> {
        let matched =
            Vec::from_iter(self.names().filter(|own| Self::quantity(context, own).is_some()));
        if matched.is_empty() {
            let variables = context.model.variables.iter().take(8).map(String::as_str);
            return Err(invalid(format!(
                "none of the data's columns {} is named as a variable or a definition of the model; its variables are {}",
                self.listed(),
                Vec::from_iter(variables).join(", ")
            )));
        }
        matched.into_iter().try_for_each(|own| self.numbers(own).map(drop))
    }

    /// Of the columns that stand for nothing in the model, and of those whose names give a unit.
    pub(crate) fn warnings(&self, context: &Context) -> Vec<Warning> {
        let time = self.time_column(context).ok();
        let (drawn, unused): (Vec<_>, Vec<_>) = self
            .names()
            .filter(|&own| Some(own) != time)
            .partition(|own| Self::quantity(context, own).is_some());
        let with_unit =
            |own: &&String| bare(own) != own.replace("(t)", "").replace(char::is_whitespace, "");
        [
            (WarningCode::ColumnsUnused, unused),
            (WarningCode::UnitsNotConverted, drawn.into_iter().filter(with_unit).collect()),
        ]
        .into_iter()
        .filter(|own| !own.1.is_empty())
        .map(|(code, names)| code.of(names))
        .collect()
    }

    /// A warning if no observation is from the times of a solution.
    pub(crate) fn outside(&self, context: &Context, times: &[f64]) -> Option<Warning> {
        let (own, span) =
            (self.numbers(self.time_column(context).ok()?).ok()?, *times.first()?..=*times.last()?);
        (!own.iter().flatten().any(|t| span.contains(t)))
            .then(|| WarningCode::DataOutsideRun.into())
    }

    /// A quantity against time or the horizontal axis that was chosen, if it was observed.
    pub(crate) fn series(
        &self,
        context: &Context,
        quantity: &str,
    ) -> Result<Option<Vec<Xy>>, Error> {
        self.check(context)?;
        let Some(values) = self.column(context, quantity)? else { return Ok(None) };
        let places = match context.options.x.as_ref().filter(|own| own.trim() != "t") {
            Some(x) => self.needed(context, x)?,
            None => self.numbers(self.time_column(context)?)?,
        };
        Ok(Some(paired(places, values)))
    }

    fn needed(&self, context: &Context, axis: &str) -> Result<&[Option<f64>], Error> {
        self.column(context, axis)?.ok_or_else(|| {
            invalid(format!("the data have no column for the axis {axis}, only {}", self.listed()))
        })
    }

    /// The points on these axes. For a cobweb they are each value against the one before.
    pub(crate) fn in_plane(
        &self,
        context: &Context,
        axes: &[String],
        is_cobweb: bool,
    ) -> Result<Vec<Xy>, Error> {
        match axes {
            [x, y] => Ok(paired(self.needed(context, x)?, self.needed(context, y)?)),
            [x] if is_cobweb => {
                self.needed(context, x).map(|own| paired(own, own.get(1..).unwrap_or_default()))
            }
            _ => Err(invalid(
                "a phase line has no place for data; `simulate` draws them against time",
            )),
        }
    }
}

fn paired(x: &[Option<f64>], y: &[Option<f64>]) -> Vec<Xy> {
    x.iter().zip(y).filter_map(|(x, y)| Some([(*x)?, (*y)?])).collect()
}
