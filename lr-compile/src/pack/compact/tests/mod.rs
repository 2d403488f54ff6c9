mod bison;

use std::path::Path;

use lr_core_nostd::format::{CRC, Section};
use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Token, Value};
use lr_core_nostd::{Accepted, Blob, ErrorKind, LoadError, Rejection};

use crate::automaton;
use crate::compile::{Compiled, Options, from_table};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Effect, Grammar, Id, Layout, Method, Notation, RuleId, TerminalId};
use crate::read::testing::{Random, Sentences, bison_figure, corpus, grammar, load};
use bison::Bison;

#[derive(Debug, Default, PartialEq, Eq)]
struct Log {
    rules: Vec<usize>,
    /// The index of the token at which each was found.
    errors: Vec<usize>,
    accepted: bool,
}

impl Handler for Log {
    fn call(&mut self, _: usize, _: Args<'_>) -> Result<Value, ErrorKind> {
        Ok(Value::ZERO)
    }

    fn rule(&mut self, number: u16) {
        self.rules.push(number.into());
    }

    fn accepted(&mut self, _: Accepted) {
        self.accepted = true;
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.errors.push(rejection.error().at);
    }
}

fn compile(grammar: &Grammar, layout: Layout) -> Compiled {
    let diagnostics = &mut Diagnostics::default();
    let options = Options {
        layout: Some(layout),
        stack: Some(1000),
        ..Options::default()
    };
    let table = automaton::build(grammar, grammar.method.unwrap_or(Method::Lalr), diagnostics);
    from_table(grammar, &table.unwrap(), options, diagnostics).unwrap()
}

fn run(blob: Blob, input: &[TerminalId]) -> Log {
    let (mut stack, mut log) = (vec![Slot::EMPTY; 1000], Log::default());
    let mut parser = Parser::with_memory(blob, &mut stack, &mut []).unwrap();
    for (at, terminal) in input.iter().enumerate() {
        parser.push(Token::new(terminal.0 as u16, Value::ZERO), at, &mut log);
    }
    parser.finish_at(input.len(), &mut log);
    log
}

/// Sentences, and sentences with one to three faults.
fn inputs(grammar: &Grammar, count: usize) -> Vec<Vec<TerminalId>> {
    let (sentences, mut random) = (Sentences::new(grammar), Random::new(3));
    let input = |round: usize| {
        let sentence = sentences.derive(&mut random, 4 + round % 61 * 3);
        (0..round % 4).fold(sentence, |input, _| random.near_miss(grammar, &input))
    };
    (0..count).map(input).collect()
}

/// Compares the blob with bison. Returns how many inputs were accepted, recovered from and
/// rejected, and the bytes of the tables.
fn compare_with_bison(path: &Path, count: usize) -> ([usize; 3], usize) {
    let (grammar, bison) = (load(path), Bison::new(path));
    let lengths = grammar.rules.iter().map(|rule| rule.body.len());
    assert!(
        lengths.eq(bison.rules.iter().map(|rule| rule.1)),
        "{path:?}"
    );
    // bison's tokens start with the end marker, `error` and one that stands for any unknown token.
    let skipped = 1 + usize::from(grammar.error_token.is_none());
    let terminals = grammar.terminals.pairs().skip(3 - skipped);
    for (id, terminal) in terminals.filter(|pair| !pair.1.literal && pair.1.alias.is_none()) {
        assert_eq!(bison.terminals[&(id.index() + skipped)], terminal.name);
    }
    let compiled = compile(&grammar, Layout::Compact);
    let (blob, mut verdicts) = (compiled.blob(), [0; 3]);
    for input in inputs(&grammar, count) {
        let numbers: Vec<_> = input.iter().map(|id| id.index() + skipped).collect();
        let Some((mut expected, end)) = bison.parse(&numbers) else {
            continue;
        };
        let reports = |&rule: &usize| grammar.rules[RuleId::new(rule)].effect == Effect::Report;
        expected.rules.retain(reports);
        verdicts[usize::from(!expected.errors.is_empty()) + usize::from(!expected.accepted)] += 1;
        let log = run(blob, &input);
        // Where recovery fails, bison only returns, and the driver may tell its handler once more.
        if !expected.accepted && log.errors.len() > expected.errors.len() {
            expected.errors.push(end);
        }
        let names: Vec<_> = input
            .iter()
            .map(|&id| &grammar.terminals[id].name)
            .collect();
        assert_eq!(log, expected, "{path:?} on {names:?}");
    }
    (verdicts, compiled.table_bytes)
}

/// One test does both, because compiling the corpus is most of the work.
#[test]
#[ignore = "needs LR_YACC_CORPUS"]
fn real_grammars_parse_as_in_bison_within_their_budget_of_bytes() {
    let (corpus, mut recovered, mut product) = (corpus(), 0, 1.0);
    for path in &corpus {
        let (verdicts, bytes) = compare_with_bison(path, 200);
        assert!(verdicts[0] > 0 && verdicts[1] + verdicts[2] > 0, "{path:?}");
        recovered += verdicts[1];
        let ratio = bytes as f64 / bison_figure(path, "table_bytes").unwrap() as f64;
        println!("{path:?}: {verdicts:?}, {bytes} bytes, {ratio:.3} of bison's");
        assert!(
            ratio
                <= if path.ends_with("pg-sql.y") {
                    0.105
                } else {
                    0.6
                }
        );
        product *= ratio;
    }
    assert!(recovered >= 10 * corpus.len());
    assert!(product <= 0.34_f64.powi(corpus.len() as i32), "{product}");
}

/// A random grammar in yacc's notation, with `error` for one terminal and code in most rules.
fn random_yacc(random: &mut Random) -> String {
    let text = random.bnf(true).replace(" c", " error");
    let (declarations, rules): (Vec<_>, Vec<_>) = text.lines().partition(|l| !l.contains("->"));
    let mut text = format!("%token a b d e\n{}\n%%\n", declarations.join("\n"));
    for rule in rules {
        text += &rule.replace("->", ":");
        text += random.pick(&[" {}\n", " {}\n", " {} {};\n", "\n"]);
    }
    text
}

#[test]
fn random_grammars_parse_and_recover_as_in_bison() {
    let folder = tempfile::tempdir().unwrap();
    let (mut random, mut recovered) = (Random::new(4), 0);
    for round in 0..20 {
        let path = folder.path().join(format!("{round}.y"));
        let text = random_yacc(&mut random);
        println!("{round}.y:\n{text}");
        std::fs::write(&path, text).unwrap();
        recovered += compare_with_bison(&path, 60).0[1];
    }
    assert!(recovered > 25);
}

#[test]
fn both_layouts_parse_alike() {
    let mut random = Random::new(5);
    for _ in 0..60 {
        let text = random_yacc(&mut random);
        let grammar = grammar(&text, Notation::Yacc);
        let [fast, compact] =
            [Layout::Fast, Layout::Compact].map(|layout| compile(&grammar, layout));
        for input in inputs(&grammar, 8) {
            assert_eq!(
                run(fast.blob(), &input),
                run(compact.blob(), &input),
                "{text}"
            );
        }
    }
}

const SUMS: &str = "%token n\n%left '+'\n%%\ne: e '+' e {} | n {};";

/// The example of `docs/internals/compact-tables.md`.
#[test]
fn a_small_grammar_has_exactly_the_documented_bytes() {
    let compiled = compile(&grammar(SUMS, Notation::Yacc), Layout::Compact);
    let hex = |section| {
        let bytes = compiled.blob().section(section).iter();
        bytes
            .map(|byte| format!("{byte:02x}"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        [Section::ParseCheck, Section::ParseNext].map(hex),
        [
            "48 03 06 00 03 90 9c 09 99 90 09 99 de 2a b3 7a cb ba ed 0c e0 95 53 02",
            "25 9b 9d 37"
        ]
    );
}

#[test]
fn a_damaged_table_is_refused_or_runs_to_an_end() {
    let grammar = grammar(SUMS, Notation::Yacc);
    let compiled = compile(&grammar, Layout::Compact);
    let blob = compiled.blob();
    let offset = |section| blob.section(section).as_ptr().addr() - compiled.bytes.as_ptr().addr();
    let start = offset(Section::ParseCheck);
    let mut refused = 0;
    for bit in 8 * start..8 * (start + compiled.table_bytes) {
        let mut bytes = compiled.bytes.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes.truncate(bytes.len() - 4);
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        match Blob::open(&bytes) {
            Ok(blob) => drop(run(blob, &[1, 2, 1, 1].map(TerminalId))),
            Err(error) => {
                assert_eq!(error, LoadError::Structure);
                refused += 1;
            }
        }
    }
    assert!(refused > 50, "{refused}");
}
