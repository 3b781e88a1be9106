use std::{
    io::{self, IsTerminal},
    path::Path,
};

use anyhow::{Result, ensure};

use super::{
    Done,
    output::{say, words},
};
use crate::{
    accounts::{UserName, Users},
    catalogue::SETTINGS_FILE,
    message::{Message, msg},
};

/// Keep the accounts of the desk; `serve` has no desk until there is one
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  tcm-oai user add wu\n  tcm-oai user list")]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Make an account; the password is asked for, or read from standard input
    Add { name: UserName },
    /// Remove an account, and end its sessions
    Remove { name: UserName },
    /// List the accounts
    List,
    /// Give an account a new password, and end its sessions
    Password { name: UserName },
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let settings = folder.join(SETTINGS_FILE);
        ensure!(settings.exists(), msg!("no-settings", path = settings.display()));
        let users = Users::read(folder)?;
        match self.action {
            Action::Add { name } => {
                users.require_free(&name)?;
                Users::add(folder, &name, &ask_password()?)?;
                say(msg!("user-added", name))?
            }
            Action::Remove { name } => {
                Users::remove(folder, &name)?;
                say(msg!("user-removed", name))?
            }
            Action::List => users.names().map(Message::verbatim).try_for_each(say)?,
            Action::Password { name } => {
                users.require(&name)?;
                Users::set_password(folder, &name, &ask_password()?)?;
                say(msg!("password-changed", name))?
            }
        }
        Ok(Done::Wholly)
    }
}

fn ask_password() -> Result<String> {
    if !io::stdin().is_terminal() {
        let mut line = String::new();
        io::stdin().read_line(&mut line)?;
        return Ok(line.trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']).into());
    }
    let ask = |question| rpassword::prompt_password(format!("{}: ", words(&question)));
    let password = ask(msg!("ask-password"))?;
    ensure!(password == ask(msg!("ask-password-again"))?, msg!("passwords-differ"));
    Ok(password)
}
