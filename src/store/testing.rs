//! A new catalogue for a test: in PostgreSQL under `tests/postgres.sh`, and otherwise in SQLite.

use tempfile::TempDir;

use super::sql::sql;
use super::{Address, Store};

#[path = "../../tests/app/database.rs"]
mod database;

pub struct Scratch {
    pub address: Address,
    pub folder: TempDir,
}

impl Scratch {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let address = match database::create() {
            Some(url) => Address::Database(url.parse().unwrap()),
            None => Address::Folder(folder.path().into()),
        };
        Self { address, folder }
    }
}

impl Store {
    /// As if every server that holds a claim had been silent for long.
    pub async fn let_leases_lapse(&self) {
        let update = sql("UPDATE reports SET lease_until = 0");
        update.run(&self.pools.writers).await.unwrap();
    }
}
