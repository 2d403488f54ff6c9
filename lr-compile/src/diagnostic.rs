//! Messages about a grammar, and their rendering beside its source.

use std::path::PathBuf;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// Bytes shown of a message, and in a line of the source.
const LONGEST_TEXT: usize = 8 << 10;
/// Bytes of source from a message's first label to its last.
const LONGEST_EXCERPT: usize = 1 << 20;

/// A grammar file after decoding: UTF-8, with `\n` ending each line.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    /// With the text of each included file in its place.
    pub text: String,
    pub included: Vec<PathBuf>,
    /// In the order of the text.
    stretches: Vec<Stretch>,
}

/// Lines of [`Source::text`] that follow each other in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Stretch {
    /// An index into [`Source::included`].
    file: Option<usize>,
    lines_before_in_text: usize,
    lines_before_in_file: usize,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            included: Vec::new(),
            stretches: Vec::new(),
        }
    }

    /// Notes that the text to be added next is from `line` of an included file, or of the main one.
    pub fn continue_from(&mut self, file: Option<usize>, line: usize) {
        self.stretches.push(Stretch {
            file,
            lines_before_in_text: self.text.matches('\n').count(),
            lines_before_in_file: line - 1,
        });
    }

    /// The line of the text, counted from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        1 + self.text[..boundary(&self.text, span.start)]
            .matches('\n')
            .count()
    }

    /// Where a line of the text was written: `12`, or `12 of common.lr`.
    #[cfg(feature = "cli")]
    pub fn describe_line(&self, line: usize) -> String {
        match (self.stretch(line).file, self.origin(line)) {
            (Some(_), (name, line)) => format!("{line} of {name}"),
            (None, (_, line)) => line.to_string(),
        }
    }

    /// The file that a line of the text comes from, and its number there.
    fn origin(&self, line: usize) -> (String, usize) {
        let stretch = self.stretch(line);
        let name = match stretch.file {
            Some(file) => self.included[file].display().to_string(),
            None => self.name.clone(),
        };
        let within = line - stretch.lines_before_in_text;
        (name, stretch.lines_before_in_file + within)
    }

    fn stretch(&self, line: usize) -> Stretch {
        let mut stretches = self.stretches.iter().copied();
        stretches
            .rfind(|stretch| stretch.lines_before_in_text < line)
            .unwrap_or_default()
    }

    fn stretch_of(&self, span: Span) -> Stretch {
        match self.stretches.is_empty() {
            true => Stretch::default(),
            false => self.stretch(self.line(span)),
        }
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
    /// It only says that something is not used.
    pub unused: bool,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            unused: false,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(message)
        }
    }

    /// Marks a warning that something is not used. An included file may offer more than one grammar
    /// needs, so the warning is not shown there.
    pub fn unused(mut self) -> Self {
        self.unused = true;
        self
    }

    fn is_shown(&self, source: &Source) -> bool {
        let is_included = |label: &(Span, String)| source.stretch_of(label.0).file.is_some();
        !(self.unused && self.labels.first().is_some_and(is_included))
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
        let mut shown = Vec::new();
        for (first, label) in &self.labels {
            let stretch = source.stretch_of(*first);
            if shown.contains(&stretch) {
                continue;
            }
            shown.push(stretch);
            group = match self.snippet(source, stretch, line) {
                Some(snippet) => group.element(snippet),
                None => {
                    let (name, within) = source.origin(source.line(*first));
                    group
                        .element(Origin::path(name).line(line - 1 + within))
                        .elements((!label.is_empty()).then(|| Level::NOTE.message(clip(label))))
                }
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

    /// The labels of a stretch in their lines, unless there is too much text to lay out quickly.
    fn snippet<'a>(
        &'a self,
        source: &'a Source,
        stretch: Stretch,
        line: usize,
    ) -> Option<Snippet<'a, Annotation<'a>>> {
        let text = &source.text;
        let range = |span: Span| {
            let start = boundary(text, span.start);
            start..boundary(text, span.end).max(start)
        };
        let kinds = std::iter::once(AnnotationKind::Primary)
            .chain(std::iter::repeat(AnnotationKind::Context));
        let labels = kinds.zip(&self.labels);
        let labels = labels.filter(|(_, label)| source.stretch_of(label.0) == stretch);
        let ranges = labels.clone().map(|(_, label)| range(label.0));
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
        let annotations = labels.map(|(kind, (span, label))| {
            let range = range(*span);
            kind.span(range.start - from..range.end - from)
                .label((!label.is_empty()).then(|| clip(label)))
        });
        let (name, within) = source.origin(source.line(Span::new(from, from)));
        Some(
            Snippet::source(lines)
                .line_start(line - 1 + within)
                .path(name)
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
            let these = self.iter().filter(|d| d.severity == severity);
            let mut these = these.filter(|d| d.is_shown(source));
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
