//! Feeds mutated input to intake or to the tokenizer, and stops at the first panic:
//! `cargo bench --bench fuzz -- intake|snippets SECONDS`. A failure names the seed that repeats it.

mod support;

use std::io::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use clonehound::detect::Corpus;
use clonehound::intake::{Document, Intake, RawFile, Roster, Unpacker, Unwrap};
use clonehound::lang::{Language, Mode, Tokenizer};
use fastrand::Rng;

/// What tends to upset a tokenizer: unbalanced quotes and brackets, and odd characters.
const PIECES: &[&str] = &[
    "\"",
    "'",
    "`",
    "\"\"\"",
    "${",
    "#{",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "/*",
    "*/",
    "//",
    "#",
    "\\",
    "\n",
    "\r",
    "\t",
    "    ",
    ":",
    ";",
    "=",
    "++",
    "<<<A\n",
    "?>",
    "é",
    "\u{301}",
    "\u{200b}",
    "\u{a0}",
    "\u{feff}",
    "\0",
    "for",
    "in range(",
    "../",
    "%%",
];

/// Replaces a few stretches by nothing, random bytes, a part of a seed, or one of [`PIECES`].
fn mutate(random: &mut Rng, seeds: &[Vec<u8>], mut bytes: Vec<u8>) -> Vec<u8> {
    for _ in 0..random.usize(1..8) {
        let start = random.usize(..=bytes.len());
        let end = bytes.len().min(start + [0, 1, 1, 4, 40][random.usize(..5)]);
        let other = &seeds[random.usize(..seeds.len())];
        let insert = match random.u8(..5) {
            0 => Vec::new(),
            1 => (start..end).map(|_| random.u8(..)).collect(),
            2 => other[random.usize(..other.len())..]
                .iter()
                .take(random.usize(..80))
                .copied()
                .collect(),
            _ => PIECES[random.usize(..PIECES.len())]
                .repeat(random.usize(1..3))
                .into(),
        };
        bytes.splice(start..end, insert);
    }
    bytes
}

fn sample(language: Language) -> Vec<u8> {
    std::fs::read(format!(
        "{}/src/lang/samples/{language}.txt",
        env!("CARGO_MANIFEST_DIR")
    ))
    .expect("every language has a sample")
}

/// A small class as zip, tar.gz and tar, and each of its files alone.
fn deliveries() -> Result<Vec<Vec<u8>>> {
    let notebook = concat!(
        r#"{"cells": [{"cell_type": "code", "source": ["%time x\n", "y = !ls"]}], "#,
        r#""metadata": {}}"#,
    );
    let notebook = notebook.as_bytes().to_vec();
    let utf16 = "\u{feff}x = 'é'\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let manifest = b"submission_1:\n  :submitters:\n  - :name: A\n".to_vec();
    let files = [
        ("submission_1/a.ipynb", notebook),
        ("A B_1_assignsubmission_file/a.py", utf16),
        ("submission_metadata.yml", manifest),
    ];
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut tar = tar::Builder::new(Vec::new());
    for (path, bytes) in &files {
        zip.start_file(path, zip::write::SimpleFileOptions::default())?;
        zip.write_all(bytes)?;
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, path, &bytes[..])?;
    }
    let tar = tar.into_inner()?;
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    gzip.write_all(&tar)?;
    Ok([zip.finish()?.into_inner(), gzip.finish()?, tar]
        .into_iter()
        .chain(files.map(|(_, bytes)| bytes))
        .collect())
}

fn take_in(bytes: &[u8]) {
    let intake = Intake::default();
    let mut unpacker = Unpacker::new(&intake);
    for path in [
        "a.zip",
        "a.py",
        "a.ipynb",
        "script",
        "submission_metadata.yml",
    ] {
        let _ = unpacker.add_file(RawFile {
            path: path.into(),
            bytes: bytes.into(),
        });
    }
    let _ = unpacker.add_archive(bytes);
    let roster = Roster::new(unpacker.finish(), None, Unwrap::IfClass);
    for submission in &roster.submissions {
        for file in &submission.files {
            let _ = intake.source(&file.path, &file.bytes);
        }
    }
}

fn tokenize(tokenizer: &mut Tokenizer, language: Language, text: &str) {
    for mode in [Mode::Snippet, Mode::Outline] {
        for tokens in tokenizer.tokenize(language, mode, text) {
            clonehound::normalize::normalise(&[(language, &tokens)]);
            let document = Arc::new(Document {
                path: String::new(),
                language,
                tokens,
            });
            for index in 0..document.tokens.len() {
                let _ = document.passage(index..index + 1).location();
            }
            Corpus::from_documents([document]).expect("a snippet fits");
        }
    }
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let seconds = arguments
        .get(1)
        .and_then(|seconds| seconds.parse().ok())
        .context("give `intake` or `snippets`, and the seconds")?;
    let is_intake = arguments[0] == "intake";
    let end = Instant::now() + Duration::from_secs(seconds);
    let languages: Vec<Language> = Language::all().collect();
    let seeds = if is_intake {
        deliveries()?
    } else {
        languages.iter().copied().map(sample).collect()
    };
    let mut tokenizer = Tokenizer::default();
    let mut tried = 0;
    while Instant::now() < end {
        let mut random = Rng::with_seed(tried);
        let chosen = random.usize(..seeds.len());
        let bytes = mutate(&mut random, &seeds, seeds[chosen].clone());
        let text = String::from_utf8_lossy(&bytes);
        let run = || {
            if is_intake {
                take_in(&bytes)
            } else {
                tokenize(&mut tokenizer, languages[chosen], &text)
            }
        };
        if std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err() {
            bail!("seed {tried} panics: {text:?}");
        }
        tried += 1;
    }
    println!("{tried} inputs, no panic");
    Ok(())
}
