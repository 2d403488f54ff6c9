//! Says what to do about tables that do not fit the blob.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Layout, Method};

/// How the tables were packed.
#[derive(Clone, Copy)]
pub struct Packing {
    pub method: Method,
    pub layout: Layout,
    /// Whether `--tables` chose the layout, so that `%tables` cannot change it.
    pub by_flag: bool,
}

const SPLIT: &str = "split the language into several grammars";

impl Packing {
    /// Only the dense layout changes the lexer's tables.
    pub fn lexer_too_large(self) -> Diagnostic {
        let help = match (self.method, self.layout) {
            (Method::Precedence, _) | (_, Layout::Fast | Layout::Compact) => {
                "use fewer keywords, smaller counts and smaller Unicode classes".to_owned()
            }
            (_, Layout::Dense) => self.use_fast(),
        };
        too_large("lexer", help)
    }

    /// The fast layout gives way to the compact one by itself.
    pub fn parser_too_large(self) -> Diagnostic {
        let help = match (self.method, self.layout) {
            (Method::Precedence, _) => "use `--method lalr`".to_owned(),
            (_, Layout::Dense) => self.use_fast(),
            (Method::Clr, _) => "use `--method ielr`, which has fewer states".to_owned(),
            _ => "share the parts that rules have in common, and use fewer `[ ]`".to_owned(),
        };
        too_large("parser", help)
    }

    fn use_fast(self) -> String {
        let mark = if self.by_flag { "--" } else { "%" };
        format!("use `{mark}tables fast`")
    }
}

fn too_large(what: &str, help: String) -> Diagnostic {
    Diagnostic::error(format!("the {what}'s tables are too large for the blob"))
        .help(format!("{help}, or {SPLIT}"))
}

pub fn only_in_format_1() -> Diagnostic {
    Diagnostic::warning("the lexer's tables are too large for format 2, so the blob is in format 1")
        .note("`Parser::new` and `Parser::load` take it, and `Parser::open` does not")
        .help("use fewer keywords, or give `--format 1`")
}

pub fn not_in_format_1(what: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "format 1 cannot hold this grammar, which needs: {what}"
    ))
    .help("build it in format 2, for firmware that is built with this release; or do without these")
}
