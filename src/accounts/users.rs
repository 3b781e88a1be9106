//! The accounts. They have a file of their own, so that no backup or export holds a password's
//! hash, and so that removing one waits for no import.

use std::{
    collections::BTreeMap,
    fmt,
    fs::File,
    io::Write,
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Context, Result, bail, ensure};
use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use unicode_normalization::UnicodeNormalization;

use crate::{
    catalogue::{ACCOUNTS_FILE, read_toml},
    files::Draft,
    message::{Message, msg},
    profile::unknown_name,
};

const HEAD: &str =
    "# The desk's accounts, each with a hash of its password. `tcm-oai user` changes them.\n";
const SHORTEST_PASSWORD: usize = 8;
const LONGEST_PASSWORD: usize = 256;
const LONGEST_NAME: usize = 64;

/// In lower case, since nobody remembers which letters were capitals.
#[derive(Clone)]
pub struct UserName(String);

impl FromStr for UserName {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        let name = raw.trim().nfkc().collect::<String>().to_lowercase();
        let is_sound = (1..=LONGEST_NAME).contains(&name.chars().count())
            && name.chars().all(|c| c.is_alphanumeric() || ".-_@".contains(c));
        is_sound
            .then_some(Self(name))
            .ok_or_else(|| msg!("user-name-wrong", longest = LONGEST_NAME))
    }
}

impl fmt::Display for UserName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An input method may give a letter in full width.
fn normal(password: &str) -> String {
    password.nfkc().collect()
}

fn hash(password: &str) -> Result<String> {
    let is_sound = (SHORTEST_PASSWORD..=LONGEST_PASSWORD).contains(&password.chars().count());
    ensure!(
        is_sound,
        msg!("password-length", shortest = SHORTEST_PASSWORD, longest = LONGEST_PASSWORD)
    );
    Ok(Argon2::default().hash_password(normal(password).as_bytes())?.to_string())
}

#[derive(Default)]
pub struct Users {
    path: PathBuf,
    hashes: BTreeMap<String, String>,
}

impl Users {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(ACCOUNTS_FILE);
        let hashes = if path.exists() { read_toml(&path)?.parse()? } else { BTreeMap::new() };
        Ok(Self { path, hashes })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.hashes.keys().map(String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.hashes.is_empty()
    }

    /// It differs after every change of the password.
    pub fn hash_of(&self, name: &UserName) -> Option<&str> {
        self.hashes.get(&name.0).map(String::as_str)
    }

    /// Takes as long for a name that has no account.
    pub fn verify(&self, name: &UserName, password: &str) -> bool {
        let own = self.hash_of(name);
        let any = own.or(self.hashes.values().next().map(String::as_str));
        let is_right = any.and_then(|hash| PasswordHash::new(hash).ok()).is_some_and(|hash| {
            Argon2::default().verify_password(normal(password).as_bytes(), &hash).is_ok()
        });
        is_right && own.is_some()
    }

    pub fn require(&self, name: &UserName) -> Result<()> {
        if self.hash_of(name).is_none() {
            bail!(unknown_name(msg!("kind-user"), &name.0, self.names()));
        }
        Ok(())
    }

    pub fn require_free(&self, name: &UserName) -> Result<()> {
        ensure!(self.hash_of(name).is_none(), msg!("user-exists", name));
        Ok(())
    }

    pub fn add(folder: &Path, name: &UserName, password: &str) -> Result<()> {
        Self::change(folder, name, Self::require_free, Some(hash(password)?))
    }

    pub fn set_password(folder: &Path, name: &UserName, password: &str) -> Result<()> {
        Self::change(folder, name, Self::require, Some(hash(password)?))
    }

    pub fn remove(folder: &Path, name: &UserName) -> Result<()> {
        Self::change(folder, name, Self::require, None)
    }

    fn change(
        folder: &Path,
        name: &UserName,
        check: fn(&Self, &UserName) -> Result<()>,
        hash: Option<String>,
    ) -> Result<()> {
        // Without it, one command could bring back the account that another has just removed.
        let lock = folder.join(".tcm-oai-users.lock");
        let _held = File::create(&lock)
            .and_then(|file| file.lock().map(|()| file))
            .with_context(|| msg!("cannot-write", path = lock.display()))?;
        let mut users = Self::read(folder)?;
        check(&users, name)?;
        match hash {
            Some(hash) => users.hashes.insert(name.0.clone(), hash),
            None => users.hashes.remove(&name.0),
        };
        users.save().with_context(|| msg!("cannot-write", path = users.path.display()))
    }

    fn save(&self) -> Result<()> {
        let draft = Draft::of(&self.path)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
            draft.file().set_permissions(PermissionsExt::from_mode(0o600))?;
            // Written by root, it must still be readable by the server.
            let owner = self.path.with_file_name(".").metadata()?;
            _ = fchown(draft.file(), Some(owner.uid()), Some(owner.gid()));
        }
        write!(draft.file(), "{HEAD}{}", toml::to_string(&self.hashes)?)?;
        Ok(draft.replace()?)
    }
}
