/* Turns a text file, however it was saved, into UTF-8 with LF line ends. */
#ifndef CELLDEVS_FORMAT_TEXT_DECODER_H
#define CELLDEVS_FORMAT_TEXT_DECODER_H

#include <cellwarp/kernel.h>

typedef struct cw_decoder cw_decoder;

/* A NULL path is standard input. Errors give the cause, and leave naming the file to the caller. */
cw_decoder *cw_decoder_open(const char *path, cw_error *error);
/* Replaces `text` with the next piece of the file, which holds no NUL and is empty only at the end. After a failure
 * it has what came before the trouble. */
bool cw_decoder_read(cw_decoder *decoder, cw_buffer *text, cw_error *error);
void cw_decoder_close(cw_decoder *decoder);

#endif
