//! Slows the guessing of passwords.

use std::hash::{BuildHasher, RandomState};

use crate::record::Datestamp;

const FREE_ATTEMPTS: u32 = 3;
const LONGEST_WAIT: i64 = 60;
const FORGOTTEN_AFTER: i64 = 3600;
const SLOTS: usize = 4096;

/// By name and not by peer, since behind a proxy all come from one. Names with no account count
/// alike, in a table of fixed size that no flood of them can clear.
pub struct Attempts {
    /// How many there have been, and when the last was.
    slots: Vec<(u32, i64)>,
    hasher: RandomState,
}

impl Default for Attempts {
    fn default() -> Self {
        Self { slots: vec![(0, 0); SLOTS], hasher: RandomState::new() }
    }
}

impl Attempts {
    fn slot(&mut self, name: &str) -> &mut (u32, i64) {
        &mut self.slots[self.hasher.hash_one(name) as usize % SLOTS]
    }

    /// Counts an attempt as failed until it has succeeded. The error is the seconds to wait.
    pub fn begin(&mut self, name: &str, Datestamp(now): Datestamp) -> Result<(), i64> {
        let (count, last) = self.slot(name);
        if !(0..FORGOTTEN_AFTER).contains(&(now - *last)) {
            *count = 0;
        }
        let pause = count.checked_sub(FREE_ATTEMPTS).map(|over| LONGEST_WAIT.min(4 << over.min(8)));
        if let Some(left) = pause.map(|pause| *last + pause - now).filter(|&left| left > 0) {
            return Err(left);
        }
        (*count, *last) = (count.saturating_add(1), now);
        Ok(())
    }

    pub fn succeed(&mut self, name: &str) {
        *self.slot(name) = (0, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_grows_to_a_minute_and_ends_with_a_success() {
        let (mut attempts, mut now, mut waits) = (Attempts::default(), 100_000, Vec::new());
        while waits.len() < 6 {
            if let Err(wait) = attempts.begin("wu", Datestamp(now)) {
                waits.push(wait);
                now += wait;
            }
        }
        assert_eq!(waits, [4, 8, 16, 32, 60, 60]);
        attempts.begin("wu", Datestamp(now)).unwrap();
        attempts.succeed("wu");
        assert!(attempts.begin("wu", Datestamp(now)).is_ok());
    }
}
