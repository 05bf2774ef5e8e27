//! Archives, and the bulk downloads of course systems.

use std::io::Write;

use serde_json::{Value, json};

use crate::classes::{Style, Tongue, own_seeds, program};
use crate::support::{Folder, Server, TOTAL, column, zip};

type Files = Vec<(String, Vec<u8>)>;

/// Entry names are written as they are, however unsafe.
fn tar(files: &Files) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (path, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
        header.set_size(bytes.len() as u64);
        header.set_entry_type(if path.contains("link") {
            tar::EntryType::Symlink
        } else {
            tar::EntryType::Regular
        });
        header.set_cksum();
        archive.append(&header, &bytes[..]).unwrap();
    }
    archive.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn replaced(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(from.len()).position(|window| window == from) {
        bytes[at..at + to.len()].copy_from_slice(to);
    }
    bytes
}

fn encrypted_zip() -> Vec<u8> {
    let mut bytes = zip([("main.py", TOTAL)]);
    let directory = bytes
        .windows(4)
        .position(|window| window == b"PK\x01\x02")
        .unwrap();
    bytes[directory + 8] |= 1;
    bytes
}

/// What each of 30 students hands in: some copy, some pack their work, and the last five get it
/// wrong.
fn work(student: u64) -> Files {
    let style = Style {
        renamed: student == 21,
        dead_code: student == 22,
        split: student.is_multiple_of(4),
        ..Style::default()
    };
    let seeds = own_seeds(if (20..23).contains(&student) {
        student - 20
    } else {
        student
    });
    let files: Files = program(Tongue::Python, &seeds, style)
        .into_iter()
        .map(|(name, text)| (name, text.into()))
        .collect();
    let litter = ["__MACOSX/._part0.py", "venv/lib/six.py", ".git/hooks/x.py"]
        .map(|path| (path.to_string(), TOTAL.as_bytes().to_vec()));
    match student {
        25 => vec![("work.rar".into(), b"Rar!".into())],
        26 => vec![("work.zip".into(), zip(files)[..100].into())],
        27 => vec![("work.zip".into(), encrypted_zip())],
        28 => vec![("work.docx".into(), zip([("word/document.xml", "")]))],
        29 => vec![
            ("work.pdf".into(), b"%PDF".into()),
            ("work.7z".into(), b"7z".into()),
        ],
        _ if student % 5 == 1 => vec![(
            "work.zip".into(),
            zip(files
                .into_iter()
                .map(|(name, bytes)| (format!("src\\{name}"), bytes))
                .chain(litter)),
        )],
        _ if student % 5 == 2 => vec![(
            "work.TAR.GZ".into(),
            gzip(&tar(&vec![("inner.zip".into(), zip(files))])),
        )],
        _ => files,
    }
}

fn class(path: impl Fn(&str, u64, &str) -> String, extra: Files) -> Vec<u8> {
    let files = |student| {
        work(student)
            .into_iter()
            .map(move |(name, bytes)| (student, name, bytes))
    };
    zip((0..30)
        .flat_map(files)
        .map(|(student, name, bytes)| {
            (
                path(&format!("s{student:02}"), 4100 + student, &name),
                bytes,
            )
        })
        .chain(extra))
}

fn ranking(report: &Value) -> Vec<Vec<String>> {
    ["a", "b", "score"]
        .iter()
        .map(|field| column(&report["pairs"], field))
        .collect()
}

#[test]
fn a_class_gives_the_same_ranking_in_every_layout_without_flags() {
    let entry = |student| {
        format!(
            "submission_{}:\n  :submitters:\n  - :name: s{student:02}\n    :sid: '1'\
             \n  :history:\n  - :name: other\n",
            4100 + student
        )
    };
    let manifest = vec![(
        "assignment_7_export/submission_metadata.yml".into(),
        (0..30).map(entry).collect::<String>().into(),
    )];
    let receipts = (0..30)
        .map(|student| {
            (
                format!("Lab_1_s{student:02}_attempt_2026-01-02-03-04-05.txt"),
                b"Name".into(),
            )
        })
        .collect();
    let online_text = vec![(
        "s03_4103_assignsubmission_onlinetext/onlinetext.html".into(),
        b"<p>".into(),
    )];
    let exports = [
        (
            "plain",
            class(
                |name, _, file| format!("wrapper/{name}/{file}"),
                vec![
                    ("__MACOSX/wrapper/._x".into(), vec![]),
                    ("wrapper/README.md".into(), vec![]),
                ],
            ),
        ),
        (
            "moodle",
            class(
                |name, id, file| format!("{name}_{id}_assignsubmission_file/{file}"),
                online_text,
            ),
        ),
        (
            "moodle",
            class(
                |name, id, file| format!("{name}_{id}_assignsubmission_file_/{file}"),
                vec![],
            ),
        ),
        (
            "moodle",
            class(
                |name, id, file| format!("{name}_{id}_assignsubmission_file_{file}"),
                vec![],
            ),
        ),
        (
            "canvas",
            class(
                |name, id, file| {
                    format!(
                        "{name}{}_{id}_9{id}{}_{file}",
                        if id % 7 == 0 { "_LATE" } else { "" },
                        file.len()
                    )
                },
                vec![],
            ),
        ),
        (
            "blackboard",
            class(
                |name, _, file| format!("Lab_1_{name}_attempt_2026-01-02-03-04-05_{file}"),
                receipts,
            ),
        ),
        (
            "gradescope",
            class(
                |_, id, file| format!("assignment_7_export/submission_{id}/{file}"),
                manifest,
            ),
        ),
    ];
    let mut expected = None;
    for (layout, archive) in exports {
        let report = Folder::with([("class.zip", &archive)]).json("compare class.zip");
        assert_eq!(
            (
                &report["summary"]["layout"],
                &report["summary"]["submissions"]
            ),
            (&json!(layout), &json!(30))
        );
        assert_eq!(
            &ranking(&report),
            expected.get_or_insert_with(|| ranking(&report)),
            "{layout}"
        );
        assert_eq!(
            column(&report["clusters"], "members"),
            [r#"["s00","s20"]"#, r#"["s01","s21"]"#, r#"["s02","s22"]"#]
        );
        for (notes, advice) in column(&report["submissions"], "notes")[25..].iter().zip([
            "as a zip",
            "pack it again",
            "password",
            "source files",
            "as a zip",
        ]) {
            assert!(notes.contains(advice), "{layout}: {notes}");
        }
        if layout == "gradescope" {
            let server = Server::start();
            server.send("POST", "/corpora/c/uploads", archive).is(200);
            assert_eq!(
                server.report(json!({"kind": "plagiarism"}))["result"]["summary"],
                report["summary"]
            );
        }
    }
}

fn found(files: impl IntoIterator<Item = (&'static str, Vec<u8>)>, arguments: &str) -> Vec<String> {
    let listing = Folder::with(files).json(&format!("compare {arguments} --dry-run"));
    std::iter::zip(
        column(&listing["submissions"], "name"),
        column(&listing["submissions"], "files"),
    )
    .map(|(name, files)| format!("{name} {}", files.replace('"', "")))
    .collect()
}

#[test]
fn a_dry_run_lists_who_was_found_and_the_layout_can_be_overridden() {
    let code = || b"x = 1".to_vec();
    let mixed = [
        ("c/ada/a.py", code()),
        ("c/bo.zip", zip([("b.py", "")])),
        ("c/cy.py", code()),
        ("c/notes.txt", code()),
    ];
    assert_eq!(
        found(mixed, "c"),
        ["ada [ada/a.py]", "bo [bo.zip/b.py]", "cy.py [cy.py]"]
    );

    let anonymous = || {
        [
            ("c/anon_1234_5678_a.py", code()),
            ("c/anon_1234_5679_b.py", b"x = 2".into()),
            ("c/LATE_anon_99_5680_a.py", code()),
        ]
    };
    assert_eq!(
        found(anonymous(), "c"),
        [
            "anon_1234 [anon_1234_5678_a.py,anon_1234_5679_b.py]",
            "anon_99 [LATE_anon_99_5680_a.py]"
        ]
    );
    assert_eq!(found(anonymous(), "c --layout plain").len(), 3);
    assert_eq!(
        found(
            [("c/ada/a.py", code()), ("c/bo/b.js", code())],
            "c --include *.py"
        ),
        ["ada [ada/a.py]", "bo []"]
    );
    Folder::with([("class.rar", "x")])
        .run("compare class.rar")
        .fails_with("pack it as a zip");

    let attempts = [
        "c/L_ada_attempt_2026-01-01-00-00-00_a.py",
        "c/L_ada_attempt_2026-01-02-00-00-00_a.py",
        "c/L_bo_attempt_2026-01-01-00-00-00_a.py",
    ];
    let pairs = &Folder::with(attempts.map(|path| (path, TOTAL))).json("compare c")["pairs"];
    assert_eq!(
        (column(pairs, "a"), column(pairs, "b").join(" ")),
        (
            vec![
                "ada (2026-01-01-00-00-00)".into(),
                "ada (2026-01-02-00-00-00)".into()
            ],
            "bo bo".into()
        )
    );
}

#[test]
fn the_common_kinds_of_zip_and_tar_are_read() {
    let packed = |method| {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default().compression_method(method);
        archive.start_file("a.py", options).unwrap();
        archive.write_all(b"x = 1").unwrap();
        archive.finish().unwrap().into_inner()
    };
    // So short a text is the same in both kinds of deflate.
    let mut deflate64 = packed(zip::CompressionMethod::Deflated);
    let directory = deflate64.windows(4).position(|at| at == b"PK\x01\x02");
    deflate64[8] = 9;
    deflate64[directory.unwrap() + 10] = 9;

    let mut header = tar::Header::new_old();
    header.set_size(5);
    let mut v7 = tar::Builder::new(Vec::new());
    v7.append_data(&mut header, "a.py", &b"x = 1"[..]).unwrap();
    let v7 = v7.into_inner().unwrap();
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(&v7).unwrap();
    let mut xz = lzma_rust2::XzWriter::new(Vec::new(), Default::default()).unwrap();
    xz.write_all(&v7).unwrap();

    let archives = [
        ("c/bzip2.zip", packed(zip::CompressionMethod::Bzip2)),
        ("c/deflate64.zip", deflate64),
        ("c/lzma.zip", include_bytes!("../fixtures/lzma.zip").into()),
        ("c/xz.zip", packed(zip::CompressionMethod::Xz)),
        ("c/a.tar.bz2", bzip2.finish().unwrap()),
        ("c/b.tar.xz", xz.finish().unwrap()),
        ("c/v7.tar", v7),
    ];
    let listing = found(archives.clone(), "c");
    assert_eq!(listing.len(), archives.len());
    for submission in listing {
        assert!(submission.ends_with("/a.py]"), "{submission}");
    }
}

#[test]
fn a_notebook_is_read_whatever_its_kernel_is_called() {
    let cell = json!({"cell_type": "code", "source": "x = 1"});
    let notebook = |metadata| json!({"metadata": metadata, "cells": [cell]});
    let named = |name| notebook(json!({"language_info": {"name": name}}));
    let kernel = |name| notebook(json!({"kernelspec": {"name": name}}));
    let old = json!({"cell_type": "code", "language": "python", "input": ["x = 1"]});
    let sheets = json!({"worksheets": [{"cells": []}, {"cells": [old]}]});
    let server = Server::start();
    for (notebook, language) in [
        (named(""), "python"),
        (named("pyspark"), "python"),
        (named("C++17"), "cpp"),
        (kernel("conda-env-ml"), "python"),
        (kernel("ir"), "r"),
        (sheets, "python"),
    ] {
        let stored = server.put("a.ipynb", notebook.to_string());
        assert_eq!(stored["language"], language, "{notebook}");
        assert_eq!(stored["tokens"], 3, "{notebook}");
    }
    let foreign = named("stata").to_string();
    let refused = server.send("PUT", "/corpora/c/files/a.ipynb", foreign);
    refused.is_problem(422, "stata");
}

#[test]
fn legacy_file_names_are_decoded() {
    let russian = encoding_rs::IBM866.encode("Иванова_Мария").0;
    for (bytes, name) in [
        (&b"M\x81ller"[..], "Müller"),
        (b"Fran\xe7ois_H\xe9l\xe8ne", "François_Hélène"),
        (&russian, "Иванова_Мария"),
    ] {
        let placeholder = "#".repeat(bytes.len());
        let archive = replaced(
            zip([(format!("{placeholder}/a.py"), ""), ("A/a.py".into(), "")]),
            placeholder.as_bytes(),
            bytes,
        );
        assert_eq!(
            found([("c.zip", archive)], "c.zip")[1],
            format!("{name} [{name}/a.py]")
        );
    }
}

#[test]
fn entries_cannot_escape_and_archives_cannot_explode() {
    let server = Server::with_flags(
        "--max-archive-depth 2 --max-archive-entries 10 --max-unpacked-bytes 20000",
    );
    let upload = |archive| server.send("POST", "/corpora/c/uploads", archive);
    let hostile = [
        "../up.py",
        "/root.py",
        "C:\\drive.py",
        "link.py",
        "./fine.py",
    ]
    .map(|path| (path.to_string(), vec![]));
    assert_eq!(
        column(&upload(tar(&hostile.into())).json()["skipped"], "path"),
        ["../up.py", "/root.py", "C:\\drive.py", "link.py"]
    );

    let nested = upload(zip([(
        "a.zip",
        zip([("b.zip", zip([("deep.py", "")])), ("ok.py", vec![])]),
    )]))
    .json();
    assert!(
        nested["stored"] == 1
            && nested["skipped"][0]["reason"]
                .as_str()
                .unwrap()
                .contains("--max-archive-depth"),
        "{nested}"
    );
    upload(zip((0..11).map(|n| (format!("{n}.py"), "")))).is_problem(413, "--max-archive-entries");
    upload(zip([("a.zip", zip([("big.py", " ".repeat(20_000))]))]))
        .is_problem(413, "--max-unpacked-bytes");
    upload(gzip(&tar(&vec![("ignored.bin".into(), vec![0; 1 << 20])])))
        .is_problem(413, "--max-unpacked-bytes");
    assert_eq!(
        column(&server.get("/corpora/c/files").json()["files"], "path"),
        ["a.zip/ok.py", "fine.py"]
    );
}
