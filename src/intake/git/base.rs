//! Finds the commit that a change is measured from.

use super::repository::{GitError, Repository};

/// Tried in this order, if neither CI nor `origin/HEAD` names the default branch.
const DEFAULT_BRANCHES: [&str; 4] = ["main", "master", "trunk", "develop"];

pub struct Base {
    /// A commit, or the empty tree if nothing came before.
    pub id: String,
    /// What was taken for a `--since` that names no commit.
    pub stand_in: Option<String>,
}

impl Repository {
    /// Where HEAD left the history of `since`.
    pub(super) fn base(&self, since: &str) -> Result<Base, GitError> {
        // This fails in git's own words if it distrusts the repository or cannot read it.
        self.run(&["rev-parse", "--git-dir"])?;
        // CI gives zeros for the first push of a branch or tag, and nothing for a scheduled job.
        let is_blank = matches!(since.len(), 0 | 40 | 64) && since.bytes().all(|byte| byte == b'0');
        let id = if (is_blank || since == "HEAD") && self.is_before_first_commit() {
            self.empty_tree()?
        } else if is_blank {
            return self.base_of_new_branch();
        } else {
            self.merge_base(since)?
        };
        Ok(Base { id, stand_in: None })
    }

    fn base_of_new_branch(&self) -> Result<Base, GitError> {
        let Some(default) = self.default_branch() else {
            self.require_history("the default branch")?;
            return Err(GitError::NoDefaultBranch);
        };
        let name = default.strip_prefix("origin/").unwrap_or(&default);
        if self.current_branch().as_deref() != Some(name) {
            return Ok(Base {
                id: self.merge_base(&default)?,
                stand_in: Some(default),
            });
        }
        let id = match self.commit("HEAD^") {
            Some(parent) => parent,
            None => {
                self.require_history("HEAD^")?;
                self.empty_tree()?
            }
        };
        let stand_in = Some("before the last commit".into());
        Ok(Base { id, stand_in })
    }

    fn default_branch(&self) -> Option<String> {
        let of_ci = std::env::var("CI_DEFAULT_BRANCH").ok();
        let of_origin = self.target_of("refs/remotes/origin/HEAD", "refs/remotes/origin/");
        let usual = DEFAULT_BRANCHES.map(String::from);
        for name in of_ci.into_iter().chain(of_origin).chain(usual) {
            for branch in [format!("origin/{name}"), name] {
                if self.commit(&branch).is_some() {
                    return Some(branch);
                }
            }
        }
        None
    }

    fn current_branch(&self) -> Option<String> {
        self.target_of("HEAD", "refs/heads/")
    }

    fn target_of(&self, symbolic: &str, prefix: &str) -> Option<String> {
        let target = self.text(&["symbolic-ref", "--quiet", symbolic]).ok()?;
        Some(target.strip_prefix(prefix)?.into())
    }

    fn is_before_first_commit(&self) -> bool {
        self.current_branch().is_some() && self.run(&["rev-parse", "--verify", "HEAD"]).is_err()
    }

    fn merge_base(&self, since: &str) -> Result<String, GitError> {
        if let Ok(base) = self.text(&["merge-base", "--end-of-options", since, "HEAD"]) {
            return Ok(base);
        }
        self.require_history(since)?;
        match self.commit(since) {
            Some(_) => Err(GitError::Unrelated(since.into())),
            None => Err(GitError::UnknownCommit(since.into())),
        }
    }

    fn require_history(&self, wanted: &str) -> Result<(), GitError> {
        if self.text(&["rev-parse", "--is-shallow-repository"])? == "true" {
            return Err(GitError::Shallow(wanted.into()));
        }
        Ok(())
    }

    pub(super) fn commit(&self, name: &str) -> Option<String> {
        let commit = format!("{name}^{{commit}}");
        self.text(&["rev-parse", "--verify", "--end-of-options", &commit])
            .ok()
    }

    /// Its id depends on the repository's hash function.
    fn empty_tree(&self) -> Result<String, GitError> {
        self.text(&["hash-object", "-t", "tree", "--stdin"])
    }
}
