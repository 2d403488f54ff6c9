//! Runs whatever blob is the boot table, and prints its records as `lr-compile parse --json` does.
//!
//! An input is its length, as four little-endian bytes, and then its bytes. `end` follows its
//! last record.

#![no_std]
#![no_main]

use core::fmt::{Debug, Display, Write};

use firmware_example::board::Resources;
use firmware_example::say;
use firmware_example::serial::{self, Received};
use lr_core_nostd::untyped::{Args, FromValue, Handler, Items, Parser, Slot, Value};
use lr_core_nostd::{
    Accepted, Blob, Decimal, ErrorKind, LoadError, Piece, Refusal, Rejection, Text,
};

firmware_example::entry!(run);

fn run(resources: Resources) -> ! {
    let Err(error) = serve(resources.boot_table);
    say!("the boot table is refused: {error}\n");
    loop {
        serial::sleep(u32::MAX);
    }
}

fn serve(table: &[u8]) -> Result<core::convert::Infallible, LoadError> {
    let blob = Blob::open(table)?;
    let (mut stack, mut text) = ([Slot::EMPTY; 256], [0; 2048]);
    let mut parser = Parser::with_memory(blob, &mut stack, &mut text)?;
    let mut printer = Printer {
        blob,
        calls: 0,
        payload: heapless::Vec::new(),
        range: None,
    };
    say!("ready\n");
    loop {
        for _ in 0..u32::from_le_bytes([(); 4].map(|()| next_byte())) {
            parser.feed(&[next_byte()], &mut printer);
        }
        parser.finish(&mut printer);
        say!("end\n");
    }
}

fn next_byte() -> u8 {
    loop {
        if let Some(Received::Byte(byte)) = serial::poll() {
            return byte;
        }
    }
}

/// Prints each call as it comes, so a record's verdict follows its calls.
struct Printer<'a> {
    blob: Blob<'a>,
    calls: u32,
    payload: heapless::Vec<u8, 2048>,
    /// That of the argument which the last call failed on.
    range: Option<(i64, u64)>,
}

/// An argument that has been read and checked.
enum Argument<'a> {
    Call(u32),
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Decimal(Decimal),
    Char(u8),
    Text(Text<'a>),
    Payload,
    F32(f32),
    F64(f64),
    /// A value of an enum, by its place among the declarations.
    Variant(u16),
}

/// Calls `$read` with the function that makes an [`Argument`] of the type called `$name`.
macro_rules! by_type {
    ($name:expr, $read:ident $arguments:tt) => {
        match $name {
            "bool" => $read($arguments, Argument::Bool),
            "u8" => $read($arguments, |n: u8| Argument::Unsigned(n.into())),
            "u16" => $read($arguments, |n: u16| Argument::Unsigned(n.into())),
            "u32" => $read($arguments, |n: u32| Argument::Unsigned(n.into())),
            "u64" => $read($arguments, Argument::Unsigned),
            "i8" => $read($arguments, |n: i8| Argument::Signed(n.into())),
            "i16" => $read($arguments, |n: i16| Argument::Signed(n.into())),
            "i32" => $read($arguments, |n: i32| Argument::Signed(n.into())),
            "i64" => $read($arguments, Argument::Signed),
            "decimal" => $read($arguments, Argument::Decimal),
            "f32" => $read($arguments, Argument::F32),
            "f64" => $read($arguments, Argument::F64),
            "char" => $read($arguments, Argument::Char),
            "text" => $read($arguments, Argument::Text),
            "payload" => $read($arguments, |_: u32| Argument::Payload),
            _ => $read($arguments, Argument::Variant),
        }
    };
}

/// Reads an argument of the declared type, and checks its range as generated code does.
fn argument<'a>(
    args: &Args<'a>,
    index: usize,
    kind: &str,
) -> Result<Option<Argument<'a>>, ErrorKind> {
    fn read<'a, T>(
        (args, index): (&Args<'a>, usize),
        wrap: impl Fn(T) -> Argument<'a>,
    ) -> Result<Option<Argument<'a>>, ErrorKind>
    where
        Option<T>: FromValue<'a>,
    {
        Ok(args.get::<Option<T>>(index)?.map(wrap))
    }
    if let Some(call) = args.placeholder(index) {
        return Ok(Some(Argument::Call(call)));
    }
    by_type!(kind.trim_end_matches('?'), read(args, index))
}

/// The least and the most of an integer type.
fn range(kind: &str) -> Option<(i64, u64)> {
    let (sign, bits) = kind.trim_end_matches('?').split_at_checked(1)?;
    let most = u64::MAX.checked_shr(64u32.checked_sub(bits.parse().ok()?)?)?;
    Some(match sign {
        "i" => (-1 - (most / 2) as i64, most / 2),
        _ => (0, most),
    })
}

impl Printer<'_> {
    fn open_call(&mut self, name: &str) -> Value {
        say!(
            "{}",
            if self.calls == 0 {
                r#"{"calls":["#
            } else {
                ","
            }
        );
        say!(r#"{{"action":"{name}","args":{{"#);
        self.calls += 1;
        Value::placeholder(self.calls - 1)
    }

    fn close_calls(&mut self, offset: usize, ok: bool) {
        if core::mem::take(&mut self.calls) == 0 {
            say!(r#"{{"calls":["#);
        }
        say!(r#"],"offset":{offset},"ok":{ok}"#);
    }

    fn print_list<'a>(&self, args: &Args<'a>, index: usize, item: &str) -> Result<(), ErrorKind> {
        fn print<'a, T: FromValue<'a>>(
            (printer, args, index): (&Printer<'_>, &Args<'a>, usize),
            wrap: impl Fn(T) -> Argument<'a>,
        ) -> Result<(), ErrorKind> {
            let Some(items) = args.get::<Option<Items<'a, T>>>(index)? else {
                printer.print(None);
                return Ok(());
            };
            say!("[");
            for (index, item) in items.enumerate() {
                say!("{}", comma_before(index));
                printer.print(Some(wrap(item)));
            }
            say!("]");
            Ok(())
        }
        by_type!(item, print(self, args, index))
    }

    fn print(&self, argument: Option<Argument<'_>>) {
        let plain = |value: &dyn Display| say!("{value}");
        match argument {
            None => plain(&"null"),
            Some(Argument::Call(call)) => say!(r#"{{"call":{call}}}"#),
            Some(Argument::Bool(value)) => plain(&value),
            Some(Argument::Unsigned(value)) => plain(&value),
            Some(Argument::Signed(value)) => plain(&value),
            Some(Argument::Decimal(value)) => plain(&value),
            Some(Argument::Char(byte)) => print_text(&[byte]),
            Some(Argument::Text(text)) => print_text(&text),
            Some(Argument::Payload) => print_bytes(&self.payload),
            Some(Argument::F32(value)) => print_float(&value, value.is_finite()),
            Some(Argument::F64(value)) => print_float(&value, value.is_finite()),
            Some(Argument::Variant(number)) => {
                let declared = self.blob.declarations().nth(number.into());
                let name = declared.and_then(|it| it.split_once('.'));
                print_text(name.map_or("", |it| it.1).as_bytes());
            }
        }
    }
}

/// The shortest number that reads back the same. JSON has no other way than a string to say `inf`.
fn print_float(value: &dyn Debug, is_finite: bool) {
    let mut text = heapless::String::<32>::new();
    let _ = write!(text, "{value:?}");
    match text.strip_suffix(".0").filter(|&whole| whole != "-0") {
        _ if !is_finite => print_text(text.as_bytes()),
        whole => say!("{}", whole.unwrap_or(&text)),
    }
}

fn print_text(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else {
        return print_bytes(bytes);
    };
    say!("\"");
    for character in text.chars() {
        match character {
            '\0'..' ' | '"' | '\\' => say!("\\u{:04x}", u32::from(character)),
            _ => say!("{character}"),
        }
    }
    say!("\"");
}

fn print_bytes(bytes: &[u8]) {
    say!(r#"{{"bytes":""#);
    bytes.iter().for_each(|byte| say!("{byte:02x}"));
    say!("\"}}");
}

fn comma_before(index: usize) -> &'static str {
    if index == 0 { "" } else { "," }
}

impl Handler for Printer<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        let declaration = self.blob.declarations().nth(action);
        let (name, rest) = declaration
            .and_then(|text| text.split_once('('))
            .ok_or(ErrorKind::Tables)?;
        let parameters = rest
            .split([',', ')'])
            .filter_map(|text| text.split_once(':'));
        // Nothing is printed of a call that an argument out of range prevents.
        for (index, (_, kind)) in parameters.clone().enumerate() {
            if !kind.contains('{') {
                argument(&args, index, kind).inspect_err(|_| self.range = range(kind))?;
            }
        }

        let result = self.open_call(name);
        for (index, (name, kind)) in parameters.enumerate() {
            say!("{}\"{name}\":", comma_before(index));
            match kind.split_once('{') {
                Some((item, _)) => self.print_list(&args, index, item)?,
                None => self.print(argument(&args, index, kind)?),
            }
        }
        say!("}}}}");
        Ok(result)
    }

    fn piece(&mut self, _action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        self.payload.truncate(piece.offset as usize);
        self.payload
            .extend_from_slice(piece.bytes)
            .map_err(|_| Refusal)
    }

    fn rule(&mut self, number: u16) {
        self.open_call("rule");
        say!("\"number\":{number}}}}}");
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.payload.clear();
        if accepted.last {
            self.close_calls(accepted.record, true);
            say!("}}\n");
        }
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let error = rejection.error();
        self.payload.clear();
        self.close_calls(error.record, false);
        say!(
            r#","error":"{}","at":{},"expected":["#,
            error.kind.name(),
            error.at
        );
        for (index, token) in rejection.expected().enumerate() {
            say!("{}", comma_before(index));
            match token.name() {
                Some(name) => print_text(name.as_bytes()),
                None => say!("{}", token.number()),
            }
        }
        say!("]");
        if let Some((least, most)) = self.range.take() {
            say!(r#","range":[{least},{most}]"#);
        } else if let Some(range) = rejection.range() {
            say!(r#","range":[{},{}]"#, range.start(), range.end());
        }
        say!("}}\n");
    }
}
