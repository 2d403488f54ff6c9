//! Each `%enum` as a C enum.

use std::fmt;

use super::text::{Names, comment, snake_case};
use crate::grammar::{Grammar, Import, ShortName};

pub struct Enums(pub Vec<Enum>);

pub struct Enum {
    pub name: ShortName,
    pub type_name: String,
    /// In the order of their declaration, which numbers them from 0.
    pub values: Vec<Enumerator>,
}

pub struct Enumerator {
    pub name: String,
    /// What the driver delivers for it: its place among the firmware's signatures.
    pub place: usize,
}

impl Enums {
    pub fn new(grammar: &Grammar, prefix: &str, names: &mut Names) -> Self {
        let (exports, mut enums) = (grammar.exports(), Vec::<Enum>::new());
        for variant in &grammar.device.variants {
            let stem = format!("{prefix}_{}", snake_case(&variant.of));
            if enums.iter().all(|it| it.name != variant.of) {
                enums.push(Enum {
                    name: variant.of,
                    type_name: names.unique(format!("{stem}_t")),
                    values: Vec::new(),
                });
            }
            let name = format!("{stem}_{}", snake_case(&variant.name)).to_ascii_uppercase();
            let is_it = |it: &Import<'_>| matches!(it, Import::Variant(it) if it == variant);
            let value = Enumerator {
                name: names.unique(name),
                place: (exports.iter().position(is_it)).expect("every value is exported"),
            };
            let own = enums.iter_mut().find(|it| it.name == variant.of);
            own.expect("it was just added").values.push(value);
        }
        Self(enums)
    }

    pub fn named(&self, name: ShortName) -> &Enum {
        let found = self.0.iter().find(|it| it.name == name);
        found.expect("the reader refuses an enum that is not declared")
    }
}

impl fmt::Display for Enum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let about = comment(&format!("The values of `%enum {}`.", self.name));
        let values = Vec::from_iter(self.values.iter().map(|it| it.name.as_str()));
        let (values, name) = (values.join(",\n  "), &self.type_name);
        write!(f, "\n{about}typedef enum {{\n  {values}\n}} {name};\n")
    }
}
