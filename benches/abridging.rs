//! What abridging saves, and whether it changes any file's tokens:
//! `cargo bench --bench abridging -- FOLDER...`.
//!
//! With `SHOW_MISSES` set, the files that could not be abridged are named.

mod support;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use clonehound::intake::Source;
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

impl Tally {
    /// Tokenizes `source` in both ways, and counts the outcome.
    fn add(&mut self, tokenizer: &mut Tokenizer, source: &Source) {
        let Source {
            path,
            language,
            text,
            ..
        } = source;
        let (short, time) = timed(|| tokenizer.tokenize_abridged(*language, Mode::File, text));
        let (full, time_in_full) =
            timed(|| tokenizer.tokenize_in_full(*language, Mode::File, text));
        self.files += 1;
        self.time += time;
        self.time_in_full += time_in_full;
        let Some(short) = short else {
            self.time += time_in_full;
            if std::env::var_os("SHOW_MISSES").is_some() {
                eprintln!("parsed in full: {path}");
            }
            return;
        };
        self.abridged += 1;
        if short != full {
            self.changed += 1;
            eprintln!("changed: {path}");
        }
    }

    fn print_row(&self, language: Language) {
        let Self {
            files,
            abridged,
            changed,
            ..
        } = self;
        let title = language.title();
        let ratio = self.time.div_duration_f64(self.time_in_full);
        println!("| {title} | {files} | {abridged} | {changed} | {ratio:.2} |");
    }
}

fn main() -> Result<()> {
    let loader = support::loader();
    let mut tokenizer = Tokenizer::default();
    let mut tallies: BTreeMap<Language, Tally> = BTreeMap::new();
    for folder in support::folders()? {
        let mut sources = Vec::new();
        support::load(&loader, &folder, |file, _| {
            sources.push(loader.intake.source(&file.path, &file.bytes)?);
            Ok(())
        })?;
        for source in sources {
            let tally = tallies.entry(source.language).or_default();
            tally.add(&mut tokenizer, &source);
        }
    }
    println!("| Language | Files | Abridged | Changed | Time |\n|---|---|---|---|---|");
    for (language, tally) in tallies {
        if tally.abridged > 0 {
            tally.print_row(language);
        }
    }
    Ok(())
}
