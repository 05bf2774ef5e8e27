//! A text in which backticks mark code, as in problems and in the descriptions of the API.

use askama::Template;

#[derive(Template)]
#[template(
    ext = "html",
    source = "{% for part in self.0.split('`') %}\
        {% if loop.index % 2 == 0 %}<code>{{ part }}</code>{% else %}{{ part }}{% endif %}\
        {% endfor %}"
)]
pub struct Prose(pub String);
