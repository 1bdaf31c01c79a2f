#!/bin/sh
# Runs one simulation for rtls, and leaves its exit status in a file, which a later rtls finds if this one is killed.
# Use: run.sh here FOLDER PROGRAM [ARGUMENT]...   or, as a job array:   run.sh array FOLDER,FOLDER,.. +PROGRAM [+ARGUMENT]...
# This text never changes. Users' words reach it only as arguments, which the shell does not interpret.
if [ "$1" = array ]; then
  folder=$(echo "$2" | cut -d, -f"$SLURM_ARRAY_TASK_ID")
  shift 2
  # sbatch swallows a lone colon, so each word comes behind a plus sign.
  for word; do
    shift
    set -- "$@" "${word#+}"
  done
else
  # Waits until the journal knows of this process, so that none runs unrecorded.
  read -r _ || exit 1
  folder=$2
  shift 2
fi
cd "./$folder" || exit 1
exec </dev/null >rtls.log 2>&1
: >.rtls-started
(exec "$@")
status=$?
echo "$status" >.rtls-exit
exit "$status"
