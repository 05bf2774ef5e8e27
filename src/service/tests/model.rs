//! Puts, uploads, deletes, searches, merges, evictions and reports, all at once, against plain maps.
//!
//! Each writer has paths of its own, so it knows exactly what a search must find there. All of them
//! also race on one shared path. Between rounds the service restarts. The seed fixes what each task
//! does, and the scheduler how they interleave.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::*;
use crate::intake::{RawFile, content_hash};
use crate::store::Status;

const OPERATORS: [char; 3] = ['+', '*', '%'];
const WRITERS: usize = 3;
const SHARED: &str = "shared.py";

/// The operator in each file.
type Model = BTreeMap<String, char>;

/// Long enough that a few files fill the young segment.
fn code(operator: char) -> String {
    statement("x", operator) + &"print(x, [x])\n".repeat(2)
}

async fn paths_with(service: &Arc<Service>, operator: char) -> Vec<String> {
    let request = serde_json::json!({ "code": statement("y", operator), "limit": 1000 });
    let result = service.search(MAIN, serde_json::from_value(request).unwrap());
    let matches = result.await.unwrap().matches.into_iter();
    matches.map(|found| found.location.path).collect()
}

/// What searches find in the paths that start with `prefix`.
async fn searched(service: &Arc<Service>, prefix: &str) -> Model {
    let mut found = Model::new();
    for operator in OPERATORS {
        for path in paths_with(service, operator).await {
            if path.starts_with(prefix) {
                assert_eq!(found.insert(path, operator), None);
            }
        }
    }
    found
}

async fn stored(service: &Service) -> Model {
    let mut model = Model::new();
    for file in service.files(MAIN, Page::ALL).await.unwrap().files {
        let is_it = |&operator: &char| content_hash(code(operator).as_bytes()) == file.sha256;
        let operator = OPERATORS.into_iter().find(is_it).unwrap();
        model.insert(file.path, operator);
    }
    model
}

async fn change(service: &Arc<Service>, prefix: &str, model: &mut Model, random: &mut Rng) {
    let path = format!("{prefix}{}.py", random.u8(..8));
    let operator = random.choice(OPERATORS).unwrap();
    let bytes = code(operator).into_bytes();
    match random.u8(..10) {
        0..2 => {
            let deleted = service.delete_file(MAIN, &path).await;
            // The note on a skipped file can be deleted too.
            if model.remove(&path).is_some() {
                deleted.unwrap();
            }
        }
        2 => {
            let paths = ["left", "right"].map(|side| format!("{prefix}{side}.py"));
            model.extend(paths.clone().map(|path| (path, operator)));
            let twin = |path| RawFile {
                path,
                bytes: bytes.clone(),
            };
            let twins = Delivery::Files(paths.map(twin).into());
            service.upload(MAIN, twins).await.unwrap();
        }
        3 => {
            let binary = RawFile {
                path: path.clone(),
                bytes: vec![0, 0, 0, 1, 255, 0, 7],
            };
            let result = service.upload(MAIN, Delivery::Files(vec![binary])).await;
            let removed = model.remove(&path).map(|_| path);
            assert_eq!(result.unwrap().removed, Vec::from_iter(removed));
        }
        4 => {
            let deleted = service.delete_file(MAIN, SHARED).await;
            assert!(matches!(deleted, Ok(()) | Err(Error::NotFound(_))));
        }
        5 => {
            let (file, _) = service.put_file(MAIN, SHARED, bytes.clone()).await.unwrap();
            assert_eq!(file.sha256, content_hash(&bytes));
        }
        _ => {
            let (_, is_new) = service.put_file(MAIN, &path, bytes).await.unwrap();
            assert_eq!(is_new, model.insert(path, operator).is_none());
        }
    }
}

/// Changes through the first service, and reads through the second.
async fn write(
    [writing, reading]: [Arc<Service>; 2],
    writer: usize,
    mut model: Model,
    seed: u64,
) -> Model {
    let (prefix, mut random) = (format!("{writer}/"), Rng::with_seed(seed));
    for _ in 0..30 {
        change(&writing, &prefix, &mut model, &mut random).await;
        assert_eq!(searched(&reading, &prefix).await, model);
    }
    model
}

/// No search sees half an upload. Evicts whenever it can, and returns how often it did.
async fn watch_and_evict(service: Arc<Service>, is_done: Arc<AtomicBool>) -> usize {
    let mut evictions = 0;
    while !is_done.load(Ordering::Relaxed) {
        for operator in OPERATORS {
            let paths = paths_with(&service, operator).await;
            for writer in 0..WRITERS {
                let has = |side| paths.contains(&format!("{writer}/{side}.py"));
                assert_eq!(has("left"), has("right"));
            }
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
        evictions += usize::from(service.slot(MAIN).await.unwrap().evict_if_idle());
    }
    evictions
}

/// A report, made from the index, covers exactly the files that the catalogue noted for it.
async fn report(service: Arc<Service>, is_done: Arc<AtomicBool>) -> usize {
    let mut reports = 0;
    while !is_done.load(Ordering::Relaxed) {
        let request = ReportRequest::Clones(Default::default());
        let mut info = service.start_report(MAIN, request).await.unwrap().info;
        while info.status != Status::Done {
            assert_eq!(info.error, None);
            tokio::time::sleep(Duration::from_millis(5)).await;
            info = service.report(info.id).await.unwrap().info;
        }
        let ReportResult::Clones(result) = &*service.report_result(&info).await.unwrap() else {
            panic!("the result is of another kind");
        };
        let corpus = service.slot(MAIN).await.unwrap().id;
        let noted = service
            .store
            .report_delivery(info.id, corpus, "")
            .await
            .unwrap();
        let covered = result.files.iter().map(|file| &file.path);
        assert!(covered.eq(noted.files.iter().map(|file| &file.path)));
        reports += 1;
    }
    reports
}

/// Deals the tasks out among the services. Returns the numbers of evictions and of reports.
async fn round(services: &[&Arc<Service>], models: &mut Vec<Model>, round: usize) -> [usize; 2] {
    let service = |number: usize| services[number % services.len()].clone();
    let is_done = Arc::<AtomicBool>::default();
    let watcher = tokio::spawn(watch_and_evict(service(round), is_done.clone()));
    let reporter = tokio::spawn(report(service(round + 1), is_done.clone()));
    let mut writers = Vec::new();
    for (writer, model) in models.drain(..).enumerate() {
        let seed = (WRITERS * round + writer) as u64;
        let writing = write([service(writer), service(writer + 1)], writer, model, seed);
        writers.push(tokio::spawn(writing));
    }
    for writer in writers {
        models.push(writer.await.unwrap());
    }
    is_done.store(true, Ordering::Relaxed);
    [watcher.await.unwrap(), reporter.await.unwrap()]
}

async fn assert_agrees(service: &Arc<Service>, models: &[Model]) {
    let mut expected: Model = models.iter().flat_map(Model::clone).collect();
    let in_catalogue = stored(service).await;
    expected.extend(in_catalogue.get(SHARED).map(|&last| (SHARED.into(), last)));
    assert_eq!(in_catalogue, expected);
    assert_eq!(searched(service, "").await, expected);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn concurrent_work_and_restarts_agree_with_a_map() {
    let mut fixture = Fixture::new().await;
    let (mut models, mut counts) = (vec![Model::new(); WRITERS], Vec::new());
    for number in 0..4 {
        counts.push(round(&[&fixture.service], &mut models, number).await);
        assert_agrees(&fixture.service, &models).await;
        fixture = fixture.restart(AMPLE_BYTES).await;
        assert_agrees(&fixture.service, &models).await;
    }
    assert!(
        counts
            .iter()
            .any(|&[evictions, reports]| evictions > 0 && reports > 0)
    );
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn each_replica_reads_what_another_has_written() {
    let scratch = Arc::new(Scratch::new());
    let first = Fixture::replica(&scratch).await;
    let second = Fixture::replica(&scratch).await;
    first.service.create_corpus(MAIN).await.unwrap();
    let mut models = vec![Model::new(); WRITERS];
    for number in 0..2 {
        round(&[&first.service, &second.service], &mut models, number).await;
        assert_agrees(&first.service, &models).await;
        assert_agrees(&second.service, &models).await;
    }
}
