#include "celldevs/space/partition.h"

#include <math.h>
#include <stdlib.h>

#define FRONT_SCALE 1.6

/* A block's planes should fit a core's cache; each LP should have a few blocks, to share out a moving front; and long
 * rows sweep best. */
enum {
    VALUES_PER_BLOCK = 32768,
    MOST_CELLS = 16384,
    FEWEST_CELLS = 16,
    LEAST_CACHED_CELLS = 2048,
    SWEEP_GROWTH = 4, /* a sweep fetches ahead, and so loses more at a block's edges than to the cache */
    BLOCKS_PER_LP = 4,
    ROW_PREFERENCE = 4,
    STREAM_ROW_PREFERENCE = 12, /* where few edges lie between LPs: a column costs its halo an entry a cell */
    FEW_LPS = 8,
    LEAST_FRONT_SIDE = 11,
    MOST_BLOCKS_ALONG_SHARE = 8,
    HARMLESS_REPEAT = 32, /* blocks: few fronts run straight for several times as far */
    MOST_SLACK = 4,
    LEAST_CELLS_FOR_REGIONS = 64,
    MOST_BLOCKS = 1 << 30
};

static int64_t divide_up(int64_t a, int64_t b)
{
    return (a + b - 1) / b;
}

static uint32_t longest_dimension(const cw_space_type *type)
{
    uint32_t longest = 0;
    for (uint32_t d = 1; d < type->dimensions; d++)
        longest = type->size[d] >= type->size[longest] ? d : longest;
    return longest;
}

/* The one whose halving adds least halo, or CW_NONE if every block is already as thin as its halo. */
static uint32_t dimension_to_halve(const cw_space *space, const int64_t *extent, double row_preference)
{
    uint32_t best = CW_NONE;
    double best_ratio = 0;
    for (uint32_t d = 0; d < space->type.dimensions; d++) {
        const int64_t halo = space->reach_low[d] + space->reach_high[d];
        const double ratio =
            (double)extent[d] / (double)(halo + 1) / (d == longest_dimension(&space->type) ? row_preference : 1);
        if (extent[d] > 1 && extent[d] >= 2 * halo && ratio > best_ratio) {
            best = d;
            best_ratio = ratio;
        }
    }
    return best;
}

static void choose_extents(const cw_space *space, const cw_simulation_options *options, bool as_format_1,
                           int64_t *extent)
{
    const cw_space_type *type = &space->type;
    const double planes = (double)(space->port_count + space->layer_count + space->variable_count) * space->setup.width;
    const double growth = as_format_1 || !space->setup.program ? 1 : SWEEP_GROWTH;
    const bool streams = growth > 1 && space->setup.starts_full && !space->narrow && options->cut_for_lps < FEW_LPS;
    const double row_preference = streams ? STREAM_ROW_PREFERENCE : ROW_PREFERENCE;
    const double most = space->narrow && space->setup.starts_full ? growth * MOST_CELLS : MOST_CELLS;
    const double cached = fmin(growth * fmax(VALUES_PER_BLOCK / planes, LEAST_CACHED_CELLS), most);
    const double shared =
        options->cut_for_lps > 1 ? (double)space->cell_count / options->cut_for_lps / BLOCKS_PER_LP : cached;
    double cells = (double)space->cell_count;
    for (uint32_t d = 0; d < type->dimensions; d++)
        extent[d] = type->size[d];
    for (uint32_t d; cells > fmin(cached, fmax(shared, FEWEST_CELLS)) &&
                     (d = dimension_to_halve(space, extent, row_preference)) != CW_NONE;) {
        cells = cells / (double)extent[d] * (double)divide_up(extent[d], 2);
        extent[d] = divide_up(extent[d], 2);
    }
    for (uint32_t d = 0; d < type->dimensions; d++)
        extent[d] = options->block[d] ? options->block[d] : extent[d];
}

/* Only the blocks that a front is crossing have work, so each LP needs several of those. But smaller blocks have more
 * edge, which costs messages. The two losses are even where a block's side goes with the root of an LP's share of the
 * front, and a long share has blocks enough at a fixed number. A front is not swept, so its blocks may outgrow the
 * cache. */
static void fit_to_front(const cw_space *space, const cw_simulation_options *options, int64_t *extent)
{
    const cw_space_type *type = &space->type;
    double cells = 1;
    for (uint32_t d = 0; d < type->dimensions; d++)
        cells *= (double)extent[d];
    const double share = (double)type->size[longest_dimension(type)] / options->cut_for_lps;
    const double balanced = fmax(fmax(FRONT_SCALE * sqrt(share), share / MOST_BLOCKS_ALONG_SHARE), LEAST_FRONT_SIDE);
    const bool may_grow = type->dimensions == 2 && type->delay == CW_INERTIAL;
    const int64_t side = llround(may_grow ? fmin(balanced, 2 * sqrt(cells)) : balanced);
    for (uint32_t d = 0; (may_grow || balanced * balanced < cells) && d < type->dimensions; d++) {
        const int64_t halo = space->reach_low[d] + space->reach_high[d], wanted = side > 2 * halo ? side : 2 * halo;
        if (!options->block[d] && (type->dimensions == 2 || wanted < extent[d]))
            extent[d] = wanted < type->size[d] ? wanted : type->size[d];
    }
}

/* How many LPs stand along each dimension, when each holds one contiguous region. */
static void arrange_lps(const cw_space_type *type, cw_partition partition, uint32_t lps, int64_t *along)
{
    for (uint32_t d = 0; d < type->dimensions; d++)
        along[d] = partition == CW_PARTITION_STRIPS && d == 0 ? lps : 1;
    for (uint32_t factor = lps; partition == CW_PARTITION_BLOCKS && lps > 1;) {
        bool prime = lps % factor == 0;
        for (uint32_t divisor = 2; prime && divisor * divisor <= factor; divisor++)
            prime = factor % divisor != 0;
        if (!prime) {
            factor--;
            continue;
        }
        uint32_t widest = 0;
        for (uint32_t d = 1; d < type->dimensions; d++)
            widest = type->size[d] / along[d] > type->size[widest] / along[widest] ? d : widest;
        along[widest] *= factor;
        lps /= factor;
    }
}

static int compare_cuts(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) - (*(const int64_t *)a < *(const int64_t *)b);
}

/* The borders between LPs' regions, in order, with both ends of the dimension; some may repeat. */
static int64_t *list_borders(const cw_space *space, uint32_t d, int64_t regions, size_t *count)
{
    const cw_placement *placements = space->placements.data;
    const size_t placed = CW_COUNT(space->placements, cw_placement);
    int64_t *borders = malloc(((size_t)regions + 1 + placed) * sizeof *borders);
    if (!borders)
        return NULL;
    *count = 0;
    for (int64_t k = 0; k <= regions; k++)
        borders[(*count)++] = divide_up(k * space->type.size[d], regions);
    for (size_t i = 0; i < placed; i++)
        borders[(*count)++] = placements[i].box.low[d];
    qsort(borders, *count, sizeof *borders, compare_cuts);
    return borders;
}

/* Every block has the room of the largest, so the slivers that a ragged partition file cuts call for small blocks. */
static int64_t fit_extent(const int64_t *borders, size_t count, int64_t extent)
{
    for (;; extent = divide_up(extent, 2)) {
        int64_t blocks = 0, largest = 0;
        for (size_t i = 1; i < count; i++) {
            const int64_t length = borders[i] - borders[i - 1], pieces = divide_up(length, extent);
            blocks += pieces;
            largest = pieces && divide_up(length, pieces) > largest ? divide_up(length, pieces) : largest;
        }
        if (blocks * largest <= MOST_SLACK * borders[count - 1])
            return extent;
    }
}

static bool cut_dimension(cw_tiling *tiling, const cw_space *space, uint32_t d, int64_t extent, bool asked_for,
                          int64_t regions)
{
    size_t count = 0;
    int64_t *borders = list_borders(space, d, regions, &count);
    if (borders && !asked_for)
        extent = fit_extent(borders, count, extent);
    int64_t *cuts = tiling->cuts[d] = malloc(((size_t)(space->type.size[d] / extent) + count + 1) * sizeof *cuts);
    const bool allocated = borders && cuts;
    tiling->smallest[d] = INT64_MAX;
    for (size_t i = 1; allocated && i < count; i++) {
        const int64_t length = borders[i] - borders[i - 1], pieces = divide_up(length, extent);
        for (int64_t k = 0; k < pieces; k++) {
            const int64_t start = k * length / pieces, size = (k + 1) * length / pieces - start;
            cuts[tiling->count[d]++] = borders[i - 1] + start;
            tiling->largest[d] = size > tiling->largest[d] ? size : tiling->largest[d];
            tiling->smallest[d] = size < tiling->smallest[d] ? size : tiling->smallest[d];
        }
    }
    if (allocated)
        cuts[tiling->count[d]] = space->type.size[d];
    free(borders);
    return allocated;
}

static void deal_by_placements(cw_tiling *tiling, const cw_space *space, uint32_t lps)
{
    const cw_placement *placements = space->placements.data;
    for (size_t i = 0; i < CW_COUNT(space->placements, cw_placement); i++) {
        cw_box blocks = {0};
        for (uint32_t d = 0; d < tiling->dimensions; d++) {
            blocks.low[d] = cw_tiling_find(tiling, d, placements[i].box.low[d]);
            blocks.high[d] = cw_tiling_find(tiling, d, placements[i].box.high[d]);
        }
        cw_box at = blocks;
        do {
            int64_t block = 0;
            for (uint32_t d = 0; d < tiling->dimensions; d++)
                block = block * tiling->count[d] + at.low[d];
            tiling->table[block] = placements[i].lp % lps;
        } while (cw_box_advance(&blocks, tiling->dimensions, CW_NONE, at.low));
    }
}

/* The square of the least distance between two blocks of one LP, in a plane where a step down moves so many LPs on and
 * a step across one. */
static double spacing(const int64_t extent[2], int64_t step, int64_t lps)
{
    double least = (double)(lps * extent[1]) * (double)(lps * extent[1]);
    for (int64_t down = 1; (double)(down * extent[0]) * (double)(down * extent[0]) < least; down++) {
        const int64_t over = down * step % lps, across = over < lps - over ? over : lps - over;
        least = fmin(least, pow((double)(down * extent[0]), 2) + pow((double)(across * extent[1]), 2));
    }
    return least;
}

static int64_t greatest_common_divisor(int64_t a, int64_t b)
{
    return b ? greatest_common_divisor(b, a % b) : a;
}

/* Fronts often run straight, along a column, a diagonal or a knight's move. Returns the fewest blocks that one of those
 * crosses before its LPs repeat, unless that is too many to matter. */
static int64_t shortest_repeat(int64_t step, int64_t denominator, int64_t lps)
{
    static const int64_t directions[][2] = {{1, 0}, {1, 1}, {1, -1}, {1, 2}, {1, -2}, {2, 1}, {2, -1}};
    const int64_t period = denominator * lps;
    int64_t shortest = lps < HARMLESS_REPEAT ? lps : HARMLESS_REPEAT;
    for (size_t i = 0; i < sizeof directions / sizeof *directions; i++) {
        const int64_t down = directions[i][0], across = directions[i][1];
        const int64_t moves = period / greatest_common_divisor(period, llabs(down * step + across * denominator));
        const int64_t blocks = moves * (down > llabs(across) ? down : llabs(across));
        shortest = blocks < shortest ? blocks : shortest;
    }
    return shortest;
}

typedef struct {
    int64_t step, denominator, repeat;
    double spacing;
} lattice;

/* A step that shares a factor with the LPs would leave a front along a column to only some of them. */
static lattice best_lattice(const int64_t extent[2], int64_t denominator, int64_t lps, bool is_plane)
{
    const int64_t period = denominator * lps, scaled[2] = {denominator * extent[0], extent[1]};
    lattice best = {.step = 1, .denominator = denominator};
    for (int64_t step = 1; step <= period / 2; step++) {
        if (greatest_common_divisor(period, step) != 1)
            continue;
        const lattice tried = {step, denominator, is_plane ? shortest_repeat(step, denominator, lps) : 0,
                               spacing(scaled, step, period)};
        if (tried.repeat > best.repeat || (tried.repeat == best.repeat && tried.spacing > best.spacing))
            best = tried;
    }
    return best;
}

/* On a lattice every LP has the same few neighbours, so its messages share packets, and any stretch of a front falls
 * evenly on all. If 2 or 3 divides the LPs, every whole step makes some diagonal repeat early, and a fraction may not.
 */
static void choose_lattice(cw_tiling *tiling)
{
    int64_t extent[2] = {1, 1}, cut = 0;
    for (uint32_t d = 0; d < tiling->dimensions; d++) {
        extent[0] = tiling->count[d] > 1 ? extent[1] : extent[0];
        extent[1] = tiling->count[d] > 1 ? tiling->largest[d] : extent[1];
        cut += tiling->count[d] > 1;
    }
    const int64_t lps = tiling->lps;
    const lattice whole = best_lattice(extent, 1, lps, cut == 2),
                  fraction = best_lattice(extent, lps % 2 ? greatest_common_divisor(lps, 3) : 2, lps, cut == 2),
                  best = fraction.repeat > whole.repeat ? fraction : whole;
    tiling->denominator = best.denominator;
    for (int64_t d = tiling->dimensions - 1, step = best.denominator; d >= 0; d--) {
        tiling->along[d] = step;
        step = tiling->count[d] > 1 ? step / best.denominator * best.step % (best.denominator * lps) : step;
    }
}

/* Where activity is likely to be a moving front, small blocks are scattered. Elsewhere neighbours stay together. */
static bool expects_front(const cw_space *space)
{
    const bool starts_full =
        space->setup.starts_full || (space->type.initial_value && space->type.delay != CW_INERTIAL);
    return !starts_full && (space->quiet || space->type.delay == CW_INERTIAL);
}

static cw_cut_choice choose_cut(const cw_space *space, const cw_division *division)
{
    const cw_simulation_options *options = division->options;
    const bool chooses = !space->placements.size && options->cut_for_lps > 1 && !division->simulation->resumed_format;
    cw_cut_choice choice = {.partition = space->placements.size ? CW_PARTITION_AUTO : options->partition};
    int64_t extent[CW_MAX_DIMENSIONS];
    choose_extents(space, options, division->simulation->resumed_format != 0, extent);
    if (chooses && expects_front(space))
        fit_to_front(space, options, extent);
    else if (chooses && choice.partition == CW_PARTITION_AUTO &&
             space->cell_count >= LEAST_CELLS_FOR_REGIONS * options->cut_for_lps)
        choice.partition = CW_PARTITION_BLOCKS;
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        choice.extent[d] = (uint32_t)extent[d];
    return choice;
}

/* Spaces that are dealt in turn or on a lattice start on different LPs, so that small ones spread. */
static bool deal(cw_tiling *tiling, const cw_space *space, const cw_division *division)
{
    const cw_partition partition = (cw_partition)division->choice->partition;
    tiling->lps = division->lps;
    if (space->placements.size) {
        tiling->dealing = CW_DEAL_BY_TABLE;
        if (!(tiling->table = calloc(tiling->total, sizeof *tiling->table)))
            return false;
        deal_by_placements(tiling, space, division->lps);
    } else if (partition == CW_PARTITION_STRIPS || partition == CW_PARTITION_BLOCKS) {
        tiling->dealing = CW_DEAL_REGIONS;
        arrange_lps(&space->type, partition, division->lps, tiling->along);
    } else {
        const bool few = tiling->total < BLOCKS_PER_LP * division->lps;
        tiling->dealing = partition == CW_PARTITION_ROUND_ROBIN || few ? CW_DEAL_IN_TURN : CW_DEAL_ON_LATTICE;
        tiling->first_lp = (division->first_node - 1) % division->lps;
        choose_lattice(tiling);
    }
    return true;
}

bool cw_tiling_init(cw_tiling *tiling, const cw_space *space, const cw_division *division, cw_error *error)
{
    const cw_space_type *type = &space->type;
    cw_cut_choice *choice = division->choice;
    if (!choice->extent[0])
        *choice = choose_cut(space, division);
    int64_t regions[CW_MAX_DIMENSIONS];
    arrange_lps(type, (cw_partition)choice->partition, division->options->cut_for_lps, regions);
    *tiling = (cw_tiling){.dimensions = type->dimensions, .total = 1, .denominator = 1};
    for (uint32_t d = 0; d < type->dimensions; d++) {
        const int64_t extent = choice->extent[d] ? choice->extent[d] : 1;
        if (type->size[d] / extent <= MOST_BLOCKS &&
            !cut_dimension(tiling, space, d, extent, division->options->block[d], regions[d]))
            return cw_error_set(error, "out of memory");
        if (!tiling->count[d] || (uint64_t)tiling->total * tiling->count[d] > MOST_BLOCKS)
            return cw_error_set(error, "%s would have more than %d blocks; choose larger ones", space->name,
                                MOST_BLOCKS);
        tiling->total *= tiling->count[d];
    }
    return deal(tiling, space, division) || cw_error_set(error, "out of memory");
}
