#!/usr/bin/env bash
# Runs an ozc sweep, or a sampled analysis, as a Slurm job array, waits for it,
# and prints the merged result.
#
#   slurm.sh SHARDS FOLDER sweep|analyze ARGUMENTS...
#
# The nodes must share the current folder and FOLDER, and have ozc on the PATH.
# Shards that are in FOLDER already are kept, so after a crash run it again;
# after a change to the program or the model, name a new folder.
# SHARDS must be under the cluster's MaxArraySize, which is 1001 by default.
# sbatch takes further options from variables such as $SBATCH_PARTITION.
set -euo pipefail

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
	echo "usage: $0 SHARDS FOLDER sweep|analyze ARGUMENTS..." >&2
	exit 2
fi
shards=$1 folder=$2
shift 2
mkdir -p "$folder"

# Shards that are kept must answer the same question.
command=$(printf '%q ' "$shards" "$@")
if [[ -e $folder/command && $(<"$folder/command") != "$command" ]]; then
	echo "$0: $folder holds the shards of another command; name a new folder" >&2
	exit 1
fi
echo "$command" >"$folder/command"

missing=
for ((i = 1; i <= shards; i++)); do
	[[ -e $folder/$i.json ]] || missing+=${missing:+,}$i
done

# Each % in the folder is doubled, or Slurm would expand it in the log's name.
if [[ -n $missing ]] && ! sbatch --wait --job-name=ozc --array="$missing" --output="${folder//%/%%}/%a.log" \
	/dev/stdin "$shards" "$folder" "$@" >&2 <<-'TASK'; then
		#!/usr/bin/env bash
		shards=$1 folder=$2 i=$SLURM_ARRAY_TASK_ID
		shift 2
		exec ozc "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$i/$shards" -o "$folder/$i.json"
	TASK
	echo "$0: not every shard was made; a task that failed says why in $folder/N.log" >&2
	exit 1
fi

ozc merge "$folder"/*.json
