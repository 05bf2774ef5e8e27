//! Turns files into documents: decodes each, and lexes it or has the worker pool tokenize it.

use std::io;
use std::path::PathBuf;

use rayon::prelude::*;

use super::{Entry, Intake, RawFile, Refusal, Skipped, Source};
use crate::lang::{Language, Mode, Tokens, lex, lex_finished_lines};
use crate::parse::{Cache, ParseError, WorkerPool};

/// A tokenized file.
#[derive(Clone, Debug)]
pub struct Document {
    pub path: String,
    pub language: Language,
    pub tokens: Tokens,
}

impl Document {
    fn of(source: Source, mut tokens: Tokens) -> Self {
        tokens.cells = source.cells;
        Self {
            path: source.path,
            language: source.language,
            tokens,
        }
    }
}

/// The readings of a piece of code, in each language that it may be in. None is empty.
pub struct Snippet {
    pub readings: Vec<Document>,
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error(transparent)]
    Parse(#[from] ParseError),
}

impl LoadError {
    /// The note on a file that is left out, or the error that ends the whole job.
    pub fn into_skipped(self, path: &str) -> Result<Skipped, ParseError> {
        match self {
            Self::Parse(error @ ParseError::Spawn(_)) => Err(error),
            Self::Parse(error) => Ok(Skipped::unparsed(path, &error)),
            Self::Refused(refusal) => Ok(Skipped::refused(path, refusal)),
        }
    }
}

pub struct Loader {
    pub intake: Intake,
    pub pool: WorkerPool,
    /// Whether a whole file goes to the pool only if the lexer doubts.
    pub lexes_first: bool,
}

impl Loader {
    pub fn new(intake: Intake) -> io::Result<Self> {
        let pool = WorkerPool::new(intake.limits.parse_timeout())?;
        Ok(Self::with_pool(intake, pool))
    }

    pub fn with_pool(intake: Intake, pool: WorkerPool) -> Self {
        Self {
            intake,
            pool,
            lexes_first: false,
        }
    }

    /// Without a folder, equal files are still parsed only once.
    pub fn cache_in(&mut self, folder: Option<PathBuf>) {
        self.pool.cache = Some(Cache::open(folder));
    }

    pub fn load(&self, file: &RawFile) -> Result<Document, LoadError> {
        if self.intake.only_first_kinds {
            self.load_as(Mode::Tree, file)
        } else {
            self.load_as(Mode::File, file)
        }
    }

    /// For a text that is being typed: without the parser, and without its half-typed lines. `None`
    /// if that is not enough.
    pub fn load_finished_lines(&self, file: &RawFile) -> Option<Document> {
        let source = self.intake.source(&file.path, &file.bytes).ok()?;
        let tokens = lex_finished_lines(source.language, &source.text)?;
        Some(Document::of(source, tokens))
    }

    pub fn load_as(&self, mode: Mode, file: &RawFile) -> Result<Document, LoadError> {
        let source = self.intake.source(&file.path, &file.bytes)?;
        let tokens = self.tokenize(source.language, mode, &source.text)?;
        Ok(Document::of(source, tokens))
    }

    fn tokenize(&self, language: Language, mode: Mode, text: &str) -> Result<Tokens, ParseError> {
        if self.lexes_first
            && mode == Mode::File
            && let Ok(tokens) = lex(language, text)
        {
            return Ok(tokens);
        }
        // Only a snippet has more than one reading.
        Ok(self.pool.tokenize(language, mode, text)?.swap_remove(0))
    }

    /// `None` if the code has no tokens.
    pub fn load_snippet(
        &self,
        languages: &[Language],
        code: &str,
    ) -> Result<Option<Snippet>, ParseError> {
        // An empty corpus has no language to try, but an empty snippet is still a mistake.
        let languages = if languages.is_empty() {
            &[Language::GENERIC]
        } else {
            languages
        };
        let mut readings = Vec::new();
        for &language in languages {
            for tokens in self.pool.tokenize(language, Mode::Snippet, code)? {
                if !tokens.is_empty() {
                    readings.push(Document {
                        path: String::new(),
                        language,
                        tokens,
                    });
                }
            }
        }
        if readings.is_empty() {
            return Ok(None);
        }
        Ok(Some(Snippet { readings }))
    }

    /// Loads files in parallel, and gives them to `consume` in order. Returns those left out.
    pub fn load_files<E: From<ParseError>>(
        &self,
        files: impl Iterator<Item = Result<RawFile, Skipped>> + Send,
        mut consume: impl FnMut(RawFile, Document) -> Result<(), E>,
    ) -> Result<Vec<Skipped>, E> {
        let mut skipped = Vec::new();
        let load = |file: Result<RawFile, Skipped>| file.map(|file| (self.load(&file), file));
        self.pool.pipeline(files, load, |loaded| {
            match loaded {
                Ok((Ok(document), file)) => consume(file, document)?,
                Ok((Err(error), file)) => skipped.push(error.into_skipped(&file.path)?),
                Err(skip) => skipped.push(skip),
            }
            Ok::<_, E>(())
        })?;
        Ok(skipped)
    }

    /// Reads and loads files in parallel, and calls `tick` after each. The results are in order.
    pub fn load_entries(
        &self,
        entries: &[Entry],
        tick: impl Fn() + Sync,
    ) -> Result<Vec<Result<Document, Skipped>>, ParseError> {
        // The lexer needs one thread for each core, and the pool more, since those only wait.
        let lex = |entry| self.lex_entry(entry).transpose().inspect(|_| tick());
        let mut results: Vec<_> = entries.par_iter().map(lex).collect();
        let left = results.iter_mut().zip(entries);
        let left: Vec<_> = left.filter(|(result, _)| result.is_none()).collect();
        let parse = |(result, entry): (&mut Option<_>, &Entry)| {
            *result = Some(self.parse_entry(entry)?);
            tick();
            Ok(())
        };
        if !left.is_empty() {
            self.pool.pipeline(left.into_iter(), parse, |done| done)?;
        }
        Ok(results.into_iter().flatten().collect())
    }

    /// `None` if the file needs the parser.
    fn lex_entry(&self, entry: &Entry) -> Result<Option<Document>, Skipped> {
        if !self.lexes_first || self.intake.only_first_kinds {
            return Ok(None);
        }
        let file = entry.read(&self.intake)?;
        let source = self.intake.source(&file.path, &file.bytes);
        let source = source.map_err(|refusal| Skipped::refused(&file.path, refusal))?;
        let tokens = lex(source.language, &source.text).ok();
        Ok(tokens.map(|tokens| Document::of(source, tokens)))
    }

    fn parse_entry(&self, entry: &Entry) -> Result<Result<Document, Skipped>, ParseError> {
        match entry.read(&self.intake).map(|file| self.load(&file)) {
            Ok(Ok(document)) => Ok(Ok(document)),
            Ok(Err(error)) => Ok(Err(error.into_skipped(&entry.path)?)),
            Err(skip) => Ok(Err(skip)),
        }
    }
}
