#![no_main]

use tokam::source::Source;
use tokam_fuzz::{limits, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = shown(Source::decode("fuzz", bytes.to_vec())) else { return };
    shown(tokam::types::verify(source.text(), &limits()));
});
