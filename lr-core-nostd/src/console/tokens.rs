//! What a token is to someone who types.

use crate::expected::Token;
use crate::format::Terminal;

/// The text of a literal that can be typed.
pub(super) fn keyword<'a>(token: &Token<'a>) -> Option<&'a str> {
    let typable = |name: &&str| !name.bytes().any(|byte| byte.is_ascii_control());
    token.name().filter(|_| token.is_literal()).filter(typable)
}

pub(super) fn ends_line(token: &Token<'_>) -> bool {
    usize::from(token.number()) == Terminal::END.0
}
