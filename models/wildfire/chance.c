#include "models/wildfire/chance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TRIES = 1000 };

static const char *const openings[] = {
    [CHANCE_UNIFORM] = "uniform(", [CHANCE_NORMAL] = "normal(", [CHANCE_WEIBULL] = "weibull("};

static bool parse(const char *word, chance *read)
{
    for (chance_kind kind = CHANCE_UNIFORM; kind <= CHANCE_WEIBULL; kind++) {
        if (strncmp(word, openings[kind], strlen(openings[kind])) != 0)
            continue;
        const char *start = word + strlen(openings[kind]);
        char *comma, *end = NULL;
        *read = (chance){kind, .first = strtod(start, &comma)};
        if (comma != start && *comma == ',')
            read->second = strtod(comma + 1, &end);
        return end && end != comma + 1 && !strcmp(end, ")") && isfinite(read->first) && isfinite(read->second);
    }
    return false;
}

static bool fits(const chance *self, double least, double most)
{
    if (self->kind == CHANCE_UNIFORM)
        return least <= self->first && self->first <= self->second && self->second <= most;
    if (self->kind == CHANCE_NORMAL)
        return least <= self->first && self->first <= most && self->second >= 0 && self->second <= most - least;
    return self->first > 0 && self->second > 0 && self->second <= most;
}

bool cw_chance_read(cw_parameters *keys, const char *key, double least, double most, chance *read, cw_error *error)
{
    const char *word = cw_parameter_nth(keys, key, 0);
    *read = (chance){CHANCE_NONE};
    if (!word || !strchr(word, '('))
        return true;
    if (!parse(word, read) || cw_parameter_nth(keys, key, 1))
        return cw_parameter_refuse(keys, key, error,
                                   "%s takes one number, or uniform(LOW,HIGH), normal(MEAN,DEVIATION) or "
                                   "weibull(SHAPE,SCALE)",
                                   key);
    return fits(read, least, most) ||
           cw_parameter_refuse(keys, key, error, "%s must be from %g to %g, and %s is no distribution in that range",
                               key, least, most, word);
}

double cw_chance_draw(const chance *self, cw_random *random, double least, double most)
{
    double value = NAN;
    for (int i = 0; i < MOST_TRIES && !(value >= least && value <= most); i++) {
        if (self->kind == CHANCE_UNIFORM)
            value = self->first + (self->second - self->first) * cw_random_uniform(random);
        else if (self->kind == CHANCE_NORMAL)
            value = cw_random_normal(random, self->first, self->second);
        else
            value = self->second * pow(cw_random_exponential(random, 1), 1 / self->first);
    }
    return fmax(least, fmin(most, value));
}
