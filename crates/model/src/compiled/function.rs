//! A vector function f(z, t) with its exact derivatives in z, each compiled when first used.

use std::sync::OnceLock;

use crate::{Expr, Graph, Scalar, Tape};

/// The inputs of its graph are the `arity` arguments z, then time, then any directions.
#[derive(Debug, Clone)]
pub struct Function {
    graph: Graph,
    outputs: Vec<Expr>,
    arity: usize,
    programs: [OnceLock<Program>; 5],
}

#[derive(Debug, Clone, Copy)]
enum Job {
    /// f.
    Value,
    /// f and f_z.
    First,
    /// f_z u and its Jacobian f_zz(u, ·).
    Second,
    /// f_zzz(u, v, w).
    Third,
    Switches,
}

/// A tape whose outputs are a vector, then the entries of its Jacobian at `pattern`.
#[derive(Debug, Clone)]
struct Program {
    tape: Tape,
    pattern: Vec<(u32, u32)>,
}

impl Function {
    pub fn new(graph: Graph, outputs: Vec<Expr>, arity: usize) -> Self {
        Self { graph, outputs, arity, programs: Default::default() }
    }

    pub fn arity(&self) -> usize {
        self.arity
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn outputs(&self) -> &[Expr] {
        &self.outputs
    }

    /// Another function of the same arguments, built from this one's outputs.
    pub fn derived(&self, build: impl FnOnce(&mut Graph, &[Expr]) -> Vec<Expr>) -> Self {
        let mut graph = self.graph.clone();
        let outputs = build(&mut graph, &self.outputs);
        Self::new(graph, outputs, self.arity)
    }

    /// Working memory for one thread.
    pub fn evaluator<T: Scalar>(&self) -> Evaluator<'_, T> {
        Evaluator { function: self, registers: Default::default(), time: T::constant(0.0) }
    }

    fn program(&self, job: Job) -> &Program {
        self.programs[job as usize].get_or_init(|| self.compile(job))
    }

    fn compile(&self, job: Job) -> Program {
        let arity = self.arity;
        let (directions, with_jacobian) = match job {
            Job::Value | Job::Switches => (0, false),
            Job::First => (0, true),
            Job::Second => (1, true),
            Job::Third => (3, false),
        };
        let mut graph = self.graph.clone();
        let mut roots = match job {
            Job::Switches => graph.switches(&self.outputs),
            _ => self.outputs.clone(),
        };
        for direction in 1..=directions {
            roots = graph.along(&roots, |graph, i| {
                (i < arity).then(|| graph.input(1 + direction * arity + i))
            });
        }
        let mut pattern = Vec::new();
        if with_jacobian {
            for (row, gradient) in
                graph.gradients(&roots, |i| (i < arity).then_some(i)).into_iter().enumerate()
            {
                pattern.extend(gradient.iter().map(|&(column, _)| (row as u32, column as u32)));
                roots.extend(gradient.iter().map(|&(_, derivative)| derivative));
            }
        }
        Program { tape: Tape::new(&graph, &roots, 1 + (1 + directions) * arity), pattern }
    }
}

/// Evaluates a [`Function`] on numbers of type `T`. Only the first call of each kind allocates.
#[derive(Debug, Clone)]
pub struct Evaluator<'a, T = f64> {
    function: &'a Function,
    registers: [Vec<T>; 5],
    pub time: T,
}

/// A vector, and the entries of its Jacobian that are not always zero.
#[derive(Debug, Clone, Copy)]
pub struct Evaluation<'a, T> {
    program: &'a Program,
    registers: &'a [T],
}

impl<'a, T: Scalar> Evaluation<'a, T> {
    #[inline]
    pub fn get(self, row: usize) -> T {
        self.registers[self.program.tape.outputs()[row] as usize]
    }

    #[inline]
    pub fn values(self) -> impl ExactSizeIterator<Item = T> + 'a {
        self.borrowed_values().copied()
    }

    #[inline]
    pub fn borrowed_values(self) -> impl ExactSizeIterator<Item = &'a T> {
        let outputs = self.program.tape.outputs();
        outputs[..outputs.len() - self.program.pattern.len()]
            .iter()
            .map(move |&at| &self.registers[at as usize])
    }

    /// (row, column, derivative), by rows.
    #[inline]
    pub fn entries(self) -> impl Iterator<Item = (usize, usize, T)> + 'a {
        self.borrowed_entries().map(|(row, column, entry)| (row, column, *entry))
    }

    #[inline]
    pub fn borrowed_entries(self) -> impl Iterator<Item = (usize, usize, &'a T)> {
        let (outputs, pattern) = (self.program.tape.outputs(), &self.program.pattern);
        (pattern.iter().zip(&outputs[outputs.len() - pattern.len()..])).map(
            move |(&(row, column), &at)| {
                (row as usize, column as usize, &self.registers[at as usize])
            },
        )
    }

    #[inline]
    pub fn write(self, out: &mut [T]) {
        out.iter_mut().zip(self.values()).for_each(|(out, value)| *out = value);
    }
}

impl<T: Scalar> Evaluator<'_, T> {
    /// f(z).
    #[inline]
    pub fn value(&mut self, z: &[f64]) -> Evaluation<'_, T> {
        self.run(Job::Value, z, &[])
    }

    /// f(z), with the entries of f_z.
    #[inline]
    pub fn first(&mut self, z: &[f64]) -> Evaluation<'_, T> {
        self.run(Job::First, z, &[])
    }

    /// [`Self::value`], for arguments of the evaluator's own kind.
    pub fn value_of(&mut self, z: &[T]) -> Evaluation<'_, T> {
        self.run_on(Job::Value, z.iter().copied(), &[])
    }

    /// [`Self::first`], for arguments of the evaluator's own kind.
    pub fn first_of(&mut self, z: &[T]) -> Evaluation<'_, T> {
        self.run_on(Job::First, z.iter().copied(), &[])
    }

    /// f_z u, with the entries of the matrix f_zz(u, ·). A short direction ends in zeros.
    pub fn second(&mut self, z: &[f64], u: &[f64]) -> Evaluation<'_, T> {
        self.run(Job::Second, z, &[u])
    }

    /// f_zzz(u, v, w).
    pub fn third(&mut self, z: &[f64], u: &[f64], v: &[f64], w: &[f64]) -> Evaluation<'_, T> {
        self.run(Job::Third, z, &[u, v, w])
    }

    /// Whole numbers that stay the same while f stays on one smooth piece.
    pub fn switches(&mut self, z: &[f64]) -> Evaluation<'_, T> {
        self.run(Job::Switches, z, &[])
    }

    #[inline]
    fn run(&mut self, job: Job, z: &[f64], directions: &[&[f64]]) -> Evaluation<'_, T> {
        self.run_on(
            job,
            z[..self.function.arity].iter().map(|&value| T::constant(value)),
            directions,
        )
    }

    #[inline]
    fn run_on(
        &mut self,
        job: Job,
        z: impl Iterator<Item = T>,
        directions: &[&[f64]],
    ) -> Evaluation<'_, T> {
        let (program, arity) = (self.function.program(job), self.function.arity);
        let registers = &mut self.registers[job as usize];
        if registers.is_empty() {
            *registers = program.tape.registers();
        }
        registers.iter_mut().zip(z).for_each(|(register, value)| *register = value);
        registers[arity] = self.time;
        for (k, direction) in directions.iter().enumerate() {
            for (i, slot) in registers[(k + 1) * arity + 1..][..arity].iter_mut().enumerate() {
                *slot = T::constant(direction.get(i).copied().unwrap_or(0.0));
            }
        }
        T::run(&program.tape, registers);
        Evaluation { program, registers }
    }
}
