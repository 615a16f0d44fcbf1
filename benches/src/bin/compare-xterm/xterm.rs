//! A real xterm, driven through named pipes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use keyproof_vt::Size;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use tempfile::TempDir;

/// Asks for a reply that no mix does, to mark the end of the others.
const LAST_QUERY: &[u8] = b"\x1b[5n";
const LAST_REPLY: &[u8] = b"\x1b[0n";

/// Prints the whole screen and a form feed.
const PRINT_SCREEN: &[u8] = b"\x1b[?19h\x1b[?18h\x1b[0i";

pub(crate) struct Xterm {
    process: Child,
    output: File,
    replies: BufReader<File>,
    printer: BufReader<File>,
    _folder: TempDir,
}

impl Xterm {
    pub(crate) fn start(size: Size) -> io::Result<Xterm> {
        let folder = tempfile::tempdir()?;
        if !Command::new("mkfifo")
            .args(["output", "replies", "printer"])
            .current_dir(&folder)
            .status()?
            .success()
        {
            return Err(io::Error::other("mkfifo failed"));
        }
        // Opened for both reading and writing, a pipe does not wait for its other end.
        let open = |name: &str| File::options().read(true).write(true).open(folder.path().join(name));
        let (output, replies, printer) = (open("output")?, open("replies")?, open("printer")?);
        let resources = [
            "printerCommand: cat >printer",
            "printAttributes: 2",
            "printerAutoClose: false",
            "combiningChars: 5",
            "precompose: false",
            "allowWindowOps: true",
            "mkWidth: true",
            "boldColors: false",
        ];
        let process = Command::new("xterm")
            .args(["-u8", "-geometry", &size.to_string()])
            .args(resources.iter().flat_map(|resource| ["-xrm".to_owned(), format!("*{resource}")]))
            .args(["-e", "sh", "-c", "stty raw -echo; cat /dev/tty >replies & cat output"])
            .env("LC_ALL", "C.UTF-8")
            .current_dir(&folder)
            .spawn()
            .map_err(|error| io::Error::other(format!("cannot start xterm: {error}")))?;
        let (replies, printer) = (BufReader::new(replies), BufReader::new(printer));
        let mut xterm = Xterm { process, output, replies, printer, _folder: folder };
        // Printing one line leaves the printer open. Otherwise xterm starts one for each screen, and
        // sooner or later hangs waiting for it.
        xterm.run(b"\x1b[?1i")?;
        Ok(xterm)
    }

    /// What xterm replies to `bytes`, and then its screen as text with SGR sequences.
    pub(crate) fn run(&mut self, bytes: &[u8]) -> io::Result<(Vec<u8>, Vec<u8>)> {
        self.output.write_all(&[bytes, PRINT_SCREEN, LAST_QUERY].concat())?;
        let replies = read_until(&mut self.replies, LAST_REPLY, &mut self.process)?;
        Ok((replies, read_until(&mut self.printer, b"\x0c", &mut self.process)?))
    }
}

fn read_until(pipe: &mut BufReader<File>, end: &[u8], xterm: &mut Child) -> io::Result<Vec<u8>> {
    let deadline = Instant::now() + Duration::from_secs(10);
    let tick = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
    let mut bytes = Vec::new();
    while !bytes.ends_with(end) {
        if !pipe.buffer().is_empty()
            || poll(&mut [PollFd::new(pipe.get_ref(), PollFlags::IN)], Some(&tick))? > 0
        {
            bytes.push(pipe.fill_buf()?[0]);
            pipe.consume(1);
        } else if xterm.try_wait()?.is_some() || Instant::now() > deadline {
            return Err(io::Error::other("xterm does not answer: is there an X display?"));
        }
    }
    bytes.truncate(bytes.len() - end.len());
    Ok(bytes)
}

impl Drop for Xterm {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
