//! Each ready grammar, compiled in, opened and loaded, against the untyped parser, which links everything.

mod support;

use std::fmt::{self, Debug};

use lr_core_nostd::generated::parser_bytes;
use lr_core_nostd::untyped::{self, Args, Handler, Items, Slot, Value};
use lr_core_nostd::{
    Accepted, Blob, Decimal, ErrorKind, LoadError, Piece, Refusal, Rejection, Text,
};
use lr_generated::*;
use support::inputs;

struct Untyped<'a> {
    declarations: Vec<&'a str>,
    log: Log,
}

/// It prints as a value of a generated enum does.
struct Variant(String);

impl Debug for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn argument<'a>(
    args: &Args<'a>,
    index: usize,
    kind: &str,
    declarations: &[&str],
) -> Result<Box<dyn Debug + 'a>, ErrorKind> {
    if kind.starts_with("u8{") {
        return Ok(Box::new(Vec::from_iter(args.get::<Items<'_, u8>>(index)?)));
    } else if kind.starts_with("u16{") {
        return Ok(Box::new(Vec::from_iter(args.get::<Items<'_, u16>>(index)?)));
    } else if kind.starts_with(char::is_uppercase) {
        let declared = declarations[usize::from(args.get::<u16>(index)?)];
        let (first, rest) = declared[kind.len() + 1..].split_at(1);
        return Ok(Box::new(Variant(first.to_uppercase() + rest)));
    }
    macro_rules! read {
        ($($name:pat => $kind:ty),*) => {
            match (kind.trim_end_matches('?'), kind.ends_with('?')) {
                $(($name, false) => Box::new(args.get::<$kind>(index)?),
                ($name, true) => Box::new(args.get::<Option<$kind>>(index)?),)*
                _ => panic!("no ready grammar has a {kind}"),
            }
        };
    }
    Ok(
        read!("bool" => bool, "char" => char, "u8" => u8, "u16" => u16, "u32" | "payload" => u32,
        "i8" => i8, "i32" => i32, "f32" => f32, "decimal" => Decimal, "text" => Text<'a>),
    )
}

impl Handler for Untyped<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        let parts: Vec<_> = self.declarations[action].split(['(', ')']).collect();
        let kinds = parts[1]
            .split(',')
            .filter_map(|parameter| Some(parameter.split_once(':')?.1));
        let arguments = kinds
            .enumerate()
            .map(|(index, kind)| argument(&args, index, kind, &self.declarations));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        let arguments: Vec<_> = arguments.iter().map(|boxed| &**boxed).collect();
        Ok(Value::new(self.log.note::<u32>(parts[0], &arguments)))
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        self.log.note(
            self.declarations[action].split('(').next().unwrap(),
            &[&piece],
        )
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.log.note("accepted", &[&accepted])
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.log.note("rejected", &[&rejection.to_string()])
    }
}

fn untyped(bytes: &[u8], input: &[u8], size: usize) -> Log {
    let blob = Blob::open(bytes).unwrap();
    let (mut stack, mut text) = ([Slot::EMPTY; 64], [0; 512]);
    let mut parser = untyped::Parser::with_memory(blob, &mut stack, &mut text).unwrap();
    let mut handler = Untyped {
        declarations: blob.declarations().collect(),
        log: Log::default(),
    };
    input
        .chunks(size)
        .for_each(|piece| parser.feed(piece, &mut handler));
    parser.finish(&mut handler);
    handler.log
}

macro_rules! log {
    ($parser:ident, $input:expr, $size:expr) => {{
        let mut log = Log::default();
        for piece in $input.chunks($size) {
            $parser.feed(piece, &mut log);
        }
        $parser.finish(&mut log);
        log
    }};
}

macro_rules! agree {
    ($($name:ident: $more:expr $(, $whole:expr)?;)*) => {$(
        #[test]
        fn $name() {
            let mut builtin = $name::Parser::new();
            let mut opened = $name::Parser::open($name::BLOB).unwrap();
            let mut loaded = $name::Parser::load($name::BLOB).unwrap();
            let old = include_bytes!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".format1"));
            let mut stored = (!old.is_empty()).then(|| {
                assert_eq!($name::Parser::open(old).err(), Some(LoadError::Version(1)));
                $name::Parser::load(old).unwrap()
            });
            let cases = inputs(stringify!($name).split('_').next().unwrap(), $more);
            for input in cases.into_iter()$(.chain([$whole.into()]))? {
                for size in [1, 3, 1000] {
                    let want = untyped($name::BLOB, &input, size);
                    let logs = [
                        log!(builtin, input, size),
                        log!(opened, input, size),
                        log!(loaded, input, size),
                    ];
                    let of_format_1 = stored.as_mut().map(|stored| log!(stored, input, size));
                    for log in logs.into_iter().chain(of_format_1) {
                        assert_eq!(log, want, "{} by {size}", input.escape_ascii());
                    }
                }
            }
            let needs = Blob::open($name::BLOB).unwrap().needs();
            let capacities = [needs.stack, needs.values, needs.text];
            let stated = parser_bytes(needs.features, capacities, size_of::<usize>());
            assert_eq!(size_of_val(&builtin), stated, "the RAM that `check` states");
        }
    )*};
}

const SCRIPT: &str = include_str!("../../../bench/jobs/inputs/shell.txt");
const SUMS: &[&str] = &["(1 << 4) - -2 * ~0x0F\n1 1\n2147483648\n1 <= 2 && !3"];

agree! {
    at: &[];
    at_quick: &[];
    console_quick: &[];
    console_dense: &[];
    json_quick: &[r#"{"a\u00e9": [-1.5e3, true, null, {}], "b": "c"}"#];
    calc: SUMS;
    calc_functions: SUMS;
    console: &[];
    gcode: &[];
    json: &[r#"{"a\u00e9": [-1.5e3, true, null, {}], "b": ""}"#];
    mavlink: &[];
    modbus: &[];
    nmea: &[];
    scpi: &[];
    shell: &[], SCRIPT;
    ubx: &[];
}

/// Loading firmware has more stack and text than its own grammar, which must not get to use them.
#[test]
fn headroom_changes_no_result() {
    let needs = Blob::open(console::BLOB).unwrap().needs();
    let offer = console::Opened::FIRMWARE;
    assert!(offer.stack > needs.stack && offer.text > needs.text);
    let (mut builtin, mut all) = (console::Parser::new(), String::new());
    let mut opened = console::Parser::open(console::BLOB).unwrap();
    let mut loaded = console::Parser::load(console::BLOB).unwrap();
    for count in 1..offer.stack.max(offer.text) + 2 {
        let times = |piece: &str| piece.repeat(count);
        for line in [
            format!("pwm 1, {}1{}\n", times("("), times(")")),
            format!("pwm 1, {}1{}\n", times("1+("), times(")")),
            format!("pwm 1, {}1\n", times("0")),
            format!("say \"{}\"\n", times("a")),
            format!("say \"{}\"\n", times("\\n")),
            format!("set {} = x\n", times("a")),
        ] {
            let input = line.as_bytes();
            let want = untyped(console::BLOB, input, 1);
            let logs = [
                log!(builtin, input, 1),
                log!(opened, input, 1),
                log!(loaded, input, 1),
            ];
            assert_eq!(logs.each_ref(), [&want; 3], "{line}");
            all.extend(want.0);
        }
    }
    for limit in [ErrorKind::StackFull, ErrorKind::TooLong] {
        assert!(all.contains(&limit.to_string()), "never {limit}");
    }
}
