//! A ready grammar gives the same results however its input is cut, and in each layout and format.
//!
//! A case is a byte that chooses the grammar, one that sets the cuts, and then the input, in
//! which [`SILENCE`](crate::log::SILENCE) stands for one.

use lr_core_nostd::Blob;

use crate::built;
use crate::log::{Event, feed, run};

macro_rules! languages {
    ($($name:literal: $input:literal,)*) => {
        [$(([built!($name, ".usual"), built!($name, ".small"), built!($name, ".dense")], $input)),*]
    };
}

/// A grammar's usual blob, its compact or operator-precedence one and its dense one, in both formats.
type Blobs = [[&'static [u8]; 2]; 3];

/// Each grammar, and some input.
pub const LANGUAGES: [(Blobs, &[u8]); 14] = languages![
    "at": b"+IPD,2,1.2.3.4,5:ab+QIRD: 1,\"::1\",7\r\ncAT+CSQ\r\r\n+CSQ: 20,99\r\n+IPD,0,4:a\r\nb\r\n+CME ERROR: no sim \r\n> \r\nOK\r\n",
    "calc": b"1 + 2 * -(0x3 << 4) != 5\n1 1\n",
    "console": b"led 1 on\rset set = (2+x)*-0xF\nsay \"a\\\"b\"\npwm 1,\n",
    "gcode": b"N1 G1 X-1.5 Y.2 (note) F300 ; why\nM117 hello\n%\nN2 M105*37\n",
    "json": b"{\"a\": [1, -2.5e3, true, null, \"\\u00e9\\ud83d\\ude00\\n\"], \"b\": {}}\n",
    "nmea": b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n$GPVT$PX,1*15\r\n",
    "scpi": b"sour2:volt:lev 1.25E1;IMM 5 mV;*OPC?;:DISP:TEXT 'a''b'\nDATA #14a\nbc\n",
    "shell": b"scan --c 3 -v --timeout 2s\ni2c write 0 1 de ad\nnet ip 10.0.0.1/8\ngain 1e-3\nmode f\necho\n",
    "cobs": b"\x02\x07\x06\xC0\xDB\x7E\x7D\x63\x00\x03\x08\xF8\x00\xF8\x05\x07\x00\x04\x09\x01\xF6\x00\
        \xF8\x04\x01\x02\x03\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x00\x03\x0A\xF6\
        \x00",
    "fields": b"\xAA\x17\x00\x00\x00\x17\x01\xFF\xFF\xFE\x78\x56\x34\x12\x80\x80\x04\x02\xBF\xFF\x00\x00\
        \xC0\x3F\x03\x02\x68\x69\xAA\x74\x08\x48\xAA\x11\x00\x00\x00\x11\x04\x01\x05\x04\x05\x01\
        \x00\x02\xAA\xAA\x05\x02\xDE\xAD\xBE\xEF\xA9\x2A\xA4\xA7\xF8\xAA\x01\x00\x00\x00\x01\x00\
        \x00\xAE\x24",
    "hex": b":0700c0db7e7d63\x0D\x0A:08f8\x0D\x0A\xF8:07x\x0A:0901f6\x0D\x0A\xF8:010203\x0D\x0A:0000000000\
        000000000000\x0D\x0A:0af6\x0D\x0A",
    "mavlink": b"\xFD\x09\x00\x00\x07\x01\x02\x00\x00\x00\x04\x00\x00\x00\x02\x03\x51\x04\x03\x06\x9F\xFD\
        \x02\x00\x00\x07\x01\x02\x83\x00\x00\xFD\x01\x4A\x8F\xFD\x08\x00\x00\x07\x01\x02\x1E\x00\
        \x00\x09\x00\x00\x00\x00\x00\xC0\x3F\x19\xEF",
    "modbus": b"\x01\x10\x00\x01\x00\x02\x04\x00\x0A\x01\x02\x92\x30\xF8\x01\x2B\x0E\x01\x00\x70\x77\xF8\
        \x00\x0F\x00\x13\x00\x0A\x02\xCD\x01\x7F\x5B\xF8\x01\x05\x00\xAC\xFF\x00\x4C\x1B",
    "ubx": b"\xB5\x62\x05\x01\x02\x00\x06\x01\x0F\x38\x24\x50\x58\x2C\x31\x2A\x31\x35\x0D\x0A\xB5\x62\
        \x04\x04\x03\x00\x0A\x24\x61\x9A\x0A\xF8\xB5\x62\x01\x07\x54\x00\xE8\x03\x00\x00\xE8\x07\
        \x02\x1D\x0C\x00\x3B\x07\x14\x00\x00\x00\xFB\xFF\xFF\xFF\x03\x01\x00\x09\x30\xED\xEC\xFF\
        \x10\x0A\xB3\x1E\x50\x40\x01\x00\xB8\x88\x00\x00\x84\x03\x00\x00\xDC\x05\x00\x00\x01\x00\
        \x00\x00\xFE\xFF\xFF\xFF\x03\x00\x00\x00\x02\x00\x00\x00\x20\xAA\x44\x00\x32\x00\x00\x00\
        \x64\x00\x00\x00\x96\x00\x00\x00\x00\x00\x00\x00\x23\x7D",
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
        let events = run(blob, |parser, log| feed(input, length, parser, log));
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
    let case = |(number, (_, input)): (u8, (_, &[u8]))| [&[number, 3], input].concat();
    (0..).zip(LANGUAGES).map(case).collect()
}
