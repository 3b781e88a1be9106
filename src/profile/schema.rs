//! The two XML schemas of a profile: one for names and structure, one that adds obligations and counts.

use super::{Kind, Profile, Term};
use crate::record::xml::{DECLARATION, WriteXml};

const VALUE_TYPES: &str = r#"  <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/03/xml.xsd"/>
  <xs:simpleType name="text">
    <xs:restriction base="xs:string"><xs:minLength value="1"/></xs:restriction>
  </xs:simpleType>
  <xs:simpleType name="isoDate">
    <xs:annotation><xs:documentation>An ISO 8601 year, month or day. 1 BCE is year 0000.</xs:documentation></xs:annotation>
    <xs:restriction base="xs:string"><xs:pattern value="-?[0-9]{4}(-[0-9]{2}){0,2}"/></xs:restriction>
  </xs:simpleType>
  <xs:complexType name="value">
    <xs:annotation><xs:documentation>The cataloguer's text. start and end give the dates that it names, ref the id of a related record; derived marks text that the program supplied.</xs:documentation></xs:annotation>
    <xs:simpleContent>
      <xs:extension base="text">
        <xs:attribute ref="xml:lang"/>
        <xs:attribute name="scheme" type="text"/>
        <xs:attribute name="start" type="isoDate"/>
        <xs:attribute name="end" type="isoDate"/>
        <xs:attribute name="ref" type="text"/>
        <xs:attribute name="derived" type="xs:boolean"/>
      </xs:extension>
    </xs:simpleContent>
  </xs:complexType>
"#;

/// The file name and the text of each schema of each profile.
pub fn schemas() -> impl Iterator<Item = (String, String)> {
    Profile::all().iter().flat_map(|profile| {
        [(false, ""), (true, "-strict")].map(|(strict, suffix)| {
            let schema = Schema { profile, strict, out: String::new(), depth: 0 };
            (format!("{}{suffix}.xsd", profile.name), schema.write())
        })
    })
}

struct Schema<'a> {
    profile: &'a Profile,
    strict: bool,
    out: String,
    depth: usize,
}

impl Schema<'_> {
    fn write(mut self) -> String {
        let Profile { namespace, standard, .. } = self.profile;
        self.out.raw(DECLARATION).raw("<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\"");
        self.out.attribute("xmlns", namespace).attribute("targetNamespace", namespace);
        self.out.raw(" elementFormDefault=\"qualified\">\n");
        self.depth = 1;
        let scope = if self.strict {
            "with its obligations and counts"
        } else {
            "names and structure only"
        };
        self.document(&format!("Records of {standard}: {scope}."));
        self.out.raw(VALUE_TYPES);
        self.nest("xs:element name=\"record\"", |schema| {
            schema.nest("xs:complexType", |schema| {
                schema.nest("xs:sequence", Self::record_content);
                schema.line("<xs:attribute name=\"id\" type=\"text\"/>");
            });
        });
        self.out + "</xs:schema>\n"
    }

    fn record_content(&mut self) {
        let profile = self.profile;
        for section in &profile.sections {
            let elements = profile
                .frozen_elements()
                .filter(|term| term.section.as_ref() == Some(&section.name));
            let needed = u8::from(elements.clone().any(|element| self.needs(element)));
            self.nest(
                &format!("xs:element name=\"{}\" minOccurs=\"{needed}\"", section.name),
                |schema| {
                    schema.document(&section.label.join(" / "));
                    schema.nest("xs:complexType", |schema| {
                        schema.nest("xs:sequence", |schema| {
                            elements.for_each(|term| schema.element(term))
                        });
                    });
                },
            );
        }
        for element in profile.frozen_elements().filter(|element| element.section.is_none()) {
            self.element(element);
        }
    }

    fn needs(&self, term: &Term) -> bool {
        term.is_mandatory() && (self.strict || term.kind == Kind::Title)
    }

    fn occurs(&self, term: &Term, needed: bool) -> String {
        let most = if self.strict && !term.repeatable { "1" } else { "unbounded" };
        format!("name=\"{}\" minOccurs=\"{}\" maxOccurs=\"{most}\"", term.name, u8::from(needed))
    }

    fn element(&mut self, element: &Term) {
        self.nest(&format!("xs:element {}", self.occurs(element, self.needs(element))), |schema| {
            schema.describe(element);
            schema.nest("xs:complexType", |schema| schema.element_content(element));
        });
    }

    fn element_content(&mut self, element: &Term) {
        let refinements = element.refinements.as_slice();
        let needs_value = refinements.is_empty() || (self.strict && element.kind == Kind::Title);
        let with_value = |schema: &mut Self, needed: bool| {
            schema.nest("xs:sequence", |schema| {
                let least = u8::from(needed);
                schema.line(&format!(
                    "<xs:element name=\"value\" type=\"value\" minOccurs=\"{least}\"/>"
                ));
                refinements
                    .iter()
                    .for_each(|term| schema.refinement(term, schema.needs(term), true));
            });
        };
        let may_be_empty = !needs_value && !refinements.iter().any(|term| self.needs(term));
        if !(may_be_empty && self.needs(element) && self.strict) {
            return with_value(self, needs_value);
        }
        // XML Schema 1.0 says "at least one child" only by listing which child comes first.
        self.nest("xs:choice", |schema| {
            with_value(schema, true);
            for first in 0..refinements.len() {
                schema.nest("xs:sequence", |schema| {
                    for (index, term) in refinements.iter().enumerate().skip(first) {
                        schema.refinement(term, index == first, false);
                    }
                });
            }
        });
    }

    fn refinement(&mut self, term: &Term, needed: bool, described: bool) {
        let tag = format!("xs:element {} type=\"value\"", self.occurs(term, needed));
        if described {
            self.nest(&tag, |schema| schema.describe(term));
        } else {
            self.line(&format!("<{tag}/>"));
        }
    }

    fn describe(&mut self, term: &Term) {
        let mut text = format!(
            "{}, {}. {}",
            term.label.join(" / "),
            self.profile.cite(term).english(),
            term.help[0]
        );
        if !term.schemes.is_empty() {
            text += &format!(" Schemes: {}.", term.schemes.join(", "));
        }
        self.document(&text);
    }

    fn document(&mut self, text: &str) {
        let mut markup = String::new();
        markup.open("xs:annotation").leaf("xs:documentation", text).close("xs:annotation");
        self.line(&markup);
    }

    fn nest(&mut self, tag: &str, content: impl FnOnce(&mut Self)) {
        self.line(&format!("<{tag}>"));
        self.depth += 1;
        content(self);
        self.depth -= 1;
        self.line(&format!("</{}>", tag.split(' ').next().unwrap_or_default()));
    }

    fn line(&mut self, markup: &str) {
        self.out.raw(&"  ".repeat(self.depth)).raw(markup).raw("\n");
    }
}
