//! The Rust module: the grammar's tables, the library's settings, and a dispatcher that calls C.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::call::{Call, enum_type, number};
use super::{Console, Parts};
use crate::emit::c::interface::Interface;
use crate::emit::rust::language::language;

pub fn write(interface: &Interface<'_>, parts: &Parts) -> String {
    let language = language(interface.grammar, interface.compiled);
    let (settings, dispatcher) = (settings(parts), dispatcher(interface, parts));
    let enums = interface.enums.0.iter().map(|of| {
        let name = enum_type(&of.name);
        let places = of.values.iter().map(|it| number(it.place));
        let numbers = (0..of.values.len()).map(number);
        quote!(enumeration!(#name { #(#places => #numbers),* });)
    });
    let input = match interface.grammar.has_lexer() {
        true => quote!(impl rt::TakesBytes for Language {}),
        false => quote! {
            impl rt::TakesTokens for Language {
                type Token<'a> = (u16, rt::Value<Self::Word>, Option<&'a [u8]>);

                fn split<'a>(token: Self::Token<'a>) -> (u16, rt::Value<Self::Word>, Option<&'a [u8]>) {
                    token
                }
            }
        },
    };
    let module = quote! {
        use core::ffi::{c_char, c_void};
        use lr_core_nostd::{ErrorKind, Refusal, generated as rt};
        use super::arguments::{Char, Sequence};
        use super::{callbacks::Callbacks, strings};
        use crate::{lr_decimal, lr_piece, lr_text};

        #language #settings #(#enums)* #input #dispatcher
    };
    let file = syn::parse2(module).expect("names are made identifiers, and text is quoted");
    prettyplease::unparse(&file)
}

fn settings(parts: &Parts) -> TokenStream {
    let lists_expected = parts.lists_expected;
    let mut settings = quote! {
        pub const LISTS_EXPECTED: bool = #lists_expected;
    };
    if let Some(Console {
        prompt,
        line,
        history,
    }) = &parts.console
    {
        settings.extend(quote! {
            pub const PROMPT: &str = #prompt;
            pub const LINE: usize = #line;
            pub const HISTORY: usize = #history;
        });
    }
    if let Some(updates) = &parts.updates {
        let write_size = updates.write_size;
        let key = updates
            .key
            .iter()
            .map(|key| Literal::byte_string(&key.to_bytes()));
        settings.extend(quote! {
            pub const WRITE_SIZE: usize = #write_size;
            #(pub const PUBLIC_KEY: [u8; 32] = *#key;)*
        });
    }
    settings
}

fn dispatcher(interface: &Interface<'_>, parts: &Parts) -> TokenStream {
    let (grammar, compiled) = (interface.grammar, interface.compiled);
    let memory = match parts.flashed || parts.updates.is_some() {
        true => compiled.offer(grammar),
        false => compiled.own(grammar),
    };
    let (mut calls, mut pieces, mut optional) = (Vec::new(), Vec::new(), 0..);
    for callback in &interface.callbacks {
        let call = Call {
            callback,
            optional: callback.action.optional.then(|| optional.next()).flatten(),
            string_bytes: parts.c_strings.then_some(memory.text),
        };
        let index = number(callback.number);
        match callback.action.signature.takes_pieces() {
            true => pieces.push((index, call.piece())),
            false => calls.push((index, call.action())),
        }
    }
    let [calls, pieces] = [calls, pieces].map(|cases| {
        TokenStream::from_iter(cases.iter().map(|(index, body)| quote!(#index => #body,)))
    });
    let rule = interface.reports_rules().then(|| {
        quote! {
            #[inline(always)]
            fn rule(handler: &mut Callbacks, number: u16) {
                handler.rule(number);
            }
        }
    });
    quote! {
        impl rt::Dispatch<Callbacks> for Language {
            #[inline(always)]
            fn call(
                handler: &mut Callbacks,
                action: usize,
                args: rt::Args<'_, Self::Word>,
            ) -> Result<rt::Value<Self::Word>, ErrorKind> {
                match action {
                    #calls
                    _ => Err(ErrorKind::Tables),
                }
            }

            #[inline]
            fn piece(handler: &mut Callbacks, action: usize, piece: lr_core_nostd::Piece<'_>) -> Result<(), Refusal> {
                match action {
                    #pieces
                    _ => Err(Refusal),
                }
            }

            #rule

            #[inline(always)]
            fn accepted(handler: &mut Callbacks, accepted: lr_core_nostd::Accepted) {
                handler.accepted(accepted.last);
            }

            #[inline(always)]
            fn rejected(handler: &mut Callbacks, rejection: &lr_core_nostd::Rejection<'_>) {
                handler.rejected(rejection);
            }
        }
    }
}
