//! Messages about a grammar, and their rendering beside its source.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// A grammar file after decoding: UTF-8, with `\n` ending each line.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// The line, counted from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        let before = self.text.bytes().take(span.start);
        1 + before.filter(|&byte| byte == b'\n').count()
    }
}

/// A range of bytes in [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end.max(self.end))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

/// What is wrong, where, and what to do.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first label is the primary one.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(message)
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    pub fn render(&self, source: &Source, colour: bool) -> String {
        self.render_from(source, 1, colour)
    }

    /// For a source that is an excerpt, starting at `line`.
    pub fn render_from(&self, source: &Source, line: usize, colour: bool) -> String {
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        if !self.labels.is_empty() {
            let text = &source.text;
            let boundary =
                |at: usize| (0..=at.min(text.len())).rfind(|&i| text.is_char_boundary(i));
            let annotations = self.labels.iter().enumerate().map(|(i, (span, label))| {
                let kind = if i == 0 {
                    AnnotationKind::Primary
                } else {
                    AnnotationKind::Context
                };
                let start = boundary(span.start).unwrap_or(0);
                let end = boundary(span.end).unwrap_or(0).max(start);
                kind.span(start..end)
                    .label((!label.is_empty()).then_some(label.as_str()))
            });
            group = group.element(
                Snippet::source(text)
                    .line_start(line)
                    .path(&source.name)
                    .annotations(annotations),
            );
        }
        group = group.elements(self.notes.iter().map(|note| Level::NOTE.message(note)));
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

/// A stage gave up, and has said why in its [`Diagnostics`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported;

/// Collects messages, so that one run shows several mistakes.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
}

impl Diagnostics {
    /// More than this many would bury the first, which is often the cause of the rest.
    const MOST_SHOWN: usize = 50;

    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.list.push(diagnostic);
    }

    /// Adds an error that ends the stage.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> Reported {
        self.push(diagnostic);
        Reported
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter()
    }

    /// Fails if there is any error so far.
    pub fn check(&self) -> Result<(), Reported> {
        match self.iter().any(|d| d.severity == Severity::Error) {
            true => Err(Reported),
            false => Ok(()),
        }
    }

    /// Warnings first, so that the errors stay on the screen.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let mut text = String::new();
        for (severity, plural) in [(Severity::Warning, "warnings"), (Severity::Error, "errors")] {
            let mut these = self.iter().filter(|d| d.severity == severity);
            for diagnostic in these.by_ref().take(Self::MOST_SHOWN) {
                text += &diagnostic.render(source, colour);
                text += "\n\n";
            }
            match these.count() {
                0 => {}
                more => text += &format!("... and {more} more {plural}\n\n"),
            }
        }
        text
    }
}
