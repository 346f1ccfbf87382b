use parking_lot::RwLock;
use smallvec::SmallVec;
use std::sync::atomic::{AtomicU64, Ordering};

static TOKENS: AtomicU64 = AtomicU64::new(0);

type Watcher<T> = (u64, Box<dyn Fn(&T) + Send + Sync>);

pub struct Topic<T>(RwLock<SmallVec<[Watcher<T>; 2]>>);

impl<T> Topic<T> {
    pub fn new() -> Self {
        Topic(RwLock::new(SmallVec::new()))
    }

    pub fn watch(&self, then: impl Fn(&T) + Send + Sync + 'static) -> u64 {
        let token = TOKENS.fetch_add(1, Ordering::Relaxed);
        self.0.write().push((token, Box::new(then)));
        token
    }

    #[cfg(fixed)]
    pub fn unwatch(&self, token: u64) {
        self.0.write().retain(|watcher| watcher.0 != token);
    }

    pub fn publish(&self, value: &T) {
        self.0.read().iter().for_each(|(_, then)| then(value));
    }
}
