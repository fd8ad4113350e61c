//! The flags that say how a figure is drawn.

use crate::{FigureOptions, Format, Language, Style};
use clap::{Args, ValueEnum};

use crate::program::values;

#[derive(Debug, Clone, Copy, ValueEnum)]
enum FormatFlag {
    Pdf,
    Svg,
    Png,
    Tex,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum StyleFlag {
    #[value(alias = "color")]
    Colour,
    Mono,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum LanguageFlag {
    En,
    Es,
}

impl From<LanguageFlag> for Language {
    fn from(flag: LanguageFlag) -> Self {
        match flag {
            LanguageFlag::En => Self::English,
            LanguageFlag::Es => Self::Spanish,
        }
    }
}

/// The flags of every command that draws. A switch is turned off again by `=false`.
#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Figure")]
pub struct Drawing {
    /// The kinds of file to write [default: pdf]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true)]
    format: Vec<FormatFlag>,
    /// The horizontal axis: R0, or any name or expression of the model
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    x: Option<String>,
    /// The vertical axes, one panel for each
    #[arg(long, value_name = "EXPRESSION[,...]", allow_hyphen_values = true)]
    y: Vec<String>,
    /// The ends of the horizontal axis
    #[arg(long, value_name = "FROM:TO", value_parser = values::range, allow_hyphen_values = true)]
    xlim: Option<[f64; 2]>,
    /// The ends of the vertical axes
    #[arg(long, value_name = "FROM:TO", value_parser = values::range, allow_hyphen_values = true)]
    ylim: Option<[f64; 2]>,
    /// A logarithmic horizontal axis
    #[arg(long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    log_x: Option<bool>,
    /// Logarithmic vertical axes
    #[arg(long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    log_y: Option<bool>,
    /// The width, in cm, mm, in or pt; text is 10 pt at this size [default: 12cm]
    #[arg(long, value_name = "LENGTH", value_parser = values::length)]
    width: Option<f64>,
    /// The height [default: to suit the width]
    #[arg(long, value_name = "LENGTH", value_parser = values::length)]
    height: Option<f64>,
    /// A title; with no text, the model's name
    #[arg(long, value_name = "TEXT", num_args = 0..=1, default_missing_value = "")]
    title: Option<String>,
    /// Colour, or black and white
    #[arg(long, value_enum)]
    style: Option<StyleFlag>,
    /// Tints the intervals where several solutions are stable
    #[arg(long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    shade: Option<bool>,
    /// Shows the direction of flow, in the diagram of a one-dimensional system
    #[arg(long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    arrows: Option<bool>,
    /// The language of figures, summaries and reports
    #[arg(long, value_enum)]
    pub lang: Option<LanguageFlag>,
    /// Pixels to the inch of a PNG [default: 300]
    #[arg(long, value_parser = clap::value_parser!(u32).range(20..=2400))]
    dpi: Option<u32>,
    #[arg(skip)]
    pub data: Option<crate::Observations>,
}

impl Drawing {
    pub fn in_language(lang: Option<LanguageFlag>) -> Self {
        Self { lang, ..Self::default() }
    }

    /// The options, with those that no flag gives as they were.
    pub fn over(&self, mut options: FigureOptions) -> FigureOptions {
        options.x = self.x.clone().or(options.x);
        if !self.y.is_empty() {
            options.y = self.y.iter().flat_map(|list| values::expressions(list)).collect();
        }
        (options.xlim, options.ylim) = (self.xlim.or(options.xlim), self.ylim.or(options.ylim));
        (options.log_x, options.log_y) =
            (self.log_x.unwrap_or(options.log_x), self.log_y.unwrap_or(options.log_y));
        (options.width, options.height) =
            (self.width.or(options.width), self.height.or(options.height));
        (options.shade, options.arrows) =
            (self.shade.unwrap_or(options.shade), self.arrows.unwrap_or(options.arrows));
        options.data = self.data.clone().or(options.data);
        options.title = self.title.clone().or(options.title);
        options.language = self.lang.map_or(options.language, Language::from);
        options.style = match self.style {
            Some(StyleFlag::Colour) => Style::Colour,
            Some(StyleFlag::Mono) => Style::Mono,
            None => options.style,
        };
        options
    }

    /// The formats, or the `earlier` ones if no flag gives any.
    pub fn formats(&self, earlier: &[Format]) -> Vec<Format> {
        let chosen = self.format.iter().map(|flag| match flag {
            FormatFlag::Pdf => Format::Pdf,
            FormatFlag::Svg => Format::Svg,
            FormatFlag::Png => Format::Png(300),
            FormatFlag::Tex => Format::Tex,
        });
        let mut formats = Vec::new();
        for format in chosen.chain(earlier.iter().copied().filter(|_| self.format.is_empty())) {
            let format = if let Format::Png(dpi) = format {
                Format::Png(self.dpi.unwrap_or(dpi))
            } else {
                format
            };
            formats.extend((!formats.contains(&format)).then_some(format));
        }
        if formats.is_empty() { vec![Format::Pdf] } else { formats }
    }
}
