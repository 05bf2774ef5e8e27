//! Extractors that fail with a problem document.

use axum::extract::rejection::{FormRejection, PathRejection, QueryRejection};
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::{StatusCode, header};
use http_body_util::BodyExt;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use utoipa::IntoParams;

use super::App;
use super::limits::BodyPermits;
use super::problem::{Problem, Result};
use crate::store::Page;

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
        match self.limit.unwrap_or(100) {
            limit @ ..=10_000 => Ok(Page {
                offset: self.offset.unwrap_or(0),
                limit,
            }),
            _ => Err(Problem::bad_request("limit: use at most 10000")),
        }
    }
}

/// The whole body, up to the configured limit.
pub struct Body(pub Vec<u8>);

/// A client that is cut off while it sends never reads the answer, so this much excess is read and dropped.
const DRAINED_EXCESS: usize = 64 << 20;

impl FromRequest<App> for Body {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let limit = app.limits.settings.max_body_bytes;
        let advice = format!(
            "the body is larger than {limit} bytes (--max-body-bytes): send it in smaller parts"
        );
        let too_large = || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, &advice);
        let declared = request
            .headers()
            .get(header::CONTENT_LENGTH)
            .and_then(|value| value.to_str().ok()?.parse::<usize>().ok());
        let fits = declared.is_none_or(|len| len <= limit);
        if !fits && request.headers().contains_key(header::EXPECT) {
            return Err(too_large());
        }
        let permits = request
            .extensions()
            .get::<BodyPermits>()
            .cloned()
            .unwrap_or_default();
        let (mut body, mut bytes, mut received) = (request.into_body(), Vec::new(), 0);
        while received <= limit.saturating_add(DRAINED_EXCESS)
            && let Some(frame) = body.frame().await
        {
            let frame = frame
                .map_err(|error| Problem::bad_request(format!("the body broke off: {error}")))?;
            let data = frame.into_data().unwrap_or_default();
            received += data.len();
            if fits && received <= limit {
                let permit = app
                    .limits
                    .body_bytes
                    .clone()
                    .try_acquire_many_owned(data.len() as u32);
                permits.0.lock().push(permit.map_err(|_| {
                    Problem::busy("too many large bodies are in progress: try again shortly")
                })?);
                bytes.extend_from_slice(&data);
            }
        }
        if received <= limit {
            Ok(Self(bytes))
        } else {
            Err(too_large())
        }
    }
}

/// A JSON body, whatever its stated type, so that a bare `curl -d` works.
pub struct JsonBody<T>(pub T);

impl<T: DeserializeOwned + Send + 'static> FromRequest<App> for JsonBody<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        parse_json(Body::from_request(request, app).await?.0)
            .await
            .map(Self)
    }
}

pub async fn parse_json<T: DeserializeOwned + Send + 'static>(bytes: Vec<u8>) -> Result<T> {
    const LIGHT: usize = 64 << 10;
    let is_light = bytes.len() <= LIGHT;
    let parse = move || {
        let malformed = |error: &dyn std::fmt::Display| {
            Problem::bad_request(format!("the body is not valid JSON: {error}"))
        };
        let text = crate::intake::decode(&bytes).map_err(|refusal| malformed(&refusal))?;
        let mut json = serde_json::Deserializer::from_str(&text);
        let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
            match error.inner().is_data() {
                true => Problem::new(StatusCode::UNPROCESSABLE_ENTITY, error),
                false => malformed(error.inner()),
            }
        })?;
        json.end()
            .map(|()| value)
            .map_err(|error| malformed(&error))
    };
    if is_light {
        parse()
    } else {
        tokio::task::spawn_blocking(parse)
            .await
            .map_err(Problem::internal)?
    }
}
