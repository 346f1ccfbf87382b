//! A search index over notes that are edited all the time.
mod index;

use index::Index;

struct Lcg(u64);

impl Lcg {
    fn below(&mut self, n: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % n
    }
}

fn compose(rng: &mut Lcg) -> String {
    (0..4 + rng.below(8)).map(|_| format!("term{}", rng.below(700))).collect::<Vec<_>>().join(" ")
}

fn main() {
    let mut rng = Lcg(1);
    let mut index = Index::default();
    for id in 0..900 {
        index.save_note(id, compose(&mut rng));
    }
    let mut hits = 0;
    for step in 1..=5000 {
        index.save_note(rng.below(900), compose(&mut rng));
        hits += index.search(&format!("term{}", rng.below(700))).len();
        if step % 1400 == 0 {
            hits += index.export().len();
        }
    }
    println!("{hits}");
}
