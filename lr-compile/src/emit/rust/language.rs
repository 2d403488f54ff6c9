//! The tables, the memory that they need, and the names of the parser's types.

use lr_core_nostd::Features;
use lr_core_nostd::format::Section;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::text::number;
use crate::analysis;
use crate::compile::Compiled;
use crate::grammar::{Effect, Grammar, Operand, Step};
use crate::pack::wide_bits;

/// Whether an error may have to point at an earlier value, such as an argument that is out of range.
fn narrows(grammar: &Grammar) -> bool {
    grammar.rules.iter().any(|rule| {
        if rule.steps.iter().any(|step| {
            matches!(
                step,
                Step::Range { .. } | Step::Round { .. } | Step::List { .. } | Step::Bound { .. }
            )
        }) {
            return true;
        }
        let Effect::Call(action, operands) = &rule.effect else {
            return false;
        };
        let parameters = &grammar.device.actions[*action].signature.parameters;
        operands
            .iter()
            .zip(parameters)
            .any(|(operand, (_, wanted))| match *operand {
                Operand::Position(at) => grammar
                    .value_of(rule.body[at])
                    .is_some_and(|it| !it.widens_to(*wanted)),
                Operand::Constant(_) => false,
            })
    })
}

pub fn language(grammar: &Grammar, compiled: &Compiled) -> TokenStream {
    let (blob, own, offer) = (
        compiled.blob(),
        compiled.own(grammar),
        compiled.offer(grammar),
    );
    let tables = compiled
        .tables
        .iter()
        .map(|table| Literal::byte_string(&table.bytes));
    let [bytes, names, help] = [
        blob.bytes(),
        blob.section(Section::Names),
        blob.section(Section::Help),
    ]
    .map(Literal::byte_string);
    let exports = grammar.exports();
    let signatures = exports.iter().map(|it| number(it.hash()));
    let steps = grammar.rules.iter().flat_map(|rule| &rule.steps);
    let steps = number(steps.fold(0u16, |codes, step| codes | 1 << step.code()));
    let [offered, features] = [offer, own].map(|it| number(it.features.bits()));
    let [offered_stack, offered_values, offered_text] =
        [offer.stack, offer.values, offer.text].map(number);
    let [stack, values, text] = [own.stack, own.values, own.text].map(number);
    let reserved_stack = number(own.stack.max(grammar.device.reserve.stack));
    let [version, wide, tokens] = [
        blob.version().into(),
        wide_bits(&compiled.tables),
        blob.needs().tokens,
    ]
    .map(number);
    let word = match offer.features.has(Features::LONG) {
        true => quote!(u64),
        false => quote!(u32),
    };
    let action = match exports.len() {
        ..=256 => quote!(u8),
        _ => quote!(u16),
    };
    let may_loop = analysis::has_cycle(grammar);
    let (lists_operands, narrows) = (compiled.lists_operands, narrows(grammar));
    quote! {
        /// This grammar, as a type.
        pub struct Language;

        /// The parser: `Parser::new()` on the tables compiled in, or `Parser::open(blob)`.
        #[allow(dead_code)]
        pub type Parser<T = Builtin> = ::lr_core_nostd::Parser<Language, T>;

        /// Tables that are compiled in, for `Parser<Builtin>`.
        #[allow(dead_code)]
        pub type Builtin = ::lr_core_nostd::generated::Builtin<Language>;

        /// Tables in a blob, for the `Parser<Opened<'a>>` that `Parser::open` gives.
        /// `Opened::FIRMWARE` is what it offers to a blob.
        #[allow(dead_code)]
        pub type Opened<'a> = ::lr_core_nostd::generated::Opened<'a, Language>;

        /// Tables in a blob of any format, for the `Parser<Flashed<'a>>` that `Parser::load` gives.
        #[allow(dead_code)]
        pub type Flashed<'a> = ::lr_core_nostd::generated::Flashed<'a, Language>;

        /// This grammar's own blob, to fall back on. It is linked only if used.
        #[allow(dead_code)]
        pub static BLOB: &[u8] = #bytes;

        /// What `Parser::load` offers to a blob.
        #[allow(dead_code)]
        pub const FIRMWARE: ::lr_core_nostd::Firmware<'static> = Flashed::FIRMWARE;

        ::lr_core_nostd::language! {
            Language, format 2,
            word: #word,
            action: #action,
            offer: ::lr_core_nostd::Firmware::new(
                &[#(#signatures),*],
                ::lr_core_nostd::Features::from_bits(#offered),
                #offered_stack,
                #offered_text,
            ).with_tokens(#tokens),
            opened_values: #offered_values,
            reserved_stack: #reserved_stack,
            stack: #stack,
            values: #values,
            text: #text,
            version: #version,
            features: #features,
            wide: #wide,
            lists_operands: #lists_operands,
            narrows: #narrows,
            may_loop: #may_loop,
            steps: #steps,
            tables: ::lr_core_nostd::language!(tables #(#tables),*),
            names: #names,
            help: #help,
        }
    }
}
