//! The packed tables against the plain reference, for every method, layout and format.

use super::reference::{Failure, Interpreter, Outcome};
use super::*;
use crate::compile::from_table;
use crate::diagnostic::Severity;
use crate::grammar::{ActionId, Format, Id, Layout, Method, NonterminalId, Symbol, TerminalId};
use crate::read::testing::{self, Sentences};

const METHODS: [Method; 5] = [
    Method::Lr0,
    Method::Slr,
    Method::Lalr,
    Method::Ielr,
    Method::Clr,
];
/// The layout, and whether the tables are left unoptimised.
const PACKINGS: [(Layout, bool); 4] = [
    (Layout::Dense, false),
    (Layout::Fast, false),
    (Layout::Compact, false),
    (Layout::Fast, true),
];

fn table(grammar: &Grammar, method: Method) -> crate::automaton::Table {
    crate::automaton::build(grammar, method, &mut Diagnostics::default()).unwrap()
}

/// The grammar packed in each `wanted` way that suits it, or nothing if two of its tokens clash.
fn packings(
    text: &str,
    grammar: &Grammar,
    mut wanted: impl FnMut() -> bool,
) -> Vec<(Options, Language)> {
    let needs_precedence = |table: &crate::automaton::Table| !table.resolutions().is_empty();
    let (mut all, mut refusals) = (Vec::new(), Vec::new());
    for method in METHODS {
        let table = table(grammar, method);
        let exact = matches!(method, Method::Ielr | Method::Clr);
        assert!(
            !exact || table.conflicts().is_empty(),
            "{method:?} has conflicts in\n{text}"
        );
        // Precedence would settle a weaker method's false conflicts too, and change the language.
        if !table.conflicts().is_empty() || !exact && needs_precedence(&table) {
            continue;
        }
        let ways = [Format::One, Format::Two].map(|format| PACKINGS.map(|it| (format, it)));
        for &(format, (layout, unoptimised)) in ways.as_flattened().iter().filter(|_| wanted()) {
            let options = Options {
                format: Some(format),
                method: Some(method),
                layout: Some(layout),
                stack: Some(200),
                unoptimised,
                ..Options::default()
            };
            let mut diagnostics = Diagnostics::default();
            match from_table(grammar, &table, options, &mut diagnostics) {
                Ok(compiled) => all.push((
                    options,
                    Language {
                        grammar: grammar.clone(),
                        compiled,
                    },
                )),
                Err(_) => {
                    let errors = diagnostics.iter().filter(|d| d.severity == Severity::Error);
                    refusals.extend(errors.map(|refusal| refusal.message.clone()))
                }
            }
        }
    }
    let clashes = refusals.iter().all(|message| message.contains("clash"));
    assert!(
        refusals.is_empty() || clashes && all.is_empty(),
        "{refusals:?} for\n{text}"
    );
    all
}

fn agrees(grammar: &Grammar, record: &Record, outcome: &Outcome) -> bool {
    let failure = record.faults.first().map(|fault| Failure {
        kind: fault.error.kind,
        at: fault.error.at,
        expected: fault.expected.clone(),
    });
    // Default reductions may make inner calls that the reference would put off until after the error.
    let calls = match record.calls.strip_prefix(&outcome.calls[..]) {
        Some(_) if failure.is_some() => record
            .calls
            .iter()
            .all(|call| grammar.device.actions[ActionId::new(call.action)].early),
        Some(extra) => extra.is_empty(),
        None => false,
    };
    calls && (record.offset, &failure) == (outcome.offset, &outcome.failure)
        || outcome
            .or_else
            .as_ref()
            .is_some_and(|other| agrees(grammar, record, other))
}

/// Returns how many records were accepted and how many rejected, unless the grammar is unfit.
fn compare(text: &str, random: &mut Random, inputs: usize) -> Option<[usize; 2]> {
    let grammar = testing::attempt(text.as_bytes(), Notation::Lr).0?;
    // Most random grammars have conflicts, which the reference is slow to find.
    table(&grammar, Method::Ielr)
        .conflicts()
        .is_empty()
        .then_some(())?;
    let reference =
        Interpreter::new(&grammar).unwrap_or_else(|| panic!("a conflict was missed in\n{text}"));
    let (packings, sentences) = (
        packings(text, &grammar, || random.below(4) == 0),
        Sentences::new(&grammar),
    );
    packings.first()?;
    let mut counts = [0; 2];
    for _ in 0..inputs {
        let input = random::input(random, &grammar, &sentences);
        let outcomes = reference.run(&input);
        for outcome in &outcomes {
            counts[usize::from(outcome.failure.is_some())] += 1;
        }
        for (options, language) in &packings {
            let deepest = outcomes.iter().map(|outcome| outcome.depth).max();
            assert!(deepest <= Some(language.compiled.bounds.stack), "{text}");
            for most in [1, 4, 1000] {
                let records =
                    run::records(language.compiled.blob(), &input, || 1 + random.below(most));
                let mut pairs = records.iter().zip(&outcomes);
                let differs = pairs.find(|(record, outcome)| !agrees(&grammar, record, outcome));
                assert!(
                    records.len() == outcomes.len() && differs.is_none(),
                    "{text}\n\"{}\" in pieces of up to {most}, {options:?}\ngot {:?}\n{differs:?}",
                    input.escape_ascii(),
                    records
                        .iter()
                        .map(|record| language.spell(record))
                        .collect::<Vec<_>>(),
                );
            }
        }
    }
    Some(counts)
}

fn compare_random_grammars(seed: u64, with_precedence: bool) {
    let mut random = Random::new(seed);
    let mut next = || {
        compare(
            &random::grammar(&mut random, with_precedence),
            &mut random,
            8,
        )
    };
    let grammars = 30 * soak();
    let counts = std::iter::repeat_with(&mut next).flatten().take(grammars);
    let [accepted, rejected] = counts.fold([0; 2], |[a, b], [c, d]| [a + c, b + d]);
    assert!(
        accepted.min(rejected) > 4 * grammars,
        "{accepted} accepted and {rejected} rejected"
    );
}

#[test]
fn random_grammars_agree_with_the_reference() {
    compare_random_grammars(1, false);
}

#[test]
fn random_grammars_with_precedence_agree_with_the_reference() {
    compare_random_grammars(2, true);
}

/// Random rules seldom share a nonterminal between contexts that want rival tokens; these always do.
#[test]
fn rival_tokens_after_a_shared_rule_agree_with_the_reference() {
    let mut random = Random::new(3);
    let rivals = [
        r#""on""#, r#""one""#, r#""o""#, "NAME", r#""+""#, r#""+=+""#, r#""++""#, r#""(""#,
    ];
    let shared = [
        r#"INT | INT "%""#,
        r#"INT ["+"]"#,
        r#"y y; y : | "," "#,
        r#"INT | "(" x ")" y ; y : "=" | "#,
    ];
    let mut compared = 0;
    for _ in 0..12 * soak() {
        let mut text =
            "%skip / +/\n%token NAME /[a-z]+/ as text(4)\n%token INT /[0-9]+/\n".to_owned();
        text += random.pick(&["", "%word NAME\n"]);
        text += "%record s \"\\n\"\ns : \".\"";
        for (index, opener) in ["1", "2", "3"].iter().enumerate() {
            let (next, last) = (random.pick(&rivals), random.pick(&rivals));
            text += &format!(" | \"{opener}:\" x {next} [{last}] => act{index}()");
        }
        text += &format!(" ;\nx : {} ;", random.pick(&shared));
        compared += usize::from(compare(&text, &mut random, 8).is_some());
    }
    assert!(compared > 5);
}

/// Checks `input` under each method for which `text` has no conflict.
fn for_every_method(text: &str, input: &str, want: &str) {
    let all = packings(text, &testing::grammar(text, Notation::Lr), || true);
    assert!(all.len() >= 8 * PACKINGS.len());
    for (options, language) in all {
        assert_eq!(language.parse(input), [want], "{options:?}");
    }
}

#[test]
fn merged_look_aheads_do_not_turn_a_name_into_a_keyword() {
    let text = r#"
        %skip " "
        %token INT /[0-9]+/
        %token NAME /[a-z]+/ as text(8)
        s : "a" x "on" => keyword() | "b" x n=NAME => name(n) ;
        x : INT | INT "%" ;"#;
    for_every_method(text, "b 1 on", r#"name("on")"#);
    for_every_method(text, "a 1 on", "keyword()");
    for_every_method(text, "a 1 off", "syntax at 4: % on");
}

#[test]
fn default_reductions_lose_no_expected_token() {
    let text = r#"s : "a" x ";" | "(" x ")" ; x : "1" | "1" "%" ;"#;
    for_every_method(text, "a1)", "syntax at 2: % ;");
    for_every_method(text, "(1;", "syntax at 2: % )");
}

#[test]
fn nonassoc_fails_at_the_second_operator() {
    let text =
        "%token N /[0-9]/\n%nonassoc \"<\"\n%left \"+\"\ns : e ; e : e \"<\" e | e \"+\" e | N ;";
    for method in [Method::Slr, Method::Lalr, Method::Ielr, Method::Clr] {
        for (layout, unoptimised) in PACKINGS {
            let options = Options {
                method: Some(method),
                layout: Some(layout),
                unoptimised,
                ..Options::default()
            };
            assert_eq!(
                Language::with(text, options).parse("4<5<6"),
                ["syntax at 3: $ +"]
            );
        }
    }
}

/// A sentence of each nonterminal that takes the most stack, and how much. `None` if there is no most.
fn deepest_sentence(grammar: &Grammar) -> Option<(usize, Vec<TerminalId>)> {
    let mut best = std::collections::BTreeMap::<NonterminalId, (usize, Vec<TerminalId>)>::new();
    for _ in 0..20 {
        let before = best.clone();
        for rule in grammar.rules.iter().skip(1) {
            let part = |symbol: &Symbol| match symbol {
                Symbol::Terminal(id) => Some((1, vec![*id])),
                Symbol::Nonterminal(id) => before.get(id).cloned(),
            };
            let Some(parts) = rule.body.iter().map(part).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let depth = parts
                .iter()
                .enumerate()
                .map(|(under, part)| under + part.0)
                .max()
                .unwrap_or(1);
            // Only sentences of unbounded grammars outgrow this, and they double each round.
            let sentence = parts.into_iter().flat_map(|part| part.1).take(2000);
            if best.get(&rule.head).is_none_or(|known| known.0 < depth) {
                best.insert(rule.head, (depth, sentence.collect()));
            }
        }
        if best == before {
            return best.remove(&grammar.start());
        }
    }
    None
}

#[test]
fn some_input_reaches_the_stated_depth() {
    let mut random = Random::new(4);
    let mut bounded = 0;
    while bounded < 40 * soak() {
        let text = random.bnf(false);
        let grammar = testing::grammar(&text, Notation::Bnf);
        let Some(reference) = Interpreter::new(&grammar) else {
            continue;
        };
        let mut diagnostics = Diagnostics::default();
        let table = crate::automaton::build(&grammar, Method::Clr, &mut diagnostics).unwrap();
        let compiled = from_table(&grammar, &table, Options::default(), &mut diagnostics).unwrap();
        let deepest = deepest_sentence(&grammar);
        assert_eq!(
            compiled.bounds.depth,
            deepest.as_ref().map(|deepest| deepest.0),
            "{text}"
        );
        if let Some((depth, sentence)) = deepest {
            let input: String = sentence
                .iter()
                .map(|&id| &*grammar.terminals[id].name)
                .collect();
            assert_eq!(reference.run(input.as_bytes())[0].depth, depth, "{text}");
            assert!(
                run::records(compiled.blob(), input.as_bytes(), || 1)[0].accepted,
                "{text}"
            );
            bounded += 1;
        }
    }
}

#[test]
fn some_input_fills_the_stated_text() {
    let text = r#"
        %skip " "
        %token NAME /[a-z]+/ as text(4)
        %token QUOTED "'" /[a-z]*/ "'" as text(6)
        s : a=NAME b=either inner c=QUOTED => all(a, b, c) | "!" a=QUOTED b=NAME => two(a, b) ;
        either : NAME | QUOTED ;
        inner : a=NAME => dropped(a) ;"#;
    let (language, input) = (Language::new(text), "abcd 'efghij' klmn 'opqrst'");
    assert_eq!(language.compiled.bounds.text, 18);
    assert_eq!(
        language.parse(input),
        [r#"dropped("klmn") all("abcd", "efghij", "opqrst")"#]
    );
    let smaller = Language::new(&format!("%text 17\n{text}"));
    assert_eq!(smaller.parse(input), [r#"dropped("klmn") length at 19"#]);
}
