//! Directives that have nothing to act on.

use super::warning;
use crate::analysis::{Sets, TerminalSet};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Symbol};
use crate::read::lr::expand::PlainRules;
use crate::read::lr::pattern::Style;
use crate::read::lr::syntax::{File, Mention};
use crate::read::lr::tokens::{Terminals, written};

pub fn warn(
    file: &File,
    plain: &PlainRules<'_>,
    terminals: &Terminals,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    unknown_operators(file, terminals, diagnostics);
    if grammar.has_lexer() {
        styles(file, terminals, diagnostics);
    } else {
        for_the_lexer(file, diagnostics);
    }
    record_openers(file, plain, terminals, grammar, diagnostics);
}

fn unknown_operators(file: &File, terminals: &Terminals, diagnostics: &mut Diagnostics) {
    let ranked = file.precedences.iter().flat_map(|level| &level.1);
    for mention in ranked.filter(|mention| terminals.known(mention).is_none()) {
        let name = written(mention);
        diagnostics.push(
            warning(
                mention.span(),
                format!("`{name}` has a precedence, but no rule or `%prec` uses it"),
                "write it as the rules do, or remove it",
            )
            .unused(),
        );
    }
}

fn styles(file: &File, terminals: &Terminals, diagnostics: &mut Diagnostics) {
    let declared = file.tokens.iter().flat_map(|token| &token.spellings);
    let spellings = declared.chain(&file.skips);
    let fronts = spellings.clone().map(|spelling| &spelling.front[..]);
    let fronts: Vec<_> = fronts.chain(terminals.literals()).collect();
    let backs = spellings.map(|spelling| &spelling.back[..]);
    let mut bytes = fronts.iter().copied().chain(backs).flatten();
    if let Some(span) = file.ignore_case
        && !bytes.any(u8::is_ascii_alphabetic)
    {
        diagnostics.push(
            warning(
                span,
                "`%ignore-case` has no effect, since no literal has a letter",
                "remove it; a pattern matches either case if it opens with `(?i)`",
            )
            .unused(),
        );
    }
    let style = Style {
        ignore_case: false,
        mnemonics: true,
    };
    if let Some(span) = file.mnemonics
        && fronts.iter().all(|text| style.variants(text).len() == 1)
    {
        diagnostics.push(
            warning(
                span,
                "`%mnemonics` has no effect, since no literal has a short form",
                r#"write the short form in capitals and the rest in lower case: "VOLTage""#,
            )
            .unused(),
        );
    }
}

fn for_the_lexer(file: &File, diagnostics: &mut Diagnostics) {
    let places = [
        ("%ignore-case", file.ignore_case),
        ("%mnemonics", file.mnemonics),
        ("%skip", file.skips.first().map(|skip| skip.span)),
        ("%word", file.word.as_ref().map(|word| word.span())),
        ("%fallback", file.fallbacks.first().map(Mention::span)),
        ("%sync", file.sync.first().map(Mention::span)),
    ];
    for (name, span) in places {
        let Some(span) = span else { continue };
        diagnostics.push(warning(
            span,
            format!("`{name}` has no effect, since the blob has no lexer"),
            "remove it, or give each `%token` a spelling",
        ));
    }
}

/// `%sync` and the exceptions of `%path` act only on a token that can come first.
fn record_openers(
    file: &File,
    plain: &PlainRules<'_>,
    terminals: &Terminals,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    let globals = file.path.as_ref().map_or(&[][..], |path| &path.1);
    if file.sync.is_empty() && globals.is_empty() {
        return;
    }
    let sets = Sets::new(grammar);
    let openers = &sets.first[grammar.start()];
    for mention in file.sync.iter().filter(|_| grammar.has_lexer()) {
        if let Some(id) = terminals.known(mention)
            && !openers.contains(id)
            && grammar.terminals[id].literal
        {
            let name = grammar.spelling(Symbol::Terminal(id));
            diagnostics.push(
                Diagnostic::warning(format!("`%sync` lists `{name}`, which starts no record"))
                    .label(mention.span(), "")
                    .note("finding it after an error only gives another error")
                    .help("list the first token of a record, or a payload")
                    .unused(),
            );
        }
    }
    for mention in globals {
        let name = written(mention);
        let rule = plain.heads.get(&*name).copied().map(Symbol::Nonterminal);
        let symbol = terminals.known(mention).map(Symbol::Terminal).or(rule);
        let mut first = TerminalSet::new(grammar);
        sets.add_first(symbol.as_slice(), &mut first);
        if first.is_disjoint(openers) {
            diagnostics.push(warning(
                mention.span(),
                format!("`%path` excepts `{name}`, which starts no unit"),
                "list the first token of a unit, or the rule of such units",
            ));
        }
    }
}
