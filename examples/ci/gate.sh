#!/usr/bin/env bash
# The gate with only git and curl. Exits with 0 if the change passes, 1 if it fails, and 2 for an error.
# The corpus must have been pushed from the root of the repository.
set -eu

fail() {
  echo "$1" >&2
  exit 2
}

if [ $# != 2 ] || [ -z "${CLONEHOUND_SERVER:-}" ]; then
  fail "usage: CLONEHOUND_SERVER=URL [CLONEHOUND_TOKEN=TOKEN] gate.sh CORPUS GIT_REF"
fi
base=$(git merge-base "$2" HEAD) || fail "$2 and HEAD share no commit here: check the name, or fetch the history"
root=$(git rev-parse --show-toplevel) || fail "cannot find the root of the repository"
cd "$root" || fail "cannot enter $root"
changed=$(mktemp) || fail "cannot make a temporary file"
trap 'rm -f "$changed"' EXIT
{ git diff --name-only --no-renames --ignore-submodules -z "$base" -- && git ls-files --others --exclude-standard -z; } \
  >"$changed" || fail "git cannot list the changed files"

parts=()
while IFS= read -r -d '' path; do
  # Git lists a repository inside this one as a folder.
  if [[ $path = */ ]]; then continue; fi
  quoted=${path//\\/\\\\}
  quoted=${quoted//\"/\\\"}
  if [ -f "$path" ] && [ ! -L "$path" ]; then
    content=\"./$quoted\"
  elif [[ $(git --literal-pathspecs ls-files -t -- "$path") = S* ]]; then
    fail "a changed file lies outside the sparse checkout"
  else
    # A deleted file or a link goes as an empty file, so that code from it counts as moved.
    content=/dev/null
  fi
  parts+=(--form "files=@$content;filename=\"$quoted\"")
done <"$changed"
if [ ${#parts[@]} = 0 ]; then exit 0; fi
# Without this option, a curl that has it sends a quote in a name as %22.
if curl --form-escape --version >/dev/null 2>&1; then parts+=(--form-escape); fi

report=$(curl --silent --show-error --fail-with-body --max-time 120 "${parts[@]}" \
  --header "Authorization: Bearer ${CLONEHOUND_TOKEN:-}" "${CLONEHOUND_SERVER%/}/api/v1/corpora/$1/gate") ||
  fail "$report"
printf '%s\n' "$report"
case $report in
  *'"reason":"the parser '* | *'"reason":"not a valid notebook '*) fail "the server could not read a file" ;;
  '{"passed":true,'*) exit 0 ;;
  '{"passed":false,'*) exit 1 ;;
  # A server of release 0.1 gives no verdict.
  '{"summary":{'*'"clones":0,'*) exit 0 ;;
  '{"summary":{'*'"clones":'[1-9]*) exit 1 ;;
  *) fail "$CLONEHOUND_SERVER does not answer like Clonehound: check the address" ;;
esac
