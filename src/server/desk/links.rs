//! The link that signs in once, and the sessions that it and passwords begin.

use std::{
    net::{Ipv4Addr, Ipv6Addr, SocketAddr},
    sync::{Arc, Mutex, MutexGuard},
};

use anyhow::Result;

use super::locked;
use crate::accounts::Sessions;

#[derive(Clone)]
pub struct Links {
    /// Where the server listens.
    pub address: SocketAddr,
    sessions: Arc<Mutex<Sessions>>,
}

impl Links {
    pub fn new(address: SocketAddr) -> Self {
        Self { address, sessions: Arc::default() }
    }

    /// The one before stops working.
    pub fn next(&self) -> Result<String> {
        Ok(format!("{}/desk/enter?key={}", self.own_origin(), self.sessions().new_link()?))
    }

    pub fn own_endpoint(&self) -> String {
        format!("{}/oai", self.own_origin())
    }

    fn own_origin(&self) -> String {
        let mut address = self.address;
        if address.ip().is_unspecified() {
            address.set_ip(if address.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        format!("http://{address}")
    }

    pub(super) fn are_in_use(&self) -> bool {
        self.sessions().has_made_a_link()
    }

    pub(super) fn sessions(&self) -> MutexGuard<'_, Sessions> {
        locked(&self.sessions)
    }
}
