//! Merges suppliers' price lists into one catalogue.
mod catalogue;
mod intake;

use std::fmt::Write;

fn scramble(n: u64) -> u64 {
    let n = (n ^ n >> 15).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (n ^ n >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 24
}

fn download(upload: u64) -> (String, String) {
    let url = format!("https://supplier{}.example/prices.csv?signature={upload:0>280}", upload % 30);
    let mut body = String::new();
    for line in 0..10 + scramble(upload) % 90 {
        let n = scramble(upload << 8 | line);
        let price = if n % 23 == 0 { "on request".into() } else { (n % 9000).to_string() };
        writeln!(body, "SKU-{0},Stainless steel fastener with washer; pack {0},{price}", n % 6007).unwrap();
    }
    (url, body)
}

fn main() {
    let mut catalogue = catalogue::Catalogue::default();
    let mut intake = intake::Intake::default();
    for upload in 1..=1100 {
        let (url, body) = download(upload);
        intake.absorb(&url, &body, &mut catalogue);
        if upload % 130 == 0 {
            intake.report();
            println!("{} bytes exported", catalogue.export().len());
        }
    }
}
