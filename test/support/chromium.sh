#!/bin/sh
# Starts $PURL_CHROMIUM without the pages of its own that it loads for every new window, which cost more than most tests do.
# Chromium heeds only the last --disable-features, so these are added to the list that Playwright passes.
unused=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess
for argument; do
  case $argument in --disable-features=*) argument=$argument,$unused ;; esac
  shift
  set -- "$@" "$argument"
done
exec "$PURL_CHROMIUM" "$@"
