//! A message about the input: what is wrong, where, and what to do.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Source, Span};
use crate::run::Limit;

/// An error or warning. `Display` shows the file, line and column, and the source with a caret.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Inner>);

#[derive(Clone, Debug)]
struct Inner {
    message: String,
    labels: Vec<Label>,
    help: Option<String>,
    warning: bool,
    limit: Option<Limit>,
}

#[derive(Clone, Debug)]
struct Label {
    source: Source,
    span: Span,
    text: String,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic(Box::new(Inner {
            message,
            labels: Vec::new(),
            help: None,
            warning: false,
            limit: None,
        }))
    }

    /// Points at `span`. The first place given is the main one.
    pub(crate) fn at(mut self, source: &Source, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push(Label { source: source.clone(), span, text: text.into() });
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.warning = true;
        self
    }

    pub(crate) fn caused_by(mut self, limit: Limit) -> Self {
        self.0.limit = Some(limit);
        self
    }

    /// The limit that stopped the job, if the fault lies there and not in the input.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The line and column of the fault, both counted from 1.
    pub fn location(&self) -> Option<(usize, usize)> {
        self.0.labels.first().map(|label| label.source.locate(label.span))
    }

    /// The full message; `styled` adds terminal colours.
    pub(crate) fn render(&self, styled: bool) -> String {
        let level = if self.0.warning { Level::WARNING } else { Level::ERROR };
        let mut group = annotate_snippets::Group::with_title(level.primary_title(self.message()));
        let mut kind = AnnotationKind::Primary;
        // Labels on one line share a snippet, so that the line is shown once.
        let line = |label: &Label| label.source.line_of(label.span.start);
        let same_line = |a: &Label, b: &Label| {
            std::sync::Arc::ptr_eq(&a.source.0, &b.source.0) && line(a) == line(b)
        };
        for labels in self.0.labels.chunk_by(same_line) {
            let source = &labels[0].source;
            let (number, start) = line(&labels[0]);
            let text = source.text()[start..].split('\n').next().unwrap_or_default();
            let mut snippet = Snippet::source(text).path(source.name()).line_start(number);
            for label in labels {
                let from = (label.span.start as usize - start).min(text.len());
                let to = (label.span.end as usize - start).clamp(from, text.len());
                snippet = snippet.annotation(kind.span(from..to).label(label.text.as_str()));
                kind = AnnotationKind::Context;
            }
            group = group.element(snippet);
        }
        if let Some(help) = self.help() {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(100).render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl From<Limit> for Diagnostic {
    fn from(limit: Limit) -> Diagnostic {
        Diagnostic::new(limit.to_string()).caused_by(limit)
    }
}

impl std::error::Error for Diagnostic {}
