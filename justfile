set positional-arguments

# List the recipes
default:
    @just --list

# Run every test
test:
    cargo test --workspace

# Run the end-to-end tests whose names hold these words
e2e *words:
    cargo build --workspace
    cargo test --workspace --test e2e -- "$@"

# Check formatting and lints
lint:
    cargo fmt --all --check
    cargo clippy --workspace --all-targets --all-features -- -D warnings

# Run tests on an emulated arm64 kernel, and with them the scripts in these folders; needs Debian 12
test-arm64 *folders:
    tools/test-arm64 "$@"

# Type-check for macOS; needs Debian 12
check-macos:
    tools/check-macos

# Build the archives and wheels of a release into target/dist; needs Debian 12
release:
    tools/release

# Record a script: just record fixtures/new.keys PROGRAM ARG...
record script +program:
    script="$1"; shift; cargo run --release -- record -o "$script" -- "$@"

# Review pending snapshots
review:
    cargo run --release -- review

# Measure a key and its frame, a start, scaling, the emulator and curses (docs/benchmarks.md)
bench: build-benches
    target/release/key-latency
    target/release/spawn
    target/release/scaling
    target/release/emulator
    target/release/curses

# Run real programs and the fixtures many times beside 8 busy loops; `just stress 10` does a tenth
stress *args: build-benches
    target/release/stress "$@"

# Measure the virtual clock: speed, stress or peers, then [DIVISOR [PROGRAM...]]; needs fixtures/programs/build
bench-clock *args: build-benches
    PATH="$PWD/target/debug:$PATH" target/release/clock "$@"

# Compare the emulator with a real xterm on random mixes: just compare-xterm [CASES [SEED [COLSxROWS]]]
compare-xterm *args:
    cargo build -p keyproof-bench --bin compare-xterm
    xvfb-run --auto-servernum target/debug/compare-xterm "$@"

# Fuzz `emulator` or `script` for some seconds; needs cargo-fuzz
fuzz target seconds="300":
    cargo fuzz run --features libfuzzer --sanitizer none --debug-assertions "fuzz-$1" -- \
        -dict="fuzz/$1.dict" -max_len=400 -max_total_time="$2"

# Measure `keyproof explore`: guided, blind, sound, bombadil or rate, then [SEEDS [BUDGET [PROGRAM...]]]
bench-explore *args:
    cargo build --release -p keyproof-bench --bin explore -p keyproof-fixtures --bin planted
    target/release/explore "$@"

[private]
build-benches:
    cargo build --release --workspace --features keyproof-bench/peers
