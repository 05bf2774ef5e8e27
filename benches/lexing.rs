//! How often the lexer can do without the parser, what that saves, and on which files the two
//! differ: `cargo bench --bench lexing -- FOLDER...`.
//!
//! With `SHOW_DOUBTS` set, the files that are left to the parser are named too.

mod support;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use clonehound::intake::Source;
use clonehound::lang::{Flag, Language, Mode, Tokenizer, Tokens, lex};

#[derive(Default)]
struct Tally {
    files: usize,
    doubted: usize,
    /// Those with a syntax error, for which the tokenizer itself turns to the lexer.
    broken: usize,
    differing: usize,
    /// Including the parser's time for the doubted files.
    time: Duration,
    parser_time: Duration,
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

impl Tally {
    /// Tokenizes `source` in both ways, and counts the outcome.
    fn add(&mut self, tokenizer: &mut Tokenizer, source: &Source) {
        let (path, language, text) = (&source.path, source.language, &source.text);
        let (lexed, time) = timed(|| lex(language, text));
        let (parsed, parser_time) = timed(|| tokenizer.tokenize(language, Mode::File, text));
        self.files += 1;
        self.time += time;
        self.parser_time += parser_time;
        match lexed {
            Err(doubt) => {
                self.doubted += 1;
                self.time += parser_time;
                if std::env::var_os("SHOW_DOUBTS").is_some() {
                    eprintln!("doubted: {path}, at byte {}: {}", doubt.at, doubt.what);
                }
            }
            Ok(lexed) if lexed != parsed[0] => {
                self.differing += 1;
                eprintln!("differs: {path}, {}", first_difference(&lexed, &parsed[0]));
            }
            Ok(_) => {
                let outlined = tokenizer.tokenize(language, Mode::Outline, text);
                self.broken += usize::from(outlined[0].outline.has_errors);
            }
        }
    }

    fn print_row(&self, language: Language) {
        let Self {
            files,
            doubted,
            broken,
            differing,
            ..
        } = self;
        let title = language.title();
        let ratio = self.time.div_duration_f64(self.parser_time);
        println!("| {title} | {files} | {doubted} | {broken} | {differing} | {ratio:.2} |");
    }
}

fn first_difference(lexed: &Tokens, parsed: &Tokens) -> String {
    let differs = |&index: &usize| {
        let flags = [Flag::StartsStatement, Flag::InImport];
        lexed.spelling(index) != parsed.spelling(index)
            || flags.map(|flag| lexed.has(index, flag)) != flags.map(|flag| parsed.has(index, flag))
    };
    match (0..lexed.len().min(parsed.len())).find(differs) {
        Some(index) => format!("line {}", lexed.start(index).line),
        None => "in its functions".into(),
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
    println!("| Language | Files | Doubted | Syntax errors | Differing | Time |");
    println!("|---|---|---|---|---|---|");
    for (language, tally) in tallies {
        if language.has_grammar() && tally.doubted < tally.files {
            tally.print_row(language);
        }
    }
    Ok(())
}
