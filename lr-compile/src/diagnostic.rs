//! Messages about a grammar, and their rendering beside its source.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// Bytes shown of a message, and in a line of the source.
const LONGEST_TEXT: usize = 8 << 10;
/// Bytes of source from a message's first label to its last.
const LONGEST_EXCERPT: usize = 1 << 20;

/// A grammar file after decoding: UTF-8, with `\n` ending each line.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// The line, counted from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        1 + self.text[..boundary(&self.text, span.start)]
            .matches('\n')
            .count()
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
        let mut group = Group::with_title(level.primary_title(clip(&self.message)));
        if let Some((first, label)) = self.labels.first() {
            group = match self.snippet(source, line) {
                Some(snippet) => group.element(snippet),
                None => group
                    .element(Origin::path(&source.name).line(line - 1 + source.line(*first)))
                    .elements((!label.is_empty()).then(|| Level::NOTE.message(clip(label)))),
            };
        }
        group = group.elements(
            self.notes
                .iter()
                .map(|note| Level::NOTE.message(clip(note))),
        );
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(clip(help))));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }

    /// The labels in their lines, unless there is too much text among them to lay out quickly.
    fn snippet<'a>(
        &'a self,
        source: &'a Source,
        line: usize,
    ) -> Option<Snippet<'a, Annotation<'a>>> {
        let text = &source.text;
        let range = |span: Span| {
            let start = boundary(text, span.start);
            start..boundary(text, span.end).max(start)
        };
        let ranges = self.labels.iter().map(|label| range(label.0));
        let first = ranges.clone().map(|range| range.start).min()?;
        let last = ranges.map(|range| range.end).max()?;
        // A label at the very end of the text points into the line before.
        let before = &text[..first];
        let before = before
            .strip_suffix('\n')
            .filter(|_| first == text.len())
            .unwrap_or(before);
        let from = before.rfind('\n').map_or(0, |at| at + 1);
        let lines = &text[from..text[last..]
            .find('\n')
            .map_or(text.len(), |at| last + at + 1)];
        if lines.len() > LONGEST_EXCERPT || lines.lines().any(|line| line.len() > LONGEST_TEXT) {
            return None;
        }
        let kinds = std::iter::once(AnnotationKind::Primary)
            .chain(std::iter::repeat(AnnotationKind::Context));
        let annotations = kinds.zip(&self.labels).map(|(kind, (span, label))| {
            let range = range(*span);
            kind.span(range.start - from..range.end - from)
                .label((!label.is_empty()).then(|| clip(label)))
        });
        let line = line - 1 + source.line(Span::new(from, from));
        Some(
            Snippet::source(lines)
                .line_start(line)
                .path(&source.name)
                .annotations(annotations),
        )
    }
}

/// The start of the character at offset `at`, or the end of `text`.
fn boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}

/// Messages quote names, which may be as long as the file.
fn clip(text: &str) -> &str {
    &text[..boundary(text, LONGEST_TEXT)]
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
