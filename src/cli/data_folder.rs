//! The `--data` flag, for the server and the commands that work on its folder.

use std::path::PathBuf;

#[derive(clap::Args)]
pub struct DataFolder {
    /// The folder of the catalogue
    #[arg(
        long,
        global = true,
        value_name = "DIR",
        env = "CLONEHOUND_DATA",
        default_value = "clonehound-data"
    )]
    pub data: PathBuf,
}

impl DataFolder {
    /// What to say before the reason why the folder cannot be opened.
    pub fn context(&self) -> String {
        format!("cannot open {}", self.data.display())
    }
}
