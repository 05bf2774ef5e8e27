//! Construction speed, memory and search latency on one folder: `cargo bench --bench index -- FOLDER`.

mod support;

use std::hint::black_box;
use std::io::{BufRead, BufReader};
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

fn seconds<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        let _kept = black_box(work());
        start.elapsed().as_secs_f64()
    };
    median((0..runs).map(timed).collect())
}

fn main() -> Result<()> {
    let folder = support::folders()?.remove(0);
    let (mut documents, mut text) = (Vec::new(), Text::new());
    support::load(&support::loader(), &folder, |_, document| {
        document
            .tokens
            .letters()
            .try_for_each(|letter| text.push(letter))?;
        documents.push(Arc::new(document));
        Ok(text.push_separator()?)
    })?;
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
    let (growing, linking) = (
        seconds(3, || BuiltTree::new(text.reversed())),
        seconds(3, || Pdawg::offline(&tree)),
    );
    println!(
        "offline construction: {:.2} times online's time; given the tree, {:.2}",
        (growing + linking) / online,
        linking / online
    );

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
        &folder,
        &documents,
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
    let (mut times, mut found) = (Vec::new(), 0);
    for _ in 0..2000 {
        let document = random.choice(&long).context("no file is long enough")?;
        let first = random.usize(..document.tokens.len() - SNIPPET_TOKENS);
        let at = document.passage(first..first + SNIPPET_TOKENS).location();
        let text = std::fs::read_to_string(folder.join(&at.path))?;
        let lines = text
            .lines()
            .zip(1..)
            .filter(|(_, line)| (at.start_line..=at.end_line).contains(line));
        let cut = |(text, line): (&str, u32)| {
            let inside = |&(_, column): &(char, u32)| {
                ((at.start_line, at.start_column)..(at.end_line, at.end_column))
                    .contains(&(line, column))
            };
            text.chars()
                .zip(1..)
                .filter(inside)
                .map(|(character, _)| character)
                .collect::<String>()
                + "\n"
        };
        let query =
            json!({"code": lines.map(cut).collect::<String>(), "language": document.language});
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
