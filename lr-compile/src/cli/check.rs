//! `lr-compile check`

use std::path::PathBuf;

use lr_core_nostd::Features;
use lr_core_nostd::generated::parser_bytes;
use serde_json::json;

use super::flags::TableFlags;
use super::input::GrammarFile;
use super::{Failure, output};
use crate::automaton::Table;
use crate::bounds::lists;
use crate::bounds::nesting::{self, Nesting};
use crate::compile::{self, Compiled};
use crate::explain::words;
use crate::grammar::{Grammar, Method, Notation};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    #[command(flatten)]
    tables: TableFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// Rules that nest are listed up to this many.
const MOST_NESTINGS: usize = 12;

pub fn run(args: Args) -> Result<(), Failure> {
    let file = GrammarFile::load(&args.grammar)?;
    let (grammar, options) = (&file.grammar, args.tables.options());
    // A grammar with conflicts still has figures, so they are printed before the verdict.
    let mut found = None;
    let verdict = file.diagnose(|diagnostics| {
        let table = compile::table(&file.source, grammar, options, diagnostics)?;
        let compiled = compile::from_table(grammar, &table, options, diagnostics).ok();
        let nests = compiled
            .as_ref()
            .is_some_and(|compiled| compiled.bounds.depth.is_none());
        let wanted = nests && (!args.json || grammar.notation != Notation::Yacc);
        let nestings = if wanted {
            nesting::find(grammar, &table)
        } else {
            Vec::new()
        };
        lists::right_recursive(grammar, &nestings)
            .into_iter()
            .for_each(|warning| diagnostics.push(warning));
        found = Some((table, compiled, nestings));
        Ok(())
    });
    if let Some((table, compiled, nestings)) = &found {
        let figures = Figures {
            file: &file,
            method: options.method(grammar),
            table,
            compiled: compiled.as_ref(),
            nestings,
        };
        if args.json {
            output::print_json(&figures.json())
        } else {
            output::print(figures.text())
        }?;
    }
    verdict
}

struct Figures<'a> {
    file: &'a GrammarFile,
    method: Method,
    table: &'a Table,
    compiled: Option<&'a Compiled>,
    nestings: &'a [Nesting],
}

/// The size of the generated parser on a 32-bit target, and of one value on its stack.
fn ram(grammar: &Grammar, compiled: &Compiled) -> (usize, usize) {
    let own = compiled.own(grammar);
    // One word serves the language, however its tables come.
    let features = own
        .features
        .with(compiled.offer(grammar).features.among(Features::LONG));
    let with = |values| parser_bytes(features, [own.stack, values, own.text], 4);
    (with(own.values), with(1) - with(0))
}

impl Figures<'_> {
    fn json(&self) -> serde_json::Value {
        let (grammar, counts, compiled) = (&self.file.grammar, self.table.counts(), self.compiled);
        let nesting = |nesting: &Nesting| json!({ "rule": grammar.rule_text(nesting.rule), "entries": nesting.entries });
        let mut figures = json!({
            "method": self.method.name(),
            "states": self.table.state_count(),
            "shift_reduce": counts.shift_reduce,
            "reduce_reduce": counts.reduce_reduce,
            "inadequate_states": counts.inadequate_states,
            "table_bytes": compiled.map(|compiled| compiled.table_bytes),
            "blob_bytes": compiled.map(|compiled| compiled.bytes.len()),
            "max_depth": compiled.and_then(|compiled| compiled.bounds.depth),
            "stack": compiled.map(|compiled| compiled.bounds.stack),
            "values": compiled.map(|compiled| compiled.blob().needs().values),
            "text_bytes": compiled.map(|compiled| compiled.bounds.text),
            "ram_bytes": compiled.map(|compiled| ram(grammar, compiled).0),
        });
        if grammar.notation != Notation::Yacc {
            figures["nesting"] = self.nestings.iter().map(nesting).collect();
        }
        figures
    }

    fn text(&self) -> String {
        let GrammarFile { source, grammar } = self.file;
        let (rules, states) = (
            words::count(grammar.rules.len() - 1, "rule"),
            words::count(self.table.state_count(), "state"),
        );
        let mut text = format!("{}: {}, {rules}", source.name, words::method(self.method));
        if self.method != Method::Precedence {
            text += &format!(", {states}, {}", words::conflicts(self.table.counts()));
        }
        text += "\n";
        let Some(compiled) = self.compiled else {
            return text;
        };
        let sizes = compiled
            .sizes()
            .into_iter()
            .filter(|size| size.1 > 0)
            .map(|(name, bytes)| format!("{name} {bytes}"));
        text += &format!(
            "blob      {} bytes: {}\n",
            compiled.bytes.len(),
            sizes.collect::<Vec<_>>().join(", ")
        );
        text += &format!("features  {}\n", compiled.blob().needs().features);
        let ((ram, value), bounds) = (ram(grammar, compiled), compiled.bounds);
        text += &match bounds.depth {
            Some(depth) => format!("stack     at most {depth} deep, 2 bytes an entry\n"),
            None => format!(
                "stack     unbounded, and cut off at {} deep, 2 bytes an entry; these rules nest:\n",
                bounds.stack
            ),
        };
        for Nesting { rule, entries, .. } in self.nestings.iter().take(MOST_NESTINGS) {
            let line = source.describe_line(source.line(grammar.rules[*rule].span));
            text += &format!(
                "            line {line}: {}  ({entries} deeper a level)\n",
                grammar.rule_text(*rule),
            );
        }
        if self.nestings.len() > MOST_NESTINGS {
            text += "            ... and more\n";
        }
        let values = compiled.blob().needs().values;
        if values > 0 {
            text += &format!("values    at most {values} on the stack, {value} bytes each\n");
        }
        text += &format!("text      at most {} bytes\n", bounds.text);
        text + &format!("RAM       {ram} bytes on a 32-bit target, with the tables compiled in\n")
    }
}
