mod ledger;

use std::collections::{HashSet, VecDeque};
use url::Url;

struct Web(u64);

impl Web {
    fn roll(&mut self, n: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % n
    }

    fn links(&mut self, pages: u64) -> Option<Vec<String>> {
        (self.roll(9) > 0).then(|| (0..4).map(|_| format!("/articles/{}/index.html", self.roll(pages))).collect())
    }
}

fn crawl(home: Url, web: &mut Web, ledger: &mut ledger::Ledger) {
    let pages = 50 + web.roll(500);
    let mut seen = HashSet::new();
    let mut frontier = VecDeque::from([(home.clone(), home)]);
    while let Some((page, from)) = frontier.pop_front() {
        let Some(links) = web.links(pages) else {
            ledger.broken(&page, &from);
            continue;
        };
        for next in links.iter().filter_map(|href| page.join(href).ok()) {
            if seen.insert(next.clone()) {
                frontier.push_back((next, page.clone()));
            }
        }
    }
}

fn main() {
    let customers: Vec<Url> = (0..3000).map(|n| format!("https://shop-{n}.example.org/").parse().unwrap()).collect();
    let mut web = Web(11);
    let mut ledger = ledger::Ledger::default();
    for home in &customers[..130] {
        crawl(home.clone(), &mut web, &mut ledger);
        println!("{}", ledger.report());
    }
}
