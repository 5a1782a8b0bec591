#!/usr/bin/env bash
# How release-1.0.0.tar.gz was made: make-release-folder.sh HEMIVAR, where HEMIVAR is the program of release 1.0.0.
# The archive holds the data folder of a host that was killed in mid-queue, its tokens, and what its API said of each job.
set -eu
hemivar=$(realpath "$1") here=$(dirname "$(realpath "$0")") work=$(mktemp -d)
cd "$work"
mkdir plugins signals answers
cp "$here/square.msh" . && cp "$here/Unruly.cs" plugins
cat >case.yaml <<CASE
mesh: square.msh
model: plane-strain
parameters: {load: 1}
materials:
  - {law: linear-elastic, young: 1000, poisson: 0.3}
supports:
  - {group: left, ux: 0}
loads:
  - {group: top, pressure: load}
contact:
  - group: bottom
    laws:
      - {law: signorini}
CASE
{ cat case.yaml; echo "steps: 2"; } >steps.yaml
{ cat case.yaml; echo "      - {law: unruly, mode: 1}"; } >held.yaml
export HEMIVAR_HOME=$work/home TEST_SIGNALS=$work/signals
for user in member gone; do "$hemivar" serve token add $user --data data >answers/$user.token; done
"$hemivar" serve token add chief --admin --data data >answers/chief.token
"$hemivar" serve token revoke gone --data data
"$hemivar" serve token list --data data --json >answers/tokens.json
"$hemivar" serve --data data --plugins plugins --jobs 1 --urls http://127.0.0.1:0 >address &
host=$!
until grep -q Listening address; do sleep 0.2; done
export HEMIVAR_SERVER=$(head -1 address | cut -d' ' -f3) HEMIVAR_TOKEN=$(cat answers/member.token)
ask() { curl -sf --noproxy '*' -H "Authorization: Bearer $HEMIVAR_TOKEN" "$HEMIVAR_SERVER/api/$1" "${@:2}"; }

"$hemivar" submit case.yaml --name solve --set load=3 --json >/dev/null
"$hemivar" submit steps.yaml --name steps --set 'load=2 * t' --no-report
"$hemivar" submit check case.yaml --name check
"$hemivar" submit study case.yaml --name study --levels 2 --reference-levels 1 --epsilon 0 --no-report
"$hemivar" submit sweep case.yaml --name sweep --set load=1,2 --no-report
"$hemivar" submit case.yaml --name failed --set lode=1 || true
touch signals/hold
"$hemivar" submit held.yaml --name running --no-report --detach
ask "jobs/$("$hemivar" submit case.yaml --name cancelled --detach)/cancel" -X POST
"$hemivar" submit case.yaml --name queued --set load=5 --no-report --detach
until ls signals/waiting-* 2>/dev/null; do sleep 0.2; done
ask jobs >answers/jobs.json
for id in $(ls data/jobs); do ask "jobs/$id/files" >"answers/$id.files.json"; done
kill -9 $host
tar --owner=0 --group=0 --numeric-owner -czf "$here/release-1.0.0.tar.gz" data answers
rm -r "$work"
