//! Writes a grammar that bison reads.

use super::names::is_identifier;
use super::{Names, mentioned_terminals, own_rules, precedence_lines, rule_block};
use crate::grammar::{END, Grammar, Method, Notation, Symbol};

/// bison's own symbols.
const RESERVED: [&str; 4] = ["error", "YYEOF", "YYerror", "YYUNDEF"];
/// A token's name becomes a constant in C.
const C_KEYWORDS: &str = "auto bool break case char const continue default do double else enum \
    extern false float for goto if inline int long register restrict return short signed sizeof \
    static struct switch true typedef union unsigned void volatile while";

pub fn write(grammar: &Grammar, losses: &mut Vec<String>) -> String {
    let mut names = Names::assign(grammar, &RESERVED, losses, |symbol| {
        spelling(grammar, symbol)
    });
    if grammar.notation == Notation::Lr {
        losses.push(
            "yacc has no lexer: token patterns, skipped text, records and checksums are left out"
                .into(),
        );
    }

    let mut text = String::new();
    match grammar.method {
        None | Some(Method::Lalr) => {}
        Some(Method::Ielr) => text += "%define lr.type ielr\n",
        Some(Method::Clr) => text += "%define lr.type canonical-lr\n",
        Some(method) => losses.push(format!(
            "yacc cannot ask for the method `{}`",
            method.name()
        )),
    }
    if let Some(count) = grammar.expect.shift_reduce {
        text += &format!("%expect {count}\n");
    }
    if let Some(count) = grammar.expect.reduce_reduce {
        text += &format!("%expect-rr {count}\n");
    }
    for id in mentioned_terminals(grammar) {
        let (terminal, name) = (&grammar.terminals[id], &mut names.terminals[id]);
        if id == END || Some(id) == grammar.error_token || name.starts_with(['\'', '"']) {
            continue;
        }
        text += &format!("%token {name}");
        if grammar.notation == Notation::Yacc {
            text.extend(
                terminal
                    .alias
                    .iter()
                    .map(|alias| format!(" {}", quoted(alias, '"'))),
            );
        } else if terminal.name.contains('\0') {
            // No string of yacc's can hold that.
        } else if *name != terminal.name && (terminal.literal || grammar.notation == Notation::Bnf)
        {
            // Rules read better with the text than with a made-up name.
            *name = quoted(&terminal.name, '"');
            text += &format!(" {name}");
        }
        text.push('\n');
    }
    text += &precedence_lines(grammar, &names);
    text += &format!("%start {}\n\n%%\n", names.nonterminals[grammar.start()]);
    // Rules keep their order, because yacc settles a reduce/reduce conflict by it.
    for run in own_rules(grammar).chunk_by(|a, b| a.head == b.head) {
        text += &rule_block(grammar, &names, &run.iter().collect::<Vec<_>>());
    }
    text
}

fn spelling(grammar: &Grammar, symbol: Symbol) -> Option<String> {
    let name = grammar.name(symbol);
    let from_yacc = grammar.notation == Notation::Yacc;
    let plain = match from_yacc {
        true => !name.contains(['@', '$']),
        false => is_identifier(name) && !RESERVED.contains(&name),
    };
    let Symbol::Terminal(id) = symbol else {
        return plain.then(|| name.to_owned());
    };
    let literal = grammar.terminals[id].literal;
    let character = name.len() == 1 && name != "\0";
    match grammar.notation {
        _ if id == END => Some("YYEOF".to_owned()),
        Notation::Bnf if character => Some(quoted(name, '\'')),
        _ if literal && character => Some(quoted(name, '\'')),
        Notation::Yacc if literal => Some(quoted(name, '"')),
        Notation::Lr if literal => None,
        _ => (plain && (from_yacc || !C_KEYWORDS.split(' ').any(|word| word == name)))
            .then(|| name.to_owned()),
    }
}

/// With C's escapes.
fn quoted(text: &str, quote: char) -> String {
    let escape = |character: char| match character {
        '\n' | '\r' | '\t' | '\\' => character.escape_default().to_string(),
        _ if character == quote => format!("\\{quote}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    };
    format!(
        "{quote}{}{quote}",
        text.chars().map(escape).collect::<String>()
    )
}
