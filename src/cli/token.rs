//! `clonehound token`: manages the tokens in a catalogue, also while it is being served.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};

use super::catalogue::CatalogueFlags;
use super::output::{Output, PlainFormat, warn};
use crate::store::{self, Address, Right, Store};
use crate::{report, service};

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
    catalogue: CatalogueFlags,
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
        let address = self.catalogue.address()?;
        let store = self
            .open(&address)
            .await
            .with_context(|| format!("cannot open {address}"))?;
        match self.action {
            Action::Create {
                name,
                right,
                corpus,
            } => {
                let secret = service::create_token(&store, &name, right, corpus).await?;
                Output::default().write(|out| writeln!(out, "{secret}"))?;
            }
            Action::List { format } => list(&store, format).await?,
            Action::Revoke { name } => revoke(&store, &name).await?,
        }
        store.close().await;
        Ok(())
    }

    /// Only `create` may start a new catalogue, and it warns, since its address may be mistyped.
    async fn open(&self, address: &Address) -> Result<Store, store::Error> {
        match Store::open_existing(address).await {
            Err(store::Error::Missing) if matches!(self.action, Action::Create { .. }) => {
                warn(format_args!(
                    "warning: {address} gets a new catalogue; the token counts only for a server \
                     with this --data or --database-url"
                ));
                Store::open(address).await
            }
            existing => existing,
        }
    }
}

async fn list(store: &Store, format: PlainFormat) -> Result<()> {
    let tokens = store.tokens().await?;
    let write_table = |out: &mut dyn Write| -> io::Result<()> {
        for token in &tokens {
            let corpora = if token.corpora.0.is_empty() {
                "all corpora".into()
            } else {
                token.corpora.0.join(", ")
            };
            writeln!(
                out,
                "{:20} {:6} {}  {corpora}",
                token.name, token.right, token.created_at
            )?;
        }
        Ok(())
    };
    Output::default().write(|out| match format {
        PlainFormat::Json => report::write_json(out, &serde_json::json!({ "tokens": tokens })),
        PlainFormat::Text => write_table(out),
    })
}

async fn revoke(store: &Store, name: &str) -> Result<()> {
    ensure!(
        store.revoke_token(name).await?,
        "there is no token {name:?}: `clonehound token list` shows the names"
    );
    if !store.has_tokens().await? {
        warn(format_args!(
            "warning: that was the last token, so a server on loopback is open to this machine \
             again"
        ));
    }
    Ok(())
}
