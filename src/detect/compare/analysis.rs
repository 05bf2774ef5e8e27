//! All that is known of a class before any two submissions are matched.

use super::Constants;
use super::profile::{Profile, typical};
use super::rarity::Authors;
use super::surface::{Measure, Surface};
use super::windows::{SHORT_WINDOW, Windows, WindowsBuilder};

/// With fewer letters, about a dozen lines, honest solutions often agree.
const SMALL_TASK: f64 = 64.0;

pub struct Analysis {
    pub constants: Constants,
    pub is_small_task: bool,
    pub profiles: Vec<Profile>,
    pub authors: Authors,
    pub windows: Windows,
    pub form: Surface,
    pub wording: Surface,
}

impl Analysis {
    pub fn new(profiles: Vec<Profile>, windows: WindowsBuilder, constants: Constants) -> Self {
        let authors = Authors::new(&profiles, &constants);
        let surface = |measure, len| Surface::new(measure, len, &profiles, &authors);
        let is_small_task = typical(&profiles, |index| profiles[index].units.len()) < SMALL_TASK;
        let window = if is_small_task {
            SHORT_WINDOW
        } else {
            constants.window
        };
        Self {
            // This comes first because it frees the index.
            windows: windows.finish(window, &profiles, &authors),
            form: surface(Measure::Form, constants.form_len),
            wording: surface(Measure::Wording, constants.wording_len),
            constants,
            is_small_task,
            profiles,
            authors,
        }
    }

    pub fn may_pair(&self, a: usize, b: usize) -> bool {
        let is_prior = |side: usize| self.profiles[side].submission.is_prior;
        self.authors.of[a] != self.authors.of[b] && !(is_prior(a) && is_prior(b))
    }
}
