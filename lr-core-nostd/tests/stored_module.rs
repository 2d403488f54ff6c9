//! Users may keep generated code, so a module from the first release must go on working.

mod support;

use support::{Log, dense, fast};

const INPUT: &[u8] = include_bytes!("golden/fast.input");
const CALLS: [&str; 7] = [
    "set 17", "say a\tb", "range", "syntax", "length", "stack", "set 2",
];

#[test]
fn its_own_tables_parse() {
    let mut log = Log::default();
    fast::Parser::new().feed(INPUT, &mut log);
    assert_eq!(log.0, CALLS);
}

#[test]
fn it_loads_the_stored_blob() {
    let mut log = Log::default();
    let mut parser = fast::Parser::load(include_bytes!("golden/fast.blob")).unwrap();
    parser.feed(INPUT, &mut log);
    assert_eq!(log.0, CALLS);
}

#[test]
fn the_module_that_is_tuned_for_speed_does_both() {
    let mut log = Log::default();
    dense::Parser::new().feed(INPUT, &mut log);
    let mut parser = dense::Parser::load(include_bytes!("golden/dense.blob")).unwrap();
    parser.feed(INPUT, &mut log);
    assert_eq!(log.0, [CALLS, CALLS].concat());
}
