//! The flags of every command that reads a model.

use std::path::PathBuf;

use crate::{Error, Model, Work};
use clap::Args;

use crate::program::values::{self, Setting, Variation};

#[derive(Debug, Args)]
pub struct Common {
    /// A file of plain equations, RON or SBML, or an XPPAUT .ode file
    pub model: PathBuf,
    /// Sets a parameter, or a variable's initial value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::setting)]
    set: Vec<Setting>,
    /// The parameter that varies; without a range, that in which R0 goes from near 0 to about 3
    #[arg(long, value_name = "NAME[=FROM:TO]", value_parser = values::variation)]
    vary: Vec<Variation>,
    /// The infected compartments
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    infected: Vec<String>,
    #[command(flatten)]
    fields: Fields,
    /// The folder for the results [default: outputs/<the file's name>]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Prints the result as JSON, in place of the summary
    #[arg(long)]
    pub json: bool,
}

/// What a model file can also say. XPPAUT and SBML files cannot.
#[derive(Debug, Args)]
struct Fields {
    /// Keeps every variable at or above 0
    #[arg(long, value_name = "BOOL", hide_possible_values = true, help_heading = MODEL)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    nonnegative: Option<bool>,
    /// The interval in which a variable is studied; an end may be inf
    #[arg(long, value_name = "NAME=LOW:HIGH", help_heading = MODEL)]
    bounds: Vec<String>,
    /// A variable's coefficient of diffusion, for `turing` and `wave`
    #[arg(long, value_name = "NAME=VALUE", help_heading = MODEL)]
    diffusion: Vec<String>,
    /// The variables that are angles, of period 2π
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = MODEL)]
    angles: Vec<String>,
    /// Analyses the shares of the total, for a population that grows or shrinks for ever
    #[arg(long, help_heading = MODEL)]
    proportions: bool,
    /// The terms that count as new infection in a compartment
    #[arg(long, value_name = "NAME=TERMS", help_heading = MODEL)]
    new_infections: Vec<String>,
    /// Your own formula for R0, to be checked
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, help_heading = MODEL)]
    r0: Option<String>,
    /// The period with which the equations depend on time
    #[arg(long, value_name = "PERIOD", help_heading = MODEL)]
    forcing_period: Option<String>,
    /// The model's name
    #[arg(long, value_name = "TEXT", help_heading = MODEL)]
    name: Option<String>,
    /// The TeX that stands for a name in figures and reports
    #[arg(long, value_name = "NAME=TEX", alias = "label", help_heading = MODEL)]
    labels: Vec<String>,
    /// What a name means, for the tables of the report
    #[arg(long, value_name = "NAME=TEXT", alias = "description", help_heading = MODEL)]
    descriptions: Vec<String>,
    /// Takes the values of a named set of an XPPAUT file
    #[arg(long = "use", value_name = "SET", help_heading = MODEL)]
    chosen_set: Option<String>,
}

const MODEL: &str = "Model";

fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

impl Common {
    /// The model, changed as the flags say.
    pub fn model(&self, work: &Work) -> Result<Model, Error> {
        let model = match &self.fields.chosen_set {
            Some(set) => Model::open_with_set(&self.model, set)?,
            None => Model::open(&self.model)?,
        };
        self.changed(model, work)
    }

    /// The same changes to a model that has been read.
    pub fn changed(&self, mut model: Model, work: &Work) -> Result<Model, Error> {
        model.set_work(work);
        self.set.iter().try_for_each(|(name, value)| model.set(name, *value))?;
        if !self.infected.is_empty() {
            model.set_infected(&borrowed(&self.infected))?;
        }
        self.fields.apply(&mut model)?;
        if !self.vary.is_empty() {
            model.vary(&Vec::from_iter(
                self.vary.iter().map(|(name, range)| (name.as_str(), *range)),
            ))?;
        }
        Ok(model)
    }

    pub fn folder(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| {
            PathBuf::from("outputs").join(self.model.file_stem().unwrap_or_default())
        })
    }
}

impl Fields {
    fn apply(&self, model: &mut Model) -> Result<(), Error> {
        let nonnegative = self.nonnegative.map(|switch| switch.to_string());
        for (field, texts) in [
            ("nonnegative", nonnegative.as_slice()),
            ("bounds", &self.bounds),
            ("diffusion", &self.diffusion),
            ("new_infections", &self.new_infections),
            ("r0", self.r0.as_slice()),
            ("forcing_period", self.forcing_period.as_slice()),
            ("name", self.name.as_slice()),
            ("labels", &self.labels),
            ("descriptions", &self.descriptions),
        ] {
            texts.iter().try_for_each(|text| model.set_field(field, text))?;
        }
        if !self.angles.is_empty() {
            model.set_angles(&borrowed(&self.angles))?;
        }
        if self.proportions {
            model.set_proportions(true)?;
        }
        Ok(())
    }
}
