//! The flags that say where the catalogue is, for the server and the commands that work on it.

use std::path::PathBuf;

use anyhow::Result;

use crate::store::Address;

#[derive(clap::Args)]
pub struct CatalogueFlags {
    /// The folder of the catalogue
    #[arg(
        long,
        global = true,
        value_name = "DIR",
        env = "CLONEHOUND_DATA",
        default_value = "clonehound-data"
    )]
    data: PathBuf,
    /// A PostgreSQL database for the catalogue, in place of --data:
    /// postgres://USER:PASSWORD@HOST:PORT/DATABASE
    // It stays text here, because clap would quote a bad one, password and all.
    #[arg(
        long,
        global = true,
        value_name = "URL",
        env = "CLONEHOUND_DATABASE_URL",
        hide_env_values = true
    )]
    database_url: Option<String>,
}

impl CatalogueFlags {
    pub fn address(&self) -> Result<Address> {
        Ok(match self.database_url.as_deref() {
            None | Some("") => Address::Folder(self.data.clone()),
            Some(url) => Address::Database(url.parse()?),
        })
    }
}
