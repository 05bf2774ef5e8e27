//! Long work holds up nobody, and stops when nobody waits for it.

use tokio::sync::oneshot;

use super::*;
use crate::detect::interrupt;

#[tokio::test]
async fn endless_work_on_a_snapshot_holds_up_no_change_or_search_and_stops_with_its_caller() {
    let fixture = Fixture::new().await;
    fixture.put(MAIN, "a.py", &statement("x", '+')).await;
    let service = fixture.service.clone();
    let snapshot = service
        .snapshot(&service.slot(MAIN).await.unwrap())
        .await
        .unwrap();
    let (started, has_started) = oneshot::channel();
    let endless = move |_: &Service| -> Result<()> {
        started.send(()).unwrap();
        let spin = || {
            while snapshot.corpus.document("a.py").is_some() {
                interrupt::check();
                std::thread::yield_now();
            }
        };
        rayon::join(spin, spin);
        Ok(())
    };
    let caller = tokio::spawn(async move { service.heavy(endless).await });
    has_started.await.unwrap();

    fixture.service.delete_file(MAIN, "a.py").await.unwrap();
    fixture.put(MAIN, "b.py", &statement("x", '+')).await;
    assert_eq!(fixture.find(MAIN, &statement("y", '+')).await, ["b.py"]);
    assert!(!caller.is_finished());

    caller.abort();
    fixture.settle().await;
    assert!(fixture.service.slot(MAIN).await.unwrap().evict_if_idle());
}
