//! Who may call which route. Every request passes here before its handler.

use std::net::IpAddr;

use axum::extract::{MatchedPath, RawPathParams, Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;

use super::App;
use super::problem::{Problem, Result};
use crate::service::Grant;
use crate::store::Right;

pub const COOKIE: &str = "clonehound_token";

/// `None` for a public route. A route that is not listed reads with GET, and writes otherwise.
fn needed(method: &Method, route: &str) -> Option<Right> {
    let reads = matches!(*method, Method::GET | Method::HEAD);
    Some(match route.strip_prefix("/api/v1").unwrap_or(route) {
        "/healthz" | "/readyz" | "/openapi.json" | "/static/{file}" | "/sign-in" | "/sign-out" => {
            return None;
        }
        "/metrics"
        | "/languages"
        | "/corpora/{name}/check"
        | "/corpora/{name}/gate"
        | "/corpora/{name}/files" => Right::Check,
        "/search" | "/corpora/{name}/search" | "/corpora/{name}/search/extend" => Right::Read,
        "/corpora/{name}" if method == Method::DELETE => Right::Admin,
        _ if reads => Right::Read,
        _ => Right::Write,
    })
}

fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers
        .get(name)
        .map(|value| value.to_str().unwrap_or_default())
}

fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, secret) = text(headers, header::AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| secret.trim())
}

pub fn cookie(headers: &HeaderMap) -> Option<&str> {
    let cookies = headers
        .get_all(header::COOKIE)
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(';'));
    cookies
        .filter_map(|cookie| cookie.trim().split_once('='))
        .find(|(name, _)| *name == COOKIE)
        .map(|(_, secret)| secret)
}

/// A foreign page can point its own name at 127.0.0.1, but cannot make the browser send this one.
fn names_loopback(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host().trim_matches(['[', ']']);
        name.eq_ignore_ascii_case("localhost")
            || name
                .parse::<IpAddr>()
                .is_ok_and(|address| address.is_loopback())
    })
}

/// Whether a browser sends this on behalf of another site. Following a link from there is harmless.
fn is_cross_site(request: &Request) -> bool {
    let headers = request.headers();
    let fetch = |name| text(headers, HeaderName::from_static(name));
    let is_link = request.method() == Method::GET && fetch("sec-fetch-dest") == Some("document");
    let is_foreign = |origin: &str| {
        origin.split_once("://").map(|(_, authority)| authority) != text(headers, header::HOST)
    };
    text(headers, header::ORIGIN).is_some_and(is_foreign)
        || (!is_link && matches!(fetch("sec-fetch-site"), Some("cross-site" | "same-site")))
}

async fn identify(app: &App, headers: &HeaderMap) -> Result<Grant> {
    let secret = bearer(headers).or_else(|| cookie(headers));
    if let Some(secret) = secret
        && let Some(grant) = app.service.grant(secret).await?
    {
        return Ok(grant);
    }
    if !app.is_loopback || app.service.has_tokens().await? {
        let advice = match secret {
            Some(_) => "the token is unknown or was revoked",
            None => "this server needs a token: sign in, or send it as `Authorization: Bearer`",
        };
        return Err(Problem::new(StatusCode::UNAUTHORIZED, advice));
    }
    let advice = "without tokens, this server answers only to localhost: to reach it by another name, run `clonehound token create`";
    text(headers, header::HOST)
        .is_some_and(names_loopback)
        .then_some(Grant::ALL)
        .ok_or_else(|| Problem::new(StatusCode::FORBIDDEN, advice))
}

pub(super) async fn guard(
    State(app): State<App>,
    route: MatchedPath,
    mut request: Request,
    next: Next,
) -> Result<Response> {
    // No foreign page can set an Authorization header, since no route allows it by CORS.
    if bearer(request.headers()).is_none() && is_cross_site(&request) {
        return Err(Problem::new(
            StatusCode::FORBIDDEN,
            "requests from other sites are refused: a proxy must pass the Host header on",
        ));
    }
    if let Some(right) = needed(request.method(), route.as_str()) {
        let grant = identify(&app, request.headers()).await?;
        grant.require(right)?;
        let parameters = axum::RequestExt::extract_parts::<RawPathParams>(&mut request)
            .await
            .map_err(Problem::bad_request)?;
        for parameter in &parameters {
            match parameter {
                ("name", corpus) => grant.require_corpus(corpus)?,
                ("id", id) => {
                    app.service
                        .require_report(
                            &grant,
                            id.parse()
                                .map_err(|_| Problem::bad_request("a report's id is a number"))?,
                        )
                        .await?
                }
                _ => {}
            }
        }
        request.extensions_mut().insert(grant);
    }
    Ok(next.run(request).await)
}
