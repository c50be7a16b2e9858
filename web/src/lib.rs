//! The product as a WebAssembly module. page/worker.ts is the other side of these functions.

use hd44780_hdl::WebFront;
use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom};

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Copies up to `length` bytes of the request, or from `position` in the file, and returns how many.
    fn read_request(into: *mut u8, length: usize) -> usize;
    fn read_file(position: f64, into: *mut u8, length: usize) -> usize;
    fn answer(text: *const u8, length: usize);
}

fn no_randomness(_: &mut [u8]) -> Result<(), getrandom::Error> {
    Err(getrandom::Error::UNSUPPORTED)
}
getrandom::register_custom_getrandom!(no_randomness);

struct File {
    position: u64,
    length: u64,
}

impl Read for File {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the worker writes no more than the length that it is given.
        let count = unsafe { read_file(self.position as f64, into.as_mut_ptr(), into.len()) };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
            SeekFrom::End(offset) => self.length.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}

thread_local! {
    static PAGE: RefCell<WebFront> = RefCell::default();
}

#[unsafe(no_mangle)]
pub extern "C" fn ask(request_length: usize, file_length: f64) {
    let mut request = vec![0; request_length];
    // SAFETY: as in `File::read`.
    unsafe { read_request(request.as_mut_ptr(), request.len()) };
    let file = File { position: 0, length: file_length as u64 };
    let text = PAGE.with_borrow_mut(|page| page.answer(&String::from_utf8_lossy(&request), file));
    // SAFETY: the worker only reads these bytes, before it returns.
    unsafe { answer(text.as_ptr(), text.len()) };
}
