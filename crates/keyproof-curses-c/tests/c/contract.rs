//! The library's promises to C: results, buffer lengths, layout, symbols and installation.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::build::{CRATE, Program, has, library_folder, output, shared_library, source};

const HEADER: &str = include_str!("../../include/curses.h");
const OTHER_HEADERS: [&str; 4] = [
    include_str!("../../include/curses_sp.h"),
    include_str!("../../include/panel.h"),
    include_str!("../../include/term.h"),
    include_str!("../../include/termcap.h"),
];
/// Exported for variadic.c, and for programs that were built against ncurses.
const UNDECLARED: [&str; 4] = ["_keyproof_expand", "_nc_rootname", "new_form_sp", "new_menu_sp"];

#[test]
fn results_null_pointers_and_limits_are_as_the_header_says() {
    let Some(program) = Program::ours(&source("contract.c")) else { return };
    output(&mut Command::new(program.path()));
}

#[test]
fn valgrind_sees_no_write_past_a_buffer_and_no_leak() {
    let Some(program) = Program::ours(&source("contract.c")).filter(|_| has("valgrind")) else { return };
    let strict = ["--quiet", "--error-exitcode=99", "--leak-check=full", "--errors-for-leak-kinds=definite"];
    output(Command::new("valgrind").args(strict).arg(program.path()));
}

#[test]
fn constants_and_structures_are_those_of_ncurses() {
    let defined = HEADER.lines().filter_map(|line| line.strip_prefix("#define ")?.split(' ').next());
    let is_constant = |name: &&str| {
        [
            "A_",
            "WA_",
            "KEY_",
            "COLOR_",
            "BUTTON",
            "REPORT_",
            "ALL_",
            "NCURSES_VERSION_",
            "NCURSES_MOUSE_",
            "NCURSES_EXT_",
        ]
        .iter()
        .any(|prefix| name.starts_with(prefix))
    };
    let names: Vec<&str> = defined.clone().filter(is_constant).filter(|name| !name.contains('(')).collect();
    assert!(names.len() > 130);
    let heavy = defined.filter(|name| name.starts_with("WACS_T_") || name.starts_with("WACS_D_"));
    let lines = names.iter().map(|name| format!("SHOW({name})\n"));
    let lines: String = lines.chain(heavy.map(|name| format!("SHOW({name}->chars[0])\n"))).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("layout.c");
    fs::write(&path, fs::read_to_string(source("layout.c")).unwrap().replace("/* CONSTANTS */", &lines))
        .unwrap();
    let Some((ours, theirs)) = Program::ours(&path).zip(Program::theirs(&path)) else { return };
    assert_eq!(output(&mut Command::new(ours.path())), output(&mut Command::new(theirs.path())));
}

#[test]
#[cfg(target_os = "linux")]
fn the_library_exports_just_what_the_headers_declare_and_needs_no_other_curses() {
    if !has("nm") || !has("readelf") {
        return;
    }
    let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let lines = OTHER_HEADERS.into_iter().chain([HEADER]).flat_map(str::lines);
    let code = lines.filter(|line| line.starts_with(char::is_alphabetic) && !line.starts_with("typedef"));
    let declared: BTreeSet<&str> = code
        .flat_map(|line| match line.strip_prefix("extern ").filter(|_| line.ends_with(';')) {
            Some(variables) => variables
                .split(|c| !is_name(c))
                .filter(|name| !["", "const"].contains(name))
                .skip(1)
                .collect(),
            None => Vec::from_iter(
                line.split_once('(').and_then(|(start, _)| start.rsplit(|c| !is_name(c)).next()),
            ),
        })
        .chain(UNDECLARED)
        .collect();
    let symbols = output(Command::new("nm").args(["-D", "--defined-only", "-j"]).arg(shared_library()));
    let exported: BTreeSet<&str> = symbols.lines().collect();
    assert_eq!(Vec::from_iter(declared.symmetric_difference(&exported)), [&""; 0]);
    assert!(exported.contains("mvwgetn_wstr"));

    let dynamic = output(Command::new("readelf").arg("-d").arg(shared_library()));
    assert!(
        dynamic.contains("libc.so") && !dynamic.contains("ncurses") && !dynamic.contains("tinfo"),
        "{dynamic}"
    );
}

#[test]
fn an_installed_library_links_shared_and_static_through_pkg_config() {
    if !has("cc") || !has("pkg-config") {
        return;
    }
    let prefix = tempfile::tempdir().unwrap();
    output(Command::new(Path::new(CRATE).join("install.sh")).arg(prefix.path()).arg(library_folder()));
    let ask = |options: &[&str]| {
        let mut command = Command::new("pkg-config");
        command
            .env("PKG_CONFIG_PATH", prefix.path().join("lib/pkgconfig"))
            .args(options)
            .arg("keyproof-curses");
        output(&mut command).split_whitespace().map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(ask(&["--modversion"]), [env!("CARGO_PKG_VERSION")]);
    let aliases = prefix.path().join("lib/pkgconfig/keyproof-as-ncurses");
    let flags =
        output(Command::new("pkg-config").env("PKG_CONFIG_PATH", aliases).args(["--libs", "ncursesw >= 6"]));
    assert!(flags.contains("-lkeyproof_curses_c"), "{flags}");
    let run = |flags: Vec<String>| {
        let program = Program::compile(&source("contract.c"), &flags);
        // Cargo points this at the library that it built.
        output(Command::new(program.path()).env_remove("LD_LIBRARY_PATH"));
    };
    run(ask(&["--cflags", "--libs"]));
    fs::remove_file(prefix.path().join("lib").join(shared_library().file_name().unwrap())).unwrap();
    run(ask(&["--cflags", "--libs", "--static"]));
}
