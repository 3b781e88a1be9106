//! The languages, and the words of each.

use std::{cell::Cell, sync::OnceLock};

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use include_dir::{Dir, include_dir};

pub(super) static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/messages");

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Language {
    #[default]
    English,
    /// In simplified characters.
    Chinese,
}

thread_local!(static CURRENT: Cell<Language> = const { Cell::new(Language::English) });

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Chinese];

    /// From a tag or the name of a locale: `zh`, `zh-Hans`, `zh_CN.UTF-8`.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let primary = tag.split(['-', '_', '.']).next()?;
        Self::ALL.into_iter().find(|language| primary.eq_ignore_ascii_case(language.folder()))
    }

    pub fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Chinese => "zh-Hans",
        }
    }

    pub(super) fn folder(self) -> &'static str {
        &self.tag()[..2]
    }

    /// The one that `Display` uses on this thread.
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let earlier = CURRENT.replace(self);
        let result = work();
        CURRENT.set(earlier);
        result
    }

    fn bundle(self) -> &'static FluentBundle<FluentResource> {
        static BUNDLES: [OnceLock<FluentBundle<FluentResource>>; 2] =
            [const { OnceLock::new() }; 2];
        BUNDLES[self as usize].get_or_init(|| {
            let mut bundle =
                FluentBundle::new_concurrent(vec![self.tag().parse().unwrap_or_default()]);
            // The marks that isolate an argument's direction would show in a terminal.
            bundle.set_use_isolating(false);
            for file in FILES.get_dir(self.folder()).into_iter().flat_map(Dir::files) {
                let text = file.contents_utf8().unwrap_or_default().replace("\r\n", "\n");
                bundle.add_resource_overriding(
                    FluentResource::try_new(text).unwrap_or_else(|(rest, _)| rest),
                );
            }
            bundle
        })
    }

    pub(super) fn has(self, code: &str) -> bool {
        self.bundle().has_message(code)
    }

    /// A code that has no words, such as one that another version stored, stands for itself.
    pub(super) fn format(self, code: &str, arguments: &FluentArgs<'_>) -> String {
        let (bundle, mut errors) = (self.bundle(), Vec::new());
        let pattern = bundle.get_message(code).and_then(|message| message.value());
        let words =
            pattern.map(|pattern| bundle.format_pattern(pattern, Some(arguments), &mut errors));
        debug_assert!(words.is_some() && errors.is_empty(), "{code}: {errors:?}");
        words.map_or_else(|| code.into(), Into::into)
    }
}
