#!/usr/bin/env bash
# One solve on all nodes of an allocation: Redis and the coordinator on the first node, and a worker on each.
# usage: sbatch [--nodes N] solve.sbatch CONFIG [OPTION ...]
# patchfem and redis-server must be on the PATH.
# --exclusive gives the job all cores of its nodes, but it takes --mem=0 to give it their memory.
#SBATCH --job-name=patchfem
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=01:00:00
set -euo pipefail

port=$((20000 + SLURM_JOB_ID % 10000))
queue="redis://$SLURMD_NODENAME:$port"

# Nodes may differ: 72(x2),36 stands for 72*2 + 36 cores.
threads=$(($(tr '(,' '*+' <<< "${SLURM_JOB_CPUS_PER_NODE//[x)]/}")))

# Other users can reach the port and can read command lines, so the password goes by the environment and a pipe.
PATCHFEM_QUEUE_PASSWORD=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')
export PATCHFEM_QUEUE_PASSWORD
redis-server - --port "$port" --save "" --loglevel warning < <(echo "requirepass $PATCHFEM_QUEUE_PASSWORD") &
redis=$!

# A worker that dies must not take the others with it: they take over its subdomains.
# Without --cpus-per-task the step has every core of each node, and the shell there reads that node's count.
srun --kill-on-bad-exit=0 --wait=0 --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpu-bind=none \
  bash -c 'exec patchfem worker --workers "$SLURM_CPUS_ON_NODE" "$@"' worker \
  --queue "$queue" --queue-timeout 120 --log-level warn &
workers=$!
trap 'kill "$workers" "$redis" 2> /dev/null || true; wait' EXIT

patchfem solve "$@" --queue "$queue" --queue-timeout 120 --workers "$threads"
