//! The symbols that need no declaration: raw fields, `rest`, the ends of a region, and `CK(50)`.
//!
//! A grammar's own token or rule of the same name comes first.

use lr_core_nostd::format::packing;

use super::{Expander, Role, Typing};
use crate::diagnostic::{Diagnostic, Reported, Span};
use crate::grammar::*;
use crate::read::lr::pattern::translate;
use crate::read::lr::syntax::{Mention, Name};
use crate::read::lr::tokens::piece_action;

/// An integer that is not a whole number of bytes.
#[derive(Clone, Copy)]
pub struct BitField {
    pub width: usize,
    pub little_endian: bool,
    pub signed: bool,
}

/// The type, the bits and the packing of `u8`, `i24le`, `f32be` or `u11le`.
pub fn fixed_field(name: &str) -> Option<(Scalar, usize, u8)> {
    let (head, order) = match name {
        "u8" | "i8" => (name, "be"),
        _ => name.split_at_checked(name.len().checked_sub(2)?)?,
    };
    let (letter, digits) = head.split_at_checked(1)?;
    let width = digits
        .parse::<u32>()
        .ok()
        .filter(|it| (1..=64).contains(it))?;
    let bits = width.next_power_of_two().max(8);
    let scalar = match letter {
        "u" => Scalar::Unsigned(bits),
        "i" => Scalar::Signed(bits),
        "f" if matches!(width, 32 | 64) => Scalar::Float(bits),
        _ => return None,
    };
    let packing = match order {
        "be" => packing::BIG_ENDIAN,
        "le" => packing::LITTLE_ENDIAN,
        _ => return None,
    };
    Some((scalar, width as usize, packing))
}

/// A token of raw bytes. `pattern` must be valid.
pub fn raw_terminal(name: &Name, pattern: &str, coding: Coding, reading: Reading) -> Terminal {
    let (text, span) = (format!("(?s){pattern}"), name.span);
    let pattern = translate(&Name { text, span }).expect("the reader's own pattern");
    Terminal {
        name: name.text.clone(),
        lexeme: Some(Lexeme {
            forms: vec![Form {
                coding,
                ..Form::plain(pattern, span)
            }],
            fallback: coding == Coding::Rest,
        }),
        reading,
        span,
        ..Terminal::default()
    }
}

impl Expander<'_, '_> {
    fn once(&mut self, key: &str, make: impl FnOnce(&mut Self) -> Symbol) -> Symbol {
        if let Some(&known) = self.frame_parts.get(key) {
            return known;
        }
        let made = make(self);
        *self.frame_parts.entry(key.to_owned()).or_insert(made)
    }

    fn terminal(&mut self, terminal: Terminal) -> Symbol {
        Symbol::Terminal(self.grammar.terminals.add(terminal))
    }

    pub(super) fn predeclared(
        &mut self,
        mention: &Mention,
        label: Option<&Name>,
    ) -> Option<Symbol> {
        let Mention::Name(name) = mention else {
            return None;
        };
        let integer = |scalar| Reading::Integer {
            scalar,
            range: None,
        };
        let varint = |bits: u32| {
            let pattern = format!(r"[\x80-\xFF]{{0,{}}}[\x00-\x7F]", bits / 7);
            (pattern, packing::VARINT, integer(Scalar::Unsigned(bits)))
        };
        let (pattern, packing, reading) = match &*name.text {
            text if self.terminals.known(mention).is_some()
                || self.plain.heads.contains_key(text) =>
            {
                return None;
            }
            "rest" => return Some(self.rest(name, label)),
            "varint" => varint(32),
            "varint64" => varint(64),
            text => match fixed_field(text)? {
                (scalar, width, packing) if width % 8 != 0 => {
                    return Some(self.bit_field(name, scalar, width, packing));
                }
                (Scalar::Float(bits), width, packing) => {
                    (format!(".{{{}}}", width / 8), packing, Reading::Float(bits))
                }
                (scalar, width, packing) => {
                    (format!(".{{{}}}", width / 8), packing, integer(scalar))
                }
            },
        };
        let field = || raw_terminal(name, &pattern, Coding::Field(packing), reading);
        Some(self.once(&name.text, |this| this.terminal(field())))
    }

    fn bit_field(&mut self, name: &Name, scalar: Scalar, width: usize, packing: u8) -> Symbol {
        self.once(&name.text, |this| {
            let head = this.nonterminal(name.text.clone(), name.span);
            let stand_in = &mut this.grammar.nonterminals[head];
            (stand_in.value, stand_in.disposable) = (Some(scalar.into()), true);
            let field = BitField {
                width,
                little_endian: packing == packing::LITTLE_ENDIAN,
                signed: matches!(scalar, Scalar::Signed(_)),
            };
            this.plain
                .bit_fields
                .insert(Symbol::Nonterminal(head), field);
            Symbol::Nonterminal(head)
        })
    }

    /// A token for the first byte that is left, or else nothing. With a label it is a payload.
    fn rest(&mut self, name: &Name, label: Option<&Name>) -> Symbol {
        let key = format!("{}=rest", label.map_or("", |label| &label.text));
        self.once(&key, |this| {
            let reading = label.map_or(Reading::None, |label| {
                let (piece, actions) =
                    (piece_action(&label.text), &mut this.grammar.device.actions);
                let known = actions
                    .pairs()
                    .find(|it| it.1.signature == piece.signature)
                    .map(|it| it.0);
                Reading::Payload {
                    most: u32::MAX,
                    action: known.unwrap_or_else(|| actions.add(piece)),
                }
            });
            let first = this.terminal(raw_terminal(name, ".", Coding::Rest, reading));
            let head = this.helper("rest", name.span, Typing::Valueless);
            this.grammar.nonterminals[head].value = reading.value();
            this.helper_rule(head, vec![first.into()], Role::Plain);
            this.helper_rule(head, Vec::new(), Role::NoRest);
            Symbol::Nonterminal(head)
        })
    }

    /// It stands in for the start of any region, whose rule depends on the values before it.
    pub(super) fn open(&mut self, span: Span) -> Symbol {
        self.once("(", |this| {
            Symbol::Nonterminal(this.helper("length", span, Typing::Valueless))
        })
    }

    pub(super) fn close(&mut self, span: Span) -> Symbol {
        let grammar = &mut *self.grammar;
        Symbol::Terminal(*grammar.device.close.get_or_insert_with(|| {
            grammar.terminals.add(Terminal {
                name: "$within".into(),
                lexeme: Some(Lexeme::default()),
                span,
                ..Terminal::default()
            })
        }))
    }

    pub(super) fn mixed(&mut self, name: &Name, byte: u8) -> Result<Option<Symbol>, Reported> {
        let Some(symbol) = self.symbol(&Mention::Name(name.clone()))? else {
            return Ok(None);
        };
        if let Symbol::Terminal(id) = symbol
            && let Reading::Checksum { number, .. } = self.grammar.terminals[id].reading
        {
            return Ok(Some(self.once(&format!("{}({byte})", name.text), |this| {
                let copy = this.grammar.copy_terminal(id);
                this.grammar.terminals[copy].reading = Reading::Checksum {
                    number,
                    mix: Some(byte),
                };
                Symbol::Terminal(copy)
            })));
        }
        let other = Diagnostic::error(format!(
            "`{}` is not a checksum, so it takes no number",
            name.text
        ));
        self.diagnostics.push(
            other
                .label(name.span, "")
                .help("to repeat it, write the count in braces: u8{4}"),
        );
        Ok(None)
    }
}
