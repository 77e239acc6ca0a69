#include "cli/markup.h"

#include <string.h>

const char markup_page_head[] = MARKUP_PAGE_OPENING "\n<html lang='en'>\n<meta charset='utf-8'>\n"
                                                    "<meta name='viewport' content='width=device-width'>\n";

const char markup_page_style[] =
    ":root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1d2530; --faint: #626d7a;\n"
    "  --line: #e0e4e9; --bad: #b3261e }\n"
    "@media (prefers-color-scheme: dark) { :root { --page: #14171c; --card: #1e232a; --ink: #e6e9ed;\n"
    "  --faint: #9aa5b1; --line: #343b45; --bad: #ff8a80 } }\n"
    "body { font: 15px/1.45 system-ui, sans-serif; max-width: 1240px; margin: 0 auto; padding: 24px;\n"
    "  background: var(--page); color: var(--ink) }\n"
    "h1 { font-size: 24px; margin: 0 0 6px; overflow-wrap: anywhere } h2 { font-size: 16px; margin: 0 }\n"
    "p, footer { color: var(--faint); margin: 2px 0 12px } pre { white-space: pre-wrap; margin: 4px 0 10px }\n"
    "main { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(100%, 520px), 1fr)) }\n"
    "figure, section { background: var(--card); border: 1px solid var(--line); border-radius: 8px; margin: 0;\n"
    "  padding: 14px 18px; overflow-x: auto } section { grid-column: 1 / -1 }\n"
    "table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap }\n"
    "th, td { text-align: right; padding: 4px 10px } td { border-top: 1px solid var(--line) }\n"
    "tr > :first-child { text-align: left; padding-left: 0 } .failed, #failures h2 { color: var(--bad) }\n"
    "footer { margin-top: 16px; font-size: 13px }\n";

void markup_csv_field(const char *text, FILE *out)
{
    if (!text || !*text)
        return;
    /* A spreadsheet would run text that starts like a formula. */
    fputs(strchr("=+-@\t\r", *text) ? "\"'" : "\"", out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    fputc('"', out);
}

void markup_text(const char *text, FILE *out)
{
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            fprintf(out, "&#%d;", *text);
        else /* XML has no way to write the other control characters */
            fputc((unsigned char)*text < ' ' && !strchr("\t\n", *text) ? '?' : *text, out);
    }
}
