//! Extractors: what a handler takes from a request's path, query and body.
//!
//! They stand in for axum's own, which fail with plain text. These fail with a [`Problem`].

use std::fmt::Display;

use axum::extract::rejection::{FormRejection, PathRejection, QueryRejection};
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::{HeaderMap, StatusCode, header};
use http_body_util::BodyExt;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use utoipa::IntoParams;

use super::limits::BodyPermits;
use super::problem::{Problem, Result};
use super::{App, aside};
use crate::store::Page;

const DEFAULT_PAGE_LIMIT: u32 = 100;
const MAX_PAGE_LIMIT: u32 = 10_000;

/// A client that is cut off while it sends never reads the answer. So this much of a body beyond
/// the limit is read and dropped, before the client is told that it is too large.
const DRAINED_EXCESS: usize = 64 << 20;

/// Larger JSON is parsed on a thread of its own, so that it holds up no other request.
const MAX_INLINE_JSON_BYTES: usize = 64 << 10;

#[derive(FromRequestParts)]
#[from_request(via(axum::extract::Path), rejection(Problem))]
pub struct Path<T>(pub T);

#[derive(FromRequestParts)]
#[from_request(via(axum::extract::Query), rejection(Problem))]
pub struct Query<T>(pub T);

impl From<PathRejection> for Problem {
    fn from(rejection: PathRejection) -> Self {
        Self::bad_request(rejection.body_text())
    }
}

impl From<QueryRejection> for Problem {
    fn from(rejection: QueryRejection) -> Self {
        Self::bad_request(rejection.body_text())
    }
}

impl From<FormRejection> for Problem {
    fn from(rejection: FormRejection) -> Self {
        Self::new(rejection.status(), rejection.body_text())
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    /// The number of entries to pass over.
    #[param(default = 0, maximum = 4294967295u32)]
    offset: Option<u32>,
    /// The most entries to list.
    #[param(default = 100, maximum = 10000)]
    limit: Option<u32>,
}

impl Paging {
    pub fn page(&self) -> Result<Page> {
        let offset = self.offset.unwrap_or(0);
        let limit = self.limit.unwrap_or(DEFAULT_PAGE_LIMIT);
        if limit > MAX_PAGE_LIMIT {
            let advice = format!("limit: use at most {MAX_PAGE_LIMIT}");
            return Err(Problem::bad_request(advice));
        }
        Ok(Page { offset, limit })
    }
}

/// The whole body, up to the configured limit.
pub struct Body(pub Vec<u8>);

impl FromRequest<App> for Body {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let limit = app.limits.settings.max_body_bytes;
        let may_fit = declared_length(request.headers()).is_none_or(|length| length <= limit);
        // With `Expect: 100-continue` the client has sent nothing yet, so nothing needs draining.
        if !may_fit && request.headers().contains_key(header::EXPECT) {
            return Err(too_large(limit));
        }

        let permits = request.extensions().get::<BodyPermits>();
        let permits = permits.cloned().unwrap_or_default();
        let mut body = request.into_body();
        let mut bytes = Vec::new();
        let mut received = 0;
        while received <= limit.saturating_add(DRAINED_EXCESS)
            && let Some(frame) = body.frame().await
        {
            let frame = frame
                .map_err(|error| Problem::bad_request(format!("the body broke off: {error}")))?;
            let data = frame.into_data().unwrap_or_default();
            received += data.len();
            if may_fit && received <= limit {
                permits.reserve(&app.limits, data.len())?;
                bytes.extend_from_slice(&data);
            }
        }
        if received > limit {
            return Err(too_large(limit));
        }
        Ok(Self(bytes))
    }
}

fn declared_length(headers: &HeaderMap) -> Option<usize> {
    let value = headers.get(header::CONTENT_LENGTH)?;
    value.to_str().ok()?.parse().ok()
}

fn too_large(limit: usize) -> Problem {
    let advice = format!(
        "the body is larger than {limit} bytes (--max-body-bytes): send it in smaller parts"
    );
    Problem::new(StatusCode::PAYLOAD_TOO_LARGE, advice)
}

/// A JSON body, whatever its stated type, so that a bare `curl -d` works.
pub struct JsonBody<T>(pub T);

impl<T: DeserializeOwned + Send + 'static> FromRequest<App> for JsonBody<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let Body(bytes) = Body::from_request(request, app).await?;
        Ok(Self(parse_json(bytes).await?))
    }
}

pub async fn parse_json<T: DeserializeOwned + Send + 'static>(bytes: Vec<u8>) -> Result<T> {
    if bytes.len() <= MAX_INLINE_JSON_BYTES {
        return deserialize(&bytes);
    }
    aside::run(move || deserialize(&bytes)).await?
}

/// Fails with 400 for what is not JSON, and with 422 and the field's path for a wrong shape.
fn deserialize<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let text = crate::intake::decode(bytes).map_err(not_json)?;
    let mut json = serde_json::Deserializer::from_str(&text);
    let value = match serde_path_to_error::deserialize(&mut json) {
        Ok(value) => value,
        Err(error) if error.inner().is_data() => {
            return Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, error));
        }
        Err(error) => return Err(not_json(error.inner())),
    };
    json.end().map_err(not_json)?;
    Ok(value)
}

fn not_json(reason: impl Display) -> Problem {
    Problem::bad_request(format!("the body is not valid JSON: {reason}"))
}
