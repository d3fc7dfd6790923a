#!/usr/bin/env bash
# Runs an ozc sweep, or a sampled analysis, as a Slurm job array, waits for it,
# and prints the merged result.
#
#   slurm.sh SHARDS FOLDER sweep|analyze ARGUMENTS...
#
# The nodes must share the current folder and FOLDER, and have ozc on the PATH.
# Shards that are in FOLDER already are kept, so after a crash run it again.
# sbatch takes further options from variables such as $SBATCH_PARTITION.
set -euo pipefail

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
	echo "usage: $0 SHARDS FOLDER sweep|analyze ARGUMENTS..." >&2
	exit 2
fi
shards=$1 folder=$2
shift 2
mkdir -p "$folder"

missing=
for ((i = 1; i <= shards; i++)); do
	[[ -e $folder/$i.json ]] || missing+=${missing:+,}$i
done

if [[ -n $missing ]]; then
	# If a task fails, merge says which shard is missing, and its log says why.
	sbatch --wait --job-name=ozc --array="$missing" --output="$folder/%a.log" \
		/dev/stdin "$shards" "$folder" "$@" >&2 <<-'TASK' || true
			#!/usr/bin/env bash
			shards=$1 folder=$2 i=$SLURM_ARRAY_TASK_ID
			shift 2
			exec ozc "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$i/$shards" -o "$folder/$i.json"
		TASK
fi

ozc merge "$folder"/*.json
