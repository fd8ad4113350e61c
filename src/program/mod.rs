//! The command line, its page, and the same commands for the Python package.

mod arguments;
mod common;
mod convert;
mod drawing;
pub mod embedded;
mod explore;
mod gallery;
mod job;
mod progress;
mod saving;
mod solutions;
mod values;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::result::Outcome;
use crate::{Error, FigureOptions, File, Format, Language, Saved};
use clap::CommandFactory;

use arguments::{Arguments, Command};
use drawing::Drawing;
use job::Job;
use progress::{INTERRUPTED, Watch};

/// For any thread that reads a model: that of a main thread, for which the readers' limits on nesting are set.
pub const STACK: usize = 8 << 20;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Analysis(#[from] Error),
    #[error(transparent)]
    Saving(#[from] saving::SaveError),
    #[error("{0}")]
    Usage(String),
    #[error("the result is incomplete; what was computed is saved")]
    Incomplete,
    #[error("interrupted; what was computed is saved")]
    Interrupted,
}

impl Failure {
    fn said_in(&self, language: Language) -> String {
        bifurca_present::error_in(language, &self.to_string())
    }
}

/// Runs a command line, and gives its exit status.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let (command, mut language) = (Arguments::read(words).command, Language::English);
    let Err(failure) = run(command, &mut language) else { return 0 };
    // The warning has said it, in the user's language.
    if !matches!(failure, Failure::Interrupted) {
        tell("error", &failure.said_in(language));
    }
    match failure {
        Failure::Analysis(Error::NotApplicable(_)) | Failure::Incomplete => 1,
        Failure::Saving(error) if error.is_interrupt() => INTERRUPTED,
        Failure::Analysis(Error::Cancelled) | Failure::Interrupted => INTERRUPTED,
        _ => 2,
    }
}

/// Writes to standard error. If that is closed there is nobody left to tell.
fn tell(kind: &str, message: &str) {
    let message = message.replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}

/// Writes to standard output. A reader that has seen enough and closed the pipe is no failure.
fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

/// An analysis also sets the language.
fn run(command: Command, language: &mut Language) -> Result<(), Failure> {
    match command {
        Command::Explore(flags) => explore::explore(&flags),
        Command::Plot { result, out, data, drawing } => plot(&result, out, &data.added(drawing)?),
        Command::Convert { common, to, force } => convert::convert(&common, to, force),
        Command::Examples { name: None } => print(&gallery::list()),
        Command::Examples { name: Some(name) } => print(gallery::text(&name)?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "bifurca", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        other => other.job()?.map_or(Ok(()), |job| {
            *language = job.drawing.lang.map_or(*language, Language::from);
            analyse(job)
        }),
    }
}

/// Reads the model, analyses it, saves everything, and reports.
fn analyse(Job { common, drawing, analysis }: Job) -> Result<(), Failure> {
    let options = drawing.over(FigureOptions::default());
    let mut watch = Watch::new(options.language).catching_ctrl_c();
    let work = watch.work.clone();
    let mut saved = watch.analysing(|| {
        let model = common.model(&work)?;
        model.check_figure(&options)?;
        analysis(&model).map(Saved::new)
    })?;
    (saved.figure, saved.figure_formats) = (options, drawing.formats(&[]));
    let (name, header) =
        (&saving::name_for(&saved.outcome, &common.folder()), saved.outcome.header());
    tell_warnings(crate::warnings(header, saved.figure.language), saved.figure.language);

    let mut numbers = (Ok(String::new()), None);
    let figures = watch.drawing(|| {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| numbers = (saved.to_json(), crate::csv(&saved.outcome)));
            figures(&saved, name)
        })
    });
    let (json, csv) = (numbers.0?, numbers.1);
    // A figure that cannot be drawn does not cost the numbers.
    let (mut files, undrawn) = figures.map_or_else(
        |error| (Vec::new(), Some(error)),
        |files| (named(files, name, saved.figure.language), None),
    );
    files.push((format!("{name}.json"), json.clone().into_bytes()));
    files.extend(csv.map(|csv| (format!("{name}.csv"), csv.into_bytes())));
    let written = saving::save(&common.folder(), &files);
    let list = written.as_deref().map(file_list).unwrap_or_default();
    if !written.as_ref().is_err_and(saving::SaveError::is_interrupt) {
        print(&if common.json {
            json
        } else {
            format!("{}\n{list}", crate::summary(&saved.outcome, saved.figure.language)?)
        })?;
    }
    written?;
    match undrawn {
        _ if header.is_cancelled() => Err(Failure::Interrupted),
        Some(error) => Err(error.into()),
        None if header.complete => Ok(()),
        None => Err(Failure::Incomplete),
    }
}

fn file_list(paths: &[PathBuf]) -> String {
    paths.iter().map(|path| format!("→ {}\n", path.display())).collect()
}

/// The figures of a result in each of its formats and, for a report, the LaTeX that shows them.
fn figures(saved: &Saved, name: &str) -> Result<Vec<File>, Error> {
    let mut formats = saved.figure_formats.clone();
    let mut files: Vec<File> = Vec::new();
    if let Outcome::Report(report) = &saved.outcome {
        files = crate::latex(report, &saved.figure, name)?;
        formats.extend((!formats.contains(&Format::Pdf)).then_some(Format::Pdf));
    }
    for format in formats {
        files.extend(crate::draw(&saved.outcome, &saved.figure, format)?);
    }
    Ok(files)
}

fn no_figure(outcome: &Outcome) -> Failure {
    Error::NotApplicable(format!("this result of `{}` has no figure", outcome.command())).into()
}

/// The files under their names, once their warnings have been told.
fn named(files: Vec<File>, name: &str, language: Language) -> Vec<(String, Vec<u8>)> {
    let warnings = files.iter().flat_map(|file| file.warnings.clone());
    tell_warnings(std::collections::BTreeSet::from_iter(warnings), language);
    files.into_iter().map(|file| (format!("{name}{}", file.ending), file.bytes)).collect()
}

fn tell_warnings(warnings: impl IntoIterator<Item = String>, language: Language) {
    let kind = if language == Language::Spanish { "aviso" } else { "warning" };
    warnings.into_iter().for_each(|warning| tell(kind, &warning));
}

fn plot(result: &Path, out: Option<PathBuf>, drawing: &Drawing) -> Result<(), Failure> {
    let name = result.file_stem().unwrap_or_default().to_string_lossy();
    let (saved, files) = Watch::new(drawing.lang.map_or(Language::English, Language::from))
        .drawing(|| {
            let json = std::fs::read_to_string(result).map_err(|error| {
                Failure::Usage(format!("cannot read {}: {error}", result.display()))
            })?;
            let mut saved = Saved::from_json(&result.display().to_string(), &json)?;
            (saved.figure, saved.figure_formats) =
                (drawing.over(saved.figure.clone()), drawing.formats(&saved.figure_formats));
            let files = figures(&saved, &name)?;
            Ok::<_, Failure>((saved, files))
        })?;
    let files = named(files, &name, saved.figure.language);
    if files.is_empty() {
        return Err(no_figure(&saved.outcome));
    }
    let header = saved.outcome.header();
    if !header.complete {
        tell_warnings(crate::warnings(header, saved.figure.language), saved.figure.language);
    }
    let folder =
        out.or(result.parent().filter(|parent| !parent.as_os_str().is_empty()).map(Path::to_owned));
    print(&file_list(&saving::save(&folder.unwrap_or_else(|| ".".into()), &files)?))
}
