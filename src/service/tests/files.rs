//! Queries answer from exactly the files that are stored.

use super::*;
use crate::intake::RawFile;

fn raw(path: &str, code: &str) -> RawFile {
    RawFile {
        path: path.into(),
        bytes: code.into(),
    }
}

#[tokio::test]
async fn a_file_is_found_under_other_names_until_it_is_replaced_or_deleted() {
    let fixture = Fixture::new().await;
    let sum = statement("x", '+');
    let product = statement("x", '*');
    assert!(fixture.put(MAIN, "a.py", &statement("total", '+')).await);
    assert_eq!(fixture.find(MAIN, &sum).await, ["a.py"]);

    assert!(!fixture.put(MAIN, "a.py", &statement("total", '*')).await);
    assert!(fixture.find(MAIN, &sum).await.is_empty());
    assert_eq!(fixture.find(MAIN, &product).await, ["a.py"]);

    fixture.service.delete_file(MAIN, "a.py").await.unwrap();
    assert!(fixture.find(MAIN, &product).await.is_empty());
}

#[tokio::test]
async fn a_restart_tokenizes_again_what_the_cache_has_lost() {
    let fixture = Fixture::new().await;
    let code = statement("x", '+');
    fixture.put(MAIN, "a.py", &code).await;
    let service = &fixture.service;
    let (mut prepared, _) = service.prepare(vec![raw("a.py", &code)]).unwrap();
    prepared.files[0].stream = b"damaged".into();
    let id = service.slot(MAIN).await.unwrap().id;
    let encoding = service.intake().encoding_name();
    service
        .store
        .refresh_tokens(id, prepared.files, encoding)
        .await
        .unwrap();

    let fixture = fixture.restart(AMPLE_BYTES).await;
    assert_eq!(fixture.find(MAIN, &code).await, ["a.py"]);
}

#[tokio::test]
async fn an_upload_names_what_it_skips_and_stores_nothing_on_an_error() {
    let fixture = Fixture::new().await;
    let code = statement("x", '+');
    let upload = async |files| fixture.service.upload(MAIN, Delivery::Files(files)).await;

    let refused = upload(vec![raw("a.py", &code), raw("../b.py", &code)]).await;
    assert!(matches!(refused, Err(Error::Invalid(_))));
    assert!(fixture.find(MAIN, &code).await.is_empty());

    let result = upload(vec![raw("a.py", &code), raw("essay.pdf", "words")])
        .await
        .unwrap();
    assert_eq!(result.stored, 1);
    assert_eq!(result.skipped[0].path, "essay.pdf");
}

#[tokio::test]
async fn each_mistake_has_its_kind_of_error() {
    let fixture = Fixture::new().await;
    let service = &fixture.service;
    let taken = service.create_corpus(MAIN).await;
    assert!(matches!(taken, Err(Error::Conflict(_))));
    let bad_name = service.create_corpus("a b").await;
    assert!(matches!(bad_name, Err(Error::Invalid(_))));
    let not_code = service.put_file(MAIN, "a.pdf", b"words".into()).await;
    assert!(matches!(not_code, Err(Error::Invalid(_))));
    let empty_snippet = fixture.search(MAIN, "# a comment").await;
    assert!(matches!(empty_snippet, Err(Error::Invalid(_))));
    let no_file = service.delete_file(MAIN, "a.py").await;
    assert!(matches!(no_file, Err(Error::NotFound(_))));

    service.delete_corpus(MAIN).await.unwrap();
    let no_corpus = fixture.search(MAIN, "x = 1").await;
    assert!(matches!(no_corpus, Err(Error::NotFound(_))));
}

#[tokio::test]
async fn the_gate_reports_a_copy_but_not_an_edit_or_a_move() {
    let fixture = Fixture::new().await;
    fixture.put(MAIN, "a.py", &function("cost")).await;
    let clones = async |path: &str, deleted: &[&str]| {
        let request = GateRequest {
            files: vec![TextFile {
                path: path.into(),
                content: function("sum"),
            }],
            deleted: deleted.iter().map(|&path| path.into()).collect(),
            ..GateRequest::default()
        };
        let report = fixture.service.gate(MAIN, request).await.unwrap();
        report.clones.len()
    };
    assert_eq!(clones("b.py", &[]).await, 1);
    assert_eq!(clones("a.py", &[]).await, 0);
    assert_eq!(clones("b.py", &["a.py"]).await, 0);
}
