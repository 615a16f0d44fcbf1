# Cross-building on Debian 12, for the scripts beside this file. Source it from the repository's root.
#
# The compiler is Debian's rustc-web, which has a standard library for arm64. It is unpacked below target/ and never
# installed, so the machine's own cargo and rustc stay as they are, and dpkg learns of no new architecture.

cross=$(realpath -m "${CARGO_TARGET_DIR:-target}/cross")
arm64=aarch64-unknown-linux-gnu

# require PACKAGE...: installs those that this machine lacks.
require() {
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -q
    "${as_root[@]}" apt-get install -q -y --no-install-recommends "${missing[@]}"
}

# unpack ARCH FOLDER PACKAGE...: unpacks the packages, and those that they need, into FOLDER. For this machine's
# architecture it leaves out the needed ones that are installed. It does nothing the second time.
unpack() {
    local arch=$1 folder=$2 state=$cross/apt-$1 status=/dev/null deb
    shift 2
    local stamp=$folder/.unpacked-$(echo "$arch $*" | cksum | cut -d' ' -f1)
    [ ! -e "$stamp" ] || return 0
    [ "$arch" != "$(dpkg --print-architecture)" ] || status=/var/lib/dpkg/status
    mkdir -p "$state"/{lists,archives}/partial "$folder"
    local apt=(apt-get -q -o "APT::Architecture=$arch" -o "APT::Architectures=$arch" -o "Dir::State=$state"
        -o "Dir::State::status=$status" -o "Dir::Cache=$state" -o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    rm -f "$state"/archives/*.deb
    "${apt[@]}" install -y --download-only --reinstall --no-install-recommends "$@"
    for deb in "$state"/archives/*.deb; do
        dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C "$folder"
        rm "$deb"
    done
    touch "$stamp"
}

# Makes cargo, in this shell, compile with rustc-web and link for arm64.
use_cross_compiler() {
    local rust=$cross/rust
    require gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    unpack "$(dpkg --print-architecture)" "$rust" rustc-web libstd-rust-web-dev
    unpack arm64 "$cross/rust-arm64" libstd-rust-web-dev
    ln -sfn "$cross/rust-arm64/usr/lib/rustlib/$arm64" "$rust/usr/lib/rustlib/$arm64"
    cat >"$cross/rustc.new" <<END
#!/bin/sh
export LD_LIBRARY_PATH='$rust/usr/lib:$rust/usr/lib/$(gcc -dumpmachine)'"\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}"
exec '$rust/usr/bin/rustc' --sysroot '$rust/usr' "\$@"
END
    chmod +x "$cross/rustc.new"
    mv "$cross/rustc.new" "$cross/rustc"
    export RUSTC=$cross/rustc CARGO_TARGET_DIR=$cross/target
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
}
