#ifndef CELLDEVS_OUTPUT_PICTURE_BASE64_H
#define CELLDEVS_OUTPUT_PICTURE_BASE64_H

#include <stdint.h>
#include <stdio.h>

void cw_put_base64(const uint8_t *bytes, size_t size, FILE *out);

#endif
