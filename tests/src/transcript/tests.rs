use super::compare::diff;
use super::*;

fn lines(text: &str) -> Vec<String> {
    text.lines().map(str::to_owned).collect()
}

fn read_file(bytes: &[u8], read: fn(PathBuf) -> Result<Transcript>) -> Result<Vec<Step>> {
    let dir = tempfile::tempdir()?;
    let path = dir.path().join("file");
    std::fs::write(&path, bytes)?;
    Ok(read(path)?.steps)
}

#[test]
fn dots_match_any_text() {
    for (pattern, text) in [
        ("a...", "a"),
        ("...b...d", "abcd"),
        ("...", ""),
        ("a", "a "),
    ] {
        assert!(matches(pattern, text), "{pattern} {text}");
    }
    for (pattern, text) in [("ab...bc", "abc"), ("...b", "ba"), ("a", "ab"), ("", "a")] {
        assert!(!matches(pattern, text), "{pattern} {text}");
    }
}

#[test]
fn dots_alone_match_any_lines() {
    assert_eq!(diff(&lines("a\n...\nd"), &lines("a\nb\nc\nd")), None);
    assert_eq!(diff(&lines("a\n..."), &lines("a")), None);
    assert!(diff(&lines("a\n...\nd"), &lines("a\nd\ne")).is_some());
    assert!(diff(&[], &lines("extra")).is_some());
}

#[test]
fn a_diff_marks_only_the_lines_that_differ() {
    let diff = diff(&lines("took ... ms\nx = 1"), &lines("took 3 ms\nx = 2"));
    let expected = "--- expected\n+++ got\n  took 3 ms\n- x = 1\n+ x = 2";
    assert_eq!(diff.as_deref(), Some(expected));
}

#[test]
fn a_written_step_reads_back_the_same() -> Result<()> {
    let text = "# why\n>> a\\x00\\r\\\\\n= f(1)\nplain\n< # marked\n< \n";
    let step = &Transcript::parse(text)?.steps[1];
    assert_eq!(step.event, Event::Bytes(b"a\0\r\\".to_vec()));
    assert_eq!(step.replies, ["plain", "# marked", ""]);
    let mut written = Vec::new();
    read::write_step(step, &step.replies, &mut written)?;
    assert_eq!(str::from_utf8(&written)?, text);
    Ok(())
}

#[test]
fn mistakes_name_their_line() {
    for (text, message) in [
        ("> a\n! rest", "transcript:2: ! rest: expected `! reset`"),
        ("! flash", "transcript:1: ! flash: expected `! reset`"),
        (">> \\x1", "transcript:1: >> \\x1: the escapes are"),
        ("= f()", "transcript:1: = f(): calls belong under an input"),
        ("# nothing", "transcript is empty"),
    ] {
        let error = format!("{:#}", Transcript::parse(text).unwrap_err());
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn files_saved_on_windows_read_the_same() -> Result<()> {
    let plain = read_file(b"> get x\nx = 1\n", Transcript::read)?;
    let text = "\u{feff}> get x\r\nx = 1";
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read_file(text.as_bytes(), Transcript::read)?, plain);
    assert_eq!(read_file(&utf16, Transcript::read)?, plain);
    Ok(())
}

#[test]
fn a_script_may_be_bare_commands() -> Result<()> {
    let bare = read_file(b"# why\nget x\n! reset\n", Transcript::read_script)?;
    assert_eq!(bare, Transcript::parse("# why\n> get x\n! reset")?.steps);
    Ok(())
}
