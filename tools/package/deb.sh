#!/bin/sh
# Usage: tools/package/deb.sh FOLDER VERSION PACKAGE
# Packs what `make install` has put in FOLDER/tree. DEBFULLNAME and DEBEMAIL name the maintainer.
set -eu
umask 022
folder=$1 version=$2 package=$3
tree=$folder/tree

mkdir -p "$tree/DEBIAN" "$tree/usr/share/doc/dotgmp" "$folder/debian"
install -m 644 docs/*.md "$tree/usr/share/doc/dotgmp"
gzip -9n "$tree/usr/share/man/man1/dotgmp.1"
strip --strip-debug "$tree/usr/bin/dotgmp" "$tree"/usr/lib/*.so

# dpkg-shlibdeps insists on a source package's control file, though it needs nothing from it.
touch "$folder/debian/control"
depends=$(cd "$folder" && dpkg-shlibdeps -O tree/usr/bin/dotgmp tree/usr/lib/*.so)

cat >"$tree/DEBIAN/control" <<CONTROL
Package: dotgmp
Version: $version
Architecture: amd64
Maintainer: ${DEBFULLNAME:-dotgmp maintainers} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: math
Priority: optional
Description: faster arithmetic for unmodified GMP programs on AVX-512 IFMA
 A library for LD_PRELOAD that takes over GMP's sums, products, divisions and
 modular powers, and a command that measures what a program gains from it.
 A second library does the same for the modular powers of OpenSSL.
 Installing the package changes no program until a library is preloaded.
CONTROL
dpkg-deb --root-owner-group --build "$tree" "$package"
