//! `clonehound serve`: opens the service, listens, and shuts down in good order on a signal.

use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result};
use tokio::net::TcpListener;
use tracing_subscriber::EnvFilter;

use super::catalogue::CatalogueFlags;
use super::flags::{CapacityFlags, IntakeFlags, RequestFlags};
use super::output::PlainFormat;
use crate::server::BasePath;
use crate::service::{DEMO_CORPUS, DEMO_SNIPPET, Service};
use crate::{server, system};

/// Run the service: the JSON API and the web application
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound serve --demo
  clonehound serve --data /var/lib/clonehound --listen 0.0.0.0:7878
  clonehound serve --database-url postgres://clonehound@db/clonehound --listen 0.0.0.0:7878")]
pub struct Serve {
    #[command(flatten)]
    catalogue: CatalogueFlags,
    /// The address and port; any address but loopback requires tokens
    #[arg(
        long,
        value_name = "ADDRESS",
        env = "CLONEHOUND_LISTEN",
        default_value = "127.0.0.1:7878"
    )]
    listen: String,
    /// The path under which a proxy shows this server, such as /clonehound
    #[arg(long, value_name = "PATH", env = "CLONEHOUND_BASE_PATH")]
    base_path: Option<BasePath>,
    /// Load the built-in examples
    #[arg(long, env = "CLONEHOUND_DEMO", value_parser = clap::builder::FalseyValueParser::new())]
    demo: bool,
    /// What to log: error, warn, info or debug
    #[arg(
        long,
        value_name = "LEVEL",
        env = "CLONEHOUND_LOG_LEVEL",
        default_value = "info"
    )]
    log_level: tracing::Level,
    /// How to write the log to standard error
    #[arg(
        long,
        value_enum,
        env = "CLONEHOUND_LOG_FORMAT",
        default_value = "text"
    )]
    log_format: PlainFormat,
    #[command(flatten)]
    input: IntakeFlags,
    #[command(flatten)]
    capacity: CapacityFlags,
    #[command(flatten)]
    requests: RequestFlags,
}

impl Serve {
    pub fn run(self) -> Result<()> {
        self.start_log();
        let runtime = tokio::runtime::Runtime::new()?;
        let result = runtime.block_on(self.serve());
        // A report that is still computing has been cancelled, and stores nothing.
        runtime.shutdown_background();
        result
    }

    /// Libraries log their errors only: below that, they may quote what they were given.
    fn start_log(&self) {
        let filter = EnvFilter::new(format!(
            "error,clonehound={0},tower_http={0}",
            self.log_level
        ));
        let log = tracing_subscriber::fmt()
            .with_env_filter(filter)
            .with_writer(std::io::stderr)
            .with_target(false)
            .log_internal_errors(false);
        match self.log_format {
            PlainFormat::Json => log.json().flatten_event(true).with_span_list(false).init(),
            PlainFormat::Text => {
                let colours = anstream::AutoStream::choice(&std::io::stderr());
                log.with_ansi(colours != anstream::ColorChoice::Never)
                    .init();
            }
        }
    }

    async fn serve(self) -> Result<()> {
        let stop = system::stop_signal()?;
        let intake = self.input.intake();
        let address = self.catalogue.address()?;
        let service = Service::open(&address, intake, self.capacity.capacity())
            .await
            .with_context(|| format!("cannot open {address}"))?;
        let listener = TcpListener::bind(&self.listen)
            .await
            .with_context(|| format!("cannot listen on {} (--listen)", self.listen))?;
        let address = listener.local_addr()?;
        let is_loopback = address.ip().is_loopback();

        let settings = self.requests.settings(self.base_path.unwrap_or_default());
        let url = format!("http://{address}{}", settings.base_path);
        let mut greeting = format!("Clonehound is at {url}\n");
        if self.demo {
            service.load_demo().await?;
            greeting += &demo_hint(&url);
        }
        if !is_loopback && let Some(secret) = service.ensure_token().await? {
            greeting += &format!("The admin token, which is shown only this once: {secret}\n");
        }
        // A service whose output nobody reads still serves.
        let _ = std::io::stdout().write_all(greeting.as_bytes());

        let router = server::router(Arc::clone(&service), settings.clone(), is_loopback);
        server::serve_until(stop, listener, router, &settings).await;
        service.close().await;
        Ok(())
    }
}

fn demo_hint(url: &str) -> String {
    let query = serde_json::json!({ "language": "python", "code": DEMO_SNIPPET });
    format!("Try: curl {url}/api/v1/corpora/{DEMO_CORPUS}/search -d '{query}'\n")
}
