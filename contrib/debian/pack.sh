#!/bin/sh
# pack.sh STAGE VERSION OUT: packs what `make deb` installed under STAGE/debian/git-ifc, into the folder OUT.
set -eu
umask 022
version=$2
out=$(cd "$3" && pwd)
cd "$1"
root=debian/git-ifc
docs=$root/usr/share/doc/git-ifc
library=$(find $root -name 'libgifc.so.*')

strip --strip-unneeded $root/usr/bin/git-ifc "$library"
gzip -9n $root/usr/share/man/man1/*

# These are compiled into the program, so their notices go with it.
built_in='libxxhash-dev libzstd-dev zlib1g-dev'
mv $docs/LICENSE $docs/copyright
for package in $built_in; do
	notice=/usr/share/doc/$package/copyright
	[ ! -f "$notice" ] || install -m 644 "$notice" "$docs/copyright.${package%-dev}"
done

install -d -m 755 $root/DEBIAN
printf 'Source: git-ifc\n\nPackage: git-ifc\nArchitecture: any\n' >debian/control
linked=$(dpkg-shlibdeps -O $root/usr/bin/git-ifc "$library")
# libgit2 is loaded at run time, where dpkg-shlibdeps does not see it.
loaded=$(dpkg-query -W -f '${Depends}' libgit2-dev | grep -o 'libgit2-[0-9.]*[0-9]' | head -n 1)
# shellcheck disable=SC2086
sources=$(dpkg-query -W -f '${source:Package} (= ${source:Version}), ' $built_in)

echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
(cd $root && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
cat >$root/DEBIAN/control <<END
Package: git-ifc
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The git-ifc contributors} <${DEBEMAIL:-git-ifc@example.invalid}>
Installed-Size: $(du -sk $root | cut -f 1)
Depends: git, $loaded, ${linked#shlibs:Depends=}
Suggests: git-lfs
Built-Using: ${sources%, }
Section: vcs
Priority: optional
Description: Git's diff and merge driver for IFC building models
 Shows what changed between two versions of a model, object by object, and
 merges the edits of two branches, however the exporter renumbered the file.
 The package also holds libgifc and its header.
END
dpkg-deb --root-owner-group --build $root "$out"
