#!/usr/bin/env sh
# Fails a build when a model has become too costly to draw.
#
#   check.sh model.glb [baseline.json]
#
# Counts and picture error are the same on any machine, so they suit a CI runner with no GPU.
# Times are only compared with a baseline, which must come from the same kind of runner.
set -eu

npx pellucid bench "$1" --scenario model --size 640x360 \
  -o bench-results/latest.json --html bench-results/latest.html \
  --budget 'model/as set:triangles.drawn<=100000' \
  --budget 'model/as set:error.psnrDb>=35' \
  --budget 'memoryBytes<=256e6'

if [ -n "${2:-}" ]; then
  npx pellucid compare "$2" bench-results/latest.json
fi
