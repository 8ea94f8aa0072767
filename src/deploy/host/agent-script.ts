/**
 * All that runs on a host: a POSIX shell with coreutils, tar and flock. It takes one command a line and ends each
 * reply with `$token STATUS`. It holds the lock for as long as it lives. However it comes to end, short of SIGKILL,
 * it first takes back a switch that was not confirmed; after SIGKILL the next holder of the lock does.
 *
 * Children get no copy of the lock (`9>&-`), and none but `tar` may read the commands.
 */
export const AGENT_SCRIPT = String.raw`
serve() {
  token=$1 dest=$2 limit=$3
  locked='' staged='' reloaded='' was='' reload_command=''
  exec 2>&1
  umask 022
  export LC_ALL=C
  unset TAR_OPTIONS CDPATH
  trap '' PIPE
  trap 'exit 1' HUP INT TERM
  trap leave EXIT
  require timeout flock tar base64
  reply $?
  # A connection that is cut may never close, so silence counts as the end too.
  while line=$(exec timeout "$limit" sh -c 'IFS= read -r line && printf %s "$line"' 9>&-); do
    [ -n "$line" ] || continue
    eval "$line"
    reply $?
  done
  exit 0
}

reply() { printf '\n%s %s\n' "$token" "$1"; }
fail() { echo "$1"; return 1; }

require() {
  for program; do
    command -v "$program" >/dev/null || fail "The program $program is not installed." || return
  done
}

leave() {
  trap '' HUP INT TERM
  [ -n "$locked" ] || return 0
  exec >/dev/null 2>&1
  restore
  [ -z "$staged" ] || rm -rf "releases/$staged"
}

survey() {
  [ -e "$dest" ] || return 0
  cd "$dest" 2>/dev/null || fail "It is not a folder that this user can enter." || return
  if [ -L current ]; then echo "current $(readlink current)"; elif [ -e current ]; then echo "current ."; fi
  [ ! -L pending ] || echo pending
  [ ! -e host.json ] || { settings=$(base64 -w 0 host.json) && echo "settings $settings"; } || return
  for folder in releases/*/; do
    [ -d "$folder" ] || continue
    printf 'release %s' "$(basename "$folder")"
    [ ! -L "$folder/previous" ] || printf ' %s' "$(readlink "$folder/previous")"
    [ ! -e "$folder/withdrawn" ] || printf ' withdrawn'
    echo
  done
}

# fetch RELEASE PATH
fetch() { tar -cf - -C "releases/$1" "$2" 2>/dev/null | base64 -w 0; }

# lock SECONDS RELOAD_COMMAND
lock() {
  reload_command=$2
  mkdir -p "$dest/releases" && cd "$dest" && command exec 9>>lock || return
  flock -w "$1" 9 || fail "Another deploy still holds the lock after $1 s." || return
  locked=yes
  [ -L pending ] || return 0
  reloaded=yes
  restore || echo "The reload failed."
  echo "An earlier deploy died before it verified its release, which is now taken back."
}

# receive RELEASE BYTES [PREVIOUS]: reads the whole archive even if it cannot be written, to stay in step.
receive() {
  [ -e "releases/$1" ] || staged=$1
  timeout "$((limit * 5))" head -c "$2" 9>&- | {
    mkdir "releases/$1" && tar -xmof - -C "releases/$1"
    status=$?
    cat >/dev/null
    exit "$status"
  } 9>&- || return
  [ -z "$3" ] || ln -s "../$3" "releases/$1/previous" || return
  # A power cut must not leave current pointing at empty files.
  sync -f "releases/$1" 9>&-
}

# examine RELEASE APACHE TEST_COMMAND
examine() {
  apache=$(
    PATH=$PATH:/usr/sbin:/usr/local/bin:/usr/local/apache2/bin
    if [ -n "$2" ]; then command -v "$2"; else command -v apache2 || command -v httpd; fi
  ) || fail "Apache was not found. Install it, or name its program in $dest/host.json." || return
  for modules in lib/apache2/modules lib64/httpd/modules lib/httpd/modules libexec/apache2 modules; do
    modules=$(dirname "$apache")/../$modules
    [ ! -d "$modules" ] || break
  done
  (cd "releases/$1" && env -i PURL_MODULES="$modules" "$apache" -t -T -d . -f check.conf </dev/null) 9>&- &&
    hook "$3" "releases/$1"
}

hook() { [ -z "$1" ] || PURL_RELEASE=$dest/$2 timeout "$limit" sh -c "$1" </dev/null 9>&-; }
point() { ln -sfn "$1" next && mv -fT next current; }

# switch RELEASE RELOAD
switch() {
  was=$(readlink current) || was=none
  ln -s "$was" pending && point "releases/$1" || return
  staged=''
  touch -c "$was"
  [ -n "$2" ] || return 0
  reloaded=yes
  hook "$reload_command" current
}

confirm() { rm pending; }

# Also after a confirmation, for when another host could not give its own.
revert() {
  [ -L pending ] || [ -z "$was" ] || ln -s "$was" pending || return
  restore
}

restore() {
  back=$(readlink pending) || return 0
  left=$(readlink current) && touch -c "$left"
  # A rename needs no space, so there is a way back on a full disk.
  if [ "$back" = none ]; then rm -f current; else point "$back" || mv -fT pending current; fi || return
  status=0
  if [ -n "$reloaded" ] && [ -n "$reload_command" ]; then
    # Apache ignores a reload while it is busy with the last one.
    sleep 1
    hook "$reload_command" current || status=$?
  fi
  rm -f pending
  return "$status"
}

withdraw() { touch "releases/$1/withdrawn"; }

discard() {
  for name; do
    # Requests that began in a release which was live a moment ago get time to finish.
    [ "$(($(date +%s) - $(stat -c %Y "releases/$name")))" -ge 2 ] || sleep 1
    rm -rf "releases/$name" || return
  done
}
`;
