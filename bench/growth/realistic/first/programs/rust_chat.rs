//! A chat hub on a thread of its own, fed through a bounded channel.
use std::collections::{HashMap, VecDeque};
use std::io::Write;
use std::sync::mpsc::{sync_channel, Receiver};
use std::thread;

enum Event {
    Join(u32),
    Leave(u32),
    Say(u32, String),
    Sync,
}

type Hook = Box<dyn Fn(u32) -> usize + Send>;

#[derive(Default)]
struct Hub {
    rooms: HashMap<u32, VecDeque<String>>,
    mention_hooks: HashMap<u32, Hook>,
    journal: Vec<u8>,
    synced: usize,
}

impl Hub {
    fn watch_mentions(&mut self, user: u32) {
        let keywords: Vec<String> = (0..6).map(|n| format!("@user-{user}-alias-{n}")).collect();
        self.mention_hooks.insert(user, Box::new(move |n| keywords[n as usize % 6].len()));
    }

    fn write_journal(&mut self, room: u32, text: &str) {
        writeln!(self.journal, "{room} {}", &text[..20]).unwrap();
    }

    fn post(&mut self, room: u32, text: String) {
        self.write_journal(room, &text);
        let backlog = self.rooms.entry(room).or_default();
        if backlog.len() == 50 {
            backlog.pop_front();
        }
        backlog.push_back(text);
    }

    fn serve(mut self, events: Receiver<Event>) -> usize {
        let mut delivered = 0;
        for event in events {
            match event {
                Event::Join(user) => self.watch_mentions(user),
                Event::Leave(user) => {
                    delivered += self.mention_hooks.get(&user).map_or(0, |hook| hook(user));
                    if cfg!(fixed) {
                        self.mention_hooks.remove(&user);
                    }
                }
                Event::Say(room, text) => self.post(room, text),
                Event::Sync => {
                    delivered += self.journal[self.synced..].iter().filter(|&&b| b == b'\n').count();
                    if cfg!(fixed) {
                        self.journal.clear();
                    }
                    self.synced = self.journal.len();
                }
            }
        }
        delivered
    }
}

fn main() {
    let (tx, rx) = sync_channel(256);
    let hub = thread::spawn(move || Hub::default().serve(rx));
    let mut seed = 88172645463325252u64;
    for n in 0..120_000u32 {
        seed ^= seed << 13;
        seed ^= seed >> 7;
        seed ^= seed << 17;
        let text = format!("message {n:012} {}", "la".repeat((seed >> 20) as usize % 120));
        tx.send(Event::Say((seed % 200) as u32, text)).unwrap();
        if n % 30 == 0 {
            tx.send(Event::Join(n / 30 + 150)).unwrap();
            tx.send(Event::Leave(n / 30)).unwrap();
        }
        if n % 2000 == 0 {
            tx.send(Event::Sync).unwrap();
        }
    }
    drop(tx);
    println!("{}", hub.join().unwrap());
}
