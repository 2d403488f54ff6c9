//! `report`: one HTML page that needs no other file and no network.

mod data;
mod html;
mod layout;
mod picture;

use serde_json::Value;

use super::{classify, conflicts, precedence, sets, words};
use crate::automaton::Table;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{ACCEPT_RULE, Grammar, Method, Symbol};
use html::escape;

/// The blob's sections and their bytes, or why there is no blob.
pub type Bytes = Result<Vec<(&'static str, usize)>, String>;

/// A larger grammar gets its precedence relations only if it uses that method.
const MOST_RELATED_TERMINALS: usize = 40;

struct Section {
    id: &'static str,
    title: &'static str,
    body: String,
}

pub fn page(
    source: &Source,
    grammar: &Grammar,
    table: &Table,
    method: Method,
    bytes: &Bytes,
) -> String {
    let section = |id, title, body| Some(Section { id, title, body });
    let sections = [
        section("automaton", "Automaton", automaton(grammar, table)),
        explanations(source, grammar, table)
            .and_then(|body| section("conflicts", "Conflicts", body)),
        section("table", "Table", include_str!("table.html").to_owned()),
        section("classes", "Classes", classes(grammar)),
        section("grammar", "Grammar", rules(source, grammar)),
        section("sets", "Sets", first_and_follow(grammar)),
        relations(grammar, method).and_then(|body| section("precedence", "Precedence", body)),
        section("bytes", "Bytes", blob(bytes)),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for Section {
        id,
        title,
        body: content,
    } in sections.iter().flatten()
    {
        links += &format!(r##"<a href="#{id}">{title}</a>"##);
        body += &format!("<section id=\"{id}\">\n<h2>{title}</h2>\n{content}\n</section>\n");
    }
    format!(
        include_str!("page.html"),
        name = escape(&source.name),
        style = include_str!("page.css"),
        links = links,
        figures = figures(grammar, table, bytes),
        sections = body,
        data = data::json(grammar, table),
        script = include_str!("page.js"),
    )
}

fn figures(grammar: &Grammar, table: &Table, bytes: &Bytes) -> String {
    let counts = table.counts();
    let figure = |number: usize, label: &str, bad: bool| {
        let class = if bad && number > 0 {
            "card bad"
        } else {
            "card"
        };
        format!(r#"<div class="{class}"><b>{number}</b>{label}</div>"#)
    };
    let mut figures = vec![
        figure(
            table.state_count(),
            &format!("{} states", words::method(table.method())),
            false,
        ),
        figure(grammar.rules.len() - 1, "rules", false),
        figure(grammar.terminals.len() - 1, "terminals", false),
        figure(grammar.nonterminals.len() - 1, "nonterminals", false),
        figure(counts.shift_reduce, "shift/reduce", true),
        figure(counts.reduce_reduce, "reduce/reduce", true),
    ];
    figures.extend(bytes.iter().map(|parts| {
        figure(
            parts.iter().map(|part| part.1).sum(),
            "bytes of blob",
            false,
        )
    }));
    figures.concat()
}

fn automaton(grammar: &Grammar, table: &Table) -> String {
    let picture = picture::draw(grammar, table);
    let legend = match picture.complete {
        true => "A box holds a state's kernel. Dashed transitions lead back.",
        false => "Drawn: one shortest way to each state, and all transitions of the selected one.",
    };
    format!(
        include_str!("automaton.html"),
        legend = legend,
        svg = picture.svg
    )
}

fn explanations(source: &Source, grammar: &Grammar, table: &Table) -> Option<String> {
    let explanations = conflicts::explain(grammar, table);
    let details = explanations.iter().enumerate().map(|(index, explanation)| {
        let links: Vec<_> = explanation.states.iter().copied().map(html::state_link).collect();
        format!(
            "<details class=\"card\"{}><summary>{}</summary><p>Go to state {}</p><pre>{}</pre></details>\n",
            if index == 0 { " open" } else { "" },
            escape(&explanation.diagnostic.message),
            links.join(", "),
            escape(explanation.diagnostic.render(source, false).split_once('\n').unwrap_or_default().1),
        )
    });
    (!explanations.is_empty()).then(|| details.collect())
}

fn classes(grammar: &Grammar) -> String {
    let rows = classify::classify(grammar).into_iter().map(|class| {
        let (title, answer, reason) = (class.title, class.answer(), escape(&class.reason.unwrap_or_default()));
        format!(r#"<tr><th>{title}</th><td><span class="{answer}">{answer}</span></td><td class="reason mono">{reason}</td></tr>"#)
    });
    html::table("", &["Class", "Member", "Reason"], rows)
}

fn rules(source: &Source, grammar: &Grammar) -> String {
    let line_ends: Vec<_> = source.text.match_indices('\n').map(|(at, _)| at).collect();
    let rows = grammar.rules.pairs().map(|(id, rule)| {
        let body: Vec<_> = rule.body.iter().map(|&symbol| html::symbol(grammar, symbol)).collect();
        let body = if body.is_empty() { "ε".to_owned() } else { body.join(" ") };
        let head = html::symbol(grammar, Symbol::Nonterminal(rule.head));
        let line = match id {
            ACCEPT_RULE => String::new(),
            _ => escape(&source.describe_line(line_ends.partition_point(|&end| end < rule.span.start) + 1)),
        };
        format!(r#"<tr id="rule-{0}"><td class="number">{0}</td><td>{head} → {body}</td><td class="number faint">{line}</td></tr>"#, id.0)
    });
    let text = escape(&source.text.replace('\t', "    "));
    html::table("mono", &["No.", "Rule", "Line"], rows)
        + &format!(
            r#"<details class="card"><summary>Source</summary><pre class="scroll">{text}</pre></details>"#
        )
}

fn first_and_follow(grammar: &Grammar) -> String {
    let rows = sets::rows(grammar, |symbol| grammar.spelling(symbol))
        .into_iter()
        .map(|row| {
            let [first, follow] = [row.first, row.follow].map(|set| html::tokens(&set.join(" ")));
            format!(
                "<tr><td>{}</td><td>{first}</td><td>{follow}</td></tr>",
                escape(&row.nonterminal)
            )
        });
    html::table("mono", &["Nonterminal", "FIRST", "FOLLOW"], rows)
}

/// The relation matrix with f beside it and g below, if the grammar has them.
fn relations(grammar: &Grammar, method: Method) -> Option<String> {
    if method != Method::Precedence && grammar.terminals.len() > MOST_RELATED_TERMINALS {
        return None;
    }
    let shown = precedence::json(grammar, &mut Diagnostics::default()).ok()?;
    let names: Vec<_> = shown["relations"]
        .as_object()?
        .keys()
        .map(String::as_str)
        .collect();
    let cell = |value: &Value| match value {
        Value::Null => "<td></td>".to_owned(),
        Value::String(relation) => format!("<td>{}</td>", escape(relation)),
        number => format!("<td><b>{}</b></td>", escape(&number.to_string())),
    };
    let row = |heading: String, cells: &Value, last: &Value| {
        let cells: String = names.iter().map(|&name| cell(&cells[name])).collect();
        format!("<tr><th>{heading}</th>{cells}{}</tr>", cell(last))
    };
    let rows = names.iter().map(|&name| {
        row(
            html::tokens(name),
            &shown["relations"][name],
            &shown["f"][name],
        )
    });
    let rows = rows.chain([row("g".to_owned(), &shown["g"], &Value::Null)]);
    Some(html::table(
        "matrix mono",
        &[&[""], &names[..], &["f"]].concat(),
        rows,
    ))
}

fn blob(bytes: &Bytes) -> String {
    let parts = match bytes {
        Ok(parts) => parts,
        Err(reason) => {
            return format!(
                r#"<p>There is no blob.</p><pre class="card">{}</pre>"#,
                escape(reason)
            );
        }
    };
    let total: usize = parts.iter().map(|part| part.1).sum();
    let rows = parts.iter().filter(|part| part.1 > 0).map(|(name, size)| {
        let share = format!("{:.1}%", 100.0 * *size as f64 / total as f64);
        format!(
            r#"<tr><td>{}</td><td class="number">{size}</td><td class="number faint">{share}</td><td class="bar"><div style="width:{share}"></div></td></tr>"#,
            escape(name)
        )
    });
    html::table("", &["Section", "Bytes", "Share", ""], rows)
}
