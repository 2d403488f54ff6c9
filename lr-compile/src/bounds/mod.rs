//! The most stack and text that a grammar can need.
//!
//! Every stack is a path through the machine from its start, and in a grammar without conflicts
//! every such path is a stack of some input. So the longest path is the exact depth.

#[cfg(feature = "cli")]
pub mod lists;
#[cfg(feature = "cli")]
pub mod nesting;
mod texts;

use lr_core_nostd::format::{MOST_CAPACITY, MOST_EMPTY_IN_A_ROW};

use crate::analysis::{self, Sets};
use crate::automaton::START;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::*;
use crate::machine::Machine;

/// The stack of an `.lr` grammar that nests and has no `%stack`.
const DEVICE_STACK: usize = 64;
/// That of the other notations, which is bison's.
const HOST_STACK: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The most symbols on the stack, unless rules nest.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub depth: Option<usize>,
    /// The capacities that the blob asks for.
    pub stack: usize,
    pub values: usize,
    pub text: usize,
}

/// A transition, as the bounds see it.
type Edge = (Symbol, StateId);

struct Graph<'a> {
    machine: &'a Machine,
    /// The states in which a path ends also have the start's transitions for global units.
    paths: std::collections::BTreeSet<StateId>,
    globals: Vec<Edge>,
}

impl Graph<'_> {
    fn edges(&self, state: StateId) -> impl Iterator<Item = Edge> + '_ {
        let globals = if self.paths.contains(&state) {
            &self.globals[..]
        } else {
            &[]
        };
        self.machine.states[state]
            .transitions()
            .chain(globals.iter().copied())
    }

    /// The most that the symbols of a stack of up to `depth` weigh, with the state `on_top` of them.
    /// Each round finds it for stacks one deeper (Bellman and Ford).
    fn heaviest(
        &self,
        depth: usize,
        weight: impl Fn(Symbol) -> usize,
        on_top: impl Fn(StateId) -> usize,
    ) -> usize {
        let mut under: IdVec<StateId, Option<usize>> = vec![None; self.machine.states.len()].into();
        let (mut grown, mut most) = (vec![(START, 0)], 0);
        for _ in 0..=depth {
            let mut deeper = std::collections::BTreeMap::new();
            for (state, total) in grown {
                most = most.max(total + on_top(state));
                for (symbol, to) in self.edges(state) {
                    let total = total + weight(symbol);
                    if under[to] < Some(total) {
                        under[to] = Some(total);
                        deeper.insert(to, total);
                    }
                }
            }
            grown = deeper.into_iter().collect();
            if grown.is_empty() || most > MOST_CAPACITY as usize {
                break;
            }
        }
        most
    }

    /// The most edges that `counts` on any path of such edges, unless they form a cycle.
    fn longest(&self, counts: impl Fn(Symbol) -> bool) -> Option<usize> {
        let edges = |state| {
            self.edges(state)
                .filter(|edge| counts(edge.0))
                .map(|edge| edge.1)
        };
        let states = &self.machine.states;
        let mut unseen: IdVec<StateId, usize> = vec![0; states.len()].into();
        states.ids().flat_map(edges).for_each(|to| unseen[to] += 1);
        let mut depths: IdVec<StateId, usize> = vec![0; states.len()].into();
        let mut ready: Vec<_> = states.ids().filter(|&state| unseen[state] == 0).collect();
        while let Some(state) = ready.pop() {
            for to in edges(state) {
                depths[to] = depths[to].max(depths[state] + 1);
                unseen[to] -= 1;
                ready.extend((unseen[to] == 0).then_some(to));
            }
        }
        unseen
            .iter()
            .all(|&count| count == 0)
            .then(|| depths.iter().copied().max().unwrap_or(0))
    }
}

/// `stack` overrides the grammar's own choice for one that nests.
pub fn measure(
    grammar: &Grammar,
    machine: &Machine,
    stack: Option<usize>,
    diagnostics: &mut Diagnostics,
) -> Result<Bounds, Reported> {
    let graph = Graph {
        machine,
        paths: machine.path_states(grammar),
        globals: global_edges(grammar, machine),
    };
    let nullable = analysis::nullable(grammar);
    let empty = graph.longest(|symbol| matches!(symbol, Symbol::Nonterminal(id) if nullable[id]));
    if empty.is_some_and(|count| count > MOST_EMPTY_IN_A_ROW) {
        let many = Diagnostic::error(format!(
            "more than {MOST_EMPTY_IN_A_ROW} symbols in a row can all be empty"
        ));
        return Err(diagnostics.fail(many.help("group some of them in a rule of their own")));
    }
    let depth = graph.longest(|_| true);
    let stack = match (depth, stack.or(grammar.device.stack.map(|stack| stack.0))) {
        (Some(depth), _) => depth.max(1),
        (None, Some(stack)) => stack,
        (None, None) if grammar.notation == Notation::Lr => {
            let nests = Diagnostic::warning(format!(
                "this grammar nests, so its stack is set to {DEVICE_STACK} entries"
            ));
            diagnostics.push(nests.help(
                "choose the size with `%stack N`; `lr-compile check` shows what each level costs",
            ));
            DEVICE_STACK
        }
        (None, None) => HOST_STACK,
    };
    if let Some((declared, span)) = grammar.device.stack.filter(|_| depth.is_some()) {
        let needless = Diagnostic::warning(format!(
            "this grammar does not nest: its stack has {stack} entries, not {declared}"
        ))
        .unused();
        diagnostics.push(
            needless
                .label(span, "")
                .help("remove `%stack`; `%reserve stack N` makes room for later grammars"),
        );
    }
    let needed = text(grammar, &graph, stack);
    let text = grammar
        .device
        .text
        .map_or(needed, |(limit, _)| limit.min(needed));
    if text.max(stack) > MOST_CAPACITY as usize {
        let large = Diagnostic::error(format!(
            "this grammar can need more than {MOST_CAPACITY} bytes of text or entries of stack"
        ));
        return Err(diagnostics.fail(large.help(
            "lower the limits of its texts or its `%stack`, or cap the buffer with `%text N`",
        )));
    }
    let valued = |symbol| usize::from(grammar.value_of(symbol).is_some());
    let values = match grammar.notation {
        Notation::Lr => graph.heaviest(stack, valued, |_| 0),
        _ => 0,
    };
    Ok(Bounds {
        depth,
        stack,
        values,
        text,
    })
}

fn global_edges(grammar: &Grammar, machine: &Machine) -> Vec<Edge> {
    let globals = &grammar.device.globals;
    if globals.is_empty() {
        return Vec::new();
    }
    let sets = Sets::new(grammar);
    let opens_global = |&(symbol, _): &Edge| match symbol {
        Symbol::Terminal(id) => globals.contains(&id),
        Symbol::Nonterminal(id) => globals
            .iter()
            .any(|&global| sets.first[id].contains(global)),
    };
    machine.states[START]
        .transitions()
        .filter(opens_global)
        .collect()
}

/// The most that the texts on a stack of `depth` and the token being read can take together.
fn text(grammar: &Grammar, graph: &Graph<'_>, depth: usize) -> usize {
    let room = |id: TerminalId| {
        let Terminal {
            lexeme, reading, ..
        } = &grammar.terminals[id];
        let forms = lexeme.iter().flat_map(|lexeme| &lexeme.forms);
        // A record that starts at a sync token adds its bytes to the checksum from the buffer.
        let summed = !grammar.device.checksums.is_empty() && grammar.device.sync.contains(&id);
        let whole = |form: &Form| {
            form.pattern
                .properties()
                .maximum_len()
                .filter(|_| summed)
                .unwrap_or(0)
        };
        forms
            .map(|form| reading.room(form).max(whole(form)))
            .max()
            .unwrap_or(0)
    };
    let machine = graph.machine;
    let rooms: Vec<_> = machine
        .modes
        .iter()
        .map(|mode| mode.iter().map(room).max().unwrap_or(0))
        .collect();
    let held = texts::held(grammar);
    let alone = grammar.terminals.ids().map(room).max().unwrap_or(0);
    if held.is_empty() {
        return alone;
    }
    let held = |symbol| held.get(&symbol).copied().unwrap_or(0);
    // A step can add to the buffer while the next token is in it already.
    let grows = grammar
        .rules
        .iter()
        .any(|rule| rule.steps.iter().any(Step::makes_value));
    let reading = |state: StateId| {
        let state = &machine.states[state];
        let in_hand = state
            .actions()
            .filter(|_| grows)
            .map(|action| room(action.0));
        in_hand
            .chain(state.mode.map(|mode| rooms[mode]))
            .max()
            .unwrap_or(0)
    };
    graph.heaviest(depth, held, reading).max(alone)
}
