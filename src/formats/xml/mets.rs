//! METS, which describes a book's chapters, its microfilm and its files beside the book.

use foldhash::HashMap;

use super::Node;

pub const METS: &str = "http://www.loc.gov/METS/";

/// The description of each outermost part of the structure that has one. With no such part, all.
pub fn descriptions(mets: &Node, is_record: impl Fn(&Node) -> bool) -> Vec<&Node> {
    let record_in = |section| {
        let data = Node::child(section, "mdWrap")?.child("xmlData")?;
        let wrapped = data.children.iter().flat_map(|child| &child.children);
        data.children.iter().chain(wrapped).find(|node| is_record(node))
    };
    let sections: HashMap<_, _> = mets
        .named("dmdSec")
        .filter_map(|section| Some((section.attribute("ID")?, record_in(section)?)))
        .collect();
    let of_structure = |map| Some(outermost(map, &sections)).filter(|found| !found.is_empty());
    let all = || mets.named("dmdSec").filter_map(record_in).collect();
    mets.named("structMap").find_map(of_structure).unwrap_or_else(all)
}

fn outermost<'a>(whole: &Node, sections: &HashMap<&str, &'a Node>) -> Vec<&'a Node> {
    let of_part = |part: &Node| {
        let mut ids = part.attribute("DMDID").unwrap_or_default().split_whitespace();
        ids.find_map(|id| sections.get(id))
            .map_or_else(|| outermost(part, sections), |record| vec![*record])
    };
    whole.named("div").flat_map(of_part).collect()
}
