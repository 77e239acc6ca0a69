/* A file that grows as a run goes on, plain or gzip, and can be cut back to where it was last made durable. */
#ifndef CELLDEVS_OUTPUT_LOG_LOG_FILE_H
#define CELLDEVS_OUTPUT_LOG_LOG_FILE_H

#include <cellwarp/kernel.h>

typedef struct cw_log_file cw_log_file;

/* These are one process's side of their namesakes in log_writer.h. */
cw_log_file *cw_log_file_open(const char *path, uint64_t keep, cw_error *error);
/* Whether it is a regular file, not compressed, that this process alone has open, so that ranks could share it. */
bool cw_log_file_is_plain(const cw_log_file *file);
bool cw_log_file_write(cw_log_file *file, const void *bytes, size_t size, cw_error *error);
bool cw_log_file_sync(cw_log_file *file, uint64_t *size, cw_error *error);
bool cw_log_file_close(cw_log_file *file, cw_error *error);
/* Continues the hash over the end of what the file was at that size, to tell it from another. */
uint64_t cw_log_file_signature(const char *path, uint64_t size, uint64_t hash);

#endif
