#!/bin/bash
# bundle.sh GMP USER FOLDER: puts in FOLDER a copy of GMP, renamed as in a Python wheel, and a copy
# of the library USER that depends on it. Prints the path of the latter.
set -euo pipefail

folder=$3
soname=libgmp-${folder##*/}.so.10.4.1
user=$folder/${2##*/}

mkdir -p "$folder"
patchelf --set-soname "$soname" --output "$folder/$soname" "$1"
patchelf --replace-needed libgmp.so.10 "$soname" --output "$user" "$2"
# shellcheck disable=SC2016 # the loader expands it
patchelf --set-rpath '$ORIGIN' "$user"
echo "$user"
