//! A model, and the analyses that it can be asked for.

use std::path::Path;

use bifurca_analysis as analysis;
use bifurca_base::{Particulars, WarningCode};
use bifurca_model::{InputError, PlainText, Source};

use crate::result::{
    Curves, Diagram, Equilibria, IndexMap, ModelFormat, Orbits, Portrait, Report, Simulation,
    Theory, Threshold,
};
use crate::result::{Resetting, Turing, Wave};
use crate::wording::{Worded, worded};
use crate::{CurvesOptions, EquilibriaOptions, ResettingOptions, TuringOptions, WaveOptions};
use crate::{
    DiagramOptions, Error, FigureOptions, Language, Progress, Stage, ThresholdOptions, TimeOptions,
    Work,
};

/// A model that has been read and checked. Printed, it is the text of a RON model file.
#[derive(Debug, Clone)]
pub struct Model {
    model: bifurca_model::Model,
    /// The model's warnings in English.
    warnings: Vec<String>,
    work: Work,
}

impl Model {
    fn of(model: bifurca_model::Model) -> Self {
        Self {
            warnings: worded(&model.warnings, Language::English, model.draft.format),
            model,
            work: Work::new(),
        }
    }

    fn edit(
        &mut self,
        change: impl FnOnce(&mut bifurca_model::Model) -> Result<(), InputError>,
    ) -> Result<(), Error> {
        change(&mut self.model).map_err(Error::of_input)?;
        self.warnings = worded(&self.model.warnings, Language::English, self.format());
        Ok(())
    }

    /// Reads a file of plain equations, RON or SBML, or an XPPAUT `.ode` file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        bifurca_model::Model::open(path.as_ref()).map(Self::of).map_err(Error::of_input)
    }

    /// Reads an XPPAUT file with the values of one of its named sets.
    pub fn open_with_set(path: impl AsRef<Path>, set: &str) -> Result<Self, Error> {
        let read = |source| bifurca_model::Model::read_with_set(source, Some(set));
        Source::open(path.as_ref()).and_then(read).map(Self::of).map_err(Error::of_input)
    }

    /// Reads the text of a model file. `file_name` appears in messages and, if it ends in `.ode`,
    /// says that the text is XPPAUT's.
    pub fn parse(file_name: &str, text: &str) -> Result<Self, Error> {
        bifurca_model::Model::read(Source::new(file_name, text))
            .map(Self::of)
            .map_err(Error::of_input)
    }

    /// The value of a constant expression such as `1/(70*365)`. `origin` names it in messages.
    pub fn constant(origin: &str, text: &str) -> Result<f64, Error> {
        bifurca_model::Model::constant(origin, text).map_err(Error::of_input)
    }

    /// The name that its results and figures carry.
    pub fn name(&self) -> &str {
        &self.model.name
    }

    /// The format in which it was written.
    pub fn format(&self) -> ModelFormat {
        self.model.draft.format
    }

    /// The text of a file of plain equations that gives this model again.
    pub fn to_plain_text(&self) -> String {
        PlainText(&self.model.draft).to_string()
    }

    /// The variables, in the order of the equations.
    pub fn variables(&self) -> &[String] {
        &self.model.variables
    }

    /// Each parameter with its present value, in the order given.
    pub fn parameters(&self) -> IndexMap<String, f64> {
        self.model.parameters.iter().cloned().zip(self.model.values.iter().copied()).collect()
    }

    /// The initial value of each variable.
    pub fn initial(&self) -> Vec<f64> {
        self.model.initial_state()
    }

    /// The infected compartments.
    pub fn infected(&self) -> Vec<&str> {
        self.model.infected.iter().map(|&i| self.model.variables[i].as_str()).collect()
    }

    /// Lets the analyses of this model, and of its later clones, be watched and cancelled through `work`.
    pub fn set_work(&mut self, work: &Work) {
        self.work = work.clone();
    }

    /// What was doubtful in the file, though not wrong. Every result repeats these.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Sets a parameter, or the initial value of a variable.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), Error> {
        self.edit(|model| model.set(name, value))
    }

    /// Sets `name`, `nonnegative`, `bounds`, `diffusion`, `new_infections`, `r0`, `forcing_period`, `until`, `labels`
    /// or `descriptions`. The text is written as in a file of plain equations, such as `x = 0:1` for
    /// `bounds`. The rows of a table that it does not name stay.
    pub fn set_field(&mut self, field: &str, text: &str) -> Result<(), Error> {
        self.edit(|model| model.set_field(field, text))
    }

    /// Replaces the infected compartments.
    pub fn set_infected(&mut self, names: &[&str]) -> Result<(), Error> {
        self.edit(|model| model.set_infected(names))
    }

    /// Replaces the variables that are angles, of period 2π.
    pub fn set_angles(&mut self, names: &[&str]) -> Result<(), Error> {
        self.edit(|model| model.set_angles(names))
    }

    /// Chooses whether the variables are analysed as shares of their total. That needs equations
    /// that are homogeneous of degree one.
    pub fn set_proportions(&mut self, proportions: bool) -> Result<(), Error> {
        self.edit(|model| model.set_proportions(proportions))
    }

    /// Replaces the parameters that vary. One without a range gets that in which R0 goes from near
    /// 0 to about 3.
    pub fn vary(&mut self, parameters: &[(&str, Option<[f64; 2]>)]) -> Result<(), Error> {
        let mut ranges = Vec::new();
        for &(name, range) in parameters {
            self.edit(|model| model.free(name))?;
            let parameter = self.model.parameter(name).map_err(Error::of_input)?;
            let telling = || {
                analysis::telling_range(&self.model, parameter, &self.work.0)
                    .map(|range| [range.low, range.high])
            };
            let range = range.map_or_else(|| self.work.0.attempt(telling), |given| Some(Ok(given)));
            let [from, to] = range.ok_or(Error::Cancelled)?.map_err(Error::of_analysis)?;
            ranges.push((parameter, from, to));
        }
        self.edit(|model| model.set_vary(&ranges))
    }

    /// Finds mistakes in the model's labels and in the options before any time is spent computing.
    pub fn check_figure(&self, options: &FigureOptions) -> Result<(), Error> {
        bifurca_present::check_options(&self.model, options).map_err(Error::of_analysis)
    }

    /// Every branch and bifurcation as the first parameter of `vary` changes.
    pub fn diagram(&self) -> Result<Diagram, Error> {
        self.diagram_with(&DiagramOptions::default())
    }

    /// [`Self::diagram`], with a choice of what it includes.
    pub fn diagram_with(&self, options: &DiagramOptions) -> Result<Diagram, Error> {
        finished(analysis::diagram(&self.to_compare(&options.compare)?, options, &self.work.0))
    }

    /// The model, with a parameter for what is compared.
    fn to_compare(
        &self,
        compare: &Option<(String, Vec<f64>)>,
    ) -> Result<bifurca_model::Model, Error> {
        let mut model = self.model.clone();
        compare.iter().try_for_each(|(name, _)| model.free(name)).map_err(Error::of_input)?;
        Ok(model)
    }

    /// R0, and what happens at R0 = 1.
    pub fn threshold(&self) -> Result<Threshold, Error> {
        self.threshold_with(&ThresholdOptions::default())
    }

    /// [`Self::threshold`], with a choice of what it includes.
    pub fn threshold_with(&self, options: &ThresholdOptions) -> Result<Threshold, Error> {
        finished(analysis::threshold(&self.model, options, &self.work.0))
    }

    /// Formulas and theorems in the parameters.
    pub fn theory(&self, options: &ThresholdOptions) -> Result<Theory, Error> {
        finished(analysis::theory(&self.model, options, &self.work.0))
    }

    /// Every equilibrium at the given parameters.
    pub fn equilibria(&self) -> Result<Equilibria, Error> {
        self.equilibria_with(&EquilibriaOptions::default())
    }

    /// [`Self::equilibria`], with a choice of how centre manifolds are written.
    pub fn equilibria_with(&self, options: &EquilibriaOptions) -> Result<Equilibria, Error> {
        finished(analysis::equilibria(&self.model, options, &self.work.0))
    }

    /// The model, with a warning if a further start changes a variable from whose start others are computed.
    fn for_starts(&self, options: &TimeOptions) -> Result<bifurca_model::Model, Error> {
        let mut model = self.to_compare(&options.compare)?;
        let is_changed =
            |name: &&String| options.starts.iter().flatten().any(|own| own.0 == **name);
        let names =
            Vec::from_iter(model.draft.named_starts.iter().map(|own| &own.0).filter(is_changed));
        model
            .warnings
            .extend((!names.is_empty()).then(|| WarningCode::StartLeavesConstants.of(names)));
        Ok(model)
    }

    /// The solutions from the initial state and from any further starts.
    pub fn simulate(&self, options: &TimeOptions) -> Result<Simulation, Error> {
        finished(analysis::simulate(&self.for_starts(options)?, options, &self.work.0))
    }

    /// A phase line, a cobweb, a phase plane or a projection.
    pub fn portrait(&self, options: &TimeOptions) -> Result<Portrait, Error> {
        finished(analysis::portrait(&self.for_starts(options)?, options, &self.work.0))
    }

    /// The attractor at many values of the first parameter of `vary`. `progress` is told, from any
    /// thread, how many of how many are done.
    pub fn orbits(
        &self,
        options: &TimeOptions,
        progress: impl Fn(usize, usize) + Sync,
    ) -> Result<Orbits, Error> {
        let (model, mut told) = (self.for_starts(options)?, 0);
        let mut tell = |work: &Work| {
            if let Progress { done, total: Some(total), .. } = work.progress()
                && done != std::mem::replace(&mut told, done)
            {
                progress(done, total);
            }
        };
        // What an earlier analysis has left is not this one's progress.
        self.work.0.begin(Stage::Preparing, None);
        let orbits = self.work.watch(&mut tell, || analysis::orbits(&model, options, &self.work.0));
        tell(&self.work);
        finished(orbits)
    }

    /// The bifurcation curves over the first two parameters of `vary`.
    pub fn curves(&self) -> Result<Curves, Error> {
        self.curves_with(&CurvesOptions::default())
    }

    /// [`Self::curves`], with a choice of what it includes.
    pub fn curves_with(&self, options: &CurvesOptions) -> Result<Curves, Error> {
        finished(analysis::curves(&self.model, options, &self.work.0))
    }

    /// The diffusion-driven instabilities of the uniform states, and their onsets as `vary` changes.
    pub fn turing(&self, options: &TuringOptions) -> Result<Turing, Error> {
        finished(analysis::turing(&self.to_compare(&options.compare)?, options, &self.work.0))
    }

    /// The travelling fronts between uniform states.
    pub fn wave(&self, options: &WaveOptions) -> Result<Wave, Error> {
        finished(analysis::wave(&self.model, options, &self.work.0))
    }

    /// The phase response of the stable cycle at the given parameters.
    pub fn resetting(&self, options: &ResettingOptions) -> Result<Resetting, Error> {
        let mut model = self.model.clone();
        options.pulse.iter().try_for_each(|(name, _)| model.free(name)).map_err(Error::of_input)?;
        finished(analysis::resetting(&model, options, &self.work.0))
    }

    /// The theorems, the threshold, the equilibria, the diagram and some solutions, as far as each applies.
    pub fn report(&self, options: &DiagramOptions) -> Result<Report, Error> {
        self.report_with(options, &ThresholdOptions::default())
    }

    /// [`Self::report`], with a choice of what its threshold includes.
    pub fn report_with(
        &self,
        diagram: &DiagramOptions,
        threshold: &ThresholdOptions,
    ) -> Result<Report, Error> {
        finished(analysis::report(
            &self.to_compare(&diagram.compare)?,
            diagram,
            threshold,
            &self.work.0,
        ))
    }
}

impl std::fmt::Display for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.model.draft.fmt(f)
    }
}

fn finished<T: Worded>(result: Result<T, analysis::Error>) -> Result<T, Error> {
    let mut result = result.map_err(Error::of_analysis)?;
    result.word();
    Ok(result)
}
