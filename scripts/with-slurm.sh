#!/usr/bin/env bash
# Usage: with-slurm.sh COMMAND…
# Gives the command a throw-away Slurm with one node, which listens on loopback only. It must run as root.
set -euo pipefail
home=$(mktemp -d)

stop() {
  jobs -p | xargs --no-run-if-empty kill 2>/dev/null || true
  wait
  rm -rf "$home"
}
trap stop EXIT

await() {
  for ((tries = 0; tries < 300; tries++)); do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.2
  done
  echo "Slurm did not come up ($*):" >&2
  tail -n 20 "$home"/*.log >&2
  exit 1
}

node_is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }

mkdir "$home"/{controller,node}
(umask 077 && dd if=/dev/urandom of="$home/secret" bs=128 count=1 status=none)
settings=(
  ClusterName=qderive SlurmUser=root MpiDefault=none
  "SlurmctldHost=$(hostname --short)(127.0.0.1)" SlurmctldPort=17817 SlurmdPort=17818
  CommunicationParameters=NoInAddrAny,NoCtldInAddrAny "AuthInfo=socket=$home/auth"
  "StateSaveLocation=$home/controller" "SlurmctldPidFile=$home/controller.pid"
  "SlurmdSpoolDir=$home/node" "SlurmdPidFile=$home/node.pid"
  # A container has no control groups to hand out, and may not show its true hardware.
  ProctrackType=proctrack/pgid TaskPlugin=task/none SlurmdParameters=config_overrides
  SelectType=select/cons_tres SchedulerParameters=sched_interval=1,batch_sched_delay=0
  "NodeName=only NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2"
  "PartitionName=all Nodes=only State=UP Default=YES"
)
export SLURM_CONF=$home/slurm.conf
printf '%s\n' "${settings[@]}" >"$SLURM_CONF"

munged --foreground --force --socket="$home/auth" --key-file="$home/secret" \
  --pid-file="$home/auth.pid" --seed-file="$home/auth.seed" &>"$home/auth.log" &
await test -S "$home/auth"
slurmctld -D &>"$home/controller.log" &
slurmd -D -N only &>"$home/node.log" &
await node_is_idle
"$@"
