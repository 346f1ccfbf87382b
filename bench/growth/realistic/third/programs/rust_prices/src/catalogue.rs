use indexmap::IndexMap;

pub struct Offer {
    pub title: String,
    pub cents: u32,
    pub origin: &'static str,
}

#[derive(Default)]
pub struct Catalogue {
    offers: IndexMap<String, Offer, std::collections::hash_map::RandomState>,
}

impl Catalogue {
    pub fn upsert(&mut self, sku: &str, title: &str, cents: u32, origin: &'static str) {
        self.offers.insert(sku.into(), Offer { title: title.into(), cents, origin });
    }

    pub fn export(&self) -> Vec<u8> {
        let mut out = csv::Writer::from_writer(Vec::new());
        for (sku, offer) in &self.offers {
            out.write_record([sku, &offer.title, &offer.cents.to_string(), &offer.origin[..10]]).unwrap();
        }
        out.into_inner().unwrap()
    }
}
