//! The primitive operations, and their values.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Exp,
    Ln,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Floor,
    /// An integer power.
    Power(i8),
    /// This derivative of u/(eᵘ − 1), which is smooth at u = 0.
    Bernoulli(u8),
}

/// Comparisons give 1 or 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// aᵇ (ln a)ᵏ. With k > 0 it is a derivative of aᵇ in b, and tends to 0 with a when b > 0.
    Power(u8),
    Atan2,
    Min,
    Max,
    Less,
    LessOrEqual,
    Equal,
}

impl Unary {
    /// The functions that have a name of their own in the expression language.
    pub(crate) const NAMED: [(&str, Unary); 13] = [
        ("exp", Self::Exp),
        ("log", Self::Ln),
        ("sqrt", Self::Sqrt),
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("acos", Self::Acos),
        ("atan", Self::Atan),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("floor", Self::Floor),
    ];

    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Negate => -x,
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sqrt => x.sqrt(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Floor => x.floor(),
            Self::Power(2) => x * x,
            Self::Power(3) => x * x * x,
            Self::Power(n) => x.powi(n.into()),
            Self::Bernoulli(order) => bernoulli(order, x),
        }
    }
}

impl Binary {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power(0) => a.powf(b),
            Self::Power(_) if a == 0.0 && b > 0.0 => 0.0,
            Self::Power(k) => a.powf(b) * a.ln().powi(k.into()),
            Self::Atan2 => a.atan2(b),
            Self::Min | Self::Max if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
            Self::Equal => f64::from(a == b),
        }
    }
}

/// The `order`th derivative of B(u) = u/(eᵘ − 1).
fn bernoulli(order: u8, u: f64) -> f64 {
    /// The Bernoulli numbers: B(u) = Σ Bₙ uⁿ/n!.
    #[rustfmt::skip]
    const NUMBERS: [f64; 21] = [
        1.0, -0.5, 1.0 / 6.0, 0.0, -1.0 / 30.0, 0.0, 1.0 / 42.0, 0.0, -1.0 / 30.0, 0.0, 5.0 / 66.0,
        0.0, -691.0 / 2730.0, 0.0, 7.0 / 6.0, 0.0, -3617.0 / 510.0, 0.0, 43867.0 / 798.0, 0.0,
        -174611.0 / 330.0,
    ];
    let k = usize::from(order);
    if k == 0 && u != 0.0 {
        return u / u.exp_m1();
    }
    if u.abs() < 0.5 {
        let terms = NUMBERS.iter().skip(k).enumerate().rev();
        return terms.fold(0.0, |sum, (n, number)| number + sum * u / (n + 1) as f64);
    }
    // With g = 1/(eᵘ − 1), g′ = −g − g², so each derivative of g is a polynomial in g.
    // B(u) = B(−u) − u keeps g small, and the polynomial free of cancellation.
    if u < 0.0 {
        let mirrored = if k % 2 == 0 { bernoulli(order, -u) } else { -bernoulli(order, -u) };
        return mirrored - f64::from(k == 1);
    }
    let g = 1.0 / u.exp_m1();
    let mut coefficients = [0.0; 12];
    coefficients[1] = 1.0;
    let (mut previous, mut current) = (0.0, g);
    for degree in 2..=(k + 1).min(11) {
        for j in (1..=degree).rev() {
            coefficients[j] = -(j as f64) * coefficients[j] - (j - 1) as f64 * coefficients[j - 1];
        }
        previous = current;
        current = coefficients[..=degree].iter().rev().fold(0.0, |sum, c| c + sum * g);
    }
    u * current + k as f64 * previous
}
