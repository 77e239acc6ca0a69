#include "models/terrain/made_up.h"

#include <math.h>

/* From -1 to 1, at a corner of the lattice. The generator of cw_random would take ten times as long. */
static double corner(uint32_t seed, int64_t x, int64_t y)
{
    uint64_t bits = (uint64_t)x * 0x9E3779B97F4A7C15U + (uint64_t)y * 0xC2B2AE3D27D4EB4FU + seed;
    for (int round = 0; round < 2; round++)
        bits = (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9U;
    return (double)(bits >> 32) * 0x1p-31 - 1;
}

static double blend(double from, double to, double share)
{
    return from + (to - from) * share * share * (3 - 2 * share);
}

static double noise(uint32_t seed, double x, double y)
{
    const double left = floor(x), top = floor(y);
    const int64_t i = (int64_t)left, j = (int64_t)top;
    return blend(blend(corner(seed, i, j), corner(seed, i + 1, j), x - left),
                 blend(corner(seed, i, j + 1), corner(seed, i + 1, j + 1), x - left), y - top);
}

/* Each octave is twice as fine as the last, and turned, which hides the lattice. */
static double fractal(uint32_t seed, double x, double y, uint32_t octaves)
{
    double sum = 0, weight = 1;
    for (uint32_t octave = 0; octave < octaves; octave++) {
        const double turned = 1.6 * x - 1.2 * y + 0.3;
        y = 1.2 * x + 1.6 * y + 0.7;
        x = turned;
        sum += weight * noise(seed * 64 + octave, x, y);
        weight *= 0.47;
    }
    return sum;
}

/* From 0 in the valleys to about 1 on the tops. The valleys join up, since they follow a contour of the noise. */
static double relief(uint32_t seed, double east, double south)
{
    return fabs(fractal(seed, east / 5000, south / 5000, 6));
}

double cw_made_up_hills(uint32_t seed, double east, double south)
{
    return 220 * relief(seed, east, south);
}

int cw_made_up_fuel(uint32_t seed, double east, double south)
{
    enum { SHORT_GRASS = 1, GRASS_UNDER_TIMBER = 2, BRUSH = 5, DRY_BRUSH = 6, TIMBER = 10, WATER = 98, ROCK = 99 };
    const double height = relief(seed, east, south), patch = fractal(seed + 1, east / 1800, south / 1800, 4);
    if (height < 0.1 - 0.25 * (patch + 0.7))
        return WATER;
    if (height > 1.05 + 0.2 * patch)
        return ROCK;
    const double growth = height + 0.3 * patch;
    if (growth < 0.3)
        return growth < 0.1 ? SHORT_GRASS : GRASS_UNDER_TIMBER;
    return growth < 0.55 ? DRY_BRUSH : growth < 0.85 ? BRUSH : TIMBER;
}
