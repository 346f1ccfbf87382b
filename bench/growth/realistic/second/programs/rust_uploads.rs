//! Uploads as async tasks on a small executor. A client that goes silent leaves its task waiting.
use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::future::{poll_fn, Future};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

type Task = Pin<Box<dyn Future<Output = ()>>>;

#[derive(Default)]
struct Executor {
    tasks: HashMap<u64, Task>,
}

impl Executor {
    fn spawn(&mut self, id: u64, task: impl Future<Output = ()> + 'static) {
        self.tasks.insert(id, Box::pin(task));
    }

    fn wake(&mut self, id: u64) {
        let mut context = Context::from_waker(Waker::noop());
        if self.tasks.get_mut(&id).is_some_and(|task| task.as_mut().poll(&mut context).is_ready()) {
            self.tasks.remove(&id);
        }
    }
}

#[derive(Default)]
struct Store {
    recent: RefCell<VecDeque<Box<[u8]>>>,
    checksum: Cell<u64>,
}

impl Store {
    fn commit(&self, body: &[u8]) {
        self.checksum.set(body.iter().fold(self.checksum.get(), |sum, &b| sum.rotate_left(5) ^ b as u64));
        let mut recent = self.recent.borrow_mut();
        recent.truncate(599);
        recent.push_front(body.into());
    }
}

async fn readable() {
    let mut waited = false;
    poll_fn(|_| if std::mem::replace(&mut waited, true) { Poll::Ready(()) } else { Poll::Pending }).await
}

async fn receive_upload(id: u64, store: Rc<Store>) {
    let mut body = Vec::new();
    for part in 0..4 {
        body.extend_from_slice(&[id as u8; 900][..200 + (id * 37 + part) as usize % 700]);
        readable().await;
    }
    store.commit(&body);
}

fn accept_client(executor: &mut Executor, id: u64, store: &Rc<Store>) {
    executor.spawn(id, receive_upload(id, store.clone()));
}

fn main() {
    let store = Rc::new(Store::default());
    let mut executor = Executor::default();
    for now in 0..40_000u64 {
        accept_client(&mut executor, now, &store);
        for step in 0..5 {
            let Some(id) = now.checked_sub(step * 20) else { break };
            let is_silent = id.wrapping_mul(0x9e3779b97f4a7c15) >> 59 == 0 && step > 2;
            if !is_silent {
                executor.wake(id);
            }
        }
        if cfg!(fixed) && now % 500 == 0 {
            executor.tasks.retain(|id, _| id + 1000 > now);
        }
    }
    println!("{}", store.checksum.get());
}
