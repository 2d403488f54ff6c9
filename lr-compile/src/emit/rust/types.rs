//! The Rust type of each of the notation's types, and how an argument of it is read.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use super::text::{Scope, camel_case, number};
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

/// A list of bytes is lent from the text buffer. Any other is copied out of it.
fn is_lent_list(kind: Type) -> bool {
    matches!(kind.count, Count::UpTo(_)) && kind.scalar == Scalar::Unsigned(8)
}

/// The type that a list or an array of `item` is copied into, if it is.
fn copy_type(kind: Type, item: &TokenStream) -> Option<TokenStream> {
    let most = number(kind.count.most().filter(|_| !is_lent_list(kind))?);
    let plain = match kind.count {
        Count::Exactly(_) => quote!(::lr_core_nostd::generated::Array<#item, #most>),
        _ => quote!(::lr_core_nostd::List<#item, #most>),
    };
    Some(or_absent(kind, plain))
}

fn unwrap_array(kind: Type, copy: impl ToTokens) -> TokenStream {
    match kind.optional {
        true => quote!(#copy.map(|array| array.0)),
        false => quote!(#copy.0),
    }
}

/// The statement that reads argument `index` into `name`, and the expression that passes it on.
pub fn read_argument(kind: Type, name: &Ident, index: &Literal) -> (TokenStream, TokenStream) {
    let Some(copy) = copy_type(kind, &scalar_type(kind.scalar)) else {
        return (quote!(let #name = args.read(#index);), quote!(#name));
    };
    let passed = match kind.count {
        Count::Exactly(_) => unwrap_array(kind, name),
        _ if kind.optional => quote!(#name.as_deref()),
        _ => quote!(&#name),
    };
    (quote!(let #name: #copy = args.read(#index);), passed)
}

/// An argument as a `Command` holds it.
pub struct Field {
    pub kind: TokenStream,
    pub read: TokenStream,
    /// Whether its type has the lifetime `'a`.
    pub borrows: bool,
}

pub fn field(kind: Type, index: &Literal) -> Field {
    let item = match kind.scalar {
        Scalar::Text => quote!(::lr_core_nostd::Text<'a>),
        other => scalar_type(other),
    };
    let (mut read, borrows) = (
        quote!(args.read(#index)),
        kind.scalar == Scalar::Text || is_lent_list(kind),
    );
    let kind = match (kind.count, copy_type(kind, &item)) {
        (Count::Exactly(count), copy) => {
            read = unwrap_array(kind, quote!(args.read::<#copy>(#index)));
            let count = number(count);
            or_absent(kind, quote!([#item; #count]))
        }
        (_, Some(list)) => list,
        (Count::UpTo(_), None) => or_absent(kind, quote!(&'a [u8])),
        (Count::One, None) => or_absent(kind, item),
    };
    Field {
        kind,
        read,
        borrows,
    }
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
