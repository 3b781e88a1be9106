//! The bytes of a response, of which some may be compressed already.

use std::io;

use crate::deflate::{self, Deflater, Piece};

pub struct Body {
    pub plain: Vec<u8>,
    /// Each with the place in `plain` before which it goes. `None` if the response must be plain.
    pub(super) pieces: Option<Vec<(usize, Piece)>>,
}

impl Body {
    pub fn new(will_be_gzip: bool) -> Self {
        Self { plain: Vec::with_capacity(4096), pieces: will_be_gzip.then(Vec::new) }
    }

    /// If not, `plain` is all of it.
    pub fn has_pieces(&self) -> bool {
        self.pieces.as_ref().is_some_and(|pieces| !pieces.is_empty())
    }

    pub fn into_gzip(self, deflater: &mut Deflater) -> io::Result<Vec<u8>> {
        let (mut all, mut start) = (Vec::new(), 0);
        for (place, piece) in self.pieces.into_iter().flatten() {
            all.extend([deflater.piece(&self.plain[start..place])?, piece]);
            start = place;
        }
        all.push(deflater.piece(&self.plain[start..])?);
        Ok(deflate::gzip(&all))
    }
}
