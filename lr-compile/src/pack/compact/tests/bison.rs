//! The automaton of bison's `--xml` report, run as bison's manual says that its parsers run.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use roxmltree::{Document, Node};

use super::Log;

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Enter(usize),
    Reduce(usize),
    Accept,
    Error,
}

#[derive(Default)]
struct State {
    /// By the number of a terminal or a nonterminal.
    moves: HashMap<usize, Move>,
    default: Option<Move>,
}

pub struct Bison {
    /// The names of the terminals, by number.
    pub terminals: HashMap<usize, String>,
    /// The head and the length of each useful rule.
    pub rules: Vec<(usize, usize)>,
    states: Vec<State>,
}

const END: usize = 0;
const ERROR: usize = 1;

fn elements<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |n| n.has_tag_name(name))
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    node.attribute(name).expect(name)
}

fn number(node: Node, name: &str) -> usize {
    attribute(node, name).parse().expect(name)
}

/// The report, without the item sets that are half of its bulk.
fn report(grammar: &Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison.args(["-Wnone", "-d", "--xml=report.xml", "-o", "parser.c"]);
    let output = bison
        .arg(grammar.canonicalize().unwrap())
        .current_dir(&folder)
        .output();
    let output = output.expect("bison is installed");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let text = std::fs::read(folder.path().join("report.xml")).unwrap();
    let text = String::from_utf8_lossy(&text);
    let mut pieces = text.split("<itemset>");
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |all, piece| {
        all + piece.split_once("</itemset>").unwrap().1
    })
}

impl Bison {
    pub fn new(grammar: &Path) -> Self {
        let text = report(grammar);
        let document = Document::parse(&text).unwrap();
        let [declarations, automaton] =
            ["grammar", "automaton"].map(|name| elements(document.root(), name).next().unwrap());
        let symbol = |node| (attribute(node, "name"), number(node, "symbol-number"));
        let terminals = || elements(declarations, "terminal").map(symbol);
        let nonterminals = elements(declarations, "nonterminal").map(symbol);
        let symbols: HashMap<_, _> = terminals().chain(nonterminals).collect();
        let rules = elements(declarations, "rule")
            .filter(|&rule| attribute(rule, "usefulness") != "useless-in-grammar")
            .map(|rule| {
                let head = elements(rule, "lhs").next().unwrap().text().unwrap();
                (symbols[head], elements(rule, "symbol").count())
            });
        let states = elements(automaton, "state").map(|node| {
            let mut state = State::default();
            for node in node.descendants().filter(Node::is_element) {
                let (on, action) = match node.tag_name().name() {
                    "transition" => (
                        attribute(node, "symbol"),
                        Move::Enter(number(node, "state")),
                    ),
                    "error" => (attribute(node, "symbol"), Move::Error),
                    "reduction" if attribute(node, "enabled") == "true" => {
                        let rule = attribute(node, "rule").parse();
                        (
                            attribute(node, "symbol"),
                            rule.map_or(Move::Accept, Move::Reduce),
                        )
                    }
                    _ => continue,
                };
                match on {
                    "$default" => state.default = Some(action),
                    // A `%nonassoc` error is listed first, and overrides a reduction.
                    _ => drop(state.moves.entry(symbols[on]).or_insert(action)),
                }
            }
            state
        });
        Self {
            terminals: terminals()
                .map(|(name, number)| (number, name.to_owned()))
                .collect(),
            rules: rules.collect(),
            states: states.collect(),
        }
    }

    /// What happens for `input`, and the index of the token at which the parse ends. `None` if it
    /// goes round in circles, as it can where a rule takes the end marker or derives itself.
    pub fn parse(&self, input: &[usize]) -> Option<(Log, usize)> {
        let (mut stack, mut log) = (vec![0], Log::default());
        // Errors go unreported until three tokens have been shifted since the last.
        let (mut at, mut quiet) = (0, 0_u8);
        for _ in 0..2000 + 100 * input.len() {
            let state = &self.states[stack[stack.len() - 1]];
            let token = input.get(at).copied().unwrap_or(END);
            match state.moves.get(&token).copied().or(state.default) {
                Some(Move::Accept) => {
                    log.accepted = true;
                    return Some((log, at));
                }
                Some(Move::Enter(target)) => {
                    stack.push(target);
                    at = input.len().min(at + 1);
                    quiet = quiet.saturating_sub(1);
                }
                Some(Move::Reduce(rule)) => {
                    let (head, length) = self.rules[rule];
                    stack.truncate(stack.len() - length);
                    stack.push(self.target(stack[stack.len() - 1], head).unwrap());
                    log.rules.push(rule);
                }
                Some(Move::Error) | None => {
                    let depth = stack.iter().rposition(|&s| self.target(s, ERROR).is_some());
                    let depth = depth.filter(|_| quiet < 3 || token != END);
                    log.errors.extend((quiet == 0).then_some(at));
                    let Some(depth) = depth else {
                        return Some((log, at));
                    };
                    at += usize::from(quiet == 3);
                    quiet = 3;
                    stack.truncate(depth + 1);
                    stack.extend(self.target(stack[depth], ERROR));
                }
            }
        }
        None
    }

    fn target(&self, state: usize, symbol: usize) -> Option<usize> {
        match self.states[state].moves.get(&symbol) {
            Some(&Move::Enter(target)) => Some(target),
            _ => None,
        }
    }
}
