use crate::framing;
use bytes::Bytes;
use slab::Slab;

pub enum Ack {
    Accepted,
    QuotaExceeded,
}

#[derive(Default)]
pub struct Outbox {
    unacked: Slab<Bytes>,
    pub refused: usize,
}

impl Outbox {
    pub fn send(&mut self, topic: u16, payload: &[u8]) -> usize {
        let packet = framing::publish_packet(topic, payload);
        self.unacked.insert(packet)
    }

    pub fn settle(&mut self, id: usize, ack: Ack) {
        match ack {
            Ack::Accepted => drop(self.unacked.remove(id)),
            Ack::QuotaExceeded => {
                self.refused += 1;
                #[cfg(fixed)]
                self.unacked.remove(id);
            }
        }
    }
}
