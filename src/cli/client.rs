//! The client of a Clonehound server. Every request that it makes is safe to repeat.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde::de::DeserializeOwned;
use ureq::http::{Method, Request, Response, StatusCode, header};

use super::network;
use super::output::warn;
use crate::report::terminal::printable;
use crate::report::url_path;
use crate::service::FileList;
use crate::store::FileInfo;

/// The largest page that a server gives.
const FILES_PER_PAGE: usize = 10_000;

/// Unless the server says how long to wait, the wait doubles with each attempt, up to 32 seconds.
const FIRST_WAIT: Duration = Duration::from_millis(250);
const MAX_DOUBLINGS: u32 = 7;

/// The longest wait that a server may ask for.
const MAX_WAIT: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
#[command(next_help_heading = "Server")]
pub struct ServerFlags {
    /// The address of a Clonehound server
    #[arg(long, value_name = "URL", env = "CLONEHOUND_SERVER")]
    pub server: Option<String>,
    /// An access token for it
    #[arg(long, env = "CLONEHOUND_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// How long to wait for one answer
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    timeout: u32,
    /// How often to try again after a network error or a busy server
    #[arg(long, value_name = "COUNT", default_value_t = 2)]
    retries: u32,
}

impl ServerFlags {
    /// An address in the environment may be meant for other commands, but one in a flag must be
    /// used.
    pub fn is_given_as_flag(&self) -> bool {
        self.server.is_some() && self.server != std::env::var("CLONEHOUND_SERVER").ok()
    }

    pub fn connect(&self) -> Result<Client> {
        let server = self
            .server
            .as_deref()
            .context("this needs a server: give --server URL or set CLONEHOUND_SERVER")?;
        if !server.starts_with("http://") && !server.starts_with("https://") {
            bail!("the server's address must start with http:// or https://, but is {server:?}");
        }
        let address = server
            .parse()
            .with_context(|| format!("{server:?} is no address"))?;
        let agent = network::agent(&address, Duration::from_secs(self.timeout.into()))?;
        Ok(Client {
            agent,
            server: server
                .trim_end_matches('/')
                .trim_end_matches("/api/v1")
                .into(),
            token: self.token.clone(),
            retries: self.retries,
        })
    }
}

/// An answer with a failure status.
#[derive(Debug, thiserror::Error)]
#[error("the server answered {status}: {detail}")]
pub struct Refused {
    pub status: StatusCode,
    detail: String,
    retry_after: Option<Duration>,
}

impl Refused {
    /// Whether the same request may succeed later.
    fn is_temporary(&self) -> bool {
        matches!(
            self.status,
            StatusCode::REQUEST_TIMEOUT
                | StatusCode::TOO_MANY_REQUESTS
                | StatusCode::BAD_GATEWAY
                | StatusCode::SERVICE_UNAVAILABLE
                | StatusCode::GATEWAY_TIMEOUT
        )
    }
}

/// How long to wait before trying again, or `None` if that is of no use.
fn wait_after(error: &anyhow::Error, attempt: u32) -> Option<Duration> {
    let backoff = FIRST_WAIT * 2u32.pow(attempt.min(MAX_DOUBLINGS));
    match error.downcast_ref::<Refused>() {
        None => Some(backoff),
        Some(refused) if refused.is_temporary() => {
            Some(refused.retry_after.unwrap_or(backoff).min(MAX_WAIT))
        }
        Some(_) => None,
    }
}

/// Whether the error is the server's answer with this status.
pub fn is_status(error: &anyhow::Error, status: StatusCode) -> bool {
    error
        .downcast_ref::<Refused>()
        .is_some_and(|refused| refused.status == status)
}

/// The route of a corpus, or of something in it.
pub fn route(corpus: &str, rest: &str) -> String {
    format!(
        "/corpora/{}{}",
        utf8_percent_encode(corpus, NON_ALPHANUMERIC),
        url_path(rest)
    )
}

pub struct Client {
    agent: ureq::Agent,
    server: String,
    token: Option<String>,
    retries: u32,
}

impl Client {
    pub fn post<T: DeserializeOwned>(&self, route: &str, body: &impl Serialize) -> Result<T> {
        self.json(Method::POST, route, &serde_json::to_vec(body)?)
    }

    pub fn json<T: DeserializeOwned>(&self, method: Method, route: &str, body: &[u8]) -> Result<T> {
        serde_json::from_slice(&self.send(method, route, body)?)
            .with_context(|| format!("{} does not answer like Clonehound", self.server))
    }

    /// Every file of a corpus.
    pub fn files(&self, corpus: &str) -> Result<Vec<FileInfo>> {
        let mut files = Vec::new();
        loop {
            let page = format!(
                "{}?limit={FILES_PER_PAGE}&offset={}",
                route(corpus, "/files"),
                files.len()
            );
            let list: FileList = self.json(Method::GET, &page, &[])?;
            let is_last =
                list.files.is_empty() || (files.len() + list.files.len()) as u64 >= list.total;
            files.extend(list.files);
            if is_last {
                return Ok(files);
            }
        }
    }

    /// Returns the body of the answer. Tries again after a network error or a busy server.
    pub fn send(&self, method: Method, route: &str, body: &[u8]) -> Result<Vec<u8>> {
        for attempt in 0..self.retries {
            let error = match self.send_once(&method, route, body) {
                Ok(answer) => return Ok(answer),
                Err(error) => error,
            };
            let Some(wait) = wait_after(&error, attempt) else {
                return Err(error);
            };
            let reason = printable(&error.to_string());
            warn(format_args!("warning: {reason}; trying again"));
            std::thread::sleep(wait);
        }
        self.send_once(&method, route, body)
    }

    fn send_once(&self, method: &Method, route: &str, body: &[u8]) -> Result<Vec<u8>> {
        let unreachable = |error: ureq::Error| anyhow!("cannot reach {}: {error}", self.server);
        let mut request = Request::builder()
            .method(method)
            .uri(format!("{}/api/v1{route}", self.server));
        if let Some(token) = &self.token {
            request = request.header(header::AUTHORIZATION, format!("Bearer {}", token.trim()));
        }
        let sent = if body.is_empty() {
            self.agent.run(request.body(())?)
        } else {
            self.agent.run(request.body(body)?)
        };
        let mut response = sent.map_err(unreachable)?;
        let answer = response
            .body_mut()
            .with_config()
            .limit(u64::MAX)
            .read_to_vec()
            .map_err(unreachable)?;
        if response.status().is_success() {
            return Ok(answer);
        }
        Err(self.refusal(&response, &answer).into())
    }

    /// Reads the reason from a problem document. A proxy may have answered with anything else.
    fn refusal(&self, response: &Response<ureq::Body>, answer: &[u8]) -> Refused {
        let problem: serde_json::Value = serde_json::from_slice(answer).unwrap_or_default();
        let location = response.headers().get(header::LOCATION);
        let detail = match (response.status(), location) {
            (status, Some(location)) if status.is_redirection() => {
                let location = String::from_utf8_lossy(location.as_bytes());
                let address = location
                    .split("/api/v1/")
                    .next()
                    .filter(|start| !start.is_empty());
                format!(
                    "it redirects to {}: if the server is there, give that address in --server",
                    address.unwrap_or(&location)
                )
            }
            (StatusCode::UNAUTHORIZED, _) if self.token.is_none() => {
                "it needs a token: give --token or set CLONEHOUND_TOKEN".into()
            }
            (StatusCode::NOT_FOUND, _) if problem["detail"].is_null() => {
                "no Clonehound seems to be there: check --server, with any base path".into()
            }
            _ => problem["detail"]
                .as_str()
                .unwrap_or("it gave no reason")
                .into(),
        };
        let seconds = response
            .headers()
            .get(header::RETRY_AFTER)
            .and_then(|value| value.to_str().ok()?.parse().ok());
        Refused {
            status: response.status(),
            detail,
            retry_after: seconds.map(Duration::from_secs),
        }
    }
}
