//! What a record must have to be offered in a format.

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::{
    engine::{Context, Expression, Input, Scope},
    file::{List, Located, Mistake},
};
use crate::{
    message::{Message, msg},
    record::{Name, Text},
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct NeedFile {
    name: Name,
    label: Option<List<Text>>,
    has: Spanned<String>,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Need {
    pub name: Name,
    /// English, then Chinese.
    pub label: [String; 2],
}

impl Need {
    pub fn wording(&self) -> Message {
        msg!("in-both-languages", en = self.label[0], zh = self.label[1])
    }
}

pub(super) struct Needs(Vec<(Need, Expression)>);

impl Needs {
    pub fn compile(files: &[NeedFile], scope: &Scope<'_>) -> Result<Self, Mistake> {
        let compile = |NeedFile { name, label, has }: &NeedFile| {
            let labels = label.as_deref().unwrap_or_default();
            let label = [labels.first(), labels.last()]
                .map(|text| text.map_or(name.to_string(), Text::to_string));
            Ok((
                Need { name: name.clone(), label },
                has.compile(|text| Expression::parse(text, scope))?,
            ))
        };
        files.iter().map(compile).collect::<Result<_, _>>().map(Self)
    }

    pub fn all(&self) -> impl Iterator<Item = &Need> {
        self.0.iter().map(|(need, _)| need)
    }

    pub fn unmet(&self, input: &Input<'_>) -> Vec<&Need> {
        let is_unmet = |test: &Expression| {
            test.evaluate(&Context { input, field: None, current: None }).is_empty()
        };
        self.0.iter().filter(|(_, test)| is_unmet(test)).map(|(need, _)| need).collect()
    }
}
