//! Writes the code by which `Log` notes everything that a generated module delivers.

use quote::{ToTokens, quote};
use syn::{FnArg, Item, ItemEnum, ItemTrait, TraitItem};

pub fn write(module: &str) -> syn::Result<String> {
    let items = syn::parse_file(module)?.items.into_iter();
    let parts = items.filter_map(|item| match item {
        Item::Trait(actions) => Some(handler(&actions).to_token_stream()),
        Item::Enum(command) if command.ident == "Command" => {
            Some(noter(&command).to_token_stream())
        }
        _ => None,
    });
    Ok(quote!(#(#parts)*).to_string())
}

fn handler(actions: &ItemTrait) -> impl ToTokens {
    let methods = actions.items.iter().filter_map(|item| match item {
        TraitItem::Fn(method) => Some(&method.sig),
        _ => None,
    });
    let methods = methods.filter(|it| it.ident != "accepted" && it.ident != "rejected");
    let methods = methods.map(|signature| {
        let name = signature.ident.to_string();
        let arguments = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(&typed.pat),
            FnArg::Receiver(_) => None,
        });
        quote!(#signature { self.note(#name, &[#(&#arguments),*]) })
    });
    let name = &actions.ident;
    quote! {
        impl #name for crate::Log {
            #(#methods)*
            fn accepted(&mut self, accepted: lr_core_nostd::Accepted) {
                self.note("accepted", &[&accepted])
            }
            fn rejected(&mut self, rejection: &lr_core_nostd::Rejection<'_>) {
                self.note("rejected", &[&rejection.to_string()])
            }
        }
    }
}

/// A command is noted as its action would be.
fn noter(command: &ItemEnum) -> impl ToTokens {
    let arms = command.variants.iter().map(|variant| {
        let name = &variant.ident;
        let snake = |c: char| match c.is_ascii_uppercase() {
            true => format!("_{}", c.to_ascii_lowercase()),
            false => c.to_string(),
        };
        let action: String = name.to_string().chars().map(snake).collect();
        let action = &action[1..];
        let fields = Vec::from_iter(variant.fields.iter().map(|field| &field.ident));
        quote!(Self::#name { #(#fields),* } => into.note(#action, &[#(#fields),*]))
    });
    let generics = &command.generics;
    quote! {
        impl #generics Command #generics {
            /// Notes the command.
            pub fn note(&self, into: &mut crate::Log) {
                match self { #(#arms),* }
            }
        }
    }
}
