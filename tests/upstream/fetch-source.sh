#!/bin/bash
# fetch-source.sh DIRECTORY [RELEASE]: unpacks there the source of GMP that this distribution has,
# or that another release of Debian has.
# Apt gets lists of its own, so this needs no root and no deb-src entry, and changes nothing.
set -euo pipefail

target=$(realpath -m "$1")
apt=$target.apt
rm -rf "$apt" "$target"
mkdir -p "$apt/lists/partial" "$apt/none"

if [ $# -gt 1 ]; then
    echo "deb-src $("${0%/*}/debian-mirror.sh") $2 main" >"$apt/sources.list"
else
    # shellcheck disable=SC2016 # apt fills these in
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Component: main' |
        grep -Ff <(apt-cache madison libgmp-dev | awk '{ sub("/$", "", $5); print $5 }') |
        sort -u >"$apt/sources.list"
fi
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
