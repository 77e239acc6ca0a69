#include <cellwarp/kernel.h>
#include <stdio.h>

static void start(cw_context *context, void *hits)
{
    if (cw_self(context) == 0)
        cw_send(context, 1, CW_SECOND, NULL, 0);
}

static void handle(cw_context *context, void *hits, const cw_event *bag, size_t count)
{
    const int hit[] = {(int)cw_self(context), ++*(int *)hits};
    cw_record(context, cw_self(context), hit, sizeof hit);
    if (hit[1] < 2)
        cw_send(context, bag[0].sender, CW_SECOND, NULL, 0);
}

static bool print_hit(void *user, cw_time time, uint64_t key, const void *data, size_t size, cw_error *error)
{
    const int *hit = data;
    return printf("%g s  player %d, hit %d\n", (double)time.ns / CW_SECOND, hit[0], hit[1]) > 0;
}

int main(void)
{
    const cw_object_type player = {"Player", sizeof(int), .start = start, .handle = handle};
    cw_error error;
    cw_outcome outcome;
    cw_world *world = cw_world_open(&error);
    cw_kernel *kernel = world ? cw_kernel_create(world, &(cw_kernel_options){.on_record = print_hit}, &error) : NULL;
    const bool ok = kernel && cw_kernel_add(kernel, &player, 0, NULL, &error) &&
                    cw_kernel_add(kernel, &player, cw_kernel_lp_count(kernel) - 1, NULL, &error) &&
                    cw_kernel_run(kernel, CW_NEVER, &outcome, &error);
    if (!ok && cw_world_rank(world) == 0)
        fprintf(stderr, "%s\n", error.message);
    cw_kernel_destroy(kernel);
    cw_world_close(world);
    return ok ? 0 : 1;
}
