//! The part of a path that says whose a file is.
//!
//! In `export/week1/ada/main.py` and `export/week1/bob.py`, the first two folders only wrap the
//! class. The owners are named by the *entries* at depth 2, which are `ada` and `bob.py`. The path
//! of an entry, such as `export/week1/ada`, is its *place*.

/// The start of `path` up to and with its entry at `depth`.
pub fn place_at(path: &str, depth: usize) -> Option<&str> {
    let ends = path.match_indices('/').map(|(at, _)| at);
    let end = ends.chain([path.len()]).nth(depth)?;
    Some(&path[..end])
}

/// Whether the entry at `depth` is a folder around `path`, and not `path` itself.
pub fn lies_in_entry(path: &str, depth: usize) -> bool {
    place_at(path, depth + 1).is_some()
}
