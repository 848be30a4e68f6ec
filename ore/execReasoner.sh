#!/bin/sh
# For the ORE framework: execReasoner.sh [TIMEOUT_MILLISECONDS [MEMORY_BYTES]] OPERATION INPUT OUTPUT
# It runs the relowl beside this script, or else the one built in the checkout, or else the one on the PATH.
here=$(dirname "$0")
PATH="$here:$here/../target/release:$PATH" exec relowl ore --milliseconds "$@"
