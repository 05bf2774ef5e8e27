//! Commands that work on a data folder, also while it is being served.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::output::{Output, PlainFormat, warn};
use crate::store::{self, Right, Store};
use crate::{report, service};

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
    pub fn context(&self) -> String {
        format!("cannot open {}", self.data.display())
    }
}

/// Create, list and revoke access tokens
///
/// As soon as there is one, the server requires a token from everybody.
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound token create ci --right check --corpus my-project")]
pub struct Token {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    folder: DataFolder,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print a new token, which cannot be shown again
    #[command(
        after_help = "Example:\n  clonehound token create ci --right check --corpus my-project"
    )]
    Create {
        /// What to list and revoke it by
        name: String,
        /// What it allows
        #[arg(long, value_enum)]
        right: Right,
        /// Only for these corpora, separated by commas [default: all]
        #[arg(long, value_name = "NAME", value_delimiter = ',')]
        corpus: Vec<String>,
    },
    /// List the tokens, without their secrets
    #[command(after_help = "Example:\n  clonehound token list")]
    List {
        /// How to write the result
        #[arg(long, value_enum, default_value = "text")]
        format: PlainFormat,
    },
    /// Make a token useless at once
    #[command(after_help = "Example:\n  clonehound token revoke ci")]
    Revoke {
        /// As `token list` shows it
        name: String,
    },
}

impl Token {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        let data = &self.folder.data;
        let store = match Store::open_existing(data).await {
            Err(store::Error::Missing) if matches!(self.action, Action::Create { .. }) => {
                warn(format_args!(
                    "warning: {} is a new data folder; the token counts only for a server with this --data",
                    data.display()
                ));
                Store::open(data).await
            }
            existing => existing,
        };
        let (store, output) = (
            store.with_context(|| self.folder.context())?,
            Output::default(),
        );
        match self.action {
            Action::Create {
                name,
                right,
                corpus,
            } => {
                let secret = service::create_token(&store, &name, right, corpus).await?;
                output.write(|out| writeln!(out, "{secret}"))?;
            }
            Action::List { format } => {
                let tokens = store.tokens().await?;
                output.write(|out| match format {
                    PlainFormat::Json => {
                        report::write_json(out, &serde_json::json!({ "tokens": tokens }))
                    }
                    PlainFormat::Text => tokens.iter().try_for_each(|token| {
                        let corpora = if token.corpora.0.is_empty() {
                            "all corpora".into()
                        } else {
                            token.corpora.0.join(", ")
                        };
                        writeln!(
                            out,
                            "{:20} {:6} {}  {corpora}",
                            token.name, token.right, token.created_at
                        )
                    }),
                })?;
            }
            Action::Revoke { name } => {
                ensure!(
                    store.revoke_token(&name).await?,
                    "there is no token {name:?}: `clonehound token list` shows the names"
                );
                if !store.has_tokens().await? {
                    warn(format_args!(
                        "warning: that was the last token, so a server on loopback is open to this machine again"
                    ));
                }
            }
        }
        store.close().await;
        Ok(())
    }
}

/// Copy the catalogue to a new file, also while it is being served
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound backup monday.sqlite3")]
pub struct Backup {
    /// The file to create
    file: PathBuf,
    #[command(flatten)]
    folder: DataFolder,
}

impl Backup {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        ensure!(
            !self.file.exists(),
            "{} exists already: name a new file",
            self.file.display()
        );
        let store = Store::open_existing(&self.folder.data)
            .await
            .with_context(|| self.folder.context())?;
        let written = store.backup(&self.file).await;
        store.close().await;
        written.with_context(|| format!("cannot write {}", self.file.display()))
    }
}

/// Check a backup, and make it the catalogue of a new data folder
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound restore monday.sqlite3 --data restored")]
pub struct Restore {
    /// A file from `clonehound backup`
    file: PathBuf,
    #[command(flatten)]
    folder: DataFolder,
}

impl Restore {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        Store::restore(&self.file, &self.folder.data)
            .await
            .with_context(|| format!("cannot restore {}", self.file.display()))
    }
}
