use std::{
    io::{self, IsTerminal},
    path::Path,
    thread,
};

use anyhow::Result;

use super::{
    Done,
    output::{say, tell},
    serve::greeting,
};
use crate::{
    catalogue::{SETTINGS_FILE, system_clock},
    files::has_content,
    message::msg,
    server::{self, Links, Server},
    settings::default_listen,
};

/// Open the cataloguer's desk in a browser, and serve until stopped
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai desk -C my-library")]
pub struct Arguments {
    /// Address and port [default: the setting listen, or else 127.0.0.1:8080]
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
    /// Print the link that signs in, and open no browser
    #[arg(long)]
    no_open: bool,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let is_set_up = has_content(&folder.join(SETTINGS_FILE));
        let repository = is_set_up.then(|| super::open(folder)).transpose()?;
        let usual = repository.as_ref().map_or_else(default_listen, |repository| {
            repository.publisher().settings.listen.clone()
        });
        let listener = match &self.listen {
            Some(address) => server::listen(address)?,
            // Someone who has double-clicked has no way to name another port.
            None => server::listen(&usual).or_else(|_| {
                tell(msg!("usual-address-taken", address = usual));
                server::listen("127.0.0.1:0")
            })?,
        };
        let mut server = match repository {
            Some(repository) => Server::new(repository, listener)?,
            None => Server::before_setup(folder, system_clock(), Box::new(tell), listener)?,
        };
        // The log would push the link out of sight.
        server.settings.access_log &= !io::stderr().is_terminal();
        serve(server, !self.no_open)
    }
}

/// Serves with a desk that needs no account.
pub fn serve(server: Server, opens_browser: bool) -> Result<Done> {
    let (greeting, links) = (greeting(&server), server.links());
    let ready = || {
        _ = say(greeting);
        offer(&links, opens_browser);
        if io::stdin().is_terminal() && is_in_foreground() {
            tell(msg!("desk-keep-open"));
            thread::spawn(move || {
                io::stdin().lines().map_while(Result::ok).for_each(|_| offer(&links, opens_browser))
            });
        }
    };
    server.run(ready).map(|()| Done::Wholly)
}

fn offer(links: &Links, opens_browser: bool) {
    match links.next() {
        Ok(link) => {
            _ = say(msg!("desk-link", link));
            if opens_browser && open::that_detached(&link).is_err() {
                tell(msg!("no-browser"));
            }
        }
        Err(error) => tell(msg!("error", error)),
    }
}

/// A job in the background of a shell is stopped as soon as it reads the terminal.
#[cfg(unix)]
fn is_in_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stdin()) == Ok(rustix::process::getpgrp())
}

#[cfg(not(unix))]
fn is_in_foreground() -> bool {
    true
}
