#!/usr/bin/env bash
# The gate with only git and curl. Exits with 0 for no added clone, 1 for some, and 2 for an error.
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
cd "$(git rev-parse --show-toplevel)"
parts=()
while IFS= read -r -d '' path; do
  quoted=${path//\\/\\\\}
  quoted=\"${quoted//\"/\\\"}\"
  # A deleted file goes as an empty one, so that code from it counts as moved.
  if [ -f "$path" ]; then content=$quoted; else content=/dev/null; fi
  parts+=(--form "files=@$content;filename=$quoted")
done < <(git diff --name-only --no-renames -z "$base" && git ls-files --others --exclude-standard -z)
if [ ${#parts[@]} = 0 ]; then exit 0; fi

report=$(curl --silent --show-error --fail-with-body --max-time 120 "${parts[@]}" \
  --header "Authorization: Bearer ${CLONEHOUND_TOKEN:-}" "${CLONEHOUND_SERVER%/}/api/v1/corpora/$1/gate") ||
  fail "$report"
echo "$report"
grep --quiet '"clones":0,' <<<"$report"
