/* Samples some channels of a selection, at a bounded resolution. */
#ifndef CELLDEVS_OUTPUT_PICTURE_SAMPLER_H
#define CELLDEVS_OUTPUT_PICTURE_SAMPLER_H

#include "celldevs/output/picture/frame_store.h"
#include "celldevs/output/picture/selection.h"

enum { MOST_CHANNELS = 1024 };

typedef struct {
    const cw_selection *selection;
    int64_t step; /* it sees every step-th row and column */
    int rows, columns;
    size_t channel_count;
    cw_channel channels[MOST_CHANNELS];
    double *values;       /* on rank 0: channel after channel, each row-major */
    uint8_t *light;       /* on rank 0: for each cell of a channel, if the selection has relief */
    cw_frame_store store; /* on rank 0, if the samples are kept as frames */
} cw_sampler;

/* These take the most rows or columns to see. Call cw_sampler_release even if they fail. */
bool cw_sampler_init_chosen(cw_sampler *self, const cw_selection *selection, int64_t side, cw_error *error);
/* The same cells, at every port. */
bool cw_sampler_init_ports(cw_sampler *self, const cw_selection *selection, int64_t side, cw_error *error);
/* Keeps only that channel, in the stored frames too. */
bool cw_sampler_narrow(cw_sampler *self, size_t channel, cw_error *error);
/* At every port and the chosen field, each in the same planes. */
bool cw_sampler_init_all(cw_sampler *self, const cw_selection *selection, int64_t side, cw_error *error);
/* Every cell of the other's channels that show the chosen field. Leaves it all zeros if they have over `most` values.
 */
bool cw_sampler_init_whole(cw_sampler *self, const cw_sampler *other, size_t most, cw_error *error);
/* Of one channel. */
size_t cw_sampler_cells(const cw_sampler *self);
/* Equal for samplers that see the same cells of one model. */
uint64_t cw_sampler_signature(const cw_sampler *self);
/* These two are collective. They do nothing for a sampler of all zeros. The first spoils `values`. */
bool cw_sampler_read_light(cw_sampler *self, cw_error *error);
bool cw_sampler_read(cw_sampler *self, cw_error *error);
void cw_sampler_release(cw_sampler *self);

#endif
