//! The one `Grammar` that every notation is read into and every later stage reads.

mod actions;
mod device;
mod ids;
mod imports;
mod lexeme;
mod steps;
mod types;

pub use actions::*;
pub use device::*;
pub use ids::*;
pub use imports::*;
pub use lexeme::*;
pub use steps::*;
pub use types::*;

use std::collections::BTreeSet;

use crate::diagnostic::Span;

/// The end marker, `$`. In a grammar of records it is the terminator.
pub const END: TerminalId = TerminalId(0);
/// The head of the augmenting rule.
pub const ACCEPT: NonterminalId = NonterminalId(0);
/// `$accept -> start $`. No state follows its `$`: shifting that is accepting.
pub const ACCEPT_RULE: RuleId = RuleId(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Lr,
    Yacc,
    Bnf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
/// How the tables are built.
pub enum Method {
    /// LR(0): reduces whatever comes next
    Lr0,
    /// SLR(1): reduces on the FOLLOW set
    Slr,
    /// LALR(1), the default
    Lalr,
    /// Minimal LR(1): acts as `clr` does, at about the size of `lalr`
    Ielr,
    /// Canonical LR(1)
    Clr,
    /// Operator-precedence functions
    Precedence,
}

impl Method {
    pub(crate) const ALL: [Method; 6] = [
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Ielr,
        Self::Clr,
        Self::Precedence,
    ];

    /// The spelling after `--method` and `%method`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Clr => "clr",
            Self::Precedence => "precedence",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: two in a row are an error.
    Nonassoc,
    /// `%precedence`: two in a row stay a conflict.
    Unspecified,
}

/// A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    pub level: u32,
    pub associativity: Associativity,
}

/// What may stand between a symbol and the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Joint {
    /// Blanks, which `%spaced` demands between words.
    #[default]
    Usual,
    /// `~?`: blanks or none.
    Loose,
    /// `~`: none.
    Glued,
}

impl Joint {
    pub fn mark(self) -> &'static str {
        match self {
            Self::Usual => "",
            Self::Loose => "~?",
            Self::Glued => "~",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Terminal {
    /// A literal's text without quotes, or any other token's name.
    pub name: String,
    /// Whether the grammar writes this token in quotes.
    pub literal: bool,
    /// The literal is not UTF-8, so its name holds escapes.
    pub escaped: bool,
    /// yacc's `"alias"` of a named token, without quotes.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub alias: Option<String>,
    pub precedence: Option<Precedence>,
    /// How the lexer finds it. `None` where the user's own lexer does.
    pub lexeme: Option<Lexeme>,
    pub reading: Reading,
    pub joint: Joint,
    /// Whether `%spaced` takes it for a word.
    pub word: bool,
    /// The terminal that it is a copy of, but for its joint or its reading.
    pub original: Option<TerminalId>,
    pub span: Span,
}

impl Terminal {
    /// Whether it is one of the predeclared fields, such as `u16le`.
    pub fn is_raw_field(&self) -> bool {
        let mut forms = self.lexeme.iter().flat_map(|lexeme| &lexeme.forms);
        forms.any(|form| matches!(form.coding, Coding::Field(_)))
    }

    /// Whether each of its spellings is a literal.
    pub fn is_spelled_out(&self) -> bool {
        let lexeme = self.lexeme.as_ref();
        lexeme.is_some_and(|lexeme| lexeme.forms.iter().all(|form| form.keyword))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    pub name: String,
    /// The type of its value, if it has one.
    pub value: Option<Type>,
    /// The reader made it or copied it, so it may go unused without a warning.
    pub disposable: bool,
    pub span: Span,
}

impl Nonterminal {
    /// Whether it stands for a group of an `.lr` rule, and so has no name that a file can write.
    pub fn is_group(&self) -> bool {
        self.name.starts_with('(')
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub head: NonterminalId,
    pub body: Vec<Symbol>,
    /// The label of each symbol of the body, if the notation has labels.
    pub labels: Vec<Option<String>>,
    /// The terminal that lends the rule its precedence: its `%prec`, or else its last terminal.
    pub precedence: Option<TerminalId>,
    pub steps: Vec<Step>,
    pub effect: Effect,
    /// Reducing this rule completes a record, so its action is a top action.
    pub completes: bool,
    /// `%accept`: it completes the record with no terminator.
    pub immediate: bool,
    /// Its `##` comment.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub help: Option<String>,
    pub span: Span,
}

/// yacc's `%expect` and `%expect-rr`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expect {
    pub shift_reduce: Option<usize>,
    pub reduce_reduce: Option<usize>,
    pub span: Span,
}

/// An augmented grammar with no useless rule. A rule's index is the number that users see.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub notation: Notation,
    pub terminals: IdVec<TerminalId, Terminal>,
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub rules: IdVec<RuleId, Rule>,
    /// yacc's `error`.
    pub error_token: Option<TerminalId>,
    /// The method that the file asks for.
    pub method: Option<Method>,
    pub expect: Expect,
    pub device: Device,
}

impl Grammar {
    /// A grammar of `$`, `$accept` and the augmenting rule, which [`Self::set_start`] completes.
    pub fn new(notation: Notation) -> Self {
        let end = Terminal {
            name: "$".into(),
            ..Terminal::default()
        };
        let accept = Nonterminal {
            name: "$accept".into(),
            ..Nonterminal::default()
        };
        Self {
            notation,
            terminals: vec![end].into(),
            nonterminals: vec![accept].into(),
            rules: vec![Rule::default()].into(),
            error_token: None,
            method: None,
            expect: Expect::default(),
            device: Device::default(),
        }
    }

    pub fn set_start(&mut self, start: NonterminalId) {
        self.rules[ACCEPT_RULE].body = vec![Symbol::Nonterminal(start), Symbol::Terminal(END)];
    }

    pub fn start(&self) -> NonterminalId {
        match self.rules[ACCEPT_RULE].body.first() {
            Some(&Symbol::Nonterminal(start)) => start,
            _ => ACCEPT,
        }
    }

    /// Adds a terminal that is found as `id` is.
    pub fn copy_terminal(&mut self, id: TerminalId) -> TerminalId {
        let original = Some(self.original(id));
        self.terminals.add(Terminal {
            original,
            ..self.terminals[id].clone()
        })
    }

    /// The terminal that directives know `id` as.
    pub fn original(&self, id: TerminalId) -> TerminalId {
        self.terminals[id].original.unwrap_or(id)
    }

    /// The rules of each nonterminal, in order.
    pub fn rules_by_head(&self) -> IdVec<NonterminalId, Vec<RuleId>> {
        let mut rules: IdVec<_, _> = vec![Vec::new(); self.nonterminals.len()].into();
        for (id, rule) in self.rules.pairs() {
            rules[rule.head].push(id);
        }
        rules
    }

    pub fn rule_precedence(&self, rule: RuleId) -> Option<Precedence> {
        self.terminals[self.rules[rule].precedence?].precedence
    }

    pub fn value_of(&self, symbol: Symbol) -> Option<Type> {
        match symbol {
            Symbol::Terminal(id) => self.terminals[id].reading.value(),
            Symbol::Nonterminal(id) => self.nonterminals[id].value,
        }
    }

    pub fn holds_text(&self, symbol: Symbol) -> bool {
        self.value_of(symbol).is_some_and(Type::is_buffered)
    }

    /// The separator of header paths, and the heads of inner rules that end in one.
    pub fn separators(&self) -> BTreeSet<Symbol> {
        let mut found: BTreeSet<_> = self.device.path.map(Symbol::Terminal).into_iter().collect();
        let mut known = 0;
        while found.len() > known {
            known = found.len();
            for rule in self.rules.iter().filter(|rule| !rule.completes) {
                if rule.body.last().is_some_and(|last| found.contains(last)) {
                    found.insert(Symbol::Nonterminal(rule.head));
                }
            }
        }
        found
    }

    /// Whether the blob finds its own tokens.
    pub fn has_lexer(&self) -> bool {
        let mut tokens = self
            .terminals
            .iter()
            .skip(usize::from(!self.device.records));
        self.notation != Notation::Yacc && tokens.all(|terminal| terminal.lexeme.is_some())
    }

    /// A symbol's bare name, as JSON and lists of expected tokens give it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id].name,
            Symbol::Nonterminal(id) => &self.nonterminals[id].name,
        }
    }

    /// A symbol as the grammar's notation writes it, quotes included.
    pub fn spelling(&self, symbol: Symbol) -> String {
        let joint = match symbol {
            Symbol::Terminal(id) => self.terminals[id].joint,
            Symbol::Nonterminal(_) => Joint::Usual,
        };
        format!("{}{}", joint.mark(), self.quoted_name(symbol))
    }

    fn quoted_name(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        let literal = matches!(symbol, Symbol::Terminal(id) if self.terminals[id].literal);
        let escaped = matches!(symbol, Symbol::Terminal(id) if self.terminals[id].escaped);
        match (self.notation, name.parse::<char>()) {
            _ if escaped => format!("\"{name}\""),
            (Notation::Yacc, Ok(character)) if literal => format!("{character:?}"),
            (Notation::Lr, _) if literal && name.is_ascii() => {
                format!(
                    "\"{}\"",
                    escape_controls(&name.replace('\\', r"\\").replace('"', "\\\""))
                )
            }
            (Notation::Yacc | Notation::Lr, _) if literal => format!("{name:?}"),
            _ => name.to_owned(),
        }
    }

    /// `E -> E + T`
    pub fn rule_text(&self, rule: RuleId) -> String {
        let Rule { head, body, .. } = &self.rules[rule];
        let body: Vec<_> = body.iter().map(|&symbol| self.spelling(symbol)).collect();
        let body = if body.is_empty() {
            "ε".to_owned()
        } else {
            body.join(" ")
        };
        format!("{} -> {body}", self.nonterminals[*head].name)
    }
}

impl Rule {
    /// Whether it acts on the token in hand, and so must be reduced before another is read.
    pub fn is_urgent(&self) -> bool {
        (self.steps.iter()).any(|step| matches!(step, Step::Bits { .. } | Step::Bound { .. }))
    }

    /// The terminal whose precedence a rule with this body has by default.
    pub fn last_terminal(body: &[Symbol]) -> Option<TerminalId> {
        body.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(id) => Some(*id),
            Symbol::Nonterminal(_) => None,
        })
    }
}

/// Writes ASCII's control characters as an `.lr` literal does.
pub fn escape_controls(text: &str) -> String {
    let escape = |character: char| match character.is_ascii_control() {
        true => (character as u8).escape_ascii().to_string(),
        false => character.to_string(),
    };
    text.chars().map(escape).collect()
}
