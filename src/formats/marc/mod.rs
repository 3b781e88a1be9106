//! MARC 21 and CNMARC, as ISO 2709 or as XML.
//!
//! A crosswalk sees each MARC field as a field named by its tag. Its refinements are the subfield
//! codes, `ind1` and `ind2`, and `roman-a`, `kana-a` and so on for the readings of subfield `a`.

mod coded_date;
mod encoding;
pub mod iso2709;
mod linked;
mod marc8;

use unicode_normalization::UnicodeNormalization;

use super::{Foreign, SourceRecord, xml::Node};
use crate::{
    message::{Message, msg},
    record::{Field, Finding, FindingKind, Text, Value},
    statement::{is_han, private::PRIVATE},
};

pub const NAMESPACES: [&str; 4] = [
    "http://www.loc.gov/MARC21/slim",
    // Alma writes CNMARC so.
    "http://www.nlc.cn/",
    "info:lc/xmlns/marcxchange-v1",
    "info:lc/xmlns/marcxchange-v2",
];

/// A link of UNIMARC embeds whole fields of the other record, each after a `$1`. The subfields of
/// all but these get names of their own, so that `$a` is its title.
const EMBEDDED_TITLES: [&str; 4] = ["200", "225", "500", "530"];

pub struct Marc {
    leader: String,
    fields: Vec<MarcField>,
}

#[derive(Clone, Default)]
struct MarcField {
    tag: String,
    indicators: [char; 2],
    /// The text of a control field.
    data: String,
    subfields: Vec<(char, String)>,
}

/// UNIMARC has its title in 200, and MARC 21 has no such field.
fn is_unimarc(has_tag: impl Fn(&str) -> bool) -> bool {
    has_tag("200") && !has_tag("245")
}

impl Marc {
    /// `None` for an element that has no MARC fields.
    pub fn from_xml(record: &Node) -> Option<Self> {
        let first = |node: &Node, name| {
            node.attribute(name).and_then(|text| text.chars().next()).unwrap_or(' ')
        };
        let field = |node: &Node| MarcField {
            tag: node.attribute("tag").unwrap_or_default().into(),
            indicators: [first(node, "ind1"), first(node, "ind2")],
            data: if node.child("subfield").is_none() {
                node.all_text().into()
            } else {
                String::new()
            },
            subfields: node
                .named("subfield")
                .map(|subfield| (first(subfield, "code"), subfield.all_text().into_owned()))
                .collect(),
        };
        let fields: Vec<_> =
            record.named("controlfield").chain(record.named("datafield")).map(field).collect();
        let leader = record.child("leader").map(|leader| leader.text.clone()).unwrap_or_default();
        (!fields.is_empty()).then_some(Self { leader, fields })
    }

    pub(super) fn fill(self, record: &mut SourceRecord) -> Result<(), Message> {
        let has = |tag: &str| self.fields.iter().any(|field| field.tag == tag);
        let is_unimarc = is_unimarc(has);
        // In CNMARC, u is a rubbing.
        let is_of_other = match self.leader.get(6..7) {
            Some("x" | "y" | "z") => true,
            Some("u" | "v") => !is_unimarc,
            _ => false,
        };
        if is_of_other && (has("004") || !has("245")) {
            return Err(msg!("marc-not-bibliographic"));
        }
        let id = self
            .fields
            .iter()
            .find(|field| field.tag == "001")
            .and_then(|field| Text::new(&field.data));
        record.id = record.id.take().or(id.map(|id| id.to_string()));
        if self.leader.get(5..6) == Some("d") {
            let message = msg!("marc-marked-deleted");
            record.findings.push(Finding::new(FindingKind::MarkedAsDeleted, "leader", message));
        }
        // Lengths and the character coding are about the file, not the book.
        let leader = Text::new(&format!(
            "#####{}",
            self.leader.get(5..8).unwrap_or_default().replace(' ', "#")
        ));
        let mut fields = vec![Field::new("leader", leader.map(Value::new))];
        record.hidden =
            Some(record.hidden == Some(true) || self.fields.iter().any(MarcField::suppresses));
        let is_from_folio = self.fields.iter().any(|field| {
            field.tag == "999" && field.indicators == ['f'; 2] && field.subfield('t').is_some()
        });
        for (field, readings) in linked::pair(self.fields) {
            let Some(read) = field.to_field(&readings, is_unimarc, record)? else { continue };
            // Elsewhere, $t is the number of the copy.
            let is_suppressed = is_from_folio
                && ["852", "856"].contains(&field.tag.as_str())
                && field.subfield('t') == Some("1");
            let is_private = !is_unimarc
                && PRIVATE.private_notes.contains(&field.tag)
                && field.indicators[0] != '1';
            if is_private && field.indicators[0] != '0' {
                let message = msg!("marc-note-private", tag = field.tag);
                record.findings.push(Finding::new(FindingKind::KeptAsLocal, &field.tag, message));
            }
            if is_private || is_suppressed {
                record.keep_local("marc21", &read, |_| true);
            } else {
                fields.push(read);
            }
        }
        let foreign = Foreign { format: if is_unimarc { "cnmarc" } else { "marc21" }, fields };
        record.findings.extend(coded_date::disagreement(&foreign));
        record.foreign = Some(foreign);
        Ok(())
    }
}

impl MarcField {
    fn subfield(&self, code: char) -> Option<&str> {
        self.subfields.iter().find(|(own, _)| *own == code).map(|(_, text)| text.trim())
    }

    fn suppresses(&self) -> bool {
        self.tag.as_str() >= "9"
            && self.subfields.iter().any(|(code, text)| {
                PRIVATE
                    .suppression
                    .iter()
                    .any(|flag| flag.is_set_by(&self.tag, self.indicators, *code, text))
            })
    }
    fn to_field(
        &self,
        readings: &[(&str, Self)],
        is_unimarc: bool,
        record: &mut SourceRecord,
    ) -> Result<Option<Field>, Message> {
        let mut value = |raw: &str| {
            if raw.contains(marc8::UNKNOWN) {
                let message = msg!("marc-bytes-removed", tag = self.tag);
                record.findings.push(Finding::new(
                    FindingKind::RemovedCharacters,
                    &self.tag,
                    message,
                ));
            }
            // The rest are marks around words that do not sort.
            let raw = raw.replace([marc8::UNKNOWN, '\u{88}', '\u{89}', '\u{98}', '\u{9C}'], "");
            let raw = without_sorting_marks(&raw).unwrap_or(raw);
            Ok::<_, Message>(record.text(&self.tag, &composed(&raw))?.map(Value::new))
        };
        // Positions count in these, so blanks must survive trimming.
        let is_coded = ["006", "007", "008"].contains(&self.tag.as_str());
        let mut field = Field::new(
            &self.tag,
            value(&if is_coded { self.data.replace(' ', "#") } else { self.data.clone() })?,
        );
        let (mut previous, mut embedded) = ('a', "");
        for (code, text) in self.subfields.iter().filter(|(code, _)| *code != '6') {
            if is_unimarc && *code == '1' && self.tag.starts_with('4') {
                embedded =
                    text.get(..3).filter(|tag| !EMBEDDED_TITLES.contains(tag)).unwrap_or_default();
            }
            // CNMARC has the pinyin of $a in $9 or $A, and that of $e in $E.
            let name = match code {
                _ if *code != '1' && !embedded.is_empty() => format!("{embedded}-{code}"),
                // Koha has the number of an authority record there.
                '9' if text.bytes().all(|byte| byte.is_ascii_digit()) => code.to_string(),
                '9' if is_unimarc
                    && self.tag.starts_with('7')
                    && ("f4".contains(previous) || (previous == 'c' && text.contains(' '))) =>
                {
                    "roman-a".into()
                }
                '9' if is_unimarc => format!("roman-{previous}"),
                'A'..='Z' if is_unimarc => format!("roman-{}", code.to_ascii_lowercase()),
                _ => {
                    previous = *code;
                    code.to_string()
                }
            };
            let is_coded = is_unimarc && self.tag == "100";
            field.parts.extend(
                value(&if is_coded { text.replace(' ', "#") } else { text.clone() })?
                    .map(|value| (name.into(), value)),
            );
        }
        for (script, reading) in readings {
            for (code, text) in
                reading.subfields.iter().filter(|(code, _)| code.is_ascii_alphabetic())
            {
                field
                    .parts
                    .extend(value(text)?.map(|value| (format!("{script}-{code}").into(), value)));
            }
        }
        if field.is_empty() {
            return Ok(None);
        }
        for (name, indicator) in
            ["ind1", "ind2"].into_iter().zip(self.indicators).filter(|_| !self.subfields.is_empty())
        {
            field.parts.extend(
                Text::new(&indicator.to_string()).map(|text| (name.into(), Value::new(text))),
            );
        }
        Ok(Some(field))
    }
}

/// German libraries write `<<Die>> Klassiker`. In Chinese records, the same signs enclose a title.
fn without_sorting_marks(text: &str) -> Option<String> {
    let (article, rest) = text.strip_prefix("<<")?.split_once(">>")?;
    (article.len() <= 5 && article.is_ascii()).then(|| [article, rest].concat())
}

/// MARC keeps accents apart from their letters. They are joined, and ideographs are left alone.
fn composed(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_han) {
        let letters = piece.strip_suffix(is_han).unwrap_or(piece);
        out.extend(letters.nfc().chain(piece[letters.len()..].chars()));
    }
    out
}
