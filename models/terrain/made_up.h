/* Endless hills and vegetation, computed from a seed and a place, so that a model of any size needs no data. Places are
 * in metres. */
#ifndef MODELS_TERRAIN_MADE_UP_H
#define MODELS_TERRAIN_MADE_UP_H

#include <stdint.h>

/* Metres above a plain. */
double cw_made_up_hills(uint32_t seed, double east, double south);
/* One of the standard fuel models, or a code for water or rock. */
int cw_made_up_fuel(uint32_t seed, double east, double south);

#endif
