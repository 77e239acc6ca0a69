/* A scratch folder, which is all that the loader can see of the file system while it is fuzzed. */
#ifndef TESTS_FUZZ_SANDBOX_H
#define TESTS_FUZZ_SANDBOX_H

#include <cellwarp/celldevs.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

const char *sandbox_folder(void);
void sandbox_write(const char *name, const void *bytes, size_t size);
/* Loads model.ma with the built-in models. Aborts if a failure or a warning comes without a message. */
cw_project *sandbox_load(cw_load_options options);

#endif
