#!/usr/bin/env bash
# The gate with only git and curl. Exits with 0 for no added clone, 1 for some, and 2 for an error.
# usage: CLONEHOUND_SERVER=URL [CLONEHOUND_TOKEN=TOKEN] gate.sh CORPUS GIT_REF
set -eu

base=$(git merge-base "$2" HEAD) || exit 2
parts=()
while IFS= read -r -d '' path; do
  quoted=${path//\\/\\\\}
  quoted=\"${quoted//\"/\\\"}\"
  # A deleted file goes as an empty one, so that code from it counts as moved.
  if [ -f "$path" ]; then content=$quoted; else content=/dev/null; fi
  parts+=(--form "files=@$content;filename=$quoted")
done < <(git diff --name-only --relative --no-renames -z "$base")
if [ ${#parts[@]} = 0 ]; then exit 0; fi

report=$(curl --silent --show-error --fail-with-body --max-time 120 "${parts[@]}" \
  --header "Authorization: Bearer ${CLONEHOUND_TOKEN:-}" "$CLONEHOUND_SERVER/api/v1/corpora/$1/gate") || {
  echo "$report" >&2
  exit 2
}
echo "$report"
grep --quiet '"clones":0,' <<<"$report"
