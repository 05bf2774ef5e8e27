//! Throwaway databases on the PostgreSQL server that `tests/postgres.sh` starts.

use sqlx::{AssertSqlSafe, Connection, PgConnection};

/// The address of a new, empty database. `None` if the tests run on SQLite.
pub fn create() -> Option<String> {
    let server = std::env::var("TEST_POSTGRES_URL").ok()?;
    let name = format!("test_{}", fastrand::u64(..));
    administer(&format!("CREATE DATABASE {name}"));
    Some(server.replace("/postgres?", &format!("/{name}?")))
}

/// Runs SQL as the server's owner. It takes a thread of its own, so that async tests may call it.
pub fn administer(statement: &str) {
    #[tokio::main(flavor = "current_thread")]
    async fn run(statement: String) {
        let server = std::env::var("TEST_POSTGRES_URL").unwrap();
        let mut connection = PgConnection::connect(&server).await.unwrap();
        let statement = sqlx::raw_sql(AssertSqlSafe(statement));
        statement.execute(&mut connection).await.unwrap();
    }
    let statement = statement.to_owned();
    std::thread::spawn(|| run(statement)).join().unwrap();
}
