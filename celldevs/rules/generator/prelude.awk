# Prints a header as C string literals, with the project's own includes pasted in.
# Usage: awk -v root=SOURCE_TREE -v header=PATH -f prelude.awk
function paste(path,    line, parts) {
    while ((getline line < (root "/" path)) > 0) {
        if (line ~ /^#include "/) {
            split(line, parts, "\"")
            paste(parts[2])
        } else {
            gsub(/[\\"]/, "\\\\&", line)
            print "\"" line "\\n\""
        }
    }
    close(root "/" path)
}

BEGIN { paste(header) }
