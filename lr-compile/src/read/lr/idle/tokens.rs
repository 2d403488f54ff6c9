//! Tokens that no rule uses, and parts of a token's type that its patterns defeat.

use rustc_hash::FxHashSet;

use super::warning;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Coding, Form, Grammar, Reading, Scalar, Symbol, Terminal};
use crate::read::lr::pattern::{can_hold, translate};
use crate::read::lr::syntax::{File, Mention, TokenDeclaration, Word};
use crate::read::lr::tokens::Terminals;

pub fn warn(file: &File, terminals: &Terminals, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    unused(file, grammar, diagnostics);
    for declaration in &file.tokens {
        let Some(id) = terminals.known(&Mention::Name(declaration.name.clone())) else {
            continue;
        };
        let terminal = &grammar.terminals[id];
        let found = [
            narrow_checksum(terminal, grammar),
            range(terminal),
            text(terminal),
            escapes(declaration),
        ];
        for warning in found.into_iter().flatten() {
            diagnostics.push(warning);
        }
    }
}

fn unused(file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let symbols = grammar.rules.iter().flat_map(|rule| {
        let lender = rule.precedence.map(Symbol::Terminal);
        rule.body.iter().copied().chain(lender)
    });
    let sync = grammar.device.sync.iter().copied().map(Symbol::Terminal);
    let original = |symbol| match symbol {
        Symbol::Terminal(id) => Symbol::Terminal(grammar.original(id)),
        other => other,
    };
    let used: FxHashSet<Symbol> = symbols.chain(sync).map(original).collect();
    for (id, terminal) in grammar.terminals.pairs() {
        let is_word = matches!(&file.word, Some(Word::Token(word)) if word.text == terminal.name);
        if !is_word && !used.contains(&original(Symbol::Terminal(id))) {
            let name = grammar.spelling(Symbol::Terminal(id));
            diagnostics.push(
                warning(
                    terminal.span,
                    format!("no rule uses the token `{name}`"),
                    "use it, or remove it",
                )
                .unused(),
            );
        }
    }
}

fn forms(terminal: &Terminal) -> &[Form] {
    terminal.lexeme.as_ref().map_or(&[], |lexeme| &lexeme.forms)
}

fn radix(form: &Form) -> u64 {
    match form.coding {
        Coding::Base(radix) => radix.into(),
        Coding::Bytes { .. } => 256,
        _ => 10,
    }
}

/// The largest number that its digits can spell, if there is one.
fn largest(terminal: &Terminal) -> Option<u64> {
    let of = |form: &Form| {
        let digits = form.pattern.properties().maximum_len()? - form.front - form.back;
        Some(radix(form).checked_pow(digits.try_into().ok()?)? - 1)
    };
    let each: Option<Vec<_>> = forms(terminal).iter().map(of).collect();
    each?.into_iter().max()
}

fn narrow_checksum(terminal: &Terminal, grammar: &Grammar) -> Option<Diagnostic> {
    let Reading::Checksum { number, .. } = terminal.reading else {
        return None;
    };
    let bits = grammar.device.checksums.get(number)?.bits;
    let needed = (1u64 << bits) - 1;
    let most = largest(terminal).filter(|&most| most < needed)?;
    let form = forms(terminal).first()?;
    let count = needed.ilog(radix(form)) + 1;
    let unit = if form.is_raw() { "bytes" } else { "digits" };
    let narrow = warning(
        form.span,
        format!("`{}` is too narrow for a sum of {bits} bits", terminal.name),
        format!("let its pattern take {count} {unit}, or choose a narrower `%checksum`"),
    );
    Some(narrow.note(format!(
        "it holds at most {most}, so every record with a larger sum is rejected"
    )))
}

fn range(terminal: &Terminal) -> Option<Diagnostic> {
    let Reading::Integer { scalar, range } = terminal.reading else {
        return None;
    };
    let ((low, high), name) = (range?, &terminal.name);
    if scalar.range() == Some((low.into(), high.into())) {
        return Some(warning(
            terminal.span,
            format!("the range of `{name}` has no effect, since it is all of its type"),
            "remove `in` and the range, or narrow it",
        ));
    }
    let most = i128::from(largest(terminal)?);
    let signed = forms(terminal).iter().any(|f| can_hold(&f.pattern, b'-'));
    let least = match scalar {
        Scalar::Signed(_) if signed => -most,
        _ => 0,
    };
    (i128::from(low) > most || i128::from(high) < least).then(|| {
        warning(
            terminal.span,
            format!("no value of `{name}` is in its range"),
            "widen the pattern, or change the range",
        )
    })
}

fn text(terminal: &Terminal) -> Option<Diagnostic> {
    let (limit, upper, trim) = match terminal.reading {
        Reading::Text { limit, upper, trim } => (limit, upper, trim),
        Reading::Char { upper } => (1, upper, false),
        _ => return None,
    };
    let (name, forms) = (&terminal.name, forms(terminal));
    let inside = |f: &Form| Some(f.pattern.properties().minimum_len()? - f.front - f.back);
    let shortest = forms.iter().filter_map(inside).min()?;
    let holds = |byte| {
        (forms.iter()).any(|form| form.coding != Coding::Plain || can_hold(&form.pattern, byte))
    };
    let (message, help) = if shortest > limit {
        (
            format!("every `{name}` is too long for `text({limit})`"),
            format!("its pattern takes at least {shortest} bytes, so write `text({shortest})`"),
        )
    } else if upper && !(b'a'..=b'z').any(holds) {
        (
            format!("`upper` has no effect, since `{name}` matches no lower-case letter"),
            "remove it, or open the pattern with `(?i)`".to_owned(),
        )
    } else if trim && !(0..=b' ').any(holds) {
        (
            format!("`trim` has no effect, since `{name}` matches no blank"),
            "remove it".to_owned(),
        )
    } else {
        return None;
    };
    Some(warning(terminal.span, message, help))
}

fn escapes(declaration: &TokenDeclaration) -> Option<Diagnostic> {
    declaration.spellings.iter().find_map(|spelling| {
        let Coding::Escapes { escape, .. } = spelling.coding else {
            return None;
        };
        let pattern = translate(spelling.pattern.as_ref()?).ok()?;
        let (coding, example) = match escape {
            b'\\' => ("escapes", r#""\"" /([^"\\]|\\.)*/ "\"" escapes"#),
            _ => ("doubled", r#""'" /([^']|'')*/ "'" doubled"#),
        };
        (!can_hold(&pattern, escape)).then(|| {
            warning(
                spelling.span,
                format!(
                    "`{coding}` has no effect, since the pattern matches no `{}`",
                    char::from(escape)
                ),
                format!("let the pattern match what is to be decoded: {example}"),
            )
        })
    })
}
