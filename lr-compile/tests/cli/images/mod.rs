//! `--emit hex` and `uf2` against other people's readers, `inspect`, and `flash` with no device.

mod signatures;

use std::fs;
use std::process::Command;

use assert_cmd::assert::{Assert, OutputAssertExt};
use lr_core_nostd::update::Image;
use serde_json::{Value, json};
use tempfile::TempDir;

const LAMP: &str = r#"
%skip / +/
%token INT /[0-9]+/ as u8
%token EOL /\n/
%record command EOL
command : "level" percent=INT => level(percent) | "update" => update() ;
"#;

/// A folder that holds `lamp.lr` and its blob, `lamp.bin`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("lamp.lr", LAMP);
        folder.run("lr-compile build lamp.lr -o lamp.bin").success();
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn run(&self, line: &str) -> Assert {
        let (program, args) = line.split_once(' ').unwrap();
        let mut command = Command::new(match program {
            "lr-compile" => env!("CARGO_BIN_EXE_lr-compile"),
            other => other,
        });
        let output = command.args(args.split(' ')).current_dir(&self.0).output();
        output
            .expect("`cargo xtask test` installs the tools")
            .assert()
    }

    /// What a command prints on both streams, given that it exits with `status`.
    fn says(&self, status: i32, line: &str) -> String {
        let output = self.run(line).code(status).get_output().clone();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }

    fn emit(&self, kind: &str, options: &str) {
        let build = format!("lr-compile build lamp.lr --emit {kind} -o lamp.{kind} {options}");
        self.run(&build).success();
    }

    fn inspect(&self, status: i32, args: &str) -> Vec<Value> {
        let lines = self.says(status, &format!("lr-compile inspect --json {args}"));
        lines.lines().map(|line| line.parse().unwrap()).collect()
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

#[test]
fn srecord_reads_a_slot_image_from_our_hex() {
    let folder = Folder::new();
    // The second is not aligned, and crosses a 64 KiB boundary.
    for address in [0x30000, 0x0800_ffe9, 0] {
        folder.emit("hex", &format!("--address {address:#x}"));
        let convert = format!("srec_cat lamp.hex -intel -offset - {address} -o slot.bin -binary");
        assert_eq!(folder.says(0, &convert), "");
        let slot = folder.read("slot.bin");
        assert_eq!(Image::open(&slot).unwrap().blob(), folder.read("lamp.bin"));
        assert_eq!(folder.inspect(0, "lamp.hex")[0]["slot"]["address"], address);
    }
}

#[test]
fn other_readers_take_our_uf2() {
    let folder = Folder::new();
    folder.emit("uf2", "--address 0x10100000 --family 0xe48bff56");
    let (slot, families) = uf2_decode::convert_from_uf2(&folder.read("lamp.uf2")).unwrap();
    assert_eq!(Vec::from_iter(families), [(0xe48b_ff56, 0x1010_0000)]);
    assert_eq!(Image::open(&slot).unwrap().blob(), folder.read("lamp.bin"));
    assert_has(&folder.says(0, "file lamp.uf2"), "RP2040");

    folder.emit("uf2", "--address 0x30000");
    let description = folder.says(0, "file lamp.uf2");
    assert_has(&description, "address 0x030000");
    assert_has(&description, &format!("{} total blocks", slot.len() / 256));
    assert_eq!(folder.inspect(0, "lamp.uf2")[0]["slot"]["address"], 0x30000);
}

#[test]
fn an_address_that_cannot_work_is_a_wrong_call() {
    let folder = Folder::new();
    let build = |options| folder.says(2, &format!("lr-compile build lamp.lr -o out {options}"));
    assert_has(&build("--emit hex --address 0xffffff00"), "past 0xffffffff");
    assert_has(&build("--emit uf2 --address 0xffffff00"), "past 0xffffffff");
    assert_has(&build("--emit uf2 --address 0x30004"), "multiples of 256");

    let rp2040 = "--emit uf2 --address 0x10100100 --family 0xe48bff56";
    assert_has(&build(rp2040), "4 KiB boundary");
    folder.emit("uf2", "--address 0x10100100");
}

#[test]
fn inspect_says_what_a_blob_needs() {
    let folder = Folder::new();
    folder
        .run("lr-compile build lamp.lr --strip -o lamp.bin")
        .success();
    let blob = folder.read("lamp.bin");
    let [facts] = &folder.inspect(0, "lamp.bin")[..] else {
        panic!()
    };
    assert_eq!(facts["blob_bytes"], blob.len());
    assert_eq!(
        facts["crc"],
        u32::from_le_bytes(*blob.last_chunk().unwrap())
    );
    assert_eq!(
        [&facts["stripped"], &facts["slot"]],
        [&json!(true), &Value::Null]
    );
    assert_eq!(facts["actions"][0]["declaration"], "level(percent: u8)");
    assert_has(
        &folder.says(0, "lr-compile inspect lamp.bin"),
        "actions   level(percent: u8)\n",
    );
}

#[test]
fn inspect_says_whether_a_table_fits() {
    let folder = Folder::new();
    folder.write(
        "renamed.lr",
        LAMP.replace("percent", "n").replace("\"level", "\"dim"),
    );
    folder.write("wider.lr", LAMP.replace("u8", "u16"));
    assert_eq!(
        folder.inspect(0, "lamp.bin --firmware renamed.lr")[0]["fits"],
        true
    );
    let unfit = &folder.inspect(1, "lamp.bin --firmware wider.lr")[0];
    assert_eq!(
        unfit["mismatches"],
        json!(["the firmware has no action `level(percent: u8)`"])
    );
}

#[test]
fn inspect_notes_a_table_that_only_load_takes() {
    let folder = Folder::new();
    let verdict = |args: &str| {
        let facts = &folder.inspect(0, args)[0];
        assert_eq!(facts["fits"], true);
        (
            facts["values"].clone(),
            facts["note"].as_str().map(str::to_owned),
        )
    };
    assert_eq!(verdict("lamp.bin --firmware lamp.lr"), (json!(1), None));

    folder
        .run("lr-compile build lamp.lr --format 1 -o old.bin")
        .success();
    assert_has(
        &verdict("old.bin --firmware lamp.lr").1.unwrap(),
        "`--format 2`",
    );

    folder.write("long.lr", LAMP.replace("percent=", "INT INT INT percent="));
    folder.run("lr-compile build long.lr -o long.bin").success();
    let text = folder.says(0, "lr-compile inspect long.bin --firmware lamp.lr");
    assert_has(&text, "values    4 at once\n");
    assert_has(
        &text,
        "fits      yes\nnote      `Parser::open` would refuse it",
    );
    assert_has(&text, "room for 3: rebuild it with `%reserve stack 4`");

    folder.write("roomy.lr", format!("%reserve stack 4{LAMP}"));
    assert_eq!(verdict("long.bin --firmware roomy.lr"), (json!(4), None));
}

#[test]
fn inspect_finds_both_slots_in_a_dump_of_flash() {
    let folder = Folder::new();
    folder.write("signature", "12345");
    folder.emit("hex", "--address 0x30000 --signature signature");
    let both = "srec_cat ( lamp.hex -intel lamp.hex -intel -offset 0x4000 ) -fill 0xff 0 0x40000";
    for format in [
        "-binary",
        "-intel -line-termination=crlf",
        "-intel -address-length=3",
    ] {
        folder.run(&format!("{both} -o dump {format}")).success();
        let slots = Vec::from_iter(
            folder
                .inspect(0, "dump")
                .iter()
                .map(|it| it["slot"].clone()),
        );
        let slot = |address| json!({"address": address, "generation": 0, "signature_bytes": 5});
        assert_eq!(slots, [0x30000, 0x34000].map(slot));
    }
}

#[test]
fn inspect_reads_hex_however_it_was_saved() {
    let folder = Folder::new();
    folder.emit("hex", "--address 0");
    let text = String::from_utf8(folder.read("lamp.hex")).unwrap();
    let marked = format!("\u{feff}{text}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [utf16, marked.into_bytes(), text.replace('\n', "\r").into()] {
        folder.write("saved", file);
        assert_eq!(folder.inspect(0, "saved"), folder.inspect(0, "lamp.hex"));
    }
}

#[test]
fn inspect_says_what_is_wrong_with_a_damaged_file() {
    let folder = Folder::new();
    folder.emit("hex", "--address 0");
    folder.emit("uf2", "--address 0");
    let [blob, hex, uf2] = ["lamp.bin", "lamp.hex", "lamp.uf2"].map(|name| folder.read(name));
    let flipped = |file: &[u8], index: usize| {
        let mut file = file.to_vec();
        file[index] ^= 1;
        file
    };
    for (file, message) in [
        (&[][..], "neither a blob nor a slot image"),
        (&blob[..100], "cut short"),
        (&flipped(&blob, blob.len() - 1), "CRC"),
        (&hex[..hex.len() - 12], "no end-of-file record"),
        (&flipped(&hex, 30), "line 2"),
        (&uf2[..700], "block 1"),
        (&flipped(&uf2, 100), "the slot image at 0x0 is damaged"),
    ] {
        folder.write("damaged", file);
        assert_has(&folder.says(1, "lr-compile inspect damaged"), message);
    }
}

#[test]
fn flash_warns_of_a_table_that_cannot_open_update_mode() {
    let folder = Folder::new();
    let flash = |command| {
        folder.says(
            2,
            &format!("lr-compile flash lamp.lr --port none --open {command}"),
        )
    };
    assert!(flash("update").starts_with("error: cannot open the serial port none"));
    assert!(flash("upgrade").starts_with("warning: the new table rejects \"upgrade\""));
}

#[test]
fn flash_warns_once_though_it_builds_two_formats() {
    let folder = Folder::new();
    folder.write("idle.lr", format!("%token IDLE /x/{LAMP}"));
    let said = folder.says(2, "lr-compile flash idle.lr --port none");
    assert_eq!(said.matches("warning: ").count(), 1, "{said}");
}

#[cfg(unix)]
#[test]
fn flash_gives_up_on_a_port_with_no_device() {
    use serialport::{SerialPort, TTYPort};

    let (_far_end, port) = TTYPort::pair().unwrap();
    let name = port.name().unwrap();
    drop(port);
    let flash = format!("lr-compile flash lamp.bin --timeout 1 --port {name}");
    assert_has(&Folder::new().says(1, &flash), "no device answers");
}
