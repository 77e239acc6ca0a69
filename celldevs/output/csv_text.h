/* Fields of a CSV file. Each function writes at `at` and returns the end, as those of number_text.h do. */
#ifndef CELLDEVS_OUTPUT_CSV_TEXT_H
#define CELLDEVS_OUTPUT_CSV_TEXT_H

#include <cellwarp/output.h>

#define CW_OUTPUTS_HEADING "seconds,port,value\n"

/* Takes at most twice the text's length, and three bytes more. */
char *cw_put_csv_text(char *at, const char *text);
/* A number, a tuple, or bytes in hexadecimal. An undefined number is an empty field. */
char *cw_put_csv_value(char *at, cw_value value);
char *cw_put_bytes(char *at, cw_value bytes);

#endif
