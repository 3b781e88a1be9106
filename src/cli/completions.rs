use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Done, output::write_to};

/// Print the script with which a shell completes commands and flags
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tcm-oai completions bash > ~/.local/share/bash-completion/completions/tcm-oai"
)]
pub struct Arguments {
    shell: Shell,
}

impl Arguments {
    pub fn run(self) -> Result<Done> {
        // Into memory first: clap_complete panics when a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "tcm-oai", &mut script);
        write_to(None, |out| Ok(out.write_all(&script)?)).map(|()| Done::Wholly)
    }
}
