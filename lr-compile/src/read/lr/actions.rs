//! Gathers the calls of each action, and finds the signature that they share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mistake::{Checked, wrong};
use super::syntax::{Call, File, Name};
use super::types::{check_fit, common_type};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Action, ActionId, Constant, Grammar, Id, Operand, Scalar, Signature, Type};

/// Methods that every generated handler has.
const TAKEN_NAMES: [&str; 3] = ["accepted", "rejected", "rule"];

/// One call of an action, or its `%action` line.
pub struct Use<'a> {
    pub call: &'a Call,
    /// Each argument's operand, and its type unless it is a constant.
    pub operands: Vec<(Operand, Option<Type>)>,
    pub result: Option<Type>,
    pub help: Option<&'a Name>,
    /// Whether an `%action` line calls it inner.
    pub declared_early: Option<bool>,
}

pub struct Actions<'a> {
    /// The number of the first. Those before it take the pieces of payloads.
    first: usize,
    indexes: FxHashMap<&'a str, usize>,
    uses: Vec<Vec<Use<'a>>>,
}

impl<'a> Actions<'a> {
    pub fn after(grammar: &Grammar) -> Self {
        Self {
            first: grammar.device.actions.len(),
            indexes: FxHashMap::default(),
            uses: Vec::new(),
        }
    }

    pub fn gather(&mut self, used: Use<'a>) -> ActionId {
        let index = *self.indexes.entry(&used.call.name.text).or_insert_with(|| {
            self.uses.push(Vec::new());
            self.uses.len() - 1
        });
        self.uses[index].push(used);
        ActionId::new(self.first + index)
    }

    /// Adds the actions to `grammar`, and last those that only an `%action` line names.
    pub fn finish(mut self, file: &'a File, grammar: &mut Grammar, mistakes: &mut Vec<Diagnostic>) {
        for declaration in &file.actions {
            self.gather(Use {
                call: &declaration.call,
                operands: Vec::new(),
                result: declaration.result,
                help: declaration.help.as_ref(),
                declared_early: Some(declaration.early),
            });
        }
        for uses in &self.uses {
            let action = action(uses, grammar, mistakes);
            grammar.device.actions.add(action);
        }
        super::optional::mark(file, grammar, mistakes);
    }
}

fn action(uses: &[Use<'_>], grammar: &Grammar, mistakes: &mut Vec<Diagnostic>) -> Action {
    let Call {
        name, arguments, ..
    } = uses[0].call;
    let mut note = |checked: Checked<()>| mistakes.extend(checked.err().map(|mistake| *mistake));
    note(check_shape(uses, grammar));
    let mut parameters = Vec::new();
    for (index, argument) in arguments.iter().enumerate() {
        match parameter(uses, index) {
            Ok(kind) => parameters.push((argument.name.text.clone(), kind)),
            Err(mistake) => note(Err(mistake)),
        }
    }
    Action {
        signature: Signature {
            name: name.text.clone(),
            parameters,
            result: uses[0].result,
        },
        early: uses.iter().any(|used| used.declared_early == Some(true)),
        fallible: uses.iter().any(|used| used.call.fallible),
        optional: false,
        reserved: uses.iter().all(|used| used.declared_early.is_some()),
        help: uses.iter().find_map(|used| Some(used.help?.text.clone())),
    }
}

fn check_shape(uses: &[Use<'_>], grammar: &Grammar) -> Checked<()> {
    let (first, name) = (&uses[0], &uses[0].call.name);
    let mut pieces = grammar
        .device
        .actions
        .iter()
        .take_while(|action| action.signature.takes_pieces());
    if TAKEN_NAMES.contains(&&*name.text) || pieces.any(|action| action.signature.name == name.text)
    {
        return wrong(
            name.span,
            format!("the handler already has a method `{}`", name.text),
            "give the action another name",
        );
    }
    let is_kept = |kind: &Type| {
        kind.is_buffered() || matches!(kind.scalar, Scalar::Payload | Scalar::Enum(_))
    };
    if let Some(kind) = first.result.filter(is_kept) {
        return wrong(
            name.span,
            format!("an action cannot return `{kind}`"),
            "keep it in the handler, and return a number that stands for it",
        );
    }
    let mut names = FxHashSet::default();
    if let Some(twice) = first
        .call
        .arguments
        .iter()
        .find(|argument| !names.insert(&argument.name.text))
    {
        let text = &twice.name.text;
        return wrong(
            twice.name.span,
            format!("two arguments are called `{text}`"),
            format!("name the second: other = {text}"),
        );
    }
    let shape = |used: &Use<'_>| (used.call.arguments.len(), used.result);
    match uses.iter().find(|used| shape(used) != shape(first)) {
        None => Ok(()),
        Some(other) => {
            let describe = |used| match shape(used) {
                (count, Some(result)) => format!("takes {count} and returns `{result}`"),
                (count, None) => format!("takes {count} and returns nothing"),
            };
            let differs = Diagnostic::error(format!("`{}` is used with two signatures", name.text));
            let differs = differs
                .label(other.call.name.span, describe(other))
                .label(name.span, describe(first));
            Err(Box::new(
                differs.help("make the calls agree, or use two actions"),
            ))
        }
    }
}

/// The type that the calls declare for an argument, or else the one that holds all its values.
fn parameter(uses: &[Use<'_>], index: usize) -> Checked<Type> {
    let arguments = uses
        .iter()
        .filter_map(|used| Some((used.call.arguments.get(index)?, used.operands.get(index))));
    let values: Vec<_> = arguments
        .clone()
        .filter_map(|(_, operand)| operand?.1)
        .collect();
    let constants = arguments
        .clone()
        .filter_map(|(_, operand)| match operand?.0 {
            Operand::Constant(constant) => Some(constant),
            Operand::Position(_) => None,
        });
    let declared = arguments.clone().find_map(|(argument, _)| argument.kind);
    let name = &uses[0].call.arguments[index].name;
    let absent = constants.clone().any(|value| value == Constant::Absent);
    let mark = if absent { "?" } else { "" };
    let Some(kind) = declared
        .or_else(|| common_type(&values, &constants.collect::<Vec<_>>()))
        .or(values.first().copied())
    else {
        return wrong(
            name.span,
            format!("the type of `{}` is unknown", name.text),
            format!("declare it: {}: u32{mark}", name.text),
        );
    };
    for (argument, operand) in arguments {
        if let Some(other) = argument.kind.filter(|&other| other != kind) {
            return wrong(
                argument.name.span,
                format!("this argument is `{other}` here and `{kind}` in another call"),
                "declare one type",
            );
        }
        if let Some(&(operand, given)) = operand {
            check_fit(operand, given, kind, argument.name.span, true)?;
        }
    }
    Ok(kind)
}
