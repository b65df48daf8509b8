#!/bin/sh
# Does what the problem's `; fake:` lines say, as shell commands. The problem is the last argument.
for problem; do :; done
eval "$(sed -n 's/^; fake: //p' "$problem")"
