/* A film kept beside a checkpoint, so that a resumed run draws what an unbroken one would. */
#ifndef CLI_PICTURES_FILM_COPY_H
#define CLI_PICTURES_FILM_COPY_H

#include "cli/pictures/film.h"

/* What tells a whole copy from any other file. */
typedef struct {
    uint64_t frames, size, crc;
} film_copy;

bool film_copy_write(const film *source, const char *folder, const char *name, film_copy *copy, cw_error *error);
bool film_copy_is_whole(const film_copy *copy, const char *folder, const char *name);
/* Of a whole copy, into an empty film. More frames may be added afterwards. */
bool film_copy_read(const film_copy *copy, const char *folder, const char *name, film *target, cw_error *error);

#endif
