//! Enums, options, lists, floats, units, blanks and prefixes.

use super::{assert_changes, assert_proven, edited, texts};

const SHELL: &str = r#"
%skip   / +/
%spaced
%prefixes
%word   /[-a-z]+/
%token  INT    /[0-9]+/                       as u32
%token  BYTE   /[0-9]+/                       as u8
%token  GAIN   /[0-9]+(\.[0-9]+)?(e[0-9]+)?/  as f64
%token  NAME   /[a-z]+/                       as text(8)
%record command "\n"
%enum   Mode fast slow off
command : "mode" [mode=Mode]                        => mode(mode = Mode.slow)
        | "scan" { [loud="-v"] ["-n" count=INT] }   => scan(loud, count = 1)
        | "write" data=BYTE{1..=4}                  => write(data)
        | "gain" gain=GAIN                          => gain(gain)
        | "wait" time=delay                         => wait(time)
        | "led" index=INT                           => led(index: u8 in 1..=4)
        | "echo" [text=NAME]                        => echo(text = "hi")
        | "duty" n=INT ~? "pc"                      => duty(n)
        | "status"                                  => status() ;
delay as u32 : n=INT "ms" => n | n=INT "s" => n * 1000 ;
"#;

#[test]
fn each_kind_of_change_gets_a_shortest_input() {
    assert_changes(
        SHELL,
        &[
            ("Mode.slow", "Mode.off", "m"),
            ("fast slow off", "fast slow", "m o"),
            ("fast slow off", "fast slow off forced", "m f"),
            ("count = 1", "count = 2", "sc"),
            (r#"["-n" count=INT]"#, r#"("-n" count=INT)"#, "sc"),
            (
                r#"{ [loud="-v"] ["-n" count=INT] }"#,
                r#"[loud="-v"] ["-n" count=INT]"#,
                "sc -n 1 -v",
            ),
            ("{1..=4}", "{1..=3}", "wr 1 1 1 1"),
            ("{1..=4}", "{2..=4}", "wr 1"),
            ("as f64", "as f32", "g 1e39"),
            ("* 1000", "* 1024", "wa 1 s"),
            ("* 1000", "", "wa 1 s"),
            ("1..=4)", "1..=3)", "l 4"),
            (r#""hi""#, r#""ho""#, "e"),
            ("~?", "", "d 1p"),
            ("~?", "~", "d 1 p"),
            (r#"| "status""#, r#"| "stop" => stop() | "status""#, "st"),
            ("%prefixes", r#"%prefixes except "status""#, "st"),
        ],
    );
    let spaced = SHELL.replace("%spaced", "");
    assert_changes(&spaced, &[("%prefixes", "%prefixes\n%spaced", "l1")]);
}

#[test]
fn additions_are_proven_harmless() {
    assert_proven(
        SHELL,
        &[
            ("fast slow off", "off boost slow fast"),
            (
                r#"[loud="-v"] ["-n" count=INT]"#,
                r#"["-q"] ["-n" count=INT] [loud=("-v" | "-verbose")]"#,
            ),
            ("{1..=4}", "{0..=4}"),
            ("* 1000", r#"* 1000 | n=INT "h" => n * 3600000"#),
            ("1..=4)", "0..=9)"),
            ("%spaced", ""),
            (r#"| "status""#, r#"| "halt" => halt() | "status""#),
        ],
    );
}

#[test]
fn a_longer_list_is_a_change_only_if_it_takes_the_room_of_a_number() {
    let changes = texts(&edited(SHELL, "{1..=4}", "{1..=16}").changes.listed);
    assert!(changes[0].contains("0000000000"), "{changes:?}");
    let text = "%skip / +/\n%token N /[0-9]+/ as u8\nc : data=N{1..=4} => write(data) ;";
    assert_proven(text, &[("{1..=4}", "{1..=16}")]);
}

#[test]
fn a_command_with_many_options_is_searched() {
    let options = String::from_iter(('a'..='t').map(|it| format!("[{it}=\"{it}\"] ")));
    let labels = Vec::from_iter(('a'..='t').map(String::from)).join(", ");
    let text = format!("c : \"x\" {{ {options} \"z\" }} => x({labels}) ;");
    assert_changes(&text, &[("t=\"t\"", "t=\"u\"", "xtz")]);
    assert!(edited(&text, " ;", " | \"y\" => y() ;").searched.is_some());
}
