//! Writes out `{ a [b] }`, in rules that grow only as the number of options does.
//!
//! ```text
//! command : "scan" slot slot all     each label has a slot, which starts as its default
//! given   : %empty                   no option has been given
//!         | open_b b                 stores b's values in their slots, and notes b
//! open_b  : given                    an error if b was noted
//! all     : given                    an error unless a was noted
//! ```

use lr_core_nostd::format::step::option;

use super::{Bodies, Expander, Part, Role, Typing};
use crate::diagnostic::{Diagnostic, Reported, Span};
use crate::grammar::{Constant, Step, Symbol};
use crate::limits;
use crate::read::lr::syntax::{Element, Name, Source};

impl<'a> Expander<'a, '_> {
    /// The symbols that stand for the braces in their rule.
    pub(super) fn options(
        &mut self,
        elements: &'a [Element],
        span: Span,
    ) -> Result<Vec<Part<'a>>, Reported> {
        let options: Vec<_> = elements
            .iter()
            .map(|it| self.element(it))
            .collect::<Result<_, _>>()?;
        let mut slots: Vec<(u32, &'a Name)> = Vec::new();
        for (bit, bodies) in (0..).zip(&options) {
            for label in bodies.iter().flatten().filter_map(|part| part.label) {
                if !slots
                    .iter()
                    .any(|slot| slot.0 == bit && slot.1.text == label.text)
                {
                    slots.push((bit, label));
                }
            }
        }
        if slots.len().max(options.len()) > limits::OPTIONS {
            let many = Diagnostic::error(format!(
                "braces hold at most {} options, with as many labels",
                limits::OPTIONS
            ));
            return Err(self
                .diagnostics
                .fail(many.label(span, "").help("split the command in two")));
        }
        let slot = |&(bit, label): &(u32, &'a Name)| self.slot(label, &options[bit as usize]);
        let mut parts: Vec<_> = slots.iter().map(slot).collect();
        let symbols = parts.iter().map(|part| part.symbol).collect();
        let texts = self.helper("texts of options", span, Typing::TextsOf(symbols));
        self.helper_rule(texts, Vec::new(), Role::Slot(None));
        parts.insert(0, texts.into());

        let step = |verb, these| Role::Step(Step::Option { verb, these });
        let mut given = self.helper("options", span, Typing::Valueless);
        self.helper_rule(given, Vec::new(), step(option::CLEAR, 0));
        let mut required = 0;
        for ((bit, bodies), element) in (0..).zip(options).zip(elements) {
            let open = self.helper("before an option", element.span, Typing::Valueless);
            self.helper_rule(open, vec![given.into()], step(option::FORBID, 1 << bit));
            required |= u32::from(!bodies.iter().any(Vec::is_empty)) << bit;
            for body in bodies.into_iter().filter(|body| !body.is_empty()) {
                let body = [open.into()].into_iter().chain(body).collect();
                self.helper_rule(given, body, Role::Option(bit, slots.clone()))
                    .span = element.span;
            }
        }
        if required != 0 {
            let some = std::mem::replace(
                &mut given,
                self.helper("all options", span, Typing::Valueless),
            );
            self.helper_rule(given, vec![some.into()], step(option::REQUIRE, required));
        }
        parts.push(given.into());
        Ok(parts)
    }

    fn slot(&mut self, label: &'a Name, bodies: &Bodies<'a>) -> Part<'a> {
        let symbol = |body: &Vec<Part<'_>>| {
            Some(
                body.iter()
                    .find(|part| part.is_labelled(&label.text))?
                    .symbol,
            )
        };
        let symbols: Vec<Symbol> = bodies.iter().filter_map(symbol).collect();
        let may_be_absent = symbols.len() < bodies.len();
        let argument = self.arguments.iter().find(|it| it.name.text == label.text);
        let (default, role) =
            match argument.and_then(|it| Some((it.source.as_ref()?, it.name.span))) {
                Some((Source::Text(text), _)) => (None, Role::Text(text)),
                Some((&Source::Constant(value), span)) => {
                    (Some(value), Role::Slot(Some((value, span))))
                }
                _ => (may_be_absent.then_some(Constant::Absent), Role::Slot(None)),
            };
        let head = self.helper(&label.text, label.span, Typing::Slot { symbols, default });
        self.helper_rule(head, Vec::new(), role);
        Part {
            label: Some(label),
            ..head.into()
        }
    }
}
