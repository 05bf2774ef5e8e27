//! `clonehound lsp`, as an editor sees it. `tests/clients` has a real one.

use serde_json::{Value, json};

use crate::editor::Editor;
use crate::gate::{git, repository};
use crate::support::{Folder, TOTAL, function, renamed_total};

const ERROR: i32 = 1;
const WARNING: i32 = 2;

fn start(folder: &Folder) -> Editor<'_> {
    Editor::start(folder, "", json!({}))
}

fn read(folder: &Folder, path: &str) -> String {
    std::fs::read_to_string(folder.join(path)).unwrap()
}

/// `c.py` of the repository, with the function of `d.py` after its own.
fn pasted() -> String {
    function(4, 6) + &function(5, 6).replace("alpha", "first")
}

fn original(diagnostic: &Value) -> &Value {
    &diagnostic["relatedInformation"][0]["location"]
}

#[test]
fn a_paste_is_marked_until_it_is_undone() {
    let folder = repository();
    let mut editor = start(&folder);
    assert!(editor.open("c.py", &function(4, 6)).is_empty());

    let [found] = &editor.edit("c.py", &pasted())[..] else {
        panic!("not one diagnostic");
    };
    assert_eq!(found["severity"], ERROR);
    let first_line = function(4, 6).lines().count();
    assert_eq!(
        found["range"]["start"],
        json!({"line": first_line, "character": 0})
    );
    assert_eq!(original(found)["uri"], editor.uri("d.py"));
    assert!(found["message"].as_str().unwrap().contains("d.py:1-"));

    assert!(editor.edit("c.py", &function(4, 6)).is_empty());
    assert_eq!(editor.quit(), Some(0));
}

#[test]
fn old_clones_are_marked_only_on_request_or_outside_git() {
    let folder = repository();
    let text = read(&folder, "a.py");
    assert!(start(&folder).open("a.py", &text).is_empty());
    let found = Editor::start(&folder, "--all", json!({})).open("a.py", &text);
    assert_eq!(found[0]["severity"], WARNING);

    let plain = Folder::with([("a.py", TOTAL.to_owned()), ("b.py", renamed_total())]);
    assert_eq!(start(&plain).open("a.py", TOTAL)[0]["severity"], WARNING);
}

#[test]
fn a_file_that_was_never_saved_is_both_a_copy_and_an_original() {
    let folder = repository();
    let mut editor = start(&folder);
    assert!(editor.open("new file.py", TOTAL).is_empty());
    let found = editor.open("newer.py", &renamed_total());
    assert_eq!(original(&found[0])["uri"], editor.uri("new file.py"));

    let closed = json!({"textDocument": {"uri": editor.uri("new file.py")}});
    editor.tell("textDocument/didClose", closed);
    editor.await_count("newer.py", 0);
}

#[test]
fn two_new_copies_both_name_the_old_original_as_check_does() {
    let folder = repository();
    folder.write("c.py", pasted());
    folder.write("aaa.py", function(5, 6).replace("alpha", "first"));
    let mut editor = start(&folder);
    for path in ["c.py", "aaa.py"] {
        let found = editor.open(path, &read(&folder, path));
        assert_eq!(original(&found[0])["uri"], editor.uri("d.py"));
    }
    let annotations = folder.run("check --since HEAD --format github").exits(1);
    assert_eq!(annotations.stdout.matches("copied from d.py").count(), 2);
}

#[test]
fn a_deleted_file_is_no_original_though_it_is_still_open() {
    let folder = repository();
    let mut editor = start(&folder);
    editor.open("d.py", &function(5, 6));
    assert_eq!(editor.open("c.py", &pasted()).len(), 1);
    std::fs::remove_file(folder.join("d.py")).unwrap();
    editor.await_count("c.py", 0);
}

#[test]
fn a_copy_in_a_long_file_stays_marked_while_a_line_above_is_half_typed() {
    let folder = repository();
    let long: String = (100..250).map(|seed| function(seed, 6)).collect();
    let mut editor = start(&folder);
    assert!(editor.open("long.py", &long).is_empty());
    let lines = long.lines().count();
    for line in ["x = f(a)", "x = f(", "if x:", "x = 'a", "x = f(a))"] {
        let found = editor.edit("long.py", &format!("{line}\n{long}{}", function(5, 6)));
        assert_eq!(found[0]["range"]["start"]["line"], lines + 1, "{line}");
    }
}

#[test]
fn a_move_is_no_copy_once_the_original_is_cut() {
    let folder = repository();
    let mut editor = start(&folder);
    editor.open("d.py", &function(5, 6));
    assert_eq!(editor.open("c.py", &pasted()).len(), 1);
    editor.edit("d.py", "");
    editor.await_count("c.py", 0);
}

#[test]
fn the_disk_and_git_are_followed_without_a_word_from_the_editor() {
    let folder = repository();
    folder.write("e.py", TOTAL);
    let mut editor = start(&folder);
    assert!(editor.open("e.py", TOTAL).is_empty());
    folder.write("f.py", renamed_total());
    editor.await_count("e.py", 1);
    git(&folder, "add .");
    git(&folder, "commit -m both");
    editor.await_count("e.py", 0);
}

#[test]
fn actions_lead_to_the_original_and_accept_the_clone_for_check_too() {
    let folder = repository();
    folder.write("clonehound.toml", "# Ours\nmin-tokens = 40\n");
    folder.write("c.py", pasted());
    folder.run("check --since HEAD").exits(1);
    let capabilities = json!({"window": {"showDocument": {"support": true}}});
    let mut editor = Editor::start(&folder, "", capabilities);
    let range = editor.open("c.py", &pasted())[0]["range"].clone();
    let asked = json!({"textDocument": {"uri": editor.uri("c.py")}, "range": range});
    let actions = editor.ask("textDocument/codeAction", asked).unwrap();

    let mut run = |index: usize| {
        let command = actions[index]["command"].clone();
        editor.ask("workspace/executeCommand", command).unwrap();
    };
    run(0);
    run(1);
    let shown = editor.await_message("window/showDocument", |_| true);
    assert_eq!(shown["uri"], editor.uri("d.py"));
    editor.await_count("c.py", 0);
    assert!(read(&folder, "clonehound.toml").starts_with("# Ours\nmin-tokens = 40\naccept = "));
    folder.run("check --since HEAD").exits(0);
}

#[test]
fn columns_are_counted_as_negotiated() {
    let folder = repository();
    let code =
        "def f(a):\n    return [a.g(b, 1) + a.h(b - 2, b) for b in a if b > a.n * 3] + ['é😀']";
    let code = function(7, 6).trim_end().to_owned() + &code["def f(a):".len()..];
    folder.write("e.py", &code);
    let last = code.lines().last().unwrap();
    for (encoding, length) in [
        ("utf-8", last.len()),
        ("utf-16", last.encode_utf16().count()),
        ("utf-32", last.chars().count()),
    ] {
        let capabilities = json!({"general": {"positionEncodings": [encoding]}});
        let mut editor = Editor::start(&folder, "", capabilities);
        assert_eq!(editor.capabilities["positionEncoding"], encoding);
        let found = editor.open("f.py", &code.replace('\n', "\r\n"));
        let end = json!({"line": code.lines().count() - 1, "character": length});
        assert_eq!(found[0]["range"]["end"], end);
        assert_eq!(original(&found[0])["range"]["end"], end);
    }
}

#[test]
fn indexing_shows_progress() {
    let folder = repository();
    let capabilities = json!({"window": {"workDoneProgress": true}});
    let mut editor = Editor::start(&folder, "", capabilities);
    editor.await_message("$/progress", |it| it["value"]["kind"] == "end");
    assert_eq!(editor.heard[0].0, "window/workDoneProgress/create");
    assert_eq!(editor.heard[1].1["value"]["kind"], "begin");
}

#[test]
fn the_settings_hold_and_a_fault_in_them_is_told() {
    let folder = repository();
    folder.write("clonehound.toml", "min-tokns = 40");
    let mut editor = start(&folder);
    let told = editor.await_message("window/showMessage", |_| true);
    assert!(told["message"].as_str().unwrap().contains("min-tokns"));

    folder.write("clonehound.toml", "exclude = ['d.py']");
    assert!(editor.open("c.py", &pasted()).is_empty());
    folder.write("clonehound.toml", "");
    editor.await_count("c.py", 1);
}

#[test]
fn odd_messages_end_nothing() {
    let folder = repository();
    let mut editor = start(&folder);
    editor.tell("textDocument/didOpen", json!({"textDocument": 1}));
    assert!(editor.ask("textDocument/hover", json!({})).is_err());
    let accept = json!({"command": "clonehound.accept", "arguments": ["\"]\nx"]});
    let refusal = editor.ask("workspace/executeCommand", accept).unwrap_err();
    assert!(refusal.contains("no id of a clone"));
    assert!(editor.open("notes.md", &pasted()).is_empty());
    assert!(editor.open("../outside.py", &pasted()).is_empty());
    assert!(editor.open("c.py", "def (((\0").is_empty());
    assert_eq!(editor.edit("c.py", &pasted()).len(), 1);
}
