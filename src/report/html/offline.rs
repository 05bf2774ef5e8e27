//! All views of a report in one file that needs nothing else.

use std::io::{self, Write};

use askama::Template;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use sha2::{Digest, Sha256};

use super::{ASSETS, View};

/// Longer lists are cut, and say so.
pub const MAX_ROWS: usize = 2000;
/// So many groups or pairs have their side-by-side view.
pub const MAX_DETAILS: usize = 100;

#[derive(Template)]
#[template(path = "offline.html")]
struct Offline<'a> {
    title: &'a str,
    policy: String,
    styles: String,
    scripts: [&'static str; 2],
    views: Vec<(String, View)>,
}

fn asset(name: &str) -> &'static str {
    ASSETS
        .get_file(name)
        .and_then(|file| file.contents_utf8())
        .expect("the asset is embedded")
}

/// The first view is the one that shows without a fragment in the URL.
pub fn write(out: &mut dyn Write, title: &str, views: Vec<(String, View)>) -> io::Result<()> {
    let (styles, scripts) = (
        ["base.css", "code.css", "report.css"].map(asset).concat(),
        ["panes.js", "class.js"].map(asset),
    );
    let source = |text: &str| format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(text)));
    let policy = format!(
        "default-src 'none'; style-src {}; script-src {}; img-src data:; base-uri 'none'; form-action 'none'",
        source(&styles),
        scripts.map(source).join(" ")
    );
    Offline {
        title,
        policy,
        styles,
        scripts,
        views,
    }
    .write_into(out)
}
