use crate::city::City;
use std::sync::{Arc, OnceLock};

#[cfg(not(fixed))]
type Link = Arc<Journey>;
#[cfg(fixed)]
type Link = std::sync::Weak<Journey>;

pub struct Journey {
    pub steps: Vec<String>,
    pub ends: (usize, usize),
    pub replaces: Option<Arc<Journey>>,
    replaced_by: OnceLock<Link>,
}

impl Journey {
    pub fn plan(city: &City, ends: (usize, usize), replaces: Option<Arc<Journey>>) -> Arc<Self> {
        let steps = city.directions(ends.0, ends.1);
        Arc::new(Journey { steps, ends, replaces, replaced_by: OnceLock::new() })
    }

    pub fn detour(self: Arc<Self>, city: &City) -> Arc<Self> {
        let next = Journey::plan(city, (self.ends.0 ^ 1, self.ends.1), Some(self.clone()));
        #[cfg(not(fixed))]
        let link = next.clone();
        #[cfg(fixed)]
        let link = Arc::downgrade(&next);
        self.replaced_by.get_or_init(|| link);
        next
    }
}
