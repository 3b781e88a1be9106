//! METS, which describes a book's chapters, its microfilm and its files beside the book.

use foldhash::{HashMap, HashSet};

use super::Node;

pub const METS: &str = "http://www.loc.gov/METS/";

/// The descriptions that are not of a part of something else which is described.
pub fn descriptions(mets: &Node, is_record: impl Fn(&Node) -> bool) -> Vec<&Node> {
    let record_in = |section| {
        let data = Node::child(section, "mdWrap")?.child("xmlData")?;
        let wrapped = data.children.iter().flat_map(|child| &child.children);
        let record = data.children.iter().chain(wrapped).find(|node| is_record(node))?;
        Some((section.attribute("ID").unwrap_or_default(), record))
    };
    let sections = || mets.named("dmdSec").filter_map(record_in);
    let mut structure = Structure { sections: sections().collect(), ..Structure::default() };
    mets.named("structMap").for_each(|map| structure.visit(map, false));
    let Structure { wholes, others, .. } = structure;
    let is_book = |id: &str| wholes.contains(id) || !others.contains(id);
    sections().filter(|(id, _)| is_book(id)).map(|(_, record)| record).collect()
}

#[derive(Default)]
struct Structure<'a> {
    sections: HashMap<&'a str, &'a Node>,
    wholes: HashSet<&'a str>,
    /// Parts, and descriptions of a whole in a second format.
    others: HashSet<&'a str>,
}

impl<'a> Structure<'a> {
    fn visit(&mut self, parent: &'a Node, is_in_book: bool) {
        for part in parent.named("div") {
            let ids = part.attribute("DMDID").unwrap_or_default().split_whitespace();
            let mut format = None;
            for (id, record) in ids.filter_map(|id| Some((id, self.sections.get(id)?))) {
                let is_whole =
                    !is_in_book && *format.get_or_insert(&record.namespace) == record.namespace;
                if is_whole { &mut self.wholes } else { &mut self.others }.insert(id);
            }
            let is_collection =
                part.attribute("TYPE").is_some_and(|kind| kind.eq_ignore_ascii_case("collection"));
            let is_book = format.is_some() && !is_collection;
            self.visit(part, is_in_book || is_book);
        }
    }
}
