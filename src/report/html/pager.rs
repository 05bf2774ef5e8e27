//! The line under a long list: "← Previous 51–100 of 240 Next →".

use askama::Template;

#[derive(Template)]
#[template(path = "pager.html")]
pub struct Pager {
    /// How many items come before this page.
    pub offset: usize,
    end: usize,
    total: usize,
    previous: Option<String>,
    next: Option<String>,
}

impl Pager {
    /// Pages count from 1, and one that does not exist becomes the nearest that does. `link` gives
    /// the URL of a page, if it has one.
    pub fn new(
        page: Option<usize>,
        size: usize,
        total: usize,
        link: impl Fn(usize) -> Option<String>,
    ) -> Self {
        let last_page = total.div_ceil(size).max(1);
        let page = page.unwrap_or(1).clamp(1, last_page);
        let end = total.min(page * size);
        Self {
            offset: (page - 1) * size,
            end,
            total,
            previous: if page > 1 { link(page - 1) } else { None },
            next: if end < total { link(page + 1) } else { None },
        }
    }
}
