#!/bin/sh
# Usage: embed.sh FILE...
# Prints the C source of mvp_embedded_modules, for Lua files below a folder named lua.
set -eu

echo '#include "cli/embedded.h"'
count=0
entries=
for file; do
  count=$((count + 1))
  path=${file##*/lua/}
  path=${path#mvp/../}
  name=$(echo "${path%.lua}" | tr / .)
  echo "static const unsigned char source${count}[] = {"
  od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
  echo '};'
  entries="$entries{\"$name\", \"=$path\", source$count, sizeof source$count},
"
done
echo "const embedded_module mvp_embedded_modules[] = {$entries{0}};"
