//! What a command reads.

use std::path::{Path, PathBuf};

use super::Host;
use crate::run::Limit;
use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Source, check_size};
use crate::term::Syntax;

/// Inputs that hold λ-terms, and how those are read.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub inputs: Vec<Input>,
    /// `None` leaves it to each input's name.
    pub syntax: Option<Syntax>,
    pub no_prelude: bool,
    /// Whether recursive bindings use `Z` instead of `Y`.
    pub uses_z: bool,
}

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    Stdin,
    Expression(String),
}

impl Input {
    pub fn from_path(path: &Path) -> Input {
        if path == Path::new("-") { Input::Stdin } else { Input::File(path.to_owned()) }
    }

    /// What messages call it. A control character in a file's name never reaches the terminal.
    pub fn name(&self) -> String {
        match self {
            Input::File(path) => path.to_string_lossy().replace(char::is_control, "\u{fffd}"),
            Input::Stdin => "<stdin>".into(),
            Input::Expression(_) => "<expr>".into(),
        }
    }

    /// The syntax that its name suggests.
    pub fn usual_syntax(&self) -> Syntax {
        match self {
            Input::File(path)
                if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("blc")) =>
            {
                Syntax::Blc
            }
            _ => Syntax::Named,
        }
    }

    /// Reads and decodes it, within `memory`.
    pub fn load(&self, host: &dyn Host, memory: usize) -> Result<Source, Diagnostic> {
        let name = self.name();
        // Decoding holds the bytes and their text, which can be thrice as long.
        let most = MAX_SOURCE_BYTES.min(memory / 4);
        let check = |bytes| {
            check_size(&name, bytes)?;
            let message = format!("{} while reading {name}", Limit::Memory);
            (bytes <= most).then_some(()).ok_or(Diagnostic::new(message).caused_by(Limit::Memory))
        };
        let source = match self {
            Input::Expression(text) => Source::new(&name, text)?,
            _ => {
                check(host.size(self).unwrap_or(0).try_into().unwrap_or(usize::MAX))?;
                let bytes = host.read(self, most as u64 + 1)?;
                check(bytes.len())?;
                Source::decode(&name, bytes)?
            }
        };
        if source.text().trim_ascii().is_empty() {
            return Err(Diagnostic::new(format!("{name} is empty"))
                .with_help("there is nothing in it to read"));
        }
        Ok(source)
    }
}

/// A whole number, also as `1_000`, `1e12` or `2.5e6`.
pub fn count(text: &str) -> Result<u64, String> {
    let text = text.replace('_', "");
    text.parse().or_else(|_| match text.parse::<f64>() {
        Ok(number) if number.is_finite() && number >= 0.0 && number.fract() == 0.0 => {
            Ok(number as u64)
        }
        _ => Err("expected a whole number, such as 5000 or 1e12".into()),
    })
}
