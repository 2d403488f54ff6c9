//! The `Token` enum of a grammar that has no lexer.

use proc_macro2::TokenStream;
use quote::quote;

use super::text::{Scope, number};
use super::types::rust_type;
use crate::grammar::{END, Grammar, Scalar, Terminal, Type};

/// A named token keeps its name, and a literal's punctuation is spelled out: `PLUS_EQUALS`.
pub fn variant_name(terminal: &Terminal) -> String {
    const MARKS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ \n\r\t";
    const NAMES: &str = "BANG QUOTE HASH DOLLAR PERCENT AMPERSAND APOSTROPHE OPEN CLOSE STAR PLUS COMMA MINUS DOT SLASH COLON \
        SEMICOLON LESS EQUALS GREATER QUESTION AT OPEN_BRACKET BACKSLASH CLOSE_BRACKET CARET BACKQUOTE OPEN_BRACE BAR \
        CLOSE_BRACE TILDE SPACE NEWLINE RETURN TAB";
    if !terminal.literal {
        return terminal.name.clone();
    }
    let word = |c: char| match MARKS
        .find(c)
        .and_then(|index| NAMES.split_whitespace().nth(index))
    {
        Some(name) => format!(" {name} "),
        None => c.to_ascii_uppercase().to_string(),
    };
    terminal
        .name
        .chars()
        .map(word)
        .collect::<String>()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("_")
}

pub fn tokens(grammar: &Grammar) -> TokenStream {
    if grammar.has_lexer() {
        return quote!(impl ::lr_core_nostd::generated::TakesBytes for Language {});
    }
    let mut scope = Scope::default();
    let (mut variants, mut arms, mut borrows) = (Vec::new(), Vec::new(), false);
    let value = quote!(::lr_core_nostd::generated::Value);
    let sent = |(id, _): &(_, &Terminal)| {
        (*id != END || grammar.device.records) && Some(*id) != grammar.error_token
    };
    for (id, terminal) in grammar.terminals.pairs().filter(sent) {
        let (name, id) = (scope.identifier(&variant_name(terminal)), number(id.0));
        let (variant, arm) = match terminal.reading.value() {
            None => (quote!(#name), quote!(#name => (#id, #value::ZERO, None))),
            Some(Type {
                scalar: Scalar::Text,
                ..
            }) => {
                borrows = true;
                (
                    quote!(#name(&'a [u8])),
                    quote!(#name(text) => (#id, #value::ZERO, Some(text))),
                )
            }
            Some(kind) => {
                let kind = rust_type(kind);
                (
                    quote!(#name(#kind)),
                    quote!(#name(value) => (#id, #value::new(value), None)),
                )
            }
        };
        variants.push(variant);
        arms.push(arm);
    }
    let lifetime = borrows.then(|| quote!(<'a>));
    quote! {
        /// A token of the firmware's own lexer, for `Parser::push`.
        #[allow(dead_code, missing_docs, non_camel_case_types, clippy::all, clippy::pedantic)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token #lifetime { #(#variants),* }

        impl ::lr_core_nostd::generated::TakesTokens for Language {
            type Token<'a> = Token #lifetime;

            fn split<'a>(token: Self::Token<'a>) -> (u16, #value<Self::Word>, Option<&'a [u8]>) {
                match token { #(Token::#arms,)* }
            }
        }
    }
}
