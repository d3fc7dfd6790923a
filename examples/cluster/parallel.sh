#!/usr/bin/env bash
# Runs an ozc sweep, or a sampled analysis, in shards under GNU parallel, and
# prints the merged result.
#
#   parallel.sh SHARDS FOLDER sweep|analyze ARGUMENTS...
#
# Shards that are in FOLDER already are kept, so after a crash run it again;
# after a change to the program or the model, name a new folder.
# GNU parallel takes further options from $PARALLEL: with a shared file system,
# PARALLEL='--sshlogin a,b,c --workdir .' spreads the work over three machines.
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

# The odd replacement string leaves alone any braces in a query.
for ((i = 1; i <= shards; i++)); do
	[[ -e $folder/$i.json ]] || echo "$i"
done | parallel --quote --no-run-if-empty -I '<shard>' \
	ozc "$@" --threads 1 --shard "<shard>/$shards" -o "$folder/<shard>.json"

ozc merge "$folder"/*.json
