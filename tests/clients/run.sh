#!/usr/bin/env bash
# Tries `lsp` with Neovim, and `mcp` with the official Python client. `python3` must have the package `mcp`.
#
# usage: tests/clients/run.sh BINARY
set -euo pipefail
BINARY=$(realpath "$1")
export BINARY
here=$(dirname "$(realpath "$0")")
project=$(mktemp --directory)
trap 'rm -rf "$project"' EXIT

cp -R "$here/../../examples/demo/shop/." "$project"
cd "$project"
git init --quiet
git add .
git -c user.name=Test -c user.email=test@example.com commit --quiet --message Base

nvim --headless --clean -n -S "$here/neovim.lua"
python3 "$here/agent.py" "$BINARY" "$project"
