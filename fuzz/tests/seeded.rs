//! Each fuzz target on a fixed series of mutations of its seeds, without libFuzzer.

use fastrand::Rng;
use lr_fuzz::TARGETS;

fn mutate(random: &mut Rng, bytes: &mut Vec<u8>) {
    let [at, from] = [(); 2].map(|()| random.u32(..bytes.len() as u32) as usize);
    let piece = bytes[from..bytes.len().min(from + usize::from(random.u8(1..8)))].to_vec();
    match random.u8(..8) {
        0..3 => bytes[at] ^= 1 << random.u8(..8),
        3 => bytes[at] = random.u8(..),
        4..6 => bytes[at] = piece[0],
        6 => drop(bytes.remove(at)),
        _ => drop(bytes.splice(at..at, piece)),
    }
}

fn check(name: &str, rounds: usize) {
    let soak = std::env::var("LR_SOAK").map_or(1, |it| it.parse().expect("LR_SOAK is a number"));
    let rounds = rounds * soak;
    let target = TARGETS.iter().find(|target| target.name == name).unwrap();
    let (seeds, mut random) = ((target.seeds)(), Rng::with_seed(1));
    let mut valid = 0;
    for (round, seed) in seeds.iter().cycle().take(rounds).enumerate() {
        let mut case = seed.clone();
        (0..(round + round / seeds.len()) % 3).for_each(|_| mutate(&mut random, &mut case));
        let outcome = std::panic::catch_unwind(|| (target.check)(&case));
        let reached_the_end = outcome.unwrap_or_else(|_| panic!("on b\"{}\"", case.escape_ascii()));
        valid += usize::from(reached_the_end);
    }
    assert!(valid >= rounds / 10, "only {valid} cases were valid");
}

#[test]
fn the_lr_reader_survives_damage() {
    check("read_lr", 24);
}

#[test]
fn the_yacc_reader_survives_damage() {
    check("read_yacc", 300);
}

#[test]
fn the_bnf_reader_survives_damage() {
    check("read_bnf", 150);
}

#[test]
fn ill_made_blobs_are_refused_or_run_to_an_end() {
    check("load", 1500);
}

#[test]
fn ready_grammars_ignore_cuts_and_layouts() {
    check("drive", 700);
}

#[test]
fn updates_leave_the_old_table_or_an_approved_one() {
    check("update", 300);
}
