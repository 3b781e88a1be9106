//! A harvester that keeps a mirror ends with exactly the repository's records.

use std::{collections::BTreeMap, sync::atomic::Ordering::SeqCst};

use proptest::{prelude::*, test_runner::RngSeed};

use super::{Fixture, Provider};
use crate::formats::xml::Node;

#[derive(Clone, Debug)]
enum Step {
    /// Ids, each with a version of its title and of its place, which only `tcm` shows.
    Import(BTreeMap<u8, (u8, u8)>),
    Delete(u8),
    Wait(i64),
    Page,
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        3 => proptest::collection::btree_map(0..12_u8, (0..3_u8, 0..2_u8), 1..6).prop_map(Step::Import),
        2 => (0..12_u8).prop_map(Step::Delete),
        3 => prop_oneof![Just(1), Just(2), Just(86_400)].prop_map(Step::Wait),
        8 => Just(Step::Page),
    ]
}

struct Harvester {
    arguments: &'static str,
    /// Whether the next `from` is the first page's `responseDate` or the last one's.
    takes_first_date: bool,
    from: String,
    token: Option<String>,
    mirror: BTreeMap<String, String>,
}

fn text_of(node: &Node) -> String {
    node.children.iter().fold(node.text.clone(), |text, child| text + &text_of(child))
}

impl Harvester {
    fn fetch_page(&mut self, provider: &Provider) {
        let response = provider.get(&match &self.token {
            Some(token) => format!("verb=ListRecords&resumptionToken={token}"),
            None => format!("verb=ListRecords&{}&from={}", self.arguments, self.from),
        });
        assert!(matches!(response.error(), None | Some("noRecordsMatch" | "noSetHierarchy")));
        for (record, identifier) in
            response.body().named("record").zip(response.headers("identifier"))
        {
            let id = identifier.trim_start_matches("oai:x.org:").to_owned();
            match record.child("metadata") {
                Some(metadata) => self.mirror.insert(id, text_of(metadata)),
                None => self.mirror.remove(&id),
            };
        }
        if self.token.is_none() || !self.takes_first_date {
            self.from = response.date().into();
        }
        self.token = response.token().map(String::from);
    }

    fn finish_harvest(&mut self, provider: &Provider) {
        self.fetch_page(provider);
        while self.token.is_some() {
            self.fetch_page(provider);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(17948), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_incremental_mirror_ends_exact(steps in proptest::collection::vec(step(), 20..70), page_size in 1..4_usize) {
        let fixture = Fixture::new(page_size);
        let provider = fixture.provider();
        let kinds = [("metadataPrefix=oai_dc", true), ("metadataPrefix=tcm", false), ("metadataPrefix=tcm&set=all", true)];
        let mut harvesters = kinds.map(|(arguments, takes_first_date)| {
            Harvester { arguments, takes_first_date, from: "1970-01-01".into(), token: None, mirror: BTreeMap::new() }
        });
        let mut expected = BTreeMap::new();
        for step in steps {
            match step {
                Step::Import(rows) => {
                    let lines = rows.iter().map(|(id, (title, place))| format!("{id},T{title},P{place},all:{title}\n"));
                    fixture.import(&format!("id,title,placeOfPrinting,set\n{}", lines.collect::<String>()));
                    expected.extend(rows.into_iter().map(|(id, versions)| (id.to_string(), versions)));
                }
                Step::Delete(id) => {
                    fixture.delete(&id.to_string());
                    expected.remove(&id.to_string());
                }
                Step::Wait(seconds) => _ = fixture.time.fetch_add(seconds, SeqCst),
                Step::Page => harvesters.iter_mut().for_each(|harvester| harvester.fetch_page(&provider)),
            }
        }
        for harvester in &mut harvesters {
            harvester.finish_harvest(&provider);
            harvester.finish_harvest(&provider);
            let shown = |id: &String, &(title, place): &(u8, u8)| match harvester.arguments.contains("tcm") {
                true => format!("T{title}P{place}"),
                false => format!("T{title}Texthttp://x.org/records/{id}"),
            };
            let expected: BTreeMap<_, _> = expected.iter().map(|(id, versions)| (id.clone(), shown(id, versions))).collect();
            prop_assert_eq!(&harvester.mirror, &expected);

            // The tallies have followed every write.
            let mut page = provider.get(&format!("verb=ListRecords&{}", harvester.arguments));
            let announced = page.body().child("resumptionToken").map(|token| token.attribute("completeListSize").unwrap().to_owned());
            let mut length = page.headers("identifier").len();
            while let Some(token) = page.token() {
                page = provider.get(&format!("verb=ListRecords&resumptionToken={token}"));
                length += page.headers("identifier").len();
            }
            prop_assert!(announced.is_none_or(|announced| announced == length.to_string()));
        }
    }
}
