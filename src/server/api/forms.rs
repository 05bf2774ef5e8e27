//! Reads the files of a `multipart/form-data` body, as a browser or `curl -F` sends them.

use axum::extract::multipart::MultipartError;
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Request};
use axum::http::{HeaderMap, HeaderValue, header};
use utoipa::ToSchema;

use crate::intake::RawFile;
use crate::server::problem::{Problem, Result};

/// Raw bytes.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
#[expect(dead_code, reason = "it only describes a body")]
pub struct Binary(Vec<u8>);

#[derive(ToSchema)]
#[expect(dead_code, reason = "it only describes a body")]
pub struct FileParts {
    /// Each part's file name is its path.
    files: Vec<Binary>,
}

/// The request's `Content-Type`, if it is that of a form. It names the boundary between the parts.
pub fn form_type(headers: &HeaderMap) -> Option<&HeaderValue> {
    headers
        .get(header::CONTENT_TYPE)
        .filter(|value| value.as_bytes().starts_with(b"multipart/form-data"))
}

/// Splits a body that has been read already into its files.
pub async fn form_files(content_type: &HeaderValue, bytes: Vec<u8>) -> Result<Vec<RawFile>> {
    // axum parses a form only out of a request. The server's own limit has been applied by now.
    let mut request = Request::new(bytes.into());
    let headers = request.headers_mut();
    headers.insert(header::CONTENT_TYPE, content_type.clone());
    DefaultBodyLimit::disable().apply(&mut request);
    let mut form = Multipart::from_request(request, &())
        .await
        .map_err(|rejection| malformed(&rejection.body_text()))?;

    let mut files = Vec::new();
    while let Some(part) = form.next_field().await? {
        let Some(path) = part.file_name().map(String::from) else {
            return Err(Problem::bad_request(
                "a part of the form has no file name: give it its path",
            ));
        };
        let bytes = part.bytes().await?.into();
        files.push(RawFile { path, bytes });
    }
    Ok(files)
}

impl From<MultipartError> for Problem {
    fn from(error: MultipartError) -> Self {
        malformed(&error.body_text())
    }
}

fn malformed(reason: &str) -> Problem {
    Problem::bad_request(format!("the form is malformed: {reason}"))
}
