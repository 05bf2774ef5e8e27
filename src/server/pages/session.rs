//! Signing in keeps a token in a cookie that scripts and other sites cannot use.

use axum::extract::rejection::FormRejection;
use axum::extract::{Form, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::server::App;
use crate::server::access::COOKIE;
use crate::server::problem::{Problem, Result};

#[derive(Deserialize)]
pub struct SignIn {
    token: String,
}

fn with_cookie(secret: &str, attributes: &str) -> impl IntoResponse + use<> {
    (
        [(
            header::SET_COOKIE,
            format!("{COOKIE}={secret}; Path=/; HttpOnly; SameSite=Strict{attributes}"),
        )],
        Redirect::to("/"),
    )
}

pub async fn sign_in(
    State(app): State<App>,
    headers: HeaderMap,
    form: std::result::Result<Form<SignIn>, FormRejection>,
) -> Result<impl IntoResponse> {
    let Form(SignIn { token }) = form?;
    app.service.grant(token.trim()).await?.ok_or_else(|| {
        Problem::new(
            StatusCode::UNAUTHORIZED,
            "the token is unknown or was revoked",
        )
    })?;
    let is_https = headers
        .get(header::ORIGIN)
        .is_some_and(|origin| origin.as_bytes().starts_with(b"https:"));
    Ok(with_cookie(
        token.trim(),
        if is_https { "; Secure" } else { "" },
    ))
}

pub async fn sign_out() -> impl IntoResponse {
    with_cookie("", "; Max-Age=0")
}
