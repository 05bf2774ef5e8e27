//! Several services on one catalogue.

use super::*;
use crate::store::{KEPT_REVISIONS, ReportId, Status};

async fn two_replicas() -> (Fixture, Fixture) {
    let scratch = Arc::new(Scratch::new());
    let first = Fixture::replica(&scratch).await;
    first.service.create_corpus(MAIN).await.unwrap();
    (first, Fixture::replica(&scratch).await)
}

#[tokio::test]
async fn a_replica_catches_up_from_the_log_and_loads_anew_only_if_that_is_too_short() {
    let (writer, reader) = two_replicas().await;
    let loads = || reader.service.loads.load(Ordering::Relaxed);
    let code = statement("x", '+');
    assert!(reader.find(MAIN, &code).await.is_empty());
    writer.put(MAIN, "a.py", &code).await;
    assert_eq!(reader.find(MAIN, &code).await, ["a.py"]);
    assert_eq!(loads(), 1);

    writer.service.delete_file(MAIN, "a.py").await.unwrap();
    for _ in 0..KEPT_REVISIONS {
        writer.put(MAIN, "b.py", &code).await;
    }
    assert_eq!(reader.find(MAIN, &code).await, ["b.py"]);
    assert_eq!(loads(), 2);
    assert_eq!(writer.service.budget.used(), 0, "writing loads nothing");
}

#[tokio::test]
async fn a_corpus_that_another_replica_has_deleted_or_replaced_is_not_served_from_memory() {
    let (writer, reader) = two_replicas().await;
    let code = statement("x", '+');
    writer.put(MAIN, "old.py", &code).await;
    assert_eq!(reader.find(MAIN, &code).await, ["old.py"]);
    writer.service.delete_corpus(MAIN).await.unwrap();
    writer.service.create_corpus(MAIN).await.unwrap();
    writer.put(MAIN, "new.py", &code).await;
    assert_eq!(reader.find(MAIN, &code).await, ["new.py"]);

    writer.service.delete_corpus(MAIN).await.unwrap();
    assert!(matches!(
        reader.search(MAIN, &code).await,
        Err(Error::NotFound(_))
    ));
    wait_until(|| reader.service.budget.used() == 0).await;
}

/// Queues a report, and has `deaths` servers claim it and go silent.
async fn report_after(deaths: usize) -> (Fixture, ReportId) {
    let (dying, survivor) = two_replicas().await;
    dying.service.jobs.stop().await;
    let pause = survivor.service.jobs.pause().await;
    let request = ReportRequest::Clones(Default::default());
    let id = dying
        .service
        .start_report(MAIN, request)
        .await
        .unwrap()
        .info
        .id;
    for _ in 0..deaths {
        dying.service.store.claim_report().await.unwrap().unwrap();
        dying.service.store.let_leases_lapse().await;
    }
    drop(pause);
    survivor.service.work_through_queue();
    survivor.settle().await;
    (survivor, id)
}

#[tokio::test]
async fn a_report_whose_replica_dies_is_run_again_but_not_for_ever() {
    for (deaths, status) in [(2, Status::Done), (3, Status::Failed)] {
        let (survivor, id) = report_after(deaths).await;
        assert_eq!(
            survivor.service.report(id).await.unwrap().info.status,
            status
        );
    }
}
