//! The `Command` enum of the top actions, and what the runtime needs to fill one in.
//!
//! Any new name could clash with one of the program that includes the module, so these are written
//! only on request.

use proc_macro2::TokenStream;
use quote::quote;

use super::actions::{Handler, actions};
use super::text::{Scope, camel_case, markdown, number};
use super::types::field;
use crate::grammar::{Grammar, Import};

/// The error says why this grammar has no commands to pull.
pub fn commands(grammar: &Grammar) -> Result<TokenStream, String> {
    let all = &grammar.device.actions;
    let exports = grammar.exports().into_iter().enumerate();
    let tops = Vec::from_iter(exports.filter_map(|(index, export)| match export {
        Import::Action(action) if !action.early => Some((index, action)),
        _ => None,
    }));
    let counts = tops.iter().map(|(_, it)| it.signature.parameters.len());
    let Some(most) = counts.max().map(number) else {
        return Err("the grammar has no top action to make a command of: end the rule of a whole record with `=> name()`".into());
    };
    if !grammar.has_lexer() {
        return Err("commands are pulled out of bytes, and the grammar has no lexer: give each `%token` a spelling".into());
    }
    let (mut scope, mut borrows) = (Scope::default(), false);
    let (mut variants, mut arities, mut arms) = (Vec::new(), Vec::new(), Vec::new());
    for (index, action) in tops {
        let name = scope.identifier(&camel_case(&action.signature.name));
        let (mut fields, mut reads, mut names) = (Vec::new(), Vec::new(), Scope::default());
        for (place, (name, kind)) in action.signature.parameters.iter().enumerate() {
            let (name, field) = (names.identifier(name), field(*kind, &number(place)));
            let (kind, read) = (field.kind, field.read);
            borrows |= field.borrows;
            fields.push(quote!(#name: #kind));
            reads.push(quote!(#name: #read));
        }
        let (index, count) = (number(index), number(fields.len()));
        let braced = |list: &[_]| (!list.is_empty()).then(|| quote!({ #(#list),* }));
        let (fields, reads): (Option<TokenStream>, _) = (braced(&fields), braced(&reads));
        let help = action.help.iter().flat_map(|help| help.lines());
        let docs = help.map(|line| format!(" {}", markdown(line).trim()));
        variants.push(quote!(#(#[doc = #docs])* #name #fields));
        arities.push(quote!(#index => Some(#count)));
        arms.push(quote!(#index => Some(Command::#name #reads)));
    }
    let lifetime = borrows.then(|| quote!(<'a>));
    let inner = actions(grammar, Handler::InnerActions);
    let needs_no_handler = all.iter().all(|action| !action.early || action.optional);
    let unit = needs_no_handler.then(|| quote!(impl InnerActions for () {}));
    let value = quote!(::lr_core_nostd::generated::Value);
    Ok(quote! {
        /// A top action with its arguments. Its whole record, or its unit of one, is valid.
        #[allow(dead_code, missing_docs, non_camel_case_types, non_snake_case, clippy::all, clippy::pedantic, rustdoc::bare_urls)]
        #[derive(Clone, Debug, PartialEq)]
        pub enum Command #lifetime { #(#variants),* }

        /// Gives one `Command` at a time: `Commands::new(Parser::new())`, or with flashed tables.
        #[allow(dead_code)]
        pub type Commands<T = Builtin> = ::lr_core_nostd::pull::Commands<Language, T>;

        #[doc(hidden)]
        pub struct InnerLanguage;

        impl ::lr_core_nostd::generated::Profile for InnerLanguage {
            type Word = <Language as ::lr_core_nostd::generated::Profile>::Word;
        }

        #inner
        #unit

        #[allow(unused_variables, clippy::all, clippy::pedantic)]
        impl ::lr_core_nostd::generated::Pull for Language {
            type Command<'a> = Command #lifetime;
            type Inner = InnerLanguage;
            type Arguments = [#value<Self::Word>; #most];
            const NO_ARGUMENTS: Self::Arguments = [#value::ZERO; #most];

            #[inline(always)]
            fn arity(action: usize) -> Option<usize> {
                match action { #(#arities,)* _ => None }
            }

            #[inline]
            fn command<'a>(action: usize, args: ::lr_core_nostd::generated::Kept<'a, Self::Word>) -> Option<Self::Command<'a>> {
                match action { #(#arms,)* _ => None }
            }
        }
    })
}
