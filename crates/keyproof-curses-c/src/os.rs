//! C's streams, descriptors and locale.

use std::ffi::{CStr, OsStr, c_int, c_short};
use std::os::fd::BorrowedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use keyproof_curses::{Encoding, Size};

use crate::pointers::In;

/// An open `FILE`.
#[repr(transparent)]
pub(crate) struct Stream(*mut libc::FILE);

impl Stream {
    pub(crate) const NULL: Stream = Stream(std::ptr::null_mut());

    /// Its descriptor, or `default` if it is null. What C has buffered for any stream is written first.
    pub(crate) fn descriptor(&self, default: c_int) -> Option<BorrowedFd<'_>> {
        // SAFETY: the stream is null or open, and its descriptor stays open for the length of the call
        // that it was passed to.
        unsafe {
            libc::fflush(std::ptr::null_mut());
            let descriptor = if self.0.is_null() { default } else { libc::fileno(self.0) };
            (descriptor >= 0).then(|| BorrowedFd::borrow_raw(descriptor))
        }
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> Option<()> {
        // SAFETY: the stream is open, and the bytes are ours.
        let write = || unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.0) };
        (!self.0.is_null() && write() == bytes.len()).then_some(())
    }

    /// Its lines, none of which is read before it is asked for.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Vec<u8>> {
        // SAFETY: the stream is open.
        let next = || (!self.0.is_null()).then(|| u8::try_from(unsafe { libc::fgetc(self.0) }).ok())?;
        std::iter::from_fn(move || {
            let mut bytes = std::iter::from_fn(next).peekable();
            bytes.peek()?;
            Some(bytes.take_while(|&byte| byte != b'\n').collect())
        })
    }

    /// `putchar`.
    pub(crate) extern "C" fn put_standard_output(byte: c_int) -> c_int {
        // SAFETY: `putchar` has no preconditions.
        unsafe { libc::putchar(byte) }
    }

    pub(crate) fn flush_standard_output() {
        unsafe extern "C" {
            #[cfg_attr(target_os = "macos", link_name = "__stdoutp")]
            static stdout: *mut libc::FILE;
        }
        // SAFETY: the C library sets `stdout` before the program starts.
        unsafe { libc::fflush(stdout) };
    }
}

/// A descriptor that the program owns, and may have closed.
#[derive(Clone, Copy)]
pub(crate) struct Descriptor(pub(crate) c_int);

impl Descriptor {
    /// `None` if it is no tty.
    pub(crate) fn modes(self) -> Option<Modes> {
        // SAFETY: all zeroes is a valid `termios`, and the call only writes to it.
        unsafe {
            let mut modes = std::mem::zeroed();
            (libc::tcgetattr(self.0, &mut modes) == 0).then_some(Modes(modes))
        }
    }

    pub(crate) fn set_modes(self, modes: Modes) -> Option<()> {
        // SAFETY: the call only reads the structure.
        (unsafe { libc::tcsetattr(self.0, libc::TCSADRAIN, &modes.0) } == 0).then_some(())
    }

    pub(crate) fn size(self) -> Option<Size> {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request writes one `winsize`.
        let known = unsafe { libc::ioctl(self.0, libc::TIOCGWINSZ, &mut size) } == 0;
        known.then_some(Size { rows: size.ws_row.into(), cols: size.ws_col.into() })
    }

    pub(crate) fn write(self, bytes: &[u8]) -> Option<()> {
        // SAFETY: the call only reads the bytes.
        let written = unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) };
        (usize::try_from(written) == Ok(bytes.len())).then_some(())
    }
}

/// A tty's settings.
#[derive(Clone, Copy)]
pub(crate) struct Modes(libc::termios);

#[rustfmt::skip]
const SPEEDS: [(libc::speed_t, u32); 18] = [
    (libc::B50, 50), (libc::B75, 75), (libc::B110, 110), (libc::B134, 134), (libc::B150, 150),
    (libc::B200, 200), (libc::B300, 300), (libc::B600, 600), (libc::B1200, 1200), (libc::B1800, 1800),
    (libc::B2400, 2400), (libc::B4800, 4800), (libc::B9600, 9600), (libc::B19200, 19_200),
    (libc::B38400, 38_400), (libc::B57600, 57_600), (libc::B115200, 115_200), (libc::B230400, 230_400),
];

impl Modes {
    /// The output speed as `ospeed` holds it: a constant such as `B9600`, cut to a `short`.
    pub(crate) fn speed_code(&self) -> c_short {
        // SAFETY: the call only reads the structure.
        unsafe { libc::cfgetospeed(&self.0) as c_short }
    }

    /// The bits a second of such a code; 0 if it is not known.
    pub(crate) fn speed_of(code: c_short) -> u32 {
        SPEEDS.iter().find(|(known, _)| *known as c_short == code).map_or(0, |&(_, speed)| speed)
    }

    /// `None` if it is disabled.
    pub(crate) fn special_character(&self, index: usize) -> Option<u8> {
        Some(self.0.c_cc[index]).filter(|&byte| byte != libc::_POSIX_VDISABLE)
    }
}

/// The encoding of the program's locale.
pub(crate) fn locale_encoding() -> Encoding {
    // SAFETY: `nl_langinfo` returns a C string that is valid until the locale next changes.
    let codeset = unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) };
    if codeset.to_bytes().eq_ignore_ascii_case(b"UTF-8") { Encoding::Utf8 } else { Encoding::Latin1 }
}

pub(crate) fn path(name: &In<u8>) -> Option<&Path> {
    Some(OsStr::from_bytes(name.string(-1)?).as_ref())
}
