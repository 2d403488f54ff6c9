//! Generates each grammar's module as a user would, and for the ready ones a handler that logs.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lr_compile::{Build, Format, Method, Tuning};
use quote::quote;
use syn::{FnArg, Item, TraitItem};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let ready = |name: &str| Build::new(format!("../../grammars/{name}.lr"));
    let names = ["at", "calc", "console", "gcode", "json", "nmea", "scpi"];
    let functions = ("calc_functions", ready("calc").method(Method::Precedence));
    let quick = [
        ("at_quick", "at"),
        ("console_quick", "console"),
        ("json_quick", "json"),
    ];
    let quick = quick.map(|(name, grammar)| (name, ready(grammar).tune(Tuning::Speed)));
    let copy = out.join("console_dense.lr");
    fs::write(
        &copy,
        fs::read_to_string("../../grammars/console.lr")? + "\n%tables dense\n",
    )?;
    // Cargo watches the copy too, and would take a fresh date for a change.
    fs::File::options()
        .write(true)
        .open(&copy)?
        .set_modified(std::time::UNIX_EPOCH)?;
    let dense = ("console_dense", Build::new(copy));
    for (name, build) in names
        .map(|name| (name, ready(name)))
        .into_iter()
        .chain([functions, dense])
        .chain(quick)
    {
        let old = build.clone().format(Format::One).blob()?;
        fs::write(out.join(format!("{name}.format1")), old)?;
        build.name(name).generate()?;
        let module = fs::read_to_string(out.join(format!("{name}.rs")))?;
        fs::write(out.join(format!("{name}_log.rs")), logger(&module)?)?;
    }
    for name in ["awkward", "pushed", "sketch"] {
        Build::new(format!("grammars/{name}.lr")).generate()?;
    }
    Build::new("../tests/c/optional.lr").generate()?;
    Build::new("grammars/helpful.lr").strip().generate()?;
    Build::new("grammars/sums.y").stack(16).generate()?;
    fs::write(
        out.join("revised.bin"),
        Build::new("grammars/revised.lr").strip().blob()?,
    )?;
    Ok(())
}

/// Implements the module's `Actions` for `Log`.
fn logger(module: &str) -> syn::Result<String> {
    let items = syn::parse_file(module)?.items.into_iter();
    let methods = items.flat_map(|item| match item {
        Item::Trait(actions) => actions.items,
        _ => Vec::new(),
    });
    let methods = methods.filter_map(|item| match item {
        TraitItem::Fn(method) => Some(method.sig),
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
    let handler = quote! {
        impl Actions for crate::Log {
            #(#methods)*
            fn accepted(&mut self, accepted: lr_core_nostd::Accepted) {
                self.note("accepted", &[&accepted])
            }
            fn rejected(&mut self, rejection: &lr_core_nostd::Rejection<'_>) {
                self.note("rejected", &[&rejection.to_string()])
            }
        }
    };
    Ok(handler.to_string())
}
