//! The header for the library that runs any blob: the grammar's blob, and a dispatcher in C.

mod call;

use std::fmt::{self, Write};

use super::enums::Enum;
use super::interface::Interface;
use crate::compile::{Compiled, Offer};
use crate::grammar::Grammar;

/// The header, with every name starting as `name` does.
pub fn write(grammar: &Grammar, compiled: &Compiled, name: &str) -> String {
    let interface = Interface::new(grammar, compiled, name);
    interface.header(Glue(&interface))
}

struct Glue<'a>(&'a Interface<'a>);

impl fmt::Display for Glue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Offer { stack, text, .. } = self.0.compiled.offer(self.0.grammar);
        let upper = self.0.prefix.to_ascii_uppercase();
        let actions = self.0.grammar.exports().len();
        write!(
            f,
            "
/* ---- The header defines these. ---- */

/* A parser is `static lr_storage parser[{upper}_STORAGE_COUNT];`. A longer array makes room for
   flashed tables that need more. */
#define {upper}_STORAGE_COUNT LR_STORAGE_COUNT({stack}, {text}, {actions})
"
        )?;
        self.0.enums.0.iter().try_for_each(|it| decoder(it, f))?;
        self.dispatcher(f)?;
        self.loaders(f)
    }
}

fn decoder_name(of: &Enum) -> String {
    format!("lr_to_{}", of.type_name)
}

fn decoder(of: &Enum, f: &mut impl Write) -> fmt::Result {
    let (kind, name) = (&of.type_name, decoder_name(of));
    writeln!(f, "\n/* The value at this place among the signatures. */")?;
    writeln!(f, "static inline {kind} {name}(uint32_t place) {{")?;
    writeln!(f, "  switch (place) {{")?;
    for (index, value) in of.values.iter().enumerate() {
        match index {
            0 => writeln!(f, "  default: return {};", value.name)?,
            _ => writeln!(f, "  case {}: return {};", value.place, value.name)?,
        }
    }
    f.write_str("  }\n}\n")
}

impl Glue<'_> {
    fn dispatcher(&self, f: &mut impl Write) -> fmt::Result {
        let prefix = &self.0.prefix;
        write!(
            f,
            "
/* The dispatcher. */
static inline lr_status {prefix}_dispatch(void *context, size_t action, lr_call *call) {{
  (void)context;
  (void)call;
  switch (action) {{
"
        )?;
        for callback in &self.0.callbacks {
            writeln!(f, "  case {}: {{", callback.number)?;
            for statement in call::statements(callback, &self.0.enums) {
                writeln!(f, "    {statement}")?;
            }
            writeln!(f, "  }}")?;
        }
        f.write_str("  default:\n    return LR_REFUSED;\n  }\n}\n")
    }

    fn loaders(&self, f: &mut impl Write) -> fmt::Result {
        let (prefix, blob) = (&self.0.prefix, self.0.compiled.blob());
        let (exports, tokens) = (self.0.grammar.exports(), blob.needs().tokens);
        let actions = exports.len();
        let rule = match self.0.reports_rules() {
            true => format!("{prefix}_rule"),
            false => "NULL".into(),
        };
        // C has no empty arrays.
        let hashes = exports.iter().map(|it| it.hash());
        let hashes = hashes.chain((actions == 0).then_some(0));
        let signatures = rows(hashes.map(|hash| format!("{hash:#010x}u")), 7);
        let blob = rows(blob.bytes().iter().map(|byte| format!("{byte:#04x}")), 16);
        write!(
            f,
            "
/* Makes a parser in `size` bytes of storage for a flashed blob or slot image, as `lr_load` does. */
static inline lr_status {prefix}_load(lr_storage *storage, size_t size, const void *table,
    size_t length, void *context) {{
  static const uint32_t signatures[] = {{
{signatures}  }};
  static const lr_firmware firmware = {{
    signatures, {actions}, {tokens:#x}u, {prefix}_dispatch, {rule}, {prefix}_accepted, {prefix}_rejected,
  }};
  return lr_load(storage, size, table, length, &firmware, context);
}}

/* The same for the grammar's own table. Each file that calls this holds a copy of it. */
static inline lr_status {prefix}_init(lr_storage *storage, size_t size, void *context) {{
  static const uint8_t blob[] = {{
{blob}  }};
  return {prefix}_load(storage, size, blob, sizeof blob, context);
}}
"
        )
    }
}

/// The lines of an array's initialiser.
fn rows(items: impl Iterator<Item = String>, width: usize) -> String {
    let row = |items: &[String]| format!("    {},\n", items.join(", "));
    Vec::from_iter(items).chunks(width).map(row).collect()
}
