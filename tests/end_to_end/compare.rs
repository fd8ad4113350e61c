//! Compares a result with a known answer. Bifurcations of equilibria must be right to 1e-9 of the
//! range, those of cycles to 1e-7, and the lines between a branch's points to 1%.

use serde_json::{Value, json};

use crate::formulas;

pub type Outcome = Result<(), String>;

pub fn by_name(name: &str, got: &Value, want: &Value) -> Outcome {
    match name {
        "equilibrium_diagram" => equilibrium_diagram(got, want),
        "cycle_diagram" => cycle_diagram(got, want),
        "cycles_at" => cycles_at(got, want),
        "curves" => curves(got, want),
        "curves_cross" => crossings(got, want, 0.001, true),
        "equilibria" => equilibria(got, want),
        "values" => values(got, want),
        "formula" => formula(got, want),
        "final_state" => final_state(got, want),
        "new_phases" => crate::phase::new_phases(got, want),
        "front_width" => crate::space::front_width(got, want),
        "samples" => samples(got, want),
        "has" => has(got, want),
        "lacks" => lacks(got, want),
        "threshold_formulas" => formulas::threshold(got, want),
        "endemic_polynomial" => formulas::endemic(got, want),
        "lyapunov" => formulas::lyapunov(got, want),
        "first_integral" => formulas::first_integrals(got, want),
        _ => Err(format!("no comparison is called {name}")),
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

fn near(got: &Value, want: &Value, tolerance: f64) -> bool {
    (number(got) - number(want)).abs() <= tolerance
}

fn relatively_near(got: &Value, want: &Value, part: f64) -> bool {
    near(got, want, part * number(want).abs())
}

/// Two lists, each entry within the tolerance for its index and wanted value.
fn all_near(got: &Value, want: &Value, tolerance: impl Fn(usize, f64) -> f64) -> bool {
    let (got, want) = (list(got), list(want));
    got.len() == want.len()
        && (0..got.len()).all(|i| near(&got[i], &want[i], tolerance(i, number(&want[i]).abs())))
}

fn largest(values: &Value) -> f64 {
    list(values).iter().map(|value| number(value).abs()).fold(0.0, f64::max)
}

/// The size of variable i over some points, or 1 if it is zero in all.
fn size(points: &[&Value], i: usize) -> f64 {
    let largest = points.iter().map(|point| number(&point["state"][i]).abs()).fold(0.0, f64::max);
    if largest > 0.0 { largest } else { 1.0 }
}

pub fn require(holds: bool, got: &Value, want: &Value) -> Outcome {
    if holds { Ok(()) } else { Err(format!("{got}, not {want}")) }
}

/// Gives each wanted item a reported one of its own. Unless `more`, none may be left over.
fn pair(
    mut got: Vec<Value>,
    want: &Value,
    more: bool,
    same: impl Fn(&Value, &Value) -> bool,
) -> Outcome {
    for item in list(want) {
        let found = got.iter().position(|other| same(other, item));
        got.remove(found.ok_or_else(|| format!("{item} is not among {}", json!(got)))?);
    }
    if more || got.is_empty() { Ok(()) } else { Err(format!("there should be no {}", json!(got))) }
}

fn having(items: &Value, key: &str, value: &Value) -> Vec<Value> {
    list(items).iter().filter(|item| item[key] == *value).cloned().collect()
}

/// The points where the curves of one kind cross a level, by linear interpolation. What is not a
/// number becomes the pair of its values at the two ends of the segment.
pub fn cuts(curves: &Value, kind: &Value, coordinate: &str, level: &Value) -> Vec<Value> {
    fn blend(a: &Value, b: &Value, share: f64) -> Value {
        match (a, b) {
            (Value::Number(_), _) => json!(number(a) + share * (number(b) - number(a))),
            (Value::Array(a), Value::Array(b)) => {
                a.iter().zip(b).map(|(a, b)| blend(a, b, share)).collect()
            }
            (Value::Object(a), _) => {
                a.iter().map(|(key, a)| (key.clone(), blend(a, &b[key], share))).collect()
            }
            _ => json!([a, b]),
        }
    }
    let above = |point: &Value| number(point.pointer(coordinate).unwrap()) - number(level);
    let mut found = Vec::new();
    for curve in having(curves, "kind", kind) {
        for ends in list(&curve["points"])
            .windows(2)
            .filter(|ends| (above(&ends[0]) > 0.0) != (above(&ends[1]) > 0.0))
        {
            found.push(blend(
                &ends[0],
                &ends[1],
                above(&ends[0]) / (above(&ends[0]) - above(&ends[1])),
            ));
        }
    }
    found
}

fn equilibrium_diagram(got: &Value, want: &Value) -> Outcome {
    let sliced = list(&want["slices"]).iter().flat_map(|slice| list(&slice["equilibria"]));
    let (known, kind): (Vec<&Value>, _) =
        (list(&want["bifurcations"]).iter().chain(sliced).collect(), json!("equilibrium"));
    pair(having(&got["bifurcations"], "on", &kind), &want["bifurcations"], false, |got, point| {
        got["kind"] == point["kind"]
            && near(&got["parameter"], &point["parameter"], 1e-9 * number(&want["width"]))
            && all_near(&got["state"], &point["state"], |i, _| 1e-6 * size(&known, i))
            && point.get("criticality").is_none_or(|criticality| got["criticality"] == *criticality)
            && [("r0", 1e-7), ("omega", 1e-6), ("l1", 1e-4)].iter().all(|&(key, part)| {
                point.get(key).is_none_or(|value| relatively_near(&got[key], value, part))
            })
    })?;
    list(&want["slices"]).iter().try_for_each(|slice| {
        pair(
            cuts(&got["branches"], &kind, "/parameter", &slice["parameter"]),
            &slice["equilibria"],
            false,
            |got, want| {
                list(&got["stable"]).contains(&want["stable"])
                    && all_near(&got["state"], &want["state"], |i, _| 0.01 * size(&known, i))
            },
        )
    })
}

fn cycle_diagram(got: &Value, want: &Value) -> Outcome {
    let kind = json!("cycle");
    pair(
        having(&got["bifurcations"], "on", &kind),
        &want["bifurcations"],
        want["more_allowed"] == true,
        |got, point| {
            let part = if point["kind"] == "homoclinic" { 1e-4 } else { 1e-7 };
            got["kind"] == point["kind"]
                && near(&got["parameter"], &point["parameter"], part * number(&want["width"]))
                && point
                    .get("criticality")
                    .is_none_or(|criticality| got["criticality"] == *criticality)
        },
    )?;
    list(&want["slices"]).iter().try_for_each(|slice| {
        pair(
            cuts(&got["branches"], &kind, "/parameter", &slice["parameter"]),
            &slice["cycles"],
            false,
            |got, want| {
                list(&got["stable"]).contains(&want["stable"])
                    && relatively_near(&got["period"], &want["period"], 0.02)
                    && near(
                        &got["max"][0],
                        &want["max_first"],
                        0.02 * (number(&got["max"][0]) - number(&got["min"][0])),
                    )
            },
        )
    })
}

fn curves(got: &Value, want: &Value) -> Outcome {
    let width = number(&want["width"]);
    pair(
        list(&got["bifurcations"]).to_vec(),
        &want["bifurcations"],
        want["more_allowed"] == true,
        |got, want| {
            got["kind"] == want["kind"]
                && all_near(&got["parameters"], &want["parameters"], |i, _| [1e-7 * width, 1e-6][i])
        },
    )?;
    crossings(got, want, 0.003, false)
}

/// To within this part of the first range.
fn crossings(got: &Value, want: &Value, within: f64, more_allowed: bool) -> Outcome {
    list(&want["crossings"]).iter().try_for_each(|line| {
        let found = cuts(&got["curves"], &line["kind"], "/parameters/1", &line["second"]);
        pair(found, &line["first"], more_allowed, |got, want_here| {
            near(&got["parameters"][0], want_here, within * number(&want["width"]))
        })
    })
}

fn equilibria(got: &Value, want: &Value) -> Outcome {
    let known: Vec<&Value> = list(want).iter().collect();
    pair(list(&got["equilibria"]).to_vec(), want, false, |got, want| {
        let radius = list(&want["eigenvalues"])
            .iter()
            .map(|value| number(&value[0]).hypot(number(&value[1])))
            .fold(0.0, f64::max);
        let same_value = |a: &Value, b: &Value| all_near(a, b, |_, _| 1e-6 * radius);
        all_near(&got["state"], &want["state"], |i, _| 1e-9 * size(&known, i))
            && got["stable"] == want["stable"]
            && pair(list(&got["eigenvalues"]).to_vec(), &want["eigenvalues"], false, same_value)
                .is_ok()
            && all_near(
                &got["characteristic_polynomial"],
                &want["characteristic_polynomial"],
                |_, size| 1e-6 * size + 1e-12,
            )
    })
}

fn values(got: &Value, want: &Value) -> Outcome {
    match want {
        Value::Object(fields) => fields.iter().try_for_each(|(key, want)| {
            values(&got[key], want).map_err(|why| format!("{key}: {why}"))
        }),
        Value::Array(_) => require(all_near(got, want, |_, _| 1e-8 * largest(want)), got, want),
        Value::Number(_) => require(near(got, want, 1e-8 * number(want).abs() + 1e-18), got, want),
        _ => require(got == want, got, want),
    }
}

/// The formula at other values of the parameters, as the `r0` of a model with nothing else in it.
fn formula(got: &Value, want: &Value) -> Outcome {
    let r0 = formulas::Names::of(got, &want["at"]).value(&got["formula"]);
    require(relatively_near(&json!(r0), &want["value"], 1e-9), &got["formula"], want)
}

fn final_state(got: &Value, want: &Value) -> Outcome {
    let last = list(&got["states"]).last().unwrap_or(&Value::Null);
    require(all_near(last, want, |_, size| 1e-5 * size + 1e-10 * largest(want)), last, want)
}

fn samples(got: &Value, want: &Value) -> Outcome {
    require(
        list(&got["samples"]).len() == list(want).len(),
        &json!("another number of samples"),
        want,
    )?;
    list(&got["samples"]).iter().zip(list(want)).try_for_each(|(got, want)| {
        let visits = |state: &Value| {
            list(&got["states"]).iter().any(|seen| all_near(seen, state, |_, size| 1e-3 * size))
        };
        let exponent = want.get("lyapunov").is_none_or(|value| near(&got["lyapunov"], value, 0.01));
        require(
            got["period"] == want["period"] && exponent && list(&want["visits"]).iter().all(visits),
            &json!([got["period"], got["lyapunov"]]),
            want,
        )
    })
}

/// Whether `got` holds a pattern. An object asks for its own fields alone, and a list of patterns for
/// a different element for each, in any order. Numbers agree to 1e-7, unless a pattern says otherwise.
fn fits(got: &Value, want: &Value) -> bool {
    let within = number(&want["within"]);
    match want {
        Value::Object(_) if want["near"].is_number() => near(got, &want["near"], within),
        Value::Object(_) if want["each_near"].is_array() => {
            all_near(got, &want["each_near"], |_, _| within)
        }
        Value::Object(_) if want["exactly"].is_array() => {
            list(got).len() == list(&want["exactly"]).len() && fits(got, &want["exactly"])
        }
        Value::Object(fields) => {
            got.is_object() && fields.iter().all(|(key, want)| fits(&got[key], want))
        }
        Value::Array(items) if items.first().is_some_and(Value::is_number) => {
            all_near(got, want, |_, size| 1e-7 * size + 1e-12 * largest(want).max(1.0))
        }
        Value::Array(items) => got.is_array() && each_fits(list(got).iter().collect(), items),
        Value::Number(_) => near(got, want, 1e-7 * number(want).abs() + 1e-12),
        _ => got == want,
    }
}

fn each_fits(got: Vec<&Value>, patterns: &[Value]) -> bool {
    let Some((first, rest)) = patterns.split_first() else { return true };
    (0..got.len())
        .any(|k| fits(got[k], first) && each_fits([&got[..k], &got[k + 1..]].concat(), rest))
}

fn has(got: &Value, want: &Value) -> Outcome {
    want.as_object().unwrap().iter().try_for_each(|(key, want)| {
        let shown = || got[key].to_string().chars().take(600).collect::<String>();
        if fits(&got[key], want) { Ok(()) } else { Err(format!("{key}: {}, not {want}", shown())) }
    })
}

fn lacks(got: &Value, patterns: &Value) -> Outcome {
    list(patterns)
        .iter()
        .find(|pattern| fits(got, pattern))
        .map_or(Ok(()), |found| Err(format!("has {found}")))
}

/// Each of these cycles is among those at its parameter.
fn cycles_at(got: &Value, want: &Value) -> Outcome {
    for cycle in list(want) {
        let found = cuts(&got["branches"], &json!("cycle"), "/parameter", &cycle["parameter"]);
        let is_same = |own: &Value| {
            near(&own["period"], &cycle["period"], 0.02 * number(&cycle["period"]))
                && list(&own["stable"]).contains(&cycle["stable"])
        };
        if !found.iter().any(is_same) {
            return Err(format!("no cycle {cycle}"));
        }
    }
    Ok(())
}
