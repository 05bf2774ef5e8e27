//! All that is known of a class before any two submissions are matched.

use super::profile::Profile;
use super::rarity::Authors;
use super::surface::{Measure, Surface};
use super::windows::{Windows, WindowsBuilder};

pub struct Analysis {
    pub profiles: Vec<Profile>,
    pub authors: Authors,
    pub windows: Windows,
    pub form: Surface,
    pub wording: Surface,
    pub vocabulary: Surface,
}

impl Analysis {
    pub fn new(profiles: Vec<Profile>, windows: WindowsBuilder) -> Self {
        let authors = Authors::new(&profiles);
        Self {
            // This comes first because it frees the index.
            windows: windows.finish(&profiles, &authors),
            form: Surface::new(Measure::Form, &profiles, &authors),
            wording: Surface::new(Measure::Wording, &profiles, &authors),
            vocabulary: Surface::new(Measure::Vocabulary, &profiles, &authors),
            profiles,
            authors,
        }
    }

    pub fn may_pair(&self, a: usize, b: usize) -> bool {
        let is_prior = |side: usize| self.profiles[side].submission.is_prior;
        self.authors.of[a] != self.authors.of[b] && !(is_prior(a) && is_prior(b))
    }
}
