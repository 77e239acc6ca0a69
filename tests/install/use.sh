#!/bin/sh
# Uses an installed cellwarp as a newcomer would, with nothing but the prefix.
#   use.sh PREFIX
set -eu
prefix=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH="$prefix/bin:$PATH" PKG_CONFIG_PATH="$prefix/lib/pkgconfig" CELLWARP_CACHE="$scratch/cache"

cellwarp examples life
alone=$(cellwarp run life/life.ma -t 5s --digest)
test "$(mpiexec -n 2 cellwarp run "$prefix/share/cellwarp/models/life/life.ma" -t 5s --digest)" = "$alone"

# shellcheck disable=SC2046
cc "$prefix/share/doc/cellwarp/doc/tutorial/timer.c" -o timer $(pkg-config --cflags --libs cellwarp)
said=$(./timer)
test -n "$said"
test "$(mpiexec -n 2 ./timer)" = "$said"

foreign=$({ nm -gD --defined-only "$prefix/lib/libcellwarp.so" && nm -g --defined-only "$prefix/lib/libcellwarp.a"; } |
    awk 'NF == 3 && $3 !~ /^cw_/ { print $3 }')
test -z "$foreign" || { echo "exported without cw_: $foreign"; exit 1; }

grep -q 'checkpoint\\-every' "$prefix/share/man/man1/cellwarp.1"
bash -c '. "$1" && COMP_WORDS=(cellwarp run --state) COMP_CWORD=2 && _cellwarp && [ "${COMPREPLY[*]}" = --state-saving ]' \
    complete "$prefix/share/bash-completion/completions/cellwarp"
echo "the installation in $prefix works"
