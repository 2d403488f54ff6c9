//! Writes out `x{4}` and `x{1..=16}`.
//!
//! The items that must be there are spelled out, a few to a rule, so the parser knows exactly when
//! the list may end. Any more come from a loop, and a step counts them.

use super::{Expander, Part, Role, Typing};
use crate::diagnostic::{Diagnostic, Reported, Span};
use crate::grammar::{Count, END, Joint, Symbol};
use crate::read::lr::syntax::Counted;

/// The most items that wait on the stack. So many bit fields fill whole bytes, whatever their width.
const ITEMS_IN_A_RULE: usize = 8;
/// Each item that must be there is a state of the parser.
const MOST_REQUIRED: usize = 256;

/// The item, the least and the most, and what stands between items.
pub type Key = (Symbol, usize, usize, Option<(Joint, Symbol)>, Joint);

impl Expander<'_, '_> {
    pub(super) fn list(
        &mut self,
        item: Symbol,
        counted: &Counted,
        span: Span,
    ) -> Result<Symbol, Reported> {
        let &Counted {
            least, most, joint, ..
        } = counted;
        if least > MOST_REQUIRED {
            let long =
                Diagnostic::error(format!("a list can demand at most {MOST_REQUIRED} items"));
            let help = "lower its least count, or read so many bytes as a payload";
            return Err(self.diagnostics.fail(long.label(span, "").help(help)));
        }
        let separator = match &counted.separator {
            Some((joint, mention)) => Some((
                *joint,
                self.symbol(mention)?.unwrap_or(Symbol::Terminal(END)),
            )),
            None => None,
        };
        let key = (item, least, most, separator, joint);
        if let Some(&known) = self.lists.get(&key) {
            return Ok(known);
        }
        let count = if least == most {
            Count::Exactly(most)
        } else {
            Count::UpTo(most)
        };
        let name = format!("{} list", self.grammar.spelling(item));
        let typing = Typing::List(item, count);
        let another = || {
            let separator = separator.map(|(joint, symbol)| Part {
                joint,
                ..symbol.into()
            });
            separator.into_iter().chain([Part {
                joint,
                ..item.into()
            }])
        };
        let mut head = self.helper(&name, span, Typing::ListOfTexts(item, count));
        self.helper_rule(head, Vec::new(), Role::Items);
        for first in (0..least.max(1)).step_by(ITEMS_IN_A_RULE) {
            let mut body = vec![head.into()];
            for index in first..least.max(1).min(first + ITEMS_IN_A_RULE) {
                match index {
                    0 => body.push(item.into()),
                    _ => body.extend(another()),
                }
            }
            head = self.helper(&name, span, typing.clone());
            self.helper_rule(head, body, Role::Items);
        }
        if most > least.max(1) {
            let body = [head.into()].into_iter().chain(another());
            self.helper_rule(head, body.collect(), Role::Items);
        }
        if least == 0 {
            let some = std::mem::replace(&mut head, self.helper(&name, span, typing));
            self.helper_rule(head, Vec::new(), Role::Items);
            self.helper_rule(head, vec![some.into()], Role::Plain);
        }
        self.lists.insert(key, Symbol::Nonterminal(head));
        Ok(Symbol::Nonterminal(head))
    }
}
