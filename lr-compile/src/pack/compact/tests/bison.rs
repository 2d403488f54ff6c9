//! The automaton of bison's `--xml` report, run as bison's manual says that its parsers run.

use std::path::Path;
use std::process::Command;

use rustc_hash::FxHashMap;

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
    moves: Vec<(usize, Move)>,
    default: Option<Move>,
}

impl State {
    /// A `%nonassoc` error is listed before the reduction that it overrides.
    fn on(&self, symbol: usize) -> Option<Move> {
        Some(self.moves.iter().find(|entry| entry.0 == symbol)?.1)
    }
}

#[derive(Default)]
pub struct Bison {
    /// The names of the terminals, by number.
    pub terminals: FxHashMap<usize, String>,
    /// The head and the length of each useful rule.
    pub rules: Vec<(usize, usize)>,
    states: Vec<State>,
}

const END: usize = 0;
const ERROR: usize = 1;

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
    String::from_utf8_lossy(&text).into_owned()
}

impl Bison {
    /// bison writes one element a line, with its attributes in a fixed order. Reading it so is
    /// many times faster than an XML parser, and PostgreSQL's report has 55 MB.
    pub fn new(grammar: &Path) -> Self {
        let text = report(grammar);
        let mut bison = Self::default();
        let (mut symbols, mut rules) = (FxHashMap::default(), Vec::new());
        let mut state = State::default();
        let mut useful = true;
        for line in text.lines().map(str::trim_ascii_start) {
            if line.starts_with("<item ") {
                continue;
            }
            let number = |text: &str| text.parse::<usize>().expect(line);
            match line.split('"').collect::<Vec<_>>()[..] {
                ["<transition type=", _, _, symbol, _, target, ..] => {
                    let target = Move::Enter(number(target));
                    state.moves.push((symbols[symbol], target));
                }
                ["<reduction symbol=", symbol, _, rule, _, "true", ..] => {
                    let action = rule.parse().map_or(Move::Accept, Move::Reduce);
                    match symbol {
                        "$default" => state.default = Some(action),
                        _ => state.moves.push((symbols[symbol], action)),
                    }
                }
                ["<error symbol=", symbol, ..] => state.moves.push((symbols[symbol], Move::Error)),
                ["</state>"] => bison.states.push(std::mem::take(&mut state)),
                ["<terminal symbol-number=", id, _, _, _, name, ..] => {
                    symbols.insert(name, number(id));
                    bison.terminals.insert(number(id), name.to_owned());
                }
                ["<nonterminal symbol-number=", id, _, name, ..] => {
                    symbols.insert(name, number(id));
                }
                ["<rule number=", _, _, usefulness, ..] => {
                    useful = usefulness != "useless-in-grammar";
                }
                [text] if useful && symbols.is_empty() => {
                    if let Some(head) = text.strip_prefix("<lhs>") {
                        rules.push((head.trim_end_matches("</lhs>"), 0));
                    } else if text.starts_with("<symbol>") {
                        rules.last_mut().unwrap().1 += 1;
                    }
                }
                _ => {}
            }
        }
        let numbered = rules.iter().map(|&(head, length)| (symbols[head], length));
        bison.rules = numbered.collect();
        bison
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
            match state.on(token).or(state.default) {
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
        match self.states[state].on(symbol) {
            Some(Move::Enter(target)) => Some(target),
            _ => None,
        }
    }
}
