use std::collections::{BTreeMap, VecDeque};

/// Requests by client, for each of the last few minutes.
#[derive(Default)]
pub struct Tally {
    minutes: VecDeque<BTreeMap<String, u32>>,
}

impl Tally {
    pub fn roll(&mut self) {
        self.minutes.truncate(14);
        self.minutes.push_front(BTreeMap::new());
    }

    pub fn bump(&mut self, client: &str) {
        *self.minutes[0].entry(client.to_owned()).or_default() += 1;
    }
}
