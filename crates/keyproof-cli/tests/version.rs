//! The command's other tests are the end-to-end tests at the root of the workspace. Cargo builds a
//! binary for testing only if its own package has an integration test, so they depend on this one.

use std::process::Command;

#[test]
fn the_command_names_its_version() {
    let output = Command::new(env!("CARGO_BIN_EXE_keyproof")).arg("--version").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), format!("keyproof {}\n", env!("CARGO_PKG_VERSION")));
}
