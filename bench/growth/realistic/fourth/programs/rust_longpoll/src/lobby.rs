use futures::{channel::oneshot, executor::LocalSpawner, task::LocalSpawnExt};
use std::collections::HashMap;

pub struct Lobby {
    spawner: LocalSpawner,
    waiting: HashMap<u64, oneshot::Sender<String>>,
    issued: u64,
    hang_ups: u64,
}

impl Lobby {
    pub fn new(spawner: LocalSpawner) -> Self {
        Lobby { spawner, waiting: HashMap::new(), issued: 0, hang_ups: 0 }
    }

    pub fn park(&mut self, request: &str) -> u64 {
        let (wake, news) = oneshot::channel::<String>();
        let mut socket = Vec::with_capacity(768);
        socket.extend_from_slice(request.as_bytes());
        let reply = async move {
            if let Ok(body) = news.await {
                socket.extend_from_slice(body.as_bytes());
                std::hint::black_box(&socket);
            }
        };
        self.spawner.spawn_local(reply).unwrap();
        self.issued += 1;
        self.waiting.insert(self.issued, wake);
        self.issued
    }

    pub fn answer(&mut self, ticket: u64, body: String) {
        if let Some(wake) = self.waiting.remove(&ticket) {
            wake.send(body).ok();
        }
    }

    pub fn hang_up(&mut self, _ticket: u64) {
        self.hang_ups += 1;
        #[cfg(fixed)]
        self.waiting.remove(&_ticket);
    }
}
