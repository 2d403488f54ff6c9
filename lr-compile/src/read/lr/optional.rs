//! `%optional`: the actions that firmware may leave out.

use super::cursor::Cursor;
use super::mistake::{Checked, undefined, wrong};
use super::scan::Kind;
use super::syntax::{File, Name};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Action, Grammar};

/// The rest of the directive's line.
pub fn names(cursor: &mut Cursor<'_>) -> Checked<Vec<Name>> {
    let mut names = Vec::new();
    while *cursor.peek() != Kind::End {
        names.push(cursor.name("an action", "%optional gsv gsa")?);
    }
    Ok(names)
}

pub fn mark(file: &File, grammar: &mut Grammar, mistakes: &mut Vec<Diagnostic>) {
    // A call with a mistake in it makes no action, so its name would seem unknown.
    if !mistakes.is_empty() {
        return;
    }
    let actions = &mut *grammar.device.actions;
    if file.optional.iter().any(Vec::is_empty) {
        for action in actions.iter_mut() {
            action.optional = action.signature.result.is_none();
        }
    }
    for name in file.optional.iter().flatten() {
        mistakes.extend(mark_one(name, actions).err().map(|mistake| *mistake));
    }
}

fn mark_one(name: &Name, actions: &mut [Action]) -> Checked<()> {
    let Some(action) = actions.iter_mut().find(|it| it.signature.name == name.text) else {
        let known = actions.iter().map(|action| &*action.signature.name);
        let help = "name an action that a rule calls, or that `%action` declares";
        return Err(Box::new(undefined(name, known, help.into())));
    };
    if let Some(result) = action.signature.result {
        return wrong(
            name.span,
            format!(
                "`{}` returns `{result}`, so it cannot be optional",
                name.text
            ),
            "remove it from this line: only the firmware can compute its value",
        );
    }
    action.optional = true;
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::grammar::Notation;
    use crate::read::testing::{attempt, grammar};

    const RULES: &str = r#"
%token DATA /[0-9]/ as payload
%action later()
s : "a" n=sum => show(n) | "b" DATA => store()? ;
sum as u8 : "1" => one() ;"#;

    #[test]
    fn it_marks_the_actions_that_it_names_or_all_that_return_nothing() {
        let cases = [
            ("", ""),
            ("%optional store\n%optional data_piece", "data_piece store"),
            ("%optional", "data_piece show store later"),
        ];
        for (line, want) in cases {
            let actions = grammar(format!("{line}{RULES}"), Notation::Lr)
                .device
                .actions;
            let optional = actions.iter().filter(|action| action.optional);
            let names = Vec::from_iter(optional.map(|action| &*action.signature.name));
            assert_eq!(names.join(" "), want);
        }
    }

    #[test]
    fn a_name_that_cannot_be_optional_is_an_error() {
        let cases = [
            ("%optional stroe", "did you mean `store`?"),
            ("%optional show one", "`one` returns `u8`"),
            ("%optional \"a\"", "expected an action"),
        ];
        for (line, want) in cases {
            let (grammar, said) = attempt(format!("{line}{RULES}").as_bytes(), Notation::Lr);
            assert!(grammar.is_none() && said.contains(want), "{said}");
        }
    }
}
