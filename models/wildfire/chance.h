/* A first value of the weather that is drawn once for each run, from the run's seed. */
#ifndef MODELS_WILDFIRE_CHANCE_H
#define MODELS_WILDFIRE_CHANCE_H

#include <cellwarp/celldevs.h>

typedef enum { CHANCE_NONE, CHANCE_UNIFORM, CHANCE_NORMAL, CHANCE_WEIBULL } chance_kind;

typedef struct {
    chance_kind kind;
    double first, second;
} chance;

/* Reads uniform(LOW,HIGH), normal(MEAN,DEVIATION) or weibull(SHAPE,SCALE), whose middle must lie within the bounds. Any
 * value without a bracket gives CHANCE_NONE. */
bool cw_chance_read(cw_parameters *keys, const char *key, double least, double most, chance *read, cw_error *error);
/* The distribution is cut off at the bounds. */
double cw_chance_draw(const chance *self, cw_random *random, double least, double most);

#endif
