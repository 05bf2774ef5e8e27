//! Reports, from the request to the result.

use super::*;
use crate::service::plagiarism::PlagiarismOptions;
use crate::store::{ReportId, ReportInfo, Review, Status};

fn clones() -> ReportRequest {
    ReportRequest::Clones(Default::default())
}

async fn start(fixture: &Fixture, request: ReportRequest) -> ReportId {
    let report = fixture.service.start_report(MAIN, request).await;
    report.unwrap().info.id
}

async fn ended(fixture: &Fixture, id: ReportId) -> ReportInfo {
    fixture.settle().await;
    fixture.service.report(id).await.unwrap().info
}

#[tokio::test]
async fn a_report_covers_the_corpus_as_it_was_when_asked_for() {
    let fixture = Fixture::new().await;
    fixture.put(MAIN, "a.py", &function("cost")).await;
    fixture.put(MAIN, "b.py", &function("sum")).await;
    let id = start(&fixture, clones()).await;
    fixture.service.delete_file(MAIN, "b.py").await.unwrap();

    let fixture = fixture.restart(AMPLE_BYTES).await;
    let report = fixture.service.report(id).await.unwrap();
    assert_eq!(report.info.status, Status::Done);
    assert_eq!(report.progress, 1.0);
    let result = fixture.service.report_result(&report.info).await.unwrap();
    let ReportResult::Clones(result) = &*result else {
        panic!("the result is of another kind");
    };
    assert_eq!(result.clones.len(), 1);
    let too_late = fixture.service.cancel_report(id).await;
    assert!(matches!(too_late, Err(Error::Conflict(_))));
}

#[tokio::test]
async fn only_the_pairs_of_a_comparison_can_be_reviewed() {
    let fixture = Fixture::new().await;
    fixture.put(MAIN, "ann/a.py", &function("cost")).await;
    fixture.put(MAIN, "bob/a.py", &function("sum")).await;
    let options = PlagiarismOptions {
        all_pairs: true,
        ..Default::default()
    };
    let id = start(&fixture, ReportRequest::Plagiarism(options)).await;
    assert_eq!(ended(&fixture, id).await.status, Status::Done);

    let service = &fixture.service;
    service.put_review(id, 1, &Review::default()).await.unwrap();
    let no_pair = service.put_review(id, 2, &Review::default()).await;
    assert!(matches!(no_pair, Err(Error::NotFound(_))));
    assert_eq!(service.reviews(id).await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_report_that_fails_says_why() {
    let fixture = Fixture::new().await;
    fixture.put(MAIN, "ann/a.py", &function("cost")).await;
    let id = start(&fixture, ReportRequest::Plagiarism(Default::default())).await;

    let info = ended(&fixture, id).await;
    assert_eq!(info.status, Status::Failed);
    assert!(info.error.is_some());
    let no_result = fixture.service.report_result(&info).await;
    assert!(matches!(no_result, Err(Error::Conflict(_))));
}

#[tokio::test]
async fn a_full_queue_refuses_reports_and_a_cancelled_one_gives_up_its_place() {
    let fixture = Fixture::new().await;
    let pause = fixture.service.jobs.pause().await;
    let cancelled = start(&fixture, clones()).await;
    let kept = start(&fixture, clones()).await;
    let refused = fixture.service.start_report(MAIN, clones()).await;
    assert!(matches!(refused, Err(Error::TooMany(_))));
    fixture.service.cancel_report(cancelled).await.unwrap();
    let in_its_place = start(&fixture, clones()).await;

    drop(pause);
    assert_eq!(ended(&fixture, cancelled).await.status, Status::Cancelled);
    assert_eq!(ended(&fixture, kept).await.status, Status::Done);
    assert_eq!(ended(&fixture, in_its_place).await.status, Status::Done);
}

#[tokio::test]
async fn a_waiting_report_fails_when_its_starter_code_is_deleted() {
    let fixture = Fixture::new().await;
    fixture.service.create_corpus("starter").await.unwrap();
    for (corpus, path) in [(MAIN, "ann/a.py"), (MAIN, "bob/a.py"), ("starter", "a.py")] {
        fixture.put(corpus, path, &function("cost")).await;
    }
    let options = PlagiarismOptions {
        base: vec!["starter".into()],
        ..Default::default()
    };
    let pause = fixture.service.jobs.pause().await;
    let id = start(&fixture, ReportRequest::Plagiarism(options)).await;
    fixture.service.delete_corpus("starter").await.unwrap();
    assert_eq!(fixture.service.store.unfinished_reports().await.unwrap(), 0);

    drop(pause);
    let info = ended(&fixture, id).await;
    assert_eq!(info.status, Status::Failed);
    assert!(info.error.unwrap().contains("\"starter\" was deleted"));
}

#[tokio::test]
async fn a_restart_fails_the_reports_that_it_interrupted_unless_the_catalogue_is_shared() {
    let fixture = Fixture::new().await;
    fixture.service.jobs.stop().await;
    let id = start(&fixture, clones()).await;

    let fixture = fixture.restart(AMPLE_BYTES).await;
    fixture.service.work_through_queue();
    let is_shared = fixture.service.store.is_shared();
    let expected = if is_shared {
        Status::Done
    } else {
        Status::Failed
    };
    assert_eq!(ended(&fixture, id).await.status, expected);
}
