//! Reads a line, says that it is saved, and then fails in the way that its argument names.

fn main() {
    let read = || std::io::stdin().read_line(&mut String::new()).unwrap_or(0);
    read();
    println!("Saved");
    match std::env::args().nth(1).as_deref() {
        Some("thread") => {
            let _ = std::thread::spawn(|| panic!("planted in a thread")).join();
            while read() > 0 {}
        }
        Some("caught") => {
            let _ = std::panic::catch_unwind(|| panic!("planted and caught"));
            while read() > 0 {}
        }
        _ => panic!("planted"),
    }
}
