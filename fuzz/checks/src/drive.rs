//! A ready grammar gives the same results however its input is cut, and in each layout and format.
//!
//! A case is a byte that chooses the grammar, one that sets the cuts, and then the input.

use lr_core_nostd::Blob;

use crate::built;
use crate::log::{Event, run};

macro_rules! languages {
    ($($name:literal: $input:literal,)*) => {
        [$(([built!($name, ".usual"), built!($name, ".small"), built!($name, ".dense")], $input)),*]
    };
}

/// A grammar's usual blob, its compact or operator-precedence one and its dense one, in both formats.
type Blobs = [[&'static [u8]; 2]; 3];

/// Each grammar, and some input.
pub const LANGUAGES: [(Blobs, &str); 8] = languages![
    "at": "AT+CSQ\r\r\n+CSQ: 20,99\r\n+IPD,0,4:a\r\nb\r\n+CME ERROR: no sim \r\n> \r\nOK\r\n",
    "calc": "1 + 2 * -(0x3 << 4) != 5\n1 1\n",
    "console": "led 1 on\rset set = (2+x)*-0xF\nsay \"a\\\"b\"\npwm 1,\n",
    "gcode": "N1 G1 X-1.5 Y.2 (note) F300 ; why\nM117 hello\n%\nN2 M105*37\n",
    "json": "{\"a\": [1, -2.5e3, true, null, \"\\u00e9\\ud83d\\ude00\\n\"], \"b\": {}}\n",
    "nmea": "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n$GPVT$PX,1*15\r\n",
    "scpi": "sour2:volt:lev 1.25E1;IMM 5 mV;*OPC?;:DISP:TEXT 'a''b'\nDATA #14a\nbc\n",
    "shell": "scan --c 3 -v --timeout 2s\ni2c write 0 1 de ad\nnet ip 10.0.0.1/8\ngain 1e-3\nmode f\necho\n",
];

pub fn drive(data: &[u8]) -> bool {
    let [language, cuts, input @ ..] = data else {
        return false;
    };
    let (blobs, _) = LANGUAGES[usize::from(*language) % LANGUAGES.len()];
    let open = |bytes| Blob::open(bytes).expect("a ready grammar loads");
    let layouts = blobs.map(|formats| formats.map(open));
    let [first, second, dense] = layouts.map(|[newest, _]| newest);
    let parse = |blob, length: usize| {
        let events = run(blob, |parser, log| {
            input
                .chunks(length)
                .for_each(|piece| parser.feed(piece, log))
        });
        events.expect("a ready grammar fits")
    };
    let whole = parse(first, usize::MAX);
    assert_eq!(whole, parse(first, 1), "a byte at a time");
    assert_eq!(whole, parse(first, 2 + usize::from(cuts % 16)), "in pieces");
    assert_eq!(whole, parse(dense, usize::MAX), "with dense tables");
    assert_eq!(
        whole,
        parse(dense, 2 + usize::from(cuts / 16)),
        "with dense tables, in pieces"
    );
    let other = parse(second, usize::MAX);
    assert_eq!(accepted(&whole), accepted(&other), "in the small layout");
    for ([_, old], want) in layouts.into_iter().zip([&whole, &other, &whole]) {
        assert_eq!(*want, parse(old, 1 + usize::from(cuts % 16)), "in format 1");
    }
    whole
        .iter()
        .any(|event| matches!(event, Event::Accepted(_)))
}

/// The events of the accepted records. Engines may differ in what they stage before an error.
fn accepted(events: &[Event]) -> Vec<&[Event]> {
    let records = events.split_inclusive(|e| matches!(e, Event::Accepted(_) | Event::Rejected(..)));
    records
        .filter(|record| matches!(record.last(), Some(Event::Accepted(_))))
        .collect()
}

pub fn seeds() -> Vec<Vec<u8>> {
    let case = |(number, (_, input)): (u8, (_, &str))| [&[number, 3], input.as_bytes()].concat();
    (0..).zip(LANGUAGES).map(case).collect()
}
