//! The solution of x′ = Ax + b.
//!
//! Each entry of exp(At) solves the differential equation of the characteristic polynomial, so it is Σ φⱼ(t)·Mⱼ
//! over that equation's basic solutions. At t = 0 the derivatives give Aⁱ = Σ φⱼ⁽ⁱ⁾(0)·Mⱼ, which is solved in
//! fractions. Eigenvalues that are rational or solve a rational quadratic are exact, and others are rounded.

use bifurca_algebra::{Algebra, Fraction, Matrix as Exact, Role};
use bifurca_base::Work;
use bifurca_model::{Model, Rounded, syntax::number_text};
use bifurca_numerics::Matrix;

use crate::tolerance::GUESSED_FRACTION;
use crate::{Block, jordan_blocks};

/// The formulas of a larger system are too long to read.
const LARGEST: usize = 8;

/// A model whose rates are Ax + b.
pub struct LinearSystem<'a> {
    model: &'a Model,
    pub matrix: Matrix,
    pub constant: Vec<f64>,
    pub blocks: Vec<Block>,
}

/// Formulas in the time t.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Solution {
    pub exponential: Vec<Vec<String>>,
    /// Each variable, with as many free constants.
    pub general: Vec<String>,
    /// Whether no number in them is rounded.
    pub is_exact: bool,
}

/// z − a, or (z − a)² − d.
#[derive(Clone, PartialEq)]
struct Factor {
    a: Fraction,
    d: Option<Fraction>,
    is_exact: bool,
}

/// The function tᵏ·exp(at), times cosh(t√d) or, if `is_odd`, sinh(t√d)/√d.
#[derive(Clone)]
struct Basic {
    factor: Factor,
    k: usize,
    is_odd: bool,
}

/// The first convergent of its continued fraction that is within this part of the value.
fn simple_fraction(value: f64, within: f64) -> Fraction {
    let (mut rest, [mut above, mut below]) = (value, [[1.0, 0.0], [0.0, 1.0]]);
    loop {
        let whole = rest.round();
        [above, below] = [above, below].map(|[last, before]| [whole * last + before, last]);
        if (above[0] / below[0] - value).abs() <= within * value.abs()
            || !(above[0] + below[0]).is_finite()
        {
            return Fraction::decimal(above[0]) / Fraction::decimal(below[0]);
        }
        rest = (rest - whole).recip();
    }
}

impl Factor {
    /// The quotient of a polynomial, from its constant up, if this divides it.
    fn dividing(&self, polynomial: &[Fraction]) -> Option<Vec<Fraction>> {
        let own = self
            .d
            .as_ref()
            .map_or(vec![-&self.a], |d| vec![self.a.power(2) - d, &self.a * Fraction::from(-2)]);
        let (mut rest, mut quotient) = (polynomial.to_vec(), Vec::new());
        while rest.len() > own.len() {
            let (top, from) = (rest.pop()?, rest.len() - own.len());
            rest[from..].iter_mut().zip(&own).for_each(|(term, own)| *term = &*term - &top * own);
            quotient.insert(0, top);
        }
        (!quotient.is_empty() && rest.iter().all(Fraction::is_zero)).then_some(quotient)
    }
}

impl Basic {
    /// Its first derivatives at 0. Those of exp(at)·cosh and exp(at)·sinh/√d follow from each other.
    fn derivatives(&self, count: usize) -> Vec<Fraction> {
        let (a, d) = (&self.factor.a, self.factor.d.clone().unwrap_or_default());
        let next = |[even, odd]: &[Fraction; 2]| Some([a * even + &d * odd, even + a * odd]);
        let plain =
            Vec::from_iter(std::iter::successors(Some([1.into(), 0.into()]), next).take(count));
        let falling = |i: usize| Fraction::from((i + 1 - self.k..=i).product::<usize>() as i32);
        (0..count)
            .map(|i| {
                i.checked_sub(self.k)
                    .map_or(0.into(), |lower| falling(i) * &plain[lower][usize::from(self.is_odd)])
            })
            .collect()
    }
}

/// Writes sums of multiples of basic solutions.
struct Writer {
    algebra: Algebra,
    is_exact: bool,
}

impl Writer {
    /// `number*rest`, with no factor 1.
    fn multiple(&self, number: &Fraction, is_exact: bool, rest: &str) -> String {
        let rounded = || number_text(format!("{:.9e}", number.value()).parse().unwrap_or(f64::NAN));
        let text = self
            .algebra
            .written(number)
            .filter(|_| is_exact)
            .map_or_else(rounded, |own| own.to_string());
        match (text.as_str(), rest) {
            (_, "") => text,
            ("1", _) => rest.to_owned(),
            ("-1", _) => format!("-{rest}"),
            _ => format!("{text}*{rest}"),
        }
    }

    fn term(&self, coefficient: &Fraction, Basic { factor, k, is_odd }: &Basic) -> String {
        let mut parts = Vec::from_iter(
            (*k > 0).then(|| if *k == 1 { "t".to_owned() } else { format!("t^{k}") }),
        );
        parts.extend(
            (!factor.a.is_zero())
                .then(|| format!("exp({})", self.multiple(&factor.a, factor.is_exact, "t"))),
        );
        let mut coefficient = coefficient.clone();
        if let Some(d) = &factor.d {
            let square = d * Fraction::from(if d.value() < 0.0 { -1 } else { 1 });
            let (root, surd) = surd(&square, factor.is_exact);
            let name = [["cos", "sin"], ["cosh", "sinh"]][usize::from(d.value() > 0.0)]
                [usize::from(*is_odd)];
            let radical = if surd == 1 { String::new() } else { format!("sqrt({surd})*") };
            parts.push(format!(
                "{name}({})",
                self.multiple(&root, factor.is_exact, &format!("{radical}t"))
            ));
            if *is_odd {
                coefficient = coefficient / root / Fraction::decimal(surd as f64);
                parts[0].insert_str(0, &radical);
            }
        }
        self.multiple(&coefficient, self.is_exact, &parts.join("*"))
    }

    fn sum(&self, terms: impl Iterator<Item = String>) -> String {
        let all = Vec::from_iter(terms).join(" + ").replace("+ -", "- ");
        if all.is_empty() { "0".to_owned() } else { all }
    }
}

/// √square as a fraction times the root of a whole number that has no small square factor.
fn surd(square: &Fraction, is_exact: bool) -> (Fraction, u64) {
    let value = square.value();
    let multiples = (1..=1_000_000).map(f64::from).map(|k| (k, value * k * k));
    let whole = multiples
        .take_while(|own| is_exact && own.1 < 1e12)
        .find(|own| own.1.fract() == 0.0)
        .map(|(k, own)| (k, own as u64));
    let Some((below, mut rest)) = whole
        .filter(|&(k, own)| Fraction::decimal(own as f64) / Fraction::decimal(k * k) == *square)
    else {
        return (Fraction::decimal(value.sqrt()), 1);
    };
    let above = (1..=rest.isqrt()).rev().find(|k| rest % (k * k) == 0).unwrap_or(1);
    rest /= above * above;
    (Fraction::decimal(above as f64) / Fraction::decimal(below), rest)
}

impl<'a> LinearSystem<'a> {
    /// None if the model is not linear, or its blocks are not determined.
    pub fn of(model: &'a Model) -> Option<Self> {
        let (n, function) = (model.variables.len(), model.compile(&model.graph, &model.rates, &[]));
        (n <= crate::LARGEST_MATRIX).then_some(())?;
        let mut graph = function.graph().clone();
        let gradients = graph.gradients(function.outputs(), |i| (i < n).then_some(i));
        let slopes = Vec::from_iter(gradients.iter().flatten().map(|own| own.1));
        let is_smooth = graph.switches(function.outputs()).is_empty();
        (is_smooth && graph.inputs(&slopes).is_empty() && !model.depends_on_time(&[]))
            .then_some(())?;
        let (mut evaluator, [mut matrix, mut errors]) =
            (function.evaluator::<Rounded>(), [0, 1].map(|_| Matrix::zeros(n, n)));
        let first = evaluator.first(&vec![0.0; n]);
        first.entries().for_each(|(i, j, entry)| {
            (matrix[(i, j)], errors[(i, j)]) = (entry.value, entry.error())
        });
        let blocks = jordan_blocks(&matrix, &errors, &vec![1.0; n])?;
        Some(Self {
            model,
            matrix,
            constant: first.values().map(|own| own.value).collect(),
            blocks,
        })
    }

    /// [A b; 0 0], which moves the state with a last entry 1, and whether it is as the model was written.
    fn bordered(&self, algebra: &Algebra) -> (Exact, bool) {
        let (model, n, mut graph) = (self.model, self.constant.len(), self.model.graph.clone());
        let variables =
            (0..n).map(|i| algebra.free(&model.variables[i], Role::Variable, None, 0.0));
        let values = model.values.iter().map(|&value| {
            let constant = graph.constant(value);
            algebra.constant(&graph, constant)
        });
        let inputs = Vec::from_iter(variables.chain(values));
        let rates =
            Vec::from_iter(model.rates.iter().map(|&own| {
                algebra.expression(&model.graph, own, &|k| inputs.get(k).cloned().into())
            }));
        let origin = Vec::from_iter(
            inputs[..n].iter().filter_map(|own| Some((own.as_symbol()?, Fraction::default()))),
        );
        let size = n + usize::from(self.constant.iter().any(|&own| own != 0.0));
        let written = Exact::from_fn(size, size, |i, j| match (rates.get(i), origin.get(j)) {
            (Some(rate), Some(own)) => rate.derivative(own.0),
            (Some(rate), None) => rate.with(&origin),
            (None, _) => 0.into(),
        });
        let is_exact = written.entries().all(Fraction::is_number);
        let entry = |i: usize, j: usize| {
            Fraction::decimal(if i == n {
                0.0
            } else if j == n {
                self.constant[i]
            } else {
                self.matrix[(i, j)]
            })
        };
        (if is_exact { written } else { Exact::from_fn(size, size, entry) }, is_exact)
    }

    /// The factors of the characteristic polynomial, each as often as it divides.
    fn factors(&self, matrix: &Exact, is_exact: bool) -> Vec<Factor> {
        let mut roots =
            Vec::from_iter(self.blocks.iter().flat_map(|own| vec![own.eigenvalue; own.size]));
        roots.resize(matrix.rows(), 0.0.into());
        roots.retain(|own| own.im >= 0.0);
        roots.sort_by(|a, b| b.re.total_cmp(&a.re));
        let (mut polynomial, mut factors) = (matrix.characteristic_polynomial(), Vec::new());
        let mut take = |a: f64, d: Option<f64>| {
            let on_diagonal = (0..matrix.rows()).map(|i| matrix[(i, i)].clone()).filter(|own| {
                d.is_none() && (own.value() - a).abs() <= GUESSED_FRACTION[1] * a.abs()
            });
            let guesses = GUESSED_FRACTION
                .map(|within| (simple_fraction(a, within), d.map(|d| simple_fraction(d, within))));
            let mut all = on_diagonal.map(|own| (own, None)).chain(guesses).map(|(a, d)| Factor {
                a,
                d,
                is_exact: true,
            });
            let found =
                all.find_map(|own| Some((own.dividing(&polynomial)?, own))).filter(|_| is_exact);
            found
                .map(|(quotient, own)| {
                    polynomial = quotient;
                    factors.push(own)
                })
                .is_some()
        };
        let square = |im: f64| (im != 0.0).then_some(-im * im);
        roots.retain(|own| !take(own.re, square(own.im)));
        let mut rounded = Vec::new();
        while let Some(own) = (!roots.is_empty()).then(|| roots.remove(0)) {
            let mut is_conjugate = |other: f64| {
                let mean = Some(0.5 * (own.re + other))
                    .filter(|mean| mean.abs() > GUESSED_FRACTION[0] * other.abs());
                take(mean.unwrap_or(0.0), Some(0.25 * (own.re - other).powi(2)))
            };
            match roots
                .iter()
                .position(|other| own.im == 0.0 && other.im == 0.0 && is_conjugate(other.re))
            {
                Some(k) => drop(roots.remove(k)),
                None => rounded.push(Factor {
                    a: Fraction::decimal(own.re),
                    d: square(own.im).map(Fraction::decimal),
                    is_exact: false,
                }),
            }
        }
        [factors, rounded].concat()
    }

    /// For a flow. The general solution has constants of these names.
    pub fn solution(&self, constants: &[String], work: &Work) -> Option<Solution> {
        let (n, algebra) =
            (Some(self.constant.len()).filter(|&n| n <= LARGEST)?, Algebra::new(work));
        let (matrix, is_exact) = self.bordered(&algebra);
        let (size, factors) = (matrix.rows(), self.factors(&matrix, is_exact));
        let mut basics = Vec::new();
        for (j, factor) in factors.iter().enumerate() {
            let k = factors[..j].iter().filter(|&own| own == factor).count();
            basics.extend(
                [false, true]
                    .into_iter()
                    .take(1 + usize::from(factor.d.is_some()))
                    .map(|is_odd| Basic { factor: factor.clone(), k, is_odd }),
            );
        }
        let powers =
            std::iter::successors(Some(Exact::identity(size)), |own| Some(own.times(&matrix)))
                .take(size);
        let wronskian =
            Exact(basics.iter().map(|own| own.derivatives(size)).collect()).transposed();
        let mut parts = wronskian.solve(&Exact(powers.map(|own| own.0.concat()).collect()))?;
        let writer = Writer { algebra, is_exact: factors.iter().all(|own| own.is_exact) };
        for part in parts.0.iter_mut().filter(|_| !writer.is_exact) {
            let noise =
                GUESSED_FRACTION[0] * part.iter().map(|own| own.value().abs()).fold(0.0, f64::max);
            part.iter_mut().filter(|own| own.value().abs() < noise).for_each(|own| *own = 0.into());
        }
        let parts = Vec::from_iter(
            parts.0.iter().map(|own| Exact(own.chunks(size).map(<[_]>::to_vec).collect())),
        );
        // Entry i of the solution from a start, with the basic solutions of one factor or of all.
        let entry = |i: usize, start: &[Fraction], only: Option<&Factor>| {
            let used = basics
                .iter()
                .zip(&parts)
                .filter(|own| only.is_none_or(|factor| own.0.factor == *factor));
            let terms = used.map(|(basic, part)| {
                (basic, part.0[i].iter().zip(start).map(|(a, b)| a * b).sum::<Fraction>())
            });
            writer.sum(
                terms.filter(|own| !own.1.is_zero()).map(|(basic, own)| writer.term(&own, basic)),
            )
        };
        let unit = Exact::identity(size).0;
        let starts = modes(&basics, &parts, n);
        let general = |i: usize| {
            let own = starts
                .iter()
                .zip(constants)
                .map(|((factor, start), name)| (name, entry(i, start, Some(factor))));
            let multiples =
                own.filter(|own| own.1 != "0").map(|(name, sum)| match sum.strip_prefix('-') {
                    _ if sum.contains(' ') => format!("{name}*({sum})"),
                    Some(rest) => format!("-{}", with_constant(name, rest)),
                    None => with_constant(name, &sum),
                });
            // What b adds, less its parts that the constants hold already.
            let rest = Factor { a: 0.into(), d: None, is_exact: writer.is_exact };
            let rest =
                factors.iter().find(|own| own.a.is_zero() && own.d.is_none()).unwrap_or(&rest);
            writer.sum(
                unit.get(n)
                    .map(|last| entry(i, last, Some(rest)))
                    .filter(|own| own != "0")
                    .into_iter()
                    .chain(multiples),
            )
        };
        Some(Solution {
            exponential: (0..n)
                .map(|i| (0..n).map(|j| entry(i, &unit[j], None)).collect())
                .collect(),
            general: (0..n).map(general).filter(|_| starts.len() == n).collect(),
            is_exact: writer.is_exact,
        })
    }
}

/// A product with a constant put after its number.
fn with_constant(name: &str, product: &str) -> String {
    match product.split_once('*') {
        _ if product == "1" => name.to_owned(),
        Some((number, rest)) if number.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{number}*{name}*{rest}")
        }
        None if product.starts_with(|c: char| c.is_ascii_digit()) => format!("{product}*{name}"),
        _ => format!("{name}*{product}"),
    }
}

/// Starts of independent solutions, each within one factor's subspace. The columns that go with the highest
/// power of t are eigenvectors, so they are taken first.
fn modes(basics: &[Basic], parts: &[Exact], n: usize) -> Vec<(Factor, Vec<Fraction>)> {
    let (mut all, mut rows) = (Vec::new(), Vec::<Vec<f64>>::new());
    for factor in basics.iter().filter(|own| own.k == 0 && !own.is_odd).map(|own| &own.factor) {
        let own = Vec::from_iter(basics.iter().zip(parts).filter(|own| own.0.factor == *factor));
        let by_power =
            (0..own.len()).rev().flat_map(|k| own.iter().filter(move |part| part.0.k == k));
        for column in by_power.flat_map(|part| part.1.transposed().0.into_iter().take(n)) {
            let Some(first) = column.iter().find(|entry| !entry.is_zero()) else { continue };
            let start = Vec::from_iter(column.iter().map(|entry| entry / first));
            let mut rest = Vec::from_iter(start.iter().map(Fraction::value));
            let length = crate::subspace::orthogonalised(&mut rest, &[]);
            let left = crate::subspace::orthogonalised(&mut rest, &rows);
            if left > 100.0 * GUESSED_FRACTION[0] * length {
                rows.push(rest.iter().map(|x| x / left).collect());
                all.push((factor.clone(), start));
            }
        }
    }
    all
}
