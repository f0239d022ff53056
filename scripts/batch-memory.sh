#!/usr/bin/env bash
# Sends many short scenes through a farm in one `submit`, and prints each process's memory along the way. Linux only.
#
#   scripts/batch-memory.sh EXECUTABLE [SCENES]
set -euo pipefail
source "$(dirname "$0")/farm-common.sh"
scenes=${2:-1000}

mkdir "$work/scenes" "$work/out"
noise "$work/scenes/noise.wav" 6
for ((i = 0; i < scenes; i++)); do
  echo "{duration: 1, room: {shoebox: [10, 8, 4], reflectionOrder: 2}, sources: [{audio: noise.wav, position: [1.$i, 2, 1]}]}" \
    >"$work/scenes/$(printf %06d "$i").yaml"
done

start coordinator coordinator --threads 0 --http "127.0.0.1:$port" --listen "127.0.0.1:$((port + 1))"
start node-0 node --threads 1 --join "127.0.0.1:$((port + 1))" --cache 50MB
start node-1 node --threads 1 --join "127.0.0.1:$((port + 1))" --cache 50MB
await 60 "the farm to start" is_ready "$port"

began=$SECONDS
"$renderfarm" submit "$work/scenes" -o "$work/out" --farm "http://127.0.0.1:$port" >"$work/client.log" 2>&1 &
pids[client]=$!

has_done() { (($(grep -c ' done\.$' "$work/coordinator.log") >= $1)); }
resident_mb() { awk '/^VmRSS/ { printf "%d", $2 / 1024 }' "/proc/${pids[$1]}/status" 2>/dev/null || echo -; }

row='%9s %12s %7s %7s %7s\n'
# shellcheck disable=SC2059
printf "$row" "jobs done" coordinator node-0 node-1 client
for percent in 10 25 50 75 95; do
  await 1200 "$percent% of the jobs" has_done $((scenes * percent / 100))
  # shellcheck disable=SC2059
  printf "$row" $((scenes * percent / 100)) "$(resident_mb coordinator)" "$(resident_mb node-0)" "$(resident_mb node-1)" "$(resident_mb client)"
done
await 1200 "the last job" has_done "$scenes"
wait "${pids[client]}" || fail "submit failed: $(tail -n 1 "$work/client.log")"

echo "Resident memory is in MB. $(find "$work/out" -type f | wc -l) results in $((SECONDS - began)) s."
echo "Inputs in the store: $(du -sm "$work/coordinator/store/v1/inputs" | cut -f1) MB. A node's cache: $(du -sm "$work/node-0/cache" | cut -f1) MB."
