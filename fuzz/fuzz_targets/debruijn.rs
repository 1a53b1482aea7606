#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tokam_fuzz::lambda(
    tokam::term::Syntax::DeBruijn,
    bytes
));
