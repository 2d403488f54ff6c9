//! The inputs that are made up: the same bytes on every run.

use fastrand::Rng;

/// The length of the usual script.
pub const BYTES: usize = 32_000;

const NAMES: &[&str] = &[
    "gain",
    "offset",
    "kp",
    "ki",
    "threshold",
    "motor_speed",
    "sample_rate",
    "t0",
];
const MESSAGES: &[&str] = &["ready", "calibration done", "door 2 is open"];
const WRONG_LINES: &[&str] = &[
    "led 1 blink",
    "pwm 2, 3 +",
    "launch",
    "set gain 4",
    "reset now",
    "get 99999999999",
];

/// What an expression may hold.
struct Syntax {
    names: bool,
    unary: &'static [&'static str],
    binary: &'static [&'static str],
}

const CONSOLE: Syntax = Syntax {
    names: true,
    unary: &["-"],
    binary: &["+", "-", "*", "&", "|"],
};

const CALC: Syntax = Syntax {
    names: false,
    unary: &["-", "+", "!", "~"],
    binary: &[
        "||", "&&", "|", "^", "&", "==", "!=", "<", "<=", ">", ">=", "<<", ">>", "+", "-", "*",
        "/", "%",
    ],
};

/// Whole lines of console commands, at least `bytes` of them. One in fifty is wrong.
pub fn console(bytes: usize) -> Vec<u8> {
    lines(bytes, command)
}

/// Expressions for `calc.lr`.
pub fn calc() -> Vec<u8> {
    lines(BYTES, |rng| expression(rng, &CALC, 4))
}

/// Console lines whose last byte has the most to do: it ends nesting of every depth up to a full
/// stack, or is wrong there.
pub fn deep_console() -> Vec<u8> {
    let mut script = String::new();
    for start in ["", "1|", "1|2&", "1|2&3+", "1|2&3+4*"] {
        for depth in 0..16 {
            for end in ["1", "name", "1)", "1 name", "(1", "99999999999"] {
                script += &format!("set gain = {start}{}{end}\n", "-".repeat(depth));
            }
        }
    }
    script.into_bytes()
}

fn lines(bytes: usize, line: impl Fn(&mut Rng) -> String) -> Vec<u8> {
    let rng = &mut Rng::with_seed(1);
    let mut script = String::new();
    while script.len() < bytes {
        script += &line(rng);
        script += pick(rng, &["\n", "\r\n"]);
    }
    script.into_bytes()
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.u32(..choices.len() as u32) as usize]
}

fn command(rng: &mut Rng) -> String {
    if rng.u32(..50) == 0 {
        return pick(rng, WRONG_LINES).into();
    }
    let name = pick(rng, NAMES);
    match rng.u32(..8) {
        0 => format!("led {} {}", rng.u32(..8), pick(rng, &["on", "off"])),
        1 => format!("LED {} ON", rng.u32(..8)),
        2 => format!("pwm {}, {}", rng.u32(..4), expression(rng, &CONSOLE, 2)),
        3 => format!("set {name} = {}", expression(rng, &CONSOLE, 3)),
        4 => format!("set {name} = {}", expression(rng, &CONSOLE, 1)),
        5 => format!("get {name}"),
        6 => format!("say \"{}\"", pick(rng, MESSAGES)),
        _ => "reset".into(),
    }
}

fn expression(rng: &mut Rng, syntax: &Syntax, depth: u32) -> String {
    let inner = |rng: &mut Rng| expression(rng, syntax, depth - 1);
    match if depth == 0 { 0 } else { rng.u32(..100) } {
        0..45 => operand(rng, syntax),
        45..52 => format!("{}{}", pick(rng, syntax.unary), inner(rng)),
        52..65 => format!("({})", inner(rng)),
        _ => format!("{} {} {}", inner(rng), pick(rng, syntax.binary), inner(rng)),
    }
}

fn operand(rng: &mut Rng, syntax: &Syntax) -> String {
    match rng.u32(..2 + u32::from(syntax.names)) {
        0 => {
            let digits = rng.u32(1..=5);
            rng.u32(..10u32.pow(digits)).to_string()
        }
        1 => format!("{:#x}", rng.u16(..)),
        _ => pick(rng, NAMES).into(),
    }
}

/// A grammar of `count` left-associative operators, five to a level.
pub fn operators(count: usize) -> String {
    let mut text = "%skip \" \"\n%token INT /[0-9]+/\n%stack 64\n".to_owned();
    for level in (0..count).step_by(5) {
        let members = (level..count.min(level + 5)).map(|n| format!(" \"o{n}\""));
        text += &format!("%left{}\n", members.collect::<String>());
    }
    text += "e : \"(\" e \")\" | INT\n";
    for n in 0..count {
        text += &format!("  | e \"o{n}\" e => apply{n}()\n");
    }
    text + "  ;\n"
}

/// A grammar of up to 1,000 commands, each a keyword and an action of its own.
pub fn commands(count: usize) -> String {
    let words = |list: &'static str| list.split(' ').collect::<Vec<_>>();
    let verbs = words("get set show clear start stop reset save load test");
    let things = words("motor fan pump valve heater lamp relay timer sensor radio");
    let traits = words("speed mode limit gain offset state level rate delay name");
    let mut text = "%ignore-case\n%skip /[ \\t]+/\n%token INT /[0-9]+/ as u32\n\
                    %token NAME /[A-Za-z_]\\w*/ as text(24)\n%token EOL /[\\r\\n]/\n\
                    %word NAME\n%record command EOL\n\
                    state : \"on\" => true | \"off\" => false ;\n"
        .to_owned();
    let shapes = [
        ("", ""),
        ("a=INT", "a"),
        ("a=INT b=state", "a, b"),
        ("a=NAME \"=\" b=INT", "a, b"),
    ];
    for n in 0..count {
        let word = [verbs[n % 10], things[n / 10 % 10], traits[n / 100 % 10]].join("_");
        let (symbols, arguments) = shapes[n % shapes.len()];
        text += &format!("command : \"{word}\" {symbols} => {word}({arguments}) ;\n");
    }
    text
}
