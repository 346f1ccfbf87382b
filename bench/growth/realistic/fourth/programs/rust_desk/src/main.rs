mod topic;

use parking_lot::Mutex;
use std::sync::{mpsc, Arc};
use topic::Topic;

struct Chart {
    candles: Arc<Mutex<Vec<[f32; 4]>>>,
    source: Arc<Topic<f32>>,
    _token: u64,
}

impl Chart {
    fn open(source: Arc<Topic<f32>>, span: usize) -> Chart {
        let candles = Arc::new(Mutex::new(vec![[0.0; 4]; span]));
        let shared = Arc::clone(&candles);
        let _token = source.watch(move |price| shared.lock()[0][3] = *price);
        Chart { candles, source, _token }
    }
}

#[cfg(fixed)]
impl Drop for Chart {
    fn drop(&mut self) {
        self.source.unwatch(self._token);
    }
}

fn serve(orders: mpsc::Receiver<usize>, market: Vec<Arc<Topic<f32>>>) {
    let mut blotter = vec![String::new(); 1000];
    let mut tabs: Vec<Chart> = Vec::new();
    for order in orders {
        let symbol = &market[order * 31 % market.len()];
        symbol.publish(&(order as f32));
        blotter[order / 2 % 1000] = format!("order {order:0>90} filled");
        if order % 47 == 0 {
            tabs.insert(0, Chart::open(Arc::clone(symbol), 30 + order % 90));
            tabs.truncate(12);
        }
    }
    for tab in tabs {
        tab.source.publish(&0.0);
        println!("{}", tab.candles.lock().len());
    }
}

fn main() {
    let market: Vec<_> = (0..400).map(|_| Arc::new(Topic::new())).collect();
    std::thread::scope(|scope| {
        let desks = [(); 2].map(|_| {
            let (send, orders) = mpsc::sync_channel(128);
            let market = market.clone();
            scope.spawn(move || serve(orders, market));
            send
        });
        for order in 0..40_000 {
            desks[order % 2].send(order).unwrap();
        }
    });
}
