use std::collections::BTreeSet;

use crate::support::{ALL_FORMATS, Repo, project_file};

#[test]
fn the_samples_use_every_element_and_refinement() {
    let records = Repo::with_samples().records();
    for name in ["tcm", "cadal"] {
        let mut used = BTreeSet::new();
        for (element, json) in records
            .iter()
            .filter(|record| record["profile"] == name)
            .flat_map(|record| record.as_object().unwrap())
        {
            used.insert(element.clone());
            let fields = json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice);
            used.extend(
                fields
                    .iter()
                    .filter_map(|field| field.as_object())
                    .flatten()
                    .map(|(key, _)| format!("{element}.{key}")),
            );
        }
        let profile: toml::Table =
            std::fs::read_to_string(project_file(&format!("profiles/{name}.toml")))
                .unwrap()
                .parse()
                .unwrap();
        for element in profile["element"].as_array().unwrap() {
            let name = element["name"].as_str().unwrap();
            assert!(used.contains(name), "{name}");
            for refinement in
                element.get("refinement").and_then(|list| list.as_array()).into_iter().flatten()
            {
                let path = format!("{name}.{}", refinement["name"].as_str().unwrap());
                assert!(used.contains(&path), "{path}");
            }
        }
    }
}

#[test]
fn the_fullest_sample_in_each_format() {
    let repo = Repo::with_samples();
    let server = repo.set(ALL_FORMATS).serve();
    for (profile, id) in [("tcm", "bencao-gangmu"), ("cadal", "cadal-0001")] {
        for prefix in [profile, "oai_dc", "qdc", "mods", "marc21"] {
            insta::assert_snapshot!(
                format!("{profile}-to-{prefix}"),
                without_day_of_entry(server.record(id, prefix).outline())
            );
        }
    }
}

#[test]
fn a_scan_an_article_and_a_thesis_in_the_formats_of_aggregators() {
    let repo = Repo::with_samples();
    let server = repo.set(ALL_FORMATS).serve();
    for prefix in ["edm", "jpcoar_2.0"] {
        let ids = ["zhenjiu-dacheng-scan", "study-1", "study-3", "cadal-0001"];
        insta::assert_snapshot!(prefix, ids.map(|id| server.record(id, prefix).outline()).concat());
    }
}

fn without_day_of_entry(mut outline: String) -> String {
    if let Some(start) = outline.find("\"008\">").map(|at| at + 6) {
        outline.replace_range(start..start + 6, "yymmdd");
    }
    outline
}
