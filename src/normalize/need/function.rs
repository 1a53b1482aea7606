//! One function while it is being compiled, and its translation to instructions.

use super::code::{Body, COMBINATORS, Combinator, Program, Ref, SHARED, STEP_WORDS, header, op};

/// Something that a function can mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Constant(Ref),
    /// The local with this `number` of the function nested `depth` deep.
    Local {
        depth: u32,
        number: u32,
    },
}

/// Where the value of a local comes from.
pub(super) enum Local {
    /// The function's own closure.
    Itself,
    /// The argument at this position, from 0.
    Parameter(u32),
    /// The closure's field at this position in [`Function::captured`].
    Captured(u32),
    /// A new object, with these of [`Function::operands`] as its fields.
    Object { header: u32, start: u32, end: u32 },
    /// A field of the closure that the local `of` holds.
    Field { of: u32, field: u32 },
}

/// The number of [`Local::Itself`].
pub(super) const ITSELF: u32 = 0;

/// `λx₁…xₙ. let objects in head arguments`
pub(super) struct Function {
    pub(super) arity: u32,
    /// The index of its first parameter's name.
    pub(super) names: u32,
    /// Each is made only from earlier ones.
    pub(super) locals: Vec<Local>,
    pub(super) operands: Vec<Operand>,
    /// The fields of its closure, as operands of the function around it.
    pub(super) captured: Vec<Operand>,
    /// Whether inner functions read its closure's fields, which must then keep their places.
    pub(super) is_read: bool,
    /// The fields that hold the closure around it, and a farther one.
    pub(super) links: [Option<u32>; 2],
}

/// The use count and frame slot of each local.
struct Frame {
    uses: Vec<u32>,
    slots: Vec<i32>,
}

impl Frame {
    fn count(&mut self, operands: &[Operand]) {
        for operand in operands {
            if let Operand::Local { number, .. } = *operand {
                self.uses[number as usize] += 1;
            }
        }
    }

    fn encode(&self, operands: &[Operand], words: &mut Vec<u32>) {
        words.extend(operands.iter().flat_map(|operand| match *operand {
            Operand::Constant(constant) => [0, constant],
            Operand::Local { number, .. } => {
                let shared = if self.uses[number as usize] > 1 { SHARED } else { 0 };
                [self.slots[number as usize] as u32, shared]
            }
        }));
    }
}

impl Function {
    pub(super) fn new(names: u32) -> Function {
        Function {
            arity: 0,
            names,
            locals: vec![Local::Itself],
            operands: Vec::new(),
            captured: Vec::new(),
            is_read: false,
            links: [None; 2],
        }
    }

    /// Adds a local and gives its number.
    pub(super) fn add(&mut self, local: Local) -> u32 {
        self.locals.push(local);
        self.locals.len() as u32 - 1
    }

    /// Writes the code of the function, which ends in `call`: the arguments, last first, and the
    /// head. Returns the header and the fields of its closure.
    pub(super) fn emit(&self, call: &[Operand], program: &mut Program) -> (u32, Vec<Operand>) {
        let mut frame = self.count_uses(call);
        let is_aliased = self.is_read || frame.uses[ITSELF as usize] > 0;
        let mut fields = Vec::new();
        for (number, local) in self.locals.iter().enumerate() {
            match *local {
                Local::Parameter(position) => frame.slots[number] = -1 - position as i32,
                Local::Captured(field) if is_aliased || frame.uses[number] > 0 => {
                    fields.push(self.captured[field as usize]);
                    frame.slots[number] = fields.len() as i32;
                    // The closure outlives this call, however it was entered.
                    frame.uses[number] += u32::from(is_aliased);
                }
                _ => {}
            }
        }
        let mut next_slot = 1 + fields.len() + usize::from(is_aliased);
        frame.slots[ITSELF as usize] = 1 + fields.len() as i32;
        let (mut made, mut heap) = (Vec::new(), 0);
        for (number, local) in self.locals.iter().enumerate() {
            match *local {
                _ if frame.uses[number] == 0 => continue,
                Local::Object { start, end, .. } => heap += 1 + (end - start) as usize,
                Local::Field { .. } => {}
                _ => continue,
            }
            frame.slots[number] = next_slot as i32;
            next_slot += 1;
            made.push(number);
        }

        let words = &mut program.words;
        words.extend([self.names, fields.len() as u32]);
        let header = words.len() as u32;
        if let Some(number) = self.combinator(call).filter(|_| !is_aliased) {
            words.extend([op::COMBINATORS + number as u32, self.arity]);
            return (header, fields);
        }
        let room = heap.max(next_slot + 1 + call.len());
        let mut fuser = Fuser::default();
        if is_aliased || room > STEP_WORDS || fields.len() + 1 >= op::FORMS {
            words.extend([op::ENTER, self.arity, fields.len() as u32, room as u32]);
        } else {
            fuser.add(words, Part::Entry, op::fused(fields.len() + 1, 0, 0));
            words.push(self.arity);
        }
        let iterates = |&inner: &usize, &outer: &usize| match (self.unary(inner), self.unary(outer))
        {
            (Some(&[_, f]), Some(&[Operand::Local { number, .. }, g])) => {
                f == g && number as usize == inner && frame.uses[inner] == 1
            }
            _ => false,
        };
        for chain in made.chunk_by(iterates) {
            let slot = frame.slots[chain[chain.len() - 1]] as u32;
            match self.locals[chain[0]] {
                Local::Object { start, end, .. } if chain.len() > 1 => {
                    fuser = Fuser::default();
                    words.extend([op::ITERATE, chain.len() as u32, slot]);
                    frame.encode(&self.operands[start as usize..end as usize], words);
                }
                Local::Object { header, start, end } => {
                    let operands = &self.operands[start as usize..end as usize];
                    if operands.len() < op::FORMS {
                        fuser.add(words, Part::Allocation, op::fused(0, operands.len(), 0));
                    } else {
                        fuser = Fuser::default();
                        words.extend([op::ALLOCATE, operands.len() as u32]);
                    }
                    words.extend([header, slot]);
                    frame.encode(operands, words);
                }
                Local::Field { of, field } => {
                    fuser = Fuser::default();
                    words.extend([op::FIELD, slot, frame.slots[of as usize] as u32, field]);
                }
                _ => unreachable!("only objects and fields are made"),
            }
        }
        if call.len() < op::FORMS {
            fuser.add(words, Part::Call, op::fused(0, 0, call.len()));
        } else {
            words.extend([op::CALL, call.len() as u32, next_slot as u32]);
        }
        words.push(self.arity);
        frame.encode(call, words);
        (header, fields)
    }

    /// The argument and the head of a local that is a suspended application of one to the other.
    fn unary(&self, number: usize) -> Option<&[Operand; 2]> {
        match self.locals[number] {
            Local::Object { header, start, .. } if header == header::suspended(1) => {
                self.operands[start as usize..].first_chunk()
            }
            _ => None,
        }
    }

    /// Which of the [`COMBINATORS`] the function is, if any.
    fn combinator(&self, call: &[Operand]) -> Option<usize> {
        let local = |operand: &Operand| match *operand {
            Operand::Local { number, .. } => Some(number as usize),
            Operand::Constant(_) => None,
        };
        let (body, backwards) = match (call, self.unary(local(&call[0])?)) {
            (&[_, a], Some(&[c, b])) => (Body::Nested, &[c, b, a][..]),
            _ => (Body::Flat(call.len()), call),
        };
        let mut variables = [0; 3];
        for (variable, operand) in variables.iter_mut().zip(backwards.iter().rev()) {
            let Local::Parameter(position) = self.locals[local(operand)?] else { return None };
            *variable = position as usize;
        }
        let combinator = Combinator { arity: self.arity as usize, body, variables };
        COMBINATORS.iter().position(|&known| known == combinator)
    }

    /// Counts backwards, so that what only unused objects mention is unused too.
    fn count_uses(&self, call: &[Operand]) -> Frame {
        let count = self.locals.len();
        let mut frame = Frame { uses: vec![0; count], slots: vec![0; count] };
        frame.count(call);
        for (number, local) in self.locals.iter().enumerate().rev() {
            match *local {
                _ if frame.uses[number] == 0 => {}
                Local::Object { start, end, .. } => {
                    frame.count(&self.operands[start as usize..end as usize]);
                }
                Local::Field { of, .. } => frame.uses[of as usize] += 1,
                _ => {}
            }
        }
        frame
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Entry,
    Allocation,
    Call,
}

/// The position of the latest instruction and its last part, while more parts can join it.
#[derive(Default)]
struct Fuser(Option<(usize, Part)>);

impl Fuser {
    fn add(&mut self, words: &mut Vec<u32>, part: Part, code: u32) {
        let at = match self.0 {
            Some((at, last)) if last < part => at,
            _ => {
                words.push(0);
                words.len() - 1
            }
        };
        words[at] += code;
        self.0 = Some((at, part));
    }
}
