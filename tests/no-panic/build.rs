//! Generates a parser for each golden grammar, since together they have every layout and feature,
//! and two that are tuned for speed.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lr_compile::{Build, Tuning};
use quote::quote;
use syn::{FnArg, Item, ItemTrait, TraitItem};

const GOLDEN: &str = "../../lr-core-nostd/tests/golden";

fn main() -> Result<(), Box<dyn Error>> {
    for entry in fs::read_dir(GOLDEN)? {
        let grammar = entry?.path();
        let extension = grammar.extension().unwrap_or_default();
        if extension == "lr" || extension == "y" {
            let name = grammar.file_stem().unwrap_or_default().to_string_lossy();
            let build = Build::new(&grammar);
            generate(
                if ["shell", "silence", "units"].contains(&&*name) {
                    build.commands()
                } else {
                    build
                },
                &name,
            )?;
        }
    }
    let quick = Build::new(format!("{GOLDEN}/fast.lr")).tune(Tuning::Speed);
    generate(quick, "tuned_for_speed")
}

fn generate(build: Build, name: &str) -> Result<(), Box<dyn Error>> {
    build.name(name).stack(16).generate()?;
    let path = PathBuf::from(env::var("OUT_DIR")?).join(format!("{name}.rs"));
    let module = fs::read_to_string(&path)?;
    let actions = opaque_actions(&module)?;
    Ok(fs::write(path, module + &actions)?)
}

/// Implements the module's actions so that the optimiser knows nothing of what they do.
fn opaque_actions(module: &str) -> syn::Result<String> {
    let items = syn::parse_file(module)?.items.into_iter();
    let handlers = items.filter_map(|item| match item {
        Item::Trait(actions) => Some(opaque_handler(actions)),
        _ => None,
    });
    Ok(handlers.collect())
}

fn opaque_handler(ItemTrait { ident, items, .. }: ItemTrait) -> String {
    let methods = items.into_iter().filter_map(|item| match item {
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
        impl #ident for crate::opaque::Opaque {
            #(#methods)*

            fn rejected(&mut self, rejection: &lr_core_nostd::Rejection<'_>) {
                crate::report(rejection);
            }
        }
    };
    actions.to_string()
}
