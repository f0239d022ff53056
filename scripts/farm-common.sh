# shellcheck shell=bash
# For the scripts beside this one: a scratch folder, and servers on loopback that end with the script.

renderfarm=$(realpath "${1:?the first argument is the renderfarm executable}")
work=$(mktemp -d)
port=$((20000 + $$ % 500 * 20))
declare -A pids calls

finish() {
  local status=$?
  kill -KILL "${pids[@]}" 2>/dev/null || true
  wait 2>/dev/null || true
  if ((status == 0)); then rm -rf "$work"; else echo "The logs are in $work." >&2; fi
}
trap finish EXIT

fail() {
  echo "$*" >&2
  exit 1
}

# start NAME [ARGUMENT...]: without arguments, starts NAME again as before.
start() {
  local name=$1
  (($# == 1)) || calls[$name]=${*:2}
  # shellcheck disable=SC2086
  "$renderfarm" ${calls[$name]} --data "$work/$name" >>"$work/$name.log" 2>&1 &
  pids[$name]=$!
}

# await SECONDS WHAT COMMAND...
await() {
  local deadline=$((SECONDS + $1))
  until "${@:3}"; do
    ((SECONDS < deadline)) || fail "Waited $1 s for $2."
    sleep 0.2
  done
}

api() { curl --silent --fail --noproxy '*' --max-time 2 "http://127.0.0.1:$1/$2"; }

is_ready() { api "$1" health/ready >/dev/null; }

# noise FILE SECONDS: a recording for scenes to play.
noise() {
  echo "{duration: $2, output: {layout: omni}, sources: [{signal: {type: pink}, gain: -20, position: [1, 0, 1.6]}]}" >"$work/noise.yaml"
  "$renderfarm" render "$work/noise.yaml" -o "$1" >/dev/null
}
