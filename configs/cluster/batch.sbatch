#!/usr/bin/env bash
# The jobs of a batch file, shared out among the tasks of a job array. It needs no Redis, but a shared file system.
# usage: sbatch [--array 1-N] batch.sbatch JOBS [OPTION ...]
#SBATCH --job-name=patchfem-batch
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --time=01:00:00
set -euo pipefail

patchfem batch "$@" --workers "$SLURM_CPUS_PER_TASK" --shard
