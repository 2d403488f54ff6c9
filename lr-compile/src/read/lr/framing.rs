//! Records and what frames them: terminators, commit points, paths and checksums.

use lr_core_nostd::format::framing::ending;
use rustc_hash::FxHashSet;

use super::expand::{PlainRule, PlainRules};
use super::mistake::undefined;
use super::syntax::{File, Mention, Word};
use super::tokens::Terminals;
use crate::analysis::{self, Sets};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Span};
use crate::grammar::*;

pub fn apply(
    file: &File,
    plain: &PlainRules<'_>,
    terminals: &mut Terminals,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let (name, terminator) = file
        .start
        .as_ref()
        .map_or((&file.definitions[0].head, &None), |start| {
            (&start.0, &start.1)
        });
    let start = plain.heads.get(&*name.text).copied();
    if start.is_none() {
        diagnostics.push(undefined(
            name,
            plain.heads.keys().copied(),
            "name the rule that a record must match".into(),
        ));
    }
    let mut resolve = |mentions: &[Mention]| -> Vec<_> {
        let found = mentions
            .iter()
            .filter_map(|mention| terminals.require(mention, grammar, diagnostics));
        let mut seen = FxHashSet::default();
        found.filter(|&id| seen.insert(id)).collect()
    };
    let ending = ending(file);
    resolve(
        terminator
            .as_ref()
            .filter(|_| !is_silence(file))
            .cloned()
            .as_slice(),
    );
    let (commits, sync, fallbacks) = (
        resolve(&file.commits),
        resolve(&file.sync),
        resolve(&file.fallbacks),
    );
    let path = file
        .path
        .as_ref()
        .and_then(|path| resolve(std::slice::from_ref(&path.0)).pop());
    let checksums = file.checksums.iter().map(|declared| Checksum {
        after: resolve(&declared.after),
        ..declared.checksum.clone()
    });
    let checksums = checksums.collect();
    let prefixes = file.prefixes.as_ref().map(|(_, whole)| resolve(whole));
    for id in fallbacks {
        grammar.terminals[id]
            .lexeme
            .iter_mut()
            .for_each(|lexeme| lexeme.fallback = true);
    }
    let (stack, text, reserve) = (file.stack, file.text, file.reserve);
    let device = std::mem::take(&mut grammar.device);
    grammar.device = Device {
        records: file.record.is_some(),
        ending,
        commits,
        sync,
        path,
        checksums,
        prefixes,
        stack,
        text,
        reserve,
        layout: file.layout.map(|layout| layout.0),
        places: places(file, plain, terminals),
        ..device
    };
    grammar.method = file.method;
    check_directives(file, grammar, diagnostics);
    diagnostics.check()?;
    let start = start.ok_or(Reported)?;

    super::completion::mark_rules(start, grammar, diagnostics);
    let start = add_commit_points(start, grammar);
    grammar.set_start(start);
    if ending == Ending::LastField && file.sync.is_empty() {
        let mut openers: Vec<_> = Sets::new(grammar).first[start].iter().collect();
        openers.retain(|&id| grammar.terminals[id].is_spelled_out());
        grammar.device.sync = openers;
    }
    if let Some((_, globals)) = &file.path {
        grammar.device.globals = global_tokens(globals, plain, terminals, grammar, diagnostics);
        check_path(grammar, diagnostics);
    }
    diagnostics.check()
}

/// Whether `%record` says `silence`, and no token has that name.
fn is_silence(file: &File) -> bool {
    matches!(&file.start, Some((_, Some(Mention::Name(name)))) if name.text == "silence")
        && file.tokens.iter().all(|token| token.name.text != "silence")
}

pub fn ending(file: &File) -> Ending {
    match (&file.start, file.decode) {
        _ if is_silence(file) => Ending::Frame(ending::SILENCE, 0),
        (Some((_, None)), Some((coding, opener, _))) => Ending::Frame(coding, opener),
        (Some((_, None)), _) if file.record.is_some() => Ending::LastField,
        _ => Ending::Marker,
    }
}

fn check_directives(file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut wrong = |span: Option<Span>, message: &str, help: &str| {
        if let Some(span) = span {
            diagnostics.push(Diagnostic::error(message).label(span, "").help(help));
        }
    };
    let device = &grammar.device;
    let span_of = |id: &TerminalId| grammar.terminals[*id].span;
    if file.record.is_none() || file.start.as_ref().is_some_and(|start| start.1.is_some()) {
        wrong(
            file.decode.map(|decode| decode.2),
            "the decoder finds the end of each frame, so this needs records with no terminator",
            "write `%record` with only the name of a rule",
        );
    }
    if !grammar.has_lexer() {
        let field = grammar.terminals.iter().find(|it| it.is_raw_field());
        let close = device.close.as_ref().map(span_of);
        let unended = file
            .record
            .filter(|_| matches!(device.ending, Ending::Frame(..)));
        wrong(
            field.map(|it| it.span).or(close).or(unended),
            "this needs the blob's own lexer",
            "give each `%token` a spelling",
        );
    }
    if file.record.is_none() {
        let accept = grammar
            .rules
            .iter()
            .find(|rule| rule.immediate)
            .map(|rule| rule.span);
        let first = file
            .commits
            .iter()
            .chain(&file.sync)
            .map(Mention::span)
            .chain(accept)
            .next();
        wrong(
            first,
            "this needs a grammar of records",
            "add a line such as `%record command EOL`",
        );
    }
    if file.commits.is_empty() {
        wrong(
            file.path.as_ref().map(|path| path.0.span()),
            "a path lasts from one commit point to the next",
            r#"add a line such as `%commit ";"`"#,
        );
    }
    wrong(
        device.places.prefixes.filter(|_| file.word.is_none()),
        "a prefix must know where its word ends",
        r"add a line such as `%word /[-\w]+/`",
    );
    let roles = || device.commits.iter().chain(&device.path);
    let reused = roles().chain(&device.sync).find(|&&id| id == END).or(device
        .path
        .as_ref()
        .filter(|id| device.commits.contains(id)));
    wrong(
        reused.map(span_of),
        "this token has two roles",
        "the terminator, commit points and the path separator must differ",
    );
    let valued = [END]
        .iter()
        .chain(roles())
        .find(|&&id| grammar.terminals[id].reading != Reading::None);
    wrong(
        valued.map(span_of),
        "a terminator, commit point or separator has no value",
        "remove its `as` clause",
    );
    let in_rule = |id: &&TerminalId| {
        grammar
            .rules
            .iter()
            .any(|rule| rule.body.contains(&Symbol::Terminal(**id)))
    };
    wrong(
        device.commits.iter().find(in_rule).map(span_of),
        "a commit point cannot stand in a rule",
        "leave it out: `%commit` allows it after every unit",
    );
}

/// Lets a commit point stand in for the terminator.
fn add_commit_points(start: NonterminalId, grammar: &mut Grammar) -> NonterminalId {
    if grammar.device.commits.is_empty() {
        return start;
    }
    let span = grammar.nonterminals[start].span;
    let head = grammar.nonterminals.add(Nonterminal {
        name: "$unit".into(),
        span,
        ..Nonterminal::default()
    });
    for commit in [None]
        .into_iter()
        .chain(grammar.device.commits.iter().copied().map(Some))
    {
        let body = [Symbol::Nonterminal(start)]
            .into_iter()
            .chain(commit.map(Symbol::Terminal))
            .collect();
        grammar.rules.add(Rule {
            head,
            body,
            completes: true,
            immediate: commit.is_some(),
            span,
            ..Rule::default()
        });
    }
    head
}

fn global_tokens(
    mentions: &[Mention],
    plain: &PlainRules<'_>,
    terminals: &mut Terminals,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Vec<TerminalId> {
    let symbol = |mention: &Mention| match mention {
        Mention::Name(name) if plain.heads.contains_key(&*name.text) => {
            Some(Symbol::Nonterminal(plain.heads[&*name.text]))
        }
        _ => terminals
            .require(mention, grammar, diagnostics)
            .map(Symbol::Terminal),
    };
    let symbols: Vec<_> = mentions.iter().filter_map(symbol).collect();
    let (sets, mut first) = (Sets::new(grammar), analysis::TerminalSet::new(grammar));
    for symbol in symbols {
        sets.add_first(&[symbol], &mut first);
    }
    first.iter().collect()
}

/// The path is the stack at the last separator, so no inner rule may reduce across one.
fn check_path(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let separators = grammar.separators();
    let crosses = |rule: &&Rule| {
        rule.body.iter().any(|symbol| separators.contains(symbol))
            && !rule
                .body
                .last()
                .is_some_and(|last| separators.contains(last))
    };
    if let Some(rule) = grammar
        .rules
        .iter()
        .skip(1)
        .filter(|rule| !rule.completes)
        .find(crosses)
    {
        let crossing = Diagnostic::error("this inner rule would take the path off the stack")
            .label(rule.span, "has a separator, and goes on after it");
        diagnostics.push(
            crossing.help(
                "write these nodes in the command's own rule, with `[ ]` around optional ones",
            ),
        );
    }
}

fn places(file: &File, plain: &PlainRules<'_>, terminals: &Terminals) -> Places {
    let place = |mention: &Mention| Some((terminals.known(mention)?, mention.span()));
    let ranked = file.precedences.iter().flat_map(|level| &level.1);
    let lender =
        |rule: &PlainRule<'_>| Some((rule.span, rule.written?.precedence.as_ref()?.span()));
    let mut lenders: Vec<_> = plain.rules.iter().filter_map(lender).collect();
    lenders.dedup();
    Places {
        word: file.word.as_ref().map(Word::span),
        prefixes: file.prefixes.as_ref().map(|prefixes| prefixes.0),
        layout: file.layout.map(|layout| layout.1),
        fallbacks: file.fallbacks.iter().filter_map(place).collect(),
        ranks: ranked.filter_map(place).collect(),
        lenders,
    }
}
