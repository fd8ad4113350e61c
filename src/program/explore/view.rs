//! A model and a result, as the page shows them. Places on a figure are shares of its width and of its height, from
//! the top left.

use crate::result::Outcome;
use crate::{FigureOptions, Model};
use bifurca_model::{Expr, Kind, Source};
use bifurca_plot::{Format, Frame, Page, Xy};
use bifurca_present::Drawn;
use serde_json::{Value, json};

use crate::program::Failure;

/// More equations than this would take longer to typeset than to read in the editor.
const MOST_TYPESET: usize = 40;
/// An axis is given by its values at the ends of so many equal parts, between which a zoom is interpolated.
const AXIS_PARTS: u8 = 64;

fn failed(error: impl ToString) -> Failure {
    Failure::Usage(error.to_string())
}

fn svg(page: &Page) -> Result<String, Failure> {
    String::from_utf8(page.render(Format::Svg).map_err(failed)?).map_err(failed)
}

pub fn of_model(file: &str, text: &str, checked: &Model) -> Result<Value, Failure> {
    let model = bifurca_model::Model::read(Source::new(file, text)).map_err(failed)?;
    let mut lines = bifurca_present::equations(&model).map_err(failed)?;
    lines.truncate(MOST_TYPESET);
    let typeset = Page::of_lines(&lines).ok();
    let (is_flow, is_forced) = (model.kind == Kind::Flow, model.depends_on_time(&[]));
    let diffuses = is_flow && !is_forced && model.diffusion.iter().any(|&own| own != Expr::ZERO);
    let (has_r0, count) =
        (!model.infected.is_empty() || model.r0.is_some(), model.parameters.len());
    let analyses = [
        ("diagram", count > 0),
        ("threshold", has_r0),
        ("equilibria", !is_forced),
        ("simulate", true),
        ("portrait", true),
        ("theory", !is_forced),
        ("orbits", count > 0),
        ("curves", count > 1),
        ("turing", diffuses && model.variables.len() > 1),
        ("wave", diffuses),
        (
            "resetting",
            is_flow && !is_forced && (model.variables.len() > 1 || !model.angles.is_empty()),
        ),
    ];
    let described = |name: &String| {
        model.draft.descriptions.iter().find(|own| own.0.text == *name).map(|own| own.1.clone())
    };
    Ok(json!({
    "variables": model.variables,
    "is_flow": is_flow,
    "parameters": Vec::from_iter(checked.parameters().iter().map(|(name, value)| json!({ "name": name, "value": value, "about": described(name) }))),
    "vary": Vec::from_iter(model.vary.iter().map(|own| json!([model.parameters[own.parameter], [own.range.low, own.range.high]]))),
    "analyses": Vec::from_iter(analyses.into_iter().filter(|own| own.1).map(|own| own.0)),
    "typeset": typeset.as_ref().map(svg).transpose()?,
    }))
}

pub fn of_result(
    outcome: &Outcome,
    options: &FigureOptions,
    command: String,
) -> Result<Value, Failure> {
    let (mut figures, mut warnings) =
        (Vec::new(), crate::warnings(outcome.header(), options.language));
    for named in bifurca_present::figures(outcome, options).map_err(failed)? {
        let page = Page::of(&named.figure).map_err(failed)?;
        let share = |[x, y]: Xy| {
            [x / page.size[0], 1.0 - y / page.size[1]].map(|own| (own * 1e5).round() / 1e5)
        };
        // The limits of the command line are those of the first figure's own panels.
        let panels = &page.frames[..if figures.is_empty() {
            named.figure.panels.len().min(page.frames.len())
        } else {
            0
        }];
        let frame = |own: &Frame| {
            let along = |k: u8| {
                own.point_at([0, 1].map(|i| {
                    own.rect.min[i] + own.rect.size()[i] * f64::from(k) / f64::from(AXIS_PARTS)
                }))
            };
            json!({ "corners": [share(own.rect.min), share(own.rect.max)], "values": Vec::from_iter((0..=AXIS_PARTS).map(along)) })
        };
        let point = |Drawn { point, branch, name, places }: Drawn| {
            let on_page = panels.iter().zip(&places).flat_map(|(frame, all)| {
                all.iter()
                    .map(|&own| frame.place(own))
                    .filter(|&own| frame.rect.grown(1.0).contains(own))
            });
            let places = Vec::from_iter(on_page.map(share));
            (!places.is_empty()).then(|| json!({
"places": places, "branch": branch, "name": name, "parameter": point.parameter, "r0": point.r0,
"state": point.state, "stable": point.stable, "neutral": point.neutral, "period": point.period,
}))
        };
        let points = match outcome {
            Outcome::Diagram(own) if figures.is_empty() => {
                bifurca_present::drawn_points(own, options).map_err(failed)?
            }
            _ => Vec::new(),
        };
        warnings.extend(
            named
                .warnings
                .iter()
                .map(|own| bifurca_present::worded(own, options.language, Default::default())),
        );
        figures.push(json!({
        "svg": svg(&page)?,

        "frames": Vec::from_iter(panels.iter().map(frame)),
        "points": Vec::from_iter(points.into_iter().filter_map(point)),
        }));
    }
    Ok(
        json!({ "figures": figures, "variables": outcome.header().variables, "summary": crate::summary(outcome, options.language)?, "warnings": warnings, "command": command }),
    )
}
