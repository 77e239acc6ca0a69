/* Keys given on the command line, in place of those in the .ma file. */
#ifndef CELLDEVS_FORMAT_MA_OVERRIDES_H
#define CELLDEVS_FORMAT_MA_OVERRIDES_H

#include "celldevs/format/ma/document.h"

/* `setting` is `[SECTION.]KEY=VALUE`. */
bool cw_document_override(cw_document *document, const char *setting, cw_error *error);

#endif
