//! What abridging saves, and whether it changes any file's tokens: `cargo bench --bench abridging -- FOLDER...`.
//!
//! With `SHOW_MISSES` set, the files that could not be abridged are named.

mod support;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use clonehound::lang::{Language, Mode, Tokenizer};

#[derive(Default)]
struct Tally {
    files: usize,
    abridged: usize,
    changed: usize,
    /// Including the attempts that failed.
    time: Duration,
    time_in_full: Duration,
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

fn main() -> Result<()> {
    let (loader, mut tokenizer) = (support::loader(), Tokenizer::default());
    let mut tallies: BTreeMap<Language, Tally> = BTreeMap::new();
    for folder in support::folders()? {
        let mut sources = Vec::new();
        support::load(&loader, &folder, |file, _| {
            sources.push(loader.intake.source(&file.path, &file.bytes)?);
            Ok(())
        })?;
        for clonehound::intake::Source {
            path,
            language,
            text,
            ..
        } in sources
        {
            let (short, time) = timed(|| tokenizer.tokenize_abridged(language, Mode::File, &text));
            let (full, time_in_full) =
                timed(|| tokenizer.tokenize_in_full(language, Mode::File, &text));
            let tally = tallies.entry(language).or_default();
            tally.files += 1;
            tally.time += time;
            tally.time_in_full += time_in_full;
            match short {
                Some(short) => {
                    tally.abridged += 1;
                    if short != full {
                        tally.changed += 1;
                        eprintln!("changed: {path}");
                    }
                }
                None => {
                    tally.time += time_in_full;
                    if std::env::var_os("SHOW_MISSES").is_some() {
                        eprintln!("parsed in full: {path}");
                    }
                }
            }
        }
    }
    println!("| Language | Files | Abridged | Changed | Time |\n|---|---|---|---|---|");
    for (
        language,
        Tally {
            files,
            abridged,
            changed,
            time,
            time_in_full,
        },
    ) in tallies
    {
        if abridged > 0 {
            println!(
                "| {} | {files} | {abridged} | {changed} | {:.2} |",
                language.title(),
                time.div_duration_f64(time_in_full)
            );
        }
    }
    Ok(())
}
