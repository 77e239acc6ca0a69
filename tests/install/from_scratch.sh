#!/bin/sh
# Installs from a tarball and from a git clone, removes the sources, and uses what is left.
#   from_scratch.sh SOURCE TARBALL
set -eu
source=$1 tarball=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_and_use() {
    (cd "$scratch/sources" && ./configure --quiet --prefix="$scratch/$1" && make -s -j"$(nproc)" install >/dev/null)
    rm -rf "$scratch/sources"
    sh "$source/tests/install/use.sh" "$scratch/$1"
}

mkdir "$scratch/sources"
tar -xf "$tarball" -C "$scratch/sources" --strip-components=1
install_and_use from-tarball

git clone -q "$source" "$scratch/sources"
(cd "$scratch/sources" && autoreconf --install 2>/dev/null)
install_and_use from-clone
