//! A list that is kept on disk, so that a plan takes no more memory for being large.

use std::{
    fs::File,
    io::{BufReader, BufWriter, Read, Seek, SeekFrom, Write},
    marker::PhantomData,
    path::Path,
};

use anyhow::{Context, Result};
use serde::{Serialize, de::DeserializeOwned};

use crate::message::msg;

const BUFFER: usize = 64 * 1024;

pub struct Spool<T> {
    file: BufWriter<File>,
    bytes: Vec<u8>,
    end: u64,
    items: PhantomData<T>,
}

pub struct SpoolReader<T> {
    file: BufReader<File>,
    bytes: Vec<u8>,
    next: u64,
    end: u64,
    items: PhantomData<T>,
}

impl<T: Serialize> Spool<T> {
    /// Beside the database if it can, since the system's temporary folder may be memory.
    pub fn new(folder: &Path) -> Result<Self> {
        let file = tempfile::tempfile_in(folder)
            .or_else(|_| tempfile::tempfile())
            .with_context(|| msg!("plan-cannot-be-kept"))?;
        Ok(Self {
            file: BufWriter::with_capacity(BUFFER, file),
            bytes: Vec::new(),
            end: 0,
            items: PhantomData,
        })
    }

    /// Returns where it stands.
    pub fn push(&mut self, item: &T) -> Result<u64> {
        self.bytes.clear();
        postcard::to_io(item, &mut self.bytes)?;
        let (place, length) = (self.end, u32::try_from(self.bytes.len())?.to_le_bytes());
        self.file
            .write_all(&length)
            .and_then(|()| self.file.write_all(&self.bytes))
            .with_context(|| msg!("plan-cannot-be-kept"))?;
        self.end += (length.len() + self.bytes.len()) as u64;
        Ok(place)
    }

    pub fn finish(self) -> Result<SpoolReader<T>> {
        let mut file = self
            .file
            .into_inner()
            .map_err(|error| error.into_error())
            .with_context(|| msg!("plan-cannot-be-kept"))?;
        file.rewind()?;
        Ok(SpoolReader {
            file: BufReader::with_capacity(BUFFER, file),
            bytes: self.bytes,
            next: 0,
            end: self.end,
            items: PhantomData,
        })
    }
}

impl<T: DeserializeOwned> SpoolReader<T> {
    pub fn at(&mut self, place: u64) -> Result<T> {
        if place != self.next {
            self.file.seek(SeekFrom::Start(place))?;
        }
        let mut length = [0; 4];
        self.file.read_exact(&mut length)?;
        self.bytes.resize(u32::from_le_bytes(length) as usize, 0);
        self.file.read_exact(&mut self.bytes)?;
        self.next = place + (length.len() + self.bytes.len()) as u64;
        Ok(postcard::from_bytes(&self.bytes)?)
    }

    pub fn rewind(&mut self) -> Result<()> {
        self.next = 0;
        Ok(self.file.rewind()?)
    }

    pub fn read(&mut self) -> Result<Option<T>> {
        (self.next < self.end).then(|| self.at(self.next)).transpose()
    }

    pub fn share_read(&self) -> f64 {
        self.next as f64 / self.end.max(1) as f64
    }
}
