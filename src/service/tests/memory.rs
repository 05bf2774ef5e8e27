//! Indexes stay within the budget.

use super::*;

const OTHER: &str = "other";

/// Two equal corpora, and a budget that has room for one of them.
async fn with_room_for_one() -> Fixture {
    let fixture = Fixture::new().await;
    fixture.service.create_corpus(OTHER).await.unwrap();
    let code = function("cost").repeat(20) + &statement("x", '%');
    for corpus in [MAIN, OTHER] {
        fixture.put(corpus, "a.py", &code).await;
    }
    let fixture = fixture.restart(AMPLE_BYTES).await;
    let tokens = fixture.service.corpus(MAIN).await.unwrap().tokens;
    for corpus in [MAIN, OTHER] {
        fixture.find(corpus, "x").await;
    }
    let one_index = fixture.service.budget.used() / 2;
    fixture
        .restart(budget::for_index(tokens) + one_index / 2)
        .await
}

#[tokio::test]
async fn corpora_take_turns_in_a_small_budget() {
    let fixture = with_room_for_one().await;
    let is_loaded = async |corpus| fixture.service.slot(corpus).await.unwrap().is_loaded();
    for (asked, idle) in [(MAIN, OTHER), (OTHER, MAIN), (MAIN, OTHER)] {
        fixture.settle().await;
        assert_eq!(fixture.find(asked, &statement("y", '%')).await, ["a.py"]);
        assert!(is_loaded(asked).await);
        assert!(!is_loaded(idle).await);
    }
}

#[tokio::test]
async fn a_search_over_all_corpora_evicts_none_and_names_those_that_it_leaves_out() {
    let fixture = with_room_for_one().await;
    let request = serde_json::json!({ "code": statement("y", '%') });
    let request = serde_json::from_value(request).unwrap();
    let result = fixture
        .service
        .search_all(&Grant::ALL, request)
        .await
        .unwrap();
    assert_eq!(result.total, 1);
    assert_eq!(result.matches[0].corpus.as_deref(), Some(MAIN));
    assert_eq!(result.left_out[0].corpus, OTHER);
    assert!(fixture.service.slot(MAIN).await.unwrap().is_loaded());
}

#[tokio::test]
async fn a_corpus_that_was_filled_to_its_budget_loads_again_and_takes_replacements() {
    const BUDGET: u64 = 100_000;
    let fixture = Fixture::new().await.restart(BUDGET).await;
    let code = function("cost") + &statement("x", '%');
    let mut stored = 0;
    let refusal = loop {
        let path = format!("{stored}.py");
        match fixture
            .service
            .put_file(MAIN, &path, code.clone().into())
            .await
        {
            Ok(_) => stored += 1,
            Err(error) => break error,
        }
        fixture.settle().await;
    };
    assert!(
        stored > 10 && matches!(refusal, Error::TooLarge(_)),
        "{refusal}"
    );

    let fixture = fixture.restart(BUDGET).await;
    assert_eq!(fixture.find(MAIN, &statement("y", '%')).await.len(), stored);
    fixture.put(MAIN, "0.py", &code.replace('%', "|")).await;
    assert_eq!(fixture.find(MAIN, &statement("y", '|')).await, ["0.py"]);

    let fixture = fixture.restart(BUDGET / 4).await;
    assert!(matches!(
        fixture.search(MAIN, "x = 1").await,
        Err(Error::TooLarge(_))
    ));
}

#[tokio::test]
async fn a_corpus_in_use_is_not_evicted() {
    let fixture = with_room_for_one().await;
    let slot = fixture.service.slot(MAIN).await.unwrap();
    let in_use = fixture.service.snapshot(&slot).await.unwrap();
    let refused = fixture.search(OTHER, "x = 1").await;
    assert!(matches!(refused, Err(Error::Busy(_))));

    drop(in_use);
    assert!(fixture.search(OTHER, "x = 1").await.is_ok());
}

#[tokio::test]
async fn a_file_beyond_the_budget_is_not_stored() {
    let fixture = Fixture::new().await.restart(10_000).await;
    let code = function("cost").repeat(20);
    let refused = fixture.service.put_file(MAIN, "a.py", code.into()).await;
    assert!(matches!(refused, Err(Error::TooLarge(_))));
    assert_eq!(fixture.service.corpus(MAIN).await.unwrap().files, 0);
}

#[tokio::test]
async fn a_merge_frees_the_memory_of_deleted_files() {
    let fixture = Fixture::new().await;
    fixture.put(MAIN, "small.py", &statement("x", '%')).await;
    fixture
        .put(MAIN, "large.py", &function("cost").repeat(200))
        .await;
    fixture.find(MAIN, "x").await;
    fixture.settle().await;
    let before = fixture.service.budget.used();

    fixture.service.delete_file(MAIN, "large.py").await.unwrap();
    fixture.settle().await;
    assert!(fixture.service.budget.used() < before / 10);
    assert_eq!(fixture.find(MAIN, &statement("y", '%')).await, ["small.py"]);
}
