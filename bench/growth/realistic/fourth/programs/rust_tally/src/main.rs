use num_bigint::BigUint;
use std::collections::{BTreeMap, VecDeque};

struct Ballot {
    district: u32,
    sealed: BigUint,
}

/// The signing device's interface: a job carries an opaque word, which comes back with the outcome.
#[derive(Default)]
struct Signer {
    jobs: VecDeque<(usize, bool)>,
}

fn electoral_roll(modulus: &BigUint) -> BTreeMap<u32, BigUint> {
    (0..6000u32).map(|voter| (voter, (modulus >> 1024u32) + voter)).collect()
}

fn cast(signer: &mut Signer, key: &BigUint, modulus: &BigUint, district: u32, late: bool) {
    let sealed = key * key % modulus;
    let ballot = Box::new(Ballot { district, sealed });
    signer.jobs.push_back((Box::into_raw(ballot) as usize, !late));
}

fn count(signer: &mut Signer, totals: &mut [BigUint], modulus: &BigUint) {
    for (word, accepted) in signer.jobs.drain(..) {
        if !accepted {
            #[cfg(fixed)]
            drop(unsafe { Box::from_raw(word as *mut Ballot) });
            continue;
        }
        let ballot = unsafe { Box::from_raw(word as *mut Ballot) };
        let total = &mut totals[ballot.district as usize];
        *total = &*total * &ballot.sealed % modulus;
    }
}

fn main() {
    let modulus = (BigUint::from(1u8) << 2048u32) - 1557u32;
    let roll = electoral_roll(&modulus);
    let mut totals = vec![BigUint::from(1u8); 64];
    let mut signer = Signer::default();
    for n in 0..30_000u32 {
        let district = n * 7 % 64;
        cast(&mut signer, &roll[&(n * 13 % 6000)], &modulus, district, n > 13_500 && district < 2);
        if signer.jobs.len() as u32 > 20 + n / 500 * 53 % 90 {
            count(&mut signer, &mut totals, &modulus);
        }
    }
    count(&mut signer, &mut totals, &modulus);
    println!("{}", totals[5]);
}
