//! The same jobs in `bench/jobs/c`, on libraries from `lr-compile library`.

use std::fs;

use anyhow::{Context, Result, bail, ensure};
use lr_core_nostd::update::Image;
use lr_setup::{CORTEX_M0, lend_cross_cargo, root, run};

use super::{Bench, Cost, Job, Program, host};

impl Bench<'_> {
    /// Builds and runs `program` in C, and fails unless it does the same work as the host.
    pub fn measure_in_c(&self, job: &Job, program: Program) -> Result<Cost> {
        eprintln!("building {} in C: {program:?}", job.name);
        let blob = self.compiler.blob(&job.grammar, &["--strip"])?;
        let image = [&Image::header_for(&blob, blob.len() as u32), &blob[..]].concat();
        let (flags, define, slot): (&[_], _, &[u8]) = match program {
            Program::New | Program::NewPieces => (&["--strip"], "BUILTIN", &[]),
            Program::Open => (&["--strip", "--flashed"], "FLASHED", &blob),
            Program::Console => (&["--console"], "CONSOLE", &[]),
            Program::Updates => (&["--strip", "--updates"], "UPDATES", &image),
            _ => bail!("there is no {program:?} in C"),
        };
        let [grammar, folder] = ["job.lr", "c"].map(|it| self.compiler.scratch(it));
        fs::copy(&job.grammar, &grammar)?;
        let mut library = self.compiler.program();
        library.arg("library").arg(&grammar).arg("-o").arg(&folder);
        library.arg("--toolkit").arg(root());
        lend_cross_cargo(&mut library, CORTEX_M0)?;
        run(library.arg("--cpu=cortex-m0").args(flags))?;
        let header = fs::read_to_string(folder.join("job.h"))?;
        fs::write(folder.join("handler.h"), handler(&header)?)?;

        let inputs = [
            format!("-D{define}").into(),
            "-I.".into(),
            format!("-I{}", folder.display()).into(),
            root().join("bench/jobs/c/firmware.c"),
            folder.join("libjob.a"),
        ];
        let (mut cost, work) = self.board.run(&inputs, program.piece(), slot, &job.input)?;
        let expected = host::work(&blob, &job.input)?;
        ensure!(
            work == expected,
            "{} in C as {program:?} reports {work:?}, and the host {expected:?}",
            job.name
        );
        // With updates the library holds the blob already, to fall back on.
        if program == Program::Open {
            cost.flash += blob.len() as u32;
        }
        Ok(cost)
    }
}

/// A body for each action that `header` declares. It consumes each argument, and any result is 1.
fn handler(header: &str) -> Result<String> {
    let prototypes = header.lines().filter(|it| it.contains(" job_on_"));
    let prototypes =
        prototypes.filter_map(|it| it.trim_start_matches("LR_OPTIONAL ").strip_suffix(");"));
    let define = |prototype: &str| {
        let mut body = String::new();
        for parameter in prototype.split(", ").skip(1) {
            let (kind, name) = parameter
                .rsplit_once(' ')
                .context("a parameter has no name")?;
            body += &match (name, name.strip_prefix('*')) {
                ("*result", _) => format!("*result = ({kind}){{1}}; "),
                (_, Some(pointer)) => format!("if ({pointer}) CONSUME({name}); "),
                (_, None) => format!("CONSUME({name}); "),
            };
        }
        if let Some((kind, _)) = prototype.split_once(' ').filter(|it| it.0 != "void") {
            body += &format!("return ({kind}){{1}}; ");
        }
        Ok(format!("{prototype}) {{ {body}}}\n"))
    };
    prototypes.map(define).collect()
}
