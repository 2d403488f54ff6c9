//! Enums, lists and floats as firmware receives them, compiled in and flashed.

use lr_core_nostd::pull::Input;
use lr_core_nostd::{Blob, LoadError, Text};
use lr_generated::typed::{Command, Mode};
use lr_generated::{Log, operators, typed};

const REVISED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/typed-revised.bin"));
const UNKNOWN: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/typed-unknown.bin"));

/// Checks what the handler hears of each line, apart from `accepted`.
macro_rules! hears {
    ($parser:expr, $cases:expr) => {{
        let mut parser = $parser;
        for (line, want) in $cases {
            let mut log = Log::default();
            parser.feed(line.as_bytes(), &mut log);
            parser.finish(&mut log);
            log.0.retain(|event| !event.starts_with("accepted"));
            assert_eq!(log.0.join(" "), want, "{line}");
        }
    }};
}

#[test]
fn each_type_reaches_its_action() {
    let cases = [
        ("mode half-duplex", "mode[HalfDuplex, None]"),
        ("mode 0 none", "mode[Off, Some(None)]"),
        ("modes;modes self fast", "modes[[]] modes[[Self_, Fast]]"),
        ("pair;pair off fast", "pair[None] pair[Some([Off, Fast])]"),
        ("ints -32768,0,32767", "ints[[-32768, 0, 32767]]"),
        ("bytes a:ff 1 2", "bytes[[10, 255], Some([1, 2])]"),
        ("bytes a:ff", "bytes[[10, 255], None]"),
        ("floats 0.1 0.1 -2e300", "floats[0.1, Some([0.1, -2e300])]"),
        (
            "floats 1e39",
            r#"rejected["number out of range at byte 7"]"#,
        ),
        (
            "bytes 0:0 1 2 3 4",
            r#"rejected["too many items at byte 16"]"#,
        ),
    ];
    hears!(typed::Parser::new(), cases);
    hears!(typed::Parser::open(typed::BLOB).unwrap(), cases);
    hears!(typed::Parser::load(typed::BLOB).unwrap(), cases);
}

#[test]
fn a_flashed_grammar_may_reorder_an_enum_and_add_spellings() {
    let cases = [
        ("mode turbo", "mode[Fast, None]"),
        ("mode off none", "mode[Off, Some(None)]"),
        ("modes half-duplex off", "modes[[HalfDuplex, Off]]"),
        ("side left\nside right", "unused[Left] unused[Right]"),
    ];
    hears!(typed::Parser::open(REVISED).unwrap(), cases);
    hears!(typed::Parser::load(REVISED).unwrap(), cases);

    let mut commands = typed::Commands::new(typed::Parser::open(REVISED).unwrap());
    let input = &mut Input::Bytes(b"side right\nmode turbo\n");
    let side = typed::Side::Right;
    let (mode, pull) = (Mode::Fast, None);
    for want in [Command::Unused { side }, Command::Mode { mode, pull }] {
        assert_eq!(commands.next(input, &mut ()), Some(Ok(want)));
    }
}

#[test]
fn a_value_that_the_firmware_lacks_is_refused_at_load() {
    // The blob needs `modes`, `Mode.fast` and `Mode.turbo`.
    let turbo = Blob::open(UNKNOWN).unwrap().signatures().nth(2).unwrap();
    let refusal = Some(LoadError::Action(turbo));
    assert_eq!(typed::Parser::open(UNKNOWN).err(), refusal);
    assert_eq!(typed::Parser::load(UNKNOWN).err(), refusal);
}

#[test]
fn a_command_holds_its_lists() {
    let mut commands = typed::Commands::new(typed::Parser::new());
    let input = &mut Input::Bytes(b"names -b B CC -a A\nints 1,-2\n");
    let Some(Ok(Command::Names { all, both, one })) = commands.next(input, &mut ()) else {
        panic!("the first line is `names`");
    };
    let [a, b, c, none] = ["A", "B", "CC", "none"].map(|it| Text::new(it.as_bytes()));
    assert_eq!(
        (all.as_deref(), both, one),
        (Some(&[a][..]), Some([b, c]), none)
    );
    let Some(Ok(Command::Ints { ints })) = commands.next(input, &mut ()) else {
        panic!("the second line is `ints`");
    };
    assert_eq!(*ints, [1, -2]);
}

#[test]
fn the_precedence_engine_delivers_enums_floats_and_units() {
    let cases = [
        ("mo s", "mode[Slow]"),
        ("gain 1.25", "gain[1.25]"),
        ("wait 2s + 3s", "add[2000, 3000] wait[1]"),
        ("wait 10s", r#"rejected["number out of range at byte 5"]"#),
        ("wait 2 s", r#"rejected["stray blank at byte 6"]"#),
    ];
    hears!(operators::Parser::new(), cases);
    hears!(operators::Parser::open(operators::BLOB).unwrap(), cases);
}
