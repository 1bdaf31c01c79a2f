#!/usr/bin/env bash
# A single-node Slurm for tests, which listens on loopback only and keeps all its state in one scratch folder.
# Needs root, and Debian's slurm-wlm, munge and libnss-wrapper. It leaves /etc and the system's own daemons alone.
#
#   export SLURM_CONF=$(tools/slurm.sh start FOLDER)
#   tools/slurm.sh stop FOLDER
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

fail() {
  echo "error: $*" >&2
  exit 1
}

[[ $# == 2 && $1 =~ ^(start|stop)$ ]] || fail "Use: $0 start|stop FOLDER"
[[ $EUID == 0 ]] || fail "slurmd needs root."
state=$(realpath -m "$2")
[[ $state =~ ^[A-Za-z0-9_./-]{2,80}$ ]] || fail "Slurm needs a short folder name with no spaces, such as /tmp/slurm."
export SLURM_CONF=$state/slurm.conf

# Tries a command five times a second for a minute.
await() {
  for _ in {1..300}; do
    "$@" && return
    sleep 0.2
  done
  return 1
}

# A daemon deletes this file as it ends, so it may be gone at any moment.
pid_of() { cat "$state/$1.pid" 2>/dev/null; }

# Whether a daemon of this cluster lives. The process id alone could by now be another program's.
runs() {
  local pid
  pid=$(pid_of "$1") && [[ -n $pid ]] && grep -qsF "$state/" "/proc/$pid/cmdline"
}

has_ended() { ! runs "$1"; }
is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
has_no_jobs() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }

# The addresses that listen on a port, in the kernel's hexadecimal.
listeners() {
  cat /proc/net/tcp /proc/net/tcp6 2>/dev/null |
    awk -v port="$(printf %04X "$1")" '$4 == "0A" { split($2, at, ":"); if (at[2] == port) print at[1] }'
}

configure() {
  port=16817
  while [[ -n $(listeners $port)$(listeners $((port + 1))) ]]; do port=$((port + 2)); done
  echo "127.0.0.1 localhost" >"$state/hosts"
  (umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
  cat >"$SLURM_CONF" <<END
ClusterName=rtls
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
MailProg=/bin/true
MpiDefault=none
# Containers have no cgroups to give.
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=2
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(($(nproc) > 2 ? $(nproc) : 2))
PartitionName=test Nodes=localhost Default=YES MaxTime=INFINITE State=UP
END
}

# Slurm listens on every address, or on that of the host's name. So its daemons are told that the host is localhost.
on_loopback() {
  LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_HOSTS=$state/hosts NSS_WRAPPER_HOSTNAME=localhost "$@" >&2
}

start() {
  hash munged slurmctld slurmd 2>/dev/null && [[ $(on_loopback hostname 2>&1) == localhost ]] ||
    fail "Install the packages slurm-wlm, munge and libnss-wrapper."
  if runs munged || runs slurmctld || runs slurmd; then fail "A cluster already runs in $state. Stop it first."; fi
  mkdir -p "$state"/{controller,node}
  [[ -O $state ]] || fail "$state belongs to another user. Choose another folder."
  configure
  trap 'tail -n 20 "$state"/*.log >&2; stop' EXIT
  munged --force --socket="$state/munge.socket" --key-file="$state/munge.key" --pid-file="$state/munged.pid" \
    --log-file="$state/munged.log" --seed-file="$state/munge.seed" >&2
  on_loopback slurmctld -c -f "$SLURM_CONF"
  on_loopback slurmd -c -N localhost -f "$SLURM_CONF"
  await is_idle || fail "The node did not come up."
  [[ $(listeners $port)$(listeners $((port + 1))) == 0100007F0100007F ]] || fail "Slurm does not listen on loopback alone."
  trap - EXIT
  echo "$SLURM_CONF"
}

stop() {
  if runs slurmctld; then
    scancel --partition=test && await has_no_jobs || true
  fi
  for daemon in slurmd slurmctld munged; do
    if runs $daemon; then
      kill "$(pid_of $daemon)" || has_ended $daemon
      await has_ended $daemon || kill -KILL "$(pid_of $daemon)"
    fi
  done
}

"$1"
