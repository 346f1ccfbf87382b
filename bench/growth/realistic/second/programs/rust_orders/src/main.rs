//! Prices JSON orders on a worker thread, and remembers its replies so that a repeated order gets the same one.
use crossbeam_channel::bounded;
use serde_json::{json, Value};
use std::collections::BTreeMap;

struct Pricer {
    products: Value,
    replies: BTreeMap<u64, Value>,
}

impl Pricer {
    fn load() -> Self {
        let products = (0..3000).map(|n| json!({"name": format!("Product {n}"), "cents": 100 + n % 900})).collect();
        Pricer { products, replies: BTreeMap::new() }
    }

    fn quote(&self, order: &Value) -> Value {
        let items = order["items"].as_array().unwrap();
        let price = |item: &Value| self.products[item.as_u64().unwrap() as usize]["cents"].as_u64();
        json!({"order": order["id"], "total": items.iter().filter_map(price).sum::<u64>(), "currency": "EUR"})
    }

    fn keep_reply(&mut self, key: u64, reply: &Value) {
        self.replies.insert(key, reply.clone());
        if cfg!(fixed) && self.replies.len() > 100 {
            self.replies.pop_first();
        }
    }

    fn answer(&mut self, line: &str) -> String {
        let order: Value = serde_json::from_str(line).unwrap();
        let key = order["idempotency_key"].as_u64();
        if let Some(reply) = key.and_then(|key| self.replies.get(&key)) {
            return reply.to_string();
        }
        let reply = self.quote(&order);
        if let Some(key) = key {
            self.keep_reply(key, &reply);
        }
        reply.to_string()
    }
}

fn main() {
    let (orders, inbox) = bounded::<String>(64);
    let worker = std::thread::spawn(move || {
        let mut pricer = Pricer::load();
        inbox.iter().map(|line| pricer.answer(&line).len()).sum::<usize>()
    });
    for id in 0..24_000u64 {
        let count = if id % 7000 == 5000 { 20_000 } else { 1 + id % 9 };
        let items: Vec<u64> = (0..count).map(|n| (id * 31 + n * 17) % 3000).collect();
        let key = (id % 23 == 0).then_some(id);
        orders.send(json!({"id": id, "items": items, "idempotency_key": key}).to_string()).unwrap();
    }
    drop(orders);
    println!("{}", worker.join().unwrap());
}
