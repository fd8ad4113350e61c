//! What each command of analysis does with a model.

use crate::result::Outcome;
use crate::{Error, Model};

use clap::Parser;

use crate::program::arguments::{Arguments, Command};
use crate::program::common::Common;
use crate::program::drawing::Drawing;

type Analysis = Box<dyn FnOnce(&Model) -> Result<Outcome, Error>>;

pub struct Job {
    pub common: Common,
    pub drawing: Drawing,
    pub analysis: Analysis,
}

impl Job {
    /// That of a command and its flags, for a model that is not read from a file.
    pub fn of(command: &str, flags: &[String]) -> Result<Self, Error> {
        let job = parsed(command, flags)?.job()?;
        job.ok_or_else(|| Error::input(format!("`{command}` is no analysis")))
    }

    fn new<T: Into<Outcome>>(
        common: Common,
        drawing: Drawing,
        analysis: impl FnOnce(&Model) -> Result<T, Error> + 'static,
    ) -> Self {
        Self { common, drawing, analysis: Box::new(|model| analysis(model).map(Into::into)) }
    }
}

pub fn parsed(command: &str, flags: &[String]) -> Result<Command, Error> {
    let words = ["bifurca", command, "model"].into_iter().chain(flags.iter().map(String::as_str));
    let cause = |error: clap::Error| {
        Error::input(error.to_string().lines().next().unwrap_or_default().replace("error: ", ""))
    };
    Arguments::try_parse_from(words).map(|own| own.command).map_err(cause)
}

impl Command {
    /// None for a command that analyses nothing.
    pub fn job(self) -> Result<Option<Job>, Error> {
        Ok(Some(match self {
            Self::Diagram { common, diagram, drawing } => {
                Job::new(common, drawing, move |model| model.diagram_with(&diagram.options()))
            }
            Self::Threshold { common, sampling, drawing } => {
                Job::new(common, drawing, move |model| model.threshold_with(&sampling.options()))
            }
            Self::Theory { common, sampling, drawing } => {
                Job::new(common, drawing, move |model| model.theory(&sampling.options()))
            }
            Self::Equilibria { common, order, along, lang } => {
                let mut options = crate::EquilibriaOptions::default();
                (options.order, options.along) = (order, along);
                Job::new(common, Drawing::in_language(lang), move |model| {
                    model.equilibria_with(&options)
                })
            }
            Self::Simulate { common, spectrum, solutions, drawing } => {
                let mut options = solutions.options(&drawing);
                options.spectrum = spectrum;
                Job::new(common, solutions.data.added(drawing)?, move |model| {
                    model.simulate(&options)
                })
            }
            Self::Portrait { common, solutions, geometry, drawing } => {
                let options = geometry.over(solutions.options(&drawing));
                Job::new(common, solutions.data.added(drawing)?, move |model| {
                    model.portrait(&options)
                })
            }
            Self::Orbits { common, steps, transient, keep, starts, drawing } => {
                let mut options = starts.options(&drawing);
                (options.steps, options.transient, options.keep) = (steps, transient, keep);
                Job::new(common, drawing, move |model| model.orbits(&options, |_, _| {}))
            }
            Self::Curves { common, levels, cycles, drawing } => {
                let mut options = cycles.for_curves();
                options.levels = levels;
                Job::new(common, drawing, move |model| model.curves_with(&options))
            }
            Self::Turing { common, domain, compare, drawing } => {
                let mut options = crate::TuringOptions::default();
                (options.domain, options.compare) = (domain.unwrap_or_default(), compare);
                Job::new(common, drawing, move |model| model.turing(&options))
            }
            Self::Wave { common, speed, drawing } => {
                let mut options = crate::WaveOptions::default();
                options.speed = speed;
                Job::new(common, drawing, move |model| model.wave(&options))
            }
            Self::Resetting { common, stimulus, drawing } => {
                Job::new(common, drawing, move |model| model.resetting(&stimulus.options()))
            }
            Self::Report { common, diagram, sampling, drawing } => {
                Job::new(common, drawing, move |model| {
                    model.report_with(&diagram.options(), &sampling.options())
                })
            }
            _ => return Ok(None),
        }))
    }
}
