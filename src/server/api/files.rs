//! The routes that store, list, return and delete the files of a corpus.

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::corpora::InCorpus;
use super::forms::{Binary, FileParts, form_files, form_type};
use crate::intake::RawFile;
use crate::server::App;
use crate::server::extract::{Body, Paging, Path, Query, parse_json};
use crate::server::problem::Result;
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

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct TextFiles {
    files: Vec<TextFile>,
}

/// List the files of a corpus
#[utoipa::path(
    get,
    path = "/corpora/{name}/files",
    params(InCorpus, Paging),
    responses((status = OK, body = FileList)),
)]
pub async fn list_files(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    Query(paging): Query<Paging>,
) -> Result<Json<FileList>> {
    Ok(Json(app.service.files(&at.name, paging.page()?).await?))
}

/// Add or replace a file
#[utoipa::path(
    put,
    path = "/corpora/{name}/files/{*path}",
    params(AtFile),
    request_body(content = Binary, content_type = "application/octet-stream"),
    responses(
        (status = CREATED, body = FileInfo),
        (status = OK, body = FileInfo, description = "Replaced"),
    ),
)]
pub async fn put_file(
    State(app): State<App>,
    Path(at): Path<AtFile>,
    Body(bytes): Body,
) -> Result<(StatusCode, Json<FileInfo>)> {
    let (file, created) = app.service.put_file(&at.name, &at.path, bytes).await?;
    let status = if created {
        StatusCode::CREATED
    } else {
        StatusCode::OK
    };
    Ok((status, Json(file)))
}

/// Get a file as it was uploaded
#[utoipa::path(
    get,
    path = "/corpora/{name}/files/{*path}",
    params(AtFile),
    responses((status = OK, body = Binary, content_type = "application/octet-stream")),
)]
pub async fn get_file(State(app): State<App>, Path(at): Path<AtFile>) -> Result<Vec<u8>> {
    Ok(app.service.file_bytes(&at.name, &at.path).await?)
}

/// Delete a file
#[utoipa::path(
    delete,
    path = "/corpora/{name}/files/{*path}",
    params(AtFile),
    responses((status = NO_CONTENT)),
)]
pub async fn delete_file(State(app): State<App>, Path(at): Path<AtFile>) -> Result<StatusCode> {
    app.service.delete_file(&at.name, &at.path).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Add many files, all or nothing
///
/// The body is a form with files, JSON with texts, or one zip, tar or tar.gz archive.
#[utoipa::path(
    post,
    path = "/corpora/{name}/uploads",
    params(InCorpus),
    request_body(
        content(
            (FileParts = "multipart/form-data"),
            (TextFiles = "application/json"),
            (Binary = "application/octet-stream"),
        ),
    ),
    responses((status = OK, body = UploadResult)),
)]
pub async fn upload(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    headers: HeaderMap,
    Body(bytes): Body,
) -> Result<Json<UploadResult>> {
    let delivery = read_delivery(&headers, bytes).await?;
    Ok(Json(app.service.upload(&at.name, delivery).await?))
}

/// Tells the three kinds of upload apart. A bare `curl -d` sends JSON without saying so.
async fn read_delivery(headers: &HeaderMap, bytes: Vec<u8>) -> Result<Delivery> {
    if let Some(content_type) = form_type(headers) {
        return Ok(Delivery::Files(form_files(content_type, bytes).await?));
    }
    let says_json = headers
        .get(header::CONTENT_TYPE)
        .is_some_and(|value| value.as_bytes().starts_with(b"application/json"));
    if says_json || looks_like_json(&bytes) {
        let texts: TextFiles = parse_json(bytes).await?;
        let files = texts.files.into_iter().map(RawFile::from).collect();
        return Ok(Delivery::Files(files));
    }
    Ok(Delivery::Archive(bytes))
}

/// A brace is not proof enough: a tar starts with its first path, such as `{{project}}/main.py`.
/// But a tar's header is padded with zero bytes, and JSON has none.
fn looks_like_json(bytes: &[u8]) -> bool {
    const TAR_HEADER_BYTES: usize = 512;
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

    let start = &bytes[..bytes.len().min(TAR_HEADER_BYTES)];
    let text = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start);
    text.trim_ascii_start().starts_with(b"{") && !start.contains(&0)
}
