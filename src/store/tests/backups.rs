//! Backups, other programs' files, and what an earlier release stored.

use sqlx::SqlitePool;
use sqlx::sqlite::SqliteConnectOptions;
use tempfile::TempDir;

use super::*;
use crate::store::sqlite::FILE_NAME;

fn in_folder(folder: &std::path::Path) -> Address {
    Address::Folder(folder.into())
}

#[tokio::test]
async fn a_backup_is_restored_whole_and_only_into_an_empty_place() {
    let (scratch, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "x").await;
    let kept = new_report(&store, corpus).await;
    store
        .put_review(kept, 1, &review(Verdict::Confirmed, "a\0b"))
        .await
        .unwrap();
    let deleted = new_report(&store, corpus).await;
    store.delete_report(deleted).await.unwrap();
    let backup = scratch.folder.path().join("backup");
    store.backup(&backup).await.unwrap();
    assert!(!is_plain_copy(&backup));

    let target = Scratch::new();
    let target = &target.address;
    assert!(matches!(
        Store::open_existing(target).await,
        Err(Error::Missing)
    ));
    let empty = tempfile::NamedTempFile::new().unwrap();
    let refused = Store::restore(empty.path(), target).await;
    assert!(matches!(refused, Err(Error::Damaged(Damage::Empty))));
    Store::restore(&backup, target).await.unwrap();
    let again = Store::restore(&backup, target).await;
    assert!(matches!(again, Err(Error::Occupied | Error::NotEmpty)));
    let restored = Store::open_existing(target).await.unwrap();
    assert_eq!(text(&restored, corpus, "a.py").await.unwrap(), "x");
    assert_eq!(restored.reviews(kept).await.unwrap()[&1].note, "a\0b");
    assert!(![kept, deleted].contains(&new_report(&restored, corpus).await));
}

#[tokio::test]
async fn a_data_folder_is_restored_with_its_log_but_not_while_it_is_served() {
    let [folder, crashed] = [(); 2].map(|()| TempDir::new().unwrap());
    let served = Store::open_to_serve(&in_folder(folder.path()))
        .await
        .unwrap();
    served.create_corpus("main").await.unwrap();
    let target = Scratch::new();
    let refused = Store::restore(folder.path(), &target.address).await;
    assert!(matches!(refused, Err(Error::InUse)));

    let copy =
        |name: &str| std::fs::copy(folder.path().join(name), crashed.path().join(name)).unwrap();
    copy(FILE_NAME);
    assert!(is_plain_copy(&crashed.path().join(FILE_NAME)));
    copy(&format!("{FILE_NAME}-wal"));
    Store::restore(crashed.path(), &target.address)
        .await
        .unwrap();
    let restored = Store::open(&target.address).await.unwrap();
    assert!(restored.head("main").await.unwrap().is_some());
}

#[tokio::test]
async fn another_programs_database_is_neither_restored_nor_changed() {
    let of_sqlx = "CREATE TABLE _sqlx_migrations (version, checksum);
                   INSERT INTO _sqlx_migrations VALUES (1, x'00')";
    for schema in ["CREATE TABLE people (name)", of_sqlx] {
        let [folder, target] = [(); 2].map(|()| TempDir::new().unwrap());
        let file = folder.path().join(FILE_NAME);
        let options = SqliteConnectOptions::new().filename(&file);
        let other = SqlitePool::connect_with(options.create_if_missing(true));
        let other = other.await.unwrap();
        sqlx::raw_sql(schema).execute(&other).await.unwrap();
        other.close().await;
        let before = std::fs::read(&file).unwrap();

        let restored = Store::restore(&file, &in_folder(target.path())).await;
        assert!(matches!(restored, Err(Error::Foreign)));
        assert!(!target.path().join(FILE_NAME).exists());
        let opened = Store::open(&in_folder(folder.path())).await;
        assert!(matches!(opened, Err(Error::Foreign)));
        assert_eq!(std::fs::read(&file).unwrap(), before);
    }
}

#[tokio::test]
async fn a_backup_without_one_of_its_tables_is_not_restored() {
    let folder = TempDir::new().unwrap();
    let store = Store::open(&in_folder(folder.path())).await.unwrap();
    let removal = sql::sql("DROP TABLE reviews").run(&store.pools.writers);
    removal.await.unwrap();
    let backup = folder.path().join("backup");
    store.backup(&backup).await.unwrap();
    let refused = Store::restore(&backup, &Scratch::new().address).await;
    assert!(matches!(refused, Err(Error::Damaged(Damage::Lacks(name))) if name == "reviews"));
}

#[tokio::test]
async fn a_report_of_release_0_1_keeps_the_name_of_a_prior_class_that_was_deleted() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join(FILE_NAME);
    std::fs::copy("tests/fixtures/catalogue-0.1.sqlite3", &file).unwrap();
    let old = SqlitePool::connect_with(SqliteConnectOptions::new().filename(file));
    let old = old.await.unwrap();
    // What is left of a report with these options, once their corpora are gone.
    let update = sqlx::query(
        r#"UPDATE reports SET request = json_set(request, '$.prior', json('["2024", "old"]'),
           '$.base', json('["starter"]')) WHERE id = 2"#,
    );
    update.execute(&old).await.unwrap();
    old.close().await;

    let store = Store::open(&in_folder(folder.path())).await.unwrap();
    let sources = async |id: &str| store.report_sources(id.parse().unwrap()).await.unwrap();
    assert_eq!(sources("1").await, ["demo"]);
    assert_eq!(
        sources("2").await,
        ["2024", "example-class", "old", "starter"]
    );
}
