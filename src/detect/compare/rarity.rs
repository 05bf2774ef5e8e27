//! What a shared thing says, by how few authors have it.

use rustc_hash::FxHashMap;

use super::profile::Profile;

pub struct Authors {
    /// The author of each submission, as a number.
    pub of: Vec<u32>,
    submissions: Vec<Vec<usize>>,
    /// By the number of authors.
    rarities: Vec<f32>,
}

impl Authors {
    pub fn new(profiles: &[Profile]) -> Self {
        let mut ids = FxHashMap::default();
        let (mut of, mut submissions) = (Vec::new(), Vec::<Vec<usize>>::new());
        for (index, profile) in profiles.iter().enumerate() {
            let id = *ids
                .entry(&profile.submission.author)
                .or_insert(submissions.len());
            submissions.resize_with(ids.len(), Vec::new);
            submissions[id].push(index);
            of.push(id as u32);
        }
        let has_code =
            |own: &&Vec<usize>| own.iter().any(|&index| profiles[index].identity.is_some());
        // As if two more had written something else, so that what all have still weighs a little.
        let size = (submissions.iter().filter(has_code).count().max(1) + 2) as f32;
        let rarity = |count: usize| ((size / count.max(2) as f32).ln() / (size / 2.0).ln()).powi(2);
        Self {
            rarities: (0..=submissions.len()).map(rarity).collect(),
            of,
            submissions,
        }
    }

    /// The submissions of each author.
    pub fn submissions(&self) -> &[Vec<usize>] {
        &self.submissions
    }

    /// 1 for what one or two have. It falls with the logarithm of their number, and never to 0: a hard
    /// cut would hide a large ring of copiers.
    pub fn rarity(&self, authors: u32) -> f32 {
        self.rarities[authors as usize]
    }
}
