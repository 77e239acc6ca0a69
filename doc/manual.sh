#!/bin/sh
# Writes the man page, or with "markdown" the command reference, from the program's own help.
#   manual.sh PROGRAM [markdown]
set -eu
program=$1
commands=$("$program" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')

# Prints a command's help. A group of options that an earlier command showed is only named.
seen=
help_of() {
    "$program" "$1" --help | SEEN=$seen awk '
        /^[A-Z].*:$/ { repeated = index(ENVIRON["SEEN"], $0); if (repeated) { sub(/( \(.*)?:$/, ""); shared = shared (shared ? ", " : "") $0 } }
        !repeated { print }
        END { if (shared) print "Also, as above: " shared "." }'
    seen="$seen $("$program" "$1" --help | grep '^[A-Z].*:$' || true)"
}

if [ "${2:-}" = markdown ]; then
    printf '# Command reference\n\nThis page is the output of `--help`; `make command-reference` writes it.\n\n```\n'
    "$program" --help
    echo '```'
    for command in $commands; do
        printf '\n## %s\n\n```\n' "$command"
        help_of "$command"
        echo '```'
    done
    exit
fi

{
    printf '.TH CELLWARP 1 "" "%s"\n.SH NAME\n' "$("$program" --version)"
    printf 'cellwarp - optimistic parallel simulator for DEVS and Cell-DEVS\n.SH SYNOPSIS\n.nf\n'
    "$program" --help
    for command in $commands; do
        printf '.SH %s\n.nf\n' "$(echo "$command" | tr '[:lower:]' '[:upper:]')"
        help_of "$command"
    done
    printf '.SH SEE ALSO\nmpiexec(1), and the manual in share/doc/cellwarp.\n'
} | sed 's/\\/\\e/g; s/-/\\-/g; s/^'"'"'/\\\&&/'
