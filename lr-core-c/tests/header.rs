//! The committed header is the one that the source gives.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let bindings = builder.with_src(root.join("src/lib.rs")).generate();
    let mut header = Vec::new();
    bindings.unwrap().write(&mut header);

    let path = root.join("include/lr_core.h");
    if env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        fs::write(&path, &header).unwrap();
    }
    assert!(
        fs::read(&path).unwrap() == header,
        "lr_core.h is out of date: run `INSTA_UPDATE=always cargo test -p lr-core-c`, \
         and check that it only gains declarations"
    );
}
