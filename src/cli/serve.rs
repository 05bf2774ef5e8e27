use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tracing_subscriber::EnvFilter;

use crate::intake::Intake;
use crate::server;
use crate::service::{DEMO_CORPUS, DEMO_SNIPPET, Service};

/// Run the service: the JSON API and the web application
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound serve --demo")]
pub struct Serve {
    /// The folder of the catalogue, which is created if it is missing
    #[arg(long, value_name = "DIR", env = "CLONEHOUND_DATA", default_value = "clonehound-data")]
    data: PathBuf,
    /// The address and port; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", env = "CLONEHOUND_LISTEN", default_value = "127.0.0.1:7878")]
    listen: String,
    /// Load the built-in examples
    #[arg(long, env = "CLONEHOUND_DEMO")]
    demo: bool,
    #[command(flatten)]
    settings: server::Settings,
    #[command(flatten)]
    intake: Intake,
}

impl Serve {
    #[tokio::main]
    pub async fn run(self) -> Result<()> {
        let filter = EnvFilter::try_from_env("CLONEHOUND_LOG").unwrap_or_else(|_| "info,sqlx=error".into());
        let colours = anstream::AutoStream::choice(&std::io::stderr()) != anstream::ColorChoice::Never;
        tracing_subscriber::fmt()
            .with_env_filter(filter)
            .with_writer(std::io::stderr)
            .with_ansi(colours)
            .with_target(false)
            .init();

        let listener = TcpListener::bind(&self.listen)
            .await
            .with_context(|| format!("cannot listen on {} (--listen)", self.listen))?;
        let service = Service::open(&self.data, self.intake)
            .await
            .with_context(|| format!("cannot open {}", self.data.display()))?;
        let url = format!("http://{}", listener.local_addr()?);
        let mut greeting = format!("Clonehound is at {url}\n");
        if self.demo {
            service.load_demo().await?;
            let query = serde_json::json!({ "language": "python", "code": DEMO_SNIPPET });
            greeting += &format!("Try: curl {url}/api/v1/corpora/{DEMO_CORPUS}/search -d '{query}'\n");
        }
        let stop = stop_signal()?;
        // A service whose output nobody reads still serves.
        let _ = std::io::stdout().write_all(greeting.as_bytes());

        let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
        axum::serve(listener, server::router(service.clone(), self.settings)).with_graceful_shutdown(stop).await?;
        service.close().await;
        Ok(())
    }
}

#[cfg(unix)]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
