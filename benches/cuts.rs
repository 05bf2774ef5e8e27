//! How often eight random lines of a file find their source: `cargo bench --bench cuts -- FOLDER...`.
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

    fn names(&self) -> Vec<(usize, &'a str)> {
        let tokens = &self.document.tokens;
        self.tokens
            .clone()
            .filter(|&index| tokens.kind(index) == Kind::Name)
            .map(|index| (index, tokens.spelling(index)))
            .collect()
    }

    fn with_names(&self, rename: impl Fn(usize, &str) -> String) -> String {
        let mut lines: Vec<Vec<char>> = self
            .lines
            .iter()
            .map(|line| line.chars().collect())
            .collect();
        for (index, name) in self.names().into_iter().rev() {
            let (start, end) = (
                self.document.tokens.start(index),
                self.document.tokens.end(index),
            );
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
        let is_text = [
            "comment", "string", "heredoc", "nowdoc", "haddock", "pragma", "regex",
        ]
        .iter()
        .any(|part| node.kind().contains(part));
        if (is_text && !matches!(node.kind(), "concatenated_string" | "heredoc_redirect"))
            || matches!(node.kind(), "text" | "uninterpreted")
        {
            let (start, end) = (node.start_position(), node.end_position());
            let first = start.row + usize::from(node.kind() != "heredoc_body");
            (first..end.row + usize::from(end.column > 0)).for_each(|row| is_code[row] = false);
        } else {
            pending.extend(node.children(&mut node.walk()));
        }
    }
    (1..=text.lines().count() as u32)
        .filter(|&line| is_code[line as usize - 1])
        .collect()
}

#[derive(Default)]
struct Share(usize, usize);

impl Share {
    fn count(&mut self, hit: bool) {
        *self = Self(self.0 + usize::from(hit), self.1 + 1);
    }
}

fn measure(loader: &Loader, files: &[(String, Arc<Document>)]) -> Result<[Share; 4]> {
    let mut random = fastrand::Rng::with_seed(1);
    let lines: Vec<_> = files
        .iter()
        .flat_map(|file| {
            lines_in_code(&file.0, file.1.language)
                .into_iter()
                .map(move |line| (file, line))
        })
        .collect();
    let mut shares: [Share; 4] = Default::default();
    let [plain, renamed, merged, split] = &mut shares;
    let cuts = std::iter::from_fn(|| random.choice(&lines))
        .filter_map(|((text, document), line)| Cut::new(text, document, *line));
    let mut cuts: Vec<_> = cuts.take(CUTS).collect();
    cuts.sort_by_key(|cut| Arc::as_ptr(cut.document));
    let mut corpus = Corpus::default();
    for cut in cuts {
        if !corpus
            .document(&cut.document.path)
            .is_some_and(|indexed| Arc::ptr_eq(indexed, cut.document))
        {
            corpus = Corpus::from_documents([cut.document.clone()])?;
        }
        let names = cut.names();
        let mut numbers = HashMap::new();
        names
            .iter()
            .for_each(|&(index, name)| _ = numbers.entry(name).or_insert(index));
        // The first letter stays, because some languages give it a meaning.
        let fresh =
            |_, name: &str| format!("{}_n{}", name.chars().next().unwrap_or('n'), numbers[name]);
        for (share, code) in [
            (&mut *plain, cut.with_names(|_, name| name.into())),
            (&mut *renamed, cut.with_names(fresh)),
        ] {
            let found = cut.is_found(loader, &corpus, &code)?;
            share.count(found);
            if !found && std::env::var_os("SHOW_MISSES").is_some() {
                eprintln!("--- {}:{}\n{code}", cut.document.path, cut.first_line);
            }
        }
        if let Some(&(_, other)) = names.iter().find(|(_, name)| *name != names[0].1) {
            merged.count(cut.is_found(
                loader,
                &corpus,
                &cut.with_names(|_, name| if name == other { names[0].1 } else { name }.into()),
            )?);
        }
        if let Some(&(again, _)) = names.iter().find(|&&(index, name)| numbers[name] != index) {
            split.count(cut.is_found(
                loader,
                &corpus,
                &cut.with_names(|index, name| {
                    if index == again {
                        format!("{name}_split")
                    } else {
                        name.into()
                    }
                }),
            )?);
        }
    }
    Ok(shares)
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
                .push((text, Arc::new(document)));
            Ok(())
        })?;
        for skip in skipped
            .iter()
            .filter(|skip| Language::from_path(&skip.path).is_some())
        {
            println!("skipped {}: {}", skip.path, skip.reason);
        }
    }
    println!(
        "| Language | Files | Found | Found renamed | Two names merged | One name split |\n|---|---|---|---|---|---|"
    );
    for (language, files) in by_language {
        let shares = measure(&loader, &files)?
            .map(|Share(hits, all)| format!("{:.1}%", 100.0 * hits as f64 / all as f64));
        println!(
            "| {} | {} | {} |",
            language.title(),
            files.len(),
            shares.join(" | ")
        );
    }
    Ok(())
}
