use std::{net::TcpListener, path::Path};

use anyhow::Result;

use super::{Done, output::say};
use crate::{catalogue::Repository, message::msg, server};

/// Answer harvesters and readers until stopped
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai serve --listen 127.0.0.1:8080")]
pub struct Arguments {
    /// Address and port [default: the setting listen, or else 127.0.0.1:8080]
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let repository = super::open(folder)?;
        let listener = server::listen(
            self.listen.as_ref().unwrap_or(&repository.publisher().settings.listen),
        )?;
        serve(repository, listener)
    }
}

pub fn serve(repository: Repository, listener: TcpListener) -> Result<Done> {
    repository.bring_up_to_date()?;
    let (address, base_url) =
        (listener.local_addr()?, repository.publisher().settings.base_url.clone());
    let greeting = msg!("listening", address, base_url);
    server::serve(repository, listener, || _ = say(greeting)).map(|()| Done::Wholly)
}
