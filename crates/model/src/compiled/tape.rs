//! A straight list of instructions over numbered registers.

use crate::{Binary, Expr, Graph, Node, Scalar, Unary};

/// Arithmetic has instructions of its own, so that the common case takes one jump. A product that
/// is used only once is part of the instruction that uses it.
#[derive(Debug, Clone, Copy)]
enum Instruction {
    Add(u32, u32),
    Subtract(u32, u32),
    Multiply(u32, u32),
    Divide(u32, u32),
    /// ab + c.
    ProductPlus(u32, u32, u32),
    /// ab − c.
    ProductMinus(u32, u32, u32),
    /// c − ab.
    MinusProduct(u32, u32, u32),
    /// ab + cd.
    SumOfProducts([u32; 4]),
    /// ab − cd.
    DifferenceOfProducts([u32; 4]),
    /// (ab)c.
    ProductTimes(u32, u32, u32),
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

/// Where a tape keeps its numbers.
pub trait Registers<T> {
    fn read(&self, register: usize) -> T;
    fn write(&mut self, register: usize, value: T);
}

impl<T: Copy> Registers<T> for [T] {
    #[inline(always)]
    fn read(&self, register: usize) -> T {
        self[register]
    }

    #[inline(always)]
    fn write(&mut self, register: usize, value: T) {
        self[register] = value;
    }
}

fn factors(graph: &Graph, expr: Expr) -> Option<[Expr; 2]> {
    match graph.node(expr) {
        Node::Binary(Binary::Multiply, a, b) => Some([a, b]),
        Node::Unary(Unary::Power(2), a) => Some([a, a]),
        _ => None,
    }
}

/// For each node, whether it is a product that needs no instruction of its own.
fn absorbed_products(graph: &Graph, parts: &[Expr], roots: &[Expr]) -> Vec<bool> {
    let (mut uses, mut absorbed) = (vec![0u32; graph.size()], vec![false; graph.size()]);
    let operands = parts.iter().flat_map(|&part| graph.node(part).operands());
    operands.chain(roots.iter().copied()).for_each(|used| uses[used.index()] += 1);
    let is_private = |operand: &Expr| {
        uses[operand.index()] == 1
            && factors(graph, *operand).is_some()
            && parts.binary_search(operand).is_ok()
    };
    for &part in parts.iter().rev() {
        let room = match graph.node(part) {
            Node::Binary(Binary::Add | Binary::Subtract, ..) => 2,
            Node::Binary(Binary::Multiply, ..) if !absorbed[part.index()] => 1,
            _ => 0,
        };
        let products = graph.node(part).operands().filter(is_private).take(room);
        products.for_each(|product| absorbed[product.index()] = true);
    }
    absorbed
}

impl Tape {
    pub fn new(graph: &Graph, roots: &[Expr], inputs: usize) -> Self {
        Self::with_given(graph, roots, inputs, &[])
    }

    /// A tape that takes the values of the `given` expressions as further inputs.
    pub fn with_given(graph: &Graph, roots: &[Expr], inputs: usize, given: &[Expr]) -> Self {
        let mut parts = graph.parts_down_to(roots, given);
        parts.retain(|part| !given.contains(part));
        let mut registers = vec![0u32; graph.size()];
        given
            .iter()
            .zip(inputs as u32..)
            .for_each(|(given, register)| registers[given.index()] = register);
        let inputs = inputs + given.len();
        let mut constants = Vec::new();
        for &part in &parts {
            if let Some(value) = graph.as_constant(part) {
                registers[part.index()] = (inputs + constants.len()) as u32;
                constants.push(value);
            }
        }
        let (mut instructions, absorbed) = (Vec::new(), absorbed_products(graph, &parts, roots));
        for &part in parts.iter().filter(|part| !absorbed[part.index()]) {
            let at = |expr: Expr| registers[expr.index()];
            let instruction = match graph.node(part) {
                Node::Constant(_) => continue,
                Node::Input(input) => {
                    registers[part.index()] = input as u32;
                    continue;
                }
                Node::Binary(op, a, b) if absorbed[a.index()] && absorbed[b.index()] => {
                    let Some(([a, b], [c, d])) = factors(graph, a).zip(factors(graph, b)) else {
                        continue;
                    };
                    match op {
                        Binary::Add => Instruction::SumOfProducts([a, b, c, d].map(at)),
                        _ => Instruction::DifferenceOfProducts([a, b, c, d].map(at)),
                    }
                }
                Node::Binary(op, a, b) if absorbed[a.index()] || absorbed[b.index()] => {
                    let (product, c) = if absorbed[a.index()] { (a, b) } else { (b, a) };
                    let Some([x, y]) = factors(graph, product) else { continue };
                    match op {
                        Binary::Add => Instruction::ProductPlus(at(x), at(y), at(c)),
                        Binary::Subtract if product == a => {
                            Instruction::ProductMinus(at(x), at(y), at(c))
                        }
                        Binary::Subtract => Instruction::MinusProduct(at(x), at(y), at(c)),
                        _ => Instruction::ProductTimes(at(x), at(y), at(c)),
                    }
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

    /// The register of the first instruction.
    #[inline]
    pub fn first_result(&self) -> usize {
        self.inputs + self.constants.len()
    }

    #[inline(always)]
    pub fn run<T: Scalar>(&self, registers: &mut (impl Registers<T> + ?Sized)) {
        use Binary::{Add, Divide, Multiply, Subtract};
        let first = self.first_result();
        for (k, instruction) in self.instructions.iter().enumerate() {
            // A closure might not be inlined, and would then lose the caller's vector instructions.
            macro_rules! at {
                ($register:expr) => {
                    registers.read($register as usize)
                };
                ($a:expr, $b:expr) => {
                    T::binary(Multiply, at!($a), at!($b))
                };
            }
            let value = match *instruction {
                Instruction::Add(a, b) => T::binary(Add, at!(a), at!(b)),
                Instruction::Subtract(a, b) => T::binary(Subtract, at!(a), at!(b)),
                Instruction::Multiply(a, b) => at!(a, b),
                Instruction::Divide(a, b) => T::binary(Divide, at!(a), at!(b)),
                Instruction::ProductPlus(a, b, c) => T::binary(Add, at!(a, b), at!(c)),
                Instruction::ProductMinus(a, b, c) => T::binary(Subtract, at!(a, b), at!(c)),
                Instruction::MinusProduct(a, b, c) => T::binary(Subtract, at!(c), at!(a, b)),
                Instruction::SumOfProducts([a, b, c, d]) => T::binary(Add, at!(a, b), at!(c, d)),
                Instruction::DifferenceOfProducts([a, b, c, d]) => {
                    T::binary(Subtract, at!(a, b), at!(c, d))
                }
                Instruction::ProductTimes(a, b, c) => T::binary(Multiply, at!(a, b), at!(c)),
                Instruction::Negate(a) => T::unary(Unary::Negate, at!(a)),
                Instruction::Unary(op, a) => T::unary(op, at!(a)),
                Instruction::Binary(op, a, b) => T::binary(op, at!(a), at!(b)),
                Instruction::Select(c, a, b) => T::select(at!(c), at!(a), at!(b)),
            };
            registers.write(first + k, value);
        }
    }

    /// The registers that hold the roots after a run.
    #[inline]
    pub fn outputs(&self) -> &[u32] {
        &self.outputs
    }
}
