//! The flags that say where the catalogue is, for the server and the commands that work on it.

use std::path::PathBuf;

use anyhow::Result;

use super::flags::is_among_arguments;
use super::output::warn;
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
            Some(url) => {
                let address = Address::Database(url.parse()?);
                if is_among_arguments("--data") {
                    warn(format_args!(
                        "warning: --data is not used: the catalogue is in {address}"
                    ));
                }
                address
            }
        })
    }
}
