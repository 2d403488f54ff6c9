use crate::grammar::{END, Effect, Grammar, Method, Notation, RuleId, TerminalId};
use crate::limits;
use crate::read::testing::attempt;
use crate::read::tests::{assert_messages, rules};

fn yacc(text: &str) -> Grammar {
    crate::read::testing::grammar(text, Notation::Yacc)
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    assert_messages(text, Notation::Yacc, false, &[expected]);
}

#[track_caller]
fn assert_warned(text: &str, expected: &str) {
    assert_messages(text, Notation::Yacc, true, &[expected]);
}

fn names(grammar: &Grammar) -> Vec<&str> {
    grammar.terminals.iter().map(|t| t.name.as_str()).collect()
}

#[test]
fn every_feature_is_read() {
    let grammar = yacc(include_str!("../../../tests/data/every-feature.y"));
    let expected = [
        r"line -> sum '\n'",
        r"line -> error '\n'",
        "lines -> ε",
        "lines -> lines line",
        "sum -> sum '+' sum",
        "$@1 -> ε",
        "$@2 -> ε",
        "sum -> sum ARROW $@1 $@2 NUMBER",
        "sum -> '-' sum",
        "sum -> NAME \"==\" late",
    ];
    assert_eq!(rules(&grammar), expected);
    let reported = grammar
        .rules
        .pairs()
        .filter(|rule| rule.1.effect == Effect::Report);
    assert!(reported.map(|rule| rule.0.0).eq([1, 5, 6, 7, 9]));
    assert_eq!(
        names(&grammar).join(" "),
        "END error NUMBER NAME ARROW + - NEGATE \n == late"
    );
    assert_eq!(grammar.terminals[END].alias.as_deref(), Some("end of file"));
    assert_eq!(
        grammar.terminals[TerminalId(4)].precedence.unwrap().level,
        2
    );
    assert_eq!(grammar.rule_precedence(RuleId(9)).unwrap().level, 3);
    assert_eq!(grammar.nonterminals[grammar.start()].name, "lines");
    assert_eq!(grammar.error_token, Some(TerminalId(1)));
    assert_eq!(grammar.method, Some(Method::Ielr));
    assert_eq!(grammar.expect.shift_reduce, Some(0));
}

#[test]
fn host_code_may_hold_any_bracket() {
    let snippets = [
        r#"a = "\"}"; b = '\''; c = '"';"#,
        "/* } ' */ // } \\\n } \n",
        r#"auto s = R"x(")}" )x";"#,
        "int n = 1'000; }{",
        "cout <<% 3",
        "\n#error don't\n",
    ];
    for (index, code) in snippets.iter().enumerate() {
        let grammar = yacc(&format!("%%\ns: 'a' {{{code}}} | 'b';"));
        // The fourth closes its action and opens another.
        assert_eq!(rules(&grammar).len(), 2 + usize::from(index == 3), "{code}");
    }
}

#[test]
fn escapes_name_the_same_token_as_the_character() {
    let grammar = yacc(r#"%% s: 'A' '\101' '\x41' '\u0041' '\'' '\\' '\t' "a\"b";"#);
    assert_eq!(names(&grammar), ["$", "A", "'", "\\", "\t", "a\"b"]);
}

#[test]
fn tokens_that_read_alike_stay_apart() {
    let grammar = yacc("%token a\n%%\ns: a 'a' \"a\" 's' '$' 'b' \"b\";");
    assert_eq!(
        names(&grammar),
        ["$end", "a", "'a'", "\"a\"", "'s'", "$", "b", "\"b\""]
    );
}

#[test]
fn tokens_have_the_order_that_bison_gives_them() {
    let text = "%type <x> Q Z\n%left C B \"e\" 'x'\n%token B A 'x' E \"e\" A Z\n%left Q\n\
                %%\ns: 'y' H 'w' %prec P;\n%token H 'y';";
    assert_eq!(names(&yacc(text)).join(" "), "$ Q C E B A x Z w P H y");
}

#[test]
fn an_alias_may_be_used_before_it_is_declared() {
    let grammar = yacc("%left \"+\"\n%%\ne: e \"+\" e | e PLUS | 'x';\n%token PLUS \"+\";");
    assert_eq!(rules(&grammar)[..2], ["e -> e PLUS e", "e -> e PLUS"]);
    assert!(grammar.rule_precedence(RuleId(2)).is_some());
}

#[test]
fn default_precedence_can_be_turned_off() {
    let grammar = yacc("%no-default-prec %left 'a'\n%%\ns: 'a' | 'b' %prec 'a';");
    assert_eq!(
        [1, 2].map(|rule| grammar.rule_precedence(RuleId(rule)).is_some()),
        [false, true]
    );
}

#[test]
fn useless_rules_leave_no_gap_in_the_numbers() {
    let text = "%nterm none\n%%\ns: loop | only none | 'a' t;\nloop: {} loop;\nonly: 'o';\nt: 'b';";
    assert_eq!(rules(&yacc(text)), ["s -> 'a' t", "t -> 'b'"]);
    let expected = [
        "`loop` derives no sentence",
        "`none` has no rules",
        "`only` is never used",
    ];
    assert_messages(text, Notation::Yacc, true, &expected);
}

#[test]
fn what_would_change_the_language_gets_a_warning() {
    assert_warned(
        "%glr-parser %% s: 'a' %dprec 1 %merge <f>;",
        "no GLR parser",
    );
    assert_warned("%skeleton \"glr.c\" %% s: 'a';", "no GLR parser");
    assert_warned("%% s: %?{ ok } 'a';", "semantic predicate");
    assert_warned("%start s t %% s: t; t: 'a';", "only the first start symbol");
    assert_warned(
        "%define lr.default-reduction accepting %% s: 'a';",
        "is passed over",
    );
    assert_warned("%token A \"x\" B \"x\" %% s: A B;", "alias is passed over");
    assert_warned("%type <t> spare %% s: 'a';", "`spare` is not a token");
}

#[test]
fn mistakes_say_what_to_do() {
    assert_refused("", "has no rules");
    assert_refused("s: 'a';", "expected `%%` before the first rule");
    assert_refused("%% s: NUM;", "declare it with `%token NUM`");
    assert_refused("%token s %% s: 'a';", "both a token and a nonterminal");
    assert_refused("%token t %start t %% s: t;", "the start symbol is a token");
    assert_refused("%% s: s;", "`s` derives no sentence");
    assert_refused("%% s: 'a' { if (x) { ;", "this `{` is never closed");
    assert_refused("%{ int x;\n%% s: 'a';", "this `%{` is never closed");
    assert_refused("%% s: 'a' /* ;", "this `/*` is never closed");
    assert_refused("%% s: 'ab';", "exactly one character");
    assert_refused("%% s: '\\q';", "invalid escape");
    assert_refused("%% s: %empty 'a';", "not empty");
    assert_refused("%% s: 'a' %prec 'a' %prec 'b';", "only one `%prec`");
    assert_refused("%tokn A %% s: A;", "unknown declaration `%tokn`");
    assert_refused("%token A 5 B 5 %% s: A;", "two tokens have the number 5");
    assert_refused("%left A %left A %% s: A;", "already has a precedence");
    assert_refused("%expect 99999999999 %% s: 'a';", "32 bits");
    assert_refused("%define lr.type slow %% s: 'a';", "`canonical-lr`");
}

#[test]
fn each_mistake_is_reported_once() {
    let (_, messages) = attempt(
        "%%\ns: ‘a’ t;\nt: 'b' 7 'c';\nu: %prec;".as_bytes(),
        Notation::Yacc,
    );
    assert_eq!(messages.matches("error: ").count(), 3, "{messages}");
}

#[test]
fn pasted_characters_work_or_are_named() {
    assert_eq!(rules(&yacc("%%\ns:\u{a0}'a';")), ["s -> 'a'"]);
    assert_refused("%% s: “if”;", "(U+201C, left double quotation mark)");
    assert_refused(
        "%% s: 'a’;",
        "right single quotation mark) does not close it",
    );
    assert_refused("%% s → 'a';", "arrows belong in a `.bnf` file");
    assert_refused("%% s: ϵ;", "lunate epsilon");
}

#[test]
fn nesting_in_host_code_takes_no_stack() {
    let (open, close) = ("{".repeat(200_000), "}".repeat(200_000));
    assert_eq!(rules(&yacc(&format!("%% s: {open}{close}"))), ["s -> ε"]);
}

#[test]
fn reading_stops_at_a_limit() {
    let alternatives = |count: usize| format!("%% s:{}", "|".repeat(count - 1));
    assert_eq!(
        rules(&yacc(&alternatives(limits::RULES))).len(),
        limits::RULES
    );
    assert_refused(&alternatives(limits::RULES + 1), "more than 16000 rules");
    assert_refused(&alternatives(1 << 20), "more than 16000 rules");
    let tokens: String = (0..4 * limits::SYMBOLS)
        .map(|n| format!("t{n}\n"))
        .collect();
    assert_refused(&format!("%token {tokens}"), "more than 8000 symbols");
    assert_refused(&"@\n".repeat(1 << 15), "more errors");
}
