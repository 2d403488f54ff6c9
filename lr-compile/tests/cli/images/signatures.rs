//! `--key`, `--serial` and `--public-key`, with openssl's keys and against its signatures.

use serde_json::json;

use super::{Folder, assert_has};

const SIGN: &str = "--key owner.pem --serial 258";

/// A folder that also has the keys `owner` and `stranger`, each as `.pem` and `.pub`.
fn with_keys() -> Folder {
    let folder = Folder::new();
    for name in ["owner", "stranger"] {
        folder.says(
            0,
            &format!("openssl genpkey -algorithm ed25519 -out {name}.pem"),
        );
        folder.says(
            0,
            &format!("openssl pkey -in {name}.pem -pubout -out {name}.pub"),
        );
    }
    folder
}

#[test]
fn openssl_verifies_our_signature_and_makes_the_same() {
    let folder = with_keys();
    folder.emit("blob", SIGN);
    folder.says(
        0,
        "openssl pkey -in owner.pem -pubout -outform DER -out owner.der",
    );
    let (signed, key) = (folder.read("lamp.blob"), folder.read("owner.der"));
    let (message, proof) = signed.split_at(signed.len() - 64);
    let blob = folder.read("lamp.bin");
    assert_eq!(
        message,
        [&blob[..], b"LRS1\x02\x01\0\0", &key[12..]].concat()
    );

    folder.write("message", message);
    folder.write("proof", proof);
    let verify = "openssl pkeyutl -verify -rawin -in message -sigfile proof -pubin -inkey";
    folder.says(0, &format!("{verify} owner.pub"));
    folder.says(1, &format!("{verify} stranger.pub"));
    folder.says(
        0,
        "openssl pkeyutl -sign -rawin -in message -inkey owner.pem -out theirs",
    );
    assert_eq!(folder.read("theirs"), proof);

    folder.inspect(0, "lamp.blob --public-key owner.der");
    folder.says(0, "lr-compile parse lamp.blob --text update");
}

#[test]
fn inspect_verifies_every_kind_of_image_and_says_what_is_wrong() {
    let folder = with_keys();
    let verdict = |status, args: &str| {
        let signature = &folder.inspect(status, args)[0]["signature"];
        json!([signature["serial"], signature["verdict"]])
    };
    for (kind, place) in [
        ("blob", ""),
        ("hex", " --address 0"),
        ("uf2", " --address 0"),
    ] {
        folder.emit(kind, &format!("{SIGN}{place}"));
        let with = |key| format!("lamp.{kind} --public-key {key}.pub");
        assert_eq!(verdict(0, &with("owner")), json!([258, "good"]));
        assert_eq!(verdict(1, &with("stranger")), json!([258, "foreign"]));
        assert_eq!(verdict(0, &format!("lamp.{kind}")), json!([258, null]));
    }
    let unsigned = verdict(1, "lamp.bin --public-key owner.pub");
    assert_eq!(unsigned, json!([null, "unsigned"]));

    // The checksums of this image are all good.
    let signature = &folder.read("lamp.blob")[folder.read("lamp.bin").len()..];
    folder.write("copied", signature);
    folder.emit("hex", "--strip --address 0x4000 --signature copied");
    let altered = folder.says(1, "lr-compile inspect lamp.hex --public-key owner.pub");
    assert_has(&altered, "signed    serial 258, key ");
    assert_has(&altered, "verified  no: the table was altered");

    folder.says(
        0,
        &format!("lr-compile build lamp.lr --emit hex -o good --address 0 {SIGN}"),
    );
    folder.says(0, "srec_cat good -intel lamp.hex -intel -o both -intel");
    assert_eq!(folder.inspect(1, "both --public-key owner.pub").len(), 2);
}

#[test]
fn a_key_is_read_however_it_was_saved() {
    let folder = with_keys();
    folder.emit("blob", SIGN);
    let expected = folder.read("lamp.blob");
    let text = folder.says(0, "openssl pkey -in owner.pem -text");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [utf16, marked.into_bytes()] {
        folder.write("owner.pem", file);
        folder.emit("blob", SIGN);
        assert_eq!(folder.read("lamp.blob"), expected);
    }
}

#[test]
fn a_wrong_call_says_what_to_do_and_never_shows_or_harms_the_private_key() {
    let folder = with_keys();
    let pem = String::from_utf8(folder.read("owner.pem")).unwrap();
    let body = pem.lines().nth(1).unwrap();
    folder.write("cut.pem", pem.replace(body, &body[..60]));
    folder.says(
        0,
        "openssl pkey -in owner.pem -outform DER -out private.der",
    );
    folder.says(
        0,
        "openssl pkey -in owner.pem -aes128 -passout pass:test -out locked.pem",
    );
    folder.says(0, "openssl genpkey -algorithm x25519 -out other.pem");
    let build = "build lamp.lr --serial 1 --key";
    let image = "build lamp.lr --emit hex --address 0";
    for (call, advice) in [
        (format!("{build} owner.pub"), "needs the private one"),
        (format!("{build} cut.pem"), "openssl genpkey"),
        (format!("{build} other.pem"), "not an Ed25519 private key"),
        (format!("{build} locked.pem"), "encrypted"),
        (format!("{build} missing.pem"), "cannot read missing.pem"),
        (format!("{build} {body}"), "name of a file"),
        (format!("{build} -----BEGIN\n{body}"), "name of a file"),
        (format!("{build} owner.pem -o owner.pem"), "another output"),
        (format!("{build} owner.pem --emit c"), "compiled-in"),
        ("build lamp.lr --key owner.pem".into(), "--serial"),
        ("build lamp.lr --serial 1".into(), "--key"),
        (format!("{image} --signature owner.pem"), "sign with --key"),
        (
            format!("{image} --signature private.der"),
            "sign with --key",
        ),
        (
            "flash lamp.lr --port none --signature owner.pem".into(),
            "--key",
        ),
        ("inspect lamp.bin --public-key owner.pem".into(), "-pubout"),
        (
            "inspect lamp.bin --public-key lamp.lr".into(),
            "not an Ed25519",
        ),
    ] {
        let said = folder.says(2, &format!("lr-compile {call}"));
        assert_has(&said, advice);
        assert!(!said.contains(&body[24..56]), "{call}");
    }
    assert_eq!(folder.read("owner.pem"), pem.as_bytes());
}
