//! Where the paths on the command line lie in their project, and how CI wants them named.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};

use crate::detect::clones::Root;
use crate::intake::{repository_root, with_slashes};
use crate::system::{real_path, resolve};

/// Absolute, and without links.
pub fn real(path: &Path) -> Result<PathBuf> {
    real_path(path).with_context(|| format!("cannot read {}", path.display()))
}

pub fn here() -> Result<PathBuf> {
    real(Path::new("."))
}

/// The way from the current folder up to `folder`, such as `../..`, if that lies above it.
pub fn way_up(folder: &Path) -> Option<PathBuf> {
    let here = here().ok()?;
    let steps = here.strip_prefix(folder).ok()?.components();
    Some(steps.map(|_| Component::ParentDir).collect())
}

/// A project starts at the first of these that holds the path: the folder of `clonehound.toml`,
/// the repository's root, the current folder, the path's parent.
pub fn roots(paths: &[PathBuf], config_folder: Option<&Path>) -> Result<Vec<Root>> {
    let here = here()?;
    let mut roots = Vec::new();
    for path in paths {
        let real = real(path)?;
        let repository = repository_root(&real);
        let starts = [
            config_folder,
            repository.as_deref(),
            Some(&here),
            real.parent(),
        ];
        let mut starts = starts.into_iter().flatten();
        let in_project = starts.find_map(|start| real.strip_prefix(start).ok());
        roots.push(Root {
            shown: with_slashes(real.strip_prefix(&here).unwrap_or(path)),
            in_project: with_slashes(in_project.unwrap_or(&real)),
        });
    }
    Ok(roots)
}

/// GitHub and GitLab want paths from the root of the repository: when a job runs in `backend`,
/// `app.py` must be reported as `backend/app.py`.
pub struct Checkout {
    root: PathBuf,
    here: PathBuf,
}

impl Checkout {
    /// The one that holds `path`, in a job on GitHub or GitLab. It may lie below their workspace.
    pub fn of_job(path: &Path) -> Option<Self> {
        let workspace = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"]
            .into_iter()
            .find_map(std::env::var_os)?;
        let root = repository_root(&real(path).ok()?);
        Some(Self {
            root: root.or_else(|| real(Path::new(&workspace)).ok())?,
            here: here().ok()?,
        })
    }

    /// `None` for a file outside the checkout.
    pub fn name(&self, shown: &str) -> Option<String> {
        let file = locate(&self.here, shown);
        Some(with_slashes(file.strip_prefix(&self.root).ok()?))
    }
}

/// Where a file with this name in results lies. It need not exist.
pub fn locate(here: &Path, shown: &str) -> PathBuf {
    resolve(&here.join(shown))
}
