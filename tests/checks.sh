# shellcheck shell=bash
# For the tests that are shell scripts. `check TITLE COMMAND...` runs one, and `finish` counts them.

passed=0 failed=0

check() {
  local title=$1 output status
  shift
  # Not the condition of an `if`: there, -e would be ignored inside the command.
  output=$(set -e; "$@" 2>&1)
  status=$?
  if ((status == 0)); then
    echo "ok - $title"
    passed=$((passed + 1))
  else
    printf 'not ok - %s\n%s\n' "$title" "$output"
    failed=$((failed + 1))
  fi
}

finish() {
  echo "$passed passed, $failed failed"
  ((failed == 0))
}
