#!/usr/bin/env bash
# Fills FOLDER/java, FOLDER/python and FOLDER/c with the packages from which run.py draws its classes.
# Needs Debian 12's apt, and pip. Nothing is installed, and nothing that is fetched is run.
set -euo pipefail

target=$(realpath -m "${1:?name a folder outside the repository}")
if [ -e "$target/complete" ]; then exit 0; fi
work=$target/download
mkdir -p "$work"/{sources,lists/partial,cache} "$target"/{java,python,c}
cd "$work"

# Source packages need lists of their own. They are kept here, so that the system's stay as they are.
sed 's/^Types:.*/Types: deb-src/' /etc/apt/sources.list.d/debian.sources >sources/debian.sources
apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$work/sources"
  -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache")
"${apt[@]}" update

# Unpacks the authors' own archives of source packages into the folder of a language. Debian 12 fixes their versions.
unpack() {
  local language=$1 package
  shift
  "${apt[@]}" source --tar-only "$@"
  for package in "$@"; do
    mkdir -p "$target/$language/$package"
    tar --extract --file "$package"_*.orig.tar.*z* --directory "$target/$language/$package" --strip-components 1
  done
}

# Numerical methods, statistics, and algorithms on strings.
unpack java commons-math3 libcommons-codec-java

# Games for the terminal, and small utilities.
unpack c bsdgames freesweep moon-buggy moreutils nbsdgames ninvaders nudoku petris vitetris

# Textbook algorithms and data structures, and small games.
wheels=(algorithms==1.0.1 algs4==1.0.3 easyAI==2.0.12 freegames==2.5.3 pygorithm==1.0.4 pyrival==0.2.0)
for package in "${wheels[@]}"; do
  pip download --quiet --no-deps --only-binary :all: --dest "$package" "$package"
  unzip -qo "$package"/*.whl -d "$target/python"
done

touch "$target/complete"
