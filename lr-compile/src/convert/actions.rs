//! Writes rules in `.lr` with their labels, types, actions and help.

use std::collections::BTreeMap;

use super::{Names, precedence_mark};
use crate::grammar::{Constant, Effect, Grammar, Operand, Rule};

/// The alternatives of one head.
pub fn rule_block(grammar: &Grammar, names: &Names, rules: &[&Rule]) -> String {
    let head = rules[0].head;
    let mut text = format!("\n{}", names.nonterminals[head]);
    text.extend(
        grammar.nonterminals[head]
            .value
            .map(|kind| format!(" as {kind}")),
    );
    let mut documented = None;
    for (index, rule) in rules.iter().enumerate() {
        // The rules that one alternative became share its comment.
        if documented.replace(rule.span) != Some(rule.span) {
            let help = rule.help.iter().flat_map(|help| help.lines());
            text.extend(help.map(|line| format!("\n  ## {line}")));
        }
        text += if index == 0 { "\n  :" } else { "\n  |" };
        text += &alternative(grammar, names, rule);
    }
    text + "\n  ;\n"
}

fn alternative(grammar: &Grammar, names: &Names, rule: &Rule) -> String {
    let mut labels = BTreeMap::new();
    let mut spell = |operand: Operand, label| match operand {
        Operand::Position(position) => String::from(*labels.entry(position).or_insert(label)),
        Operand::Constant(value) => constant(value),
    };
    let outcome = match &rule.effect {
        Effect::None | Effect::Report => None,
        Effect::Copy(operand) => Some(spell(*operand, "value")),
        Effect::Scale(position, power) => Some(format!(
            "{} * 1e{power}",
            spell(Operand::Position(*position), "value")
        )),
        Effect::Call(action, operands) => {
            let action = &grammar.device.actions[*action];
            let parameters = action.signature.parameters.iter().zip(operands);
            let arguments = parameters.map(|((name, kind), &operand)| match spell(operand, name) {
                label if label == *name => format!("{name}: {kind}"),
                value => format!("{name}: {kind} = {value}"),
            });
            let list = Vec::from_iter(arguments).join(", ");
            let mark = if action.fallible { "?" } else { "" };
            Some(format!("{}({list}){mark}", action.signature.name))
        }
    };
    let mut text = String::new();
    for (position, &symbol) in rule.body.iter().enumerate() {
        text += &match labels.get(&position) {
            Some(label) => format!(" {label}={}", names.of(symbol)),
            None => format!(" {}", names.of(symbol)),
        };
    }
    text += &precedence_mark(grammar, names, rule);
    text.extend(rule.immediate.then_some(" %accept"));
    text.extend(outcome.map(|outcome| format!(" => {outcome}")));
    text
}

fn constant(constant: Constant) -> String {
    match constant {
        Constant::Absent => "none".to_owned(),
        Constant::Bool(value) => value.to_string(),
        Constant::Variant(variant) => variant.to_string(),
        Constant::Char(byte) => format!("'{}'", byte.escape_ascii()),
        Constant::Number {
            mantissa,
            exponent: 0,
        } => mantissa.to_string(),
        Constant::Number { mantissa, exponent } => format!("{mantissa}e{exponent}"),
    }
}
