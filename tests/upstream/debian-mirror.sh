#!/bin/bash
# Prints the mirror from which this machine takes Debian. Fails if it takes Debian from none.
set -euo pipefail

# shellcheck disable=SC2016 # apt fills it in
apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sort -u | grep -m 1 .
