#!/usr/bin/env bash
# Fills a folder with the benchmark corpora and the peer jscpd. Needs Debian 12's apt, pip, npm and cargo.
set -euo pipefail

target=$(realpath -m "${1:?name a folder outside the repository}")
if [ -x "$target/jscpd" ]; then exit 0; fi
work=$target/download
mkdir -p "$work" "$target"/{jdk,django,three,rust5,go,ruby,wordpress,boost}
cd "$work"

# Deletes from a corpus all files but those with one extension.
keep_only() { find "$target/$1" \( -type l -o -type f -not -name "*.$2" \) -delete; }

# Copies some folders of the unpacked packages into a corpus, and keeps the files with one extension.
take() {
  cp --recursive "${@:3}" "$target/$1"
  keep_only "$1" "$2"
}

apt-get download openjdk-17-source golang-1.19-src libruby3.1 wordpress libboost1.74-dev
for archive in ./*.deb; do dpkg-deb --extract "$archive" package; done
take go go package/usr/share/go-1.19/src/{crypto,database,encoding,go,net,os,runtime,text}
take ruby rb package/usr/lib/ruby/3.1.0/.
take wordpress php package/usr/share/wordpress/.
take boost hpp package/usr/include/boost/{asio,beast,geometry,graph}
find package -type f -name src.zip -exec unzip -qo {} -d "$target/jdk" \;
keep_only jdk java

pip download --quiet --no-deps --no-binary Django Django==5.2
tar --extract --file ./*jango-5.2.tar.gz --directory "$target/django" --strip-components 1
keep_only django py

tar --extract --file "$(npm pack --silent three@0.170.0)" --directory "$target/three" --strip-components 1 \
  --exclude package/examples/jsm/libs package/src package/examples/jsm
keep_only three js

for crate in nalgebra@0.33.2 regex-automata@0.4.9 rustls@0.23.16 syn@2.0.87 tokio@1.40.0; do
  # Showing a crate downloads it.
  cargo info --quiet "$crate" >/dev/null
  archives=("${CARGO_HOME:-$HOME/.cargo}"/registry/cache/*/"${crate/@/-}.crate")
  tar --extract --gzip --file "${archives[0]}" --directory "$target/rust5"
done
keep_only rust5 rs

npm install --silent --ignore-scripts --prefix peer jscpd@5.4.3
ln --symbolic "$work"/peer/node_modules/jscpd-linux-*/bin/jscpd "$target/jscpd"
