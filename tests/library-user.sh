#!/bin/sh
# Runs the README's Rust program in a crate of its own, as a user would, and counts the crates that it needs.
# Usage: tests/library-user.sh TARGET_DIR
set -eu
most_crates=85
root=$(cd "$(dirname "$0")/.." && pwd)
export CARGO_TARGET_DIR="$1"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The README's first block of code in the language $1.
first_block() {
    awk -v start="\`\`\`$1" '$0 == start { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md"
}

mkdir src
printf '[package]\nname = "user"\nedition = "2024"\n\n' >Cargo.toml
first_block toml | sed "s|git = \"[^\"]*\"|path = \"$root\"|" >>Cargo.toml
first_block rust >src/main.rs
# The versions that the other tests use.
cp "$root/Cargo.lock" .

cargo run --quiet >printed
first_block text | diff - printed

crates=$(cargo tree --quiet --edges normal,build --prefix none | sed 's/ (.*//' | sort -u | grep -cv '^user ')
echo "The README's program prints what the README says, and needs $crates crates."
[ "$crates" -le "$most_crates" ] || { echo "That is over the limit of $most_crates." >&2; exit 1; }
