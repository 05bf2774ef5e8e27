use axum::Json;
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::corpora::InCorpus;
use crate::intake::RawFile;
use crate::server::App;
use crate::server::extract::{Body, Paging, Path, Query, parse_json};
use crate::server::problem::{Problem, Result};
use crate::service::{Delivery, FileList, TextFile, UploadResult};
use crate::store::FileInfo;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct AtFile {
    /// The name of the corpus.
    #[param(example = "demo")]
    name: String,
    /// The path of the file, which may hold `/`.
    #[param(example = "billing/invoice.py")]
    path: String,
}

/// Raw bytes.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
#[expect(dead_code, reason = "it only describes a body")]
struct Binary(Vec<u8>);

#[derive(ToSchema)]
#[expect(dead_code, reason = "it only describes a body")]
pub struct FileParts {
    /// Each part's file name is its path.
    files: Vec<Binary>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct TextFiles {
    files: Vec<TextFile>,
}

/// List the files of a corpus
#[utoipa::path(get, path = "/corpora/{name}/files", params(InCorpus, Paging), responses((status = OK, body = FileList)))]
pub async fn list_files(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    Query(paging): Query<Paging>,
) -> Result<Json<FileList>> {
    Ok(Json(app.service.files(&at.name, paging.page()?).await?))
}

/// Add or replace a file
#[utoipa::path(
    put, path = "/corpora/{name}/files/{*path}", params(AtFile),
    request_body(content = Binary, content_type = "application/octet-stream"),
    responses((status = CREATED, body = FileInfo), (status = OK, body = FileInfo, description = "Replaced")),
)]
pub async fn put_file(
    State(app): State<App>,
    Path(at): Path<AtFile>,
    Body(bytes): Body,
) -> Result<(StatusCode, Json<FileInfo>)> {
    let (file, created) = app.service.put_file(&at.name, &at.path, bytes).await?;
    Ok((
        if created {
            StatusCode::CREATED
        } else {
            StatusCode::OK
        },
        Json(file),
    ))
}

/// Get a file as it was uploaded
#[utoipa::path(
    get, path = "/corpora/{name}/files/{*path}", params(AtFile),
    responses((status = OK, body = Binary, content_type = "application/octet-stream")),
)]
pub async fn get_file(State(app): State<App>, Path(at): Path<AtFile>) -> Result<Vec<u8>> {
    Ok(app.service.file_bytes(&at.name, &at.path).await?)
}

/// Delete a file
#[utoipa::path(delete, path = "/corpora/{name}/files/{*path}", params(AtFile), responses((status = NO_CONTENT)))]
pub async fn delete_file(State(app): State<App>, Path(at): Path<AtFile>) -> Result<StatusCode> {
    app.service.delete_file(&at.name, &at.path).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Add many files, all or nothing
///
/// The body is a form with files, JSON with texts, or one zip, tar or tar.gz archive.
#[utoipa::path(
    post, path = "/corpora/{name}/uploads", params(InCorpus),
    request_body(content((FileParts = "multipart/form-data"), (TextFiles = "application/json"), (Binary = "application/octet-stream"))),
    responses((status = OK, body = UploadResult)),
)]
pub async fn upload(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    headers: HeaderMap,
    Body(bytes): Body,
) -> Result<Json<UploadResult>> {
    let is_json = headers
        .get(header::CONTENT_TYPE)
        .is_some_and(|value| value.as_bytes().starts_with(b"application/json"));
    let delivery = if let Some(content_type) = form_type(&headers) {
        Delivery::Files(form_files(content_type, bytes).await?)
    } else if is_json || looks_like_json(&bytes) {
        Delivery::Files(
            parse_json::<TextFiles>(bytes)
                .await?
                .files
                .into_iter()
                .map(RawFile::from)
                .collect(),
        )
    } else {
        Delivery::Archive(bytes)
    };
    Ok(Json(app.service.upload(&at.name, delivery).await?))
}

/// A tar starts with its first path, which may start with a brace too. Its header has zeros, and JSON has none.
fn looks_like_json(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(512)];
    start
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(start)
        .trim_ascii_start()
        .starts_with(b"{")
        && !start.contains(&0)
}

pub fn form_type(headers: &HeaderMap) -> Option<&HeaderValue> {
    headers
        .get(header::CONTENT_TYPE)
        .filter(|value| value.as_bytes().starts_with(b"multipart/form-data"))
}

pub async fn form_files(content_type: &HeaderValue, bytes: Vec<u8>) -> Result<Vec<RawFile>> {
    let malformed = |error: String| Problem::bad_request(format!("the form is malformed: {error}"));
    let mut request = Request::new(bytes.into());
    request
        .headers_mut()
        .insert(header::CONTENT_TYPE, content_type.clone());
    DefaultBodyLimit::disable().apply(&mut request);
    let mut form = Multipart::from_request(request, &())
        .await
        .map_err(|error| malformed(error.body_text()))?;
    let mut files = Vec::new();
    while let Some(part) = form
        .next_field()
        .await
        .map_err(|error| malformed(error.body_text()))?
    {
        let path = part
            .file_name()
            .ok_or_else(|| {
                Problem::bad_request("a part of the form has no file name: give it its path")
            })?
            .into();
        files.push(RawFile {
            path,
            bytes: part
                .bytes()
                .await
                .map_err(|error| malformed(error.body_text()))?
                .into(),
        });
    }
    Ok(files)
}
