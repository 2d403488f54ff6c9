//! Generates a parser for each golden grammar, since together they have every layout and feature.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use quote::quote;
use syn::{FnArg, Item, TraitItem};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for entry in fs::read_dir("../../lr-core-nostd/tests/golden")? {
        let grammar = entry?.path();
        if !grammar
            .extension()
            .is_some_and(|it| it == "lr" || it == "y")
        {
            continue;
        }
        lr_compile::Build::new(&grammar).stack(16).generate()?;
        let name = grammar.file_name().ok_or("a grammar has a name")?;
        let path = out.join(name).with_extension("rs");
        let module = fs::read_to_string(&path)?;
        fs::write(path, format!("{module}{}", opaque_actions(&module)?))?;
    }
    Ok(())
}

/// Implements the module's actions so that the optimiser knows nothing of what they do.
fn opaque_actions(module: &str) -> syn::Result<String> {
    let traits = syn::parse_file(module)?.items.into_iter();
    let items = traits.flat_map(|item| match item {
        Item::Trait(actions) => actions.items,
        _ => Vec::new(),
    });
    let methods = items.filter_map(|item| match item {
        TraitItem::Fn(method) if method.default.is_none() => Some(method.sig),
        _ => None,
    });
    let methods = methods.map(|signature| {
        let arguments = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(argument) => Some(&argument.pat),
            FnArg::Receiver(_) => None,
        });
        quote!(#signature { crate::opaque::call((#(#arguments,)*)) })
    });
    let actions = quote! {
        impl Actions for crate::opaque::Opaque {
            #(#methods)*

            fn rejected(&mut self, rejection: &lr_core_nostd::Rejection<'_>) {
                crate::report(rejection);
            }
        }
    };
    Ok(actions.to_string())
}
