use std::net::Ipv4Addr;

use anyhow::Result;

use super::{Done, output::tell};
use crate::{
    catalogue::{Repository, system_clock},
    mapping::Crosswalks,
    message::{Message, msg},
    server::{self, Server},
    settings::{Essentials, default_listen},
};

/// Serve the sample records from a temporary folder, in every format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai demo --listen 127.0.0.1:8080")]
pub struct Arguments {
    /// Address and port
    #[arg(long, value_name = "ADDR", default_value_t = default_listen())]
    listen: String,
}

impl Arguments {
    pub fn run(self) -> Result<Done> {
        let listener = server::listen(&self.listen)?;
        let mut address = listener.local_addr()?;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        // Validators want the base URL to be the address that they were given, so a name stays a name.
        let host = self
            .listen
            .rsplit_once(':')
            .map(|(host, _)| host)
            .filter(|host| host.starts_with(char::is_alphabetic));
        let address = host.map_or(address.to_string(), |host| format!("{host}:{}", address.port()));

        let folder = tempfile::Builder::new().prefix("tcm-oai-demo-").tempdir()?;
        let essentials = essentials(&address)?;
        let repository =
            Repository::create(folder.path(), &essentials, system_clock(), Box::new(tell))?;
        let count = repository.import_samples()?;
        tell(msg!("serving-samples", records = msg!("count-sample", count)));
        super::desk::serve(Server::new(repository, listener)?, false)
    }
}

fn essentials(address: &str) -> Result<Essentials, Message> {
    let crosswalks = Crosswalks::load(Vec::new()).map_err(|error| Message::of(&error))?;
    let mut formats: Vec<_> = crosswalks.downs().map(|down| down.prefix.clone()).collect();
    formats.sort_by_key(|prefix| (prefix != "oai_dc", prefix.clone()));
    formats.dedup();
    Ok(Essentials {
        name: "Example Library 中醫古籍".parse()?,
        base_url: format!("http://{address}/oai").parse()?,
        admin_email: "oai@library.example.org".parse()?,
        repository_id: "library.example.org".parse()?,
        formats,
        // Small enough for the samples to need resumption tokens.
        page_size: "25".parse()?,
    })
}
