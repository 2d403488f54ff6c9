//! One case of the Rust dispatcher. It must pass what `Callback::declaration` declares.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::emit::c::action::Callback;
use crate::grammar::{Count, Scalar, Type};

/// An action with this many gets a frame of its own, as does one whose arguments are copied.
const MANY_ARGUMENTS: usize = 5;

pub struct Call<'a> {
    pub callback: &'a Callback<'a>,
    /// Its place in the header's array of optional actions.
    pub optional: Option<usize>,
    /// Where text ends in a zero, the size of the parser's text buffer.
    pub string_bytes: Option<usize>,
}

/// The call as it is put together.
#[derive(Default)]
struct Plan {
    /// Statements before the arguments are checked, and after.
    reads: TokenStream,
    copies: TokenStream,
    /// Those of the C function's parameters that follow the context.
    types: Vec<TokenStream>,
    values: Vec<TokenStream>,
    is_large: bool,
}

pub fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

pub fn enum_type(name: &str) -> Ident {
    format_ident!("Enum{name}")
}

/// The Rust type that has the layout of C's, for a value or for a list's items.
fn item(kind: Type) -> TokenStream {
    match kind.scalar {
        Scalar::Char if kind.count != Count::One => quote!(Char),
        Scalar::Char | Scalar::Payload => quote!(u32),
        Scalar::Decimal => quote!(lr_decimal),
        Scalar::Text => quote!(lr_text),
        Scalar::Piece => quote!(lr_piece),
        Scalar::Enum(name) => enum_type(&name).into_token_stream(),
        scalar => format_ident!("{}", scalar.name()).into_token_stream(),
    }
}

impl Plan {
    fn pass(&mut self, kind: TokenStream, value: TokenStream) {
        self.types.push(kind);
        self.values.push(value);
    }

    /// The bound holds even against a table that is ill-made.
    fn pass_sequence(&mut self, name: &Ident, count: Count, item: TokenStream) {
        self.pass(quote!(*const #item), quote!(#name.parts().0));
        if let Count::UpTo(most) = count {
            self.pass(quote!(usize), quote!(#name.parts().1.min(#most)));
        }
    }

    fn argument(&mut self, index: usize, kind: Type) {
        let (name, item) = (format_ident!("a{index}"), item(kind));
        let is_bytes = kind.scalar == Scalar::Unsigned(8);
        let mut read = match kind.count {
            Count::One => item.clone(),
            Count::Exactly(count) => quote!(rt::Array<#item, #count>),
            Count::UpTo(_) if is_bytes => quote!(&[u8]),
            Count::UpTo(most) => quote!(lr_core_nostd::List<#item, #most>),
        };
        if kind.optional {
            read = quote!(Option<#read>);
        }
        self.reads
            .extend(quote!(let #name: #read = args.read(#index);));
        self.is_large |= kind.count != Count::One && !is_bytes;
        match (kind.count, kind.optional) {
            (Count::One, false) => self.pass(item, quote!(#name)),
            (Count::One, true) => self.pass(quote!(Option<&#item>), quote!(#name.as_ref())),
            (count, _) => self.pass_sequence(&name, count, item),
        }
    }

    fn string(&mut self, index: usize, kind: Type, text_bytes: usize) {
        let name = format_ident!("a{index}");
        let room = text_bytes + kind.count.most().unwrap_or(1);
        let copy = match kind.count.most() {
            None => quote!(strings::one),
            Some(most) => quote!(strings::list::<#most>),
        };
        let read = match kind.optional {
            true => quote!(args.read(#index)),
            false => quote!(Some(args.read(#index))),
        };
        self.copies.extend(quote! {
            let mut room = [core::mem::MaybeUninit::uninit(); #room];
            let #name = #copy(#read, &mut room)?;
        });
        self.is_large = true;
        match kind.count {
            Count::One => self.pass(quote!(*const c_char), quote!(#name)),
            count => self.pass_sequence(&name, count, quote!(*const c_char)),
        }
    }
}

impl Call<'_> {
    /// An expression for what the C function returns. One that was left out refuses nothing.
    fn invoke(&self, plan: &Plan, returned: TokenStream) -> TokenStream {
        let (name, Plan { types, values, .. }) = (&self.callback.name, plan);
        let call = quote!(function(handler.context, #(#values),*));
        let Some(place) = self.optional else {
            return quote!({
                unsafe extern "C" {
                    #[link_name = #name]
                    fn function(_: *mut c_void, #(_: #types),*) -> #returned;
                }
                unsafe { #call }
            });
        };
        let otherwise = self.callback.action.fallible.then(|| quote!(true));
        quote!(unsafe {
            match handler.optional::<unsafe extern "C" fn(*mut c_void, #(#types),*) -> #returned>(#place) {
                Some(function) => #call,
                None => { #otherwise }
            }
        })
    }

    pub fn piece(&self) -> TokenStream {
        let mut plan = Plan::default();
        plan.pass(quote!(lr_piece), quote!(piece.into()));
        let call = self.invoke(&plan, quote!(bool));
        quote!({
            let is_taken = #call;
            is_taken.then_some(()).ok_or(Refusal)
        })
    }

    pub fn action(&self) -> TokenStream {
        let (action, mut plan) = (self.callback.action, Plan::default());
        let parameters = &action.signature.parameters;
        for (index, &(_, kind)) in parameters.iter().enumerate() {
            match self.string_bytes {
                Some(bytes) if kind.scalar == Scalar::Text => plan.string(index, kind, bytes),
                _ => plan.argument(index, kind),
            }
        }
        let mut result = match action.fallible {
            true => quote!(()),
            false => quote!(returned),
        };
        let mut returned = action.signature.result.map_or(quote!(()), item);
        if let Some(kind) = self.callback.stored_result() {
            plan.copies
                .extend(quote!(let mut result = <#returned>::default();));
            plan.pass(quote!(*mut #returned), quote!(&mut result));
            (result, returned) = (quote!(result), quote!(()));
            if kind.optional {
                plan.copies.extend(quote!(let mut present = true;));
                plan.pass(quote!(*mut bool), quote!(&mut present));
                result = quote!(present.then_some(result));
            }
        }
        let refuse = action.fallible.then(|| {
            returned = quote!(bool);
            quote!(if !returned {
                return Err(ErrorKind::Refused);
            })
        });
        let (call, Plan { reads, copies, .. }) = (self.invoke(&plan, returned), &plan);
        let check = (!reads.is_empty()).then(|| quote!(args.check()?;));
        let body = quote!({
            #reads #check #copies
            let returned = #call;
            #refuse
            Ok(rt::Value::new(#result))
        });
        match plan.is_large || parameters.len() >= MANY_ARGUMENTS {
            true => quote!(args.out_of_line(|args| #body)),
            false => body,
        }
    }
}
