#!/usr/bin/env bash
# Puts this platform's released binary into a folder, once its checksum is verified.
#
# usage: download.sh REPOSITORY_URL TAG FOLDER
#
# Status 3 means that no such release could be had, and that the caller may build one. A wrong checksum is status 1.
set -euo pipefail
usage="usage: download.sh REPOSITORY_URL TAG FOLDER"
repository=${1?$usage} tag=${2?$usage} folder=${3?$usage}

no_release() {
  echo "No released binary: $1" >&2
  exit 3
}

[[ $tag =~ ^v[0-9]+\.[0-9]+\.[0-9]+$ ]] || no_release "'$tag' is no tag such as v1.2.3"
case $(uname -s) in
  Linux) system=linux ;;
  Darwin) system=darwin ;;
  MINGW* | MSYS*) system=win32 ;;
  *) no_release "there is none for $(uname -s)" ;;
esac
case $(uname -m) in
  x86_64) processor=x64 ;;
  aarch64 | arm64) processor=arm64 ;;
  *) no_release "there is none for $(uname -m)" ;;
esac

mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

archive=clonehound-$system-$processor.tar.gz
download() {
  curl --fail --silent --show-error --location --retry 2 --output "$1" "$repository/releases/download/$tag/$1"
}
download "$archive" || no_release "$repository has no $archive for $tag"
if ! download "$archive.sha256"; then
  echo "error: the release has no checksum for $archive" >&2
  exit 1
fi

# macOS has only the second.
digest=$(sha256sum "$archive" 2>/dev/null || shasum -a 256 "$archive")
expected=$(cat "$archive.sha256")
if [ "${digest%% *}" != "${expected%% *}" ]; then
  echo "error: the checksum of $archive is ${digest%% *}, but the release says '${expected%% *}'" >&2
  exit 1
fi
tar -xzf "$archive" -C "$folder" --exclude LICENSE
