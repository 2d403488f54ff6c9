//! What a hint suggests must compile.

use super::*;
use crate::grammar::Layout;

/// Each case is a grammar with a mistake between `«` and `»`, and the text that mends it, of which
/// the part between those marks is quoted from the first hint.
#[track_caller]
fn each_mends(cases: &[(&str, &str)]) {
    fn marked(text: &str) -> [&str; 3] {
        let (front, rest) = text.split_once('«').unwrap();
        let (inside, back) = rest.split_once('»').unwrap();
        [front, inside, back]
    }
    let messages = |text: String| {
        let int = text.contains("INT") && !text.contains("%token INT");
        let declaration = if int {
            "%token INT /[0-9]+/ as u32"
        } else {
            ""
        };
        attempt(&format!("{declaration}\n{text}"), Options::default()).1
    };
    for (text, remedy) in cases {
        let ([front, mistake, back], remedy) = (marked(text), marked(remedy));
        let said = messages([front, mistake, back].concat());
        let hints: Vec<_> = said.split("= help: ").skip(1).collect();
        let quotes = |hint: &str| hint.lines().next().unwrap().contains(remedy[1]);
        assert!(hints.len() == 1 && quotes(hints[0]), "{text}\n{said}");
        let mended = [front, &remedy.concat(), back].concat();
        assert_eq!(messages(mended.clone()), "", "{mended}");
    }
}

#[test]
fn hints_for_a_label_with_no_value() {
    each_mends(&[
        (
            r#"c : «m=("fast"|"slow")» => f(m) ;"#,
            r#"«m=("fast" => 0 | "slow" => 1)»"#,
        ),
        (
            r#"c : «m=["a" "b"+|'"']» => f(m) ;"#,
            r#"«m=["a" "b"+ => 0 | '"' => 1]»"#,
        ),
        (r#"c : «m=("a"|)» => f(m) ;"#, r#"«m=("a" => 0 | => 1)»"#),
        (
            r#"c : «m=("a"|"b")?» => f(m) ;"#,
            r#"«m=("a" => 0 | "b" => 1)?»"#,
        ),
        (r#"c : «v="\xB5"?» => f(v) ;"#, r#"«v=("\xB5" => true)?»"#),
        ("%token V \"-v\"\nc : «v=V» => f(v) ;", "«v=(V => true)»"),
        ("%token N /[0-9]+/ «»\nc : n=N? => f(n) ;", "«as u32»"),
        (r#"c : m=m => f(m) ; m : "a" «» ;"#, "«=> 1»"),
        (r#"c : m=m? => f(m) ; «m :» "a" => a() ;"#, "«m as u32 :»"),
        (
            r#"c : m=«("a" => a()) => f(m) ;»"#,
            r#"choice => f(m) ; «choice as u32 :» "a" => a() ;"#,
        ),
    ]);
}

#[test]
fn hints_for_a_labelled_list() {
    each_mends(&[
        ("c : «d=INT+ => f(d)» ;", "«(d=INT => item(d))+» => f()"),
        ("c : «d=INT*» => f() ;", "«(d=INT => item(d))*»"),
        (r#"c : «d="x"+» ;"#, r#"«("x" => item())+»"#),
        (r#"c : «d=("," INT)*» ;"#, r#"«(d=("," INT) => item(d))*»"#),
        (
            r#"c : «d=("a"|"b")+» ;"#,
            r#"«(d=("a" => 0 | "b" => 1) => item(d))+»"#,
        ),
    ]);
}

#[test]
fn hints_for_actions_and_types() {
    each_mends(&[
        ("c : INT => «go» ;", "«go()»"),
        ("c : value=INT => f(«valeu») ;", "«value»"),
        ("c : [«cuont»=INT] => f(count = 1) ;", "«count»"),
        (r#"c : ("-n" n=INT «»)* ;"#, "«=> item(n)»"),
        ("c : n=INT => f(n, «n») ;", "«other = n»"),
        ("c : n=INT? => f(n: «u32») ;", "«u32?»"),
        (r#"c : "a" => f(«n» = none) ;"#, "«n: u32?»"),
        ("c : «n=INT?» => f(n = 1) ;", "«[n=»INT]"),
        (r#"c : INT | «""» ;"#, "«%empty»"),
        ("«my-rule» : INT ;", "«my_rule»"),
        ("c : «led» INT ;", r#"«"led"»"#),
        (
            r#"c : «("a" => a() | "b" => 1) ;»"#,
            r#"v=choice => f(v) ; «choice as u32 :» "a" => a() | "b" => 1 ;"#,
        ),
    ]);
}

#[test]
fn hints_for_tokens_and_directives() {
    each_mends(&[
        ("«%skp» \" \"\nc : INT ;", "«%skip»"),
        ("%token T «/[a-f]+/i»\nc : T ;", "«/(?i)[a-f]+/»"),
        ("%token T «/\".*?\"/»\nc : T ;", "«/\"[^\"]*\"/»"),
        ("%token T /«\\p{Greek}»/\nc : T ;", "«(?u:\\p{Greek})»"),
        ("%token T /«\u{2212}»1/\nc : T ;", "«(?u:\\u{2212})»"),
        (
            "%token T «/#H[0-9A-F]+/» as u8\nc : T ;",
            "«\"#H\" /[0-9A-F]+/ base 16»",
        ),
        (
            "%token T «/[a-z]+/ doubled» as text(8)\nc : T ;",
            "«\"'\" /([^']|'')*/ \"'\" doubled»",
        ),
        (
            "%token T «'<' /a/ '>' escapes» as text(8)\nc : T ;",
            r#"«"\"" /([^"\\]|\\.)*/ "\"" escapes»"#,
        ),
        ("%token T /[a-z]{5}/ as «text(4)»\nc : T ;", "«text(5)»"),
        ("%token T /1/ «as text»\nc : T ;", "«as text(16)»"),
        (
            "%skip \" \"\n%token T «/[0-9]{1,3}/» as u8\nc : T T ;",
            "«/[0-9]+/»",
        ),
        (
            "%skip / +/\n%token T «/(?s)./ as char»\nc : \"=\" T ;",
            "«/(?s)./ bytes big as u8»",
        ),
        (
            "«%token state /on/ as bool»\nc : on=state => f(on) ;",
            "%start c\n«state : \"on\" => true | \"off\" => false ;»",
        ),
        ("«%word /[A-Z]+/»\nc : \"go\" ;", "«%word /\\w+/»"),
        ("%mnemonics\nc : «\"voltage\"» ;", "«\"VOLTage\"»"),
        ("«%text 500»\nc : INT ;", "«%reserve text 500»"),
        (
            "%token C /[0-9]+/ as checksum\n«»\nc : C ;",
            "«%checksum xor»",
        ),
        (
            "%checksum sum16\nc : INT «;»",
            "CHECK ;\n«%token CHECK \"*\" /[0-9A-F]{4}/ base 16 as checksum»",
        ),
        (
            "«»\ncommand : INT %accept ;",
            "%token EOL /\\n/\n«%record command EOL»",
        ),
        (
            "%record c \"!\"\n%path \":\"\n«»\nc : INT \":\" INT ;",
            "«%commit \";\"»",
        ),
        (
            "%stack 8\n«»\ne : e \"\\xB5\" e | \"(\" e \")\" | INT ;",
            "«%left \"\\xb5\"»",
        ),
    ]);
}

#[test]
fn tables_that_are_too_large_in_one_layout_fit_the_suggested_one() {
    let words = (0..700).map(|number| format!("\"k{number}\" \"v{number}\""));
    let rules = format!("c : {} ;", Vec::from_iter(words).join(" | "));
    let with = |layout| Options {
        layout: Some(layout),
        ..Options::default()
    };
    let in_file = format!("%tables dense\n{rules}");
    let said = attempt(&in_file, Options::default()).1;
    assert!(said.contains("use `%tables fast`"), "{said}");
    let said = attempt(&rules, with(Layout::Dense)).1;
    assert!(said.contains("use `--tables fast`"), "{said}");
    assert_eq!(attempt(&in_file, with(Layout::Fast)).1, "");
}

#[test]
fn no_layout_is_suggested_for_a_lexer_that_fits_none() {
    let options = Options {
        layout: Some(Layout::Compact),
        ..Options::default()
    };
    let said = attempt("%token W /(?u:\\w){10}/\nc : W ;", options).1;
    let advice = "help: use fewer keywords, smaller counts and smaller Unicode classes";
    assert!(said.contains(advice), "{said}");
}
