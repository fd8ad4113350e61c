//! Seeded random input for both readers.

use fastrand::Rng;

use crate::support::{ODE, RON, assert_round_trip, model, rates, read};

const X: f64 = 0.75;

/// A random expression as RON text and as XPPAUT text, with its value at x = [`X`].
fn expression(rng: &mut Rng, depth: usize) -> ([String; 2], f64) {
    if depth == 0 || rng.u8(..8) == 0 {
        let number = f64::from(rng.u8(1..40)) / 8.0;
        return match rng.bool() {
            true => (["x".to_owned(), "X".to_owned()], X),
            false => ([number.to_string(), format!("{number:E}")], number),
        };
    }
    let ((left, a), (right, b)) = (expression(rng, depth - 1), expression(rng, depth - 1));
    let (forms, value) = match rng.u8(..10) {
        0 => (["(@) + (#)"; 2], a + b),
        1 => (["(@) - (#)", "(@)−(#)"], a - b),
        2 => (["(@)·(#)", "(@)*(#)"], a * b),
        3 => (["(@)/(1 + (#)²)", "(@)/(1+(#)**2)"], a / (1.0 + b * b)),
        4 => (["-(@)^2"; 2], -a * a),
        5 => (["2^cos(@)^2", "2^(COS(@)^2)"], 2f64.powf(a.cos().powi(2))),
        6 => (["(2^sen(@))^3", "2^sin(@)^3"], 8f64.powf(a.sin())),
        7 => (["max(@, #)"; 2], a.max(b)),
        8 => (["if(x < 1 - 0.5, @, #)", "if(x<(1-.5))then(@)else(#)"], b),
        _ => (["(@) + (x < 1)", "(@)+x<1"], a + 1.0),
    };
    ([0, 1].map(|k| forms[k].replace('@', &left[k]).replace('#', &right[k])), value)
}

#[test]
fn random_expressions_have_their_value_in_both_formats() {
    for seed in 0..1000 {
        let ([ron, ode], value) = expression(&mut Rng::with_seed(seed), 4);
        for (file, text) in [
            (RON, format!(r#"Model(equations: {{ "x": "{ron}" }}, initial: {{ "x": {X} }})"#)),
            (ODE, format!("x'={ode}\nx(0)={X}")),
        ] {
            let found = rates(&model(file, &text))[0];
            assert!((found - value).abs() <= 1e-9 * value.abs().max(1.0), "{text}: {found}");
        }
    }
}

/// Printing must keep the meaning of any mix of operators without brackets.
#[test]
fn unbracketed_xppaut_expressions_survive_being_saved() {
    let operators = ["+", "-", "*", "/", "^", "<", ">=", "==", "&", "|", "*-", "^-", "+not "];
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let mut text = "init x=.75\nx'=x".to_owned();
        for _ in 0..rng.u8(1..8) {
            text.extend([rng.choice(operators).unwrap(), rng.choice(["x", "2", ".5"]).unwrap()]);
        }
        assert_round_trip(&read(ODE, &text).unwrap());
    }
}

const SAMPLES: [(&str, &str); 2] =
    [(RON, include_str!("samples/every-field.ron")), (ODE, include_str!("samples/every-line.ode"))];

const PIECES: &str = "( ) [ ] { } \" ' , : = \\ \n # % @ ! .. // /* r\" r#\" - ^ ² ⁻ − “ ” ’ é ŀ 𝛽 \
                      \u{a0} \u{301} \u{feff} \0 0 9 1e999 inf NaN t j i' [j] (0) (t+1) if not sum";

fn mutate(rng: &mut Rng, text: &str) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    for _ in 0..rng.u8(1..4) {
        let mut stretch = |longest: usize| {
            let start = rng.usize(..=characters.len());
            start..characters.len().min(start + rng.usize(..longest))
        };
        let (removed, copied) = (stretch(4), stretch(30));
        let inserted = match rng.u8(..4) {
            0 => Vec::new(),
            1 => characters[copied].to_vec(),
            _ => rng.choice(&pieces).unwrap().chars().collect(),
        };
        characters.splice(removed, inserted);
    }
    characters.into_iter().collect()
}

#[test]
fn a_damaged_file_is_read_consistently_or_refused_at_a_place() {
    for (file, sample) in SAMPLES {
        model(file, sample);
        let mut accepted = 0;
        for seed in 0..10_000 {
            let text = mutate(&mut Rng::with_seed(seed), sample);
            match read(file, &text) {
                Ok(model) => {
                    assert_round_trip(&model);
                    accepted += 1;
                }
                Err(error) => {
                    assert!(error.to_string().starts_with(file), "seed {seed}: {error}");
                    let at = error.location.unwrap();
                    assert!(at.line <= text.split('\n').count(), "seed {seed}");
                    assert!(at.column <= at.text.chars().count() + 1, "seed {seed}");
                }
            }
        }
        assert!(accepted > 100, "the damage is too heavy to reach past the syntax of {file}");
    }
}
