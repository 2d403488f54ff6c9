//! Standard output, standard error and output files.

use std::fs;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;

use annotate_snippets::{Group, Level, Renderer};

use super::Failure;

/// Runs `write` on buffered standard output, and flushes it even if `write` fails.
pub fn with_stdout<T>(
    write: impl FnOnce(&mut BufWriter<StdoutLock>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    let outcome = write(&mut out);
    let flushed = out.flush();
    let value = outcome?;
    flushed?;
    Ok(value)
}

/// Writes `text` to standard output as it is.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    with_stdout(|out| Ok(out.write_all(text.as_ref())?))
}

/// Writes `value` to standard output as one line.
pub fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    print(format!("{value}\n"))
}

/// Writes `text` to standard error as it is. Unlike `eprint!`, it survives a closed pipe.
pub fn eprint(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Whether standard error is a terminal that wants colour.
pub fn colour() -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    io::stderr().is_terminal() && !refused && !dumb
}

/// Prints `error: message` on standard error.
pub fn error(message: &str) {
    let renderer = match colour() {
        true => Renderer::styled(),
        false => Renderer::plain(),
    };
    let title = Level::ERROR.primary_title(message);
    eprint(&(renderer.render(&[Group::with_title(title)]) + "\n"));
}

/// Replaces the file at `path` whole or not at all. `-` is standard output.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if path == Path::new("-") || path == Path::new("/dev/stdout") {
        return print(bytes);
    }
    replace(path, bytes).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Usage(format!("cannot write {}: {error}", path.display())),
    })
}

/// Refuses an output path that is the input under any name.
pub fn refuse_overwriting(input: &Path, output: &Path) -> Result<(), Failure> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(from), Ok(to)) if from == to => Err(Failure::Usage(format!(
            "{} is the input; choose another output file",
            output.display()
        ))),
        _ => Ok(()),
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A rename would replace the device or pipe itself.
        return fs::write(path, bytes);
    }
    // Follow a symbolic link, so that it stays one.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    // Unlike tempfile's own way to open a file, this gives it the usual permissions.
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
