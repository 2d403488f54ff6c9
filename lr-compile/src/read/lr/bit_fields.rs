//! Gives bit fields their rules.
//!
//! Fields that fill whole bytes together are one token. The rule of the first takes that token, those
//! of the others are empty, and each picks out its bits while the token is still in hand.

use lr_core_nostd::format::packing;
use lr_core_nostd::format::step::bits;
use rustc_hash::FxHashMap;

use super::expand::{BitField, PlainRules, raw_terminal};
use super::mistake::{Checked, wrong};
use super::syntax::Name;
use crate::diagnostic::{Diagnostics, Span};
use crate::grammar::*;

/// Each byte of such a token is a state of the lexer.
const MOST_BYTES: usize = 64;

#[derive(Default)]
struct Made {
    tokens: FxHashMap<usize, Symbol>,
    /// By a field's stand-in, its first bit, and the bytes of the token that it takes.
    fields: FxHashMap<(Symbol, usize, usize), Symbol>,
}

/// The rules of `plain` must be those of `grammar` from the second on.
pub fn apply(plain: &PlainRules<'_>, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut made = Made::default();
    for (id, rule) in (1..).map(RuleId).zip(&plain.rules) {
        let mut position = 0;
        while let Some(part) = rule.body.get(position) {
            let span = part.element.map_or(rule.span, |element| element.span);
            let symbols = rule.body[position..].iter().map(|part| part.symbol);
            let fields = symbols.map_while(|it| Some((it, *plain.bit_fields.get(&it)?)));
            let run = match whole_bytes(fields, span) {
                Ok(run) => run,
                Err(mistake) => return diagnostics.push(*mistake),
            };
            let (mut first, bytes) = (0, run.iter().map(|it| it.1.width).sum::<usize>() / 8);
            for (index, &(stand_in, field)) in run.iter().enumerate() {
                let key = (stand_in, first, if index == 0 { bytes } else { 0 });
                grammar.rules[id].body[position + index] = made.field(key, field, span, grammar);
                first += field.width;
            }
            position += run.len().max(1);
        }
    }
}

/// The fewest of `fields` that fill whole bytes, if there are any fields.
fn whole_bytes(
    fields: impl Iterator<Item = (Symbol, BitField)>,
    span: Span,
) -> Checked<Vec<(Symbol, BitField)>> {
    let (mut run, mut bits) = (Vec::new(), 0);
    for (symbol, field) in fields {
        run.push((symbol, field));
        bits += field.width;
        if field.little_endian != run[0].1.little_endian {
            let help =
                "write `be` on all of them to start at the highest bit, or `le` at the lowest";
            return wrong(
                span,
                "these bit fields share a byte, but differ in their order",
                help,
            );
        } else if bits > 8 * MOST_BYTES {
            let message = format!("these bit fields go on for more than {MOST_BYTES} bytes");
            return wrong(span, message, "let one of them end where a byte does");
        } else if bits % 8 == 0 {
            break;
        }
    }
    match bits % 8 {
        0 => Ok(run),
        odd => wrong(
            span,
            "the bit fields from here on do not fill whole bytes",
            format!(
                "add a field of {} bits after them in the same rule; a list of bit fields needs a fixed count",
                8 - odd
            ),
        ),
    }
}

impl Made {
    fn field(
        &mut self,
        key: (Symbol, usize, usize),
        field: BitField,
        span: Span,
        grammar: &mut Grammar,
    ) -> Symbol {
        let (stand_in, first, bytes) = key;
        *self.fields.entry(key).or_insert_with(|| {
            let token = (bytes > 0).then(|| {
                *self.tokens.entry(bytes).or_insert_with(|| {
                    let name = Name {
                        text: format!("{} bits", 8 * bytes),
                        span,
                    };
                    let coding = Coding::Field(packing::BIG_ENDIAN);
                    let token =
                        raw_terminal(&name, &format!(".{{{bytes}}}"), coding, Reading::None);
                    Symbol::Terminal(grammar.terminals.add(token))
                })
            });
            let place = match bytes {
                0 => format!("at bit {first}"),
                _ => format!("of {} bits", 8 * bytes),
            };
            let head = grammar.nonterminals.add(Nonterminal {
                name: format!("({} {place})", grammar.name(stand_in)),
                value: grammar.value_of(stand_in),
                disposable: true,
                span,
            });
            let flags = (usize::from(field.little_endian) * bits::LITTLE_ENDIAN)
                | (usize::from(field.signed) * bits::SIGNED);
            grammar.rules.add(Rule {
                head,
                body: Vec::from_iter(token),
                steps: vec![Step::Bits {
                    width: field.width,
                    place: first | flags,
                }],
                span,
                ..Rule::default()
            });
            Symbol::Nonterminal(head)
        })
    }
}
