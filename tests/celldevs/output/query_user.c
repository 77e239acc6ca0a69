/* Runs the model of its argument to the end, and prints from its last rank the answers to queries on `out`. */
#include <cellwarp/output.h>

#include <inttypes.h>

static bool is_at_least(void *least, uint64_t cell, double value)
{
    (void)cell;
    return value >= *(const double *)least;
}

static void add_moment(void *sum, uint64_t cell, double value)
{
    *(uint64_t *)sum += cell * (uint64_t)value;
}

static void combine_moments(void *into, const void *from)
{
    *(uint64_t *)into += *(const uint64_t *)from;
}

static bool ask(cw_space *space, bool prints, cw_error *error)
{
    const cw_reduction moments = {sizeof(uint64_t), add_moment, combine_moments};
    const bool all_one = cw_space_all(space, 0, is_at_least, &(double){1});
    const bool all_two = cw_space_all(space, 0, is_at_least, &(double){2});
    cw_buffer cells = {0};
    uint64_t moment = 0;
    const bool ok = cw_space_which(space, 0, is_at_least, &(double){5}, &cells, error) &&
                    cw_space_reduce(space, 0, &moments, &moment, error) &&
                    !cw_space_reduce(space, 7, &moments, &moment, error);
    if (ok && prints) {
        printf("%d %d %" PRIu64, all_one, all_two, moment);
        for (size_t i = 0; i < cells.size / sizeof(uint64_t); i++)
            printf(" %" PRIu64, ((const uint64_t *)cells.data)[i]);
    }
    cw_buffer_release(&cells);
    return ok;
}

int main(int count, char **words)
{
    cw_error error = {"name a model"};
    cw_world *world = cw_world_open(&error);
    cw_project *project = count > 1 ? cw_project_load(world, words[1], NULL, &error) : NULL;
    const cw_simulation_options options = {.partition = CW_PARTITION_ROUND_ROBIN, .block = {2, 2}};
    cw_simulation *simulation =
        project ? cw_simulation_create(world, cw_project_model(project), &options, &error) : NULL;
    const bool ok = simulation && cw_simulation_run(simulation, CW_NEVER, NULL, &error) &&
                    ask(cw_project_space(project, 0), cw_world_rank(world) + 1 == cw_world_size(world), &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    cw_simulation_destroy(simulation);
    cw_project_destroy(project);
    cw_world_close(world);
    return !ok;
}
