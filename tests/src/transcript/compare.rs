//! Compares lines with what was expected of them.

use similar::{Algorithm, capture_diff_slices};

pub(super) const ANYTHING: &str = "...";

/// Whether `text` is `pattern`, in which `...` stands for any text. Trailing blanks are ignored.
///
/// ```
/// assert!(lr_harness::matches("gga(..., 12)", "gga(\"GP\", null, 12)"));
/// assert!(!lr_harness::matches("ok", "not ok"));
/// ```
pub fn matches(pattern: &str, text: &str) -> bool {
    let pieces: Vec<_> = pattern.trim_end().split(ANYTHING).collect();
    let pieces: Vec<_> = pieces.iter().map(|piece| piece.as_bytes()).collect();
    pieces_match(&pieces, text.trim_end().as_bytes(), u8::eq)
}

/// Whether `items` is `pieces` in order, with anything between one piece and the next.
fn pieces_match<T>(pieces: &[&[T]], items: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    let stands_at = |piece: &[T], at: usize| {
        let there = items.get(at..at + piece.len());
        there.is_some_and(|there| piece.iter().zip(there).all(|(a, b)| same(a, b)))
    };
    let [first, middle @ .., last] = pieces else {
        return pieces[0].len() == items.len() && stands_at(pieces[0], 0);
    };
    let end_of_middle = middle.iter().try_fold(first.len(), |from, piece| {
        let at = (from..=items.len()).find(|&at| stands_at(piece, at))?;
        Some(at + piece.len())
    });
    stands_at(first, 0)
        && end_of_middle.is_some_and(|end| end + last.len() <= items.len())
        && stands_at(last, items.len() - last.len())
}

/// A diff of the two, or `None` when `got` is what was expected.
pub(super) fn diff(expected: &[String], got: &[String]) -> Option<String> {
    let pieces: Vec<_> = expected.split(|line| line == ANYTHING).collect();
    if pieces_match(&pieces, got, |pattern, text| matches(pattern, text)) {
        return None;
    }
    // A pattern is shown as a line that it matches, so that only real differences are marked.
    let filled = expected.iter().map(|pattern| {
        let line = got.iter().find(|line| matches(pattern, line));
        line.filter(|_| pattern != ANYTHING).unwrap_or(pattern)
    });
    let (old, new): (Vec<_>, Vec<_>) = (filled.collect(), got.iter().collect());
    let mut lines = vec!["--- expected".to_owned(), "+++ got".to_owned()];
    for operation in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let changes = operation.iter_changes(&old, &new);
        lines.extend(changes.map(|change| format!("{} {}", change.tag(), change.value())));
    }
    Some(lines.join("\n"))
}
