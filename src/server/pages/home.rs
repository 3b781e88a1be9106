use anyhow::Result;
use maud::{Markup, html};

use super::{
    layout::{Content, Page},
    text::{grouped, in_its_language},
    visit::Overview,
};
use crate::message::msg;

const SETS_SHOWN: usize = 24;

pub fn render(page: &Page<'_>) -> Result<Content> {
    let (settings, overview) = (&page.settings, Overview::of(page)?);
    let about = page.t(msg!("page-catalogue-literature-chinese-medicine"));
    let body = html! {
        section.opening {
            h1 { (in_its_language(&settings.name)) }
            p.lead { (in_its_language(settings.description.as_deref().unwrap_or(&about))) " " a href=(page.href("search", [])) { (page.record_count(overview.records)) } }
            (page.search_form(Markup::default()))
        }
        @if !overview.centuries.is_empty() { section { h2 { (page.t(msg!("page-over-centuries"))) } (chart(page, &overview)) } }
        @for group in overview.groups(&[], |set| set.records) {
            section {
                h2 { (in_its_language(&group.heading(page))) }
                ul.sets {
                    @for (set, count) in group.sets.iter().take(SETS_SHOWN) {
                        li { a href=(page.href("search", [("set", set.spec.as_str())])) { (in_its_language(&set.name)) } " " span.count { (grouped(*count as u64)) } }
                    }
                    @if group.sets.len() > SETS_SHOWN {
                        li { a href=(page.href("search", group.root.map(|root| ("set", root.spec.as_str())))) { (page.t(msg!("page-more"))) } }
                    }
                }
            }
        }
        section {
            h2 { (page.t(msg!("page-for-aggregators"))) }
            p { (page.t(msg!("page-give-aggregator-or-union"))) }
            p { code.address { (page.publication.base_url) } }
            p.quiet {
                (page.t(msg!("page-formats-label"))) (page.publication.formats.iter().map(|format| format.prefix.as_str()).collect::<Vec<_>>().join(", "))
                " · " a href=(page.href("explore", [("verb", "Identify")])) { (page.t(msg!("page-try-in-explorer"))) }
            }
        }
    };
    Ok(Content::new(settings.name.as_str(), body))
}

fn chart(page: &Page<'_>, overview: &Overview) -> Markup {
    const LAST_CENTURY: i32 = 20;
    let centuries = || overview.centuries.range(..=LAST_CENTURY);
    let (first, last) = centuries()
        .next()
        .zip(centuries().next_back())
        .map_or((0, -1), |(first, last)| (*first.0, *last.0));
    let most = centuries().map(|(_, count)| *count).max().unwrap_or(1);
    let undated = overview.records - overview.centuries.values().sum::<i64>();
    html! {
        ol.chart.dense[last - first > 7] {
            @for century in first..=last {
                @let count = overview.centuries.get(&century).copied().unwrap_or(0);
                @let height = if count == 0 { 0.0 } else { (100.0 * count as f64 / most as f64).max(1.5) };
                @let link = (count > 0).then(|| page.href("search", [("century", century.to_string().as_str())]));
                li { a href=[link] aria-label=(format!("{}: {}", page.century(century), page.record_count(count))) {
                    span.count { @if count > 0 { (grouped(count as u64)) } }
                    svg aria-hidden="true" { rect y=(format!("{:.1}%", 100.0 - height)) width="100%" height=(format!("{height:.1}%")) {} }
                    span.tick { @if century < 0 { (page.t(msg!("page-bce-label"))) } @else { ((century * 100).max(1)) } }
                } }
            }
        }
        p.quiet {
            (page.t(msg!("page-by-date-publication-or")))
            @if undated > 0 { " " (page.t(msg!("page-not-dated-to-within"))) (page.record_count(undated)) }
        }
    }
}
