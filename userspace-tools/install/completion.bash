# SPDX-License-Identifier: GPL-2.0-only
# Bash completion for vcrtc. It runs vcrtc to get the commands, options, registers and profiles.

_vcrtc_words() {
	local vcrtc=$1 word=$2 command=$3

	case $command:$word in
	*:-*) { "$vcrtc" --help; "$vcrtc" "$command" --help; } | grep -oE -- '--[a-z][a-z-]*' ;;
	:* | help:*) "$vcrtc" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p' ;;
	get:* | regs:*) "$vcrtc" regs --names ;;
	destroy:*) ls /sys/kernel/config/vcrtc ;;
	wait:*) echo master change still ;;
	set:*) "$vcrtc" regs --names | sed 's/$/=/' ;;
	esac 2>/dev/null
}

_vcrtc() {
	local word=$2 previous=$3 command='' i

	for ((i = 1; i < COMP_CWORD; i++)); do
		if [[ ${COMP_WORDS[i]} == [a-z]* && ${COMP_WORDS[i - 1]} != @(-d|--device|=) ]]; then
			command=${COMP_WORDS[i]}
			break
		fi
	done
	COMPREPLY=()
	[[ $previous != @(=|-d|--device) && $word != = ]] || return 0
	if [[ $previous == --like ]]; then
		mapfile -t COMPREPLY < <(compgen -f -W "$("$1" create --profiles)" -- "$word")
		compopt -o filenames 2>/dev/null || true
		return 0
	fi
	mapfile -t COMPREPLY < <(compgen -W "$(_vcrtc_words "$1" "$word" "$command")" -- "$word")
	[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null || true
}

# "-o default" makes bash complete a file name when there is nothing else to offer.
complete -o default -F _vcrtc vcrtc
