//! Who is signed in. Sessions are kept in memory, and so end with the server.

use std::collections::HashMap;

use anyhow::Result;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};

use super::users::{UserName, Users};
use crate::{catalogue::system_user, record::Datestamp};

pub const SESSION_SECONDS: i64 = 12 * 3600;
const IDLE_SECONDS: i64 = 3 * 3600;
const MOST_SESSIONS: usize = 1000;

#[derive(Clone)]
pub enum Holder {
    /// With the hash of the password that was given.
    User(UserName, String),
    /// Whoever started the program, and was given its link.
    Owner,
}

impl Holder {
    /// As the log has it.
    pub fn name(&self) -> String {
        match self {
            Self::User(name, _) => name.to_string(),
            Self::Owner => system_user(),
        }
    }
}

struct Session {
    holder: Holder,
    began: Datestamp,
    used: Datestamp,
}

impl Session {
    fn is_live(&self, now: Datestamp) -> bool {
        now.0 - self.began.0 < SESSION_SECONDS && now.0 - self.used.0 < IDLE_SECONDS
    }
}

/// The maps have keyed hashes, so the time of a lookup tells nothing of a secret.
#[derive(Default)]
pub struct Sessions {
    by_token: HashMap<String, Session>,
    /// At most one.
    links: HashMap<String, Holder>,
    has_made_a_link: bool,
}

fn secret() -> Result<String> {
    let mut bytes = [0; 24];
    getrandom::fill(&mut bytes)?;
    Ok(URL_SAFE_NO_PAD.encode(bytes))
}

impl Sessions {
    /// Returns the token.
    pub fn begin(&mut self, holder: Holder, now: Datestamp) -> Result<String> {
        self.by_token.retain(|_, session| session.is_live(now));
        if self.by_token.len() >= MOST_SESSIONS {
            let oldest = self.by_token.values().map(|session| session.used).min();
            self.by_token.retain(|_, session| Some(session.used) != oldest);
        }
        let token = secret()?;
        self.by_token.insert(token.clone(), Session { holder, began: now, used: now });
        Ok(token)
    }

    /// A session ends with its account, and with its password.
    pub fn resume(&mut self, token: &str, users: &Users, now: Datestamp) -> Option<Holder> {
        let session = self.by_token.get_mut(token)?;
        let has_account = match &session.holder {
            Holder::User(name, hash) => users.hash_of(name) == Some(hash),
            Holder::Owner => true,
        };
        if !has_account || !session.is_live(now) {
            self.end(token);
            return None;
        }
        session.used = now;
        Some(session.holder.clone())
    }

    pub fn end(&mut self, token: &str) {
        self.by_token.remove(token);
    }

    /// The key of a link that signs in once. It takes the place of any earlier one.
    pub fn new_link(&mut self) -> Result<String> {
        let key = secret()?;
        self.links = HashMap::from([(key.clone(), Holder::Owner)]);
        self.has_made_a_link = true;
        Ok(key)
    }

    pub fn has_made_a_link(&self) -> bool {
        self.has_made_a_link
    }

    pub fn use_link(&mut self, key: &str) -> Option<Holder> {
        self.links.remove(key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_session_ends_when_it_is_idle_and_when_it_is_old() {
        let folder = tempfile::tempdir().unwrap();
        let (users, mut sessions) = (Users::read(folder.path()).unwrap(), Sessions::default());
        let [idle, busy] = [(); 2].map(|()| sessions.begin(Holder::Owner, Datestamp(0)).unwrap());
        assert!(sessions.resume(&idle, &users, Datestamp(IDLE_SECONDS)).is_none());
        for hour in 0..=12 {
            let is_live = sessions.resume(&busy, &users, Datestamp(hour * 3600)).is_some();
            assert_eq!(is_live, hour < 12);
        }
    }
}
