/* The folder of checkpoints. One is written as `checkpoint-N.partial`, and becomes whole by being renamed. */
#ifndef KERNEL_CHECKPOINT_FOLDER_H
#define KERNEL_CHECKPOINT_FOLDER_H

#include <cellwarp/kernel.h>

#include <limits.h>
#include <stdio.h>

/* These two are false if the path is too long. */
bool cw_path_in(char path[PATH_MAX], const char *folder, const char *name);
bool cw_checkpoint_path(char path[PATH_MAX], const char *folder, uint64_t number, bool partial);

/* The greatest number under `limit`, or 0. */
uint64_t cw_newest_checkpoint(const char *folder, uint64_t limit);
/* Removes only what a checkpoint consists of. */
void cw_remove_checkpoint(const char *path);
bool cw_make_folder(const char *path, cw_error *error);
/* Renames the partial checkpoint, durably. */
bool cw_publish_checkpoint(const char *folder, uint64_t number, cw_error *error);

/* A folder that a run has resumed from or written to. */
typedef struct {
    uint64_t device, inode;
    uint64_t last_used; /* the checkpoint's number */
} cw_own_folder;

/* NULL if the folder is not in the list. */
cw_own_folder *cw_own_folder_find(const cw_buffer *list, const char *folder);
/* False if memory runs out. */
bool cw_own_folder_note(cw_buffer *list, const char *folder, uint64_t last_used);

/* A file being written, with its size and CRC-32 so far. */
typedef struct {
    FILE *stream;
    char path[PATH_MAX];
    uint64_t size, crc;
    int failure; /* the first errno */
} cw_checked_file;

bool cw_checked_create(cw_checked_file *file, const char *folder, const char *name, cw_error *error);
void cw_checked_write(cw_checked_file *file, const void *bytes, size_t size);
/* Makes it durable, and reports any failure since it was created. */
bool cw_checked_close(cw_checked_file *file, cw_error *error);

#endif
