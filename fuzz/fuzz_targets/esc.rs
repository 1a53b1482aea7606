#![no_main]

use tokam::esc;
use tokam::source::Source;
use tokam_fuzz::{limits, shown};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = shown(Source::decode("fuzz", bytes.to_vec())) else { return };
    for term in esc::parse(&source).take(8).filter_map(shown) {
        for text in [format!("{term}"), format!("{term:#}")] {
            assert_eq!(text.parse().ok().as_ref(), Some(&term), "{text}");
        }
        let typed = shown(esc::principal_sequent(&term, &limits())).is_some();
        let report = esc::sesame(&term, &limits());
        assert!(!typed || report.clash.is_none(), "a typed term never clashes");
        assert!(report.result.is_none_or(|result| result.is_cut_free()));
    }
});
