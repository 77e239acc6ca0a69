#!/bin/bash
# A run that outlives the wall-time limit: it stops in time, requeues itself and resumes.
#   sbatch requeue.sbatch MODEL.ma [options]
#SBATCH --job-name=cellwarp
#SBATCH --ntasks=64
#SBATCH --time=04:00:00
#SBATCH --signal=TERM@300
#SBATCH --requeue
#SBATCH --open-mode=append

checkpoints=checkpoints-$SLURM_JOB_ID
resume=()
if compgen -G "$checkpoints/checkpoint-*[0-9]" >/dev/null; then
    resume=(--resume "$checkpoints")
fi

srun --mpi=pmi2 cellwarp run "$@" --checkpoint "$checkpoints" --checkpoint-every 15min "${resume[@]}"
status=$?

# Status 3 means that a signal stopped the run, after a checkpoint.
if [ $status -eq 3 ]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
