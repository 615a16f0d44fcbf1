#!/bin/sh
# Builds the C library and installs it, its headers and pkg-config files under a prefix.
set -eu

if [ $# -lt 1 ] || [ $# -gt 2 ] || [ -z "$1" ] || [ "${1#-}" != "$1" ]; then
    echo "usage: $0 PREFIX [FOLDER]" >&2
    echo "FOLDER holds libraries that are already built. DESTDIR is put before every installed path." >&2
    exit 2
fi

here=$(cd "$(dirname "$0")" && pwd)
case $1 in /*) prefix=$1 ;; *) prefix=$PWD/$1 ;; esac
case $(uname) in
    Darwin) shared=dylib system_libraries=-liconv ;;
    *) shared=so system_libraries="-lpthread -ldl -lm" ;;
esac

metadata=$(cargo metadata --manifest-path "$here/Cargo.toml" --no-deps --format-version 1)
version=$(printf %s "$metadata" | sed 's/.*"name":"keyproof-curses-c","version":"\([^"]*\)".*/\1/')
if [ $# -eq 2 ]; then
    built=$2
else
    cargo build --release --manifest-path "$here/Cargo.toml"
    built=$(printf %s "$metadata" | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')/release
fi

root=${DESTDIR:-}$prefix
# The headers have a folder of their own, so that they never hide the system's.
mkdir -p "$root/include/keyproof-curses" "$root/lib/pkgconfig"
install -m 644 "$here"/include/*.h "$root/include/keyproof-curses/"
install -m 644 "$built/libkeyproof_curses_c.a" "$root/lib/"
install -m 755 "$built/libkeyproof_curses_c.$shared" "$root/lib/"
cat >"$root/lib/pkgconfig/keyproof-curses.pc" <<EOF
prefix=$(printf %s "$prefix" | sed 's/ /\\ /g')
libdir=\${prefix}/lib
includedir=\${prefix}/include/keyproof-curses

Name: keyproof-curses
Description: A curses library with safe string input
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -Wl,-rpath,\${libdir} -lkeyproof_curses_c
Libs.private: $system_libraries
EOF
# With this folder on PKG_CONFIG_PATH, a build that asks for ncurses gets this library.
aliases=$root/lib/pkgconfig/keyproof-as-ncurses
mkdir -p "$aliases"
for name in ncurses ncurses5 ncursesw ncursesw5 panel panel5 panelw panelw5 tinfo; do
    sed 's/^Version: .*/Version: 6.4.20221231/' "$root/lib/pkgconfig/keyproof-curses.pc" >"$aliases/$name.pc"
done
echo "Installed keyproof-curses $version. To build a program:"
echo "  cc app.c \$(PKG_CONFIG_PATH='$prefix/lib/pkgconfig' pkg-config --cflags --libs keyproof-curses)"
