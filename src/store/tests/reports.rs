//! Reports, their queue and their reviews.

use super::*;

#[tokio::test]
async fn a_report_keeps_its_files_until_it_is_deleted() {
    let (_folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "evidence").await;
    let report = new_report(&store, corpus).await;
    assert!(store.delete_file(corpus, "a.py").await.unwrap().is_some());

    let kept = store.report_file(report, "a.py").await.unwrap();
    assert_eq!(kept.unwrap(), b"evidence");
    assert!(store.delete_report(report).await.unwrap());
    assert_eq!(rows(&store, "contents").await, 0);
}

#[tokio::test]
async fn only_the_latest_claim_ends_a_report_and_then_it_stays_as_it_is() {
    let (_folder, store, corpus) = new_store().await;
    let id = new_report(&store, corpus).await;
    let claim = async || store.claim_report().await.unwrap();
    let first = claim().await.unwrap();
    assert!(claim().await.is_none());
    store.release_claim(&first).await.unwrap();
    let silent = claim().await.unwrap();
    store.let_leases_lapse().await;
    let last = claim().await.unwrap();
    assert_eq!((silent.lapses, last.lapses, &*last.corpus), (0, 1, "main"));

    let finish =
        async |claim, result: &str| store.finish_report(claim, Ok(result.into())).await.unwrap();
    assert!(!store.renew_claim(&silent, 1).await.unwrap());
    assert!(!finish(&silent, "late").await);
    assert!(finish(&last, "result").await);
    assert!(!finish(&last, "again").await);
    store.cancel_report(id).await.unwrap();
    store.fail_unfinished_reports().await.unwrap();
    assert_eq!(
        store.report(id).await.unwrap().unwrap().status,
        Status::Done
    );
    assert_eq!(store.report_result(id).await.unwrap().unwrap(), b"result");
}

#[tokio::test]
async fn servers_that_claim_at_once_get_each_report_once() {
    let (scratch, store, corpus) = new_store().await;
    let mut queued = Vec::new();
    for _ in 0..10 {
        queued.push(new_report(&store, corpus).await);
    }
    let drain = async || {
        let (server, mut claimed) = (Store::open(&scratch.address).await.unwrap(), Vec::new());
        while let Some(claim) = server.claim_report().await.unwrap() {
            claimed.push(claim.id);
        }
        claimed
    };
    let claimed = <[_; 3]>::from(tokio::join!(drain(), drain(), drain())).concat();
    assert_eq!(claimed.len(), queued.len());
    assert!(queued.iter().all(|id| claimed.contains(id)));
}

#[tokio::test]
async fn a_pair_has_its_latest_review() {
    let (_folder, store, corpus) = new_store().await;
    let report = new_report(&store, corpus).await;
    for review in [
        review(Verdict::Confirmed, "same typo"),
        review(Verdict::Dismissed, "a team"),
    ] {
        store.put_review(report, 3, &review).await.unwrap();
    }
    let reviews = store.reviews(report).await.unwrap();
    assert_eq!(reviews.len(), 1);
    assert_eq!(reviews[&3].verdict, Verdict::Dismissed);
    assert_eq!(reviews[&3].note, "a team");
}
