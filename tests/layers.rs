//! The direction of imports: between modules, between files, and towards the fronts' crates.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module may use only those before it.
const LAYERS: &[&str] = &[
    "pdawg",
    "system",
    "lang",
    "normalize",
    "parse",
    "intake",
    "detect",
    "store",
    "report",
    "service",
    "server",
    "editor",
    "cli",
];

/// Paths that only some modules may use.
const RESERVED: &[(&str, &[&str])] = &[
    ("anyhow::", &["cli"]),
    ("clap::", &["cli"]),
    ("axum::", &["server"]),
    ("utoipa::", &["server"]),
    ("lsp_server::", &["editor"]),
    ("rmcp::", &["editor"]),
    ("askama::", &["report", "server"]),
    ("sqlx::", &["store"]),
    ("tree_sitter::", &["lang", "parse"]),
    ("crate::parse", &["intake", "service", "cli"]),
    (
        "std::process",
        &["system", "parse", "intake", "store", "cli"],
    ),
    ("std::fs", &["system", "parse", "intake", "store", "cli"]),
];

/// The code below `src` without comments and tests, by its path from there.
fn sources() -> BTreeMap<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = BTreeMap::new();
    let mut pending = vec![root.clone()];
    while let Some(path) = pending.pop() {
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        }
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&root).unwrap().with_extension("");
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines = code
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"));
            sources.insert(
                name.to_str().unwrap().replace('\\', "/"),
                lines.collect::<Vec<_>>().join("\n"),
            );
        }
    }
    sources.remove("lib");
    sources.remove("main");
    sources
}

fn module_of(file: &str) -> &str {
    file.split('/').next().unwrap()
}

fn leading_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .unwrap()
}

/// The next segment of each path that starts with `prefix`: `a` and `c` in `prefix::{a::b, c}`.
fn segments_after<'a>(prefix: &str, code: &'a str) -> BTreeSet<&'a str> {
    let mut segments = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => {
                let list = list.split(';').next().unwrap();
                segments.extend(list.split(',').map(|path| leading_word(path.trim_start())));
            }
            None => _ = segments.insert(leading_word(rest)),
        }
    }
    segments
}

#[test]
fn paths_are_read_also_in_braces() {
    let code = "use crate::{pdawg, store::Page}; crate::lang::f();";
    assert_eq!(
        segments_after("crate::", code),
        BTreeSet::from(["lang", "pdawg", "store"])
    );
}

#[test]
fn a_module_uses_only_those_before_it() {
    for (file, code) in sources() {
        let layer = LAYERS.iter().position(|layer| *layer == module_of(&file));
        let layer = layer.unwrap_or_else(|| panic!("give src/{file}.rs a place in LAYERS"));
        for used in segments_after("crate::", &code) {
            let is_later = LAYERS[layer + 1..].contains(&used);
            assert!(!is_later, "src/{file}.rs must not use `{used}`");
        }
    }
}

#[test]
fn frameworks_and_io_stay_in_their_modules() {
    for (file, code) in sources() {
        for (path, owners) in RESERVED {
            let is_allowed = owners.contains(&module_of(&file));
            assert!(
                is_allowed || !code.contains(path),
                "src/{file}.rs uses `{path}`, which is for {owners:?}"
            );
        }
    }
}

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    let sources = sources();
    let mut imports = BTreeSet::new();
    for (file, code) in &sources {
        let mut path: Vec<&str> = file.trim_end_matches("/mod").split('/').collect();
        let mut relative = String::from("super::");
        // What a file deeper down imports counts for each folder around it.
        while let Some(name) = path.pop().filter(|_| !path.is_empty()) {
            let folder = path.join("::");
            let absolute = format!("crate::{folder}::");
            for sibling in segments_after(&relative, code).union(&segments_after(&absolute, code)) {
                imports.insert((folder.clone(), name, *sibling));
            }
            relative += "super::";
        }
    }
    let is_mutual = |(folder, from, to): &&(String, &str, &str)| {
        from < to && imports.contains(&(folder.clone(), to, from))
    };
    let mutual: Vec<_> = imports.iter().filter(is_mutual).collect();
    assert!(mutual.is_empty(), "these import each other: {mutual:?}");
}
