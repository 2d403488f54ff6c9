//! The `Actions` trait, and the dispatcher that calls it.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::text::{Scope, markdown, number};
use super::types::{read_argument, rust_type};
use crate::grammar::{Action, Grammar, Import, Notation, Scalar, Type};

/// An action with this many gets a frame of its own.
const MANY_ARGUMENTS: usize = 5;
/// So does one with a list of more bytes than this.
const LARGE_LIST: usize = 16;

fn declaration(action: &Action, name: &Ident) -> TokenStream {
    let kind = match (action.early, action.signature.result) {
        (false, _) => "**Top action:** runs only once its whole record is valid, so it may act.",
        (true, Some(_)) => {
            "**Inner action:** runs before its record is known to be valid, so it should only compute."
        }
        (true, None) => {
            "**Inner action:** runs before its record is known to be valid, so it should only stage until `accepted`."
        }
    };
    let help = action.help.iter().flat_map(|help| help.lines().chain([""]));
    let docs = help
        .map(markdown)
        .chain([kind.to_owned()])
        .map(|line| format!(" {}", line.trim()));
    let mut scope = Scope::default();
    let parameters = action.signature.parameters.iter().map(|(name, kind)| {
        let (name, kind) = (scope.identifier(name), rust_type(*kind));
        quote!(#name: #kind)
    });
    let result = match (action.signature.result.map(rust_type), action.fallible) {
        (Some(result), true) => quote!(-> Result<#result, ::lr_core_nostd::Refusal>),
        (None, true) => quote!(-> Result<(), ::lr_core_nostd::Refusal>),
        (Some(result), false) => quote!(-> #result),
        (None, false) => quote!(),
    };
    let body = match (action.optional, action.fallible) {
        (false, _) => quote!(;),
        (true, false) => quote!({}),
        (true, true) => quote!({ Ok(()) }),
    };
    let unused = action.optional.then(|| quote!(#[allow(unused_variables)]));
    quote! {
        #(#[doc = #docs])*
        #unused
        fn #name(&mut self, #(#parameters),*) #result #body
    }
}

/// The dispatcher's case for an action that it does not call.
fn check_only(action: &Action, index: &Literal) -> TokenStream {
    let kinds = action
        .signature
        .parameters
        .iter()
        .map(|it| it.1)
        .enumerate();
    let numbers = kinds.filter(|(_, kind)| {
        kind.count.most().is_none()
            && (kind.range().is_some() || matches!(kind.scalar, Scalar::Char | Scalar::Decimal))
    });
    let reads = numbers.map(|(place, kind)| {
        let (place, kind) = (number(place), rust_type(kind));
        quote!(args.read::<#kind>(#place);)
    });
    quote!(#index => { #(#reads)* args.check().map(::lr_core_nostd::generated::Value::new) })
}

/// Which actions a trait has.
#[derive(Clone, Copy, PartialEq)]
pub enum Handler {
    Actions,
    /// The top actions are left to `Command`, and the dispatcher only checks their arguments.
    InnerActions,
}

pub fn actions(grammar: &Grammar, handler: Handler) -> TokenStream {
    let (summary, actions, language) = match handler {
        Handler::Actions => (
            " What the firmware does with its input.",
            quote!(Actions),
            quote!(Language),
        ),
        Handler::InnerActions => (
            " What the firmware does with its input, apart from each `Command`.",
            quote!(InnerActions),
            quote!(InnerLanguage),
        ),
    };
    let mut scope = Scope::default();
    let (mut declarations, mut calls, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
    for (index, export) in grammar.exports().into_iter().enumerate() {
        let Import::Action(action) = export else {
            continue;
        };
        let (name, index) = (scope.identifier(&action.signature.name), number(index));
        if handler == Handler::InnerActions && !action.early {
            calls.push(check_only(action, &index));
            continue;
        }
        declarations.push(declaration(action, &name));
        let parameters = action.signature.parameters.iter().enumerate();
        let (reads, arguments): (Vec<_>, Vec<_>) = parameters
            .map(|(index, &(_, kind))| {
                read_argument(kind, &format_ident!("a{index}"), &number(index))
            })
            .unzip();
        let read = (!arguments.is_empty()).then(|| quote!(#(#reads)* args.check()?;));
        let check = action.fallible.then(|| quote!(?));
        match action.signature.takes_pieces() {
            true => pieces.push(quote!(#index => <H as #actions>::#name(handler, piece),)),
            false => {
                let mut call =
                    quote!({ #read Ok(<H as #actions>::#name(handler, #(#arguments),*) #check) });
                let is_large = |kind: Type| {
                    kind.count
                        .most()
                        .is_some_and(|most| most * kind.scalar.item_bytes() > LARGE_LIST)
                };
                if arguments.len() >= MANY_ARGUMENTS || action.signature.types().any(is_large) {
                    call = quote!(args.out_of_line(|args| -> Result<_, ::lr_core_nostd::ErrorKind> #call));
                }
                calls.push(quote!(#index => (#call).map(::lr_core_nostd::generated::Value::new),));
            }
        }
    }
    let piece = (!pieces.is_empty()).then(|| {
        quote! {
            #[inline]
            fn piece(handler: &mut H, action: usize, piece: ::lr_core_nostd::Piece<'_>) -> Result<(), ::lr_core_nostd::Refusal> {
                match action {
                    #(#pieces)*
                    _ => Err(::lr_core_nostd::Refusal),
                }
            }
        }
    });
    let reports = grammar.notation != Notation::Lr;
    let declare_rule = reports.then(|| {
        quote!(
            #[doc = " The rule of this number was reduced."]
            fn rule(&mut self, number: u16);
        )
    });
    let rule = reports.then(|| {
        quote!(
            #[inline(always)]
            fn rule(handler: &mut H, number: u16) {
                H::rule(handler, number);
            }
        )
    });
    quote! {
        #[doc = #summary]
        #[allow(dead_code, non_snake_case, clippy::all, clippy::pedantic, rustdoc::bare_urls)]
        pub trait #actions {
            #(#declarations)*
            #declare_rule

            /// The record is valid, up to its end or a commit point: what was staged may take effect.
            fn accepted(&mut self, _accepted: ::lr_core_nostd::Accepted) {}

            /// The record has an error: what was staged since the last `accepted` must be dropped.
            fn rejected(&mut self, _rejection: &::lr_core_nostd::Rejection<'_>) {}
        }

        #[allow(unused_variables, unused_braces, unused_parens, clippy::all, clippy::pedantic)]
        impl<H: #actions> ::lr_core_nostd::generated::Dispatch<H> for #language {
            #[inline(always)]
            fn call(
                handler: &mut H,
                action: usize,
                args: ::lr_core_nostd::generated::Args<'_, Self::Word>,
            ) -> Result<::lr_core_nostd::generated::Value<Self::Word>, ::lr_core_nostd::ErrorKind> {
                match action {
                    #(#calls)*
                    _ => Err(::lr_core_nostd::ErrorKind::Tables),
                }
            }

            #piece
            #rule

            #[inline(always)]
            fn accepted(handler: &mut H, accepted: ::lr_core_nostd::Accepted) {
                H::accepted(handler, accepted);
            }

            #[inline(always)]
            fn rejected(handler: &mut H, rejection: &::lr_core_nostd::Rejection<'_>) {
                H::rejected(handler, rejection);
            }
        }
    }
}
