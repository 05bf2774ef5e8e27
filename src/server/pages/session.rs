//! Signing in keeps a token in a cookie that scripts and other sites cannot use.

use axum::extract::rejection::FormRejection;
use axum::extract::{Form, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::server::access::COOKIE;
use crate::server::problem::{Problem, Result};
use crate::server::{App, BasePath};

#[derive(Deserialize)]
pub struct SignIn {
    token: String,
    /// The page that asked for a token.
    #[serde(default)]
    then: String,
}

/// Whether a browser would take this for a page of this server. `//host` and `/\host` are not.
fn is_own_page(target: &str) -> bool {
    let is_plain = |sign: char| sign.is_ascii_graphic() && sign != '\\';
    target.starts_with('/') && !target.starts_with("//") && target.chars().all(is_plain)
}

/// Sets the cookie, and sends the browser to `then`, or else to the start page.
fn with_cookie(
    base: &BasePath,
    secret: &str,
    attributes: &str,
    then: &str,
) -> impl IntoResponse + use<> {
    let path = base.root();
    let then = if is_own_page(then) { then } else { "/" };
    let cookie = format!("{COOKIE}={secret}; Path={path}; HttpOnly; SameSite=Strict{attributes}");
    (
        [(header::SET_COOKIE, cookie)],
        Redirect::to(&format!("{base}{then}")),
    )
}

pub async fn sign_in(
    State(app): State<App>,
    headers: HeaderMap,
    form: std::result::Result<Form<SignIn>, FormRejection>,
) -> Result<impl IntoResponse> {
    let Form(SignIn { token, then }) = form?;
    let secret = token.trim();
    if app.service.grant(secret).await?.is_none() {
        return Err(Problem::new(
            StatusCode::UNAUTHORIZED,
            "the token is unknown or was revoked",
        ));
    }
    // The server speaks plain HTTP. Only the browser knows whether a proxy adds TLS.
    let is_https = headers
        .get(header::ORIGIN)
        .is_some_and(|origin| origin.as_bytes().starts_with(b"https:"));
    let attributes = if is_https { "; Secure" } else { "" };
    Ok(with_cookie(&app.base, secret, attributes, &then))
}

pub async fn sign_out(State(app): State<App>) -> impl IntoResponse {
    with_cookie(&app.base, "", "; Max-Age=0", "/")
}
