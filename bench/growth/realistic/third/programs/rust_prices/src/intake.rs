use crate::catalogue::Catalogue;
use csv::StringRecord;
use std::collections::HashSet;

#[derive(Default)]
pub struct Intake {
    origins: HashSet<&'static str>,
    rejects: Vec<StringRecord>,
    reported: usize,
}

impl Intake {
    fn origin(&mut self, url: &str) -> &'static str {
        #[cfg(fixed)]
        let url = url.split('?').next().unwrap();
        if let Some(known) = self.origins.get(url) {
            return known;
        }
        let name: &'static str = Box::leak(url.into());
        self.origins.insert(name);
        name
    }

    fn quarantine(&mut self, row: &StringRecord) {
        self.rejects.push(row.clone());
    }

    pub fn absorb(&mut self, url: &str, body: &str, catalogue: &mut Catalogue) {
        let origin = self.origin(url);
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(body.as_bytes());
        let mut row = StringRecord::new();
        while reader.read_record(&mut row).unwrap() {
            match row[2].parse() {
                Ok(cents) => catalogue.upsert(&row[0], &row[1], cents, origin),
                Err(_) => self.quarantine(&row),
            }
        }
    }

    pub fn report(&mut self) {
        for row in &self.rejects[self.reported..] {
            println!("bad price for {}", &row[0]);
        }
        #[cfg(fixed)]
        self.rejects.clear();
        self.reported = self.rejects.len();
    }
}
