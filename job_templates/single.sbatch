#!/bin/bash
# One MPI job.  Submit it with:  sbatch single.sbatch
# If it runs out of time, submit it again: finished orbits are kept.
#SBATCH --job-name=ghz --ntasks=32 --time=01:00:00
ghz=ghz
launch=(srun --mpi=pmix) # or (mpirun)
options=(--r0 6:20:0.5 --lmax 40)
output="sweep.h5"
# ---- Nothing below needs editing. ----

exec "${launch[@]}" "$ghz" run "${options[@]}" --output="$output" --resume
