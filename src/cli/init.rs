use std::{
    io::{self, IsTerminal, Write},
    path::Path,
    str::FromStr,
};

use anyhow::{Result, bail};

use super::{
    Done,
    output::{say, tell},
};
use crate::{
    catalogue::{DATABASE_FILE, Repository, SETTINGS_FILE, system_clock},
    files::has_content,
    message::{Message, msg},
    record::Text,
    settings::{BaseUrl, Email, Essentials, PageSize, RepositoryId, default_formats},
};

/// Make a repository in this folder; asks for what is missing
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tcm-oai init --name \"Example Library\" --base-url https://library.example.org/oai \\\n    \
    --admin-email books@library.example.org --repository-id library.example.org"
)]
pub struct Arguments {
    /// The name that harvesters and readers see
    #[arg(long)]
    name: Option<Text>,
    /// The public address of /oai
    #[arg(long, value_name = "URL")]
    base_url: Option<BaseUrl>,
    /// Whom harvesters write to
    #[arg(long, value_name = "ADDRESS")]
    admin_email: Option<Email>,
    /// A domain name of your institution; it becomes part of every record's identifier
    #[arg(long, value_name = "DOMAIN")]
    repository_id: Option<RepositoryId>,
    /// The formats to serve [default: oai_dc and the profiles' own]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    formats: Option<Vec<String>>,
    /// Records in each response [default: 500]
    #[arg(long, value_name = "N")]
    page_size: Option<PageSize>,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let given = [
            ("--name", self.name.is_some()),
            ("--base-url", self.base_url.is_some()),
            ("--admin-email", self.admin_email.is_some()),
            ("--repository-id", self.repository_id.is_some()),
        ];
        let missing: Vec<_> =
            given.iter().filter(|(_, is_given)| !is_given).map(|(flag, _)| *flag).collect();
        if !missing.is_empty() && !io::stdin().is_terminal() {
            bail!(msg!("init-needs", missing = missing));
        }
        let mut formats = self.formats.map_or(default_formats().0, |formats| {
            formats.iter().map(|name| name.trim().into()).collect()
        });
        if !formats.iter().any(|prefix| prefix == "oai_dc") {
            tell(msg!("adding-oai-dc"));
            formats.insert(0, "oai_dc".into());
        }
        let essentials = Essentials {
            name: or_ask(self.name, msg!("ask-name"))?,
            base_url: or_ask(self.base_url, msg!("ask-base-url"))?,
            admin_email: or_ask(self.admin_email, msg!("ask-email"))?,
            repository_id: or_ask(self.repository_id, msg!("ask-repository-id"))?,
            formats,
            page_size: self.page_size.unwrap_or_default(),
        };
        let database = folder.join(DATABASE_FILE);
        let had_database = has_content(&database);
        Repository::create(folder, &essentials, system_clock(), Box::new(tell))?;
        if !had_database {
            tell(msg!("empty-database-made", database = database.display()));
        }
        if !essentials.base_url.ends_in_oai() {
            tell(msg!("base-url-not-oai"));
        }
        say(msg!("initialised", path = folder.join(SETTINGS_FILE).display()))?;
        Ok(Done::Wholly)
    }
}

fn or_ask<T: FromStr<Err = Message>>(given: Option<T>, question: Message) -> Result<T> {
    if let Some(value) = given {
        return Ok(value);
    }
    loop {
        write!(io::stderr(), "{question}: ")?;
        let mut answer = String::new();
        if io::stdin().read_line(&mut answer)? == 0 {
            bail!(msg!("no-answer"));
        }
        match answer.parse() {
            Ok(value) => return Ok(value),
            Err(problem) => tell(problem),
        }
    }
}
