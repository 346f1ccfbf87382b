//! Plans couriers' journeys, and plans them again when a street closes.
mod city;
mod journey;

use city::{City, SIDE};
use journey::Journey;
use std::collections::HashMap;
use std::sync::mpsc::{sync_channel, Receiver};
use std::thread;

enum Request {
    Start { courier: usize, ends: (usize, usize) },
    Blocked { courier: usize },
}

fn planner(city: City, requests: Receiver<Request>) {
    let mut active = HashMap::new();
    for request in requests {
        let (courier, journey) = match request {
            Request::Start { courier, ends } => (courier, Journey::plan(&city, ends, None)),
            Request::Blocked { courier } => match active.remove(&courier) {
                Some(old) => (courier, Journey::detour(old, &city)),
                None => continue,
            },
        };
        println!("{courier}: {} steps, detour: {}", journey.steps.len(), journey.replaces.is_some());
        active.insert(courier, journey);
    }
}

fn main() {
    let city = City::survey();
    let (requests, inbox) = sync_channel(64);
    let worker = thread::spawn(move || planner(city, inbox));
    let mut state = 1usize;
    let mut pick = |n: usize| {
        state = state * 48271 % 0x7fff_ffff;
        state % n
    };
    for _ in 0..5000 {
        let courier = pick(250);
        let request = match pick(12) {
            0 => Request::Blocked { courier },
            _ => Request::Start { courier, ends: (pick(SIDE * SIDE), pick(SIDE * SIDE)) },
        };
        requests.send(request).unwrap();
    }
    drop(requests);
    worker.join().unwrap();
}
