#!/bin/bash
# fetch-source.sh DIRECTORY [RELEASE]: unpacks there the source of GMP that this distribution has,
# or that another release of Debian has. SOURCE_PACKAGE names another source, such as openssl.
# Apt gets lists of its own, so this needs no root and no deb-src entry, and changes nothing.
set -euo pipefail

target=$(realpath -m "$1")
apt=$target.apt
package=${SOURCE_PACKAGE:-gmp}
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
# A mirror may lag behind its own lists, so the oldest version listed stands in for the newest.
oldest=$(apt-cache "${options[@]}" showsrc "$package" | sed -n 's/^Version: //p' | sort -V | head -1)
apt-get "${options[@]}" source --download-only "$package" ||
    { rm -f ./*.dsc && apt-get "${options[@]}" source --download-only "$package=$oldest"; }
dpkg-source --no-check --extract "$package"_*.dsc "$target"
rm -rf "$apt"
