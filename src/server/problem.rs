//! How every failure is answered: with a problem document, the JSON error format of RFC 9457.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::service;

pub const MEDIA_TYPE: &str = "application/problem+json";

/// How long a client should wait before it asks a busy server again.
const RETRY_AFTER_SECONDS: &str = "2";

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: the status tells the kinds of problem apart.
    r#type: &'static str,
    pub title: &'static str,
    pub status: u16,
    /// What went wrong, and what to change.
    pub detail: String,
}

pub type Result<T> = std::result::Result<T, Problem>;

impl Problem {
    pub fn new(status: StatusCode, detail: impl ToString) -> Self {
        let title = status.canonical_reason().unwrap_or("Error");
        Self {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            detail: detail.to_string(),
        }
    }

    pub fn bad_request(detail: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    pub fn busy(detail: &str) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, detail)
    }

    /// A fault of the server's own, which is also logged.
    pub fn internal(detail: impl ToString) -> Self {
        tracing::error!(error = detail.to_string(), "request failed");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, detail)
    }
}

impl From<service::Error> for Problem {
    fn from(error: service::Error) -> Self {
        let status = match error {
            service::Error::Invalid(_) => StatusCode::UNPROCESSABLE_ENTITY,
            service::Error::NotFound(_) => StatusCode::NOT_FOUND,
            service::Error::Conflict(_) => StatusCode::CONFLICT,
            service::Error::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            service::Error::Forbidden(_) => StatusCode::FORBIDDEN,
            service::Error::TooMany(_) => StatusCode::TOO_MANY_REQUESTS,
            service::Error::Busy(_) => StatusCode::SERVICE_UNAVAILABLE,
            service::Error::Unavailable(_) => {
                tracing::warn!(%error, "request refused");
                StatusCode::SERVICE_UNAVAILABLE
            }
            service::Error::StorageFull(_) => StatusCode::INSUFFICIENT_STORAGE,
            service::Error::Internal(_) => return Self::internal(error),
        };
        Self::new(status, error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).expect("it was made from a status");
        let advice = match status {
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
                Some([(header::RETRY_AFTER, RETRY_AFTER_SECONDS)])
            }
            StatusCode::UNAUTHORIZED => Some([(header::WWW_AUTHENTICATE, "Bearer")]),
            _ => None,
        };
        // A refusal may leave the body unread, which ends the connection. A client must know not
        // to use it again.
        let headers = [
            (header::CONTENT_TYPE, MEDIA_TYPE),
            (header::CONNECTION, "close"),
        ];
        // `pages::show_problems` finds this copy, and makes a page of it for a browser.
        let copy = axum::Extension(self.clone());
        (status, advice, headers, copy, Json(self)).into_response()
    }
}
