use std::collections::BTreeMap;
use url::Url;

#[derive(Default)]
pub struct Ledger {
    fresh: Vec<String>,
    referrers: BTreeMap<String, Url>,
}

impl Ledger {
    pub fn broken(&mut self, link: &Url, from: &Url) {
        self.fresh.push(link.to_string());
        self.referrers.insert(link.to_string(), from.clone());
    }

    pub fn report(&mut self) -> String {
        let text = self.fresh.drain(..).map(|link| format!("{link} on {}\n", self.referrers[&link])).collect();
        #[cfg(fixed)]
        self.referrers.clear();
        text
    }
}
