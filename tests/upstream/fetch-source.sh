#!/bin/bash
# fetch-source.sh DIRECTORY: unpacks the distribution's source of GMP there.
# Apt gets lists of its own, so this needs no root and no deb-src entry, and changes nothing.
set -euo pipefail

target=$(realpath -m "$1")
apt=$target.apt
rm -rf "$apt" "$target"
mkdir -p "$apt/lists/partial" "$apt/none"

# shellcheck disable=SC2016 # apt fills these in
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Component: main' |
    grep -Ff <(apt-cache madison libgmp-dev | awk '{ sub("/$", "", $5); print $5 }') |
    sort -u >"$apt/sources.list"
if [ ! -s "$apt/sources.list" ]; then
    echo "apt knows no source of libgmp-dev: run apt-get update" >&2
    exit 1
fi

options=(-qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/none"
    -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt" -o "APT::Sandbox::User=$(id -un)")
cd "$apt"
apt-get "${options[@]}" update
apt-get "${options[@]}" source --download-only gmp
dpkg-source --no-check --extract gmp_*.dsc "$target"
rm -rf "$apt"
