#!/usr/bin/env bash
# Records a data folder as this version writes it, for tests/Farm.Tests/Compatibility. Add one whenever a release
# changes a stored format, and never replace one: each stands for the folders that users have.
#
#   scripts/make-farm-fixture.sh EXECUTABLE OUT.zip
set -euo pipefail
source "$(dirname "$0")/farm-common.sh"
archive=$(realpath "${2:?the second argument is the archive to write}")
export RENDERFARM_URL=http://127.0.0.1:$port

cd "$work"
mkdir scenes
echo "{duration: 0.1, sampleRate: 8000, output: {layout: omni}, sources: [{signal: {type: noise}, gain: -20, position: [1, 0, 1.6]}]}" >noise.yaml
"$renderfarm" render noise.yaml -o scenes/noise.wav >/dev/null
printf 'time,x,y,z\n0,1,1,1\n1,2,1,1\n' >scenes/track.csv
scene() {
  echo "{duration: $2, sampleRate: 8000, output: {layout: omni}, room: {shoebox: [3, 3, 2], reflectionOrder: 1}," \
    "sources: [{audio: noise.wav, loop: true, trajectory: {file: track.csv}}]}" >"$1"
}
scene scenes/short.yaml 0.5
scene scenes/longer.yaml 10
scene long.yaml 200
cp scenes/{noise.wav,track.csv} .

run() { "$renderfarm" "$@" >/dev/null; }
has_begun() { api "$port" "v1/jobs/$1" | grep -q '"tasksDone":[1-9]'; }
stop() { kill "${pids[$1]}" && wait "${pids[$1]}"; }

start data coordinator --threads 0 --retention 36500d --http "127.0.0.1:$port" --listen "127.0.0.1:$((port + 1))"
start node node --threads 1 --join "127.0.0.1:$((port + 1))"
await 60 "the farm to start" is_ready "$port"

# These go into the snapshot, which the long job's events bring about.
run submit scenes/short.yaml --id done-in-snapshot --wait
run submit scenes/longer.yaml --id paused --segment 0.001 --priority -2 &
until has_begun paused; do ((SECONDS < 120)) || fail "The job did not begin."; done
curl --silent --fail --noproxy '*' -X POST "$RENDERFARM_URL/v1/jobs/paused/pause" >/dev/null
run submit long.yaml --id deleted --segment 0.001 --wait

# These stay in the journal.
run delete deleted
run submit scenes/short.yaml --id done-in-journal --wait
rm -r node/incoming
! run submit scenes/short.yaml --id failed --wait 2>/dev/null || fail "The job should have failed."
stop node
run submit scenes/short.yaml --id cancelled
for command in pause resume cancel retry cancel; do run "$command" cancelled; done
run submit scenes/short.yaml --id queued
stop data

rm -r data/lock data/assembly
python3 -c 'import sqlite3; sqlite3.connect("data/journal.db").execute("VACUUM").connection.close()'
python3 -m zipfile -c "$archive" data scenes
