/* Where the fire starts: at the places of the key `ignition` or a random one, at cells that start alight, or else in
 * the middle. */
#ifndef MODELS_WILDFIRE_IGNITION_H
#define MODELS_WILDFIRE_IGNITION_H

#include "models/wildfire/wildfire.h"

bool cw_ignitions_read(wildfire *fire, cw_landscape *landscape, cw_parameters *keys, cw_error *error);
/* When the simulation is created: settles what depends on the initial values and the seed. */
bool cw_ignitions_settle(wildfire *fire, cw_space *space, cw_parameters *keys, cw_error *error);
/* Makes a marker for each ignition that is known by now. */
void cw_ignitions_mark(wildfire *fire);

#endif
