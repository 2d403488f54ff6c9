//! Puts the text of each included file after its `%include`, so that the rest of the reader sees
//! one text. The directive itself, and any that is overridden, become comments.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::cursor::Cursor;
use super::mistake::{Checked, fail, wrong};
use super::parse::opens_item;
use super::scan::{self, Kind};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source, Span};
use crate::grammar::Notation;
use crate::limits;
use crate::read::decode;

const EXAMPLE: &str = r#"%include "common.lr""#;

/// The directives that may stand only once.
const SETTINGS: [&str; 10] = [
    "%checksum",
    "%decode",
    "%method",
    "%path",
    "%prefixes",
    "%stack",
    "%start",
    "%tables",
    "%text",
    "%word",
];

/// What splicing has to know of a file.
#[derive(Clone, Copy)]
enum Item {
    /// An `%include` of the file with this index.
    Include(usize),
    Setting(&'static str),
    /// A `##` comment, which must not come to document a rule of another file.
    LooseComment,
}

struct File {
    /// As the user would write it.
    path: PathBuf,
    /// The same for all of its names.
    identity: PathBuf,
    text: String,
    items: Vec<(Item, Span)>,
}

struct Loader {
    files: Vec<File>,
    /// The files that are being read, each included by the one before.
    open: Vec<usize>,
}

/// Splices into `source`, which was read from `path`. On failure `source` becomes the file that the
/// error points into.
pub fn splice(
    source: &mut Source,
    path: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let includes = |token: &scan::Token<'_>| token.kind == Kind::Directive("%include");
    if !source.text.contains("%include") || !tokens(&source.text).iter().any(includes) {
        return Ok(());
    }
    let mut loader = Loader {
        files: Vec::new(),
        open: Vec::new(),
    };
    let identity = path.canonicalize().unwrap_or_default();
    if let Err(mistake) = loader.add(path.to_owned(), identity, source.text.clone()) {
        let file = &loader.files[loader.open.pop().unwrap_or(0)];
        *source = Source::new(file.path.display().to_string(), &*file.text);
        return Err(diagnostics.fail(*mistake));
    }
    let files = loader.files;
    source.text.clear();
    source.included = files[1..].iter().map(|file| file.path.clone()).collect();
    write(
        &files,
        0,
        &mut vec![false; files.len()],
        source,
        diagnostics,
    );
    Ok(())
}

/// A file that cannot be scanned has none. Its mistakes are reported when the whole text is read.
fn tokens(text: &str) -> Vec<scan::Token<'_>> {
    scan::tokens(text, &mut Vec::new(), &mut Diagnostics::default()).unwrap_or_default()
}

impl Loader {
    /// Adds a file and all that it includes. After a mistake, the last open file is the one at fault.
    fn add(&mut self, path: PathBuf, identity: PathBuf, text: String) -> Checked<usize> {
        let index = self.files.len();
        self.files.push(File {
            path,
            identity,
            text: text.clone(),
            items: Vec::new(),
        });
        self.open.push(index);
        let tokens = tokens(&text);
        if !tokens.is_empty() {
            self.files[index].items = self.items(Cursor::new(tokens))?;
        }
        self.open.pop();
        Ok(index)
    }

    fn items(&mut self, mut cursor: Cursor<'_>) -> Checked<Vec<(Item, Span)>> {
        let at_seam =
            |cursor: &Cursor<'_>| matches!(cursor.peek(), Kind::End | Kind::Directive("%include"));
        let mut items = Vec::new();
        loop {
            let comment = cursor.help().filter(|_| at_seam(&cursor));
            items.extend(comment.map(|comment| (Item::LooseComment, comment.span)));
            match *cursor.peek() {
                Kind::End => return Ok(items),
                Kind::Directive(name) => {
                    let start = cursor.advance();
                    cursor.one_line = true;
                    let item = match name {
                        "%include" => Some(Item::Include(self.include(&mut cursor)?)),
                        _ => setting(name, &cursor).map(Item::Setting),
                    };
                    while *cursor.peek() != Kind::End {
                        cursor.advance();
                    }
                    cursor.one_line = false;
                    items.extend(item.map(|item| (item, start.to(cursor.last_span()))));
                }
                _ => {
                    if !pass_rule(&mut cursor) && at_seam(&cursor) {
                        return wrong(cursor.last_span(), "this rule does not end", "add `;`");
                    }
                }
            }
        }
    }

    /// Reads the rest of an `%include`, and then its file unless that is known.
    fn include(&mut self, cursor: &mut Cursor<'_>) -> Checked<usize> {
        let Kind::Literal(name) = cursor.peek().clone() else {
            return cursor.expected("a file's name in double quotes", EXAMPLE);
        };
        let span = cursor.advance();
        if *cursor.peek() != Kind::End {
            let help = "give each file an `%include` on a line of its own";
            return wrong(cursor.span(), "`%include` takes one file", help);
        }
        let includer = &self.files[self.open[self.open.len() - 1]];
        let path = includer
            .path
            .with_file_name(&*String::from_utf8_lossy(&name));
        let unreadable = |error: std::io::Error| {
            let message = format!("cannot read {}: {error}", path.display());
            let help = "the path starts from the folder of the file that has the `%include`";
            Box::new(Diagnostic::error(message).label(span, "").help(help))
        };
        let identity = path.canonicalize().map_err(unreadable)?;
        if let Some(known) = self.files.iter().position(|f| f.identity == identity) {
            return self.refuse_cycle(known, span).map(|()| known);
        }
        if !identity.is_file() || Notation::from_path(&path).is_some_and(|n| n != Notation::Lr) {
            let message = format!("{} is not an `.lr` file", path.display());
            let help = "name one; `lr-compile convert --to lr` translates other notations";
            return wrong(span, message, help);
        }
        if self.files.len() > limits::INCLUDED_FILES {
            let limit = limits::INCLUDED_FILES;
            return fail(crate::read::too_many("included files", limit, span));
        }
        let mut bytes = Vec::new();
        let most = limits::FILE_BYTES as u64 + 1;
        std::fs::File::open(&path)
            .and_then(|file| file.take(most).read_to_end(&mut bytes))
            .map_err(unreadable)?;
        let mut refusal = Diagnostics::default();
        let Ok(Source { text, .. }) = decode(&path.display().to_string(), &bytes, &mut refusal)
        else {
            let reason = refusal.iter().next().expect("a failure has a reason");
            return fail(reason.clone().label(span, ""));
        };
        let so_far: usize = self.files.iter().map(|file| file.text.len()).sum();
        if so_far + text.len() > limits::FILE_BYTES {
            return fail(crate::read::too_many("MiB", limits::FILE_BYTES >> 20, span));
        }
        self.add(path, identity, text)
    }

    fn refuse_cycle(&self, included: usize, span: Span) -> Checked<()> {
        let Some(first) = self.open.iter().position(|&open| open == included) else {
            return Ok(());
        };
        let name = |&file: &usize| self.files[file].path.display().to_string();
        let others = self.open[first + 1..].iter().chain([&included]);
        let others: Vec<_> = others.map(name).collect();
        let (first, others) = (name(&included), others.join(", which includes "));
        fail(
            Diagnostic::error(format!("{first} includes itself"))
                .label(span, "this closes the cycle")
                .note(format!("{first} includes {others}"))
                .help("remove one `%include`, or move what the files share into a new one"),
        )
    }
}

/// What a directive sets, if only one may set it. The cursor is just past its name.
fn setting(directive: &str, cursor: &Cursor<'_>) -> Option<&'static str> {
    let directive = match directive {
        "%record" => "%start",
        "%checksum" if super::checksums::is_named(cursor) => return None,
        other => other,
    };
    SETTINGS.into_iter().find(|&known| known == directive)
}

/// Steps over a rule, and tells whether it has its `;`.
fn pass_rule(cursor: &mut Cursor<'_>) -> bool {
    while !cursor.mark(";") {
        cursor.advance();
        if opens_item(cursor) {
            return false;
        }
    }
    true
}

/// Whether a file that includes `file`, at any remove, has `setting` too.
fn is_overridden(files: &[File], file: usize, setting: &str) -> bool {
    let has = |file: usize, test: &dyn Fn(Item) -> bool| {
        files[file].items.iter().any(|&(item, _)| test(item))
    };
    let mut reaching = vec![file];
    let mut done = 0;
    while let Some(&inner) = reaching.get(done) {
        for outer in 0..files.len() {
            let includes = |item| matches!(item, Item::Include(file) if file == inner);
            if !reaching.contains(&outer) && has(outer, &includes) {
                reaching.push(outer);
            }
        }
        done += 1;
    }
    let sets = |item| matches!(item, Item::Setting(other) if other == setting);
    reaching[1..].iter().any(|&outer| has(outer, &sets))
}

fn write(
    files: &[File],
    index: usize,
    written: &mut [bool],
    source: &mut Source,
    diagnostics: &mut Diagnostics,
) {
    written[index] = true;
    let File { text, items, .. } = &files[index];
    let file = index.checked_sub(1);
    source.continue_from(file, 1);
    let mut at = 0;
    for &(item, span) in items {
        if matches!(item, Item::Setting(setting) if !is_overridden(files, index, setting)) {
            continue;
        }
        let end = text[span.end..].find('\n');
        let end = end.map_or(text.len(), |length| span.end + length);
        source.text += &text[at..span.start];
        let start = source.text.len();
        for line in text[span.start..end].lines() {
            source.text += &format!("# {line}\n");
        }
        at = text.len().min(end + 1);
        match item {
            Item::Include(inner) if !written[inner] => {
                write(files, inner, written, source, diagnostics);
                source.continue_from(file, 2 + text[..end].matches('\n').count());
            }
            Item::LooseComment => {
                let span = Span::new(start, source.text.len() - 1);
                diagnostics.push(super::idle::documents_nothing(span));
            }
            _ => {}
        }
    }
    source.text += &text[at..];
    if !source.text.ends_with('\n') {
        source.text.push('\n');
    }
}
