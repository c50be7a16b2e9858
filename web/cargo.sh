#!/bin/sh
# Runs cargo for another target, whose standard library it gets from rustup, or else builds with Debian's compiler.
# Usage: web/cargo.sh TARGET build|check [OPTIONS]
set -eu
target=$1
shift
is_installed() { rustup target list --installed 2>/dev/null | grep -qx "$target"; }
has_source() { [ -x /usr/bin/rustc ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }

if is_installed || { ! has_source && rustup target add "$target"; }; then
    exec cargo "$@" --locked --target "$target"
fi
if ! has_source || ! command -v wasm-ld-22 >/dev/null; then
    echo "rustup cannot add $target; using Debian's rustc-web."
    sh "$(dirname "$0")/../synth/setup.sh" rustc-web cargo-web rust-web-src lld-22
fi
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
exec /usr/bin/cargo "$@" --locked -Zbuild-std=std,panic_abort --target "$target"
