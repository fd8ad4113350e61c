//! Many parameter values at once. Reading an instruction costs more than carrying it out, so each
//! is carried out on a whole row of numbers, which the compiler turns into vector instructions.

use bifurca_model::{Binary, Scalar, Tape, Unary};
use bifurca_numerics::Matrix;
use bifurca_numerics::ode::Ode;

use crate::Field;

pub(crate) const LANES: usize = 16;

#[derive(Debug, Clone, Copy)]
struct Row([f64; LANES]);

impl Scalar for Row {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn unary(op: Unary, a: Self) -> Self {
        match op {
            Unary::Negate => Self::binary(Binary::Multiply, a, Self::constant(-1.0)),
            // The forcing is the same in every lane.
            _ if a.0.iter().all(|&x| x == a.0[0]) => Self::constant(op.apply(a.0[0])),
            _ => Self(a.0.map(|x| op.apply(x))),
        }
    }

    #[inline(always)]
    fn binary(op: Binary, mut a: Self, b: Self) -> Self {
        // A plain loop, since `op` must stay a known constant for it to be vectorised.
        for k in 0..LANES {
            a.0[k] = op.apply(a.0[k], b.0[k]);
        }
        a
    }

    #[inline(always)]
    fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        Self(std::array::from_fn(|k| f64::select(condition.0[k], then.0[k], otherwise.0[k])))
    }
}

/// Copies of one system as a single one, each variable's copies side by side. They share their
/// steps, and each keeps to the tolerance.
pub(crate) struct Batch<'a> {
    tape: Tape,
    registers: Vec<Row>,
    /// One of the copies, which is asked where the forcing jumps.
    single: Field<'a>,
}

impl<'a> Batch<'a> {
    pub fn new(single: Field<'a>, parameters: [f64; LANES]) -> Self {
        let function = single.function();
        let tape = Tape::new(function.graph(), function.outputs(), function.arity() + 1);
        let mut registers = tape.registers();
        registers[function.arity() - 1] = Row(parameters);
        Self { tape, registers, single }
    }
}

impl Ode for Batch<'_> {
    #[inline]
    fn rates(&mut self, t: f64, y: &[f64], rates: &mut [f64]) {
        let rows = y.as_chunks::<LANES>().0;
        self.registers.iter_mut().zip(rows).for_each(|(register, row)| register.0 = *row);
        self.registers[rows.len() + 1] = Row::constant(t);
        self.tape.run(&mut self.registers);
        for (row, &output) in rates.as_chunks_mut::<LANES>().0.iter_mut().zip(self.tape.outputs()) {
            *row = self.registers[output as usize].0;
        }
    }

    fn jacobian(&mut self, _: f64, _: &[f64], _: &mut Matrix) -> bool {
        false
    }

    fn next_jump(&mut self, from: f64, to: f64) -> Option<f64> {
        self.single.next_jump(from, to)
    }
}
