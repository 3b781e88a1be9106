use crate::support::Repo;

const CSV: &str = "id,title,creator,dynasty,school,institution,obtainWay,collectionNumber,secret\n\
    1,本草綱目,李時珍,明,傷寒派,East Library,價三百元,善1,地庫\n\
    2,傷寒論,張機,漢,伤寒派,West Library,,善2,\n";

#[test]
fn sets_come_by_assignment_by_rule_and_by_value() {
    let repo = Repo::with_page_size(3);
    repo.set(r#"set_rules = [{ spec = "topic:bencao", name = "本草", element = "title", contains = "纲目" }, { spec = "rare", name = "善本" }]"#);
    repo.write("in", CSV).run("import in --set rare:a").exits(0);
    let server = repo.serve();
    let pages = server.pages("ListSets", "");
    let sets: Vec<_> = pages
        .iter()
        .flat_map(|page| page.texts("setSpec").into_iter().zip(page.texts("setName")))
        .collect();
    assert_eq!(
        pages[0].attributes("resumptionToken", "completeListSize"),
        [sets.len().to_string()]
    );
    insta::assert_snapshot!(
        sets.iter()
            .map(|(spec, name)| format!("{spec} {name} {:?}\n", server.ids(&format!("set={spec}"))))
            .collect::<String>()
    );
    assert!(!server.record("1", "oai_dc").texts("setSpec").contains(&"rare".into()));
}

#[test]
fn a_new_rule_moves_only_its_members() {
    let repo = Repo::new();
    repo.import(CSV);
    let before = repo.serve().datestamps("tcm");
    repo.next_second();
    repo.set(r#"set_rules = [{ spec = "west", name = "West", element = "storageLocation", equals = "west library" }]"#);
    assert_eq!(repo.serve().moved_since(&before, "tcm"), ["2"]);
}

#[test]
fn no_other_set_can_stand_among_the_value_sets() {
    let repo = Repo::new();
    repo.write("in", CSV).run("import in --set dynasty:ming").exits(2).tells("value_sets fills");
    repo.set(r#"set_rules = [{ spec = "school:x", name = "X" }]"#)
        .run("status")
        .exits(2)
        .tells("could collide");
}

#[test]
fn what_is_withheld_or_local_is_in_nothing_public() {
    let repo = Repo::new();
    repo.import(CSV.to_owned() + "3,醫說,,,,Gone Library,,,\n");
    repo.run("delete 3").exits(0);
    repo.set("withhold = [\"obtainWay\", \"storageLocation\"]");
    let server = repo.serve();
    let queries = [
        "verb=ListSets",
        "verb=ListRecords&metadataPrefix=oai_dc",
        "verb=ListRecords&metadataPrefix=tcm",
    ];
    let public =
        queries.map(|query| server.oai(query).body).concat() + &server.get("/records/1").body;
    assert!(public.contains("李時珍"));
    for secret in ["三百", "善1", "地庫", "East", "east", "gone", "institution"] {
        assert!(!public.contains(secret), "{secret}");
    }
    repo.run("export").says("價三百元").says("地庫");
}
