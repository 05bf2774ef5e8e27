//! The kinds of file that hold code among other text.

use super::recognition::extension;
use super::syntax::lists;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// Jupyter's JSON, with cells.
    Notebook,
    /// HTML or a component, with `<script>` elements.
    Page,
    /// R Markdown or Quarto, with fenced chunks.
    Markdown,
}

const EXTENSIONS: [(Container, &str); 3] = [
    (Container::Notebook, "ipynb"),
    (Container::Page, "vue svelte astro html htm"),
    (Container::Markdown, "rmd qmd"),
];

impl Container {
    /// By the extension of `path`, in any letter case.
    pub fn from_path(path: &str) -> Option<Self> {
        let extension = extension(path);
        let found = EXTENSIONS.iter().find(|(_, own)| lists(own, &extension));
        found.map(|&(container, _)| container)
    }

    pub fn extensions() -> impl Iterator<Item = &'static str> {
        EXTENSIONS.iter().flat_map(|(_, own)| own.split(' '))
    }
}
