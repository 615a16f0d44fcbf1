//! Where keys come from and drawing goes.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use crate::os::{Guard, Tty};
use crate::{Error, Result};

pub(crate) enum Device {
    Tty { tty: Arc<Tty>, guard: Option<Guard> },
    Streams { reader: RefCell<Box<dyn Read>>, writer: RefCell<Box<dyn Write>> },
}

impl Device {
    pub(crate) fn tty(&self) -> Option<&Tty> {
        match self {
            Device::Tty { tty, .. } => Some(tty),
            Device::Streams { .. } => None,
        }
    }

    pub(crate) fn guard(&self) -> Option<&Guard> {
        match self {
            Device::Tty { guard, .. } => guard.as_ref(),
            Device::Streams { .. } => None,
        }
    }

    pub(crate) fn write_all(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Device::Tty { tty, .. } => tty.write_all(bytes),
            Device::Streams { writer, .. } => {
                let mut writer = writer.borrow_mut();
                writer.write_all(bytes).and_then(|()| writer.flush())
            }
        }
    }

    pub(crate) fn read_byte(&self, timeout: Option<Duration>) -> Result<u8> {
        let reader = match self {
            Device::Tty { tty, guard: Some(guard) } => return guard.while_reading(|| tty.read_byte(timeout)),
            Device::Tty { tty, .. } => return tty.read_byte(timeout),
            Device::Streams { reader, .. } => reader,
        };
        let mut byte = [0];
        match reader.borrow_mut().read(&mut byte) {
            Ok(0) => Err(Error::EndOfInput),
            Ok(_) => Ok(byte[0]),
            Err(error) => Err(match error.kind() {
                io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut => Error::Timeout,
                io::ErrorKind::Interrupted => Error::Interrupted,
                _ => Error::Io(error),
            }),
        }
    }
}
