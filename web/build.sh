#!/bin/sh
# Writes the page as one file, with the product and the scripts inside it.
# Usage: web/build.sh OUTPUT
set -eu
web=$(dirname "$0")
target=${CARGO_TARGET_DIR:-$web/../target}/cross
sh "$web/cargo.sh" wasm32-unknown-unknown build -p hd44780-hdl-web --profile web --target-dir "$target"

bundle() { "$web/node_modules/.bin/esbuild" "$web/page/$1" --bundle --minify --target=es2022 --log-level=warning; }
mkdir -p "$(dirname "$1")"
while IFS= read -r line; do
    case $line in
        *'href="style.css"'*) echo '<style>' && bundle style.css && echo '</style>' ;;
        *'src="main.ts"'*)
            echo '<script id="product" type="application/octet-stream">'
            gzip -9n <"$target/wasm32-unknown-unknown/web/hd44780_hdl_web.wasm" | base64 | tr -d '\n'
            echo '</script><script id="worker" type="text/plain">' && bundle worker.ts
            echo '</script><script>' && bundle main.ts && echo '</script>'
            ;;
        *) printf '%s\n' "$line" ;;
    esac || exit 1
done <"$web/page/index.html" >"$1.new"
mv "$1.new" "$1"
echo "Wrote $1, $(($(wc -c <"$1") / 1000)) kB."
