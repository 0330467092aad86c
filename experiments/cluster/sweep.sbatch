#!/usr/bin/env bash
# One shard of a sweep, or of a batch of pictures, for each task of a Slurm job array. A task that is run again goes on
# where it stopped.
# usage: sbatch --array=1-N sweep.sbatch FILE.toml DIR [FLAG...]     and then: trimlab report DIR/shard-* --output=DIR
#        sbatch --array=1-N sweep.sbatch render MODEL... --output=PATTERN [FLAG...]
# Give SHARDS=N when only some tasks are submitted again, and TRIMLAB if the program is not on the PATH.
#SBATCH --job-name=trimlab-sweep
#SBATCH --exclusive
#SBATCH --requeue
set -euo pipefail
program=${TRIMLAB:-trimlab} shard=--shard=$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}
if [[ $1 == render && ! -f $1 ]]; then exec "$program" render "$shard" "${@:2}"; fi
exec "$program" sweep "$1" --output="$2/shard-$SLURM_ARRAY_TASK_ID" "$shard" "${@:3}"
