//! Input for the ready grammars.

/// The grammar's inputs in `cases.toml` and `more`, whole and with single bytes left out.
pub fn inputs(grammar: &str, more: &[&str]) -> Vec<Vec<u8>> {
    let file: toml::Table = include_str!("../../../../grammars/cases.toml")
        .parse()
        .unwrap();
    let cases = file["case"].as_array().unwrap().iter();
    let cases = cases.filter(|case| case["grammar"].as_str() == Some(grammar));
    let texts = cases
        .map(|case| case["input"].as_str().unwrap())
        .chain(more.iter().copied());
    damaged(texts)
}

/// Each text, whole and with single bytes left out.
pub fn damaged<'a>(texts: impl IntoIterator<Item = &'a str>) -> Vec<Vec<u8>> {
    let damage = |text: &str| {
        let whole: Vec<_> = text.chars().map(|character| character as u8).collect();
        let without = |at| [&whole[..at], whole.get(at + 1..).unwrap_or(&[])].concat();
        (0..=whole.len())
            .rev()
            .step_by(5)
            .map(without)
            .collect::<Vec<_>>()
    };
    let inputs: Vec<_> = texts.into_iter().flat_map(damage).collect();
    assert!(!inputs.is_empty());
    inputs
}
