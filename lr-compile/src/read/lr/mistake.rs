//! How each step of the reader reports a mistake.

use super::syntax::Name;
use crate::diagnostic::{Diagnostic, Span};

pub type Checked<T> = Result<T, Box<Diagnostic>>;

pub fn fail<T>(diagnostic: Diagnostic) -> Checked<T> {
    Err(Box::new(diagnostic))
}

pub fn wrong<T>(span: Span, message: impl Into<String>, help: impl Into<String>) -> Checked<T> {
    fail(Diagnostic::error(message).label(span, "").help(help))
}

/// The help suggests one of `known`, and is `otherwise` if none is near.
pub fn undefined<'a>(
    name: &Name,
    known: impl IntoIterator<Item = &'a str>,
    otherwise: String,
) -> Diagnostic {
    let help =
        nearest(&name.text, known).map_or(otherwise, |near| format!("did you mean `{near}`?"));
    Diagnostic::error(format!("`{}` is not defined", name.text))
        .label(name.span, "")
        .help(help)
}

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let near = |candidate: &&str| candidate.len().abs_diff(name.len()) <= 2 && name.len() <= 64;
    let scored = candidates.into_iter().filter(near).map(|candidate| {
        (
            strsim::osa_distance(&lower, &candidate.to_lowercase()),
            candidate,
        )
    });
    scored
        .filter(|&(distance, _)| distance <= name.len().div_ceil(4).min(2).min(name.len() - 1))
        .min()
        .map(|(_, candidate)| candidate)
}
