/* An input is a .ma file, and after a form feed the file `more`, which it may use for macros or data. */
#include <string.h>

#include "tests/fuzz/sandbox.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const uint8_t *mark = memchr(bytes, '\f', size);
    const size_t model_size = mark ? (size_t)(mark - bytes) : size, skipped = model_size + (mark != NULL);
    sandbox_write("model.ma", bytes, model_size);
    sandbox_write("more", bytes + skipped, size - skipped);
    cw_project *project = sandbox_load((cw_load_options){0});
    cw_error error;
    if (project)
        cw_project_check_data(project, &error);
    cw_project_destroy(project);
    return 0;
}
