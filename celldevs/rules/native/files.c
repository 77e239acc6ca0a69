#include "celldevs/rules/native/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

cw_path cw_path_join(const char *folder, const char *name)
{
    cw_path path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", folder, name) >= (int)sizeof path.text)
        path.text[0] = '\0';
    return path;
}

bool cw_write_fully(int file, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

bool cw_file_create(const char *path, const cw_buffer *bytes)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return false;
    const bool written = cw_write_fully(file, bytes->data, bytes->size);
    return !close(file) && written;
}

bool cw_file_slurp(const char *path, cw_buffer *bytes)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    struct stat status;
    const bool complete = !fstat(fileno(file), &status) && cw_buffer_resize(bytes, (size_t)status.st_size) &&
                          (!bytes->size || fread(bytes->data, bytes->size, 1, file) == 1);
    fclose(file);
    return complete;
}
