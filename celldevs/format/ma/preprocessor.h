/* Comments, #include and #Macro. */
#ifndef CELLDEVS_FORMAT_MA_PREPROCESSOR_H
#define CELLDEVS_FORMAT_MA_PREPROCESSOR_H

#include "celldevs/format/ma/words.h"
#include "celldevs/format/sources.h"

/* Collective: feeds the file to the cutter, as it stands if `verbatim`. */
bool cw_preprocess(cw_sources *sources, const char *path, bool verbatim, cw_word_cutter *cutter, cw_error *error);

#endif
