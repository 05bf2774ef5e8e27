//! The one spelling of a stored path: relative, with `/` between its parts.

const MAX_PATH_BYTES: usize = 4096;

#[derive(Debug, thiserror::Error)]
pub enum BadPath {
    #[error("the path names no file")]
    Empty,
    #[error("the path is absolute or has a `..` part: use one that stays inside the folder")]
    Escapes,
    #[error("the path holds a control character")]
    Control,
    #[error("the path is longer than {MAX_PATH_BYTES} bytes")]
    TooLong,
}

/// Normalises a path from an archive or a request.
///
/// Backslashes are separators, as Windows writes them.
pub fn relative_path(path: &str) -> Result<String, BadPath> {
    let parts: Vec<&str> = path
        .split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "."))
        .collect();
    let has_drive =
        matches!(path.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic());
    if path.len() > MAX_PATH_BYTES {
        Err(BadPath::TooLong)
    } else if path.starts_with(['/', '\\']) || has_drive || parts.contains(&"..") {
        Err(BadPath::Escapes)
    } else if path.contains(char::is_control) {
        Err(BadPath::Control)
    } else if parts.is_empty() {
        Err(BadPath::Empty)
    } else {
        Ok(parts.join("/"))
    }
}

/// The last part of a path.
pub fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}
