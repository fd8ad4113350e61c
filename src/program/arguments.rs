//! The command line.

use std::path::PathBuf;

use crate::{DiagramOptions, ThresholdOptions};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::program::common::Common;
use crate::program::convert::TextForm;
use crate::program::drawing::{Drawing, LanguageFlag};
use crate::program::solutions::{Data, Geometry, Solutions, Starts};
use crate::program::values::{self, Comparison, Start};

/// Complete bifurcation diagrams, R0 thresholds and thesis figures from a model's equations.
#[derive(Debug, Parser)]
#[command(
    name = "bifurca",
    version,
    arg_required_else_help = true,
    after_help = "To begin:\n  bifurca explore\nor:\n  bifurca examples sir > sir.ron\n  bifurca diagram sir.ron"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Opens a page on which to edit the equations and move the parameters
    #[command(after_help = "Example:\n  bifurca explore sir.txt")]
    Explore(crate::program::explore::Flags),
    /// Every branch and bifurcation as one parameter varies
    #[command(after_help = "Example:\n  bifurca diagram sir.ron --vary beta=0:1 --y S,I")]
    Diagram {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        diagram: DiagramFlags,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// R0, and what happens at R0 = 1
    #[command(after_help = "Example:\n  bifurca threshold sir.ron --set gamma=1/7")]
    Threshold {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        sampling: Sampling,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Formulas and theorems in the parameters, with the compartment diagram
    #[command(after_help = "Example:\n  bifurca theory sir.ron")]
    Theory {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        sampling: Sampling,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Every equilibrium at fixed parameters, with its stability
    #[command(after_help = "Example:\n  bifurca equilibria sir.ron --set beta=0.3")]
    Equilibria {
        #[command(flatten)]
        common: Common,
        /// The highest degree of a centre manifold's series [default: the first that decides, from 3 to 7]
        #[arg(long, value_name = "N", help_heading = MORE)]
        order: Option<usize>,
        /// The variable in which that series is written
        #[arg(long, value_name = "NAME", help_heading = MORE)]
        along: Option<String>,
        /// The language of the summary
        #[arg(long, value_enum)]
        lang: Option<LanguageFlag>,
    },
    /// Solutions in time
    #[command(after_help = "Example:\n  bifurca simulate sir.ron --until 200 --start I=0.1,S=0.9")]
    Simulate {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        solutions: Solutions,
        /// Also draws the power spectrum of the first --y
        #[arg(long, help_heading = MORE)]
        spectrum: bool,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// The phase line, phase plane or cobweb
    #[command(after_help = "Example:\n  bifurca portrait competition.ron --xlim 0:10 --ylim 0:10")]
    Portrait {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        solutions: Solutions,
        #[command(flatten)]
        geometry: Geometry,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// The orbit diagram, with Lyapunov exponents
    #[command(after_help = "Example:\n  bifurca orbits logistic-map.ron --vary r=2.8:4")]
    Orbits {
        #[command(flatten)]
        common: Common,
        /// How many parameter values, both ends included
        #[arg(long, value_name = "N")]
        steps: Option<usize>,
        /// How many iterations, periods or maxima to pass over
        #[arg(long, value_name = "N")]
        transient: Option<usize>,
        /// How many to keep
        #[arg(long, value_name = "N")]
        keep: Option<usize>,
        #[command(flatten)]
        starts: Starts,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Bifurcation curves in two parameters
    #[command(after_help = "Example:\n  bifurca curves budworm.ron --vary r=0.05:1 --vary q=2:20")]
    Curves {
        #[command(flatten)]
        common: Common,
        /// Draws level lines of R0: at round values, or at those given as in --levels=1,2,5
        #[arg(long, value_name = "A,B,C", value_parser = values::number, value_delimiter = ',', num_args = 0..=1, require_equals = true)]
        levels: Option<Vec<f64>>,
        #[command(flatten)]
        cycles: CycleFlags,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Diffusion-driven instabilities and their patterns
    #[command(after_help = "Example:\n  bifurca turing schnakenberg.ron --domain 1")]
    Turing {
        #[command(flatten)]
        common: Common,
        /// The length of an interval, or the sides of a rectangle as in 1x0.5
        #[arg(long, value_name = "L[xL]", value_parser = values::sides)]
        domain: Option<values::Sides>,
        /// Overlays the dispersion relations for several values of a parameter
        #[arg(long, value_name = "NAME=A,B,C", value_parser = values::comparison)]
        compare: Option<Comparison>,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Travelling fronts and their speeds
    #[command(after_help = "Example:\n  bifurca wave fisher.ron --speed 3")]
    Wave {
        #[command(flatten)]
        common: Common,
        /// The speed of the front [default: the least, or the only one]
        #[arg(long, value_name = "C", value_parser = values::number, allow_hyphen_values = true)]
        speed: Option<f64>,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// The phase response of a stable cycle
    #[command(after_help = "Example:\n  bifurca resetting clock.ron --kick y=-0.5 --sizes -2:0")]
    Resetting {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        stimulus: Stimulus,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// A LaTeX section with the whole analysis
    #[command(after_help = "Example:\n  bifurca report sir.ron --lang es")]
    Report {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        diagram: DiagramFlags,
        #[command(flatten)]
        sampling: Sampling,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Draws a saved result again, without computing
    #[command(
        after_help = "Example:\n  bifurca plot outputs/sir/diagram.json --style mono --width 8cm"
    )]
    Plot {
        /// A JSON file saved by another command
        result: PathBuf,
        /// The folder for the figure [default: that of the result]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        #[command(flatten)]
        data: Data,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Writes a model as RON or as plain equations
    #[command(
        after_help = "Example:\n  bifurca convert sir.ode --infected I --to plain",
        mut_arg("out", |out| out.help("The folder for the new file [default: that of the model]"))
    )]
    Convert {
        #[command(flatten)]
        common: Common,
        /// The form to write [default: ron; for a RON file, plain]
        #[arg(long, value_enum, value_name = "FORM", ignore_case = true)]
        to: Option<TextForm>,
        /// Replaces the new file if it exists
        #[arg(long)]
        force: bool,
    },
    /// Lists the built-in models, or prints one to start from
    #[command(after_help = "Example:\n  bifurca examples sir > sir.ron")]
    Examples {
        /// The model to print
        name: Option<String>,
    },
    /// Prints a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(bifurca completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The heading of the flags that fewer people need.
pub const MORE: &str = "More";

#[derive(Debug, Args)]
#[command(next_help_heading = MORE)]
pub struct CycleFlags {
    /// Leaves out the periodic orbits
    #[arg(long)]
    no_cycles: bool,
    /// How many period doublings to follow [default: 5 for a map, 2 for a flow; for curves 2 and 1]
    #[arg(long, value_name = "N")]
    doublings: Option<u32>,
    /// The longest period that is sought, in steps of a map or periods of the forcing [default: 8; 4 for curves]
    #[arg(long, value_name = "N")]
    periods: Option<u32>,
    /// Allows this many times the usual work on cycles, for a result that was left incomplete
    #[arg(long, value_name = "FACTOR", value_parser = values::number)]
    effort: Option<f64>,
}

impl CycleFlags {
    pub fn for_curves(&self) -> crate::CurvesOptions {
        let mut options = crate::CurvesOptions::default();
        (options.no_cycles, options.doublings) = (self.no_cycles, self.doublings);
        (options.periods, options.effort) = (self.periods, self.effort);
        options
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = MORE)]
pub struct DiagramFlags {
    #[command(flatten)]
    cycles: CycleFlags,
    /// Overlays the diagrams for several values of another parameter
    #[arg(long, value_name = "NAME=A,B,C", value_parser = values::comparison)]
    compare: Option<Comparison>,
    /// Also draws the eigenvalues along each branch of equilibria
    #[arg(long)]
    eigenvalues: bool,
}

impl DiagramFlags {
    pub fn options(&self) -> DiagramOptions {
        let mut options = DiagramOptions::default();
        (options.no_cycles, options.doublings) = (self.cycles.no_cycles, self.cycles.doublings);
        (options.periods, options.effort) = (self.cycles.periods, self.cycles.effort);
        (options.compare, options.eigenvalues) = (self.compare.clone(), self.eigenvalues);
        options
    }
}

#[derive(Debug, Args)]
pub struct Stimulus {
    /// What is added to the state
    #[arg(long, value_name = "NAME=SIZE[,...]", value_parser = values::start)]
    kick: Vec<Start>,
    /// The values that parameters take for a time, in place of a kick
    #[arg(long, value_name = "NAME=VALUE[,...]", value_parser = values::start)]
    pulse: Vec<Start>,
    /// How long the pulse lasts
    #[arg(long, value_name = "T", value_parser = values::number)]
    lasting: Option<f64>,
    /// Also maps the new phase as the first number of the kick or the pulse goes over this range
    #[arg(long, value_name = "FROM:TO", value_parser = values::range, allow_hyphen_values = true)]
    sizes: Option<[f64; 2]>,
    /// Gives the results at the phases k/N [default: 100]
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
}

impl Stimulus {
    pub fn options(&self) -> crate::ResettingOptions {
        let mut options = crate::ResettingOptions::default();
        (options.kick, options.pulse) = (self.kick.concat(), self.pulse.concat());
        (options.lasting, options.sizes, options.steps) = (self.lasting, self.sizes, self.steps);
        options
    }
}

#[derive(Debug, Args)]
pub struct Sampling {
    /// Adds the global sensitivity of R0, with each parameter within this part of its value: 0.25 for ±25%
    #[arg(long, value_name = "PART", value_parser = values::part, allow_negative_numbers = true)]
    spread: Option<f64>,
}

impl Sampling {
    pub fn options(&self) -> ThresholdOptions {
        let mut options = ThresholdOptions::default();
        options.spread = self.spread;
        options
    }
}

impl Arguments {
    /// In each command's help the common flags come first, and those of the model last.
    pub fn read(words: impl IntoIterator<Item = std::ffi::OsString>) -> Self {
        let in_order = |command: clap::Command| {
            let under = |heading: &str| {
                Vec::from_iter(
                    command
                        .get_arguments()
                        .filter(|own| own.get_help_heading() == Some(heading))
                        .map(|own| own.get_id().clone()),
                )
            };
            // Headings are listed as their first flags are, and a flag that is changed goes to the end.
            let later = ["Figure", MORE, "Model"].map(under).concat();
            later.into_iter().fold(command, |own, id| own.mut_arg(id, |flag| flag))
        };
        Self::from_arg_matches(&Self::command().mut_subcommands(in_order).get_matches_from(words))
            .unwrap_or_else(|error| error.exit())
    }
}
