#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm job array. A task that is run again goes on where it stopped.
# usage: sbatch --array=1-N sweep.sbatch FILE.toml DIR [FLAG...]     and then: trimlab report DIR/shard-* --output=DIR
# Give SHARDS=N when only some tasks are submitted again, and TRIMLAB if the program is not on the PATH.
#SBATCH --job-name=trimlab-sweep
#SBATCH --exclusive
#SBATCH --requeue
set -euo pipefail
file=$1 folder=$2
shift 2
exec "${TRIMLAB:-trimlab}" sweep "$file" --output="$folder/shard-$SLURM_ARRAY_TASK_ID" \
  --shard="$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" "$@"
