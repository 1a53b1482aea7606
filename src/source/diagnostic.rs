//! A message about the input: what is wrong, where, and what to do.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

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
        let (source, span) = source.original(span);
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

    /// With its message and its help passed through `change`.
    pub(crate) fn reworded(mut self, change: impl Fn(&str) -> String) -> Self {
        (self.0.message, self.0.help) = (change(self.message()), self.help().map(&change));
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

    /// For a front end: the full text, its parts, and each place in characters from 1.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let place = |Label { source, span, text }: &Label| {
            let (line, column) = source.locate(*span);
            let length = source.text()[span.range()].chars().count();
            serde_json::json!({
                "source": source.name(), "line": line, "column": column, "length": length, "label": text,
            })
        };
        serde_json::json!({
            "text": self.render(false),
            "message": self.message(),
            "help": self.0.help,
            "is_warning": self.0.warning,
            "places": Vec::from_iter(self.0.labels.iter().map(place)),
        })
    }

    /// The full message; `styled` adds terminal colours.
    pub(crate) fn render(&self, styled: bool) -> String {
        let level = if self.0.warning { Level::WARNING } else { Level::ERROR };
        let mut group = annotate_snippets::Group::with_title(level.primary_title(self.message()));
        let mut kind = AnnotationKind::Primary;
        // Labels that are close on one line share a snippet, so that the line is shown once.
        let line = |label: &Label| label.source.line_of(label.span.start);
        let together = |a: &Label, b: &Label| {
            a.source.is(&b.source)
                && line(a) == line(b)
                && a.span.start.abs_diff(b.span.start) as usize <= REACH
        };
        for labels in self.0.labels.chunk_by(together) {
            let (source, (number, line_start)) = (&labels[0].source, line(&labels[0]));
            let (start, text) = window(source.text(), line_start, labels);
            let mut snippet = Snippet::source(text).line_start(number);
            if start == line_start {
                snippet = snippet.path(source.name());
            } else {
                let column = source.locate(labels[0].span).1;
                group = group.element(Origin::path(source.name()).line(number).char_column(column));
            }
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

/// The bytes of a long line that are looked at on each side of a label.
const REACH: usize = 400;

/// The part of a line that lies around `labels`, and the offset where it starts.
fn window<'t>(text: &'t str, line_start: usize, labels: &[Label]) -> (usize, &'t str) {
    let starts = labels.iter().map(|label| label.span.start as usize);
    let (first, last) = (starts.clone().min().unwrap_or(0), starts.max().unwrap_or(0));
    let boundary = |at: usize| super::boundary(text, at);
    let start = boundary(first.saturating_sub(REACH).max(line_start));
    let part = &text[start..boundary(last + REACH)];
    (start, part.split('\n').next().unwrap_or_default())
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
