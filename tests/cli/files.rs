//! Files as people save them.

use crate::support::tokam;

/// `text` in every form that should read the same.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let mut variants = vec![
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into_bytes(),
        text.trim_end().into(),
    ];
    let spellings =
        [("\n", "\r\n"), ("\n", "\r"), (" ", "\t"), (" ", "\u{a0}"), ("é", "e\u{301}"), ("λ", "𝜆")];
    variants.extend(spellings.map(|(plain, other)| text.replace(plain, other).into_bytes()));
    // Windows-1252 has no λ, and agrees with Unicode on é.
    variants.extend(
        text.replace('λ', "\\").chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<u8>>>(),
    );
    variants
}

fn assert_variants_agree(args: &[&str], text: &str) {
    let clean = tokam(args, text);
    assert_eq!(clean.code, 0, "{clean:?}");
    for variant in variants(text) {
        let ran = tokam(args, &variant);
        assert_eq!((ran.code, &ran.stdout), (0, &clean.stdout), "{variant:?}: {}", ran.stderr);
    }
}

#[test]
fn lambda_terms_read_the_same_however_they_are_saved() {
    assert_variants_agree(&["print"], "-- café\ndouble = λé. é é\ndouble\n  (λx. x)\nK\n");
    assert_eq!(tokam(&["print"], "𝜆𝑥₁.𝑥₁ 𝑦′").stdout, "λx₁.x₁ y'\n");
}

#[test]
fn esc_terms_read_the_same_however_they_are_saved() {
    assert_variants_agree(
        &["esc", "run", "--format", "json"],
        "-- café\n[!λm1.m1 -> e1]\n  [e1?m2] m2\nλm.m\n",
    );
}

#[test]
fn derivations_read_the_same_however_they_are_saved() {
    let saved = tokam(&["type", "--format", "json"], r"(\é.é é) (\y.y)").stdout;
    assert_variants_agree(&["verify"], &saved.replace(",\"", ",\n \""));
}

#[test]
fn what_is_not_a_program_gets_its_own_message() {
    for command in [&["compare"][..], &["esc", "run"], &["verify"]] {
        for (file, bytes, message) in [
            ("-", &b" \n"[..], "is empty"),
            ("-", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01", "binary file"),
            ("-", b"\xce\xbbx.caf\xe9", "mixes encodings"),
            ("examples", b"", "is a folder"),
            ("missing.lam", b"", "no file called missing.lam"),
        ] {
            let ran = tokam(&[command, &[file]].concat(), bytes);
            assert!(ran.code == 1 && ran.stderr.contains(message), "{command:?}: {ran:?}");
        }
    }
    assert!(tokam(&["compare"], "-- nothing\nx = I").stderr.contains("there is no term"));
}
