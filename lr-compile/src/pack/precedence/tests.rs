//! The precedence engine against the LR engine, both on the real driver.

use std::fmt::Write;

use lr_core_nostd::Blob;
use lr_core_nostd::format::{CRC, Section};

use crate::automaton;
use crate::compile::{Compiled, Options, compile};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Layout, Method, Notation, TerminalId};
use crate::precedence::prove;
use crate::read::testing::{Random, Sentences, attempt, grammar};
use crate::run::{Record, records};

const CALC: &str = include_str!("../../../../grammars/calc.lr");

fn build(grammar: &Grammar, method: Method, layout: Option<Layout>) -> Option<Compiled> {
    let source = Source::new("", "");
    let options = Options {
        method: Some(method),
        layout,
        ..Options::default()
    };
    compile(&source, grammar, options, &mut Diagnostics::default()).ok()
}

fn run(compiled: &Compiled, input: &str) -> Vec<Record> {
    records(compiled.blob(), input.as_bytes(), || usize::MAX)
}

/// How many records were accepted, and how many rejected.
#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    rejected: usize,
}

impl Tally {
    /// Compares verdicts, offsets, expected sets and calls on sentences and near misses. Returns
    /// false if the precedence method refuses the grammar.
    fn compare(
        &mut self,
        text: &str,
        notation: Notation,
        random: &mut Random,
        rounds: usize,
    ) -> bool {
        let Some(grammar) = attempt(text.as_bytes(), notation).0 else {
            return false;
        };
        let diagnostics = &mut Diagnostics::default();
        let table = automaton::build(&grammar, Method::Precedence, diagnostics).unwrap();
        if prove(&grammar, &table, diagnostics).is_err() {
            return false;
        }
        let [ours, lr] = [Method::Precedence, Method::Ielr]
            .map(|method| build(&grammar, method, None).expect(text));
        let spell = |&id: &TerminalId| match grammar.terminals[id].name.as_str() {
            "INT" => "7",
            "NAME" => "on",
            literal => literal,
        };
        let sentences = Sentences::new(&grammar);
        for round in 0..rounds {
            let mut tokens = sentences.derive(random, round / 3 % 12);
            for _ in 0..grammar.device.commits.len() * 2 {
                let unit = sentences.derive(random, 4);
                let skipped = random.below(3).min(unit.len());
                tokens.extend(&unit[skipped..]);
            }
            for _ in 0..round % 3 {
                tokens = random.near_miss(&grammar, &tokens);
            }
            let input = tokens.iter().map(spell).collect::<Vec<_>>().join(" ");
            let found = run(&ours, &input);
            assert_eq!(found, run(&lr, &input), "`{input}` in\n{text}");
            self.accepted += found.iter().filter(|record| record.accepted).count();
            self.rejected += found.iter().filter(|record| !record.accepted).count();
        }
        true
    }
}

/// An operator grammar in which most rules have an action. Half of the rules have the shapes of
/// expressions, since few of the wholly random ones have precedence functions.
fn random_grammar(random: &mut Random) -> String {
    // Some tokens start others, so that a wrong lexer mode shows.
    let tokens = ["a", "b", "c", "+", "++", "-", "<", "<-", "(", ")"].map(|t| format!("{t:?}"));
    let tokens: Vec<_> = tokens.iter().map(String::as_str).collect();
    let heads = &["s", "x", "y", "z"][..1 + random.below(4)];
    let mut text = "%skip \" \"\n%token EOL \"\\n\"\n%record s EOL\n%stack 200".to_owned();
    let mut declared = Vec::new();
    for &token in &tokens {
        match random.pick(&["%left", "%right", "%nonassoc", "same", "same", "none"]) {
            "same" if !declared.is_empty() => write!(text, " {token}").unwrap(),
            "same" | "none" => continue,
            directive => write!(text, "\n{directive} {token}").unwrap(),
        }
        declared.push(token);
    }
    let mut actions = 0..;
    for (level, head) in heads.iter().enumerate() {
        let next = heads[(level + 1).min(heads.len() - 1)];
        let mut shapes = vec![if next == *head {
            "t"
        } else {
            random.pick(&["n", "n", "tn", "ntn"])
        }];
        for _ in 0..random.below(4) {
            let usual = ["t", "hth", "htn", "nth", "th", "ht", "trt", "hthth"];
            let odd = ["r", "tt", "rt", "tr", "rtr", "ttr", "trtr", "rtt", "ttt"];
            let kind = random.pick(&[&usual[..], &odd]);
            shapes.push(random.pick(kind));
        }
        for shape in shapes {
            write!(text, "\n{head} :").unwrap();
            for letter in shape.chars() {
                let symbol = match letter {
                    't' => random.pick(&tokens),
                    'h' => head,
                    'n' => next,
                    _ => random.pick(heads),
                };
                write!(text, " {symbol}").unwrap();
            }
            if !declared.is_empty() && random.below(6) == 0 {
                write!(text, " %prec {}", random.pick(&declared)).unwrap();
            }
            if random.below(4) != 0 {
                write!(text, " => rule{}()", actions.next().unwrap()).unwrap();
            }
            text += " ;";
        }
    }
    text
}

#[test]
fn the_engines_agree_on_random_operator_grammars() {
    let (mut random, mut tally) = (Random::new(4), Tally::default());
    let mut taken = 0;
    for _ in 0..800 {
        let text = random_grammar(&mut random);
        taken += usize::from(tally.compare(&text, Notation::Lr, &mut random, 60));
    }
    assert!(
        taken > 250 && tally.accepted > 5_000 && tally.rejected > 5_000,
        "{taken}, {tally:?}"
    );
}

#[test]
fn the_engines_agree_on_grammars_that_people_write() {
    let keywords = r#"
        %skip " "
        %token INT /[0-9]+/ as u32
        %token NAME /[a-z]+/ as text(8)
        %token EOL "\n"
        %word NAME
        %record command EOL
        %stack 64
        %nonassoc "<"
        %left "+"
        command : "led" n=INT on=state => led(n, on) | "set" name=NAME "=" v=expr => set(name, v)
                | "pwm" n=INT "," v=expr => pwm(n, v) | "get" [name=NAME] => get(name) ;
        state : "on" => true | "off" => false ;
        expr as u32 : a=expr "+" b=expr => add(a, b) | a=expr "<" b=expr => less(a, b)
                | "(" expr ")" | "|" a=expr "|" => size(a) | INT ;"#;
    let paths = r#"
        %skip " "
        %token INT /[0-9]+/ as u32
        %token EOL "\n"
        %record unit EOL
        %commit ";"
        %path ":" except common
        unit : common | [":"] command ;
        common : "*rst" => reset() ;
        command : "a" ":" "b" n=INT => b(n) | "a" ":" "c" "?" => c() | "b" "?" => d() ;"#;
    let textbook = [
        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | - F | id",
        "S -> L = R | R\nL -> * R | id\nR -> L",
        "S -> ( L ) | ( ) | a\nL -> L , S | S",
        "S -> A a | B c | b B a | b A c\nA -> d\nB -> d",
        "%right then else\nS -> if C then S | if C then S else S | x\nC -> c",
        "%right ? :\n%left +\n%left (\nE -> E ? E : E | E + E | E ( E ) | ( E ) | id",
    ];
    let mut random = Random::new(1);
    let device = [CALC, keywords, paths].map(|text| (text, Notation::Lr));
    for (text, notation) in textbook
        .map(|text| (text, Notation::Bnf))
        .into_iter()
        .chain(device)
    {
        let mut tally = Tally::default();
        assert!(tally.compare(text, notation, &mut random, 600), "{text}");
        assert!(
            tally.accepted > 10 && tally.rejected > 100,
            "{tally:?} in {text}"
        );
    }
}

/// Binary operators with an action each, `per_level` to a precedence line or to a nonterminal.
fn operators(count: usize, per_level: usize, layered: bool) -> String {
    let mut text = "%skip \" \"\n%token INT /[0-9]+/\n%stack 600\n%start e0\n".to_owned();
    let levels = count.div_ceil(per_level);
    for level in 0..levels {
        let members = level * per_level..count.min((level + 1) * per_level);
        let (head, operand) = if layered { (level, level + 1) } else { (0, 0) };
        let names: String = members.clone().map(|n| format!(" \"o{n}\"")).collect();
        text += &match layered {
            true => format!("e{head} : e{operand} ;\n"),
            false => format!("%left{names}\n"),
        };
        for n in members {
            writeln!(
                text,
                "e{head} : e{head} \"o{n}\" e{operand} => apply{n}() ;"
            )
            .unwrap();
        }
    }
    let last = if layered { levels } else { 0 };
    text + &format!("e{last} : \"(\" e0 \")\" | INT ;")
}

#[test]
fn tables_grow_linearly_and_undercut_lalr() {
    for (per_level, layered) in [(1, false), (5, false), (5, true)] {
        let bytes = |count, method, layout| {
            let grammar = grammar(operators(count, per_level, layered), Notation::Lr);
            build(&grammar, method, layout).unwrap().table_bytes
        };
        let [ten, thirty, hundred] =
            [10, 30, 100].map(|count| bytes(count, Method::Precedence, None));
        let lalr =
            [Layout::Fast, Layout::Compact].map(|layout| bytes(100, Method::Lalr, Some(layout)));
        let figures = format!("{per_level}, {layered}: {ten}, {thirty}, {hundred}; LALR {lalr:?}");
        // The last seventy operators cost no more each than the twenty before them.
        assert!((hundred - thirty) * 20 <= (thirty - ten) * 70, "{figures}");
        assert!(lalr.iter().all(|&lalr| hundred < lalr), "{figures}");
    }
}

#[test]
fn the_engines_agree_with_wide_cells_and_many_layers() {
    for (count, per_level, layered) in [(260, 130, false), (20, 1, true)] {
        let (text, mut tally) = (operators(count, per_level, layered), Tally::default());
        assert!(tally.compare(&text, Notation::Lr, &mut Random::new(2), 75));
        assert!(tally.accepted > 15 && tally.rejected > 15, "{tally:?}");
    }
}

#[test]
fn ill_made_tables_are_refused_or_run_to_an_end() {
    let compiled = build(&grammar(CALC, Notation::Lr), Method::Precedence, None).unwrap();
    let blob = compiled.blob();
    let places = [Section::ParseCheck, Section::ParseNext].map(|section| {
        let section = blob.section(section);
        let start = section.as_ptr().addr() - compiled.bytes.as_ptr().addr();
        start..start + section.len()
    });
    let (mut refused, mut ran) = (0, 0);
    for at in places.into_iter().flatten() {
        for value in [0, 1, 2, compiled.bytes[at].wrapping_add(1), 0x80, 0xFF] {
            let mut bytes = compiled.bytes[..blob.len() - 4].to_vec();
            bytes[at] = value;
            bytes.extend(CRC.checksum(&bytes).to_le_bytes());
            match Blob::open(&bytes) {
                Err(_) => refused += 1,
                Ok(blob) => ran += records(blob, b"-(1+2)*3<4\n1 1\n", || 64).len().min(1),
            }
        }
    }
    assert!(refused > 100 && ran > 100, "{refused}, {ran}");
}
