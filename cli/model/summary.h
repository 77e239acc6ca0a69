/* What `cellwarp check` says that a model holds. */
#ifndef CLI_MODEL_SUMMARY_H
#define CLI_MODEL_SUMMARY_H

#include <cellwarp/celldevs.h>

void summary_print(const cw_project *project);
/* The ending that makes a noun agree with `count`. */
const char *plural(uint64_t count);

#endif
