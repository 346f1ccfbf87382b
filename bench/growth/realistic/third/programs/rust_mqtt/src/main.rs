//! An MQTT broker's delivery path.
mod framing;
mod outbox;

use bytes::Bytes;
use outbox::{Ack, Outbox};
use std::collections::{HashMap, VecDeque};

struct Dice(u32);

impl Dice {
    fn roll(&mut self, sides: u32) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 % sides
    }
}

#[derive(Default)]
struct Broker {
    retained: HashMap<u16, Bytes>,
    outbox: Outbox,
    on_the_wire: VecDeque<usize>,
}

impl Broker {
    fn retain(&mut self, topic: u16, payload: &[u8]) {
        self.retained.insert(topic, framing::publish_packet(topic, payload));
    }

    fn forward(&mut self, topic: u16, payload: &[u8]) {
        let id = self.outbox.send(topic, payload);
        self.on_the_wire.push_back(id);
    }
}

fn main() {
    let mut dice = Dice(77);
    let mut broker = Broker::default();
    let payload = [7u8; 600];
    for tick in 0..3000 {
        for _ in 0..dice.roll(40) {
            let (topic, size) = (dice.roll(3000) as u16, 100 + dice.roll(500) as usize);
            if dice.roll(3) == 0 {
                broker.retain(topic, &payload[..size]);
            }
            broker.forward(topic, &payload[..size]);
        }
        let throttled = tick % 430 > 370;
        for _ in 0..if throttled { 12 } else { 26 } {
            let Some(id) = broker.on_the_wire.pop_front() else { break };
            let refuses = throttled && dice.roll(2) == 0;
            broker.outbox.settle(id, if refuses { Ack::QuotaExceeded } else { Ack::Accepted });
        }
    }
    println!("{} refused", broker.outbox.refused);
}
