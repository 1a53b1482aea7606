//! Where input comes from: files, standard input, or the command line.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::ValueEnum;

use super::exit::Failure;
use super::options::NotationName;
use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Source, check_size};
use crate::term::Syntax;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// Files to read; `-` or nothing reads standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Read TERM itself, after any files; may be repeated
    #[arg(short, long = "expr", value_name = "TERM", allow_hyphen_values = true)]
    pub(super) expressions: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Input {
    File(PathBuf),
    Stdin,
    Expression(String),
}

/// Whether the REPL is reading its lines from standard input.
static STDIN_CLAIMED: AtomicBool = AtomicBool::new(false);

/// Keeps commands from reading standard input. False if that was so already.
pub(super) fn claim_stdin() -> bool {
    !STDIN_CLAIMED.swap(true, Relaxed)
}

impl InputArgs {
    pub(super) fn inputs(&self) -> Result<Vec<Input>, Failure> {
        let files = self.files.iter().map(|path| Input::from_path(path));
        let inputs: Vec<Input> =
            files.chain(self.expressions.iter().cloned().map(Input::Expression)).collect();
        match inputs.is_empty() {
            false => Ok(inputs),
            true if STDIN_CLAIMED.load(Relaxed) => {
                Err(Failure::usage("there is no term yet", "write one after the command"))
            }
            true if !io::stdin().is_terminal() => Ok(vec![Input::Stdin]),
            true => Err(Failure::usage(
                "there is no input",
                "name a file, give a term with `-e`, or pipe one in",
            )),
        }
    }
}

impl Input {
    pub(super) fn from_path(path: &Path) -> Input {
        if path == Path::new("-") { Input::Stdin } else { Input::File(path.to_owned()) }
    }

    /// What messages call it. A control character in a file's name never reaches the terminal.
    pub(super) fn name(&self) -> String {
        match self {
            Input::File(path) => path.to_string_lossy().replace(char::is_control, "\u{fffd}"),
            Input::Stdin => "<stdin>".into(),
            Input::Expression(_) => "<expr>".into(),
        }
    }

    /// The syntax that its name suggests.
    pub(super) fn usual_syntax(&self) -> Syntax {
        match self {
            Input::File(path)
                if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("blc")) =>
            {
                Syntax::Blc
            }
            _ => Syntax::Named,
        }
    }

    /// Reads and decodes it. A folder, and an empty or binary file, each get their own message.
    pub(super) fn load(&self) -> Result<Source, Diagnostic> {
        let name = self.name();
        let source = match self {
            Input::Expression(text) => Source::new(&name, text)?,
            _ => Source::decode(&name, self.bytes(MAX_SOURCE_BYTES)?)?,
        };
        if source.text().trim_ascii().is_empty() {
            return Err(Diagnostic::new(format!("{name} is empty"))
                .with_help("there is nothing in it to read"));
        }
        Ok(source)
    }

    /// Its bytes, of which at most one more than `most` are read.
    fn bytes(&self, most: usize) -> Result<Vec<u8>, Diagnostic> {
        let name = self.name();
        let unreadable = |error: io::Error| match error.kind() {
            io::ErrorKind::NotFound => Diagnostic::new(format!("there is no file called {name}"))
                .with_help(match STDIN_CLAIMED.load(Relaxed) {
                    true => "check the name",
                    false => "check the name; to give a term itself, use `-e`",
                }),
            _ => Diagnostic::new(format!("cannot read {name}: {error}")),
        };
        let reader: Box<dyn Read> = match self {
            Input::File(path) if path.is_dir() => {
                return Err(Diagnostic::new(format!("{name} is a folder, not a file"))
                    .with_help("name the files in it"));
            }
            Input::File(path) => {
                let file = File::open(path).map_err(unreadable)?;
                check_size(&name, file.metadata().map_or(0, |data| data.len() as usize))?;
                Box::new(file)
            }
            _ if STDIN_CLAIMED.load(Relaxed) => {
                return Err(Diagnostic::new("the REPL is reading standard input")
                    .with_help("give a term or a file instead of `-`"));
            }
            _ => Box::new(io::stdin()),
        };
        let mut bytes = Vec::new();
        reader.take(most as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(bytes)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum SyntaxName {
    Named,
    Compact,
    Debruijn,
    Blc,
}

/// How λ-terms are read and written.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Terms")]
pub(super) struct SyntaxArgs {
    /// How terms are read [default: named; blc for .blc files]
    #[arg(long)]
    syntax: Option<SyntaxName>,
    /// How terms are written
    #[arg(long, value_name = "NOTATION", default_value = "named")]
    pub(super) print: NotationName,
    /// Read numerals and the prelude's names as free variables
    #[arg(long)]
    pub(super) no_prelude: bool,
}

impl SyntaxArgs {
    pub(super) fn syntax_of(&self, input: &Input) -> Syntax {
        match self.syntax {
            Some(SyntaxName::Named) => Syntax::Named,
            Some(SyntaxName::Compact) => Syntax::Compact,
            Some(SyntaxName::Debruijn) => Syntax::DeBruijn,
            Some(SyntaxName::Blc) => Syntax::Blc,
            None => input.usual_syntax(),
        }
    }
}
