# Bash completion for dotgmp.

# Completes the line from word number $1 on, as a command of its own.
_dotgmp_command() {
    if declare -F _command_offset >/dev/null; then
        _command_offset "$1"
    elif ((COMP_CWORD == $1)); then
        mapfile -t COMPREPLY < <(compgen -c -- "${COMP_WORDS[COMP_CWORD]}")
    fi
}

_dotgmp() {
    local word=${COMP_WORDS[COMP_CWORD]} choices i
    COMPREPLY=()
    case $COMP_CWORD:${COMP_WORDS[1]} in
    1:* | 2:help) choices='run ab doctor tune --version' ;;
    *:run) choices='--openssl --scalar --threads --verify' ;;
    *:ab)
        choices='--runs --for --input --prepare --compare --ignore --status --json --markdown'
        choices+=' --openssl --scalar --threads'
        ;;
    *:doctor) choices='--for --openssl --scalar --verify' ;;
    *:tune) choices='--seconds --scalar' ;;
    *) return ;;
    esac

    for ((i = 2; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i]} in
        --runs | --for | --input | --prepare | --compare | --ignore | --status | --seconds | --threads)
            # Bash makes three words of --runs=5. For the value, it falls back on file names.
            [[ ${COMP_WORDS[++i]} != = ]] || ((++i))
            ((i < COMP_CWORD)) || return 0
            ;;
        --) _dotgmp_command $((i + 1)); return ;;
        -*) ;;
        *) _dotgmp_command "$i"; return ;;
        esac
    done

    if [[ $word == [^-]* && $COMP_CWORD -gt 1 && ${COMP_WORDS[1]} =~ ^(run|ab|doctor)$ ]]; then
        _dotgmp_command "$COMP_CWORD"
    else
        mapfile -t COMPREPLY < <(compgen -W "$choices --help" -- "$word")
    fi
}

complete -o default -F _dotgmp dotgmp
