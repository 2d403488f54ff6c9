//! `convert`, by round trips and against bison.

use super::*;

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn figures(grammar: &Path) -> [usize; 3] {
    let table = text("show table", grammar);
    let headline = table.lines().next().unwrap();
    ["state", "shift/reduce", "reduce/reduce"].map(|noun| number_before(headline, noun))
}

fn number_before(line: &str, noun: &str) -> usize {
    let before = line
        .split_once(&format!(" {noun}"))
        .map(|(before, _)| before);
    before.map_or(0, |before| {
        before.rsplit(' ').next().unwrap().parse().unwrap()
    })
}

fn figures_by_bison(grammar: &Path) -> [usize; 3] {
    succeed(
        Command::new("bison")
            .args(["--report=state", "-o"])
            .arg(grammar.with_extension("c"))
            .arg(grammar)
            .env("LC_ALL", "C"),
    );
    let report = std::fs::read_to_string(grammar.with_extension("output")).unwrap();
    let (conflicts, states): (Vec<_>, Vec<_>) = report
        .lines()
        .filter(|line| line.starts_with("State "))
        .partition(|line| line.contains("conflicts"));
    let count = |kind| conflicts.iter().map(|line| number_before(line, kind)).sum();
    // bison has one more state, after the end marker.
    [
        states.len() - 1,
        count("shift/reduce"),
        count("reduce/reduce"),
    ]
}

fn convert(grammar: &Path, target: &str, folder: &Path) -> PathBuf {
    let extension = if target == "yacc" { "y" } else { target };
    write(
        folder,
        &format!("converted.{extension}"),
        &text(&format!("convert --to {target}"), grammar),
    )
}

fn keeps_its_figures(grammar: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let wanted = figures(grammar);
    for target in ["bnf", "lr", "yacc"] {
        let converted = convert(grammar, target, folder.path());
        assert_eq!(
            figures(&converted),
            wanted,
            "{} to {target}",
            grammar.display()
        );
    }
    assert_eq!(
        figures_by_bison(&folder.path().join("converted.y")),
        wanted,
        "{}",
        grammar.display()
    );
}

#[test]
fn textbook_grammars_keep_their_figures() {
    files(&textbook_folder(), "bnf")
        .iter()
        .for_each(|grammar| keeps_its_figures(grammar));
}

#[test]
#[ignore = "needs LR_YACC_CORPUS"]
fn real_yacc_grammars_keep_their_figures() {
    let corpus = std::env::var_os("LR_YACC_CORPUS").expect("LR_YACC_CORPUS is set");
    let grammars = files(Path::new(&corpus), "y").into_iter();
    // The largest files would take most of the time.
    grammars
        .filter(|path| path.metadata().unwrap().len() < 50_000)
        .for_each(|grammar| keeps_its_figures(&grammar));
}

#[test]
fn awkward_names_keep_their_figures() {
    let folder = tempfile::tempdir().unwrap();
    keeps_its_figures(&awkward_grammar(folder.path()));
    keeps_its_figures(&write(
        folder.path(),
        "clash.bnf",
        "E' -> E_prime error if IF <= LESS_EQUAL as $ é\nE_prime -> YYEOF | true\ntrue -> 1 | 12",
    ));
    keeps_its_figures(&write(
        folder.path(),
        "marks.y",
        "%token a-b a_b a.b\n%%\ns: a-b '|' '\\n' { f(); } a_b ' ' a.b 's' \"->\" '\\1' | error '#';",
    ));
}

#[test]
fn a_round_trip_gives_the_same_text() {
    let folder = tempfile::tempdir().unwrap();
    let original = "%nonassoc <\n%left + -\n%precedence NEG\nS -> E | ε\nE -> E < E | E + E | E - E | - E %prec NEG | ( E ) | id\n";
    let mut grammar = write(folder.path(), "original.bnf", original);
    for target in ["yacc", "lr", "bnf"] {
        grammar = convert(&grammar, target, folder.path());
    }
    assert_eq!(std::fs::read_to_string(grammar).unwrap(), original);
}

#[test]
fn what_the_target_cannot_hold_is_said() {
    let folder = tempfile::tempdir().unwrap();
    let notes = |name, grammar, target| {
        run(&mut command(
            &format!("convert --to {target}"),
            &write(folder.path(), name, grammar),
        ))
        .2
    };
    let said = notes(
        "a.y",
        "%token N\n%%\ne: e '+' e { add(); } | N | error;",
        "lr",
    );
    for loss in [
        "host code",
        "`error` becomes an ordinary token",
        "no pattern",
        "1 shift/reduce conflict",
    ] {
        assert!(said.contains(loss), "{loss} in {said}");
    }
    assert_eq!(
        notes("b.bnf", "E -> i E'\nE' -> + E | ε", "yacc"),
        "note: some symbols need new names: `E'` is `E_prime`\n"
    );
    assert_eq!(notes("c.bnf", "E -> E + i | i", "lr"), "");
}

#[test]
fn the_ready_grammars_keep_their_figures() {
    let ready = project().join("grammars");
    files(&ready, "lr")
        .iter()
        .for_each(|grammar| keeps_its_figures(grammar));
}

#[test]
fn an_operator_grammar_keeps_the_declarations_and_actions_of_its_lr_file() {
    let folder = tempfile::tempdir().unwrap();
    let original = r##"%token N /[0-9]+/
  # hexadecimal
  | "#" /[a-f]+/ base 16
  as i32
%record line "\n"
%commit ";"
line : v=e u=unit? => print(v, u)? | "\xFF" k=level l=level %accept => levels(k, l) ;
level : "lo" => -0.5 | "hi" => 2 ;
unit : "m" => 'm' ;
e as i32 : a=e o=op b=n => apply(a, o, b) | n ;
op : "+" => 1 | times ; times : "*" => 2 ; n : N ;
"##;
    let original = write(folder.path(), "original.lr", original);
    let converted = write(
        folder.path(),
        "converted.lr",
        &text("convert --operator", &original),
    );
    assert_eq!(json("classify", &converted)["operator"], true);
    let input = folder.path().join("input");
    std::fs::write(&input, b"1+#a*2m;3\n\xfflohi").unwrap();
    let wanted =
        "ok print(apply(apply(1, 1, 10), 2, 2), \"m\") print(3, null)\nok levels(-0.5, 2)\n";
    for grammar in [original, converted] {
        assert_eq!(succeed(command("parse", &grammar).arg(&input)), wanted);
    }
}

#[test]
fn actions_are_dropped_if_one_would_have_to_move() {
    let folder = tempfile::tempdir().unwrap();
    let original = r#"s : x x => both() ; x : "a" => a() | "b" ;"#;
    let original = write(folder.path(), "original.lr", original);
    let (status, converted, said) = run(&mut command("convert --operator", &original));
    assert!(status == 0 && said.contains("has no actions") && !converted.contains("=>"));
}

#[test]
fn a_shell_keeps_one_token_for_each_keyword_and_says_what_is_lost() {
    let shell = project().join("grammars/shell.lr");
    let (status, yacc, notes) = run(&mut command("convert --to yacc", &shell));
    assert_eq!(status, 0);
    assert!(
        notes.contains("options may then repeat") && notes.contains("`~`"),
        "{notes}"
    );
    let folder = tempfile::tempdir().unwrap();
    let converted = write(folder.path(), "shell.y", &yacc);
    assert_eq!(run(&mut command("check", &converted)).2, "");
    assert_eq!(figures_by_bison(&converted)[1..], [0, 0]);
}

#[test]
fn binary_literals_are_written_as_yacc_can_read_them() {
    let mavlink = project().join("grammars/mavlink.lr");
    let (status, yacc, notes) = run(&mut command("convert --to yacc", &mavlink));
    assert_eq!(status, 0);
    assert!(
        notes.contains("lengths are left out") && !notes.contains("`~`"),
        "{notes}"
    );
    let folder = tempfile::tempdir().unwrap();
    let converted = write(folder.path(), "mavlink.y", &yacc);
    assert_eq!(run(&mut command("check", &converted)).2, "");
    assert_eq!(figures_by_bison(&converted)[1..], [0, 0]);
}
