//! How many records each format does not offer, and for want of what.

use serde::Serialize;

use super::Publication;
use crate::{mapping::Need, store::Shape};

#[derive(Serialize)]
pub struct HeldBack {
    pub format: String,
    pub records: i64,
    /// A record may lack several.
    pub lacking: Vec<Lacking>,
}

#[derive(Serialize)]
pub struct Lacking {
    #[serde(flatten)]
    pub need: Need,
    pub records: i64,
}

impl Publication {
    /// Only the formats that hold any back.
    pub fn held_back(&self, shapes: &[(i64, Shape, i64)]) -> Vec<HeldBack> {
        let all = self.formats.iter().map(|format| {
            let count = |need| {
                let held =
                    shapes.iter().filter(|(_, shape, _)| shape.is_held_back(&format.prefix, need));
                held.map(|(.., records)| records).sum()
            };
            let lacking = format
                .needs
                .iter()
                .map(|need| Lacking { need: need.clone(), records: count(Some(&need.name)) });
            HeldBack {
                format: format.prefix.clone(),
                records: count(None),
                lacking: lacking.filter(|lacking| lacking.records > 0).collect(),
            }
        });
        all.filter(|held| held.records > 0).collect()
    }
}
