//! A plane field whose two rates are homogeneous of one degree. In polar coordinates r′ = rᵈ·R(θ) and
//! θ′ = rᵈ⁻¹·G(θ), so each zero of G is a ray that solutions follow, outwards where R > 0.

use std::f64::consts::TAU;

use bifurca_model::Rounded;
use bifurca_numerics::find_root;

use crate::series::clear;
use crate::tolerance::MEAN_OVER_DIRECTIONS;

/// The coefficients of xᵈ, xᵈ⁻¹y, …, yᵈ.
pub(crate) type Form = Vec<Rounded>;

pub(crate) fn value(form: &[Rounded], [x, y]: [f64; 2]) -> Rounded {
    let d = form.len() as i32 - 1;
    form.iter().zip(0..).map(|(&own, k)| own * (x.powi(d - k) * y.powi(k))).sum()
}

fn by_y(form: &[Rounded]) -> Form {
    form.iter().enumerate().skip(1).map(|(k, &own)| own * k as f64).collect()
}

/// The real roots in y, where x = 1. They lie between those of the derivative or, if multiple, on them.
fn roots(form: &[Rounded]) -> Vec<f64> {
    let Some(last) = form.iter().rposition(|&own| clear(own) != 0.0).filter(|&last| last > 0)
    else {
        return Vec::new();
    };
    let form = &form[..=last];
    let reach =
        2.0 + form.iter().map(|own| (own.value / form[last].value).abs()).fold(0.0, f64::max);
    let at = |y: f64| (y, clear(value(form, [1.0, y])));
    let mut stops = [vec![-reach, 0.0, reach], roots(&by_y(form))].concat();
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    let between = |pair: &[f64]| match [at(pair[0]), at(pair[1])] {
        [(y, 0.0), _] => Some(y),
        [a, b] if a.1 * b.1 < 0.0 => {
            find_root(|y| Some(value(form, [1.0, y]).value), a, b, 0.0).map_or_else(Some, Some)
        }
        _ => None,
    };
    stops.windows(2).filter_map(between).collect()
}

pub(crate) struct Homogeneous {
    radial: Form,
    angular: Form,
}

impl Homogeneous {
    pub fn new([p, q]: [&[Rounded]; 2]) -> Self {
        let at = |form: &[Rounded], k: Option<usize>| {
            k.and_then(|k| form.get(k)).copied().unwrap_or_default()
        };
        let all = 0..=p.len();
        Self {
            radial: all.clone().map(|k| at(p, Some(k)) + at(q, k.checked_sub(1))).collect(),
            angular: all.map(|k| at(q, Some(k)) - at(p, k.checked_sub(1))).collect(),
        }
    }

    /// R in a unit direction.
    pub fn radial(&self, direction: [f64; 2]) -> f64 {
        clear(value(&self.radial, direction))
    }

    /// G′ in a unit direction where G = 0.
    pub fn turning(&self, [x, y]: [f64; 2]) -> f64 {
        let mirrored = Vec::from_iter(self.angular.iter().rev().copied());
        clear(value(&by_y(&self.angular), [x, y]) * x - value(&by_y(&mirrored), [y, x]) * y)
    }

    /// Whether every direction is a ray.
    pub fn is_radial(&self) -> bool {
        self.angular.iter().all(|&own| clear(own) == 0.0)
    }

    /// The unit directions of the rays, anticlockwise from the first axis. If all are rays, these are the axes and
    /// the zeros of R, with one between each two.
    pub fn rays(&self) -> Vec<[f64; 2]> {
        let form = if self.is_radial() { &self.radial } else { &self.angular };
        let mut half =
            Vec::from_iter(roots(form).into_iter().map(|y| [1.0 / y.hypot(1.0), y / y.hypot(1.0)]));
        half.extend(
            form.last().filter(|&&own| self.is_radial() || clear(own) == 0.0).map(|_| [0.0, 1.0]),
        );
        half.extend(self.is_radial().then_some([1.0, 0.0]));
        let mut all =
            Vec::from_iter(half.into_iter().flat_map(|[x, y]| [[x, y], [0.0 - x, 0.0 - y]]));
        let angle = |[x, y]: &[f64; 2]| y.atan2(*x).rem_euclid(TAU);
        all.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        all.dedup();
        if self.is_radial() {
            let middle = |k: usize| {
                let [x, y] = [0, 1].map(|i| all[k][i] + all[(k + 1) % all.len()][i]);
                [x / x.hypot(y), y / x.hypot(y)]
            };
            all = (0..all.len()).flat_map(|k| [all[k], middle(k)]).collect();
        }
        all
    }

    /// With no ray, the sign of the change of ln r in a turn, ∫R/|G|, if two rules agree on it.
    pub fn drift(&self) -> f64 {
        let [rough, fine] = [2048, 4099].map(|count| {
            let term = |k: u16| {
                let (y, x) = (TAU * f64::from(k) / f64::from(count)).sin_cos();
                value(&self.radial, [x, y]).value
                    / value(&self.angular, [x, y]).value.abs()
                    / f64::from(count)
            };
            (0..count).map(term).fold([0.0; 2], |[sum, size], own| [sum + own, size + own.abs()])
        });
        let doubt = MEAN_OVER_DIRECTIONS * fine[1] + 10.0 * (fine[0] - rough[0]).abs();
        if fine[0].abs() > doubt { fine[0].signum() } else { 0.0 }
    }
}
