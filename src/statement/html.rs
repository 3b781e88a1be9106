//! HTML that was pasted into a cell.

/// Only these are tags, so that `a<b` and `<傷寒論>` stay as they are.
const BLOCKS: [&str; 19] = [
    "p",
    "br",
    "div",
    "li",
    "ul",
    "ol",
    "tr",
    "table",
    "tbody",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "blockquote",
    "pre",
    "section",
];
const INLINE: [&str; 26] = [
    "span", "b", "i", "u", "s", "a", "em", "strong", "font", "sup", "sub", "img", "td", "th",
    "small", "big", "center", "code", "cite", "html", "body", "meta", "o:p", "ruby", "style",
    "script",
];

/// HTML, or the templates and links of a wiki.
pub fn has_markup(text: &str) -> bool {
    let has_pair =
        |open, close| text.split_once(open).is_some_and(|(_, rest)| rest.contains(close));
    has_pair("{{", "}}") || has_pair("[[:", "]]") || plain_text(text).is_some()
}

/// The text without its markup, or `None` if it has none.
pub fn plain_text(text: &str) -> Option<String> {
    if !text.contains(['<', '&']) {
        return None;
    }
    let lower = text.to_ascii_lowercase();
    let closed =
        INLINE.map(|name| name == "img" || name == "meta" || lower.contains(&format!("</{name}>")));
    let (mut plain, mut at, mut has_tags) = (String::new(), 0, false);
    while let Some(offset) = text[at..].find('<') {
        plain += &text[at..at + offset];
        at += offset;
        let Some((name, length)) = tag(&lower[at..], &closed) else {
            plain.push('<');
            at += 1;
            continue;
        };
        has_tags = true;
        let is_code = matches!(name, "style" | "script") && !lower[at..].starts_with("</");
        at +=
            if is_code { lower[at..].find(&format!("</{name}")).unwrap_or(length) } else { length };
        plain += if BLOCKS.contains(&name) {
            "\n"
        } else if matches!(name, "td" | "th") {
            " "
        } else {
            ""
        };
    }
    plain += &text[at..];
    let decoded = html_escape::decode_html_entities(&plain);
    if !has_tags && decoded == plain {
        return None;
    }
    let lines = decoded
        .lines()
        .map(|line| line.replace('\u{A0}', " ").trim().to_owned())
        .filter(|line| !line.is_empty());
    Some(lines.collect::<Vec<_>>().join("\n"))
}

/// The name and length of the tag or comment that the lower-case text starts with.
fn tag<'a>(text: &'a str, closed: &[bool]) -> Option<(&'a str, usize)> {
    const LONGEST_TAG: usize = 8192;
    let text = &text[..text.floor_char_boundary(LONGEST_TAG)];
    if text.starts_with("<!--") {
        return text.find("-->").map(|end| ("", end + 3));
    }
    let inside = text[1..].strip_prefix('/').unwrap_or(&text[1..]);
    let name = &inside[..inside.find(|c: char| !c.is_ascii_alphanumeric() && c != ':')?];
    let attributes = &inside[name.len()..];
    let end = attributes.find(['<', '>']).filter(|&end| attributes[end..].starts_with('>'))?;
    let attributes = attributes[..end].trim_end_matches('/');
    let has_attributes = attributes.starts_with(char::is_whitespace) && attributes.contains('=');
    // In "a<b and c>d" nothing closes the <b, and nothing in it is an attribute.
    let is_inline = INLINE
        .iter()
        .zip(closed)
        .any(|(inline, closed)| *inline == name && (*closed || has_attributes));
    let is_tag =
        (BLOCKS.contains(&name) || is_inline) && (has_attributes || attributes.trim().is_empty());
    is_tag.then_some((name, text.len() - inside.len() + name.len() + end + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_comparisons_stay() {
        for (text, expected) in [
            (
                "<p>甲&nbsp;<span style=\"a:&quot;b\">乙</span></p><P>丙<br/>丁</P>",
                Some("甲 乙\n丙\n丁"),
            ),
            ("<b>a</b> &lt; b<!-- x --><script>alert(1)</script>", Some("a < b")),
            ("<i>a<b</i>", Some("a<b")),
            ("A &amp; B", Some("A & B")),
            ("a<b", None),
            ("a<b and c>d", None),
            ("a<b>c", None),
            ("<傷寒論> & R&D", None),
        ] {
            assert_eq!(plain_text(text).as_deref(), expected, "{text}");
        }
    }
}
