//! The commands as functions of text, for the Python package. A model is a file's name and its text, a result is its
//! JSON, and options are flags.

use std::path::Path;

use bifurca_plot::{Axis, Colour, Layer, Page, Text};
use clap::CommandFactory;
use serde_json::{Value, json};

use super::arguments::{Arguments, Command};
use super::drawing::Drawing;
pub use super::gallery::text as example;
use super::job::{Job, parsed};
use crate::{Error, FigureOptions, Model, Saved, Work};

/// The text of a file, in whichever encoding it has.
pub fn read(path: &Path) -> Result<String, Error> {
    bifurca_model::Source::open(path).map(|own| own.text.to_string()).map_err(Error::of_input)
}

/// Each flag of a command, with its help.
pub fn flags(command: &str) -> Vec<(String, String)> {
    let all = Arguments::command();
    let own = all.find_subcommand(command).into_iter().flat_map(|own| own.get_arguments());
    own.filter_map(|flag| Some((flag.get_long()?.to_owned(), flag.get_help()?.to_string())))
        .collect()
}

/// The names and the texts of a model, as the flags change it.
pub fn describe(file: &str, text: &str, flags: &[String]) -> Result<String, Error> {
    let model =
        Job::of("equilibria", flags)?.common.changed(Model::parse(file, text)?, &Work::new())?;
    let all = json!({
    "name": model.name(), "variables": model.variables(), "parameters": Vec::from_iter(model.parameters()),
    "ron": model.to_string(), "plain": model.to_plain_text(),
    });
    Ok(all.to_string())
}

pub fn analyse(
    file: &str,
    text: &str,
    command: &str,
    flags: &[String],
    work: &Work,
) -> Result<String, Error> {
    let Job { common, drawing, analysis } = Job::of(command, flags)?;
    let (model, figure) =
        (common.changed(Model::parse(file, text)?, work)?, drawing.over(FigureOptions::default()));
    model.check_figure(&figure)?;
    let mut saved = Saved::new(analysis(&model)?);
    saved.figure = figure;
    saved.to_json()
}

/// A saved result, with the flags of `plot` over its own options.
fn redrawn(json: &str, flags: &[String]) -> Result<Saved, Error> {
    let drawing = match parsed("plot", flags)? {
        Command::Plot { data, drawing, .. } => data.added(drawing)?,
        _ => Drawing::default(),
    };
    let mut saved = Saved::from_json("the result", json)?;
    (saved.figure, saved.figure_formats) =
        (drawing.over(saved.figure.clone()), drawing.formats(&[]));
    Ok(saved)
}

/// The summary and the warnings.
pub fn words(json: &str, flags: &[String]) -> Result<(String, Vec<String>), Error> {
    let Saved { outcome, figure, .. } = redrawn(json, flags)?;
    Ok((
        crate::summary(&outcome, figure.language)?,
        crate::warnings(outcome.header(), figure.language),
    ))
}

pub fn table(json: &str) -> Result<Option<String>, Error> {
    Ok(crate::csv(&redrawn(json, &[])?.outcome))
}

/// The figures and any LaTeX, each with what follows `name` in its file's.
pub fn files(json: &str, name: &str, flags: &[String]) -> Result<Vec<(String, Vec<u8>)>, Error> {
    Ok(super::figures(&redrawn(json, flags)?, name)?
        .into_iter()
        .map(|own| (own.ending, own.bytes))
        .collect())
}

/// What each panel of the first figure holds, in the units of its axes, for another program to draw.
pub fn panels(json: &str, flags: &[String]) -> Result<String, Error> {
    let Saved { outcome, figure, .. } = redrawn(json, flags)?;
    let all = bifurca_present::figures(&outcome, &figure).map_err(Error::of_analysis)?;
    let Some(figure) = all
        .first()
        .map(|own| &own.figure)
        .filter(|own| own.parts.is_empty() && own.x.names.is_empty())
    else {
        return Ok("[]".to_owned());
    };
    let page = Page::of(figure).map_err(Error::input)?;
    let panel = |(panel, frame): (&bifurca_plot::Panel, &bifurca_plot::Frame)| {
        let [low, high] = [frame.rect.min, frame.rect.max].map(|own| frame.point_at(own));
        let axis = |own: &Axis, k: usize| json!({ "label": own.label.to_mixed(), "log": own.log, "limits": [low[k], high[k]], "names": Vec::from_iter(own.names.iter().map(Text::to_mixed)) });
        json!({ "x": axis(&figure.x, 0), "y": axis(&panel.y, 1), "bare": figure.bare, "layers": Vec::from_iter(panel.layers.iter().filter_map(layer)) })
    };
    Ok(Value::from_iter(figure.panels.iter().zip(&page.frames).map(panel)).to_string())
}

/// Arrows have a length on the page, and are left out.
fn layer(layer: &Layer) -> Option<Value> {
    let hex = |Colour(red, green, blue): &Colour| format!("#{red:02x}{green:02x}{blue:02x}");
    let said = |text: &Option<Text>| text.as_ref().map(Text::to_mixed);
    let line = |points: &[[f64; 2]], pen: &bifurca_plot::Pen, name: Option<String>| json!({ "kind": "line", "points": points, "colour": hex(&pen.colour), "width": pen.width, "dash": format!("{:?}", pen.dash), "name": name });
    let marks = |points: &[[f64; 2]],
                 shape: String,
                 colour: &Colour,
                 filled: bool,
                 name: Option<String>| json!({ "kind": "marks", "points": points, "shape": shape, "colour": hex(colour), "filled": filled, "name": name });
    // JSON has no infinity.
    let area = |polygons: &[Vec<[f64; 2]>], colour: &Colour, name: Option<String>| {
        let finite = |own: &Vec<[f64; 2]>| {
            Vec::from_iter(own.iter().map(|at| at.map(|x| x.clamp(f64::MIN, f64::MAX))))
        };
        json!({ "kind": "area", "polygons": Vec::from_iter(polygons.iter().map(finite)), "colour": hex(colour), "name": name })
    };
    Some(match layer {
        Layer::Line { points, pen, legend, .. } => line(points, pen, said(legend)),
        Layer::Key { pen, legend, .. } => line(&[], pen, Some(legend.to_mixed())),
        Layer::Marker { at, shape, colour, filled, name, .. } => {
            marks(&[*at], format!("{shape:?}"), colour, *filled, said(name))
        }
        Layer::Points { points, shape, colour, legend } => {
            marks(points, format!("{shape:?}"), colour, false, said(legend))
        }
        Layer::Cloud { points, colour, legend } => {
            marks(points, "Speck".to_owned(), colour, true, said(legend))
        }
        Layer::Area { polygons, colour, legend } => area(polygons, colour, said(legend)),
        Layer::Region { polygon, colour, name, .. } => {
            area(std::slice::from_ref(polygon), colour, said(name))
        }
        Layer::Guide { value, vertical } => {
            json!({ "kind": "guide", "value": value, "vertical": vertical })
        }
        Layer::Note { at, text, anchor } => {
            json!({ "kind": "note", "at": at, "text": text.to_mixed(), "anchor": anchor })
        }
        Layer::Arrow { .. } | Layer::Signs { .. } => return None,
    })
}
