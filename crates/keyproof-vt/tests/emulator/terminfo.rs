//! What `tput` sends for each terminal that a script may name.

use std::process::Command;

use keyproof_vt::{Emulator, Size};

const TERMS: [&str; 7] =
    ["xterm-256color", "vt100", "vt220", "linux", "screen-256color", "tmux-256color", "rxvt-unicode"];

/// Capabilities that leave no text behind, with their arguments.
const SILENT: &str = "is1,is2,rs1,rs2,smcup,enacs,smkx,clear,civis,cnorm,cvvis,flash,bold,dim,blink,rev,invis,smul,rmul,\
    smso,rmso,sitm,ritm,setaf 1,setab 7,op,oc,initc 1 0 500 1000,sgr 1 1 1 1 1 1 1 1 1,sgr0,csr 1 5,sc,rc,cup 3 3,\
    cuu 2,cud 2,cuf 2,cub 2,cuu1,cuf1,hpa 2,vpa 2,home,ind,ri,indn 2,rin 2,nel,il 2,dl 2,ich 2,dch 2,ech 2,el,el1,ed,\
    E3,hts,tbc,cbt,smir,rmir,rmam,smam,smm,rmm,meml,memu,mgc,mc5,mc4,Ss 4,Se,Cs red,Cr,Smulx 3,smxx,rmxx,BE,BD,\
    XM 1,XM 0,Ms c aGk=,u7,u9,rmkx,rmcup";

/// The output of these capabilities in turn, leaving out those the terminal lacks; `None` without `tput` or an entry.
fn tput(term: &str, capabilities: &str) -> Option<Vec<u8>> {
    let script = r#"tput cols >/dev/null || exit 1; for each; do tput $each 2>/dev/null; done; exit 0"#;
    let output = Command::new("sh")
        .args(["-c", script, "sh"])
        .args(capabilities.split(','))
        .env("TERM", term)
        .output();
    let bytes = output.ok().filter(|output| output.status.success()).map(|output| output.stdout);
    if bytes.is_none() {
        assert!(
            std::env::var_os("KEYPROOF_STRICT").is_none_or(|value| value != "1"),
            "no terminfo for {term}"
        );
        eprintln!("skipped: no tput, or no terminfo entry for {term}");
    }
    bytes
}

#[test]
fn every_terminals_sequences_are_known_and_leave_no_text() {
    for term in TERMS {
        let Some(bytes) = tput(term, SILENT) else { continue };
        let mut emulator = Emulator::new(Size::default());
        for byte in bytes {
            emulator.feed(&[byte]);
            assert_eq!(emulator.screen().text().trim(), "", "{term}");
        }
        assert_eq!(emulator.unknown_sequences(), [], "{term}");
        assert!(!emulator.mid_sequence(), "{term}");
    }
}

#[test]
fn every_terminals_line_drawing_shows_as_unicode() {
    for term in TERMS {
        let Some((on, off)) = tput(term, "enacs,smacs").zip(tput(term, "rmacs")) else { continue };
        let mut emulator = Emulator::new(Size::default());
        emulator.feed(&[&on[..], b"lqk", &off, b"q"].concat());
        assert_eq!(emulator.screen().row_text(0), "┌─┐q", "{term}");
    }
}
