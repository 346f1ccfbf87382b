mod lobby;

use futures::executor::LocalPool;
use std::collections::VecDeque;

fn render(tick: u64) -> String {
    format!("{{\"score\":{tick}}},").repeat(5 + (tick * 7 % 40) as usize)
}

fn main() {
    let mut pool = LocalPool::new();
    let mut lobby = lobby::Lobby::new(pool.spawner());
    let mut connected = VecDeque::new();
    let mut replay = VecDeque::new();
    for tick in 0..60_000u64 {
        connected.push_back(lobby.park(&format!("GET /live?since={tick} HTTP/1.1")));
        let audience = 150 + (tick / 700 * 37 % 200) as usize;
        let in_tunnel = tick % 7000 > 6300;
        while connected.len() > audience {
            let ticket = connected.pop_front().unwrap();
            if in_tunnel && tick % 5 == 0 {
                lobby.hang_up(ticket);
            } else {
                lobby.answer(ticket, render(tick));
            }
        }
        if tick % 4 == 0 {
            replay.push_front(render(tick));
            replay.truncate(1500);
        }
        pool.run_until_stalled();
    }
    std::process::exit(0);
}
