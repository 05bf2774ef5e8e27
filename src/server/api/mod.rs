//! The JSON API. One registration gives a handler its route and its place in the OpenAPI document.

mod corpora;
mod files;
mod health;
mod queries;
mod reports;
mod schemas;

use axum::routing::get;
use axum::{Json, Router};
use utoipa::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{Content, Ref, ResponseBuilder};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::App;
use super::problem::{MEDIA_TYPE, Problem};

#[derive(OpenApi)]
#[openapi(info(title = "Clonehound"), components(schemas(Problem)))]
struct Document;

pub(super) fn router() -> Router<App> {
    let api = OpenApiRouter::new()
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
        .routes(routes!(queries::extend))
        .routes(routes!(queries::check))
        .routes(routes!(queries::gate))
        .routes(routes!(queries::list_languages))
        .routes(routes!(reports::start_report, reports::list_reports))
        .routes(routes!(reports::get_report, reports::delete_report))
        .routes(routes!(reports::cancel_report))
        .routes(routes!(reports::list_reviews))
        .routes(routes!(reports::put_review));
    let (router, mut document) = OpenApiRouter::with_openapi(Document::openapi())
        .nest("/api/v1", api)
        .routes(routes!(health::healthz))
        .routes(routes!(health::readyz))
        .routes(routes!(health::metrics))
        .split_for_parts();
    complete(&mut document);
    router.route("/openapi.json", get(Json(schemas::added_to(&document))))
}

/// Says once that any route may need a token and can answer with a problem, and spells axum's wildcards as OpenAPI does.
fn complete(document: &mut utoipa::openapi::OpenApi) {
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document
        .components
        .get_or_insert_default()
        .add_security_scheme("token", bearer);
    document.security = Some(vec![
        SecurityRequirement::new("token", [""; 0]),
        SecurityRequirement::default(),
    ]);
    let problem = Content::new(Some(Ref::from_schema_name("Problem")));
    let failure = ResponseBuilder::new()
        .description("What went wrong, and what to change")
        .content(MEDIA_TYPE, problem)
        .build();
    for (path, mut item) in std::mem::take(&mut document.paths.paths) {
        for operation in [
            &mut item.get,
            &mut item.put,
            &mut item.post,
            &mut item.delete,
        ]
        .into_iter()
        .flatten()
        {
            operation
                .responses
                .responses
                .insert("default".into(), failure.clone().into());
        }
        document.paths.paths.insert(path.replace("{*", "{"), item);
    }
}
