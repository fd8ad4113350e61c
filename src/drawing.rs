//! Results as figures and as text.

use bifurca_base::{Particulars, WarningCode};
use bifurca_plot::Page;
use serde::{Deserialize, Serialize};

use crate::result::{Outcome, Report};
use crate::wording::worded;
use crate::{Error, FigureOptions, Language};

/// The kind of file that a figure is written as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Format {
    /// Vectors, with the fonts embedded.
    Pdf,
    /// Vectors, for the web or an editor.
    Svg,
    /// Pixels, this many to the inch.
    Png(u32),
    /// A pgfplots picture, which takes the fonts of the document that it goes into.
    Tex,
}

/// The contents of a file, ready to be saved.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct File {
    /// What follows the result's name in the file's: `.pdf`, or `-diagram.pdf`.
    pub ending: String,
    /// The contents.
    pub bytes: Vec<u8>,
    /// What could not be drawn as asked, in the figure's language.
    pub warnings: Vec<String>,
}

/// The figures of a result: usually one, more for a report or an outbreak, and none for a list of equilibria.
pub fn draw(
    outcome: &Outcome,
    options: &FigureOptions,
    format: Format,
) -> Result<Vec<File>, Error> {
    let (extension, output) = match format {
        Format::Pdf => ("pdf", bifurca_plot::Format::Pdf),
        Format::Svg => ("svg", bifurca_plot::Format::Svg),
        Format::Png(dpi) => ("png", bifurca_plot::Format::Png { dpi: dpi.into() }),
        Format::Tex => ("tex", bifurca_plot::Format::Tex),
    };
    let file = |named: bifurca_present::NamedFigure| {
        let page = Page::of(&named.figure).map_err(Error::input)?;
        let bytes = page.render(output).map_err(Error::input)?;
        let mut warnings = named.warnings;
        if !page.missing_letters.is_empty() && format != Format::Tex {
            warnings.push(WarningCode::MissingLetters.of([page.missing_letters]));
        }
        Ok(File {
            ending: format!("{}.{extension}", named.suffix),
            bytes,
            warnings: worded(&warnings, options.language, Default::default()),
        })
    };
    bifurca_present::figures(outcome, options)
        .map_err(Error::of_analysis)?
        .into_iter()
        .map(file)
        .collect()
}

/// A short account of a result, for a terminal.
pub fn summary(outcome: &Outcome, language: Language) -> Result<String, Error> {
    bifurca_present::summary(outcome, language).map_err(Error::of_analysis)
}

/// The points of a result as CSV, if it has any.
pub fn csv(outcome: &Outcome) -> Option<String> {
    bifurca_present::csv(outcome)
}

/// A report as a LaTeX section, and a document that holds only that. They expect to be saved under
/// `name`, beside the PDF figures from [`draw`].
pub fn latex(report: &Report, options: &FigureOptions, name: &str) -> Result<Vec<File>, Error> {
    let section =
        bifurca_present::latex_section(report, options, name).map_err(Error::of_analysis)?;
    let files = [
        (".tex", section),
        ("-standalone.tex", bifurca_present::latex_wrapper(options.language, name)),
    ];
    Ok(files
        .map(|(ending, text)| File {
            ending: ending.to_owned(),
            bytes: text.into_bytes(),
            warnings: Vec::new(),
        })
        .into())
}

/// Reads a CSV file of observations, for [`FigureOptions::data`].
pub fn read_observations(path: impl AsRef<std::path::Path>) -> Result<crate::Observations, Error> {
    bifurca_present::read_observations(path.as_ref()).map_err(Error::of_analysis)
}
