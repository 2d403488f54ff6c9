//! Users may keep generated code, so a module of each format must go on working.

mod support;

use lr_core_nostd::LoadError;
use support::{Log, dense, fast, format2};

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

#[test]
fn modules_of_format_1_load_their_grammars_in_format_2() {
    let mut log = Log::default();
    let mut parser = fast::Parser::load(include_bytes!("golden/format2/fast.blob")).unwrap();
    parser.feed(INPUT, &mut log);
    let mut parser = dense::Parser::load(include_bytes!("golden/format2/dense.blob")).unwrap();
    parser.feed(INPUT, &mut log);
    assert_eq!(log.0, [CALLS, CALLS].concat());
}

#[test]
fn the_module_of_format_2_opens_that_format_and_loads_both() {
    let old = include_bytes!("golden/fast.blob");
    let new = include_bytes!("golden/format2/fast.blob");
    let mut log = Log::default();
    format2::Parser::new().feed(INPUT, &mut log);
    format2::Parser::open(new).unwrap().feed(INPUT, &mut log);
    format2::Parser::load(new).unwrap().feed(INPUT, &mut log);
    format2::Parser::load(old).unwrap().feed(INPUT, &mut log);
    assert_eq!(log.0, [CALLS; 4].concat());
    assert_eq!(
        format2::Parser::open(old).err(),
        Some(LoadError::Version(1))
    );
}
