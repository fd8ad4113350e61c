//! Expressions have the values and the derivatives that calculus gives them.

use bifurca_model::{Model, Source};

/// The value and first three derivatives of an expression in x.
fn derivatives(text: &str, x: f64) -> [f64; 4] {
    let model =
        Model::read(Source::new("test", &format!(r#"Model(equations: {{ "x": "{text}" }})"#)))
            .unwrap();
    let function = model.compile(&model.graph, &model.rates, &[]);
    let mut f = function.evaluator::<f64>();
    let first = f.first(&[x]).entries().map(|entry| entry.2).sum();
    let second = f.second(&[x], &[1.0]).entries().map(|entry| entry.2).sum();
    [f.value(&[x]).get(0), first, second, f.third(&[x], &[1.0], &[1.0], &[1.0]).get(0)]
}

fn assert_near(text: &str, x: f64, expected: [f64; 4]) {
    let found = derivatives(text, x);
    assert!(
        (0..4).all(|k| (found[k] - expected[k]).abs() <= 1e-12 * expected[k].abs().max(1.0)),
        "{text} at {x}: {found:?}"
    );
}

#[test]
fn derivatives_match_taylor_series() {
    assert_near("exp(2*x)", 0.0, [1.0, 2.0, 4.0, 8.0]);
    assert_near("log(1 + x)", 0.0, [0.0, 1.0, -1.0, 2.0]);
    assert_near("sqrt(1 + x)", 0.0, [1.0, 0.5, -0.25, 0.375]);
    assert_near("1/(1 - x)", 0.0, [1.0, 1.0, 2.0, 6.0]);
    assert_near("sin(x) + cos(x)", 0.0, [1.0, 1.0, -1.0, -1.0]);
    assert_near("sinh(x) + cosh(x)", 0.0, [1.0; 4]);
    assert_near("tan(x)", 0.0, [0.0, 1.0, 0.0, 2.0]);
    assert_near("tanh(x)", 0.0, [0.0, 1.0, 0.0, -2.0]);
    assert_near("asin(x) - acos(x) + pi/2", 0.0, [0.0, 2.0, 0.0, 2.0]);
    assert_near("atan(x) + atan2(x, 1)", 0.0, [0.0, 2.0, 0.0, -4.0]);
    assert_near("x^x", 1.0, [1.0, 1.0, 2.0, 3.0]);
    assert_near("x^-2 + log10(10^x)", 1.0, [2.0, -1.0, 6.0, -24.0]);
}

#[test]
fn pieces_take_the_derivative_of_the_piece_in_force() {
    assert_near("abs(x)^3", -2.0, [8.0, -12.0, 12.0, -6.0]);
    assert_near("min(x^2, 1, 3) + max(x, 0)", 0.5, [0.75, 2.0, 2.0, 0.0]);
    assert_near("if(x > 1 & x != 3, x^3, 0) + heav(x - 2) + sign(-x)", 2.0, [8.0, 12.0, 12.0, 6.0]);
    assert_near("mod(x, 2) + floor(x)", -0.5, [0.5, 1.0, 0.0, 0.0]);
}

#[test]
fn a_gating_rate_is_smooth_through_its_zero_over_zero() {
    // u/(1 − e⁻ᵘ) = 1 + u/2 + u²/12 − u⁴/720 + …, with u = (x + 40)/10.
    let rate = "0.1*(x + 40)/(1 - exp(-(x + 40)/10))";
    assert_near(rate, -40.0, [1.0, 0.05, 1.0 / 600.0, 0.0]);
    // Away from that point it agrees with a form that is not recognised.
    for x in [-90.0, -46.0, -33.0, 20.0] {
        assert_near(rate, x, derivatives("0.1*(x + 40)*(1 - exp(-(x + 40)/10))^-1", x));
    }
}

#[test]
fn powers_bind_to_the_right_and_tighter_than_a_minus() {
    for (text, value) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2**-1", 0.5),
        ("8/4/2", 1.0),
        ("1 - 2 - 3", -4.0),
        ("3·2² − 1", 11.0),
    ] {
        assert_eq!(Model::constant("test", text).unwrap(), value, "{text}");
    }
}
