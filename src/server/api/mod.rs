//! The JSON API, and the OpenAPI document that describes it.
//!
//! To add a route:
//!
//! 1. Write a handler in the file of its subject. It parses, calls the service and returns. Its
//!    `#[utoipa::path]` gives the method and path, and its doc comment goes into the document. Take
//!    the extractors from `server/extract.rs`, so that bad input is answered with a [`Problem`].
//! 2. Register it in [`version_1`], which both routes and documents it. Handlers of one path share
//!    one `routes!`.
//! 3. Check the right that it needs, in `needed_right` in `server/access.rs`. Unless it is listed
//!    there, GET needs `read` and any other method `write`. Call a corpus `{name}` and a report
//!    `{id}` in the path: that is how the guard keeps a token to its own corpora. A path that
//!    is listed there has its right for all methods, so a new method on it needs an arm of its own.
//!    A corpus that the body names is for the handler to check, with `Grant::require_corpus`.
//! 4. Give its bodies a schema. A type of this module derives `ToSchema`. A type of a lower module
//!    derives `JsonSchema` and is listed in `schemas.rs`.
//! 5. List it in `ROUTES` in `tests/app/access.rs`, and in `docs/api.md`.

mod corpora;
mod files;
mod forms;
mod health;
mod queries;
mod reports;
mod schemas;

use axum::routing::get;
use axum::{Json, Router};
use utoipa::OpenApi as _;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{Content, OpenApi, Ref, ResponseBuilder, Server};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::problem::{MEDIA_TYPE, Problem};
use super::{App, BasePath};

#[derive(utoipa::OpenApi)]
#[openapi(info(title = "Clonehound"), components(schemas(Problem)))]
struct Document;

/// The routes, and their OpenAPI document.
pub(super) fn router(base: &BasePath) -> (Router<App>, serde_json::Value) {
    let (router, mut document) = documented_routes().split_for_parts();
    document.servers = Some(vec![Server::new(base.root())]);
    let document = complete(document);
    let router = router.route("/openapi.json", get(Json(document.clone())));
    (router, document)
}

fn documented_routes() -> OpenApiRouter<App> {
    OpenApiRouter::with_openapi(Document::openapi())
        .nest("/api/v1", version_1())
        .routes(routes!(health::healthz))
        .routes(routes!(health::readyz))
        .routes(routes!(health::metrics))
}

/// The routes below `/api/v1`.
fn version_1() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(corpora::create_corpus, corpora::list_corpora))
        .routes(routes!(corpora::get_corpus, corpora::delete_corpus))
        .routes(routes!(files::list_files))
        .routes(routes!(
            files::put_file,
            files::get_file,
            files::delete_file
        ))
        .routes(routes!(files::upload))
        .routes(routes!(queries::search))
        .routes(routes!(queries::search_all))
        .routes(routes!(queries::extend))
        .routes(routes!(queries::check))
        .routes(routes!(queries::gate))
        .routes(routes!(queries::list_languages))
        .routes(routes!(reports::start_report, reports::list_reports))
        .routes(routes!(reports::get_report, reports::delete_report))
        .routes(routes!(reports::cancel_report))
        .routes(routes!(reports::list_reviews))
        .routes(routes!(reports::put_review))
}

/// Adds to the document what no single route says.
fn complete(mut document: OpenApi) -> serde_json::Value {
    allow_token(&mut document);
    add_problem_responses(&mut document);
    respell_wildcards(&mut document);
    schemas::added_to(&document)
}

/// Any route takes a token, and on a server that has none it needs none.
fn allow_token(document: &mut OpenApi) {
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    let components = document.components.get_or_insert_default();
    components.add_security_scheme("token", bearer);

    let no_scopes: [&str; 0] = [];
    let with_token = SecurityRequirement::new("token", no_scopes);
    let without_token = SecurityRequirement::default();
    document.security = Some(vec![with_token, without_token]);
}

/// Any route can answer with a problem.
fn add_problem_responses(document: &mut OpenApi) {
    let problem = Content::new(Some(Ref::from_schema_name("Problem")));
    let failure = ResponseBuilder::new()
        .description("What went wrong, and what to change")
        .content(MEDIA_TYPE, problem)
        .build();
    for item in document.paths.paths.values_mut() {
        let operations = [
            &mut item.get,
            &mut item.put,
            &mut item.post,
            &mut item.delete,
        ];
        for operation in operations.into_iter().flatten() {
            let responses = &mut operation.responses.responses;
            responses.insert("default".into(), failure.clone().into());
        }
    }
}

/// What axum spells `{*path}`, OpenAPI spells `{path}`.
fn respell_wildcards(document: &mut OpenApi) {
    let paths = &mut document.paths.paths;
    for (path, item) in std::mem::take(paths) {
        paths.insert(path.replace("{*", "{"), item);
    }
}
