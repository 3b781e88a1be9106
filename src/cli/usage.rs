//! The language that is asked for, and mistakes on the command line in that language.

use std::{error::Error, process::ExitCode};

use clap::error::{ContextKind, ErrorKind};

use super::output::tell;
use crate::{
    message::{Language, Message, msg},
    record::printable,
    settings::LANGUAGE_VARIABLE,
};

pub fn language(tag: &str) -> Result<Language, Message> {
    Language::from_tag(tag).ok_or_else(|| msg!("language-wrong"))
}

/// Found before the arguments are parsed, since a mistake in them is told in it.
pub fn asked_language() -> Option<Language> {
    let words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    let words: Vec<_> = words.take_while(|word| word != "--").collect();
    let given = words.iter().enumerate().rev().find_map(|(index, word)| match word.as_str() {
        "--lang" => words.get(index + 1).map(String::as_str),
        _ => word.strip_prefix("--lang="),
    });
    Language::from_tag(&given.map(String::from).or_else(|| std::env::var(LANGUAGE_VARIABLE).ok())?)
}

/// clap has English words only.
pub fn explain(error: &clap::Error, language: Language) -> ExitCode {
    let part = |kind| error.get(kind).map(|value| printable(&value.to_string()));
    let name = part(ContextKind::InvalidArg).or_else(|| part(ContextKind::InvalidSubcommand));
    let mistake = match error.kind() {
        _ if language == Language::English => error.exit(),
        ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand => {
            let near =
                part(ContextKind::SuggestedArg).or_else(|| part(ContextKind::SuggestedSubcommand));
            msg!("usage-unknown", name, hint = near.map(|near| msg!("did-you-mean", near)))
        }
        ErrorKind::MissingRequiredArgument => msg!("usage-missing", names = name),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation => {
            let mistake = msg!("usage-value", name, value = part(ContextKind::InvalidValue));
            match error.source().map(ToString::to_string).or_else(|| part(ContextKind::ValidValue))
            {
                Some(cause) => msg!("cause", error = mistake, cause),
                None => mistake,
            }
        }
        ErrorKind::ArgumentConflict => {
            msg!("usage-conflict", name, other = part(ContextKind::PriorArg))
        }
        _ => error.exit(),
    };
    tell(msg!("error", error = mistake));
    tell(msg!("usage-help"));
    ExitCode::from(2)
}
