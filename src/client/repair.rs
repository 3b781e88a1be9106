//! Makes a provider's XML parse where only its characters are at fault.

use std::fmt::Write;

use encoding_rs::UTF_8;

use crate::formats::declared_encoding;

/// A control character, which the import then removes and reports.
const SUBSTITUTE: &str = "\u{1A}";

pub fn repaired(bytes: &[u8]) -> String {
    let encoding = declared_encoding(bytes).ok().flatten().unwrap_or(UTF_8);
    let (text, _, has_bad_bytes) = encoding.decode(bytes);
    let text = if has_bad_bytes {
        text.replace(char::REPLACEMENT_CHARACTER, SUBSTITUTE).into()
    } else {
        text
    };
    let (mut out, mut rest) = (String::with_capacity(text.len()), text.as_ref());
    while let Some((outside, after)) = rest.split_once("<![CDATA[") {
        let (inside, later) = after.split_once("]]>").unwrap_or((after, ""));
        mend_references(outside, &mut out);
        out.extend(["<![CDATA[", inside, "]]>"]);
        rest = later;
    }
    mend_references(rest, &mut out);
    out
}

fn mend_references(text: &str, out: &mut String) {
    const LONGEST_REFERENCE: usize = 12;
    let mut pieces = text.split('&');
    out.extend(pieces.next());
    for piece in pieces {
        let Some((name, rest)) =
            piece.split_once(';').filter(|(name, _)| name.len() <= LONGEST_REFERENCE)
        else {
            out.extend(["&amp;", piece]);
            continue;
        };
        let code = name.strip_prefix('#').and_then(|code| {
            code.strip_prefix(['x', 'X'])
                .map_or_else(|| code.parse(), |hex| u32::from_str_radix(hex, 16))
                .ok()
        });
        let reference = format!("&{name};");
        // An HTML entity becomes its character, and what is no entity stays as the text that it is.
        match code.map(|code| char::from_u32(code).filter(|&c| c != '\0')) {
            Some(None) => out.push_str(SUBSTITUTE),
            Some(Some(c)) => _ = write!(out, "&#{};", u32::from(c)),
            None => out.push_str(&quick_xml::escape::escape(html_escape::decode_html_entities(
                &reference,
            ))),
        }
        out.push_str(rest);
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::xml::Node;

    #[test]
    fn bad_characters_do_not_cost_the_page() {
        let bytes = b"<a>R&D &amp; &eacute;&nbsp;&#x672C;&#0;&#xD800;\xFF&x; <![CDATA[&amp;]]></a>";
        assert_eq!(
            Node::parse(&super::repaired(bytes)).unwrap().text,
            "R&D & \u{E9}\u{A0}本\u{1A}\u{1A}\u{1A}&x; &amp;"
        );
    }
}
