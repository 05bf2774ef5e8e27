//! All views of a report in one file that needs nothing else.
//!
//! Styles and scripts stand in the file. Its content security policy allows just those, by their
//! hashes, so nothing in a student's code can run or call out.

use std::io::{self, Write};

use askama::Template;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

use super::{ASSETS, View};

/// Longer lists are cut, and say so.
pub const MAX_ROWS: usize = 2000;
/// So many groups have their side-by-side view.
pub const MAX_DETAILS: usize = 100;
/// So many of the best pairs have theirs, beside the flagged ones.
pub const MAX_BEST_PAIRS: usize = 250;

/// Packing less than this saves too little.
const MAX_UNPACKED_BYTES: usize = 20_000;

const SHARED_SCRIPTS: [&str; 3] = ["deferred.js", "panes.js", "keys.js"];
const STYLES: [&str; 5] = [
    "base.css",
    "code.css",
    "report.css",
    "class.css",
    "clones.css",
];

#[derive(Template)]
#[template(path = "offline.html")]
struct Offline<'a> {
    title: &'a str,
    policy: String,
    styles: String,
    scripts: Vec<&'static str>,
    views: Vec<ViewAtPath>,
}

struct ViewAtPath {
    path: String,
    view: View,
}

fn asset(name: &str) -> &'static str {
    ASSETS
        .get_file(name)
        .and_then(|file| file.contents_utf8())
        .expect("the asset is embedded")
}

/// Writes the view at each of `paths`. The first shows while the URL has no fragment.
pub fn write(
    out: &mut dyn Write,
    title: &str,
    scripts: &[&str],
    paths: Vec<String>,
    view_at: impl Fn(&str) -> Option<View>,
) -> io::Result<()> {
    let mut views = Vec::new();
    for path in paths {
        if let Some(view) = view_at(&path) {
            views.push(ViewAtPath { path, view });
        }
    }
    let styles = STYLES.map(asset).concat();
    let scripts = SHARED_SCRIPTS.iter().chain(scripts).map(|name| asset(name));
    let policy = format!(
        "default-src 'none'; style-src {}; script-src {}; img-src data:; \
         base-uri 'none'; form-action 'none'",
        policy_hash(&styles),
        Vec::from_iter(scripts.clone().map(policy_hash)).join(" ")
    );
    let file = Offline {
        title,
        policy,
        styles,
        scripts: scripts.collect(),
        views,
    };
    file.write_into(out)
}

/// `html` as text, which `deferred.js` turns into elements when it is shown. With hundreds of pairs
/// the file would otherwise take seconds to open, and be too large to mail.
///
/// Users' text in `html` is escaped, so it cannot end the element.
pub fn deferred(html: &str) -> String {
    if html.len() <= MAX_UNPACKED_BYTES {
        return format!("<script type=\"text/html\" data-deferred>{html}</script>");
    }
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    let packed = packer
        .write_all(html.as_bytes())
        .and_then(|()| packer.finish());
    let text = BASE64_STANDARD.encode(packed.expect("writing to memory cannot fail"));
    format!("<script type=\"application/gzip\" data-deferred>{text}</script>")
}

fn policy_hash(text: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(text)))
}
