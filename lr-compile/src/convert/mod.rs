//! Prints a grammar in another notation.

mod actions;
mod bnf;
mod lr;
mod names;
pub mod operator;
mod yacc;

use std::collections::BTreeMap;

use crate::diagnostic::Source;
use crate::grammar::{
    ACCEPT_RULE, Associativity, END, Effect, Grammar, Joint, Notation, Rule, Step, Symbol,
    TerminalId,
};
use names::Names;

pub struct Converted {
    pub text: String,
    /// What the target notation cannot hold, a sentence each.
    pub losses: Vec<String>,
}

pub fn convert(source: &Source, grammar: &Grammar, target: Notation) -> Converted {
    let mut losses = Vec::new();
    let has_actions = grammar.rules.iter().any(|rule| rule.effect != Effect::None);
    match grammar.notation {
        Notation::Yacc if has_actions => {
            losses.push("host code is left out; a mid-rule action stays as an empty rule".into())
        }
        Notation::Lr if has_actions && target != Notation::Lr => {
            losses.push("actions, labels and the types of values are left out".into())
        }
        _ => {}
    }
    if target != Notation::Lr && grammar.rules.iter().any(|rule| rule.help.is_some()) {
        losses.push("`##` help is left out".into());
    }
    if let Some(error) = grammar
        .error_token
        .filter(|&error| target != Notation::Yacc && is_used(grammar, error))
    {
        let name = &grammar.terminals[error].name;
        losses.push(format!(
            "`{name}` becomes an ordinary token: only yacc recovers through it"
        ));
    }
    let without_default = own_rules(grammar)
        .iter()
        .any(|rule| rule.precedence.is_none() && overrides_precedence(grammar, rule));
    if without_default {
        losses.push(
            "`%no-default-prec` is left out: each rule takes its last token's precedence".into(),
        );
    }
    let text = match target {
        Notation::Lr => lr::write(source, grammar, &mut losses),
        Notation::Yacc => yacc::write(&without_checks(grammar, &mut losses), &mut losses),
        Notation::Bnf => bnf::write(&without_checks(grammar, &mut losses), &mut losses),
    };
    Converted { text, losses }
}

/// The grammar as rules alone can say it: a token is the same one whatever blanks it may have.
fn without_checks(grammar: &Grammar, losses: &mut Vec<String>) -> Grammar {
    let mut steps = grammar.rules.iter().flat_map(|rule| &rule.steps);
    if steps.any(|step| matches!(step, Step::Option { .. } | Step::List { .. })) {
        losses.push("options may then repeat or be missing, and a list may pass its bound".into());
    }
    if grammar
        .terminals
        .iter()
        .any(|it| it.joint != Joint::Usual || it.word)
    {
        losses.push("`~` and `%spaced` are left out".into());
    }
    if grammar.device.close.is_some() {
        losses.push(
            "lengths are left out: an empty rule opens each region, and a token ends it".into(),
        );
    }
    let mut plain = grammar.clone();
    for copy in plain
        .terminals
        .iter_mut()
        .filter(|it| it.original.is_some())
    {
        copy.precedence = None;
    }
    for symbol in plain.rules.iter_mut().flat_map(|rule| &mut rule.body) {
        if let Symbol::Terminal(id) = symbol {
            *id = grammar.original(*id);
        }
    }
    plain
}

/// Every rule but the augmenting one.
fn own_rules(grammar: &Grammar) -> &[Rule] {
    grammar.rules.split_at(1).1
}

fn is_used(grammar: &Grammar, terminal: TerminalId) -> bool {
    own_rules(grammar)
        .iter()
        .any(|rule| rule.body.contains(&Symbol::Terminal(terminal)))
}

/// The terminals that a rule or a precedence line mentions.
fn mentioned_terminals(grammar: &Grammar) -> Vec<TerminalId> {
    let mut mentioned: Vec<_> = grammar
        .terminals
        .iter()
        .map(|t| t.precedence.is_some())
        .collect();
    for rule in own_rules(grammar) {
        for symbol in rule
            .body
            .iter()
            .copied()
            .chain(rule.precedence.map(Symbol::Terminal))
        {
            if let Symbol::Terminal(terminal) = symbol {
                mentioned[terminal.0 as usize] = true;
            }
        }
    }
    grammar
        .terminals
        .ids()
        .filter(|id| mentioned[id.0 as usize])
        .collect()
}

/// The rules of one head after another, the start symbol's first.
fn rules_by_head(grammar: &Grammar) -> Vec<Vec<&Rule>> {
    let mut groups = grammar.rules_by_head().to_vec();
    groups.retain(|rules| !rules.is_empty() && !rules.contains(&ACCEPT_RULE));
    groups.sort_by_key(|rules| (grammar.rules[rules[0]].head != grammar.start(), rules[0]));
    groups
        .iter()
        .map(|rules| rules.iter().map(|&id| &grammar.rules[id]).collect())
        .collect()
}

/// `%left` and its kin, loosest first.
fn precedence_lines(grammar: &Grammar, names: &Names) -> String {
    let mut levels = BTreeMap::new();
    for (id, terminal) in grammar.terminals.pairs() {
        let Some(precedence) = terminal.precedence else {
            continue;
        };
        let directive = match precedence.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        };
        let line = levels
            .entry(precedence.level)
            .or_insert_with(|| directive.to_owned());
        *line += &format!(" {}", names.terminals[id]);
    }
    levels.into_values().map(|line| line + "\n").collect()
}

/// Whether a rule's precedence is other than its last terminal's.
fn overrides_precedence(grammar: &Grammar, rule: &Rule) -> bool {
    let of = |terminal: Option<TerminalId>| grammar.terminals[terminal?].precedence;
    of(rule.precedence) != of(Rule::last_terminal(&rule.body))
}

/// A rule's body, with its `%prec` if it needs one.
fn alternative(grammar: &Grammar, names: &Names, rule: &Rule, empty: &str) -> String {
    names.body(rule, empty) + &precedence_mark(grammar, names, rule)
}

fn precedence_mark(grammar: &Grammar, names: &Names, rule: &Rule) -> String {
    let lender = rule
        .precedence
        .filter(|_| overrides_precedence(grammar, rule));
    lender.map_or(String::new(), |id| {
        format!(" %prec {}", names.terminals[id])
    })
}

/// The alternatives of one head, in the punctuation that yacc and `.lr` share.
fn rule_block(grammar: &Grammar, names: &Names, rules: &[&Rule]) -> String {
    let mut text = format!("\n{}\n", names.nonterminals[rules[0].head]);
    for (i, rule) in rules.iter().enumerate() {
        text += if i == 0 { "  : " } else { "  | " };
        text += &alternative(grammar, names, rule, "%empty");
        text.push('\n');
    }
    text + "  ;\n"
}

/// Notes that a notation without a name for the end marker gets a token in its place.
fn note_end_marker(grammar: &Grammar, names: &Names, losses: &mut Vec<String>) {
    if is_used(grammar, END) {
        let name = &names.terminals[END];
        losses.push(format!(
            "the end marker inside a rule becomes the ordinary token `{name}`"
        ));
    }
}
