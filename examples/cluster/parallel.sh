#!/usr/bin/env bash
# Runs an ozc sweep, or a sampled analysis, in shards under GNU parallel, and
# prints the merged result.
#
#   parallel.sh SHARDS FOLDER sweep|analyze ARGUMENTS...
#
# Shards that are in FOLDER already are kept, so after a crash run it again.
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

# The odd replacement string leaves alone any braces in a query.
for ((i = 1; i <= shards; i++)); do
	[[ -e $folder/$i.json ]] || echo "$i"
done | parallel --quote --no-run-if-empty -I '<shard>' \
	ozc "$@" --threads 1 --shard "<shard>/$shards" -o "$folder/<shard>.json"

ozc merge "$folder"/*.json
