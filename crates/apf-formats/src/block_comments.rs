//! `/* */` and `<!-- -->`, rewritten so that the readers of lines need not know of them.

use std::borrow::Cow;

use crate::mark;

/// A line that is all comment becomes one in `//`, as a blank one is a row of a picture. Any other
/// is blanked out, which leaves every character outside a comment in its line and column.
pub(crate) fn flatten(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text);
    for (open, close) in [("/*", "*/"), ("<!--", "-->")] {
        let (mut kept, mut rest) = (String::new(), &*text);
        while let Some(start) = opening(rest, [open, close])
            && let Some((inside, after)) = rest[start + open.len()..].split_once(close)
        {
            kept.push_str(&rest[..start]);
            let ends_line =
                after.trim_start_matches([' ', '\t']).chars().next().is_none_or(|c| c == '\n');
            let block = rest[start..rest.len() - after.len()].split('\n');
            let mut lines = block.zip(inside.split('\n')).peekable();
            while let Some((line, words)) = lines.next() {
                let goes_on = lines.peek().is_some();
                if (goes_on || ends_line) && starts_line(&kept) {
                    kept.extend(["// ", words.trim_start_matches([' ', '*'])]);
                } else {
                    kept.extend(line.chars().map(|_| ' '));
                }
                kept.extend(goes_on.then_some('\n'));
            }
            rest = after;
        }
        if !kept.is_empty() {
            text = Cow::Owned(kept + rest);
        }
    }
    text
}

fn starts_line(before: &str) -> bool {
    before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n')
}

/// A path such as `runs/*` opens no block, and one within a comment cannot outlast its line.
fn opening(text: &str, [open, close]: [&str; 2]) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find(open)?;
        if text[..at].ends_with(|c: char| c.is_alphabetic() || c == '.') {
            from = at + open.len();
            continue;
        }
        let mut ends = text[at..].char_indices();
        let (length, end) =
            ends.find(|&(index, c)| c == '\n' || text[at + index..].starts_with(close))?;
        if end != '\n' {
            return Some(at);
        }
        let before = text[..at].rsplit('\n').next().unwrap_or_default().trim();
        let is_row = before.len() > 1 && before.split([',', ';', '\t']).all(mark::is_drawn);
        let is_comment = ["#", "%", "!", "//"].iter().any(|marker| before.contains(marker))
            || before.starts_with("--")
            || before.starts_with("; ");
        if is_row || !is_comment {
            return Some(at);
        }
        from = at + length;
    }
}
