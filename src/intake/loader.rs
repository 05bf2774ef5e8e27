//! Turns files into documents: decodes each, and lexes it or has the worker pool tokenize it.

use std::io;

use super::{Entry, Intake, RawFile, Refusal, Skipped};
use crate::lang::{Language, Mode, Tokens, lex};
use crate::parse::{ParseError, WorkerPool};

/// A tokenized file.
#[derive(Clone, Debug)]
pub struct Document {
    pub path: String,
    pub language: Language,
    pub tokens: Tokens,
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

    pub fn load(&self, file: &RawFile) -> Result<Document, LoadError> {
        self.load_as(Mode::File, file)
    }

    pub fn load_as(&self, mode: Mode, file: &RawFile) -> Result<Document, LoadError> {
        let source = self.intake.source(&file.path, &file.bytes)?;
        let mut tokens = self.tokenize(source.language, mode, &source.text)?;
        tokens.cells = source.cells;
        Ok(Document {
            path: source.path,
            language: source.language,
            tokens,
        })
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

    /// The same for files that have yet to be read, which also happens in parallel.
    pub fn load_entries<'a, E: From<ParseError>>(
        &self,
        entries: impl Iterator<Item = &'a Entry> + Send,
        mut consume: impl FnMut(Document) -> Result<(), E>,
    ) -> Result<Vec<Skipped>, E> {
        let mut skipped = Vec::new();
        let load = |entry: &'a Entry| {
            let file = entry.read(&self.intake);
            file.map(|file| (self.load(&file), entry))
        };
        self.pool.pipeline(entries, load, |loaded| {
            match loaded {
                Ok((Ok(document), _)) => consume(document)?,
                Ok((Err(error), entry)) => skipped.push(error.into_skipped(&entry.path)?),
                Err(skip) => skipped.push(skip),
            }
            Ok::<_, E>(())
        })?;
        Ok(skipped)
    }
}
