//! Types at the runtime's console, and reads a model of the terminal's screen.

use std::fmt;

use lr_compile::{Build, Format};
use lr_core_nostd::console::Console;
use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Value};
use lr_core_nostd::{Accepted, Blob, ErrorKind, Rejection};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1bOB";
const LEFT: &str = "\x1b[D";
/// Not typed: the harness reports lost bytes in its place.
const GAP: u8 = 0xFE;

#[derive(Default)]
struct Device {
    rows: Vec<String>,
    row: Vec<char>,
    column: usize,
    calls: usize,
    accepted: usize,
    rejected: usize,
}

impl Device {
    /// The cursor's row, up to the cursor or to its last character.
    fn line(&self) -> String {
        let filled = self.row.iter().rposition(|&c| c != ' ');
        let end = self.column.max(filled.map_or(0, |last| last + 1));
        self.row[..end].iter().collect()
    }
}

impl fmt::Write for Device {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            match character {
                '\x07' => {}
                '\x08' => self.column -= 1,
                '\r' => self.column = 0,
                '\n' => {
                    self.rows.push(self.line());
                    self.row.clear();
                }
                _ => {
                    assert!(!character.is_control());
                    self.row.resize(self.row.len().max(self.column + 1), ' ');
                    self.row[self.column] = character;
                    self.column += 1;
                }
            }
        }
        Ok(())
    }
}

impl Handler for Device {
    fn call(&mut self, _: usize, _: Args<'_>) -> Result<Value, ErrorKind> {
        self.calls += 1;
        Ok(Value::ZERO)
    }

    fn accepted(&mut self, _: Accepted) {
        self.accepted += 1;
    }

    fn rejected(&mut self, _: &Rejection<'_>) {
        self.rejected += 1;
    }
}

struct Language(Vec<u8>);

impl Language {
    fn ready(name: &str) -> Self {
        Self(Build::new(format!("../grammars/{name}.lr")).blob().unwrap())
    }

    fn new(text: &str) -> Self {
        Self::built(text, |build| build)
    }

    fn built(text: &str, set_up: impl FnOnce(Build) -> Build) -> Self {
        let file = tempfile::NamedTempFile::with_suffix(".lr").unwrap();
        std::fs::write(&file, text).unwrap();
        Self(set_up(Build::new(file.path())).blob().unwrap())
    }

    fn with_parser<R>(&self, run: impl FnOnce(&mut Parser<'_>) -> R) -> R {
        let (mut stack, mut text) = ([Slot::EMPTY; 64], [0; 256]);
        let blob = Blob::open(&self.0).unwrap();
        run(&mut Parser::with_memory(blob, &mut stack, &mut text).unwrap())
    }

    fn typed(&self, keys: impl AsRef<[u8]>) -> Device {
        let (mut console, mut device) = (Console::<32, 24>::new("> "), Device::default());
        console.prompt(&mut device);
        self.with_parser(|parser| {
            for &key in keys.as_ref() {
                if key == GAP {
                    console.overrun(&mut device);
                } else if console.feed(key, parser, &mut device) {
                    console.prompt(&mut device);
                }
                assert!(parser.is_idle());
            }
        });
        device
    }

    /// That a Tab after `keys` lists this.
    #[track_caller]
    fn lists(&self, keys: &str, list: &str) {
        assert_eq!(
            self.typed(format!("{keys}\t")).rows[1..],
            [list],
            "{keys:?}"
        );
    }

    #[track_caller]
    fn refuses(&self, line: &str, message: &str) {
        let rows = self.typed(format!("{line}\r")).rows;
        assert_eq!(rows[2..], [format!("error: {message}")], "{line:?}");
    }

    #[track_caller]
    fn leaves(&self, keys: &str, line: &str) {
        assert_eq!(self.typed(keys).line(), format!("> {line}"), "{keys:?}");
    }
}

#[test]
fn tab_adds_what_the_keywords_share() {
    let console = Language::ready("console");
    console.leaves("l\t", "led ");
    console.leaves("L\t1\t\tF\t", "LED 1 oFF");
    console.leaves("res\t", "reset");
    console.leaves("pwm 1\t", "pwm 1,");
    console.leaves("help p\t", "help pwm ");
    console.leaves(&format!("l 1 on{}\t", LEFT.repeat(5)), "led 1 on");
    for unchanged in ["get o", "say \"o", "ledo", "nonsense o", "s"] {
        console.leaves(&format!("{unchanged}\t"), unchanged);
    }
    let scpi = Language::ready("scpi");
    scpi.leaves("*i\t\t", "*idn?");
    scpi.leaves("MEAS\t\tV\t", "MEASURE:VOLTAGE");
    scpi.leaves("volt 5k\t", "volt 5kv");
    scpi.leaves("trig:del 1;co\t", "trig:del 1;count ");
}

#[test]
fn tab_lists_exactly_what_the_parser_expects() {
    let console = Language::ready("console");
    assert_eq!(console.typed("s\t").rows, ["> s", "set  say"]);
    assert_eq!(console.typed("led 1 o\t").rows[1], "on  off");
    for start in ["", "pwm 1, (", "pwm 1, (2 ", "set a = 1 + b "] {
        let expected: Vec<_> = console.with_parser(|parser| {
            parser.feed(start.as_bytes(), &mut Device::default());
            let names = parser.expected().map(|token| match token.name().unwrap() {
                name if token.is_literal() => name.to_owned(),
                "EOL" => "<Enter>".to_owned(),
                name => format!("<{name}>"),
            });
            names.collect()
        });
        let rows = console.typed(format!("{start}\t")).rows;
        assert_eq!(rows[1..], [expected.join("  ")]);
    }
}

const LABELLED: &str = r#"
%skip " "
%token INT /[0-9]+/ as u32
%token NAME /[a-z]+/ as text(8)
%token QUOTED "'" /[^'\n]*/ "'" as text(8)
%token PIN "P" /[0-9]/ as u8
%record c "\n"
c
  ## Only these labels are in a usage line.
  : "read" bus=INT "," count=INT => read(bus, count)
  | "sleep" time=duration => sleep(time)
  | "say" text=(NAME | QUOTED) => say(text)
  | "pin" pin=PIN => pin(pin)
  | "skip" INT => skip()
  | "a" left=INT => both(n = left) | "b" right=INT => both(n = right)
  | "x" one=INT "!" => one(one) | "x" other=INT "?" => other(other) ;
duration : n=INT "ms" => n | n=INT "s" => n * 1000 ;
"#;

#[test]
fn a_token_is_called_by_its_label_in_every_layout() {
    let settings = [
        "%tables fast",
        "%tables compact",
        "%tables dense",
        "%method clr",
        "%method precedence",
    ];
    for setting in settings {
        let language = Language::new(&format!("{setting}{LABELLED}"));
        language.lists("read ", "<bus>");
        language.lists("read 1, ", "<count>");
        language.refuses("read 1, x", "expected <count>");
        language.lists("sleep ", "<time>");
        language.lists("say ", "<text>");
        language.lists("pin ", "<PIN>");
        language.lists("skip ", "<INT>");
        // Two rules disagree, and so do two states that have been merged.
        language.lists("x ", "<INT>");
        language.lists("a ", "<INT>");
        assert_eq!(language.typed("help\r").rows.len(), 1 + 1);
    }
}

#[test]
fn tables_without_labels_fall_back_on_names_and_numbers() {
    let released = Language::built(LABELLED, |build| build.format(Format::One));
    released.refuses("say 1", "expected <NAME> or <QUOTED>");
    Language::built(LABELLED, Build::strip).refuses("say 1", "expected #2 or #3");
}

#[test]
fn tab_after_a_number_lists_its_units() {
    let language = Language::new(LABELLED);
    language.lists("sleep 2", "ms  s");
    language.leaves("sleep 2m\t", "sleep 2ms");
}

#[test]
fn a_shell_calls_options_and_items_by_their_labels() {
    let shell = Language::ready("shell");
    shell.lists("scan --count ", "<count>  =");
    shell.lists("scan --timeout = ", "<timeout>");
    shell.lists("trim ", "<steps>  -v");
    shell.lists("trim -v ", "<steps>");
    shell.lists("scan -v --count 1 ", "<Enter>  --timeout");
    shell.lists("i2c write 0 1 ", "<data>");
    shell.lists("i2c write 0 1 a b ", "<Enter>  <data>");
    shell.refuses("net ping x", "expected <host>");
    // Two labels share the rule of an address.
    shell.refuses("net ping 1.2.", "expected <OCTET>");
    shell.refuses("net mac 1:2:3:4:5:", "expected <address>");
}

#[test]
fn prefixes_do_not_crowd_tab_and_an_ambiguous_one_names_its_candidates() {
    let shell = Language::ready("shell");
    shell.lists("s", "scan  set  sleep  status  save");
    shell.lists("mode ", "fast  slow  off");
    shell.lists("sleep 2", "ms  s  min");
    shell.leaves("sta\t", "status");
    shell.leaves("gp\tc\t1 o\tu\t", "gpio conf 1 out up");
    shell.leaves("gp c 1 o u\t", "gp c 1 o up");
    shell.leaves("net ip 10\t", "net ip 10.");
    shell.lists("net ip 10.0.0.1", "<Enter>  /");
    shell.refuses("g 1", "`g` is only the start of `gpio`, `get` or `gain`");
    shell.refuses("sleep 5m", "`m` is only the start of `ms` or `min`");
    shell.refuses("reb", "`reb` is only the start of `reboot`");
    shell.refuses("mode fx", "expected `fast`, `slow` or `off`");
    shell.refuses("trim -", "expected <steps> or `-v`");
}

#[test]
fn an_error_states_a_range_or_an_unclosed_string() {
    let shell = Language::ready("shell");
    let range = |to| format!("number out of range: expected {to}");
    shell.refuses("i2c read 0 200 1", &range("0 to 127"));
    shell.refuses("sleep 99999min", &range("0 to 71582"));
    shell.refuses("trim 2147483648", &range("-2147483648 to 2147483647"));
    shell.refuses("gain 1e99", "number out of range");
    for line in [r#"name "a b"#, r#"name ""#, r#"name "a\""#] {
        shell.refuses(line, "this string has no closing quote");
    }
    shell.refuses(r#"mode "a"#, "expected `fast`, `slow` or `off`");
    shell.refuses(r#"name "a" "b""#, "expected end of line");
}

#[test]
fn help_shows_options_enums_and_lists() {
    let shell = Language::ready("shell");
    for (topic, usage) in [
        ("mode", "mode (fast | slow | off)  Choose the run mode."),
        ("gpio conf", "gpio conf <pin> (in | out) [none | up | down]"),
        ("trim", "trim <steps> [-v]         Trim the oscillator."),
        (
            "scan count",
            "scan [-v | --verbose] [--count [=] <count>] [--timeout [=] <timeout>]",
        ),
        ("i2c write", "i2c write <bus> <address> <data>..."),
        ("net ip", "net ip <address>[/<prefix>]"),
        ("net mac", "net mac <address>         Set the MAC address."),
    ] {
        assert_eq!(shell.typed(format!("help {topic}\r")).rows[1], usage);
    }
}

#[test]
fn completing_runs_no_action() {
    for (name, line) in [("console", "pwm 1, 2*3+(4) "), ("scpi", "*RST;ABOR;bad;")] {
        let language = Language::ready(name);
        let device = language.typed(format!("{line}\t\t"));
        assert_eq!((device.calls, device.accepted, device.rejected), (0, 0, 0));
        assert!(language.typed(format!("{line}\t\r")).calls >= 2);
    }
}

#[test]
fn errors_get_a_caret_counted_in_characters() {
    let console = Language::ready("console");
    let device = console.typed("reset\rsay \"é\" x\rled 999999999999 on\r");
    let rows = [
        "> say \"é\" x",
        "          ^",
        "error: expected end of line",
        "> led 999999999999 on",
        "      ^",
        "error: number out of range: expected 0 to 4294967295",
    ];
    assert_eq!(device.rows[1..], rows);
    assert_eq!((device.accepted, device.rejected), (1, 2));
}

#[test]
fn help_comes_from_the_comments() {
    let console = Language::ready("console");
    assert_eq!(console.typed("help\r").rows.len(), 1 + 6);
    let led = "led <index> <on>          Switch an LED.";
    assert_eq!(console.typed("HELP le\r").rows[1..], [led]);
    assert!(console.typed("help index\r").rows[1].starts_with("error: there is no help"));
    let rows = Language::ready("scpi").typed("help meas:volt\r").rows;
    assert_eq!(rows.len(), 3);
    assert_eq!(rows[2].trim(), "Measure the output voltage.");
}

#[test]
fn a_grammar_keeps_its_own_help_and_its_own_terminator() {
    let language = Language::new("%record c \";\"\nc : \"help\" => help() ;");
    assert_eq!(language.typed("help\rhelp;h\t\r").calls, 3);
    language.leaves("H\t", "H");
}

#[test]
fn keys_edit_the_line() {
    let console = Language::ready("console");
    console.leaves("\x7fab€\x7f\x08c", "ac");
    console.leaves(&format!("aéc{LEFT}{LEFT}x\x1b[3~\x1b[Cy"), "axcy");
    console.leaves("bc\x01a\x05d\x1b[H_\x1b[4~e\x1b[15~", "_abcde");
    console.leaves("one two \x17", "one ");
    console.leaves(&format!("one two{LEFT}\x15"), "o");
    let device = console.typed("reset\rreset\nreset\r\nreset\r\0\r\nreset\x03");
    assert_eq!((device.calls, device.rows.len()), (4, 6));
}

#[test]
fn history_keeps_the_latest_lines_that_fit() {
    let console = Language::ready("console");
    let lines = "get first\rget second\rget third\rget third\r\rdropped\x03";
    console.leaves(&format!("{lines}{UP}"), "get third");
    console.leaves(&format!("{lines}{UP}{UP}{UP}"), "get second");
    console.leaves(&format!("{lines}{UP}{UP}{DOWN}"), "get third");
    console.leaves(&format!("{lines}{UP}{DOWN}{DOWN}"), "");
    assert_eq!(console.typed(format!("reset\r{UP}\r")).calls, 2);
}

#[test]
fn no_part_of_a_spoilt_line_runs() {
    let console = Language::ready("console");
    let full = format!("{:32}", "reset");
    assert_eq!(console.typed(format!("{full}\r")).calls, 1);
    assert_eq!(console.typed(format!("{full}é\x7f\r")).calls, 1);
    let device = console.typed(format!("{full}x\r"));
    assert_eq!(device.rows[1], "error: a line holds at most 32 bytes");
    assert_eq!(device.calls, 0);
    for noise in [0, 0xFF, 0xC3, GAP] {
        let keys = [b"led 1", &[noise][..], b"2 on\rreset\r"].concat();
        assert_eq!(console.typed(keys).calls, 1, "{noise}");
    }
}

#[test]
fn the_line_that_runs_is_the_line_on_the_screen() {
    let console = Language::ready("console");
    let keys = [
        "l", "r", "get ", "1", " ", "é", "\t", "\t", "\x7f", "\x01", "\x17", "\x1b[3~", "\x1b[C",
        "\r", LEFT, UP, DOWN,
    ];
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let typing = prop::collection::vec(prop::sample::select(keys.to_vec()), 0..30);
    let outcome = runner.run(&typing, |keys| {
        let before = console.typed(keys.concat());
        let edited = console.typed(keys.concat() + "\r");
        let shown = before.line();
        // Blanks at the end cannot be seen, but they count towards the limit and move a caret.
        prop_assume!(shown.len() < 24);
        let plain = console.typed(format!("{}\r", &shown[2..]));
        prop_assert_eq!(edited.calls - before.calls, plain.calls);
        prop_assert_eq!(
            edited.rows.last().map(|row| row.trim()),
            plain.rows.last().map(|row| row.trim())
        );
        Ok(())
    });
    outcome.unwrap();
}
