//! Entering applications and variables, and reaching a value: updates, and the events.

use super::{Cursor, Machine, Update, append, one_at_a_time, rarely};
use crate::normalize::Event;
use crate::normalize::need::code::{Ref, SHARED, WIDEST, header, index, reference};

impl<'a> Machine<'a> {
    #[inline(always)]
    pub(super) fn suspended(&mut self, arguments: usize) {
        let (suspension, object, base) = (self.focus, self.object(), self.top);
        self.push(object.add(1), arguments, 0);
        let head = object.get(1 + arguments);
        if suspension & SHARED != 0 {
            match self.state.updates.last() {
                // Both get the same value, so one update serves, and loops run in constant space.
                Some(&waiting) if !self.mark.is_before(base) => {
                    self.redirect(suspension, waiting.suspension);
                }
                _ => {
                    object.set(0, header::HOLE);
                    let mark = self.mark.since(self.bottom) as u32;
                    append(&mut self.state.updates, Update { suspension, mark });
                    self.mark = base;
                }
            }
        }
        self.focus = head;
    }

    #[inline(always)]
    pub(super) fn partial(&mut self, arguments: usize) {
        let (object, shared) = (self.object(), self.focus & SHARED);
        self.push(object.add(1), arguments, shared);
        self.focus = object.get(1 + arguments) | shared;
    }

    /// The function in focus has too few arguments: it is the value of the latest update, or else
    /// an abstraction of the normal form, and gets new variables for the rest.
    #[inline(always)]
    pub(super) fn starved(&mut self) -> bool {
        rarely();
        let given = self.top.since(self.mark);
        if let Some(&waiting) = self.state.updates.last() {
            if !self.afford(2 * given + 2) {
                return false;
            }
            self.state.updates.pop();
            self.update(waiting, self.focus | SHARED, self.top);
            self.focus |= SHARED;
            return true;
        }
        let code = self.words.add(self.object().get(0) as usize);
        let (names, arity) = (code.back(2).get(0) as usize, code.get(1) as usize);
        if !self.afford(2 * arity + 2) {
            return false;
        }
        // Scopes that end together need one reminder.
        let below = self.words.get(index(self.mark.back(1).get(0)));
        let reminder = usize::from(below != header::LEAVE);
        let shift = reminder + arity - given;
        for position in (0..given).rev() {
            self.mark.set(position + shift, self.mark.get(position));
            one_at_a_time();
        }
        if reminder > 0 {
            let leave = self.numbered(header::LEAVE);
            self.mark.set(0, leave);
            self.mark = self.mark.add(1);
        }
        self.top = self.top.add(shift);
        for parameter in given..arity {
            let variable = self.numbered(header::VARIABLE);
            self.top.back(1 + parameter).set(0, variable);
            self.state.variables += 1;
            append(&mut self.state.events, Event::Abs(self.state.parameters[names + parameter]));
        }
        true
    }

    /// A variable in head position ends every pending update, and a head normal form.
    #[inline(always)]
    pub(super) fn variable(&mut self) -> bool {
        if let Some(first) = self.state.updates.first() {
            rarely();
            let arguments = self.top.since(self.bottom) - first.mark as usize;
            if !self.afford(2 * (arguments + self.state.updates.len())) {
                return false;
            }
            let (mut head, mut end) = (self.focus, self.top);
            while let Some(waiting) = self.state.updates.pop() {
                let start = self.mark;
                (head, end) = (self.update(waiting, head, end), start);
            }
        }
        let arguments = self.top.since(self.mark) as u32;
        let variable = self.object().get(1);
        append(&mut self.state.events, Event::Head { variable, arguments });
        self.next_argument();
        if self.state.seeks_head {
            rarely();
            return false;
        }
        // The next argument is often a variable applied to one thing, as in every Church numeral.
        // Those two steps need no stack.
        while self.steps >= 2 && self.focus & SHARED == 0 {
            let (node, words) = (self.object(), self.words);
            let head = || words.add(index(node.get(2)));
            if node.get(0) != header::suspended(1) || head().get(0) != header::VARIABLE {
                break;
            }
            append(&mut self.state.events, Event::Head { variable: head().get(1), arguments: 1 });
            self.focus = node.get(1);
            self.steps -= 2;
        }
        true
    }

    #[inline(always)]
    pub(super) fn leave(&mut self) {
        self.state.variables = self.object().get(1);
        append(&mut self.state.events, Event::Leave { variables: self.state.variables });
        self.next_argument()
    }

    #[inline(always)]
    fn next_argument(&mut self) {
        self.top = self.top.back(1);
        self.mark = self.top;
        self.focus = self.top.get(0);
    }

    /// Gives `waiting` its value: `head`, applied to the arguments from the mark up to `end`.
    #[inline(always)]
    fn update(&mut self, waiting: Update, mut head: Ref, mut end: Cursor<'a>) -> Ref {
        while self.mark.is_before(end) {
            let arguments = end.since(self.mark).min(WIDEST);
            let node = self.words.add(self.next);
            end = end.back(arguments);
            node.set(0, header::partial(arguments));
            for position in 0..arguments {
                let argument = end.get(position) | SHARED;
                end.set(position, argument);
                node.set(1 + position, argument);
                one_at_a_time();
            }
            node.set(1 + arguments, head);
            head = reference(self.next) | SHARED;
            self.next += 2 + arguments;
        }
        self.redirect(waiting.suspension, head);
        self.mark = self.bottom.add(waiting.mark as usize);
        head
    }

    #[inline(always)]
    fn redirect(&mut self, suspension: Ref, value: Ref) {
        let at = index(suspension);
        self.words.set(at, header::INDIRECTION);
        self.words.set(at + 1, value);
        if at < self.old_end {
            rarely();
            append(self.remembered, at as u32);
        }
    }

    /// A new object that holds the number of variables in scope.
    #[inline(always)]
    fn numbered(&mut self, header: u32) -> Ref {
        self.words.set(self.next, header);
        self.words.set(self.next + 1, self.state.variables);
        self.next += 2;
        reference(self.next - 2) | SHARED
    }
}
