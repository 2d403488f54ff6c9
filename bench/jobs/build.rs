//! Generates the parser of the grammar that `LR_JOB_GRAMMAR` names, and a handler for it.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lr_compile::{Build, Tuning};
use quote::quote;
use syn::{FnArg, Item, TraitItem};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn main() -> Result<(), Box<dyn Error>> {
    let grammar = setting("LR_JOB_GRAMMAR").unwrap_or("shell.lr".into());
    let mut build = Build::new(grammar).name("language");
    if setting("LR_JOB_TUNING").is_some_and(|it| it == "speed") {
        build = build.tune(Tuning::Speed);
    }
    if !cfg!(feature = "console") {
        build = build.strip();
    }
    build.generate()?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    let module = syn::parse_file(&fs::read_to_string(out.join("language.rs"))?)?;
    let actions = module.items.iter().find_map(|item| match item {
        Item::Trait(actions) if actions.ident == "Actions" => Some(&actions.items),
        _ => None,
    });
    let actions = actions.ok_or("the module has no trait `Actions`")?;
    let methods = actions.iter().filter_map(|item| {
        let signature = match item {
            TraitItem::Fn(method)
                if method.sig.ident == "accepted" || method.sig.ident == "rejected" =>
            {
                return None;
            }
            TraitItem::Fn(method) => &method.sig,
            _ => return None,
        };
        let arguments = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(argument) => Some(&argument.pat),
            FnArg::Receiver(_) => None,
        });
        Some(quote!(#signature { #(#arguments.consume();)* Make::make() }))
    });
    let enums = module.items.iter().filter_map(|item| match item {
        Item::Enum(item) => Some(&item.ident),
        _ => None,
    });
    let handler = quote! {
        impl Actions for Handler { #(#methods)* count_records!(); }
        #(impl Consume for #enums { fn consume(self) { (self as u32).consume() } })*
    };
    Ok(fs::write(out.join("handler.rs"), handler.to_string())?)
}
