//! The command line, with a file for each command.

mod backup;
mod check;
mod completions;
mod convert;
mod crosswalk;
mod delete;
mod demo;
mod desk;
mod edit;
mod export;
mod harvest;
mod hide;
mod import;
mod init;
mod log;
mod output;
mod redate;

mod serve;
mod status;
mod template;
mod undo;
mod usage;
mod user;
mod verify;
mod works;

use std::{
    io,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::{
    catalogue::{Done, IfMissing, Repository, system_clock},
    message::{Language, msg},
    store,
};
use output::tell;

/// Serves catalogues of Traditional Chinese Medicine literature over OAI-PMH 2.0.
#[derive(Parser)]
#[command(
    name = "tcm-oai",
    version,
    after_help = "Example:\n  tcm-oai demo\n\nExit status: 0 done, 1 done in part, 2 nothing done."
)]
struct Cli {
    /// The repository's folder
    #[arg(short = 'C', global = true, value_name = "DIR", default_value = ".", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,
    /// The language of messages: en or zh [default: English, or the locale's on a terminal]
    #[arg(long, global = true, value_name = "LANG", value_parser = usage::language)]
    lang: Option<Language>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Arguments),
    Desk(desk::Arguments),
    Init(init::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Template(template::Arguments),
    Convert(convert::Arguments),
    Crosswalk(crosswalk::Arguments),
    Edit(edit::Arguments),
    /// Keep records in the catalogue, and out of everything public
    #[command(after_help = "Example:\n  tcm-oai hide 0001 0002")]
    Hide(hide::Arguments),
    /// Publish records that are hidden
    #[command(after_help = "Example:\n  tcm-oai unhide 0001")]
    Unhide(hide::Arguments),
    Delete(delete::Arguments),
    Works(works::Arguments),
    Log(log::Arguments),
    Undo(undo::Arguments),
    Serve(serve::Arguments),
    User(user::Arguments),
    Status(status::Arguments),
    Backup(backup::Arguments),
    Verify(verify::Arguments),
    Redate(redate::Arguments),
    Harvest(harvest::Arguments),
    Check(check::Arguments),
    Completions(completions::Arguments),
}

/// Runs the command that the process's arguments name, and returns its exit status.
pub fn run() -> ExitCode {
    let language = output::choose_language(usage::asked_language());
    language.during(|| match Cli::try_parse() {
        Ok(cli) => ExitCode::from(dispatch(cli) as u8),
        Err(error) => usage::explain(&error, language),
    })
}

fn dispatch(Cli { folder, command, .. }: Cli) -> Done {
    let done = match command {
        Command::Demo(arguments) => arguments.run(),
        Command::Desk(arguments) => arguments.run(&folder),
        Command::User(arguments) => arguments.run(&folder),
        Command::Init(arguments) => arguments.run(&folder),
        Command::Import(arguments) => arguments.run(&folder),
        Command::Export(arguments) => arguments.run(&folder),
        Command::Template(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(&folder),
        Command::Crosswalk(arguments) => arguments.run(&folder),
        Command::Edit(arguments) => arguments.run(&folder),
        Command::Hide(arguments) => arguments.run(&folder, true),
        Command::Unhide(arguments) => arguments.run(&folder, false),
        Command::Delete(arguments) => arguments.run(&folder),
        Command::Works(arguments) => arguments.run(&folder),
        Command::Log(arguments) => arguments.run(&folder),
        Command::Undo(arguments) => arguments.run(&folder),
        Command::Backup(arguments) => arguments.run(&folder),
        Command::Verify(arguments) => arguments.run(&folder),
        Command::Redate(arguments) => arguments.run(&folder),
        Command::Harvest(arguments) => arguments.run(&folder),
        Command::Check(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(),
        Command::Serve(arguments) => arguments.run(&folder),
        Command::Status(arguments) => arguments.run(&folder),
    };
    done.unwrap_or_else(|error| fail(&error))
}

fn fail(error: &anyhow::Error) -> Done {
    // `tcm-oai export | head` has done all that was wanted.
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return Done::Wholly;
    }
    tell(msg!("error", error));
    if let Some(remedy) = store::remedy(error) {
        tell(remedy);
    }
    Done::Nothing
}

fn open(folder: &Path) -> Result<Repository> {
    Repository::open(folder, IfMissing::Refuse, system_clock(), Box::new(tell))
}

/// For the commands that bring records, which alone may make a database.
fn filling(
    folder: &Path,
    if_missing: IfMissing,
    fill: impl FnOnce(&Repository) -> Result<Done>,
) -> Result<Done> {
    let repository = Repository::open(folder, if_missing, system_clock(), Box::new(tell))?;
    let outcome = fill(&repository);
    repository.close();
    outcome
}
