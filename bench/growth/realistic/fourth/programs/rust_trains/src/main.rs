use quick_xml::{events::Event, Reader};
use std::collections::{HashMap, VecDeque};
use std::io::{self, BufRead, BufReader, Read, Write};

struct PushPort {
    sent: u32,
}

impl Read for PushPort {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.sent == 16_000 {
            return Ok(0);
        }
        self.sent += 1;
        let mix = self.sent.wrapping_mul(2654435761) >> 8;
        let mut out = io::Cursor::new(out);
        write!(out, r#"<call at="ST{:03}" train="2C{:04} running {} minutes late"/>"#, mix % 150, self.sent, mix % 17)?;
        Ok(out.position() as usize)
    }
}

struct Feed<R> {
    xml: Reader<R>,
    scratch: Vec<u8>,
}

impl<R: BufRead> Feed<R> {
    fn next_call(&mut self) -> Option<(String, String)> {
        #[cfg(fixed)]
        self.scratch.clear();
        let Ok(Event::Empty(tag)) = self.xml.read_event_into(&mut self.scratch) else { return None };
        let mut values = tag.attributes().flatten().map(|a| String::from_utf8_lossy(&a.value).into_owned());
        values.next().zip(values.next())
    }
}

fn timetable() -> HashMap<u32, Vec<String>> {
    (0..900).map(|id| (id, (0..8).map(|stop| format!("ST{:03} platform {stop}", id % 150)).collect())).collect()
}

fn main() {
    let planned = timetable();
    let mut boards: HashMap<String, VecDeque<String>> = HashMap::new();
    let mut feed = Feed { xml: Reader::from_reader(BufReader::new(PushPort { sent: 0 })), scratch: Vec::new() };
    while let Some((station, row)) = feed.next_call() {
        let board = boards.entry(station).or_default();
        if board.len() == 12 {
            board.pop_front();
        }
        board.push_back(row);
    }
    println!("{} boards, {} services", boards.len(), planned.len());
}
