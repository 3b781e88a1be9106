//! The area of a card that describes the copy: `線裝四冊(一函) : 圖 ; 26cm`.

use super::{Card, Part, binding, is_extent, is_size};

/// `None` if it is another area.
pub fn read(area: &str) -> Option<Card> {
    let binding = binding(area);
    let parts = area[binding.len()..].split([';', '；', ':', '：', '，']).map(str::trim);
    (!binding.is_empty() || parts.clone().next().is_some_and(is_extent)).then_some(())?;
    let measures = parts.flat_map(|text| {
        // What follows a measure may say anything of the copy.
        let (part, end) = match text {
            // How many sets the library has is no extent.
            _ if text.starts_with("馆藏") && !text.contains('册') => (Part::Note, None),
            _ if is_extent(text) && !text.starts_with('共') && is_balanced(text) => {
                (Part::Extent, remark_in(text))
            }
            _ if is_size(text) => (Part::Size, text.find(" + ")),
            _ => (Part::Note, None),
        };
        let (measure, note) = text.split_at(end.unwrap_or(text.len()));
        [(part, measure.trim_end().into()), (Part::Note, note.into())]
    });
    Some([(Part::Binding, binding.into())].into_iter().chain(measures).collect())
}

fn is_balanced(text: &str) -> bool {
    text.matches(['(', '（']).count() == text.matches([')', '）']).count()
}

/// A bracket of counts is none: `四册(一函)`, `2冊([32], 1600面)`.
fn remark_in(extent: &str) -> Option<usize> {
    let is_remark = |&at: &usize| {
        let inner = extent[at..].trim_start_matches(['(', '（']).split([')', '）']).next();
        !inner.is_some_and(is_extent)
    };
    extent.match_indices(['(', '（']).map(|(at, _)| at).find(is_remark)
}
