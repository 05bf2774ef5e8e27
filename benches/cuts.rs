//! How often eight random lines of a file find their source:
//! `cargo bench --bench cuts -- FOLDER...`.
//!
//! With `SHOW_MISSES` set, the cuts that fail are printed.

mod support;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use clonehound::detect::Corpus;
use clonehound::intake::{Document, Loader};
use clonehound::lang::{Kind, Language};

const CUTS: usize = 2000;
const LINES: u32 = 8;

/// Some whole lines of a file, as a user might paste them into a search.
struct Cut<'a> {
    document: &'a Arc<Document>,
    lines: Vec<&'a str>,
    first_line: u32,
    tokens: Range<usize>,
}

impl<'a> Cut<'a> {
    /// `None` if the lines hold no code.
    fn new(text: &'a str, document: &'a Arc<Document>, first_line: u32) -> Option<Self> {
        let tokens = &document.tokens;
        let range = tokens.without_layout(
            tokens.first_on_line(first_line)..tokens.first_on_line(first_line + LINES),
        );
        if range.is_empty() || tokens.start(range.start).line < first_line {
            return None;
        }
        Some(Self {
            document,
            lines: text
                .lines()
                .skip(first_line as usize - 1)
                .take(LINES as usize)
                .collect(),
            first_line,
            tokens: range,
        })
    }

    /// Each use of a name, with the index of its token.
    fn names(&self) -> Vec<(usize, &'a str)> {
        let tokens = &self.document.tokens;
        self.tokens
            .clone()
            .filter(|&index| tokens.kind(index) == Kind::Name)
            .map(|index| (index, tokens.spelling(index)))
            .collect()
    }

    /// The lines, with each name replaced by what `rename` makes of its index and spelling.
    fn with_names(&self, rename: impl Fn(usize, &str) -> String) -> String {
        let mut lines: Vec<Vec<char>> = self
            .lines
            .iter()
            .map(|line| line.chars().collect())
            .collect();
        for (index, name) in self.names().into_iter().rev() {
            let start = self.document.tokens.start(index);
            let end = self.document.tokens.end(index);
            let line = &mut lines[(start.line - self.first_line) as usize];
            line.splice(
                start.column as usize - 1..end.column as usize - 1,
                rename(index, name).chars(),
            );
        }
        lines
            .into_iter()
            .map(|line| String::from_iter(line) + "\n")
            .collect()
    }

    fn is_found(&self, loader: &Loader, corpus: &Corpus, code: &str) -> Result<bool> {
        let Some(snippet) = loader.load_snippet(&[self.document.language], code)? else {
            return Ok(false);
        };
        let start = self.document.tokens.start(self.tokens.start);
        let matches = corpus.search(&snippet, 0, usize::MAX).matches;
        let is_whole = |tokens| tokens >= self.document.tokens.count(self.tokens.clone());
        Ok(matches.iter().any(|m| {
            (m.location.start_line, m.location.start_column) == (start.line, start.column)
                && is_whole(m.tokens)
        }))
    }
}

/// The lines at whose start no comment or string, its interpolations included, is open.
fn lines_in_code(text: &str, language: Language) -> Vec<u32> {
    let mut parser = tree_sitter::Parser::new();
    let parse = |grammar| {
        parser
            .set_language(&grammar)
            .ok()
            .and_then(|()| parser.parse(text, None))
    };
    let tree = language.grammar(text).and_then(parse);
    let mut is_code = vec![true; text.lines().count() + 2];
    let mut pending = Vec::from_iter(tree.as_ref().map(|tree| tree.root_node()));
    while let Some(node) = pending.pop() {
        if is_text(node.kind()) {
            let end = node.end_position();
            let first = node.start_position().row + usize::from(node.kind() != "heredoc_body");
            let past_last = end.row + usize::from(end.column > 0);
            if first < past_last {
                is_code[first..past_last].fill(false);
            }
        } else {
            pending.extend(node.children(&mut node.walk()));
        }
    }
    (1..=text.lines().count() as u32)
        .filter(|&line| is_code[line as usize - 1])
        .collect()
}

/// Whether a node of this kind is a comment or a string, in any of the grammars.
fn is_text(kind: &str) -> bool {
    const PARTS: &[&str] = &[
        "comment", "string", "heredoc", "nowdoc", "haddock", "pragma", "regex",
    ];
    match kind {
        "text" | "uninterpreted" => true,
        "concatenated_string" | "heredoc_redirect" => false,
        _ => PARTS.iter().any(|part| kind.contains(part)),
    }
}

#[derive(Default)]
struct Share {
    hits: usize,
    tries: usize,
}

impl Share {
    fn count(&mut self, hit: bool) {
        self.hits += usize::from(hit);
        self.tries += 1;
    }

    fn percent(&self) -> String {
        format!("{:.1}%", 100.0 * self.hits as f64 / self.tries as f64)
    }
}

/// How often each variant of a cut finds its source. The last two are no p-match, and should not.
#[derive(Default)]
struct Shares {
    plain: Share,
    renamed: Share,
    /// Two names are made one.
    merged: Share,
    /// One use of a name gets a name of its own.
    split: Share,
}

struct File {
    text: String,
    document: Arc<Document>,
}

/// Random cuts, with those of one file next to each other.
fn random_cuts(files: &[File]) -> Vec<Cut<'_>> {
    let mut lines = Vec::new();
    for file in files {
        for line in lines_in_code(&file.text, file.document.language) {
            lines.push((file, line));
        }
    }
    let mut random = fastrand::Rng::with_seed(1);
    let mut cuts = Vec::new();
    while cuts.len() < CUTS {
        let Some(&(file, line)) = random.choice(&lines) else {
            break;
        };
        if let Some(cut) = Cut::new(&file.text, &file.document, line) {
            cuts.push(cut);
        }
    }
    cuts.sort_by_key(|cut| Arc::as_ptr(cut.document));
    cuts
}

fn measure(loader: &Loader, files: &[File]) -> Result<Shares> {
    let mut shares = Shares::default();
    let mut corpus = Corpus::default();
    for cut in random_cuts(files) {
        if !corpus
            .document(&cut.document.path)
            .is_some_and(|indexed| Arc::ptr_eq(indexed, cut.document))
        {
            corpus = Corpus::from_documents([cut.document.clone()])?;
        }
        try_variants(&cut, loader, &corpus, &mut shares)?;
    }
    Ok(shares)
}

fn try_variants(cut: &Cut, loader: &Loader, corpus: &Corpus, shares: &mut Shares) -> Result<()> {
    let names = cut.names();
    let mut first_use = HashMap::new();
    for &(index, name) in &names {
        first_use.entry(name).or_insert(index);
    }
    // The first letter stays, because some languages give it a meaning.
    let fresh = |_, name: &str| {
        let initial = name.chars().next().unwrap_or('n');
        format!("{initial}_n{}", first_use[name])
    };
    for (share, code) in [
        (&mut shares.plain, cut.with_names(|_, name| name.into())),
        (&mut shares.renamed, cut.with_names(fresh)),
    ] {
        let found = cut.is_found(loader, corpus, &code)?;
        share.count(found);
        if !found && std::env::var_os("SHOW_MISSES").is_some() {
            eprintln!("--- {}:{}\n{code}", cut.document.path, cut.first_line);
        }
    }

    let Some(&(_, first)) = names.first() else {
        return Ok(());
    };
    if let Some(&(_, other)) = names.iter().find(|&&(_, name)| name != first) {
        let code = cut.with_names(|_, name| if name == other { first } else { name }.into());
        shares.merged.count(cut.is_found(loader, corpus, &code)?);
    }
    if let Some(&(again, _)) = names
        .iter()
        .find(|&&(index, name)| first_use[name] != index)
    {
        let code = cut.with_names(|index, name| {
            let suffix = if index == again { "_split" } else { "" };
            format!("{name}{suffix}")
        });
        shares.split.count(cut.is_found(loader, corpus, &code)?);
    }
    Ok(())
}

fn main() -> Result<()> {
    let loader = support::loader();
    let mut by_language: BTreeMap<Language, Vec<_>> = BTreeMap::new();
    for folder in support::folders()? {
        let skipped = support::load(&loader, &folder, |file, document| {
            let text = loader.intake.source(&file.path, &file.bytes)?.text;
            by_language
                .entry(document.language)
                .or_default()
                .push(File {
                    text,
                    document: Arc::new(document),
                });
            Ok(())
        })?;
        for skip in skipped
            .iter()
            .filter(|skip| Language::from_path(&skip.path).is_some())
        {
            println!("skipped {}: {}", skip.path, skip.reason);
        }
    }
    println!("| Language | Files | Found | Found renamed | Two names merged | One name split |");
    println!("|---|---|---|---|---|---|");
    for (language, files) in by_language {
        let Shares {
            plain,
            renamed,
            merged,
            split,
        } = measure(&loader, &files)?;
        let shares = [plain, renamed, merged, split].map(|share| share.percent());
        println!(
            "| {} | {} | {} |",
            language.title(),
            files.len(),
            shares.join(" | ")
        );
    }
    Ok(())
}
