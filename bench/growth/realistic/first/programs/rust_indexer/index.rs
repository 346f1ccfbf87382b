use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

#[derive(Default)]
pub struct Index {
    notes: HashMap<u64, String>,
    postings: BTreeMap<String, BTreeSet<u64>>,
    undo: VecDeque<(u64, Vec<String>)>,
}

impl Index {
    pub fn save_note(&mut self, id: u64, text: String) {
        if let Some(old) = self.notes.remove(&id) {
            for word in old.split(' ') {
                self.postings.get_mut(word).map(|ids| ids.remove(&id));
            }
            self.record_undo(id, &old);
        }
        for word in text.split(' ') {
            self.postings.entry(word.to_owned()).or_default().insert(id);
        }
        self.notes.insert(id, text);
    }

    fn record_undo(&mut self, id: u64, old: &str) {
        let words = old.split(' ').map(String::from).collect();
        self.undo.push_back((id, words));
        if cfg!(fixed) && self.undo.len() > 500 {
            self.undo.pop_front();
        }
    }

    pub fn search(&self, word: &str) -> Vec<String> {
        self.postings.get(word).into_iter().flatten().take(5).map(|id| self.notes[id].clone()).collect()
    }

    pub fn export(&self) -> Vec<String> {
        self.postings.iter().map(|(word, ids)| format!("{word}: {ids:?}")).collect()
    }
}
