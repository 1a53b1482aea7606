//! Compiles a term to functions of several arguments, in one pass.
//!
//! A redex or explicit substitution in the source becomes a name for its argument, an argument
//! becomes an application node, and a closed function becomes a constant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{MOST_WORDS, Program, Ref, WIDEST, header, index};
use super::function::{Function, Operand};
use super::scope::Scope;
use crate::run::{Limit, Meter, bytes_of};
use crate::term::{Name, Node, NodeId, Term};

/// In each task, `base` is where the operands of the current application start.
enum Task {
    /// Pushes the arguments of the term at `at`, last first, and then its head.
    Spine { at: NodeId, base: u32 },
    /// Gives the top operand to the explicit substitution at this node.
    Bind(NodeId),
    /// Turns an application into one operand.
    Suspend { base: u32 },
    /// Ends a function with a call. Its closure, if known to be constant, is already `placed`.
    Close { base: u32, placed: Option<Ref>, is_fixpoint: bool },
}

struct Compiler<'t> {
    term: &'t Term,
    program: Program,
    scope: Scope,
    tasks: Vec<Task>,
    operands: Vec<Operand>,
    /// What each binder in scope stands for, outermost first.
    bound: Vec<(NodeId, Operand)>,
    free: FxHashMap<Name, Ref>,
    /// The arity of each constant function.
    arities: FxHashMap<Ref, u32>,
    /// The constants that are `Y`.
    fixpoints: FxHashSet<Ref>,
    /// How many more nodes may be visited to find closed recursive functions.
    patience: usize,
}

/// The program for `term`, and the object to enter first.
pub(super) fn compile(term: &Term, meter: &mut Meter) -> Result<(Program, Ref), Limit> {
    let mut compiler = Compiler {
        term,
        program: Program::new(),
        scope: Scope::default(),
        tasks: vec![Task::Spine { at: NodeId::ROOT, base: 0 }],
        operands: Vec::new(),
        bound: Vec::new(),
        free: FxHashMap::default(),
        arities: FxHashMap::default(),
        fixpoints: FxHashSet::default(),
        patience: term.size().saturating_mul(8),
    };
    compiler.scope.open(Function::new(0));
    while let Some(task) = compiler.tasks.pop() {
        meter.tick(|| compiler.memory())?;
        match task {
            Task::Spine { at, base } => compiler.spine(at, base),
            Task::Bind(binder) => compiler.bind_top(binder),
            Task::Suspend { base } => compiler.suspend(base as usize),
            Task::Close { base, placed, is_fixpoint } => {
                compiler.close(base as usize, placed, is_fixpoint);
            }
        }
    }
    let Compiler { mut program, mut scope, operands, .. } = compiler;
    let (header, _) = scope.close().emit(&operands, &mut program);
    let main = program.constant(&[header]);
    if program.words.len() < MOST_WORDS { Ok((program, main)) } else { Err(Limit::Memory) }
}

impl Compiler<'_> {
    fn memory(&self) -> usize {
        let stacks = bytes_of(&self.tasks) + bytes_of(&self.operands) + bytes_of(&self.bound);
        self.term.memory() + bytes_of(&self.program.words) + self.scope.memory() + stacks
    }

    fn spine(&mut self, at: NodeId, base: u32) {
        self.leave_scopes(at);
        let top = self.operands.len() as u32;
        match self.term.node(at) {
            Node::App { fun, arg } => match self.recursive_function(fun, arg) {
                Some(function) => self.open(function, Some(arg)),
                None => {
                    self.tasks.push(Task::Spine { at: fun, base });
                    self.tasks.extend([Task::Suspend { base: top }, spine(arg, top)]);
                }
            },
            Node::Sub { body, arg } => {
                self.tasks.extend([spine(body, base), Task::Bind(at)]);
                self.tasks.extend([Task::Suspend { base: top }, spine(arg, top)]);
            }
            Node::Abs { body } if top > base => {
                self.bind_top(at);
                self.tasks.push(spine(body, base));
            }
            Node::Abs { .. } => self.open(at, None),
            Node::Var { index, .. } => {
                let operand = self.scope.import(self.meaning(index));
                self.operands.push(operand);
            }
            Node::Free => {
                let (name, program) = (self.name(at), &mut self.program);
                let variable = *self.free.entry(name).or_insert_with(|| {
                    program.free.push(name);
                    program.constant(&[header::VARIABLE, program.free.len() as u32 - 1])
                });
                self.operands.push(Operand::Constant(variable));
            }
        }
    }

    fn name(&self, at: NodeId) -> Name {
        self.term.name_at(at).expect("variables and binders have names")
    }

    fn meaning(&self, index: u32) -> Operand {
        self.bound[self.bound.len() - 1 - index as usize].1
    }

    /// Forgets the binders whose scope does not hold `at`.
    fn leave_scopes(&mut self, at: NodeId) {
        let term = self.term;
        while self.bound.pop_if(|(binder, _)| !term.contains(NodeId(binder.0 + 1), at)).is_some() {}
    }

    fn bind_top(&mut self, binder: NodeId) {
        self.leave_scopes(binder);
        self.bound.extend(self.operands.pop().map(|operand| (binder, operand)));
    }

    /// Starts the function at `at`, which the binder `itself` may name.
    fn open(&mut self, mut at: NodeId, itself: Option<NodeId>) {
        let is_fixpoint = self.term.is_y(at);
        self.scope.open(Function::new(self.program.parameters.len() as u32));
        let mut placed = None;
        if let Some(binder) = itself {
            placed = self.is_constant(binder).then(|| self.program.constant(&[header::HOLE]));
            self.bound.push((binder, placed.map_or(self.scope.itself(), Operand::Constant)));
        }
        let first = at;
        while let Node::Abs { body } = self.term.node(at) {
            self.program.parameters.push(self.name(at));
            self.bound.push((at, self.scope.parameter()));
            at = body;
        }
        self.arities.extend(placed.map(|constant| (constant, at.0 - first.0)));
        let base = self.operands.len() as u32;
        self.tasks.extend([Task::Close { base, placed, is_fixpoint }, spine(at, base)]);
    }

    fn close(&mut self, base: usize, placed: Option<Ref>, is_fixpoint: bool) {
        let function = self.scope.close();
        let (header, fields) = function.emit(&self.operands[base..], &mut self.program);
        self.operands.truncate(base);
        self.operands.push(if fields.is_empty() {
            let constant = placed.unwrap_or_else(|| self.program.constant(&[header]));
            self.program.words[index(constant)] = header;
            self.arities.insert(constant, function.arity);
            self.fixpoints.extend(is_fixpoint.then_some(constant));
            Operand::Constant(constant)
        } else {
            self.scope.object(header, &fields)
        });
    }

    fn suspend(&mut self, base: usize) {
        while self.operands.len() > base + 1 {
            let arguments = (self.operands.len() - base - 1).min(WIDEST);
            let start = self.operands.len() - 1 - arguments;
            let arity = match self.operands.last() {
                Some(Operand::Constant(head)) => self.arities.get(head).copied().unwrap_or(0),
                _ => 0,
            };
            let header = match arguments < arity as usize {
                true => header::partial(arguments),
                false => header::suspended(arguments),
            };
            let node = self.scope.object(header, &self.operands[start..]);
            self.operands.truncate(start);
            self.operands.push(node);
        }
    }

    /// The `λx.t` of `Y (λf.λx.t)`. Letting `f` be that function itself unfolds to the same tree.
    fn recursive_function(&self, fun: NodeId, arg: NodeId) -> Option<NodeId> {
        let Node::Abs { body } = self.term.node(arg) else { return None };
        let is_fixpoint = match self.term.node(fun) {
            Node::Var { index, .. } => {
                matches!(self.meaning(index), Operand::Constant(c) if self.fixpoints.contains(&c))
            }
            _ => self.term.is_y(fun),
        };
        (is_fixpoint && matches!(self.term.node(body), Node::Abs { .. })).then_some(body)
    }

    /// Whether the term at `at` is known to mention only constants from outside itself.
    fn is_constant(&mut self, at: NodeId) -> bool {
        let Some(patience) = self.patience.checked_sub(self.term.size_at(at)) else { return false };
        self.patience = patience;
        self.term.positions_in(at).all(|inner| match self.term.node(inner) {
            Node::Var { binder, .. } if binder < at => {
                let position = self.bound.partition_point(|&(outer, _)| outer < binder);
                matches!(self.bound[position].1, Operand::Constant(_))
            }
            _ => true,
        })
    }
}

fn spine(at: NodeId, base: u32) -> Task {
    Task::Spine { at, base }
}
