//! The flags of the commands that follow solutions in time.

use std::path::PathBuf;

use crate::{Error, FigureOptions, TimeOptions};
use clap::Args;

use crate::program::arguments::MORE;
use crate::program::drawing::Drawing;
use crate::program::values::{self, Comparison, Start};

#[derive(Debug, Args)]
pub struct Starts {
    /// A further start, by how it differs from the initial state; may be repeated
    #[arg(long, value_name = "NAME=VALUE[,...]", value_parser = values::start)]
    start: Vec<Start>,
}

impl Starts {
    /// The options that follow from the starts, and from what the figure is to show.
    pub fn options(&self, drawing: &Drawing) -> TimeOptions {
        let (figure, mut options) =
            (drawing.over(FigureOptions::default()), TimeOptions::default());
        options.starts.clone_from(&self.start);
        options.quantity = figure.y.first().cloned();
        (options.axes, options.window) =
            ([figure.x, options.quantity.clone()], [figure.xlim, figure.ylim]);
        options
    }
}

#[derive(Debug, Args)]
pub struct Solutions {
    /// The end time; for a map, the number of iterations
    #[arg(long, value_name = "T", value_parser = values::number)]
    until: Option<f64>,
    #[command(flatten)]
    starts: Starts,
    #[command(flatten)]
    pub data: Data,
    /// One lettered panel for each of several values of a parameter
    #[arg(long, value_name = "NAME=A,B,C", value_parser = values::comparison)]
    compare: Option<Comparison>,
    /// Leaves out this much time at the start, to show an attractor alone
    #[arg(long, value_name = "T", value_parser = values::number)]
    transient: Option<f64>,
}

impl Solutions {
    pub fn options(&self, drawing: &Drawing) -> TimeOptions {
        let mut options = self.starts.options(drawing);
        (options.until, options.passed_over, options.compare) =
            (self.until, self.transient, self.compare.clone());
        options
    }
}

#[derive(Debug, Args)]
pub struct Data {
    /// Draws the observations of a CSV file, whose columns are named as in the model
    #[arg(long, value_name = "FILE.csv")]
    data: Option<PathBuf>,
}

impl Data {
    /// The same flags for the figure, with these observations.
    pub fn added(&self, mut drawing: Drawing) -> Result<Drawing, Error> {
        drawing.data = self.data.as_ref().map(crate::read_observations).transpose()?;
        Ok(drawing)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = MORE)]
pub struct Geometry {
    /// The variable on a third axis, drawn upwards
    #[arg(long, value_name = "NAME")]
    z: Option<String>,
    /// Shows the signs of the rates between the nullclines, in place of the flow
    #[arg(long)]
    signs: bool,
    /// Also draws Poincaré's disc, and says whether solutions are bounded
    #[arg(long)]
    infinity: bool,
    /// Draws the critical manifold and a singular orbit, with this variable slow
    #[arg(long, value_name = "NAME")]
    slow: Option<String>,
    /// Overlays cycles from the diagram, over the range of --vary
    #[arg(long)]
    family: bool,
    /// Also draws each maximum of --y against the one before; for a map or a forcing, each sample
    #[arg(long)]
    return_map: bool,
    /// Adds these iterates of a map to its cobweb
    #[arg(long, value_name = "N[,...]", value_delimiter = ',')]
    iterates: Vec<usize>,
    /// Draws these expressions or R0 against --x, a variable or a parameter, in place of the portrait
    #[arg(long, value_name = "EXPRESSION[,...]", allow_hyphen_values = true)]
    graph: Vec<String>,
}

impl Geometry {
    pub fn over(self, mut options: TimeOptions) -> TimeOptions {
        options.graphs = self.graph.iter().flat_map(|list| values::expressions(list)).collect();
        (options.signs, options.infinity, options.family, options.return_map) =
            (self.signs, self.infinity, self.family, self.return_map);
        options.quantity = self.z.clone().or(options.quantity);
        (options.third_axis, options.slow, options.iterates) = (self.z, self.slow, self.iterates);
        options
    }
}
