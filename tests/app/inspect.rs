//! `inspect`: tokens, their encoding, and the paper's structures.

use serde_json::json;

use crate::support::{Folder, column};

#[test]
fn xaxay_has_the_sizes_of_the_paper_however_it_is_built() {
    let sizes = [
        ("trie", 11, 10),
        ("suffix-tree", 7, 6),
        ("automaton", 8, 9),
        ("pseudo-pdawg", 7, 9),
        ("pdawg", 7, 8),
    ];
    for (structure, nodes, edges) in sizes {
        let built = |build| {
            Folder::new().json(&format!(
                "inspect --text xaxay --parameters xy --structure {structure} --build {build}"
            ))
        };
        let online = built("online");
        assert_eq!(
            (
                column(&online["nodes"], "id").len(),
                column(&online["edges"], "to").len()
            ),
            (nodes, edges),
            "{structure}"
        );
        assert_eq!(online["prev_encoding"], json!(["∞", "a", "2", "a", "∞"]));
        assert_eq!(online, built("offline"), "{structure}");
    }
}

#[test]
fn a_file_shows_its_tokens_and_their_encoding() {
    let run = Folder::with([("a.js", "n = n + 1 // more")])
        .run("inspect a.js")
        .exits(0);
    insta::assert_snapshot!(run.stdout, @r"
    place      kind      prev       text
    1:1        name      ∞          n
    1:3        operator  =          =
    1:5        name      2          n
    1:7        operator  +          +
    1:9        number    <number>   1
    ");
}

#[test]
fn a_snippet_is_read_in_the_language_given() {
    let tokens =
        &Folder::with([("snippet", "def x")]).json("inspect snippet --language Python")["tokens"];
    assert_eq!(column(tokens, "kind"), ["keyword", "name"]);
}

#[test]
fn dot_output_quotes_its_labels() {
    let run = Folder::new()
        .run("inspect --text \"\\ --format dot")
        .exits(0);
    assert!(
        run.stdout.starts_with("digraph {") && run.stdout.contains(r#"[label="\" \\"]"#),
        "{}",
        run.stdout
    );
}

#[test]
fn quadratic_structures_refuse_long_input() {
    for structure in ["trie", "automaton"] {
        Folder::new()
            .run(&format!(
                "inspect --text {} --structure {structure}",
                "a".repeat(1001)
            ))
            .fails_with("at most 1000");
    }
}
