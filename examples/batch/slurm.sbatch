#!/bin/bash
# sbatch slurm.sbatch, in the job's folder. Submit it again to finish what was cut off.
#SBATCH --job-name=tesseral
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --mem=2G
#SBATCH --time=1:00:00
#SBATCH --requeue

# The 8 is written out, so that --array=3 can repeat one shard.
tesseral batch pyramid.json --shard "${SLURM_ARRAY_TASK_ID:-1}/8" --workers "${SLURM_CPUS_PER_TASK:-0}"
