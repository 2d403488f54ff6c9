//! Finds the nonterminals that take part in no sentence, and drops them with their rules.

use crate::analysis;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{ACCEPT, Grammar, IdVec, NonterminalId, Notation, Rule, Symbol};

type Flags = IdVec<NonterminalId, bool>;

/// What is left keeps its order, so rules get the numbers that bison gives them.
pub fn remove(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    let productive = analysis::productive(grammar);
    let reachable = reachable(grammar, &productive);
    if reachable.iter().all(|&flag| flag) && productive[ACCEPT] {
        return Ok(());
    }
    report(grammar, &productive, &reachable, diagnostics);
    diagnostics.check()?;

    let mut kept = IdVec::default();
    let nonterminals = grammar.nonterminals.pairs();
    let renumbered: IdVec<NonterminalId, Option<NonterminalId>> = nonterminals
        .map(|(id, nonterminal)| reachable[id].then(|| kept.add(nonterminal.clone())))
        .collect();
    let renumber = |rule: &Rule| {
        let body = rule.body.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(id) => renumbered[id].map(Symbol::Nonterminal),
            terminal => Some(terminal),
        });
        Some(Rule {
            head: renumbered[rule.head]?,
            body: body.collect::<Option<_>>()?,
            ..rule.clone()
        })
    };
    grammar.rules = grammar.rules.iter().filter_map(renumber).collect();
    grammar.nonterminals = kept;
    Ok(())
}

/// The nonterminals that the start reaches through rules that derive a sentence.
fn reachable(grammar: &Grammar, productive: &Flags) -> Flags {
    let rules = grammar.rules_by_head();
    let mut reached: Flags = vec![false; rules.len()].into();
    reached[ACCEPT] = true;
    let mut pending = vec![ACCEPT];
    while let Some(head) = pending.pop() {
        for &rule in &rules[head] {
            let used = || analysis::nonterminals(&grammar.rules[rule].body);
            if used().all(|id| productive[id]) {
                pending.extend(used().filter(|&id| !std::mem::replace(&mut reached[id], true)));
            }
        }
    }
    reached
}

fn report(grammar: &Grammar, productive: &Flags, useful: &Flags, diagnostics: &mut Diagnostics) {
    let start = &grammar.nonterminals[grammar.start()].name;
    let mentioned = reachable(grammar, &vec![true; productive.len()].into());
    let rules = grammar.rules_by_head();
    let yacc = grammar.notation == Notation::Yacc;
    for (id, nonterminal) in grammar.nonterminals.pairs() {
        let name = &nonterminal.name;
        let diagnostic = if useful[id]
            || id == ACCEPT
            || nonterminal.disposable && (productive[id] || rules[id].is_empty())
            || (yacc && name.starts_with("$@"))
        {
            continue;
        } else if rules[id].is_empty() && id != grammar.start() {
            Diagnostic::warning(format!("`{name}` has no rules"))
                .help("give it a rule, or remove it; the rules that use it are left out")
        } else if !productive[id] {
            let message = format!("`{name}` derives no sentence");
            // bison goes on without such a symbol, and real grammars rely on that.
            match yacc && id != grammar.start() {
                true => Diagnostic::warning(message).note("the rules that use it are left out"),
                false => Diagnostic::error(message),
            }
            .help("each of its rules needs a symbol that never ends; add an alternative that stops the recursion")
        } else if mentioned[id] && !(yacc && productive[ACCEPT]) {
            // Only an error that is reported here cuts it off.
            continue;
        } else {
            Diagnostic::warning(format!("`{name}` is never used"))
                .note(format!(
                    "no derivation from `{start}` reaches it, so its rules are left out"
                ))
                .help("use it in a rule, or remove it")
                .unused()
        };
        diagnostics.push(diagnostic.label(nonterminal.span, ""));
    }
}
