//! Random `.lr` grammars whose tokens overlap, and inputs for them.

use std::fmt::Write;

use crate::grammar::{END, Grammar, TerminalId};
use crate::read::testing::{Random, Sentences};

/// A name, its declaration, and some of its spellings, not all of them in range.
const PATTERNS: [(&str, &str, &[&str]); 6] = [
    (
        "NAME",
        "/[a-z]+/ as text(4)",
        &["a", "on", "one", "ab", "xyzw", "only", "z", "abcde"],
    ),
    (
        "INT",
        "/[0-9]+|0x[0-9a-f]+/ as u8",
        &["0", "1", "42", "255", "0x1f", "007", "256"],
    ),
    (
        "SIGNED",
        "/-?[0-9]+/ as i16",
        &["-1", "7", "-32768", "32767", "1", "32768"],
    ),
    (
        "NUMBER",
        r"/[0-9]+(\.[0-9]+)?/ as decimal",
        &["1", "2.50", "0.001", "300"],
    ),
    (
        "QUOTED",
        r#""'" /[a-z ]*/ "'" as text(5)"#,
        &["''", "'on'", "'a b c'", "'q'", "'too long'"],
    ),
    ("LETTER", "/[a-z]/ as char", &["a", "o", "x"]),
];
/// Literals that are prefixes of each other and of the patterns.
const FAMILIES: [&[&str]; 5] = [
    &["a", "ab", "abab", "b"],
    &["on", "one", "o", "x"],
    &["+", "++", "+=+", "=", "-"],
    &[".", "...", "1", "1.a"],
    &["(", ")", ",", ";"],
];

/// The type of a symbol's value, as far as choosing an alternative's result needs it.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Nothing,
    Integer,
    Text,
    Other,
}

struct Writer<'a> {
    random: &'a mut Random,
    tokens: Vec<(String, Kind)>,
    heads: Vec<(String, Kind)>,
    ranked: Vec<String>,
    actions: usize,
}

/// The text of a grammar, which may have conflicts, clashes and useless rules.
pub fn grammar(random: &mut Random, with_precedence: bool) -> String {
    let mut text = String::new();
    let mut tokens = Vec::new();
    for (name, declaration, _) in PATTERNS {
        if random.below(3) == 0 {
            writeln!(text, "%token {name} {declaration}").unwrap();
            if matches!(name, "LETTER" | "NUMBER") && random.below(4) > 0 {
                writeln!(text, "%fallback {name}").unwrap();
            }
            let kind = match name {
                "NAME" | "QUOTED" => Kind::Text,
                "INT" => Kind::Integer,
                _ => Kind::Other,
            };
            tokens.push((name.to_owned(), kind));
        }
    }
    for family in [random.pick(&FAMILIES), random.pick(&FAMILIES), FAMILIES[4]] {
        for _ in 0..2 {
            let token = (format!("{:?}", random.pick(family)), Kind::Nothing);
            tokens.extend((!tokens.contains(&token)).then_some(token));
        }
    }
    text += random.pick(&[
        "",
        "%skip / +/\n",
        "%skip / +/\n",
        "%skip / +/ | /#[a-z]*#/\n",
    ]);
    text += random.pick(&["", "%word /[a-z]+/\n", "%word /[a-z][a-z0-9]*/\n"]);
    text += random.pick(&["", "", "", "%ignore-case\n"]);
    text += random.pick(&["", "%record r0 \"\\n\"\n", "%record r0 \"\\n\"\n"]);
    let mut ranked = Vec::new();
    for (token, _) in tokens.iter().filter(|_| with_precedence) {
        let directive = random.pick(&["%left", "%right", "%nonassoc", "%nonassoc"]);
        writeln!(text, "{directive} {token}").unwrap();
        ranked.push(token.clone());
    }
    let kinds = [Kind::Nothing, Kind::Nothing, Kind::Integer, Kind::Text];
    let count = 1 + random.below(4);
    let mut heads = vec![("r0".to_owned(), Kind::Nothing)];
    heads.extend((1..count).map(|index| (format!("r{index}"), random.pick(&kinds))));
    let mut writer = Writer {
        random,
        tokens,
        heads,
        ranked,
        actions: 0,
    };
    for (name, kind) in writer.heads.clone() {
        let alternatives = 0..=writer.random.below(4);
        let alternatives: Vec<_> = alternatives.map(|_| writer.alternative(kind)).collect();
        let declared = match kind {
            Kind::Integer => " as u32",
            Kind::Text => " as text?",
            _ => "",
        };
        writeln!(text, "{name}{declared} : {} ;", alternatives.join("\n  | ")).unwrap();
    }
    text
}

impl Writer<'_> {
    fn symbol(&mut self) -> (String, Kind) {
        let inner = usize::from(self.heads.len() > 1 && self.random.below(8) > 0);
        let choices = match self.random.below(5) {
            0 | 1 => &self.heads[inner..],
            _ => &self.tokens[..],
        };
        choices[self.random.below(choices.len())].clone()
    }

    fn alternative(&mut self, head: Kind) -> String {
        let mut text = String::new();
        let mut labels = Vec::new();
        for index in 0..self.random.pick(&[0, 1, 1, 2, 2, 3, 3, 4]) {
            let (mut symbol, kind) = self.symbol();
            let shape = self.random.below(12);
            if kind != Kind::Nothing && shape > 1 {
                symbol = format!("v{index}={symbol}");
            }
            if kind != Kind::Nothing {
                labels.push((index, kind, shape));
            }
            match shape {
                0 => write!(text, "{symbol}* "),
                1 => write!(text, "{symbol}+ "),
                2 => write!(text, "{symbol}? "),
                3 => write!(text, "[{symbol}] "),
                _ => write!(text, "{symbol} "),
            }
            .unwrap();
        }
        if !self.ranked.is_empty() && self.random.below(4) == 0 {
            let token = &self.ranked[self.random.below(self.ranked.len())];
            write!(text, "%prec {token} ").unwrap();
        }
        labels.retain(|&(_, _, shape)| shape > 1);
        let passed = labels.iter().find(|label| label.1 == head);
        text + &match (head, passed, self.random.below(3)) {
            (Kind::Text, Some((index, ..)), _) | (Kind::Integer, Some((index, _, 4..)), 0) => {
                format!("=> v{index}")
            }
            (Kind::Text, None, _) => "=> none".to_owned(),
            (Kind::Integer, _, 1) => format!("=> {}", self.random.pick(&[0, 7, 300, 70_000])),
            (Kind::Nothing, _, 0) => String::new(),
            _ => {
                self.actions += 1;
                let labels: Vec<_> = labels.iter().map(|label| format!("v{}", label.0)).collect();
                format!("=> act{}({})", self.actions, labels.join(", "))
            }
        }
    }
}

/// A few records: sentences, near misses, and either with a damaged byte.
pub fn input(random: &mut Random, grammar: &Grammar, sentences: &Sentences<'_>) -> Vec<u8> {
    let mut input = Vec::new();
    for _ in 0..if grammar.device.records { 4 } else { 1 } {
        let choices = random.below(12);
        let mut sentence = sentences.derive(random, choices);
        sentence.truncate(30);
        if random.below(3) == 0 {
            sentence = random.near_miss(grammar, &sentence);
        }
        let start = input.len();
        for token in sentence.into_iter().filter(|&token| token != END) {
            input.extend(spelling(random, grammar, token).bytes());
            if !grammar.device.skips.is_empty() {
                input.extend(random.pick(&["", " ", " ", " ", "  "]).bytes());
            }
        }
        if random.below(4) == 0 {
            let at = start + random.below(input.len() - start + 1);
            let noise = random.pick(&["", "a", "O", "0x", ".", "+=", "'", "#", "#c#", "\u{e9}"]);
            let end = input.len().min(at + random.below(2));
            input.splice(at..end, noise.bytes());
        }
        input.extend(grammar.device.records.then_some(b'\n'));
    }
    input.pop_if(|last| *last == b'\n' && random.below(2) == 0);
    input
}

fn spelling<'a>(random: &mut Random, grammar: &'a Grammar, token: TerminalId) -> &'a str {
    let name = &grammar.terminals[token].name;
    let pattern = PATTERNS.iter().find(|pattern| pattern.0 == name);
    pattern.map_or(name, |pattern| random.pick(pattern.2))
}
