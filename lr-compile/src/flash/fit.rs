//! Says every way in which a blob does not fit firmware, where the loader stops at the first.

use lr_core_nostd::format::signature::EARLY;
use lr_core_nostd::{Blob, Features, Firmware};

/// For a format that the firmware reads, empty exactly when [`Firmware::check`] takes the blob.
pub fn mismatches(blob: &Blob, firmware: &Firmware) -> Vec<String> {
    let mut reasons = Vec::new();
    let mut declarations = blob.declarations();
    for signature in blob.signatures() {
        let action = declaration(declarations.next(), signature);
        if firmware.action(signature).is_some() {
            continue;
        }
        reasons.push(match firmware.action(signature & !EARLY) {
            None if action.contains('.') => format!("the firmware has no value `{action}`"),
            None => format!("the firmware has no action `{action}`"),
            Some(_) => format!(
                "the table runs `{action}` before its record is known to be valid, \
                 and the firmware acts on it at once"
            ),
        });
    }
    if reasons.is_empty() && blob.signatures().len() > firmware.signatures.len() {
        reasons.push("the table lists an action twice: build it again".into());
    }
    let needs = blob.needs();
    let lacking = needs.features.without(firmware.features);
    if !lacking.is_empty() {
        let mut reason = format!(
            "the firmware was built without parts of the driver: \
             rebuild it with `%reserve {lacking}`"
        );
        if lacking.without(Features::LAYOUTS).is_empty() {
            let layouts = firmware
                .features
                .without(Features::ALL.without(Features::LAYOUTS));
            reason += &format!(", or give the table a layout that it has: {layouts}");
        }
        reasons.push(reason);
    }
    let capacities = [
        ("stack entries", needs.stack, firmware.stack),
        ("bytes of text", needs.text, firmware.text),
    ];
    for (what, needed, present) in capacities {
        if needed > present {
            reasons.push(format!(
                "the table needs {needed} {what}, and the firmware has {present}"
            ));
        }
    }
    reasons.extend(firmware.values.and_then(|room| too_many_values(blob, room)));
    if needs.tokens != firmware.tokens {
        reasons.push(match firmware.tokens {
            0 => "the table has no lexer, and the firmware feeds it bytes".into(),
            _ => "the table's tokens are not those of the firmware's own lexer".into(),
        });
    }
    reasons
}

/// Why the blob does not fit firmware that has `room` for values, if it does not.
pub fn too_many_values(blob: &Blob, room: usize) -> Option<String> {
    let needed = blob.needs().values;
    (needed > room).then(|| {
        format!(
            "the table needs {needed} values on the stack at once, and the firmware has room for \
             {room}: rebuild it with `%reserve stack {needed}`"
        )
    })
}

/// An action as people write it, `add(a: u32, b: u32) -> u32`, or its hash if it has no text.
pub fn declaration(text: Option<&str>, signature: u32) -> String {
    let Some((call, result)) = text.and_then(|text| text.rsplit_once(')')) else {
        // A value of an enum has only a name.
        return text.map_or(format!("{signature:#010x}"), |name| {
            name.escape_debug().to_string()
        });
    };
    let arrow = if result.is_empty() { "" } else { " -> " };
    let call = call.replace(':', ": ").replace(',', ", ");
    // The text is the blob's, and goes to a terminal.
    format!("{call}){arrow}{result}").replace(char::is_control, "\u{fffd}")
}
