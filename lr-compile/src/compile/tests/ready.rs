//! The ready grammars, on `cases.toml` and on the real files in `LR_DATA`.

use std::collections::BTreeMap;

use super::*;
use crate::run::Argument;

/// Writes decimals as `cases.toml` does, with no trailing zero and no exponent.
fn normalise(mut record: Record) -> Record {
    for argument in record.calls.iter_mut().flat_map(|call| &mut call.arguments) {
        if let Argument::Decimal(value) = argument {
            let (units, places) = (0..19)
                .find_map(|places| Some((value.to_fixed(places)?, places)))
                .unwrap();
            *value = lr_core_nostd::Decimal::new(units, -places);
        }
    }
    record
}

fn matches(language: &Language, record: &Record, want: &str) -> bool {
    let text = language.spell(&normalise(record.clone()));
    match (record.accepted, want.strip_prefix("error")) {
        // The cases have a blank after each comma of a list too.
        (true, _) if want.contains('[') => {
            lr_harness::matches(&want.replace(", ", ","), &text.replace(", ", ","))
        }
        (true, _) => lr_harness::matches(want, &text),
        (false, Some("")) => true,
        (false, Some(list)) => {
            let mut names: Vec<_> = list.split_whitespace().skip(1).collect();
            names.sort_unstable();
            text.ends_with(&format!(": {}", names.join(" ")))
        }
        (false, None) => false,
    }
}

#[test]
fn every_case_holds_however_it_is_cut() {
    let file: toml::Table = ready("cases.toml").parse().unwrap();
    let (mut languages, mut failures) = (BTreeMap::new(), Vec::new());
    for case in file["case"].as_array().unwrap() {
        let [name, why, input] = ["grammar", "why", "input"].map(|key| case[key].as_str().unwrap());
        let language = languages
            .entry(name)
            .or_insert_with(|| Language::new(&ready(&format!("{name}.lr"))));
        let input: Vec<_> = input.chars().map(|c| u8::try_from(c).unwrap()).collect();
        let (got, want) = (
            language.records(&input),
            case["records"].as_array().unwrap(),
        );
        let same =
            |(got, want): (&Record, &toml::Value)| matches(language, got, want.as_str().unwrap());
        if got.len() != want.len() || !got.iter().zip(want).all(same) {
            failures.push(format!("{name}: {why}: {:?}", language.parse(input)));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The name and bytes of each file in a folder of `LR_DATA`.
fn real_files(folder: &str) -> Vec<(String, Vec<u8>)> {
    let data = std::env::var_os("LR_DATA").expect("LR_DATA is set");
    let entries = std::fs::read_dir(std::path::Path::new(&data).join(folder)).unwrap();
    let read =
        |path: std::path::PathBuf| (path.display().to_string(), std::fs::read(path).unwrap());
    let files: Vec<_> = entries.map(|entry| read(entry.unwrap().path())).collect();
    assert!(!files.is_empty(), "LR_DATA has nothing in {folder}");
    files
}

/// The fields of a line's sentence, if its checksum holds and it has enough of them.
fn good_sentence(line: &str) -> Option<Vec<&str>> {
    let start = line.rfind('$').or_else(|| line.find('!'))?;
    let (body, check) = line[start + 1..].split_once('*')?;
    let fields: Vec<_> = body.split(',').collect();
    let fewest = match fields[0].get(2..).filter(|_| !body.starts_with('P')) {
        Some("GSA") => 17,
        Some("GGA") => 14,
        Some("RMC") => 11,
        Some("GLL" | "VTG") => 4,
        Some("GSV") => 3,
        _ => 0,
    };
    let sum = format!("{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte));
    (check.eq_ignore_ascii_case(&sum) && fields.len() > fewest).then_some(fields)
}

#[test]
#[ignore = "needs LR_DATA"]
fn real_logs_give_every_good_sentence_and_no_other() {
    let nmea = Language::new(&ready("nmea.lr"));
    for (name, bytes) in real_files("nmea") {
        let text = String::from_utf8_lossy(&bytes);
        let want: Vec<_> = text.split(['\r', '\n']).filter_map(good_sentence).collect();
        let mut got = run::records(nmea.compiled.blob(), &bytes, || 61);
        got.retain(|record| record.accepted);
        assert_eq!(got.len(), want.len(), "{name}");
        for (record, fields) in got
            .iter()
            .zip(want)
            .filter(|(_, fields)| fields[0].ends_with("GGA"))
        {
            let arguments = &record.calls[0].arguments;
            for index in [1, 2, 4, 8, 9] {
                assert_eq!(
                    number(&arguments[index]),
                    fields[index].parse().ok(),
                    "{name}: {fields:?}"
                );
            }
        }
    }
}

fn number(argument: &Argument) -> Option<f64> {
    match argument {
        Argument::Decimal(value) => value.to_string().parse().ok(),
        _ => None,
    }
}

/// A line's letters and numbers, without its comments and any free text.
fn words(line: &str) -> Vec<(u8, f64)> {
    let code = line.split(';').next().unwrap().to_ascii_uppercase();
    let mut code: String = code
        .split(')')
        .map(|part| part.split('(').next().unwrap())
        .collect();
    if let Some(("M23" | "M28" | "M30" | "M32" | "M115" | "M117" | "M118", text)) =
        code.split_once(' ')
    {
        code.truncate(code.len() - text.len());
    }
    let letters = code.bytes().filter(u8::is_ascii_alphabetic);
    let numbers = code.split(|c: char| c.is_ascii_alphabetic()).skip(1);
    let word = |(letter, number): (u8, &str)| Some((letter, number.trim().parse().ok()?));
    letters.zip(numbers).filter_map(word).collect()
}

#[test]
#[ignore = "needs LR_DATA"]
fn real_programs_give_every_word_of_every_line() {
    let gcode = Language::new(&ready("gcode.lr"));
    for (name, bytes) in real_files("gcode") {
        let records = run::records(gcode.compiled.blob(), &bytes, || 61);
        assert_eq!(
            records.iter().find(|record| !record.accepted),
            None,
            "{name}"
        );
        let word = |call: &run::Call| match &call.arguments[..] {
            [Argument::Text(letter), value] => Some((letter[0], number(value)?)),
            _ => None,
        };
        let got = records
            .iter()
            .flat_map(|record| &record.calls)
            .filter_map(word);
        assert!(
            got.eq(String::from_utf8_lossy(&bytes).lines().flat_map(words)),
            "{name}"
        );
    }
}

/// Splices of the cases reach paths, payloads, checksums and recovery in ways that no one chose.
#[test]
fn damaged_cases_give_the_same_records_however_they_are_cut() {
    let file: toml::Table = ready("cases.toml").parse().unwrap();
    let mut random = Random::new(1);
    for name in [
        "at", "console", "gcode", "mavlink", "modbus", "nmea", "scpi", "shell", "ubx",
    ] {
        let language = Language::new(&ready(&format!("{name}.lr")));
        let cases = file["case"].as_array().unwrap().iter();
        let all: Vec<_> = cases
            .filter(|case| case["grammar"].as_str() == Some(name))
            .flat_map(|case| case["input"].as_str().unwrap().chars())
            .map(|character| character as u8)
            .collect();
        for _ in 0..80 * soak() {
            let scrap = |_| all[random.below(all.len())..].iter().take(random.below(40));
            let input: Vec<_> = (0..6).flat_map(scrap).copied().collect();
            let records = language.records(&input);
            assert!(
                records.is_sorted_by(|a, b| a.offset < b.offset),
                "{}",
                input.escape_ascii()
            );
        }
    }
}
