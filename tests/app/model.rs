//! Random operations against a plain map and brute force.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use fastrand::Rng;
use serde_json::json;

use crate::support::{Server, column};

/// A few such files fill the young segment.
const FILE_TOKENS: usize = 3000;

/// One token to a line: a name for `x`, `y` and `z`, and otherwise an operator.
fn code(text: &str) -> String {
    text.chars().flat_map(|token| [token, '\n']).collect()
}

fn random_text(random: &mut Rng, len: usize) -> String {
    (0..len)
        .map(|_| random.choice(['x', 'y', 'z', ';', ',']).unwrap())
        .collect()
}

fn p_match(a: &[u8], b: &[u8]) -> bool {
    let first = |text: &[u8], at: usize| {
        if text[at] >= b'x' {
            Ok(text.iter().position(|&other| other == text[at]))
        } else {
            Err(text[at])
        }
    };
    (0..a.len()).all(|at| first(a, at) == first(b, at))
}

type Model = BTreeMap<String, String>;

fn expected(model: &Model, pattern: &str) -> Vec<(String, String)> {
    let in_file = |(path, text): (&String, &String)| {
        let starts = text
            .as_bytes()
            .windows(pattern.len())
            .zip(1..)
            .filter(|(window, _)| p_match(window, pattern.as_bytes()));
        starts
            .map(|(_, line): (_, u32)| (path.clone(), line.to_string()))
            .collect::<Vec<_>>()
    };
    model.iter().flat_map(in_file).collect()
}

fn search(server: &Server, pattern: &str) -> Vec<(String, String)> {
    let result = server
        .post(
            "/corpora/c/search",
            json!({"code": code(pattern), "language": "rust", "limit": 10000}),
        )
        .json();
    std::iter::zip(
        column(&result["matches"], "path"),
        column(&result["matches"], "start_line"),
    )
    .collect()
}

fn change(server: &Server, model: &mut Model, random: &mut Rng) {
    let mut paths: Vec<String> = (0..3).map(|_| format!("{}.rs", random.u8(..6))).collect();
    paths.sort();
    paths.dedup();
    match random.u8(..4) {
        0 => {
            _ = server
                .send("DELETE", &format!("/corpora/c/files/{}", paths[0]), "")
                .is(if model.remove(&paths[0]).is_some() {
                    204
                } else {
                    404
                })
        }
        1 => {
            let text = random_text(random, FILE_TOKENS);
            server
                .send(
                    "PUT",
                    &format!("/corpora/c/files/{}", paths[0]),
                    code(&text),
                )
                .is(if model.insert(paths[0].clone(), text).is_some() {
                    200
                } else {
                    201
                });
        }
        _ => {
            model.extend(
                paths
                    .iter()
                    .map(|path| (path.clone(), random_text(random, FILE_TOKENS))),
            );
            let files: Vec<_> = paths
                .iter()
                .map(|path| json!({"path": path, "content": code(&model[path])}))
                .collect();
            server
                .post("/corpora/c/uploads", json!({"files": files}))
                .is(200);
        }
    }
}

#[test]
fn the_service_agrees_with_a_map_across_merges_and_restarts_and_readers_see_only_whole_states() {
    const WATCHED: &str = "x;y,x";
    let (mut server, mut model, mut random) = (
        Server::with_flags("--log-level debug"),
        Model::new(),
        Rng::with_seed(3),
    );
    for _ in 0..3 {
        let (mut states, is_done) = (vec![expected(&model, WATCHED)], AtomicBool::new(false));
        let readings: Vec<Vec<_>> = std::thread::scope(|scope| {
            let read = || {
                std::iter::from_fn(|| {
                    (!is_done.load(Ordering::Relaxed)).then(|| search(&server, WATCHED))
                })
                .take(5000)
                .collect()
            };
            let readers = [scope.spawn(read), scope.spawn(read)];
            for _ in 0..12 {
                change(&server, &mut model, &mut random);
                states.push(expected(&model, WATCHED));
                let pattern = random_text(&mut random, 4);
                assert_eq!(search(&server, &pattern), expected(&model, &pattern));
            }
            is_done.store(true, Ordering::Relaxed);
            readers.map(|reader| reader.join().unwrap()).into()
        });
        for seen in readings {
            let mut later = &states[..];
            assert!(!seen.is_empty());
            for state in &seen {
                let position = later.iter().position(|known| known == state);
                later = &later[position.expect("a state that never was, or an older one")..];
            }
        }
        server.restart();
        assert_eq!(search(&server, WATCHED), expected(&model, WATCHED));
    }
    assert!(server.log().contains("merged"));
}
