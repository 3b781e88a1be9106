use std::path::Path;

use anyhow::Result;

use super::{Done, output::say};
use crate::{
    message::{Message, msg},
    server::{self, Server},
};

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
        let server = Server::new(repository, listener)?;
        let greeting = greeting(&server);
        server.run(|| _ = say(greeting)).map(|()| Done::Wholly)
    }
}

pub fn greeting(server: &Server) -> Message {
    msg!("listening", address = server.address(), base_url = server.settings.base_url)
}
