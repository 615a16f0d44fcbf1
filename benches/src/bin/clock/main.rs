//! Measures the virtual clock: `clock speed|stress|peers [DIVISOR [PROGRAM...]]`.
//!
//! `clock stress 10` does a tenth of the runs. The `search-*` programs must have been built with
//! fixtures/programs/build.

mod peers;
mod speed;
mod stress;
mod subjects;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let divisor: usize = args.get(1).map_or(Ok(1), |arg| arg.parse())?;
    let names = args.get(2..).unwrap_or_default();
    match args.first().map(String::as_str) {
        Some("speed") if divisor > 0 => speed::run(divisor, names),
        Some("stress") if divisor > 0 => stress::run(divisor, names),
        Some("peers") if divisor > 0 => peers::run(divisor),
        _ => Err("usage: clock speed|stress|peers [DIVISOR [PROGRAM...]]".into()),
    }
}
