//! Text inside SVG, HTML and scripts.

/// `text` as character data or as the value of a quoted attribute. Characters that XML forbids
/// even when escaped become U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            '\n' | '\t' => out.push(c),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.push('\u{fffd}'),
            _ => out.push(c),
        }
    }
    out
}

/// `text` with the chosen characters spelt as JSON and JavaScript do.
pub(crate) fn script_escaped(text: &str, chosen: impl Fn(char) -> bool) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match chosen(c) {
            true => out.extend(c.encode_utf16(&mut [0; 2]).iter().map(|u| format!("\\u{u:04x}"))),
            false => out.push(c),
        }
    }
    out
}

/// `markup` with a reference for each character that is not ASCII.
pub(crate) fn in_ascii(markup: &str) -> String {
    let mut out = String::with_capacity(markup.len());
    for c in markup.chars() {
        if c.is_ascii() { out.push(c) } else { out += &format!("&#{};", u32::from(c)) }
    }
    out
}
