//! The reasons for which a file is not read as code, each with the advice that a user gets.

/// Why a file is not read as code.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("not in a supported language")]
    UnknownLanguage,
    #[error("a page or document without code of its own")]
    NoCode,
    #[error("binary, not text")]
    Binary,
    #[error("larger than the limit of {0} bytes for a file (--max-file-bytes)")]
    TooLarge(u64),
    #[error("line {line} is longer than the limit of {limit} bytes (--max-line-bytes)")]
    LongLine { line: usize, limit: usize },
    #[error("more than {0} brackets are open at once (--max-nesting)")]
    TooDeep(usize),
    #[error("an archive of a kind that is not read: unpack it, or pack it as a zip")]
    OtherArchive,
    #[error("a document: if it holds code, save that as source files")]
    Document,
    #[error("not a valid notebook ({0}): save it again from Jupyter")]
    Notebook(String),
    #[error("a notebook in {0}, which is not a supported language")]
    Kernel(String),
}
