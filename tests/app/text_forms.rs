//! Every way to save a file gives the tokens of the clean one.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use serde_json::{Value, json};

use crate::support::{Folder, Server, TOTAL, clones, column};

const CLEAN: &str = "def größe(café):\n    # Prüfung für Übungsblätter\
    \n    if café:\n        return 'schön' + café\n    return größe\n";

fn tokens(name: &str, bytes: impl AsRef<[u8]>, flags: &str) -> Value {
    Folder::with([(name, bytes)]).json(&format!("inspect {name} {flags}"))["tokens"].clone()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_and_line_ends_change_neither_tokens_nor_places_nor_stored_bytes() {
    let marked = format!("\u{feff}{CLEAN}");
    let forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        WINDOWS_1252.encode(CLEAN).0.into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
        format!("{CLEAN}\u{1a}").into(),
        [CLEAN.as_bytes(), b"# \xff\n"].concat(),
        [CLEAN.as_bytes(), b"\xff"].concat(),
    ];
    let (server, clean) = (Server::start(), tokens("a.py", CLEAN, ""));
    for (index, bytes) in forms.iter().enumerate() {
        assert_eq!(tokens("a.py", bytes, ""), clean, "form {index}");
        server.put("a.py", bytes);
        assert_eq!(
            (
                server.found(CLEAN),
                &server.get("/corpora/c/files/a.py").bytes
            ),
            (vec!["a.py".into()], bytes),
            "form {index}"
        );
    }
}

#[test]
fn other_scripts_are_read_in_their_code_pages() {
    for (code_page, text) in [
        (
            WINDOWS_1251,
            "сумма = 'Привет, это итоговая строка'\nprint(сумма)\n",
        ),
        (SHIFT_JIS, "合計 = 'これは合計の結果です'\nprint(合計)\n"),
    ] {
        assert_eq!(
            tokens("a.py", code_page.encode(text).0, ""),
            tokens("a.py", text, "")
        );
    }
    assert_eq!(
        tokens("a.py", b"\xff", "--encoding windows-1251")[0]["text"],
        "я"
    );
    assert_eq!(
        tokens("a.py", "Ã©", "--encoding windows-1251")[0]["text"],
        "Ã",
        "valid UTF-8 stays UTF-8"
    );
}

#[test]
fn tabs_invisible_characters_and_decomposed_names_keep_the_tokens_and_count_as_columns() {
    let clean = tokens("a.py", CLEAN, "");
    for (text, column_of_last) in [
        (CLEAN.replace("    ", "\t"), 9),
        (
            CLEAN
                .replace("return", "re\u{200b}turn\u{feff}")
                .replacen("café", "ca\u{200d}fé", 2),
            14,
        ),
        (
            CLEAN
                .replacen('é', "e\u{301}", 2)
                .replace("return größe", "return gro\u{308}ße"),
            12,
        ),
    ] {
        let found = tokens("a.py", &text, "");
        assert_eq!(
            ["text", "prev", "line"].map(|field| column(&found, field)),
            ["text", "prev", "line"].map(|field| column(&clean, field))
        );
        assert_eq!(
            column(&found, "column").last().unwrap(),
            &column_of_last.to_string()
        );
    }
}

#[test]
fn languages_are_detected_by_extension_shebang_and_content() {
    let server = Server::start();
    let cases = [
        ("A.PY", "x", "python"),
        ("view.tsx", "x", "typescript"),
        ("bin/tool", "#!/usr/bin/env -S python3.12 -u\nx", "python"),
        ("bin/run", "\u{feff}#!/bin/sh\r\nls", "bash"),
        ("a.h", "/* a class of\n * things */\nint f(void);", "c"),
        ("b.H", "namespace n {\nint f();\n}", "cpp"),
    ];
    for (path, text, language) in cases {
        assert_eq!(server.put(path, text)["language"], language, "{path}");
    }
    assert_eq!(
        server.get("/languages").json(),
        Folder::new().json("languages")
    );
    let found = server
        .send(
            "POST",
            "/corpora/c/search",
            "\u{feff}{\"code\": \"int g();\"}",
        )
        .json();
    assert_eq!(column(&found["matches"], "path"), ["b.H"]);
}

#[test]
fn other_text_is_read_only_on_request() {
    let folder = Folder::with([
        ("a.nim", TOTAL),
        ("b.tcl", &TOTAL.replace("result", "sum")),
        ("snippet", "x -= x * 1"),
    ]);
    assert_eq!(
        column(&folder.json("scan")["skipped"], "path"),
        ["a.nim", "b.tcl", "snippet"]
    );
    assert_eq!(
        clones(&folder.json("scan --generic")),
        ["a.nim:1-8 b.tcl:1-8"]
    );
    assert_eq!(
        column(
            &folder.json("search snippet a.nim --generic")["matches"],
            "start_line"
        ),
        ["6"]
    );
}

#[test]
fn notebooks_are_their_code_cells_and_locations_name_the_cell() {
    let (head, tail) = TOTAL.split_at(TOTAL.find("    tax =").unwrap());
    let code = |source: Value| {
        let outputs = json!([{"text": TOTAL}]);
        json!({"cell_type": "code", "source": source, "outputs": outputs})
    };
    let cells = json!([
        {"cell_type": "markdown", "source": TOTAL},
        code(json!(["%matplotlib inline\n", "!pip install 'x\n", "files = !ls\n", "len?"])),
        code(json!("%%bash\nfor f in *; do echo $f; done")),
        code(json!(format!("%%time\r\n{head}"))),
        code(json!(tail)),
    ]);
    let notebook =
        json!({"cells": cells, "metadata": {"kernelspec": {"language": "python"}}}).to_string();
    assert_eq!(
        column(&tokens("n.ipynb", &notebook, ""), "text"),
        column(&tokens("a.py", TOTAL, ""), "text")
    );

    let folder = Folder::with([("n.ipynb", &*notebook), ("z.py", TOTAL), ("bad.ipynb", "{")]);
    let text = folder.run("scan").exits(0).stdout;
    assert!(
        text.contains("n.ipynb cell 4:2 to cell 5:2")
            && text.contains("2 │ def total")
            && text.contains("not a valid notebook"),
        "{text}"
    );
    let server = Server::start();
    server.put("n.ipynb", notebook);
    let selection = json!({"path": "n.ipynb", "cell": 5, "start_line": 1, "end_line": 1});
    let selected = &server.post("/corpora/c/search/extend", selection).json()["selection"];
    assert_eq!(
        (
            &selected["cell"],
            &selected["start_line"],
            &selected["tokens"]
        ),
        (&json!(5), &json!(1), &json!(10))
    );
}

#[test]
fn what_is_beyond_a_limit_or_no_text_is_skipped_with_its_reason() {
    let cases = [
        ("--max-file-bytes 20", "x".repeat(20), "x".repeat(21)),
        (
            "--max-line-bytes 20",
            format!("a\n{}\n", "x".repeat(20)),
            format!("a\n{}\n", "x".repeat(21)),
        ),
        ("--max-nesting 200", "(".repeat(200) + ")(", "(".repeat(201)),
    ];
    for (flag, within, beyond) in cases {
        let skipped = &Folder::with([("within.js", within), ("beyond.js", beyond)])
            .json(&format!("scan {flag}"))["skipped"];
        assert_eq!(column(skipped, "path"), ["beyond.js"]);
        assert!(
            skipped[0]["reason"]
                .as_str()
                .unwrap()
                .contains(flag.split(' ').next().unwrap()),
            "{skipped}"
        );
    }
    let report = Folder::with([("a.py", (0..=255).collect::<Vec<u8>>())]).json("scan");
    assert_eq!(column(&report["skipped"], "reason"), ["binary, not text"]);
    let slow = Folder::with([("a.py", TOTAL.repeat(500))])
        .json("scan --always-parse --max-parse-seconds 0");
    assert!(
        slow["skipped"][0]["reason"]
            .as_str()
            .unwrap()
            .contains("did not finish")
    );
}

#[cfg(unix)]
#[test]
fn links_and_special_files_are_skipped_with_a_reason() {
    let folder = Folder::with([("src/a.py", TOTAL)]);
    std::os::unix::fs::symlink("..", folder.join("src/loop")).unwrap();
    std::os::unix::fs::symlink("nowhere", folder.join("src/dangling.py")).unwrap();
    let _socket = std::os::unix::net::UnixListener::bind(folder.join("src/socket.py")).unwrap();
    let report = folder.json("scan");
    assert_eq!(
        column(&report["skipped"], "reason"),
        [
            "a link, which is not followed",
            "a link, which is not followed",
            "not a regular file"
        ]
    );
    assert_eq!(report["summary"]["files"], 1);
}
