//! Construction speed, memory and search latency on one folder:
//! `cargo bench --bench index -- FOLDER`.

mod support;

use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clonehound::detect::Corpus;
use clonehound::intake::Document;
use clonehound::pdawg::{BuiltTree, Pdawg, Text};
use serde_json::{Value, json};
use support::{BINARY, median};

const SNIPPET_TOKENS: usize = 50;
const SEARCHES: usize = 2000;

/// The median time of `work`, without the time to drop its result.
fn seconds<T>(repeats: usize, work: impl Fn() -> T) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        let _kept = black_box(work());
        start.elapsed().as_secs_f64()
    };
    median((0..repeats).map(timed).collect())
}

fn main() -> Result<()> {
    let folder = support::folders()?.remove(0);
    let mut documents = Vec::new();
    let mut text = Text::new();
    support::load(&support::loader(), &folder, |_, document| {
        for letter in document.tokens.letters() {
            text.push(letter)?;
        }
        documents.push(Arc::new(document));
        Ok(text.push_separator()?)
    })?;
    report_construction(&documents, &text)?;
    report_search(&folder, &documents)
}

fn report_construction(documents: &[Arc<Document>], text: &Text) -> Result<()> {
    let tokens: usize = documents
        .iter()
        .map(|document| document.whole().token_count())
        .sum();
    let speed = |seconds: f64| tokens as f64 / seconds / 1e6;
    println!("{} files, {tokens} tokens", documents.len());

    let build = || Corpus::from_documents(documents.iter().cloned());
    println!(
        "index with locations: {:.1} bytes per token",
        build()?.heap_bytes() as f64 / tokens as f64
    );
    let online = seconds(5, build);
    println!("online construction: {:.2} M tokens/s", speed(online));
    let tree = BuiltTree::new(text.reversed());
    let growing = seconds(3, || BuiltTree::new(text.reversed()));
    let linking = seconds(3, || Pdawg::offline(&tree));
    println!(
        "offline construction: {:.2} times online's time; given the tree, {:.2}",
        (growing + linking) / online,
        linking / online
    );
    Ok(())
}

/// Starts a server of its own, and times searches against it.
fn report_search(folder: &Path, documents: &[Arc<Document>]) -> Result<()> {
    let data = tempfile::tempdir()?;
    let mut server = Command::new(BINARY);
    server
        .args(["serve", "--listen", "127.0.0.1:0", "--data"])
        .arg(data.path());
    let mut server = server
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let mut greeting = String::new();
    BufReader::new(server.stdout.as_mut().context("no output")?).read_line(&mut greeting)?;
    let latency = search_latency(
        greeting.split_whitespace().last().context("no address")?,
        folder,
        documents,
    );
    server.kill()?;
    println!(
        "{SNIPPET_TOKENS}-token search over HTTP: {:.2} ms at the median",
        latency? * 1e3
    );
    Ok(())
}

fn search_latency(url: &str, folder: &Path, documents: &[Arc<Document>]) -> Result<f64> {
    let push = Command::new(BINARY)
        .arg("push")
        .arg(folder)
        .args(["--server", url, "--corpus", "bench"])
        .output()?;
    ensure!(
        push.status.success(),
        "{}",
        String::from_utf8_lossy(&push.stderr)
    );
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    let mut random = fastrand::Rng::with_seed(1);
    let long: Vec<_> = documents
        .iter()
        .filter(|document| document.tokens.len() > SNIPPET_TOKENS)
        .collect();
    let mut times = Vec::new();
    let mut found = 0;
    for _ in 0..SEARCHES {
        let document = random.choice(&long).context("no file is long enough")?;
        let first = random.usize(..document.tokens.len() - SNIPPET_TOKENS);
        let code = source_of(folder, document, first..first + SNIPPET_TOKENS)?;
        let query = json!({"code": code, "language": document.language});
        let start = Instant::now();
        let answer = agent
            .post(format!("{url}/api/v1/corpora/bench/search"))
            .send_json(&query)?
            .body_mut()
            .read_to_vec()?;
        times.push(start.elapsed().as_secs_f64());
        found += usize::from(serde_json::from_slice::<Value>(&answer)?["total"] != 0);
    }
    println!("{found} of {} searches found a match", times.len());
    Ok(median(times))
}

/// The text of some tokens of a document, read from its file.
fn source_of(folder: &Path, document: &Arc<Document>, tokens: Range<usize>) -> Result<String> {
    let at = document.passage(tokens).location();
    let inside = (at.start_line, at.start_column)..(at.end_line, at.end_column);
    let file = std::fs::read_to_string(folder.join(&at.path))?;
    let mut code = String::new();
    for (text, line) in file.lines().zip(1..) {
        if !(at.start_line..=at.end_line).contains(&line) {
            continue;
        }
        for (character, column) in text.chars().zip(1..) {
            if inside.contains(&(line, column)) {
                code.push(character);
            }
        }
        code.push('\n');
    }
    Ok(code)
}
