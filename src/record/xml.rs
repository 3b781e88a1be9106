//! Writing XML into a string. Callers pass text that came from a [`super::Text`] or is their own.

use quick_xml::escape::partial_escape;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
pub const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub trait WriteXml {
    fn raw(&mut self, markup: &str) -> &mut Self;

    fn text(&mut self, text: &str) -> &mut Self {
        // With no branch, this looks at many bytes at once.
        let needs_escape = text
            .bytes()
            .fold(false, |found, byte| found | matches!(byte, b'<' | b'>' | b'&' | b'\r'));
        if needs_escape { self.raw(&partial_escape(text)) } else { self.raw(text) }
    }

    /// Writes ` name="value"`.
    fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"");
        let mut value = partial_escape(value);
        // A parser reads a literal tab or line break in an attribute as a space.
        if value.bytes().any(|byte| matches!(byte, b'"' | b'\t' | b'\n')) {
            value =
                value.replace('"', "&quot;").replace('\t', "&#9;").replace('\n', "&#10;").into();
        }
        self.raw(&value).raw("\"")
    }

    /// Writes the attributes that tie a root element to its schema.
    fn schema_location(&mut self, namespace: &str, schema: &str) -> &mut Self {
        self.attribute("xmlns:xsi", XSI)
            .attribute("xsi:schemaLocation", &format!("{namespace} {schema}"))
    }

    fn open(&mut self, name: &str) -> &mut Self {
        self.raw("<").raw(name).raw(">")
    }

    fn close(&mut self, name: &str) -> &mut Self {
        self.raw("</").raw(name).raw(">")
    }

    fn leaf(&mut self, name: &str, text: &str) -> &mut Self {
        self.open(name).text(text).close(name)
    }
}

impl WriteXml for String {
    fn raw(&mut self, markup: &str) -> &mut Self {
        self.push_str(markup);
        self
    }
}

impl WriteXml for Vec<u8> {
    fn raw(&mut self, markup: &str) -> &mut Self {
        self.extend_from_slice(markup.as_bytes());
        self
    }
}
