//! Binary protocols, on what other libraries send. `protocols/send.py` gets the frames from them.

use std::fs;
use std::process::Command;

use anyhow::Result;
use lr_harness::{Compiler, Record};
use lr_setup::{Tool, root};
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Sent {
    /// In hex.
    bytes: String,
    /// `None` if the frame must be rejected. A call need not list every argument.
    calls: Option<Vec<Value>>,
}

/// Whether `got` has all that `want` has. A float may be written as an integer.
fn covers(got: &Value, want: &Value) -> bool {
    match (got, want) {
        (Value::Object(got), Value::Object(want)) => want
            .iter()
            .all(|(key, want)| got.get(key).is_some_and(|got| covers(got, want))),
        (Value::Array(got), Value::Array(want)) => {
            got.len() == want.len() && got.iter().zip(want).all(|(got, want)| covers(got, want))
        }
        (Value::Number(got), Value::Number(want)) => got.as_f64() == want.as_f64(),
        _ => got == want,
    }
}

/// `between` follows each frame in the input of `parse --bursts`, where a line's end is a silence.
fn check(sender: &str, grammar: &str, between: &str) -> Result<()> {
    lr_setup::require(&[Tool::new("srec_cat", "srecord")])?;
    let mut python = Command::new(lr_setup::python_tools()?.join("python"));
    let lines = lr_setup::read(
        python
            .arg(root().join("tests/protocols/send.py"))
            .arg(sender),
    )?;
    let sent: Vec<Sent> = lines
        .lines()
        .map(serde_json::from_str)
        .collect::<Result<_, _>>()?;
    assert!(!sent.is_empty());

    let input = tempfile::NamedTempFile::new()?;
    fs::write(
        &input,
        String::from_iter(sent.iter().flat_map(|it| [&it.bytes, between])),
    )?;
    let compiler = Compiler::at(lr_setup::compiler()?);
    for chunk in ["1", "4096"] {
        let mut parse = compiler.command();
        parse
            .arg("parse")
            .arg(root().join(grammar))
            .arg(input.path());
        let output = parse
            .args(["--bursts", "--json", "--chunk", chunk])
            .output()?;
        assert_eq!(str::from_utf8(&output.stderr)?, "");
        let records = str::from_utf8(&output.stdout)?
            .lines()
            .map(Record::from_json);
        let records: Vec<_> = records.collect::<Result<_>>()?;
        for (record, sent) in records.iter().zip(&sent) {
            let calls = record.is_accepted().then(|| &record.json()["calls"]);
            let (got, want) = (calls.unwrap_or(&Value::Null), sent.calls.clone().into());
            assert!(
                covers(got, &want),
                "{} gave {}, not {want}",
                sent.bytes,
                record.json()
            );
        }
        assert_eq!(records.len(), sent.len());
    }
    Ok(())
}

macro_rules! protocols {
    ($($sender:ident: $grammar:literal, $between:expr;)*) => {$(
        #[test]
        fn $sender() -> Result<()> {
            check(stringify!($sender), $grammar, $between)
        }
    )*};
}

const NOTHING: &str = "";
const SILENCE: &str = "\n";

protocols! {
    ubx: "grammars/ubx.lr", NOTHING;
    modbus: "grammars/modbus.lr", SILENCE;
    mavlink: "grammars/mavlink.lr", NOTHING;
    mqtt: "tests/protocols/mqtt.lr", NOTHING;
    http: "tests/protocols/http.lr", NOTHING;
    intel_hex: "tests/protocols/intel-hex.lr", NOTHING;
    modbus_ascii: "tests/protocols/modbus-ascii.lr", NOTHING;
    crsf: "tests/protocols/crsf.lr", NOTHING;
    cobs: "tests/protocols/cobs.lr", NOTHING;
    slip: "tests/protocols/slip.lr", NOTHING;
}
