//! Commands that are pulled, against the calls that a handler gets for the same input.

mod support;

use lr_core_nostd::ErrorKind;
use lr_core_nostd::console::Console;
use lr_core_nostd::pull::Input;
use lr_generated::*;
use support::inputs;

/// The bytes in pieces of `size`, with `between` after the first half of them, and then the end.
fn script<'a>(bytes: &'a [u8], size: usize, between: Input<'a>) -> Vec<Input<'a>> {
    let mut script = Vec::from_iter(bytes.chunks(size).map(Input::Bytes));
    script.insert(script.len().div_ceil(2), between);
    script.push(Input::Finish);
    script
}

macro_rules! pushed {
    ($parser:ident, $script:expr) => {{
        let mut log = Log::default();
        for input in $script {
            match input {
                Input::Bytes(bytes) => $parser.feed(bytes, &mut log),
                Input::Abandon => $parser.abandon(&mut log),
                Input::Silence => $parser.silence(&mut log),
                Input::Overrun => $parser.overrun(&mut log),
                _ => $parser.finish(&mut log),
            }
        }
        log
    }};
}

/// Notes all that `$next` gives, and checks that each error which the handler hears is returned.
macro_rules! pulled {
    ($script:expr, |$input:ident, $log:ident| $next:expr) => {{
        let (mut log, mut errors) = (Log::default(), 0);
        for mut input in $script.iter().copied() {
            let ($input, $log) = (&mut input, &mut log);
            while let Some(next) = $next {
                match next {
                    Ok(command) => command.note($log),
                    Err(error) => {
                        assert!($log.0.last().unwrap().contains(&error.to_string()));
                        errors += 1;
                    }
                }
            }
            assert_eq!(input, Input::Bytes(&[]));
        }
        assert_eq!(
            errors,
            log.0.iter().filter(|it| it.starts_with("rejected")).count()
        );
        log
    }};
}

macro_rules! agree {
    ($($name:ident: $inputs:expr;)*) => {$(
        #[test]
        fn $name() {
            let mut parser = $name::Parser::new();
            let mut builtin = $name::Commands::new($name::Parser::new());
            let mut opened = $name::Commands::new($name::Parser::open($name::BLOB).unwrap());
            let events = [Input::Bytes(&[]), Input::Abandon, Input::Overrun, Input::Silence, Input::Finish];
            for bytes in $inputs {
                for (size, between) in [1, 3, 1000].into_iter().flat_map(|n| events.map(|it| (n, it))) {
                    let script = script(&bytes, size, between);
                    let logs = [
                        pulled!(script, |input, log| builtin.next(input, log)),
                        pulled!(script, |input, log| opened.next(input, log)),
                    ];
                    let want = pushed!(parser, script.iter().copied());
                    assert_eq!(logs.each_ref(), [&want; 2], "{script:?}");
                    assert!(builtin.is_idle());
                }
            }
        }
    )*};
}

/// Every string of four of these pieces.
fn overlapping() -> impl Iterator<Item = Vec<u8>> {
    const PIECES: [&str; 6] = ["a", "<xy>", "<x", ".", "\n", "a<xy>a"];
    let piece = |number: usize, place| PIECES[number / 6usize.pow(place) % 6].bytes();
    (0..6usize.pow(4)).map(move |number| (0..4).flat_map(|place| piece(number, place)).collect())
}

agree! {
    at: inputs("at", &[]);
    console: inputs("console", &[]);
    mavlink: inputs("mavlink", &[]);
    modbus: inputs("modbus", &[]);
    nmea: inputs("nmea", &[]);
    scpi: inputs("scpi", &[]);
    overlap: overlapping();
    shell: inputs("shell", &[]);
    typed: support::damaged(TYPED);
    ubx: inputs("ubx", &[]);
}

const TYPED: [&str; 3] = [
    "mode self none;modes 0 fast half-duplex;pair;pair off fast\nmodes\n",
    "ints -1,2,3,4,5,6,7,8,9;bytes a:b 1 2;bytes 0:ff;floats 1.5 2e300 -0;reals 1.50 0.1\n",
    "names -c A -b BB CCCC -a D EE;names;names -a F\nnames -a A B C\n",
];

#[test]
fn one_byte_can_end_several_records() {
    use overlap::Command::{Short, Tagged};
    let mut commands = overlap::Commands::new(overlap::Parser::new());
    assert_eq!(commands.next(&mut Input::Bytes(b"a<xy>a"), &mut ()), None);
    let input = &mut Input::Bytes(b"!");
    let tag = lr_core_nostd::Text::new(b"xy");
    for want in [Short, Tagged { tag }, Short] {
        assert_eq!(commands.next(input, &mut ()), Some(Ok(want)));
        assert!(!commands.is_idle());
    }
    let error = commands.next(input, &mut ()).unwrap().unwrap_err();
    assert_eq!((error.kind, error.at), (ErrorKind::Syntax, 6));
    assert_eq!(commands.next(input, &mut ()), None);
}

#[test]
fn a_silence_gives_the_request_before_it() {
    let request = b"\x01\x10\x00\x01\x00\x02\x04\x00\x0A\x01\x02\x92\x30";
    let mut commands = modbus::Commands::new(modbus::Parser::new());
    for bytes in [&request[..], &request[..9], request] {
        assert_eq!(commands.next(&mut Input::Bytes(bytes), &mut ()), None);
        let input = &mut Input::Silence;
        match commands.next(input, &mut ()).unwrap() {
            Ok(modbus::Command::WriteRegisters { values, .. }) if bytes == request => {
                assert_eq!(format!("{values:?}"), "[10, 258]");
            }
            other => assert_eq!(
                (other.unwrap_err().kind, bytes.len()),
                (ErrorKind::Incomplete, 9)
            ),
        }
        assert_eq!(commands.next(input, &mut ()), None);
        assert!(commands.is_idle());
    }
}

#[test]
fn a_refused_command_drops_the_rest_of_its_record() {
    let mut commands = scpi::Commands::new(scpi::Parser::new());
    let (mut log, mut seen) = (Log::default(), Vec::new());
    let input = &mut Input::Bytes(b"*CLS;*RST;*CLS\n*RST\n*CLS\n");
    while let Some(next) = commands.next(input, &mut log) {
        seen.push(next.as_ref().map(drop).map_err(|it| (it.kind, it.at)));
        if next == Ok(scpi::Command::Rst) {
            commands.refuse();
        }
    }
    let (given, refused) = (Ok(()), |at| Err((ErrorKind::Refused, at)));
    assert_eq!(seen, [given, given, refused(0), given, refused(15), given]);
    let heard = Vec::from_iter(log.0.iter().map(|event| &event[..8]));
    assert_eq!(heard, ["accepted", "rejected", "rejected", "accepted"]);
}

macro_rules! agree_at_a_console {
    ($($test:ident, $name:ident: $inputs:expr;)*) => {$(
        /// The log has the screen too, so echo, errors and prompts come in the same order.
        #[test]
        fn $test() {
            let mut parser = $name::Parser::new();
            let mut commands = $name::Commands::new($name::Parser::new());
            let [mut pushing, mut pulling] = [(); 2].map(|()| Console::<64, 64>::new("> "));
            for keys in $inputs {
                let mut want = Log::default();
                for &key in keys.iter().chain(b"\r") {
                    if pushing.feed(key, &mut parser, &mut want) {
                        pushing.prompt(&mut want);
                    }
                }
                let script = [Input::Bytes(&keys), Input::Bytes(b"\r")];
                let got = pulled!(script, |input, log| pulling.next_command(input, &mut commands, log));
                assert_eq!(got, want, "{}", keys.escape_ascii());
            }
        }
    )*};
}

agree_at_a_console! {
    keys_are_edited_and_completed, console: inputs("console", &["help\rle\t1 on\r\x1b[A\r\rled 2\x03"]);
    a_shell_has_lists_and_enums, shell: inputs("shell", &[]);
    a_line_has_several_units, scpi: inputs("scpi", &[]);
    the_end_of_a_line_ends_several_records, overlap: overlapping();
}

#[test]
fn a_line_that_is_cut_short_at_the_console_does_nothing() {
    for cut in [Input::Overrun, Input::Abandon, Input::Finish] {
        let mut commands = console::Commands::new(console::Parser::new());
        let mut console = Console::<64, 0>::new("> ");
        let script = [
            Input::Bytes(b"pwm 1, 10"),
            cut,
            Input::Bytes(b"\rled 1 on\r"),
        ];
        let log = pulled!(script, |input, log| console.next_command(
            input,
            &mut commands,
            log
        ));
        let calls = Vec::from_iter(log.0.iter().filter(|it| !it.starts_with("wrote")));
        assert!(calls.len() == 2 && calls[0] == "led[1, true]", "{calls:?}");
    }
}
