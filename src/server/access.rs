//! Who may call which route. Every request passes here before its handler.
//!
//! [`guard`] asks four things in turn:
//!
//! 1. Does a browser send this for another site? Then it is refused, since the browser would lend
//!    that site the user's cookie, or the user's place on the loopback interface.
//! 2. Which right does the route need? A public route needs none, and skips the rest.
//! 3. Who is calling? A token gives a [`Grant`]: a right, and the corpora that it holds for.
//! 4. Does the grant hold that right, for the corpus or report that the path names?
//!
//! A handler that takes the name of a corpus from a body or a query must check that name itself.

use std::net::IpAddr;

use axum::RequestExt;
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

/// The middleware. It leaves the caller's [`Grant`] in the request, for the handler.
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
    if let Some(right) = needed_right(request.method(), route.as_str()) {
        let grant = identify(&app, request.headers()).await?;
        grant.require(right)?;
        let parameters = request.extract_parts::<RawPathParams>().await;
        let parameters = parameters.map_err(Problem::bad_request)?;
        require_named(&app, &grant, &parameters).await?;
        request.extensions_mut().insert(grant);
    }
    Ok(next.run(request).await)
}

/// `None` for a public route. A route that is not listed reads with GET, and writes otherwise.
pub(super) fn needed_right(method: &Method, route: &str) -> Option<Right> {
    let reads = matches!(*method, Method::GET | Method::HEAD);
    match route.strip_prefix("/api/v1").unwrap_or(route) {
        "/healthz" | "/readyz" | "/openapi.json" | "/api" => None,
        "/static/{file}" | "/sign-in" | "/sign-out" => None,
        "/metrics"
        | "/languages"
        | "/corpora/{name}/check"
        | "/corpora/{name}/gate"
        | "/corpora/{name}/files" => Some(Right::Check),
        "/search" | "/corpora/{name}/search" | "/corpora/{name}/search/extend" => Some(Right::Read),
        "/corpora/{name}" if method == Method::DELETE => Some(Right::Admin),
        _ if reads => Some(Right::Read),
        _ => Some(Right::Write),
    }
}

/// The grant of the caller's token. A server on loopback that has no tokens grants everything.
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
    if !text(headers, header::HOST).is_some_and(names_loopback) {
        return Err(Problem::new(
            StatusCode::FORBIDDEN,
            "without tokens, this server answers only to localhost: to reach it by another name, \
             run `clonehound token create`",
        ));
    }
    Ok(Grant::ALL)
}

/// Requires that the grant covers the corpus `{name}` and the report `{id}` of the path.
async fn require_named(app: &App, grant: &Grant, parameters: &RawPathParams) -> Result<()> {
    for (parameter, value) in parameters {
        match parameter {
            "name" => grant.require_corpus(value)?,
            "id" => {
                let Ok(id) = value.parse() else {
                    return Err(Problem::bad_request("a report's id is a number"));
                };
                app.service.require_report(grant, id).await?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// A header's value. One that is not ASCII counts as present, but empty.
fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers
        .get(name)
        .map(|value| value.to_str().unwrap_or_default())
}

/// The secret in `Authorization: Bearer SECRET`.
fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, secret) = text(headers, header::AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| secret.trim())
}

/// The secret that signing in has left in the browser.
pub fn cookie(headers: &HeaderMap) -> Option<&str> {
    for line in headers.get_all(header::COOKIE) {
        for cookie in line.to_str().unwrap_or_default().split(';') {
            if let Some((COOKIE, secret)) = cookie.trim().split_once('=') {
                return Some(secret);
            }
        }
    }
    None
}

/// Whether a `Host` header says `localhost` or a loopback address.
///
/// The owner of `evil.example` can point that name at 127.0.0.1, and so reach this server from a
/// page of theirs. But the browser then sends `Host: evil.example`, which fails here.
fn names_loopback(host: &str) -> bool {
    let Ok(authority) = host.parse::<Authority>() else {
        return false;
    };
    let name = authority.host().trim_matches(['[', ']']);
    match name.parse::<IpAddr>() {
        Ok(address) => address.is_loopback(),
        Err(_) => name.eq_ignore_ascii_case("localhost"),
    }
}

/// Whether a browser sends this on behalf of another site. Following a link from there is harmless.
fn is_cross_site(request: &Request) -> bool {
    let headers = request.headers();
    if let Some(origin) = text(headers, header::ORIGIN) {
        let origin_host = origin.split_once("://").map(|(_scheme, host)| host);
        if origin_host != text(headers, header::HOST) {
            return true;
        }
    }
    let destination = text(headers, HeaderName::from_static("sec-fetch-dest"));
    let site = text(headers, HeaderName::from_static("sec-fetch-site"));
    let is_link = request.method() == Method::GET && destination == Some("document");
    !is_link && matches!(site, Some("cross-site" | "same-site"))
}
