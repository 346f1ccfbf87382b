//! Follows a service's log, counts its clients and reports its crashes.
mod stitch;
mod tally;

use regex::Regex;

struct Watcher {
    access: Regex,
    trace: Regex,
    stitcher: stitch::Stitcher,
    tally: tally::Tally,
}

impl Watcher {
    fn on_line(&mut self, line: &str) {
        if self.trace.is_match(line) {
            self.stitcher.feed(line);
            return;
        }
        self.stitcher.finish(|record| println!("crash of {} lines", record.lines().count()));
        if let Some(found) = self.access.captures(line) {
            self.tally.bump(&found[1]);
        }
    }
}

fn main() {
    let mut watcher = Watcher {
        access: Regex::new(r"^(user-[0-9]+) (GET|PUT) ").unwrap(),
        trace: Regex::new(r"^ +at ").unwrap(),
        stitcher: Default::default(),
        tally: Default::default(),
    };
    let mut seed = 9u64;
    let mut below = |n: u64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) % n
    };
    for _minute in 0..70 {
        watcher.tally.roll();
        for _ in 0..500 + below(700) {
            watcher.on_line(&format!("user-{} GET /basket 200", below(90_000)));
            if below(80) == 0 {
                for depth in 0..8 + below(30) {
                    watcher.on_line(&format!("    at shop.basket.PriceRules.apply(PriceRules.java:{depth})"));
                }
            }
        }
    }
}
