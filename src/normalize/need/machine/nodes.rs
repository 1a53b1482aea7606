//! Entering applications and variables, and reaching a value: updates, and the events.

use super::{FRAME, Machine, Next, one_at_a_time, rarely, step};
use crate::normalize::need::code::{Ref, SHARED, WIDEST, header, index, reference};
use crate::normalize::{Event, Packed};

step! {
    pub(super) fn node<const HEADER>(machine) {
        if let Some(times) = header::iterations(HEADER as u32) {
            return machine.suspended(1, times);
        }
        match HEADER as u32 {
            it if it > header::suspended(0) => return machine.suspended((it - header::suspended(0)) as usize, 1),
            it if it > header::partial(0) => machine.partial((it - header::partial(0)) as usize),
            header::VARIABLE if machine.has_frame() => return machine.jump(end_frames),
            header::VARIABLE => return machine.variable(),
            header::INDIRECTION => {
                // It is no step, so a chain must not be as many calls.
                machine.focus = machine.code.get(1);
                while machine.object().get(0) == header::INDIRECTION {
                    machine.focus = machine.object().get(1);
                }
                return machine.enter();
            }
            header::LEAVE => machine.leave(),
            _ => {
                machine.rest.state.is_done = true;
                return machine.go_on_if(false);
            }
        }
        machine.go_on()
    }
}

step! {
    /// The function in focus has too few arguments: it is the value of the latest frame, or else
    /// an abstraction of the normal form.
    pub(super) fn starved(machine) {
        if !machine.has_frame() {
            return machine.jump(abstraction);
        }
        let frame = machine.rest.mark.back(FRAME);
        let at = index(frame.get(0));
        if machine.rest.mark.is_before(machine.top) || at < machine.rest.old_end {
            return machine.jump(update);
        }
        machine.focus |= SHARED;
        machine.words.set(at, header::INDIRECTION);
        machine.words.set(at + 1, machine.focus);
        machine.rest.mark = machine.top.back(frame.get(1) as usize);
        machine.top = frame;
        machine.go_on()
    }
}

step! {
    fn update(machine) {
        let (mark, given) = (machine.rest.mark, machine.top.since(machine.rest.mark));
        if !machine.afford(2 * given + 2) {
            return machine.go_on_if(false);
        }
        machine.focus |= SHARED;
        machine.end_frame(machine.focus);
        machine.push(mark, given, SHARED);
        machine.go_on()
    }
}

step! {
    /// A variable in head position ends every frame. The last value gives the arguments back.
    fn end_frames(machine) {
        if !machine.afford(2 * machine.top.since(machine.rest.floor)) {
            return machine.go_on_if(false);
        }
        while machine.has_frame() {
            machine.focus = machine.end_frame(machine.focus);
        }
        machine.go_on()
    }
}

step! {
    /// The variable at `code` is often applied again, as in every Church numeral. Those two steps
    /// for each application need no stack.
    fn chain(machine) {
        let head = reference(machine.code.since(machine.words)) | SHARED;
        let event = Event::Head { variable: machine.code.get(1), arguments: 1 };
        while machine.focus & SHARED == 0 {
            let node = machine.object();
            let Some(times) = header::iterations(node.get(0)) else { break };
            if node.get(2) != head || machine.rest.steps < 2 * times as isize {
                break;
            }
            machine.rest.events.repeat::<WIDEST>(Packed::new(event), times);
            machine.rest.steps -= 2 * times as isize;
            machine.focus = node.get(1);
        }
        machine.go_on()
    }
}

step! {
    fn abstraction(machine) {
        let goes_on = machine.abstraction();
        machine.go_on_if(goes_on)
    }
}

step! {
    /// The old object at `code` has just been given a value.
    fn remember(machine) {
        machine.rest.remembered.push(machine.code.since(machine.words) as u32);
        machine.go_on()
    }
}

impl<'r, 'a> Machine<'r, 'a> {
    #[inline(always)]
    fn has_frame(&self) -> bool {
        self.rest.floor.is_before(self.rest.mark)
    }

    /// Enters a node whose head is applied so many `times`; if more than once, to one argument.
    #[inline(always)]
    fn suspended(mut self, arguments: usize, times: usize) -> Next<'r, 'a> {
        let (suspension, object, mark) = (self.focus, self.code, self.rest.mark);
        // Both get the same value, so one frame serves, and loops run in constant space.
        let joins = suspension & SHARED != 0 && !mark.is_before(self.top) && self.has_frame();
        if suspension & SHARED != 0 && !joins {
            self.top.set(0, suspension);
            self.top = self.top.add(FRAME);
            self.top.back(1).set(0, self.top.since(mark) as u32);
            self.rest.mark = self.top;
            object.set(0, header::HOLE);
        }
        self.push(object.add(1), arguments, 0);
        self.focus = object.get(1 + arguments);
        if times > 1 {
            let inner = self.suspend(times - 1, self.focus, object.get(1));
            self.top.back(1).set(0, inner);
        }
        if joins {
            object.set(0, header::INDIRECTION);
            object.set(1, mark.back(FRAME).get(0));
            if index(suspension) < self.rest.old_end {
                return self.jump(remember);
            }
        }
        self.go_on()
    }

    #[inline(always)]
    fn partial(&mut self, arguments: usize) {
        let (object, shared) = (self.code, self.focus & SHARED);
        self.push(object.add(1), arguments, shared);
        self.focus = object.get(1 + arguments) | shared;
    }

    /// Gives the function in focus new variables for the arguments that it lacks.
    #[inline(always)]
    fn abstraction(&mut self) -> bool {
        let given = self.top.since(self.rest.mark);
        let code = self.words.add(self.object().get(0) as usize);
        let (names, arity) = (code.back(2).get(0) as usize, code.get(1) as usize);
        if !self.afford(2 * arity + 2) {
            return false;
        }
        // Scopes that end together need one reminder.
        let below = self.words.get(index(self.rest.mark.back(1).get(0)));
        let reminder = usize::from(below != header::LEAVE);
        let shift = reminder + arity - given;
        for position in (0..given).rev() {
            self.rest.mark.set(position + shift, self.rest.mark.get(position));
            one_at_a_time();
        }
        if reminder > 0 {
            let leave = self.numbered(header::LEAVE);
            self.rest.mark.set(0, leave);
            self.rest.mark = self.rest.mark.add(1);
            self.rest.floor = self.rest.mark;
        }
        self.top = self.top.add(shift);
        for parameter in given..arity {
            let variable = self.numbered(header::VARIABLE);
            self.top.back(1 + parameter).set(0, variable);
            self.rest.state.variables += 1;
            self.report(Event::Abs(self.rest.state.parameters[names + parameter]));
        }
        true
    }

    /// A variable in head position ends a head normal form.
    #[inline(always)]
    fn variable(mut self) -> Next<'r, 'a> {
        let (variable, arguments) = (self.code.get(1), self.top.since(self.rest.mark) as u32);
        self.report(Event::Head { variable, arguments });
        self.next_argument();
        if self.rest.state.seeks_head {
            rarely();
            return self.go_on_if(false);
        }
        if arguments == 1 { self.jump(chain) } else { self.go_on() }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.rest.state.variables = self.object().get(1);
        self.report(Event::Leave { variables: self.rest.state.variables });
        self.next_argument()
    }

    #[inline(always)]
    fn report(&mut self, event: Event) {
        self.rest.events.repeat::<1>(Packed::new(event), 1);
    }

    #[inline(always)]
    fn next_argument(&mut self) {
        self.top = self.top.back(1);
        (self.rest.mark, self.rest.floor) = (self.top, self.top);
        self.focus = self.top.get(0);
    }

    /// Takes the latest frame and the arguments above it off the stack, though they stay in its
    /// words. Its suspension gets the value that is returned: `head`, applied to those.
    #[inline(always)]
    fn end_frame(&mut self, mut head: Ref) -> Ref {
        let mark = self.rest.mark;
        while mark.is_before(self.top) {
            let (arguments, node) = (self.top.since(mark).min(WIDEST), self.words.add(self.next));
            self.top = self.top.back(arguments);
            node.set(0, header::partial(arguments));
            for position in 0..arguments {
                node.set(1 + position, self.top.get(position) | SHARED);
                one_at_a_time();
            }
            node.set(1 + arguments, head);
            head = reference(self.next) | SHARED;
            self.next += 2 + arguments;
        }
        self.top = mark.back(FRAME);
        self.rest.mark = mark.back(self.top.get(1) as usize);
        let at = index(self.top.get(0));
        self.words.set(at, header::INDIRECTION);
        self.words.set(at + 1, head);
        if at < self.rest.old_end {
            rarely();
            self.rest.remembered.push(at as u32);
        }
        head
    }

    /// A new object that holds the number of variables in scope.
    #[inline(always)]
    fn numbered(&mut self, header: u32) -> Ref {
        self.words.set(self.next, header);
        self.words.set(self.next + 1, self.rest.state.variables);
        self.next += 2;
        reference(self.next - 2) | SHARED
    }
}
