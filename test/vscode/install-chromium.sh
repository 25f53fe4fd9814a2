#!/bin/sh
# Installs Debian's Chromium, which the tests drive, unless there is one.
set -eu
command -v chromium >/dev/null && exit 0
if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
  echo "The tests need Chromium. Install it, or set CHROMIUM to the path of Chrome or Chromium." >&2
  exit 1
fi
apt-get update
apt-get install -y --no-install-recommends chromium fonts-dejavu-core
