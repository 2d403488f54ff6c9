//! The Rust type of each of the notation's types, and how an argument of it is read.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use super::text::{Scope, number};
use crate::grammar::{Count, Grammar, Import, Scalar, Type};

fn scalar_type(scalar: Scalar) -> TokenStream {
    match scalar {
        Scalar::Decimal => quote!(::lr_core_nostd::Decimal),
        Scalar::Text => quote!(::lr_core_nostd::Text<'_>),
        Scalar::Piece => quote!(::lr_core_nostd::Piece<'_>),
        Scalar::Payload => quote!(u32),
        _ => Ident::new(scalar.name(), Span::call_site()).into_token_stream(),
    }
}

fn or_absent(kind: Type, plain: TokenStream) -> TokenStream {
    if kind.optional {
        quote!(Option<#plain>)
    } else {
        plain
    }
}

pub fn rust_type(kind: Type) -> TokenStream {
    let item = scalar_type(kind.scalar);
    let plain = match kind.count {
        Count::One => item,
        Count::Exactly(count) => {
            let count = number(count);
            quote!([#item; #count])
        }
        Count::UpTo(_) => quote!(&[#item]),
    };
    or_absent(kind, plain)
}

/// The statement that reads argument `index` into `name`, and the expression that passes it on.
pub fn read_argument(kind: Type, name: &Ident, index: &Literal) -> (TokenStream, TokenStream) {
    let (item, most) = (
        scalar_type(kind.scalar),
        number(kind.count.most().unwrap_or(0)),
    );
    let (copy, passed) = match (kind.count, kind.optional) {
        (Count::Exactly(_), false) => (quote!(Array), quote!(#name.0)),
        (Count::Exactly(_), true) => (quote!(Array), quote!(#name.map(|array| array.0))),
        (Count::UpTo(_), false) if kind.scalar != Scalar::Unsigned(8) => {
            (quote!(List), quote!(&#name))
        }
        (Count::UpTo(_), true) if kind.scalar != Scalar::Unsigned(8) => {
            (quote!(List), quote!(#name.as_deref()))
        }
        _ => return (quote!(let #name = args.read(#index);), quote!(#name)),
    };
    let copy = or_absent(
        kind,
        quote!(::lr_core_nostd::generated::#copy<#item, #most>),
    );
    (quote!(let #name: #copy = args.read(#index);), passed)
}

/// `half-duplex` is `HalfDuplex`.
fn camel_case(name: &str) -> String {
    let words = name.split(['-', '_']).filter(|word| !word.is_empty());
    words
        .map(|word| word[..1].to_ascii_uppercase() + &word[1..])
        .collect()
}

pub fn enums(grammar: &Grammar) -> TokenStream {
    let exports = grammar.exports();
    let variants = &grammar.device.variants;
    let firsts = (variants.iter().enumerate())
        .filter(|(at, it)| variants[..*at].iter().all(|other| other.of != it.of));
    let one = |(_, first): (usize, &crate::grammar::Variant)| {
        let (name, mut scope) = (scalar_type(Scalar::Enum(first.of)), Scope::default());
        let own = variants.iter().filter(|it| it.of == first.of);
        let names: Vec<_> = own
            .clone()
            .map(|it| scope.identifier(&camel_case(&it.name)))
            .collect();
        let docs = own.clone().map(|it| format!(" `{}`", it.name));
        let place = |variant| {
            exports
                .iter()
                .position(|it| matches!(it, Import::Variant(it) if it == variant))
        };
        let numbers = own.filter_map(place).map(number);
        let doc = format!(" The values of `%enum {}`.", first.of);
        quote! {
            #[doc = #doc]
            #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            pub enum #name {
                #[default]
                #(#[doc = #docs] #names),*
            }

            ::lr_core_nostd::language!(enum #name { #(#names = #numbers),* });
        }
    };
    firsts.map(one).collect()
}
