//! `json.lr` against serde_json.

use serde_json::Value;

use super::*;
use crate::run::Argument;

const SCALARS: [&str; 14] = [
    "null",
    "true",
    "false",
    "0",
    "-0",
    "12",
    "-1.50",
    "1e3",
    "2.5E-7",
    r#""""#,
    "\"\u{e9}\u{1F600}\"",
    r#""\"\\\/\b\f\n\r\t""#,
    r#""\u0041\u20ac\ud83d\ude00""#,
    r#""a b""#,
];

fn document(random: &mut Random, depth: usize) -> String {
    let blank = random.pick(&["", "", " ", "\r\n\t"]);
    let kind = random.below(if depth == 0 { 1 } else { 3 });
    let item = |index: usize| match kind {
        1 => document(random, depth - 1),
        _ => format!(
            "\"{}\"{blank}:{}",
            "k".repeat(1 + 4 * index),
            document(random, depth - 1)
        ),
    };
    let count = if kind == 0 {
        0
    } else {
        (depth + blank.len()) % 4
    };
    let items = (0..count).map(item).collect::<Vec<_>>().join(",");
    match kind {
        0 => format!("{blank}{}{blank}", random.pick(&SCALARS)),
        1 => format!("[{items}{blank}]"),
        _ => format!("{{{blank}{items}}}"),
    }
}

fn events(value: &Value, into: &mut Vec<String>) {
    match value {
        Value::Null => into.push("null".into()),
        Value::Bool(value) => into.push(format!("boolean {value}")),
        Value::Number(number) => into.push(format!(
            "number {}",
            number.to_string().parse::<f64>().unwrap() + 0.0
        )),
        Value::String(text) => into.push(format!("string {text}")),
        Value::Array(items) => {
            into.push("begin_array".into());
            items.iter().for_each(|item| events(item, into));
            into.push("end_array".into());
        }
        Value::Object(members) => {
            into.push("begin_object".into());
            for (key, value) in members {
                into.push(format!("key {key}"));
                events(value, into);
            }
            into.push("end_object".into());
        }
    }
}

#[test]
fn json_is_read_as_serde_json_reads_it() {
    let (json, mut random) = (Language::new(&ready("json.lr")), Random::new(1));
    let signatures = Recorder::new(json.compiled.blob(), false)
        .unwrap()
        .signatures;
    let spell = |call: &run::Call| {
        let name = &signatures[call.action].name;
        match &call.arguments[..] {
            [Argument::Bool(value)] => format!("{name} {value}"),
            [Argument::Decimal(value)] => {
                format!("{name} {}", value.to_string().parse::<f64>().unwrap())
            }
            [Argument::Text(text)] => format!("{name} {}", str::from_utf8(text).unwrap()),
            _ => name.clone(),
        }
    };
    let mut valid = 0;
    for _ in 0..400 * soak() {
        let mut text = document(&mut random, 3).into_bytes();
        if random.below(2) == 0 {
            let at = random.below(text.len());
            let noise = random.pick(b"\"\\,:[]{}.-+0eE x\0\n\x7F\x80\xC3\xFF");
            text.splice(
                at..at + random.below(2),
                (random.below(4) > 0).then_some(noise),
            );
        }
        let record = json.records(&text).remove(0);
        let ours = record
            .accepted
            .then(|| record.calls.iter().map(spell).collect::<Vec<_>>());
        let theirs = serde_json::from_slice(&text).ok().map(|value| {
            let mut all = Vec::new();
            events(&value, &mut all);
            all
        });
        assert_eq!(ours, theirs, "{}", text.escape_ascii());
        valid += usize::from(record.accepted);
    }
    assert!((180 * soak()..340 * soak()).contains(&valid), "{valid}");
}
