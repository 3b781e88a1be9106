//! Pieces of a gzip stream that are compressed apart, and joined without being unpacked.

use std::io;

use flate2::{Compress, Compression, FlushCompress};

/// Deflate blocks that end on a byte and refer to nothing before them, so that any may follow any.
pub struct Piece {
    pub deflated: Vec<u8>,
    /// Of the plain bytes.
    pub length: u32,
    pub crc: u32,
}

pub struct Deflater(Compress);

impl Default for Deflater {
    fn default() -> Self {
        // Level 1 has fixed codes, which suit Chinese badly.
        Self(Compress::new(Compression::new(2), false))
    }
}

impl Deflater {
    pub fn piece(&mut self, plain: &[u8]) -> io::Result<Piece> {
        // To begin compressing costs more than these few bytes do.
        const LONGEST_STORED: u16 = 1024;
        let mut deflated = Vec::with_capacity(plain.len() + plain.len() / 8 + 64);
        match u16::try_from(plain.len()) {
            Ok(0) => {}
            Ok(length @ ..=LONGEST_STORED) => {
                deflated.push(0);
                deflated.extend(
                    [length, !length].map(u16::to_le_bytes).as_flattened().iter().chain(plain),
                );
            }
            _ => {
                self.0.reset();
                self.0.compress_vec(plain, &mut deflated, FlushCompress::Sync)?;
                if self.0.total_in() != plain.len() as u64 || deflated.len() == deflated.capacity()
                {
                    return Err(io::ErrorKind::WriteZero.into());
                }
            }
        }
        Ok(Piece {
            deflated,
            length: plain.len().try_into().map_err(io::Error::other)?,
            crc: crc32fast::hash(plain),
        })
    }
}

pub fn gzip(pieces: &[Piece]) -> Vec<u8> {
    const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];
    const EMPTY_LAST_BLOCK: [u8; 2] = [3, 0];
    let (mut crc, mut length) = (crc32fast::Hasher::new(), 0_u32);
    for piece in pieces {
        crc.combine(&crc32fast::Hasher::new_with_initial_len(piece.crc, piece.length.into()));
        length = length.wrapping_add(piece.length);
    }
    let trailer = [crc.finalize(), length].map(u32::to_le_bytes);
    let mut parts = vec![&HEADER[..]];
    parts.extend(pieces.iter().map(|piece| &piece.deflated[..]));
    parts.extend([&EMPTY_LAST_BLOCK, trailer.as_flattened()]);
    parts.concat()
}

/// `None` if the piece is damaged.
pub fn unpacked(piece: Piece) -> Option<Vec<u8>> {
    let mut plain = Vec::new();
    io::copy(&mut flate2::read::GzDecoder::new(&gzip(&[piece])[..]), &mut plain).ok()?;
    Some(plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_of_any_size_and_content_unpack_as_one() {
        let mut random = fastrand::Rng::with_seed(17948);
        let noise: Vec<u8> = (0..200_000).map(|_| random.u8(..)).collect();
        let text = "本草綱目".repeat(9000);
        let plain = [&noise[..0], &noise[..1024], text.as_bytes(), &noise[..1025], &noise, b"x"];
        let mut deflater = Deflater::default();
        let joined = gzip(&plain.map(|plain| deflater.piece(plain).unwrap()));
        let mut whole = vec![0; plain.concat().len()];
        libdeflater::Decompressor::new().gzip_decompress(&joined, &mut whole).unwrap();
        assert!(whole == plain.concat());
    }
}
