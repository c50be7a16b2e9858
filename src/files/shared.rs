//! One file, which any number of readers can each go through from its start.

use super::Encoding;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

/// The bytes that tell a file's format.
const START: u64 = 1 << 16;

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

#[derive(Clone)]
pub struct SharedFile {
    file: Arc<Mutex<dyn Seekable>>,
    position: u64,
    pub length: u64,
}

pub type Reader = BufReader<SharedFile>;

impl SharedFile {
    pub fn new(mut file: impl Read + Seek + Send + 'static) -> io::Result<SharedFile> {
        Ok(SharedFile { length: file.seek(SeekFrom::End(0))?, file: Arc::new(Mutex::new(file)), position: 0 })
    }

    pub fn reader(&self) -> Reader {
        BufReader::with_capacity(START as usize, self.clone())
    }

    /// Its start, and that as text.
    pub fn start(&self) -> io::Result<(Vec<u8>, String)> {
        let mut start = Vec::new();
        self.reader().take(START).read_to_end(&mut start)?;
        let (encoding, mark) = Encoding::detect(&start);
        let text = encoding.decode(&start[mark..]);
        Ok((start, text))
    }
}

impl Read for SharedFile {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.position))?;
        file.read(into).inspect(|&count| self.position += count as u64)
    }
}

impl Seek for SharedFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
