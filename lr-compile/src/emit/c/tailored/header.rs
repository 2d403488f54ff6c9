//! The header's part that declares the functions of `lr-core-c/src/tailored`. In these texts `@`
//! stands for the grammar's name.

use super::Tailored;

const COMMON: &str = "
/* Each grammar's library has its own copy of these functions of lr_core.h, so that several link
   together. Any copy serves all. */
const char *@_status_text(lr_status status);
lr_status @_next_expected(lr_expected *expected, lr_token *token);
lr_status @_round(lr_decimal number, int16_t places, int64_t *fixed);
#ifndef lr_status_text
#define lr_status_text @_status_text
#define lr_next_expected @_next_expected
#define lr_round @_round
#endif
";

const BYTES: &str = "
/* Parses the next piece of the input. Errors in it go to `@_rejected`. */
lr_status @_feed(@_parser *parser, const void *bytes, size_t length);

/* The same for one byte, in fewer instructions. For a static parser these two tests compile away. */
lr_status @_feed_byte_aligned(@_parser *parser, uint8_t byte);
static inline lr_status @_feed_byte(@_parser *parser, uint8_t byte) {
  if (parser == NULL) return LR_NULL;
  if ((uintptr_t)parser % sizeof(void *) != 0) return LR_MISALIGNED;
  return @_feed_byte_aligned(parser, byte);
}
";

const TOKENS: &str = "
/* Parses the next token. `value` is null for a token without one, and `at` is where errors will
   say that it was. */
lr_status @_push(@_parser *parser, uint16_t token, lr_type kind, const void *value, size_t at);
";

const EVENTS: &str = "
/* Ends the input, which ends the last record. The parser is then as new. */
lr_status @_finish(@_parser *parser);

/* Rejects a half-received record as LR_INCOMPLETE: for a line that has been idle too long. */
lr_status @_abandon(@_parser *parser);

/* Says that the line has been quiet for as long as the protocol puts between frames. With
   `%record RULE silence` this ends the record, and otherwise it abandons it. */
lr_status @_silence(@_parser *parser);

/* Says that bytes were lost here. The record is rejected as LR_OVERRUN. */
lr_status @_overrun(@_parser *parser);

/* Gives LR_OK between records, else LR_IN_RECORD. */
lr_status @_check_idle(@_parser *parser);
";

const CONSOLE_CALLBACK: &str = "
/* Sends the console's output to the terminal, as it is. */
void @_console_write(void *context, const void *bytes, size_t length);
";

const CONSOLE: &str = "
/* Takes a byte from the terminal. At Enter it runs the line, and writes the next prompt. */
lr_status @_console_feed(@_parser *parser, uint8_t byte);

/* Writes the prompt and whatever has been typed: at the start, and after output of your own. */
lr_status @_console_prompt(@_parser *parser);

/* Says that bytes were lost here. The line is dropped up to its end. */
lr_status @_console_overrun(@_parser *parser);
";

const UPDATES_CALLBACK: &str = "
/* Sends a reply to `lr-compile flash`, with no byte changed or added. */
void @_update_reply(void *context, const void *bytes, size_t length);
";

const UPDATES: &str = "
/* An action may call any of the update functions but `@_update_roll_back`. The parser moves to a
   new table by itself, between two records. */

/* Opens update mode, until the host closes it or sends no request for `timeout_ms`. 0 closes it. */
lr_status @_update_open(@_parser *parser, uint32_t timeout_ms);

/* Takes a byte from the host. If it gives LR_CLOSED, the byte is for the parser or the console. */
lr_status @_update_feed(@_parser *parser, uint8_t byte);

/* Gives LR_OK while update mode is open, else LR_CLOSED. */
lr_status @_update_check_open(@_parser *parser);

/* Says that time has passed. Without this, nothing times out. */
lr_status @_update_elapse(@_parser *parser, uint32_t milliseconds);

/* Describes the table that is running. */
lr_status @_update_table(@_parser *parser, lr_table *table);

/* Withdraws the current table for good, in favour of the one before it or the grammar's own.
   Gives LR_ABSENT if that is running already, and LR_IN_RECORD unless the parser is idle. */
lr_status @_update_roll_back(@_parser *parser);

/* An upload from any other source: the blob and then its signature, in pieces of any size. After
   an error, begin again. */
lr_status @_update_begin(@_parser *parser, uint32_t blob_length, uint32_t signature_length);
lr_status @_update_write(@_parser *parser, const void *bytes, size_t length);
lr_status @_update_commit(@_parser *parser);
";

const TRIALS: &str = "
/* Begins the upload of a table that is kept only if it is confirmed within `timeout_ms`. */
lr_status @_update_begin_trial(@_parser *parser, uint32_t blob_length, uint32_t signature_length,
    uint32_t timeout_ms);

/* Keeps the table on trial. Gives LR_UNCONFIRMED if there is none. */
lr_status @_update_confirm(@_parser *parser);
";

/// A function that makes a parser.
struct Constructor {
    about: &'static str,
    name: &'static str,
    /// What it takes between the parser and the context, and how it passes that on.
    parameters: &'static str,
    arguments: &'static str,
}

const INIT: Constructor = Constructor {
    about: "Makes a parser for the grammar. Every callback gets `context`.",
    name: "init",
    parameters: "",
    arguments: "",
};

const LOAD: Constructor = Constructor {
    about: "The same for the blob or slot image at the start of `table`, which is read in place and must\n   \
            not change. After a failure, a parser that was there goes on as before.",
    name: "load",
    parameters: ", const void *table, size_t length",
    arguments: ", table, length",
};

const INIT_WITH_SLOTS: Constructor = Constructor {
    about: "Makes a parser for the newest valid table in the slots, or else for the grammar's own. It\n   \
            copies `*flash`. Every callback gets `context`.",
    name: "init",
    parameters: ", const lr_flash *flash",
    arguments: ", flash",
};

pub fn functions(library: &Tailored<'_>, parser_bytes: u64) -> String {
    let names = library.part_names();
    let of = |part: &str, text| if names.contains(&part) { text } else { "" };
    let constructors: &[_] = match (&library.parts.updates, library.parts.flashed) {
        (Some(_), _) => &[INIT_WITH_SLOTS],
        (None, true) => &[INIT, LOAD],
        (None, false) => &[INIT],
    };
    let words = parser_bytes.div_ceil(8);
    let mut text = [
        of("console", CONSOLE_CALLBACK),
        of("updates", UPDATES_CALLBACK),
        &format!(
            "
/* ---- The library defines these. ---- */

/* All the memory of one parser. It starts as zeros, as a static does, and never moves. */
typedef struct @_parser {{
  uint64_t opaque[{words}];
}} @_parser;
"
        ),
    ]
    .concat();
    text.extend(constructors.iter().map(|it| constructor(it, library)));
    text.extend([
        of("bytes", BYTES),
        of("tokens", TOKENS),
        EVENTS,
        of("console", CONSOLE),
        of("updates", UPDATES),
        of("trials", TRIALS),
        COMMON,
    ]);
    text.replace('@', library.prefix())
}

fn constructor(constructor: &Constructor, library: &Tailored<'_>) -> String {
    let Constructor {
        about,
        name,
        parameters,
        arguments,
    } = constructor;
    let callbacks = library.interface.callbacks.iter();
    let entries = String::from_iter(callbacks.filter_map(|it| {
        let (omit, function) = (it.omit()?, &it.name);
        Some(format!(
            "#ifdef {omit}\n    NULL,\n#else\n    (void (*)(void)){function},\n#endif\n"
        ))
    }));
    let (array, optional) = match entries.is_empty() {
        true => (String::new(), "NULL"),
        false => (
            format!("  static void (*const optional[])(void) = {{\n{entries}  }};\n"),
            "optional",
        ),
    };
    let symbol = format!("@_{name}_{}", library.stamp);
    format!(
        "
/* If the linker lacks this, the header and the library are not from the same build. */
lr_status {symbol}(@_parser *parser, size_t size, void (*const *optional)(void),
    void *context{parameters});

/* {about} */
static inline lr_status @_{name}(@_parser *parser{parameters}, void *context) {{
{array}  return {symbol}(parser, sizeof *parser, {optional}, context{arguments});
}}
"
    )
}
