//! Chooses the names to print: the source's, changed only where one would capture.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::term::names::{Name, Names};
use crate::term::{Node, NodeId, Term};

const NEVER: u32 = u32::MAX;

/// The printed name of every variable and binder.
pub(super) struct Naming {
    names: Names,
    of_node: Vec<Option<Name>>,
}

impl Naming {
    pub(super) fn name(&self, at: NodeId) -> &str {
        self.of_node[at.index()].map_or("", |name| self.names.text(name))
    }

    /// One pass in preorder. A binder may take a name unless the variable that now holds that
    /// name occurs in the binder's scope, which its next occurrence tells.
    pub(super) fn new(term: &Term, ascii: bool) -> Naming {
        let mut naming = Naming { names: Names::default(), of_node: vec![None; term.size()] };
        let (mut next_use, first_free) = occurrences(term);
        // The holder of a printed name is a binder, or for a free variable a slot past the term.
        let mut holders: FxHashMap<Name, usize> = FxHashMap::default();
        let mut free_names = FxHashMap::default();
        let mut serial = 0;
        for &at in &first_free {
            let wanted = spelling(term, at, ascii);
            let changed = term.name(at) != Some(&wanted);
            let taken = |names: &Names, text: &str| {
                names.find(text).is_some() || changed && term.names.find(text).is_some()
            };
            let name = naming.choose(&wanted, &mut serial, taken);
            free_names.insert(term.name_at(at), (name, next_use.len()));
            holders.insert(name, next_use.len());
            next_use.push(at.0);
        }
        // Binders in scope: where the scope ends, the name, and its previous holder.
        let mut scope: Vec<(u32, Name, Option<usize>)> = Vec::new();
        for at in term.positions() {
            while let Some((_, name, previous)) = scope.pop_if(|entry| entry.0 <= at.0) {
                match previous {
                    Some(previous) => holders.insert(name, previous),
                    None => holders.remove(&name),
                };
            }
            naming.of_node[at.index()] = match term.node(at) {
                Node::App { .. } => None,
                Node::Var { binder, .. } => {
                    next_use[binder.index()] = next_use[at.index()];
                    naming.of_node[binder.index()]
                }
                Node::Free => {
                    let (name, slot) = free_names[&term.name_at(at)];
                    next_use[slot] = next_use[at.index()];
                    Some(name)
                }
                Node::Abs { body } | Node::Sub { body, .. } => {
                    let end = body.0 + term.size_at(body) as u32;
                    let captures = |names: &Names, text: &str| {
                        let holder = names.find(text).and_then(|name| holders.get(&name));
                        holder.is_some_and(|&holder| next_use[holder] < end)
                    };
                    let name = naming.choose(&spelling(term, at, ascii), &mut serial, captures);
                    scope.push((end, name, holders.insert(name, at.index())));
                    Some(name)
                }
            };
        }
        naming
    }

    /// `wanted`, or it with up to three primes, or it with a number not tried before.
    fn choose(
        &mut self,
        wanted: &str,
        serial: &mut u64,
        refused: impl Fn(&Names, &str) -> bool,
    ) -> Name {
        if !refused(&self.names, wanted) {
            return self.names.intern(wanted);
        }
        let primed = (1..=3).map(|primes| format!("{wanted}{}", "'".repeat(primes)));
        let numbered = std::iter::repeat_with(|| {
            *serial += 1;
            format!("{wanted}_{serial}")
        });
        let text = primed.chain(numbered).find(|text| !refused(&self.names, text));
        self.names.intern(&text.unwrap_or_default())
    }
}

/// For a binder, its variable's first occurrence; for an occurrence, the next one. Also the
/// first occurrence of each free variable.
fn occurrences(term: &Term) -> (Vec<u32>, Vec<NodeId>) {
    let mut next_use = vec![NEVER; term.size()];
    let mut first_free = FxHashMap::default();
    for at in term.positions().rev() {
        next_use[at.index()] = match term.node(at) {
            Node::Var { binder, .. } => std::mem::replace(&mut next_use[binder.index()], at.0),
            Node::Free => first_free.insert(term.name_at(at), at).map_or(NEVER, |next| next.0),
            _ => continue,
        };
    }
    let mut first_free: Vec<NodeId> = first_free.into_values().collect();
    first_free.sort_unstable();
    (next_use, first_free)
}

fn spelling(term: &Term, at: NodeId, ascii: bool) -> std::borrow::Cow<'_, str> {
    let name = term.name(at).unwrap_or_default();
    if ascii && !name.is_ascii() { ascii_name(name).into() } else { name.into() }
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

/// The letter called `name`: `ω` for `omega`, and `Ω` for `Omega`.
pub(in crate::term) fn greek_letter(name: &str) -> Option<char> {
    let first = if name.starts_with(char::is_uppercase) { 'Α' } else { 'α' };
    let place = GREEK.split(' ').position(|letter| letter.eq_ignore_ascii_case(name))?;
    char::from_u32(u32::from(first) + place as u32).filter(|&c| c != 'λ' && c.is_alphabetic())
}

/// One character in ASCII: its plain form, a Greek letter's name, or its code point. Unlike a
/// transliteration, this keeps `α` apart from `a`.
pub(crate) fn ascii_letter(c: char) -> String {
    let greek =
        |first: char| GREEK.split(' ').nth(u32::from(c).checked_sub(first.into())? as usize);
    let plain: String = c.nfkc().collect();
    match (greek('α'), greek('Α')) {
        _ if plain.bytes().all(|byte| byte.is_ascii_alphanumeric()) || c.is_ascii() => plain,
        (Some(name), _) => name.to_owned(),
        (_, Some(name)) => name[..1].to_uppercase() + &name[1..],
        _ => format!("u{:04x}", u32::from(c)),
    }
}

/// `name` as a valid name in ASCII.
pub(crate) fn ascii_name(name: &str) -> String {
    let mut text: String = name.chars().map(ascii_letter).collect();
    // A free variable must not turn into a keyword, a numeral or a name of the prelude.
    let reserved = |text: &str| {
        crate::term::read::prelude_names().any(|defined| defined == text)
            || matches!(text, "let" | "in")
            || text.bytes().all(|c| c.is_ascii_digit())
    };
    if text != name && reserved(&text) {
        text.push('_');
    }
    text
}
