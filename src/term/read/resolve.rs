//! Says what each name stands for, and counts the nodes that expanding would give.

use rustc_hash::FxHashMap;

use super::lexer::starts_letter;
use super::unit::{Ast, Unit};
use super::{Reader, Syntax};
use crate::run::Meter;
use crate::source::Diagnostic;
use crate::term::names::Name;

enum Task {
    /// A node, and its owner.
    Visit(u32, u32),
    /// Visits `body` with `name` in scope.
    Under { name: Name, binder: u32, body: u32, owner: u32 },
    /// Gives the name back to the binder that it had before, if any.
    Unbind(Name, Option<u32>),
}

/// The innermost binder of each name in scope.
type Scope = FxHashMap<Name, u32>;

pub(super) fn resolve(reader: &Reader, mut unit: Unit) -> Result<Unit, Diagnostic> {
    unit.owners = vec![0; unit.nodes.len()];
    unit.is_prelude = reader.prelude_units == 0;
    let mut scope = Scope::default();
    // Hints search the scope, so only the first few free names get the chance of one.
    let mut hints_left = if reader.syntax == Syntax::Named { 16 } else { 0 };
    let mut tasks = vec![Task::Visit(unit.root, 0)];
    let mut meter = Meter::new(&reader.limits);
    while let Some(task) = tasks.pop() {
        meter.tick(|| unit.memory()).map_err(super::stopped)?;
        let (at, mut owner) = match task {
            Task::Visit(at, owner) => (at, owner),
            Task::Under { name, binder, body, owner } => {
                tasks.push(Task::Unbind(name, scope.insert(name, binder)));
                (body, owner)
            }
            Task::Unbind(name, outer) => {
                match outer {
                    Some(outer) => scope.insert(name, outer),
                    None => scope.remove(&name),
                };
                continue;
            }
        };
        let under = |name: Option<Name>, body, owner| match name {
            Some(name) => Task::Under { name, binder: at, body, owner },
            None => Task::Visit(body, owner),
        };
        let mut size = 1;
        match unit.nodes[at as usize] {
            Ast::Named(name) => {
                let meaning = match scope.get(&name) {
                    Some(&binder) => Ast::Bound(binder),
                    None => unbound(reader, &unit, at, name)?,
                };
                unit.nodes[at as usize] = meaning;
                match meaning {
                    Ast::Defined(index) => size = reader.units[index as usize].size,
                    Ast::Numeral(n) => size = n.saturating_mul(2).saturating_add(3),
                    Ast::Bound(binder) => {
                        if let Ast::Binding { recursive: recursive @ false, .. } =
                            &mut unit.nodes[binder as usize]
                        {
                            *recursive = true;
                            size += 2 + reader.units[reader.fixpoint as usize].size;
                        }
                    }
                    _ if hints_left > 0 && unit.warning.is_none() => {
                        hints_left -= 1;
                        unit.warning = compact_hint(reader, &unit, &scope, at, name);
                    }
                    _ => {}
                }
            }
            Ast::Abs { name, body } => tasks.push(under(name, body, owner)),
            Ast::App { fun, arg } => tasks.extend([arg, fun].map(|at| Task::Visit(at, owner))),
            Ast::Sub { name, body, arg } => {
                tasks.push(Task::Visit(arg, owner));
                tasks.push(under(name, body, owner));
            }
            Ast::Binding { name, value, .. } => {
                size = 0;
                unit.bindings.push(reader.names.text(name).into());
                owner = unit.bindings.len() as u32;
                tasks.push(under(Some(name), value, owner));
            }
            Ast::Let { name, binding, body } => {
                size = 2;
                tasks.push(under(Some(name), body, owner));
                tasks.push(Task::Visit(binding, owner));
            }
            Ast::Bound(_) | Ast::Free(_) | Ast::Defined(_) | Ast::Numeral(_) | Ast::Index(_) => {}
        }
        unit.owners[at as usize] = owner;
        unit.size = unit.size.saturating_add(size);
    }
    Ok(unit)
}

/// What a name that nothing binds stands for.
fn unbound(reader: &Reader, unit: &Unit, at: u32, name: Name) -> Result<Ast, Diagnostic> {
    let text = reader.names.text(name);
    match reader.lookup(name) {
        Some(Some(index)) => {
            Ok(reader.units[index as usize].alias().unwrap_or(Ast::Defined(index)))
        }
        Some(None) => Err(Diagnostic::new(format!("the definition of `{text}` has an error"))
            .at(&unit.source, unit.span(at), "it is used here")
            .with_help("mend that definition first")),
        None if reader.prelude && text.bytes().all(|c| c.is_ascii_digit()) => {
            Ok(Ast::Numeral(text.parse().unwrap_or(u64::MAX)))
        }
        None => Ok(Ast::Free(name)),
    }
}

/// A warning if the free `name` looks as if it was written one letter per variable.
fn compact_hint(
    reader: &Reader,
    unit: &Unit,
    scope: &Scope,
    at: u32,
    name: Name,
) -> Option<Diagnostic> {
    let text = reader.names.text(name);
    let bound: Vec<&str> = scope.keys().map(|&name| reader.names.text(name)).collect();
    let letters: Vec<char> = text.chars().filter(|&c| starts_letter(c)).collect();
    let is_known = |letter: &char| {
        let defined = reader.names.find(&letter.to_string()).and_then(|name| reader.lookup(name));
        // A long name is a word, not a row of binders.
        defined.is_some() || bound.iter().any(|b| b.chars().count() <= 4 && b.contains(*letter))
    };
    let numbered = text.chars().any(char::is_numeric) && letters.len() == 1;
    let plausible = (1..=16).contains(&letters.len()) && !numbered && !text.ends_with('\'');
    (plausible && letters.iter().all(is_known)).then(|| {
        Diagnostic::new(format!("`{text}` is a free variable"))
            .at(&unit.source, unit.span(at), "")
            .with_help(
                "names may have many letters, so `\\xy.` binds one name and `xx` is one name; \
                 put spaces between them, or use `--syntax compact`",
            )
            .into_warning()
    })
}
