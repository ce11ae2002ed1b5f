//! Files as users have them.

mod adm_writing;
mod equaliser;
mod layout;
mod programme;
mod text;
mod wav;

/// `text` in each encoding that is read, with each kind of line end.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for (mark, padding) in [("", ""), ("\u{feff}", ""), ("", "\0\0\0"), ("\u{feff}", "\u{1a}")] {
            let text = format!("{mark}{}{padding}", text.replace('\n', line_end));
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(text.into_bytes());
        }
    }
    all
}
