#include "kernel/transport/mpi_world.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* MPI counts are ints, so large transfers go in pieces. */
enum {
    LARGEST_PIECE = 1 << 28,
    TAG_BYTES = 1,
    YIELDS_BEFORE_SLEEP = 4000,
    TIMED_BARRIERS = 16,
    FINAL_PAUSE_NS = 40000000
};

void cw_mpi_nap(uint64_t attempts)
{
    nanosleep(&(struct timespec){.tv_nsec = attempts < 2 * YIELDS_BEFORE_SLEEP ? 1000 : 500000}, NULL);
}

void cw_mpi_rest(uint64_t attempts)
{
    if (attempts < YIELDS_BEFORE_SLEEP)
        sched_yield();
    else
        cw_mpi_nap(attempts);
}

void cw_mpi_wait(MPI_Request *request)
{
    int done = 0;
    for (uint64_t attempts = 0; MPI_Test(request, &done, MPI_STATUS_IGNORE), !done; attempts++)
        cw_mpi_rest(attempts);
}

void cw_mpi_barrier(MPI_Comm communicator)
{
    MPI_Request request;
    MPI_Ibarrier(communicator, &request);
    cw_mpi_wait(&request);
}

typedef struct {
    char host[MPI_MAX_PROCESSOR_NAME];
    cpu_set_t cores;
} whereabouts;

/* MPI_Comm_split_type would block and spin. */
static void survey_host(cw_world *world)
{
    whereabouts mine = {0}, *all = calloc(world->size, sizeof *all);
    if (!all)
        MPI_Abort(world->communicator, 1);
    int length = 0;
    MPI_Get_processor_name(mine.host, &length);
    const bool knows_cores = sched_getaffinity(0, sizeof mine.cores, &mine.cores) == 0;
    cw_world_gather(world, &mine, sizeof mine, all);
    for (uint32_t rank = 0; rank < world->size; rank++) {
        if (strcmp(all[rank].host, mine.host) == 0) {
            world->host_size++;
            CPU_OR(&mine.cores, &mine.cores, &all[rank].cores);
        }
    }
    world->crowded = knows_cores && world->host_size > (uint32_t)CPU_COUNT(&mine.cores);
    free(all);
}

/* Takes the communicator over. */
static cw_world *world_of(MPI_Comm communicator, cw_error *error)
{
    int rank = 0, size = 1;
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &size);
    cw_world made = {.communicator = communicator, .rank = (uint32_t)rank, .size = (uint32_t)size};
    cw_world *world = malloc(sizeof *world);
    if (!cw_world_agree(&made, world || cw_error_set(error, "out of memory"), error) || !world) {
        MPI_Comm_free(&communicator);
        free(world);
        return NULL;
    }
    *world = made;
    survey_host(world);
    return world;
}

cw_world *cw_world_from_communicator(MPI_Comm communicator, cw_error *error)
{
    int running = 0, ended = 0, joins_groups = 0;
    MPI_Initialized(&running);
    MPI_Finalized(&ended);
    const bool exists = running && !ended && communicator != MPI_COMM_NULL;
    if (exists)
        MPI_Comm_test_inter(communicator, &joins_groups);
    if (!exists || joins_groups) {
        cw_error_set(error, "a world needs an intracommunicator, between MPI_Init and MPI_Finalize");
        return NULL;
    }
    MPI_Comm duplicate;
    MPI_Request request;
    MPI_Comm_idup(communicator, &duplicate, &request);
    cw_mpi_wait(&request);
    return world_of(duplicate, error);
}

cw_world *cw_world_open(cw_error *error)
{
    int running = 0;
    MPI_Initialized(&running);
    if (!running && MPI_Init(NULL, NULL) != MPI_SUCCESS) {
        cw_error_set(error, "MPI did not start");
        return NULL;
    }
    cw_world *world = cw_world_from_communicator(MPI_COMM_WORLD, error);
    if (world)
        world->started_mpi = !running;
    return world;
}

static cw_world *lone_world(cw_error *error)
{
    cw_world *world = malloc(sizeof *world);
    if (world)
        *world = (cw_world){.communicator = MPI_COMM_NULL, .size = 1, .host_size = 1};
    else
        cw_error_set(error, "out of memory");
    return world;
}

cw_world *cw_world_split(cw_world *world, uint32_t group, cw_error *error)
{
    if (!world || world->communicator == MPI_COMM_NULL)
        return lone_world(error);
    if (!cw_world_agree(world, group <= INT_MAX || cw_error_set(error, "a group's number must be under 2^31"), error))
        return NULL;
    MPI_Comm communicator;
    MPI_Comm_split(world->communicator, (int)group, (int)world->rank, &communicator);
    cw_world *part = world_of(communicator, error);
    if (!cw_world_agree(world, part, error) || !part) {
        cw_world_close(part);
        return NULL;
    }
    /* The other groups still take their share of the host. */
    part->host_size = world->host_size;
    part->crowded = world->crowded;
    return part;
}

/* Over TCP, MPI_Finalize in MPICH 4.0 hangs if another rank is still inside an earlier call. No call can rule that out,
 * so where barriers are as slow as a network's, the ranks meet and then pause outside MPI. */
static void meet_before_finalizing(cw_world *world)
{
    const double network_barrier_seconds = 4e-6;
    double quickest = INFINITY;
    for (int i = 0; i < TIMED_BARRIERS && world->size > 1; i++) {
        const double began = MPI_Wtime();
        cw_mpi_barrier(world->communicator);
        quickest = fmin(quickest, MPI_Wtime() - began);
    }
    uint64_t slow = world->size > 1 && quickest > network_barrier_seconds;
    cw_world_sum(world, &slow, 1);
    if (slow)
        nanosleep(&(struct timespec){.tv_nsec = FINAL_PAUSE_NS}, NULL);
}

void cw_world_close(cw_world *world)
{
    if (!world)
        return;
    if (world->started_mpi)
        meet_before_finalizing(world);
    if (world->communicator != MPI_COMM_NULL)
        MPI_Comm_free(&world->communicator);
    if (world->started_mpi)
        MPI_Finalize();
    free(world);
}

const char *cw_mpi_version(char text[CW_MPI_TEXT])
{
    char whole[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(whole, &length);
    size_t kept = 0;
    for (const char *each = whole; *each && *each != '\n' && kept + 1 < CW_MPI_TEXT; each++)
        if (!isblank((unsigned char)*each) || (kept && text[kept - 1] != ' '))
            text[kept++] = isblank((unsigned char)*each) ? ' ' : *each;
    text[kept] = '\0';
    return text;
}

uint32_t cw_world_rank(const cw_world *world)
{
    return world ? world->rank : 0;
}

uint32_t cw_world_size(const cw_world *world)
{
    return world ? world->size : 1;
}

uint32_t cw_world_host_size(const cw_world *world)
{
    return world ? world->host_size : 1;
}

static int piece_of(size_t left)
{
    return left < LARGEST_PIECE ? (int)left : LARGEST_PIECE;
}

static void broadcast_from(cw_world *world, int root, char *bytes, size_t size)
{
    MPI_Request request;
    for (size_t done = 0; done < size; done += LARGEST_PIECE) {
        MPI_Ibcast(bytes + done, piece_of(size - done), MPI_BYTE, root, world->communicator, &request);
        cw_mpi_wait(&request);
    }
}

bool cw_world_agree(cw_world *world, bool ok, cw_error *error)
{
    if (cw_world_size(world) == 1)
        return ok;
    uint32_t first_failed = ok ? world->size : world->rank;
    const uint32_t mine = first_failed;
    MPI_Request request;
    MPI_Iallreduce(&mine, &first_failed, 1, MPI_UINT32_T, MPI_MIN, world->communicator, &request);
    cw_mpi_wait(&request);
    if (first_failed == world->size)
        return true;
    broadcast_from(world, (int)first_failed, error->message, sizeof error->message);
    return false;
}

void cw_world_broadcast(cw_world *world, void *bytes, size_t size)
{
    if (cw_world_size(world) > 1)
        broadcast_from(world, 0, bytes, size);
}

bool cw_world_broadcast_buffer(cw_world *world, cw_buffer *buffer, cw_error *error)
{
    uint64_t size = buffer->size;
    cw_world_broadcast(world, &size, sizeof size);
    if (!cw_world_agree(world, cw_buffer_resize(buffer, size) || cw_error_set(error, "out of memory"), error))
        return false;
    cw_world_broadcast(world, buffer->data, size);
    return true;
}

void cw_world_gather(cw_world *world, const void *mine, size_t size, void *all)
{
    if (cw_world_size(world) == 1) {
        memcpy(all, mine, size);
        return;
    }
    MPI_Request request;
    MPI_Iallgather(mine, (int)size, MPI_BYTE, all, (int)size, MPI_BYTE, world->communicator, &request);
    cw_mpi_wait(&request);
}

void cw_world_sum(cw_world *world, uint64_t *values, size_t count)
{
    MPI_Request request;
    for (size_t done = 0; done < count && cw_world_size(world) > 1; done += LARGEST_PIECE) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): MPICH defines MPI_IN_PLACE as a cast
        MPI_Iallreduce(MPI_IN_PLACE, values + done, piece_of(count - done), MPI_UINT64_T, MPI_SUM, world->communicator,
                       &request);
        cw_mpi_wait(&request);
    }
}

void cw_world_fold(cw_world *world, void *value, void *scratch, size_t size,
                   void (*combine)(void *into, const void *from))
{
    const uint32_t rank = cw_world_rank(world);
    for (uint64_t distance = 1; distance < cw_world_size(world); distance *= 2) {
        if (rank & distance) {
            cw_world_send(world, rank - (uint32_t)distance, value, size);
            break;
        }
        if (rank + distance < world->size) {
            cw_world_receive(world, rank + (uint32_t)distance, scratch, size);
            combine(value, scratch);
        }
    }
    cw_world_broadcast(world, value, size);
}

void cw_world_send(cw_world *world, uint32_t to, const void *bytes, size_t size)
{
    MPI_Request request;
    for (size_t done = 0; done < size; done += LARGEST_PIECE) {
        MPI_Isend((const char *)bytes + done, piece_of(size - done), MPI_BYTE, (int)to, TAG_BYTES, world->communicator,
                  &request);
        cw_mpi_wait(&request);
    }
}

void cw_world_receive(cw_world *world, uint32_t from, void *bytes, size_t size)
{
    MPI_Request request;
    for (size_t done = 0; done < size; done += LARGEST_PIECE) {
        MPI_Irecv((char *)bytes + done, piece_of(size - done), MPI_BYTE, (int)from, TAG_BYTES, world->communicator,
                  &request);
        cw_mpi_wait(&request);
    }
}

bool cw_world_probe(cw_world *world, bool wait, uint32_t *from)
{
    int found = 0;
    for (uint64_t attempts = 0; cw_world_size(world) > 1; attempts++) {
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, TAG_BYTES, world->communicator, &found, &status);
        if (found)
            *from = (uint32_t)status.MPI_SOURCE;
        /* The first probe may only bring the message in. */
        if (found || (!wait && attempts))
            break;
        if (attempts)
            cw_mpi_rest(attempts);
    }
    return found;
}
