//! The Rust type of each of the notation's types.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::grammar::{Scalar, Type};

pub fn rust_type(Type { scalar, optional }: Type) -> TokenStream {
    let plain = match scalar {
        Scalar::Decimal => quote!(::lr_core_nostd::Decimal),
        Scalar::Text => quote!(::lr_core_nostd::Text<'_>),
        Scalar::Piece => quote!(::lr_core_nostd::Piece<'_>),
        Scalar::Payload => quote!(u32),
        _ => Ident::new(scalar.name(), Span::call_site()).into_token_stream(),
    };
    if optional {
        quote!(Option<#plain>)
    } else {
        plain
    }
}
