//! A straight list of instructions over numbered registers.

use crate::{Binary, Expr, Graph, Node, Scalar, Unary};

/// Arithmetic has instructions of its own, so that the common case takes one jump.
#[derive(Debug, Clone, Copy)]
enum Instruction {
    Add(u32, u32),
    Subtract(u32, u32),
    Multiply(u32, u32),
    Divide(u32, u32),
    Negate(u32),
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
    Select(u32, u32, u32),
}

/// Compiled expressions. The registers are the inputs, the constants, and then one for the
/// result of each instruction.
#[derive(Debug, Clone)]
pub struct Tape {
    inputs: usize,
    constants: Vec<f64>,
    instructions: Vec<Instruction>,
    outputs: Vec<u32>,
}

impl Tape {
    pub fn new(graph: &Graph, roots: &[Expr], inputs: usize) -> Self {
        let parts = graph.parts(roots);
        let mut registers = vec![0u32; graph.size()];
        let mut constants = Vec::new();
        for &part in &parts {
            if let Some(value) = graph.as_constant(part) {
                registers[part.index()] = (inputs + constants.len()) as u32;
                constants.push(value);
            }
        }
        let mut instructions = Vec::new();
        for &part in &parts {
            let at = |expr: Expr| registers[expr.index()];
            let instruction = match graph.node(part) {
                Node::Constant(_) => continue,
                Node::Input(input) => {
                    registers[part.index()] = input as u32;
                    continue;
                }
                Node::Binary(Binary::Add, a, b) => Instruction::Add(at(a), at(b)),
                Node::Binary(Binary::Subtract, a, b) => Instruction::Subtract(at(a), at(b)),
                Node::Binary(Binary::Multiply, a, b) => Instruction::Multiply(at(a), at(b)),
                Node::Binary(Binary::Divide, a, b) => Instruction::Divide(at(a), at(b)),
                Node::Unary(Unary::Negate, a) => Instruction::Negate(at(a)),
                Node::Unary(Unary::Power(2), a) => Instruction::Multiply(at(a), at(a)),
                Node::Unary(op, a) => Instruction::Unary(op, at(a)),
                Node::Binary(op, a, b) => Instruction::Binary(op, at(a), at(b)),
                Node::Select(c, a, b) => Instruction::Select(at(c), at(a), at(b)),
            };
            registers[part.index()] = (inputs + constants.len() + instructions.len()) as u32;
            instructions.push(instruction);
        }
        Self {
            inputs,
            constants,
            instructions,
            outputs: roots.iter().map(|root| registers[root.index()]).collect(),
        }
    }

    /// Fresh registers. The caller writes the inputs into the first ones.
    pub fn registers<T: Scalar>(&self) -> Vec<T> {
        let mut registers = vec![T::constant(0.0); self.inputs];
        registers.extend(self.constants.iter().map(|&value| T::constant(value)));
        registers.resize(registers.len() + self.instructions.len(), T::constant(0.0));
        registers
    }

    #[inline(always)]
    pub fn run<T: Scalar>(&self, registers: &mut [T]) {
        let first = self.inputs + self.constants.len();
        for (k, instruction) in self.instructions.iter().enumerate() {
            let at = |register: u32| registers[register as usize];
            registers[first + k] = match *instruction {
                Instruction::Add(a, b) => T::binary(Binary::Add, at(a), at(b)),
                Instruction::Subtract(a, b) => T::binary(Binary::Subtract, at(a), at(b)),
                Instruction::Multiply(a, b) => T::binary(Binary::Multiply, at(a), at(b)),
                Instruction::Divide(a, b) => T::binary(Binary::Divide, at(a), at(b)),
                Instruction::Negate(a) => T::unary(Unary::Negate, at(a)),
                Instruction::Unary(op, a) => T::unary(op, at(a)),
                Instruction::Binary(op, a, b) => T::binary(op, at(a), at(b)),
                Instruction::Select(c, a, b) => T::select(at(c), at(a), at(b)),
            };
        }
    }

    /// The registers that hold the roots after a run.
    pub fn outputs(&self) -> &[u32] {
        &self.outputs
    }
}
