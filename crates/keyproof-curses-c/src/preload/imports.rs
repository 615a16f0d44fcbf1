//! Which symbols the loaded files take from ncurses.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use elf::ElfStream;
use elf::abi::STB_WEAK;
use elf::endian::AnyEndian;

/// The names of ncurses' libraries, without the `w` of the wide ones.
const NCURSES_LIBRARIES: [&str; 6] = ["libncurses", "libtinfo", "libtic", "libpanel", "libmenu", "libform"];

/// How many files were loaded at the last check, which need not be repeated until there are more.
static FILES_CHECKED: AtomicUsize = AtomicUsize::new(0);

#[derive(Default)]
struct Symbols {
    exported: BTreeSet<String>,
    imported: BTreeSet<String>,
}

/// A loaded file that imports what ncurses has and we lack, and those names.
pub(super) fn first_with_missing() -> Option<(PathBuf, Vec<String>)> {
    let maps = fs::read("/proc/self/maps").ok()?;
    let code: Vec<(Range<usize>, PathBuf)> =
        String::from_utf8_lossy(&maps).lines().filter_map(mapped_code).collect();
    let file_at =
        |address: usize| code.iter().find(|(range, _)| range.contains(&address)).map(|(_, path)| &**path);
    let (ncurses, others): (Vec<&Path>, Vec<&Path>) =
        code.iter().map(|(_, path)| &**path).partition(|path| is_ncurses(path));
    if ncurses.is_empty() || FILES_CHECKED.swap(code.len(), Relaxed) == code.len() {
        return None;
    }
    // Where we are linked statically, or ncurses comes first, other libraries get all their symbols from it.
    // SAFETY: the name is a C string.
    let first_found = unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"tigetnum".as_ptr()) };
    let this_file = file_at(is_ncurses as fn(&Path) -> bool as usize)?;
    if file_at(first_found.addr()) != Some(this_file) || this_file == std::env::current_exe().ok()? {
        return None;
    }

    // A name that the program or another library also defines may not be meant for ncurses at all.
    let others: Vec<(&Path, Symbols)> =
        others.into_iter().filter_map(|path| Some((path, symbols(path)?))).collect();
    let mut lacking: BTreeSet<String> =
        ncurses.into_iter().filter_map(symbols).flat_map(|file| file.exported).collect();
    lacking.retain(|name| others.iter().all(|(_, file)| !file.exported.contains(name)));
    others.iter().find_map(|(path, file)| {
        let names: Vec<String> = file.imported.intersection(&lacking).cloned().collect();
        (!names.is_empty()).then(|| (path.to_path_buf(), names))
    })
}

/// The addresses and the file in a line of /proc/self/maps, if it holds code from a file.
fn mapped_code(line: &str) -> Option<(Range<usize>, PathBuf)> {
    let (addresses, rest) = line.split_once(' ')?;
    let (start, end) = addresses.split_once('-')?;
    let path = &rest[rest.find('/').filter(|_| rest.starts_with("r-x"))?..];
    Some((usize::from_str_radix(start, 16).ok()?..usize::from_str_radix(end, 16).ok()?, path.into()))
}

fn is_ncurses(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split_once(".so").is_some_and(|(stem, _)| NCURSES_LIBRARIES.contains(&stem.trim_end_matches('w')))
}

fn symbols(path: &Path) -> Option<Symbols> {
    let mut file = ElfStream::<AnyEndian, _>::open_stream(File::open(path).ok()?).ok()?;
    let (table, names) = file.dynamic_symbol_table().ok()??;
    let mut symbols = Symbols::default();
    // A program looks before it uses a weak import.
    for symbol in table.iter().filter(|symbol| !symbol.is_undefined() || symbol.st_bind() != STB_WEAK) {
        let set = if symbol.is_undefined() { &mut symbols.imported } else { &mut symbols.exported };
        set.extend(
            names.get(symbol.st_name as usize).ok().filter(|name| !name.is_empty()).map(str::to_owned),
        );
    }
    Some(symbols)
}
