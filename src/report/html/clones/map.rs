//! The figures from which `web/static/treemap.js` draws where the duplication lies.

use std::collections::BTreeMap;

use super::filters::Filters;
use crate::detect::clones::FileSummary;

/// The map shows two levels. The third lets it see through a folder that holds only another.
const SENT_LEVELS: usize = 3;

/// As JSON: a list of `[path, lines, duplicated lines]`, where a folder's path ends in a slash.
///
/// The offline file needs every file. A server sends what lies in the chosen folder, or beside the
/// chosen file, and adds up what lies deeper.
pub fn entries(files: &[FileSummary], filters: &Filters, is_live: bool) -> String {
    let folder = &filters.within[..filters.within.rfind('/').map_or(0, |slash| slash + 1)];
    let files = files.iter().filter(|file| file.lines > 0);
    let files: Vec<_> = files.filter(|file| file.path.starts_with(folder)).collect();
    let start = common_folder(&files).len();

    let mut sums: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for file in files {
        let path = match file.path[start..].match_indices('/').nth(SENT_LEVELS - 1) {
            Some((slash, _)) if is_live => &file.path[..=start + slash],
            _ => &file.path,
        };
        let (lines, duplicated) = sums.entry(path).or_default();
        *lines += file.lines;
        *duplicated += file.duplicated_lines;
    }
    let rows = sums.into_iter().map(|(path, sum)| (path, sum.0, sum.1));
    serde_json::json!(rows.collect::<Vec<_>>()).to_string()
}

/// The deepest folder that holds all `files`, with its closing slash. Empty if there is none.
fn common_folder<'a>(files: &[&'a FileSummary]) -> &'a str {
    let Some(first) = files.first() else {
        return "";
    };
    for (slash, _) in first.path.rmatch_indices('/') {
        let folder = &first.path[..=slash];
        if files.iter().all(|file| file.path.starts_with(folder)) {
            return folder;
        }
    }
    ""
}
